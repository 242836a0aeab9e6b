// Made from requests.rs and responses.rs by `ECLOCK_UPDATE=1 cargo test --lib typescript`.

/**
 * What the page is looking at.
 */
type View = {
/**
 * The build whose outline it has.
 */
build: number,
/**
 * How many bytes of the serial port's output it has.
 */
serial: number,
/**
 * An expression for the address of the memory that is shown.
 */
memory: string | null, devices: boolean,
/**
 * Those in the logic analyser.
 */
pins: Array<string>,
/**
 * The logic analyser's width, in nanoseconds.
 */
span: number,
/**
 * Whether it plays the sound.
 */
listens: boolean, };

type Command = { "do": "save", file: string, version: string, text: string, lines: Array<number>, }
  | { "do": "check", drafts: { [key in string]: string }, }
  | { "do": "watch", kind: string, text: string, }
  | { "do": "unwatch", index: number, }
  | { "do": "breakpoints", file: string, lines: Array<number>, }
  | { "do": "reset" }
  | { "do": "speed", isFlatOut: boolean, }
  | { "do": "run" }
  | { "do": "step", byInstruction: boolean, }
  | { "do": "over", byInstruction: boolean, }
  | { "do": "out" }
  | { "do": "back", byInstruction: boolean, }
  | { "do": "reverse" }
  | { "do": "seek", cycle: number, }
  | { "do": "pause" }
  | { "do": "type", text: string, }
  | { "do": "operate", control: number, value: number, }
  | { "do": "set", target: string, value: string, };

type Answer = { error: string | null,
/**
 * The new version of the file that `save` has written.
 */
saved: string | null,
/**
 * What `check` has found.
 */
checked: Array<Problem> | null, watches: Array<Watch>, build: number,
/**
 * Sent once for each build.
 */
outline: Outline | null,
/**
 * A file and a line, or no file and an address.
 */
breakpoints: Array<[string, number]>, isFlatOut: boolean,
/**
 * There is none while the program has errors.
 */
state: State | null, };

/**
 * What stays the same throughout a build.
 */
type Outline = { sources: Array<Source>, problems: Array<Problem>, machine: Machine | null, };

type Source = { name: string, text: string, version: string, listing: Array<Listed>, };

/**
 * A piece of a source that has an address, with its first bytes.
 */
type Listed = { line: number, address: number, bytes: Array<number>, cycles: string | null, };

type Problem = { isError: boolean, message: string, help: Array<string>, place?: Place, };

type Place = { file: string, line: number, };

type Machine = { name: string, summary: string, cpu: string, chip: string | null,
/**
 * The letters of the status register, from its highest bit.
 */
flags: string, pins: Array<string>, controls: Array<Control>, devices: Array<DeviceRegister>, };

type Control = { name: string, form: ControlForm, columns: number,
/**
 * The name of each setting, where they have names.
 */
words: Array<string>,
/**
 * The highest setting.
 */
most: number, isVolts: boolean, };

type ControlForm = "button" | "switch" | "knob" | "keypad" | "trainer" | "number";

type DeviceRegister = { name: string, isWord: boolean,
/**
 * The number and the name of each.
 */
bits: Array<[number, string]>, };

type State = { isRunning: boolean, status: string, cycle: number,
/**
 * The furthest cycle that has been reached.
 */
frontier: number, nanoseconds: number, hertz: number, place: Place | null, registers: Array<CpuRegister>, stack: Stack, disassembly: Array<Instruction>, memory: Bytes | null,
/**
 * The address and the value of each of the machine's device registers.
 */
devices: Array<[number, number]> | null, parts: Array<Part>,
/**
 * The setting of each of the machine's controls.
 */
controls: Array<number>,
/**
 * The output that the page does not have yet.
 */
serial: Array<number>,
/**
 * The level of each of the machine's pins.
 */
levels: Array<boolean>, serialTotal: number,
/**
 * A pin's name, and a letter for each column of the logic analyser.
 */
traces: Array<[string, string]>,
/**
 * Left and right samples in turn.
 */
sound: Array<number>, warnings: Array<Problem>, };

type CpuRegister = { name: string, bits: number, value: number, };

type Stack = { address: number, bytes: Array<number>, frames: Array<StackFrame>, };

type StackFrame = { text: string, place: Place | null, };

type Instruction = { address: number, bytes: Array<number>, label: string | null, text: string, };

type Bytes = { address: number, bytes: Array<number>, error?: string, };

type Watch = { kind: string, text: string, address: number, bytes: Array<number>, error: string | null, };

type Part = { name: string, } & ({ "kind": "leds", lit: number, brightness: Array<number>, }
  | { "kind": "digits", segments: Array<number>, brightness: Array<number>, text: string, }
  | { "kind": "rgb", brightness: Array<number>, }
  | { "kind": "lcd", rows: Array<string>, codes: Array<Array<number>>, glyphs: Array<Array<number>>, cursor: [number, number] | null, underlines: boolean, blinks: boolean, }
  | { "kind": "speaker", hertz: number, }
  | { "kind": "voices", ports: Array<number>, dsp: Array<number>, }
  | { "kind": "reading", text: string, });
