// The lines of a file, and the textarea through which they are edited.
// A textarea takes time over all of its text at each key, so while one types it holds only the lines nearby.
// Changing what it holds would lose the browser's undo, so that is done here.

import { make } from "./dom.js";

/** In pixels, as in style.css. */
export const ROW_HEIGHT = 18;
/** The textarea holds at least this many lines on either side of the selection and of what is in sight. */
const MARGIN = 60;
/** Where it would need more than this many, it holds them all, and need not change again. */
const MOST_LINES = 600;
/** Keys within this many milliseconds of each other, in one line, are undone together. */
const BURST = 1000;
/** With Ctrl or Command, these reach the whole text. */
const FAR_KEYS = ["a", "Home", "End", "ArrowUp", "ArrowDown"];

export class Field {
  lines = [""];
  input = make("textarea");
  /** The textarea holds the lines from `first`, and not the `left` at the end. */
  first = 0;
  left = 0;
  /** @type {Edit[]} */ done = [];
  /** @type {Edit[]} */ undone = [];
  /** The selection before the edit that is under way. @type {Span} */ before = [0, 0, "none"];
  isComposing = false;
  tabLeaves = false;

  /** @param {string} name @param {FieldOwner} owner */
  constructor(name, owner) {
    const { input } = this;
    this.owner = owner;
    Object.assign(input, { spellcheck: false, wrap: "off", autocapitalize: "off", ariaLabel: name });
    input.addEventListener("beforeinput", (event) => {
      this.before = this.selection;
      if (!event.inputType.startsWith("history")) return;
      event.preventDefault();
      this.travel(event.inputType === "historyUndo");
    });
    input.addEventListener("input", () => this.takeEdit());
    input.addEventListener("compositionstart", () => (this.isComposing = true));
    input.addEventListener("compositionend", () => (this.isComposing = false));
    input.addEventListener("scroll", () => input.scrollTo(0, 0));
    input.addEventListener("keydown", (event) => this.press(event));
    // For "Select all" in the menu, and for the browser's search, which takes the focus from the page.
    input.addEventListener("contextmenu", () => this.hold(0, 0));
    addEventListener("blur", () => this.hold(0, 0));
  }

  /** @param {number} line */
  offsetOf(line) {
    return this.lines.slice(0, line).reduce((sum, text) => sum + text.length + 1, 0);
  }

  /** @param {number} offset */
  lineAt(offset) {
    let end = 0;
    return this.lines.findIndex((text) => (end += text.length + 1) > offset);
  }

  /** Within the whole text. @returns {Span} */
  get selection() {
    const base = this.offsetOf(this.first);
    const { selectionStart, selectionEnd, selectionDirection } = this.input;
    return [base + selectionStart, base + selectionEnd, selectionDirection];
  }

  /** @param {number} first @param {number} left @param {Span} [selection] */
  hold(first, left, selection) {
    if (!selection && first === this.first && left === this.left) return;
    const [start, end, direction] = selection ?? this.selection;
    const base = this.offsetOf(first);
    this.first = first;
    this.left = left;
    this.input.value = this.lines.slice(first, this.lines.length - left).join("\n");
    this.input.setSelectionRange(start - base, end - base, direction);
    this.input.style.setProperty("--top", `${first * ROW_HEIGHT}px`);
  }

  /** How many lines at the top and at the bottom are far from `selection` and out of sight. @param {Span} selection */
  spare([start, end]) {
    const [top, bottom] = this.owner.inSight();
    const last = Math.max(bottom, this.lineAt(end));
    return [Math.min(top, this.lineAt(start)), this.lines.length - last].map((lines) => Math.max(lines - MARGIN, 0));
  }

  /** Makes the textarea hold what is near. @param {Span} [selection] A new one. */
  frame(selection) {
    const [first, left] = this.spare(selection ?? this.selection).map((lines) => Math.max(lines - MARGIN, 0));
    const isNear = this.lines.length - first - left <= MOST_LINES;
    this.hold(isNear ? first : 0, isNear ? left : 0, selection);
  }

  /** For when the view or the caret may have moved. */
  follow() {
    const [first, left] = this.spare(this.selection);
    if (!this.isComposing && (first < this.first || left < this.left)) this.frame();
  }

  /** @param {string[]} lines */
  load(lines) {
    this.replace(0, this.lines.length, lines);
    this.done = [];
    this.undone = [];
    this.hold(0, 0, [0, 0, "none"]);
  }

