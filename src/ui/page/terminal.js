// The serial terminal: a teletype that also moves and erases as a VT100 does, without its colours.

import { byId, make } from "./dom.js";
import { send } from "./link.js";

const COLUMNS = 80;
const ROWS = 24;
const KEPT_LINES = 1000;
const LONGEST_SEQUENCE = 32;
const ESCAPE = "\x1b";
/** @type {Record<string, string>} */
const KEYS = {
  Enter: "\r", Backspace: "\b", Delete: "\x7f", Escape: ESCAPE,
  ArrowUp: "\x1b[A", ArrowDown: "\x1b[B", ArrowRight: "\x1b[C", ArrowLeft: "\x1b[D",
};
const element = byId("terminal");
let lines = [""];
let row = 0;
let column = 0;
let sequence = "";

/** @param {string} letter @param {number[]} numbers */
function obey(letter, [first = 0, second = 0]) {
  const count = first || 1;
  const top = Math.max(0, lines.length - ROWS);
  if (letter === "A" || letter === "B") row += letter === "A" ? -count : count;
  if (letter === "C" || letter === "D") column += letter === "D" ? -count : count;
  if (letter === "H" || letter === "f") [row, column] = [top + count - 1, (second || 1) - 1];
  if (letter === "K" || letter === "J") {
    const line = lines[row];
    lines[row] = [line.slice(0, column), " ".repeat(column + 1) + line.slice(column + 1)][first] ?? "";
  }
  if (letter === "J" && first === 0) lines.length = row + 1;
  if (letter === "J" && first === 2) [lines, row] = [[""], row - top];
  else row = Math.min(Math.max(row, top), top + ROWS - 1);
  column = Math.min(Math.max(column, 0), COLUMNS - 1);
}

/** The eighth bit is dropped, since old programs use it for parity. @param {number} byte */
function print(byte) {
  const character = String.fromCharCode(byte & 0x7f);
  if (sequence || character === ESCAPE) {
    sequence += character;
    const isOpen = sequence.length < LONGEST_SEQUENCE && /^.(\[[\d;?]*)?$/.test(sequence);
    if (!isOpen && sequence[1] === "[") obey(character, sequence.slice(2, -1).split(";").map((text) => Number(text) || 0));
    if (!isOpen) sequence = "";
  } else if (character === "\r") column = 0;
  else if (character === "\n") [row, column] = [row + 1, 0];
  else if (character === "\b") column = Math.max(0, column - 1);
  else if (character === "\t") column = Math.min(COLUMNS - 1, (column | 7) + 1);
  else if (character >= " " && character <= "~") {
    if (column >= COLUMNS) [row, column] = [row + 1, 0];
    const line = (lines[row] ?? "").padEnd(column);
    lines[row] = line.slice(0, column) + character + line.slice(++column);
  }
  while (lines.length <= row) lines.push("");
}

function draw() {
  row -= lines.splice(0, Math.max(0, lines.length - KEPT_LINES)).length;
  const line = lines[row].padEnd(column + 1);
  const cursor = make("span", "cursor", line[column]);
  const above = [...lines.slice(0, row), line.slice(0, column)];
  const below = [line.slice(column + 1), ...lines.slice(row + 1)];
  element.replaceChildren(above.join("\n"), cursor, below.join("\n"));
  element.scrollTop = element.scrollHeight;
}

export function load() {
  lines = [""];
  row = 0;
  column = 0;
  sequence = "";
  draw();
}

/** @param {State} state */
export function update({ serial }) {
  for (const byte of serial) print(byte);
  if (serial.length) draw();
}

element.addEventListener("keydown", (event) => {
  const { key, metaKey, altKey } = event;
  // AltGr comes as Ctrl with Alt.
  const isControl = event.ctrlKey && !altKey;
  const isClipboard = key === "v" || (key === "c" && !getSelection()?.isCollapsed);
  if (metaKey || (isControl && (isClipboard || !/^[a-z]$/.test(key)))) return;
  const text = isControl ? String.fromCharCode(key.charCodeAt(0) & 31) : key.length === 1 ? key : KEYS[key];
  if (!text) return;
  event.preventDefault();
  event.stopPropagation();
  send({ do: "type", text });
});
addEventListener("paste", ({ clipboardData }) => {
  if (document.activeElement === element) send({ do: "type", text: clipboardData?.getData("text").replace(/\r?\n/g, "\r") ?? "" });
});
