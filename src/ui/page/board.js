// Lays a machine's parts out on a circuit board.

import { togglePin } from "./analyser.js";
import { CONTROLS } from "./controls.js";
import { DISPLAYS } from "./displays.js";
import { button, byId, make } from "./dom.js";
import { send } from "./link.js";

/** The headers of this many fit in one column. */
const FEW_PINS = 48;
/** @type {((state: State) => void)[]} */
let updates = [];
/** @type {State} */
let latest;

/** @param {string} kind @param {string} name @param {HTMLElement} element */
const part = (kind, name, element) => make("figure", `part ${kind}`, element, make("figcaption", "", name));

/** The controls, with switches whose names differ only in their numbers as one bank. @param {Control[]} controls */
function controlParts(controls) {
  /** @type {Map<string, HTMLElement>} */
  const banks = new Map();
  return controls.flatMap((control, index) => {
    if (control.form === "number" && banks.has(control.name)) return [];
    const { element, update } = CONTROLS[control.form](control, {
      set: (value) => send({ do: "operate", control: index, value }),
      get: () => latest.controls[index],
      isRunning: () => latest.isRunning,
    });
    updates.push((state) => update(state.controls[index]));
    if (control.form !== "switch") return [part(control.form, control.name, element)];
    const name = control.name.replace(/\d$/, "");
    const bank = banks.get(name) ?? make("div", "bank");
    bank.append(element);
    banks.set(name, bank);
    return bank.childElementCount === 1 ? [part("switches", name, bank)] : [];
  });
}

/** A header for each port, with a lamp on each pin. @param {string[]} pins */
function pinHeaders(pins) {
  /** @type {Map<string, HTMLElement>} */
  const headers = new Map();
  for (const [index, name] of pins.entries()) {
    const [, port, bit] = name.match(/^(.*\D)(\d+)$/) ?? [name, "other", name];
    const pin = Object.assign(button("pin", bit, () => togglePin(name)), { title: `Show ${name} in the logic analyser` });
    updates.push((state) => pin.classList.toggle("high", state.levels[index]));
    if (!headers.has(port)) headers.set(port, make("div", "header"));
    headers.get(port)?.prepend(pin);
  }
  return [...headers].sort(([a], [b]) => (a < b ? -1 : 1)).map(([port, header]) => part("pins", port, header));
}

/** @param {Machine} machine @param {State} state */
export function load(machine, state) {
  updates = [];
  const displays = state.parts.map((shown, index) => {
    // A part keeps its kind and its place in the list throughout a build.
    const display = /** @type {(part: Part) => Widget<Part>} */ (DISPLAYS[shown.kind]);
    const { element, update } = display(shown);
    updates.push(({ parts }) => update(parts[index]));
    return part(shown.kind, shown.name, element);
  });
  const controls = controlParts(machine.controls);
  const chip = make("figure", "part processor", make("div", "chip", (machine.chip ?? machine.cpu).toUpperCase()));
  const of = (/** @type {string[]} */ ...kinds) =>
    kinds.flatMap((kind) => [...displays, ...controls].filter((figure) => figure.classList.contains(kind)));
  const group = (/** @type {string} */ name, /** @type {HTMLElement[]} */ parts) => (parts.length ? [make("div", name, ...parts)] : []);
  byId("board").replaceChildren(
    make("h2", "", machine.name),
    ...group("shelf", [...of("lcd", "voices"), ...(of("lcd").length ? [] : [chip])]),
    ...group("shelf", of("digits", "leds")),
    ...group("shelf pair", [
      ...group("shelf", [...(of("lcd").length ? [chip] : []), ...of("switches", "rgb", "number"), ...group("shelf", of("button"))]),
      ...of("keypad", "trainer"),
    ]),
    ...group("shelf", of("knob", "speaker")),
    ...group("shelf", of("reading")),
    ...group("shelf", displays.length ? [] : pinHeaders(machine.pins)),
  );
  // A board with little on it leaves its room to the source.
  const isFull = displays.length || controls.length > 1 || machine.pins.length > FEW_PINS;
  const size = isFull ? "full" : machine.pins.length || controls.length ? "pins" : "none";
  document.querySelector("main")?.setAttribute("data-board", size);
  byId("summary").textContent = machine.summary;
}

/** @param {State} state */
export function update(state) {
  latest = state;
  for (const each of updates) each(state);
}
