// The logic analyser: the chosen pins, up to the present moment.

import { button, byId, drawing, make, redraw } from "./dom.js";
import { send, view } from "./link.js";

const MAX_PINS = 16;
const HIGH = 2;
const LOW = 18;
const traces = byId("traces");
/** @type {Map<string, SVGPathElement>} */
const paths = new Map();
let hasPins = false;

/** @param {string} name */
export function togglePin(name) {
  view.pins = view.pins.includes(name) ? view.pins.filter((pin) => pin !== name) : [...view.pins, name].slice(-MAX_PINS);
  send();
}

/** @param {string} trace A letter for each column: its level, `x` for an edge, or `?`. */
function outline(trace) {
  const pieces = [...trace.matchAll(/0+|1+|x/g)].map(({ 0: run, index }) =>
    run === "x" ? `M${index + 0.5} ${HIGH}V${LOW}` : `M${index - 0.5} ${run[0] === "1" ? HIGH : LOW}h${run.length + 1}`,
  );
  return pieces.join("");
}

/** @param {[string, string]} trace */
function traceRow([name, letters]) {
  const { svg, paths: [path] } = drawing(`0 0 ${letters.length} 20`, 1);
  paths.set(name, path);
  return make("div", "trace", Object.assign(button("", `× ${name}`, () => togglePin(name)), { title: "Remove" }), svg);
}

/** @param {Machine} machine */
export function load({ pins }) {
  hasPins = pins.length > 0;
  byId("pin").replaceChildren(new Option(pins.length ? "Add a pin" : "No pins", ""), ...pins.map((pin) => new Option(pin)));
}

/** @param {State} state */
export function update(state) {
  const hint = hasPins ? "Every pin is recorded. Add one to see what it has done." : "This machine has no pins to show.";
  redraw(traces, [hint, state.traces.map(([name]) => name)], () =>
    state.traces.length ? state.traces.map(traceRow) : [make("p", "dim", hint)],
  );
  for (const [name, letters] of state.traces) paths.get(name)?.setAttribute("d", outline(letters));
}

byId("pin").addEventListener("change", () => {
  if (!view.pins.includes(byId("pin").value)) togglePin(byId("pin").value);
  byId("pin").value = "";
});
byId("span").addEventListener("change", () => {
  view.span = Number(byId("span").value);
  send();
});
