import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import assembly from "../grammar/assembly.js";
import prm, { COMMANDS, QUALIFIERS } from "../grammar/prm.js";
import * as words from "../grammar/words.js";
import { colourer, repository, run } from "./support.js";

const colour = await colourer(assembly);
const mnemonics = [...new Set(run("ref").match(/(?<=^ {2})\w+/gm))].sort();

const LINES = [
  ["* all of it, LDAA #1", "comment<* all of it, LDAA #1>"],
  ["  * = $C000", "directive<* => numeric<$C000>"],
  ["start LDAA #$1F load it", "label<start> instruction<LDAA> numeric<$1F> comment<load it>"],
  ["  inner: rts back to x", "label<inner:> instruction<rts> comment<back to x>"],
  ["NOP BRA NOP", "label<NOP> instruction<BRA> other<NOP>"],
  ["RTS", "label<RTS>"],
  ["stop fcb 1", "label<stop> directive<fcb> numeric<1>"],
  ["00120 next INX", "comment<00120> label<next> instruction<INX>"],
  [" LDA A 1, X get", "instruction<LDA A> numeric<1> register<X> comment<get>"],
  [" PUL B restore it", "instruction<PUL B> comment<restore it>"],
  [" CMPA #'; it's a semicolon", "instruction<CMPA> string<';> comment<it's a semicolon>"],
  [" LDAA TABLE + 2 * SIZE ; sum", "instruction<LDAA> other<TABLE> numeric<2> other<SIZE> comment<; sum>"],
  [" STAA 1,X+ and on", "instruction<STAA> numeric<1> register<X> comment<and on>"],
  [" BRA * for ever", "instruction<BRA> comment<for ever>"],
  [" BRCLR 0,X MASK 1$   wait for it", "instruction<BRCLR> numeric<0> register<X> other<MASK> other<1$> comment<wait for it>"],
  ["text FCC /a; b/ the text", "label<text> directive<FCC> string</> string<a; b/> comment<the text>"],
  [" DC.B 'a; b', %101, @17, 0FFH", "directive<DC.B> string<'a; b'> numeric<%101> numeric<@17> numeric<0FFH>"],
  ["  size EQU 4 bytes", "constant<size> directive<EQU> numeric<4> comment<bytes>"],
  [" TTL Anything; at all", "directive<TTL> string<Anything; at all>"],
  ["wait\\@ delay \\1", "label<wait\\@> directive<delay> parameter<\\1>"],
  ['#include "hcs12.inc"', 'directive<#include> string<"hcs12.inc">'],
  ["arch spc700", "directive<arch> other<spc700>"],
  ["!count #= 2", "constant<!count> directive<#=> numeric<2>"],
  ["mov a,<from> : nop : bne -", "instruction<mov> register<a> parameter<<from>> instruction<nop> instruction<bne>"],
  ["- mul ya", "label<-> instruction<mul> register<ya>"],
  [".loop bbs3 $12,.loop", "label<.loop> instruction<bbs3> numeric<$12> other<.loop>"],
  ["jmp done", "instruction<jmp> other<done>"],
  [" %copy(1)", "directive<%copy> numeric<1>"],
  [' FCC "open\n NOP', 'directive<FCC> string<"open>\ninstruction<NOP>'],
];

test("each dialect's lines are coloured by their shape", () => {
  assert.deepEqual(LINES.map(([line]) => [line, colour(line)]), LINES);
});

test("a linker file is coloured", async () => {
  assert.equal(
    (await colourer(prm))("SEGMENTS /* a\nEND */ MY_END = READ_ONLY 0xC000; // b"),
    "control<SEGMENTS> comment</*> comment<a>\ncomment<END> comment<*/> other<MY_END> other<READ_ONLY> numeric<0xC000> comment<// b>",
  );
});

test("the mnemonics are those of the instruction tables", () => {
  assert.deepEqual([...words.INHERENT, ...words.OTHER_MNEMONICS].sort(), mnemonics);
  const isInherent = (name) => {
    const pages = run("ref", name).split(/^(?=\w)/m).filter((page) => !page.startsWith(`${name} on the SPC700`));
    return pages.length > 0 && pages.every((page) => new RegExp(`^ {2}${name} {2}`, "m").test(page));
  };
  assert.deepEqual(words.INHERENT, mnemonics.filter(isInherent));
});

test("the directives and the linker's words are ones that the assembler has", () => {
  const missing = (folder, names) => {
    const files = readdirSync(join(repository, folder), { recursive: true }).filter((name) => name.endsWith(".rs"));
    const source = files.map((name) => readFileSync(join(repository, folder, name), "utf8")).join("");
    return names.filter((name) => !source.includes(`"${name}"`));
  };
  assert.deepEqual(missing("src/asm", [words.DATA, words.DELIMITED, words.TITLES, words.UNINDENTED].flat()), []);
  assert.deepEqual(missing("src/link", [...COMMANDS, ...QUALIFIERS]), []);
});
