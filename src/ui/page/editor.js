// One file's editor: a clear textarea over coloured rows, of which only those in sight are in the page.
// Marks belong to the rows, and so move with the edits.

import { hex, hexBytes, make, redraw } from "./dom.js";
import { Field, ROW_HEIGHT } from "./field.js";
import { highlight } from "./highlight.js";

const BYTES_SHOWN = 4;
const TAB_COLUMNS = 8;
/** Drawn above and below what is in sight, so that scrolling shows no gap. */
const SPARE_ROWS = 20;

/** No fewer than it takes up: a character outside ASCII may be wide. @param {string} text */
function columnsOf(text) {
  let columns = 0;
  for (const character of text) {
    columns += character === "\t" ? TAB_COLUMNS - (columns % TAB_COLUMNS) : character > "~" ? 2 : 1;
  }
  return columns;
}

/** @param {Listed | undefined} listed */
function listingCell(listed) {
  if (!listed) return make("span", "listing");
  const { address, bytes, cycles } = listed;
  const shown = hexBytes(bytes.slice(0, BYTES_SHOWN)).replaceAll(" ", "") + (bytes.length > BYTES_SHOWN ? "…" : "");
  const cell = make("span", "listing", `${hex(address, 4)} ${shown}`, make("b", "", cycles ?? ""));
  return Object.assign(cell, { title: hexBytes(bytes) + (cycles ? `, cycles: ${cycles}` : "") });
}

/** @param {HTMLElement} element @param {Row} row @param {boolean} isCurrent */
function drawRow(element, { text, isBreak, listed, problem }, isCurrent) {
  const marks = [isBreak && "break", isCurrent && "current", problem && (problem.isError ? "error" : "warning")];
  const className = ["row", ...marks.filter(Boolean)].join(" ");
  if (element.className !== className) element.className = className;
  redraw(element, [text, listed, problem?.message], () => [
    make("span", "margin"),
    listingCell(listed),
    make("span", "code", ...highlight(text)),
    ...(problem ? [make("span", "remark", problem.message)] : []),
  ]);
}

export class Editor {
  /** @type {Row[]} */ rows = [{ text: "", columns: 0, isBreak: false }];
  /** Those that are in the page. @type {Map<Row, HTMLElement>} */ drawn = new Map();
  /** @type {Row | undefined} */ current;
  window = make("div", "rows");
  sheet = make("div", "sheet", this.window);
  element = make("div", "editor", this.sheet);
  /** The lines as they are on disk at `version`. */
  saved = [""];
  version = "";

  /** @param {string} name @param {() => void} onEdit @param {() => void} onBreakpoints */
  constructor(name, onEdit, onBreakpoints) {
    this.name = name;
    this.onEdit = onEdit;
    this.onBreakpoints = onBreakpoints;
    this.field = new Field(name, this);
    this.sheet.append(this.field.input);
    this.window.addEventListener("click", ({ target }) => {
      const clicked = [...this.drawn].find(([, element]) => target instanceof Node && element.contains(target));
      if (clicked) this.toggleBreakpoint(this.rows.indexOf(clicked[0]));
    });
    const onView = () => {
      this.draw();
      if (!this.element.hidden) this.field.follow();
    };
    this.element.addEventListener("scroll", onView);
    new ResizeObserver(onView).observe(this.element);
  }

  get isDirty() {
    const { lines } = this.field;
    return lines.length !== this.saved.length || lines.some((line, index) => line !== this.saved[index]);
  }

  /** @param {Source} source */
  load({ text, version }) {
    this.field.load((text.endsWith("\n") ? text : `${text}\n`).split(/\r\n?|\n/));
    this.saved = this.field.lines;
    this.version = version;
  }

  /** @param {number} first @param {number} count @param {string[]} lines */
  replaceRows(first, count, lines) {
    const rows = lines.map((text, index) => {
      return { text, columns: columnsOf(text), isBreak: index < count && this.rows[first + index].isBreak };
    });
    this.rows = this.rows.slice(0, first).concat(rows, this.rows.slice(first + count));
    this.sheet.style.height = `${(this.rows.length + 2) * ROW_HEIGHT}px`;
    // The margin and the listing take 28 columns, and a few more leave room for the caret.
    this.sheet.style.width = `${this.rows.reduce((most, row) => Math.max(most, row.columns), 0) + 32}ch`;
    this.draw();
  }

  /** The first row that is in sight, and the first below those. */
  inSight() {
    const { scrollTop, clientHeight } = this.element;
    return [Math.floor(scrollTop / ROW_HEIGHT), Math.ceil((scrollTop + clientHeight) / ROW_HEIGHT)];
  }

  draw() {
    const [top, bottom] = this.inSight();
    const first = Math.max(top - SPARE_ROWS, 0);
    const rows = this.rows.slice(first, bottom + SPARE_ROWS);
    const drawn = new Map(rows.map((row) => [row, this.drawn.get(row) ?? make("div")]));
    for (const [row, element] of this.drawn) {
      if (!drawn.has(row)) element.remove();
    }
    let next = this.window.firstElementChild;
    for (const [row, element] of drawn) {
      drawRow(element, row, row === this.current);
      if (element === next) next = element.nextElementSibling;
      else this.window.insertBefore(element, next);
    }
    this.drawn = drawn;
    Object.assign(this.window.style, { top: `${first * ROW_HEIGHT}px`, counterReset: `line ${first}` });
  }

  /** @param {number} index */
  toggleBreakpoint(index) {
    this.rows[index].isBreak = !this.rows[index].isBreak;
    this.draw();
    this.onBreakpoints();
  }

  get breakpoints() {
    return this.rows.flatMap((row, index) => (row.isBreak ? [index + 1] : []));
  }

  set breakpoints(lines) {
    for (const [index, row] of this.rows.entries()) row.isBreak = lines.includes(index + 1);
    this.draw();
  }

  /** A line with several pieces, such as a macro's call, shows its first. @param {Listed[]} listing */
  showListing(listing) {
    for (const row of this.rows) row.listed = undefined;
    for (const listed of listing) {
      const row = this.rows[listed.line - 1];
      if (row) row.listed ??= listed;
    }
    this.draw();
  }

  /** @param {Problem[]} problems */
  showProblems(problems) {
    for (const row of this.rows) row.problem = undefined;
    for (const problem of problems) {
      const row = problem.place?.file === this.name ? this.rows[problem.place.line - 1] : undefined;
      if (row) row.problem ??= problem;
    }
    this.draw();
  }

  /** @param {number} line Zero for none. */
  showCurrent(line) {
    if (this.current === this.rows[line - 1]) return;
    this.current = this.rows[line - 1];
    this.draw();
  }

  /** @param {number} line */
  reveal(line) {
    const top = (line - 1) * ROW_HEIGHT;
    const { scrollTop, clientHeight } = this.element;
    if (top < scrollTop || top > scrollTop + clientHeight - 40) this.element.scrollTop = top - clientHeight / 3;
  }
}
