//! The SPC700 as Sony's manual spells it, and as a 6502 programmer would.

use super::spc700_signs::{self, Spelling};
use super::{Columns, Dialect, ForwardReferences, Statements};
use crate::asm::expand::macros::numbered_parameter;
use crate::asm::parse::Directive::{self, EndBlock, Plain};
use crate::asm::parse::{
    Alphabet, C_OPERATORS, ExpressionSyntax, PREFIX_OPERATORS, asar, blocks, data, directives, head, preprocessor,
    sony, spc700_operands,
};
use crate::common::Cpu;

pub(super) static SONY: Dialect = Dialect {
    name: "sony",
    cpus: &[Cpu::Spc700],
    forward_references: ForwardReferences::Shortened,
    columns: Columns::Free,
    // A dot inside a name would swallow the bit of `flags.3`.
    alphabet: Alphabet::new(".?@", "?@"),
    expressions: ExpressionSyntax { term: sony::term, ..PLAIN_EXPRESSIONS },
    directives: &[DIRECTIVES, directives::COMMON, blocks::COMMON, preprocessor::DIRECTIVES],
    head: head::label_and_operation,
    operands: spc700_operands::read,
    macro_parameter: numbered_parameter,
    statements: Some(&Statements {
        case_matters: false,
        separator: None,
        read: sony::statement,
        finish: |parser| parser.close_scopes(),
    }),
    plain_lines: None,
    evidence: |line| spc700_signs::evidence(line, Spelling::Sony),
};

/// In the other dialects of the SPC700, only the number of a bit and the values of `-D` are read by these.
pub(super) const PLAIN_EXPRESSIONS: ExpressionSyntax = ExpressionSyntax {
    binary: C_OPERATORS,
    prefix: PREFIX_OPERATORS,
    radix_prefixes: &[("$", 16), ("%", 2), ("0x", 16)],
    radix_suffixes: &[(b'H', 16), (b'B', 2), (b'O', 8), (b'Q', 8), (b'D', 10)],
    term: crate::asm::parse::terms::plain,
    ends_before: spc700_operands::is_at_index,
    has_spaced_operators: false,
};

/// Sources in this spelling were written for TASM, WLA-DX, vasm and others, and use their names.
const DIRECTIVES: &[(&str, Directive)] = &[
    ("INCBIN", Plain(sony::binary)),
    ("DEFINE", Plain(sony::define)),
    ("#DEFINE", Plain(sony::define)),
    ("DEF", Plain(sony::define)),
    ("BYT", Plain(data::values::<1>)),
    ("TEXT", Plain(data::values::<1>)),
    ("ASCII", Plain(data::values::<1>)),
    ("ASCIIZ", Plain(asar::data::ascii::<true>)),
    ("ADDR", Plain(data::values::<2>)),
    ("DL", Plain(data::values::<3>)),
    ("DD", Plain(data::values::<4>)),
    ("BLOCK", Plain(data::reserve::<1>)),
    ("RES", Plain(data::reserve::<1>)),
    ("DSB", Plain(data::reserve::<1>)),
    ("DSW", Plain(data::reserve::<2>)),
    ("ENDMACRO", EndBlock),
    ("EXPORT", Plain(directives::ignored)),
    ("GLOBAL", Plain(directives::ignored)),
];
