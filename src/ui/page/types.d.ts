// The page's own types. Those of the messages are in messages.d.ts.

/** The parts of one kind. */
type PartOf<Kind extends Part["kind"]> = Extract<Part, { kind: Kind }>;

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
