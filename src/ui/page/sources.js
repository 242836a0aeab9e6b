// The source panel: a tab for each file and one for the disassembly, saving, and the list of problems.

import { button, byId, hex, hexBytes, make, redraw, setPressed } from "./dom.js";
import { Editor } from "./editor.js";
import { send } from "./link.js";

/** The disassembly stands among the files under this name, which is also that of breakpoints by address. */
const CODE = "";
/** Edits are checked after a pause of this many milliseconds. */
const PAUSE = 400;
/** @type {Map<string, Editor>} */
const editors = new Map();
const code = byId("editors").appendChild(make("div", "editor disassembly"));
/** @type {Outline} */
let outline = { sources: [], problems: [], machine: null };
/** @type {number[]} */
let addresses = [];
let shown = CODE;
let followed = "";
let marked = "";
/** The problems of the program with the edits that are not saved. @type {Problem[] | null} */
let checked = null;
let checkTimer = 0;

export const showsCode = () => shown === CODE;
const onDisk = (/** @type {string} */ name) => outline.sources.find((source) => source.name === name);
const baseName = (/** @type {string} */ name) => name.split(/[\\/]/).at(-1) ?? name;

function drawTabs() {
  const tabs = [...editors.values()].map(({ name, isDirty }) => [name, baseName(name) + (isDirty ? " •" : "")]);
  tabs.push([CODE, "Disassembly"]);
  redraw(byId("files"), tabs, () =>
    tabs.map(([name, text]) => Object.assign(button("", text, () => choose(name)), { title: name })),
  );
  for (const [index, [name]] of tabs.entries()) setPressed(byId("files").children[index], name === shown);
  const editor = editors.get(shown);
  byId("save").disabled = !editor?.isDirty;
  byId("conflict").hidden = !editor || editor.version === (onDisk(shown)?.version ?? editor.version);
}

/** @param {string} name */
function choose(name) {
  shown = name;
  for (const editor of editors.values()) editor.element.hidden = editor.name !== name;
  code.hidden = name !== CODE;
  drawTabs();
}

/** @param {Place | null | undefined} place */
export function visit(place) {
  if (!place || !editors.has(place.file)) return;
  choose(place.file);
  editors.get(shown)?.reveal(place.line);
  editors.get(shown)?.field.moveCaret(place.line - 1);
}

/** Says whether all that was edited is saved. */
export async function saveAll() {
  for (const editor of editors.values()) {
    if (!editor.isDirty) continue;
    const { lines } = editor.field;
    const text = lines.join("\n");
    await send({ do: "save", file: editor.name, version: editor.version, text, lines: editor.breakpoints }, ({ saved }) => {
      if (saved) [editor.saved, editor.version] = [lines, saved];
    });
    if (editor.saved !== lines) return false;
  }
  return true;
}

function checkSoon() {
  const edited = () => [...editors.values()].filter((editor) => editor.isDirty);
  clearTimeout(checkTimer);
  const timer = setTimeout(() => {
    const drafts = Object.fromEntries(edited().map(({ name, field }) => [name, field.lines.join("\n")]));
    send(edited().length ? { do: "check", drafts } : null, (answer) => {
      // After a later edit, its lines would be the wrong ones.
      if (timer !== checkTimer) return;
      checked = answer.checked;
      marked = "";
      for (const editor of edited()) editor.showProblems(checked ?? []);
    });
  }, PAUSE);
  checkTimer = timer;
}

/** @param {string} file */
function open(file) {
  // The breakpoints of an edited file go with its text, when that is saved.
  const sendBreakpoints = () => editor.isDirty || send({ do: "breakpoints", file, lines: editor.breakpoints });
  const onEdit = () => {
    drawTabs();
    checkSoon();
    if (editor.isDirty) return;
    // The edits have been undone.
    editor.showListing(onDisk(file)?.listing ?? []);
    sendBreakpoints();
  };
  /** @type {Editor} */
  const editor = new Editor(file, onEdit, sendBreakpoints);
  editors.set(file, editor);
  byId("editors").append(editor.element);
  return editor;
}

/** @param {Outline} built */
export function load(built) {
  const isFirst = editors.size === 0;
  outline = built;
  followed = isFirst ? "" : "keep";
  marked = "";
  for (const source of outline.sources) {
    const editor = editors.get(source.name) ?? open(source.name);
    if (!editor.isDirty && editor.version !== source.version) editor.load(source);
    if (!editor.isDirty) editor.showListing(source.listing);
  }
  checked = null;
  checkSoon();
  const [first] = editors.keys();
  document.title = first ? `${baseName(first)} · eclock` : "eclock";
  choose(isFirst ? (first ?? CODE) : shown);
  if (isFirst) visit(outline.problems.find((problem) => problem.isError)?.place);
}

/** @param {Element} element @param {State} state */
export function drawCode(element, { disassembly }) {
  redraw(element, [disassembly, addresses], () =>
    disassembly.map(({ address, bytes, label, text }, index) => {
      const isSet = addresses.includes(address);
      const lines = isSet ? addresses.filter((other) => other !== address) : [...addresses, address];
      const margin = button("margin", hex(address, 4), () => send({ do: "breakpoints", file: CODE, lines }));
      const cells = [make("span", "listing", hexBytes(bytes)), make("span", "label", label ?? ""), make("span", "", text)];
      return make("div", `row ${index ? "" : "current"} ${isSet ? "break" : ""}`, margin, ...cells);
    }),
  );
}

/** @param {Problem} problem */
function problemRow({ isError, message, help, place }) {
  const where = place ? `${baseName(place.file)}:${place.line}: ` : "";
  return button(isError ? "error" : "warning", [where + message, ...help].join(" · "), () => visit(place));
}

/** @param {Answer} answer */
export function update({ state, breakpoints }) {
  const linesOf = (/** @type {string} */ name) => breakpoints.filter(([file]) => file === name).map(([, line]) => line);
  const problems = checked ?? [...outline.problems, ...(state?.warnings ?? [])];
  const marks = JSON.stringify([problems, breakpoints]);
  addresses = linesOf(CODE);
  for (const editor of marks === marked ? [] : editors.values()) {
    if (editor.isDirty) continue;
    editor.breakpoints = linesOf(editor.name);
    editor.showProblems(problems);
  }
  marked = marks;
  redraw(byId("problems"), problems, () => problems.map(problemRow));

  const place = state && !state.isRunning ? state.place : null;
  for (const editor of editors.values()) {
    editor.showCurrent(place?.file === editor.name && !editor.isDirty ? place.line : 0);
  }
  if (!state) return;
  // The view follows the program when that has moved, but not away from an edit that was just saved.
  const moment = `${state.cycle} ${state.disassembly[0]?.address}`;
  if (!state.isRunning && moment !== followed && followed !== "keep") {
    const hasSource = place && editors.has(place.file);
    if (!hasSource) choose(CODE);
    else if (shown !== CODE || code.dataset.isForced) choose(place.file);
    if (hasSource) editors.get(place.file)?.reveal(place.line);
    code.dataset.isForced = hasSource ? "" : "yes";
  }
  followed = state.isRunning ? "" : moment;
  drawCode(code, state);
}

byId("save").addEventListener("click", saveAll);
byId("reload").addEventListener("click", () => {
  const source = onDisk(shown);
  if (source) editors.get(shown)?.load(source);
  load(outline);
});
addEventListener("keydown", (event) => {
  if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  saveAll();
});
addEventListener("beforeunload", (event) => {
  if ([...editors.values()].some((editor) => editor.isDirty)) event.preventDefault();
});