  /**
   * Changes only the lines between those that are the same at the top and at the bottom. Gives the way back.
   * @param {number} first @param {number} count @param {string[]} lines
   */
  replace(first, count, lines) {
    const old = this.lines.slice(first, first + count);
    const shorter = Math.min(count, lines.length);
    let top = 0;
    let bottom = 0;
    while (top < shorter && old[top] === lines[top]) top++;
    while (top + bottom < shorter && old.at(-1 - bottom) === lines.at(-1 - bottom)) bottom++;
    const removed = old.slice(top, count - bottom);
    const added = lines.slice(top, lines.length - bottom);
    this.lines = this.lines.slice(0, first + top).concat(added, this.lines.slice(first + count - bottom));
    this.owner.replaceRows(first + top, removed.length, added);
    return { first: first + top, count: added.length, lines: removed };
  }

  takeEdit() {
    const lines = this.input.value.split("\n");
    const way = this.replace(this.first, this.lines.length - this.first - this.left, lines);
    const last = this.done.at(-1);
    const edit = { ...way, before: this.before, after: this.selection, time: Date.now() };
    const isInLine = (/** @type {Edit} */ it) => it.first === edit.first && it.count === 1 && it.lines.length === 1;
    if (last && isInLine(last) && isInLine(edit) && edit.time - last.time < BURST) {
      Object.assign(last, { after: edit.after, time: edit.time });
    } else if (edit.count || edit.lines.length) this.done.push(edit);
    this.undone = [];
    if (lines.length > MOST_LINES && !this.isComposing) this.frame();
    this.owner.onEdit();
  }

  /** Undoes or redoes. @param {boolean} isBack */
  travel(isBack) {
    const edit = (isBack ? this.done : this.undone).pop();
    if (!edit) return;
    const way = this.replace(edit.first, edit.count, edit.lines);
    (isBack ? this.undone : this.done).push({ ...way, before: edit.after, after: edit.before, time: 0 });
    this.owner.reveal(this.lineAt(edit.before[0]) + 1);
    this.frame(edit.before);
    this.owner.onEdit();
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const isChord = (event.ctrlKey || event.metaKey) && !event.altKey;
    const tabLeaves = this.tabLeaves || event.shiftKey;
    // On a keyboard with no Latin letters, the browser's own shortcuts go by the place of the key.
    const letter = event.key > "~" ? event.code.replace("Key", "") : event.key;
    const key = letter.length === 1 ? letter.toLowerCase() : letter;
    this.tabLeaves = key === "Escape";
    if (isChord && FAR_KEYS.includes(key)) this.hold(0, 0);
    else this.follow();
    this.before = this.selection;
    const line = this.lineAt(this.before[0]);
    const indent = this.lines[line].slice(0, this.before[0] - this.offsetOf(line)).match(/^\s*/)?.[0] ?? "";
    // Unlike setting the value, this scrolls to the caret.
    const insert = (/** @type {string} */ text) => document.execCommand("insertText", false, text);
    if (isChord && (key === "z" || key === "y")) this.travel(key === "z" && !event.shiftKey);
    else if (key.startsWith("Page") && !isChord) this.turnPage(key === "PageUp" ? -1 : 1, event.shiftKey);
    else if (key === "F9") this.owner.toggleBreakpoint(line);
    else if (key === "Tab" && !tabLeaves) insert("\t");
    else if (key === "Enter" && !event.isComposing) insert(`\n${indent}`);
    else return;
    event.preventDefault();
  }

  /** The browser leaves the caret behind in a textarea that does not scroll. @param {number} sign @param {boolean} selects */
  turnPage(sign, selects) {
    const [start, end, direction] = this.selection;
    const [top, bottom] = this.owner.inSight();
    const [anchor, caret] = direction === "backward" ? [end, start] : [start, end];
    const from = this.lineAt(caret);
    const to = Math.min(Math.max(from + sign * (bottom - top - 2), 0), this.lines.length - 1);
    const moved = this.offsetOf(to) + Math.min(caret - this.offsetOf(from), this.lines[to].length);
    const other = selects ? anchor : moved;
    this.owner.element.scrollTop += (to - from) * ROW_HEIGHT;
    this.owner.reveal(to + 1);
    this.frame(moved < other ? [moved, other, "backward"] : [other, moved, "forward"]);
  }

  /** @param {number} line From zero. */
  moveCaret(line) {
    const start = this.offsetOf(Math.min(line, this.lines.length - 1));
    this.frame([start, start, "none"]);
    this.input.focus({ preventScroll: true });
  }
}
