// The TextMate grammar of all the dialects. It cannot know which one a file has, so it goes by the shape of a line.

import { DATA, DELIMITED, INHERENT, OTHER_MNEMONICS, TITLES, UNINDENTED } from "./words.js";

const { raw } = String;

const COMMENT = "comment.line.eclock";
const CONSTANT = "variable.other.constant.eclock";
const DIRECTIVE = "keyword.control.directive.eclock";
const INSTRUCTION = "keyword.other.instruction.eclock";
const LABEL = "entity.name.function.label.eclock";
const NUMBER = "constant.numeric.eclock";
const REGISTER = "support.type.register.eclock";
const STRING = "string.quoted.eclock";

/** @param {string[]} words */
const oneOf = (words) => raw`(?i:${words.join("|")})(?:\.[bwlBWL])?(?![\w.])`;
/** @param {string[]} words */
const directive = (words) => raw`\.?${oneOf(words)}`;
/** @param {string[]} names */
const captures = (...names) => Object.fromEntries(names.map((name, index) => [index + 1, { name }]));

const NAME = raw`(?<!\w)(?:\d+\$|(?:[A-Za-z_.@?]|\\@)[\w.@?$\x60\\]*+)`;
const MNEMONICS = [...INHERENT, ...OTHER_MNEMONICS];
const MNEMONIC = oneOf([...MNEMONICS, "(?:BBS|BBC|SET|CLR)[0-7]"]);
const KNOWN = `(?:${MNEMONIC}|${directive([...DATA, ...DELIMITED, "MACRO", "SECTION"])})`;

/** As in `LDA A #7`. @param {string[]} mnemonics */
function withAccumulatorApart(mnemonics) {
  const stems = mnemonics.filter((name) => /^...A$/.test(name)).map((name) => name.slice(0, 3));
  return raw`(?i:(?:${stems.join("|")})\s+[AB])(?=\s|;|$)`;
}

const OPERATION_IN_FIRST_COLUMN = [
  raw`${NAME}\s+(?:[$!"'(<\[\d]|#(?!\w+\s+\w)|\w+,)`,
  raw`(?:${MNEMONIC}|${directive([...DATA, ...UNINDENTED])})\s+(?!${KNOWN})[^\s;*]`,
  raw`(?!${oneOf(INHERENT)})(?:${MNEMONIC}|${directive(UNINDENTED)})\s*(?:;|$)`,
].join("|");

const LABELS = [
  { match: raw`^(\d+)(?: (${NAME}):?|(?=\s|$))`, captures: captures(COMMENT, LABEL) },
  { match: raw`!?${NAME}(?=\s*[+:#?]?=(?!=))`, name: CONSTANT },
  { match: raw`(?:^|(?!${MNEMONIC}))${NAME}:?(?=\s+${directive(["EQU", "SET"])}\s+[^\s;])`, name: CONSTANT },
  { match: raw`#?${NAME}::?`, name: LABEL },
  { match: raw`^(?!${OPERATION_IN_FIRST_COLUMN})${NAME}`, name: LABEL },
  { match: raw`\??(?:\++|-+):?(?=\s|$)`, name: LABEL },
];

const QUOTED = { match: raw`"[^"]*"?|'[^'](?=,'[^\s,;])|'[^']*'|'.?`, name: STRING };
// An instruction's `'A` needs no second quote, so one further on belongs to a comment.
const CHARACTER = { match: raw`'\S?.'|'.?`, name: STRING };
const PROSE = raw`(?:\s+[A-Za-z]|(?:\s\s|\t)\s*[*(\d]).*`;
const PROSE_AFTER_A_BLANK = {
  patterns: [
    { match: raw`(?<=[\w)\]'"\x60$]|'\S|,[XYxy][+-]|SP[+-])${PROSE}`, name: COMMENT },
    // This star is the location, and so ends an operand.
    { match: raw`(?:\G|,\s*)\*(${PROSE})`, captures: captures(COMMENT) },
  ],
};
// Where blanks may also part the operands, only a sentence that stands well apart is taken for a comment.
const PROSE_APART = { match: raw`(?<=[^\s,])(?:\s\s|\t)\s*(?:\*\s*)?[A-Za-z]+ [A-Za-z].*`, name: COMMENT };

const TERMS = [
  { match: "(?:;|//).*", name: COMMENT },
  QUOTED,
  { match: raw`\\[\w@]|<(?:\w+|\.\.\.)>`, name: "variable.parameter.eclock" },
  { match: raw`(?<![\w.])(?i:[ABDXY]|YA|SP|PCR?|CCR|PSW)(?![\w.])`, name: REGISTER },
  { match: raw`\$\h+\b|(?<![\w)])(?:%[01]+|@[0-7]+)\b|\d\w*+(?!\$)`, name: NUMBER },
  { match: NAME, name: "variable.other.eclock" },
  { match: raw`[-+*/%&|^~!<>=#]`, name: "keyword.operator.eclock" },
];

/**
 * An operation and its operands, which reach to the end of the line or to asar's ` : `.
 * @param {string} operation @param {string} name @param {object[]} patterns
 */
function statement(operation, name, ...patterns) {
  const beginCaptures = captures(name);
  return { begin: raw`(${operation})\s*`, beginCaptures, end: raw`$|(?<=\s):(?=\s)`, patterns: [...patterns, { include: "#terms" }] };
}

const STATEMENTS = [
  // The SPC700 has `MUL YA` and `DAA A`, and its `INC A` may be followed by ` : `.
  {
    match: raw`(${oneOf(INHERENT)}|${withAccumulatorApart(INHERENT)})(?!\s+(?i:YA|A)\s*(?:[;:]|$))(\s+(?!:\s)\S.*)?`,
    captures: captures(INSTRUCTION, COMMENT),
  },
  statement(oneOf(["BSET", "BCLR", "BRSET", "BRCLR"]), INSTRUCTION, CHARACTER, PROSE_APART),
  statement(raw`${withAccumulatorApart(OTHER_MNEMONICS)}(?=\s+[^\s;:,])|${MNEMONIC}`, INSTRUCTION, CHARACTER, PROSE_AFTER_A_BLANK),
  { match: raw`(${directive(DELIMITED)})\s+(([^\w\s;'"$%]).*?(?:\3|$))(\s.*)?`, captures: captures(DIRECTIVE, STRING, STRING, COMMENT) },
  { match: raw`(${directive(TITLES)})\s+(.*)`, captures: captures(DIRECTIVE, STRING) },
  statement(directive([...DATA, ...DELIMITED]), DIRECTIVE, PROSE_AFTER_A_BLANK),
  // Any other word in this place is a directive or the call of a macro.
  statement(raw`[#%!]?${NAME}|\*?\s*[+:#?]?=`, DIRECTIVE, PROSE_APART),
];

export default {
  scopeName: "source.eclock",
  patterns: [
    { match: raw`(?:;|//|\*(?!\s*=\s*\S+\s*(?:;|$))).*`, name: COMMENT },
    ...LABELS,
    ...STATEMENTS,
    { include: "#terms" },
  ],
  repository: { terms: { patterns: TERMS } },
};
