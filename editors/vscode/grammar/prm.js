// The TextMate grammar of CodeWarrior's linker files.

const { raw } = String;

/** A test holds these against the linker. */
export const COMMANDS = "END ENTRIES INIT LINK MAIN MAPFILE NAMES PLACEMENT SECTIONS SEGMENTS STACKSIZE STACKTOP VECTOR".split(" ");
export const QUALIFIERS = "ADDRESS ALIGN DISTRIBUTE_INTO FILL INTO NO_INIT OFFSET PAGED READ_ONLY READ_WRITE SIZE TO".split(" ");

export default {
  scopeName: "source.eclock-prm",
  patterns: [
    { begin: raw`/\*`, end: raw`\*/`, name: "comment.block.eclock" },
    { match: "//.*", name: "comment.line.eclock" },
    { match: '"[^"]*"?', name: "string.quoted.eclock" },
    { match: raw`(?:${COMMANDS.join("|")})(?![\w.])`, name: "keyword.control.eclock" },
    { match: raw`(?:${QUALIFIERS.join("|")})(?![\w.])`, name: "keyword.other.eclock" },
    { match: raw`\d\w*`, name: "constant.numeric.eclock" },
    { match: raw`[A-Za-z_.][\w.]*`, name: "variable.other.eclock" },
  ],
};
