// Watchpoints, and breakpoints that have a condition.

import { button, byId, hex, hexBytes, make, redraw } from "./dom.js";
import { send } from "./link.js";

/** @param {Watch} watch @param {number} index */
function watchRow({ kind, text, address, bytes, error }, index) {
  const remove = Object.assign(button("", "×", () => send({ do: "unwatch", index })), { ariaLabel: `Remove ${text}` });
  const words = byId("watch-kind").querySelector(`[value="${kind}"]`)?.textContent;
  const detail = error ? make("div", "error", error) : make("div", "", make("span", "dim", `${hex(address, 4)} `), hexBytes(bytes));
  return make("div", "watch", remove, make("span", "dim", `${words} `), make("b", "", text), detail);
}

/** @param {Element} element @param {Watch[]} watches */
export function drawWatches(element, watches) {
  const hint = "The machine stops at what is listed here. Type a name or an address, such as count, buffer:8 or loop if x == 3.";
  redraw(element, ["watches", watches], () => (watches.length ? watches.map(watchRow) : [make("p", "dim", hint)]));
}

/** @param {string} kind @param {string} text @param {() => void} onAdded */
export function addWatch(kind, text, onAdded) {
  send({ do: "watch", kind, text: text.trim() }, ({ error }) => error || onAdded());
}

byId("watched").addEventListener("keydown", ({ key }) => {
  if (key === "Enter") addWatch(byId("watch-kind").value, byId("watched").value, () => (byId("watched").value = ""));
});
