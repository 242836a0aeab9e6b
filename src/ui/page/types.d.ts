// What the server answers. It is built in session.rs, bench.rs, board.rs and inspect.rs.

interface Place { file: string; line: number }
interface Problem { isError: boolean; message: string; help: string[]; place?: Place }
interface Listed { line: number; address: number; bytes: number[]; cycles: string | null }
interface Source { name: string; text: string; version: string; listing: Listed[] }
interface Bytes { address: number; bytes: number[]; error?: string }
interface Control { name: string; form: string; columns: number; words: string[]; most: number; isVolts: boolean }

interface Machine {
  name: string; summary: string; cpu: string; chip: string | null; flags: string; pins: string[]; controls: Control[];
  devices: { name: string; isWord: boolean; bits: [number, string][] }[];
}

/** A part has only the fields of its kind. */
interface Part {
  name: string; kind: string; text: string; lit: number; segments: number[]; brightness: number[]; hertz: number;
  rows: string[]; codes: number[][]; glyphs: number[][]; cursor: [number, number] | null; underlines: boolean; blinks: boolean;
  ports: number[]; dsp: number[];
}

interface State {
  isRunning: boolean; status: string; cycle: number; frontier: number; nanoseconds: number; hertz: number;
  place: Place | null;
  registers: { name: string; bits: number; value: number }[];
  stack: Bytes & { frames: { text: string; place: Place | null }[] };
  disassembly: (Bytes & { label: string | null; text: string })[];
  memory: Bytes | null; devices: [number, number][] | null;
  parts: Part[]; controls: number[]; levels: boolean[];
  serial: number[]; serialTotal: number; traces: [string, string][]; sound: number[]; warnings: Problem[];
}

interface Watch extends Bytes { kind: string; text: string }
interface Outline { sources: Source[]; problems: Problem[]; machine: Machine | null }

interface Answer {
  error: string | null; saved: string | null; build: number; isFlatOut: boolean;
  /** Sent once for each build. */
  outline: Outline | null;
  /** A file and a line, or no file and an address. */
  breakpoints: [string, number][];
  watches: Watch[];
  /** What `check` has found in texts that are not saved. */
  checked: Problem[] | null;
  state: State | null;
}

/** What the page is looking at. */
interface View {
  build: number; serial: number; memory: string | null; devices: boolean; pins: string[]; span: number; listens: boolean;
}

/** A line in the editor, with its marks. */
interface Row { text: string; columns: number; isBreak: boolean; listed?: Listed; problem?: Problem }

/** The offsets of a selection, and its direction. */
type Span = [number, number, "forward" | "backward" | "none"];

/** To undo it, `lines` take the place of `count` lines from `first`. */
interface Edit { first: number; count: number; lines: string[]; before: Span; after: Span; time: number }

/** What a field needs of its editor. */
interface FieldOwner {
  inSight(): number[]; reveal(line: number): void; onEdit(): void; toggleBreakpoint(index: number): void;
  element: HTMLElement; replaceRows(first: number, count: number, lines: string[]): void;
}

/** Something on the board, and how to bring it up to date. */
interface Widget<T> { element: HTMLElement; update(value: T): void }
