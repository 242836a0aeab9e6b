// Running, stepping and the timeline, with their keys.

import { byId, setText } from "./dom.js";
import { send } from "./link.js";
import { saveAll, showsCode } from "./sources.js";

/** @type {Record<string, "run" | "reverse" | "back" | "over" | "step" | "out">} */
const KEYS = { F5: "run", "Shift+F5": "reverse", F7: "back", F10: "over", F11: "step", "Shift+F11": "out" };
const timeline = byId("timeline");
let isRunning = false;
let isSeeking = false;
let isDragging = false;

for (const verb of Object.values(KEYS)) {
  byId(verb).addEventListener("click", async () => {
    if (verb === "run" && isRunning) send({ do: "pause" });
    else if (await saveAll()) send({ do: verb, byInstruction: showsCode() });
  });
}
byId("reset").addEventListener("click", () => send({ do: "reset" }));
byId("speed").addEventListener("change", () => send({ do: "speed", isFlatOut: byId("speed").value === "max" }));
addEventListener("keydown", (event) => {
  const verb = KEYS[(event.shiftKey ? "Shift+" : "") + event.key];
  if (!verb || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  byId(verb).click();
});

timeline.addEventListener("pointerdown", () => (isDragging = true));
for (const end of ["pointerup", "pointercancel"]) addEventListener(end, () => (isDragging = false));
// A drag can outrun the server, so only its latest place is sent.
timeline.addEventListener("input", async () => {
  if (isSeeking) return;
  isSeeking = true;
  for (let cycle = -1; cycle !== timeline.valueAsNumber; ) {
    cycle = timeline.valueAsNumber;
    await send({ do: "seek", cycle });
  }
  isSeeking = false;
});

/** @param {number} nanoseconds */
function duration(nanoseconds) {
  if (nanoseconds >= 1e9) return `${(nanoseconds / 1e9).toFixed(2)} s`;
  return nanoseconds >= 1e6 ? `${(nanoseconds / 1e6).toFixed(2)} ms` : `${(nanoseconds / 1e3).toFixed(2)} µs`;
}

/** @param {Answer} answer */
export function update({ state, isFlatOut }) {
  isRunning = state?.isRunning ?? false;
  setText(byId("run"), isRunning ? "Pause" : "Run");
  const [status, reason] = (state?.status ?? "The program has errors").split(/: (.*)/);
  setText(byId("status"), status);
  setText(byId("ending"), `${status}: ${reason}`);
  byId("ending").hidden = !reason;
  if (document.activeElement !== byId("speed")) byId("speed").value = isFlatOut ? "max" : "real";
  if (!state) return;
  setText(byId("clock"), `${duration(state.nanoseconds)} · cycle ${state.cycle.toLocaleString("en")}`);
  if (isSeeking || isDragging) return;
  timeline.max = String(state.frontier);
  timeline.value = String(state.cycle);
}
