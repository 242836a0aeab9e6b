// Hands each answer from the server to the panels.

import * as analyser from "./analyser.js";
import * as board from "./board.js";
import { byId, setPressed } from "./dom.js";
import * as inspector from "./inspector.js";
import { connect } from "./link.js";
import * as sound from "./sound.js";
import * as sources from "./sources.js";
import * as terminal from "./terminal.js";
import * as transport from "./transport.js";

const root = document.documentElement;
root.dataset.theme = localStorage.getItem("theme") ?? "";
byId("theme").addEventListener("click", () => {
  const isDark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  localStorage.setItem("theme", (root.dataset.theme = isDark ? "light" : "dark"));
});

for (const toggle of document.querySelectorAll(".enlarge")) {
  toggle.addEventListener("click", () => setPressed(toggle, toggle.getAttribute("aria-pressed") !== "true"));
}

connect((answer) => {
  const { outline, state } = answer;
  if (outline) sources.load(outline);
  if (outline?.machine && state) {
    for (const panel of [board, inspector, analyser, terminal]) panel.load(outline.machine, state);
  }
  document.body.classList.toggle("broken", !state);
  transport.update(answer);
  sources.update(answer);
  sound.update(state);
  if (state) for (const panel of [board, inspector, analyser, terminal]) panel.update(state, answer);
});
