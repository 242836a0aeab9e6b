//! The SPC700 as Sony's manual spells it, and as a 6502 programmer would.

use super::spc700_signs::{self, Spelling};
use super::{Columns, Dialect, ForwardReferences, Statements};
use crate::asm::expand::macros::numbered_parameter;
use crate::asm::parse::Directive::{self, EndBlock, Simple};
use crate::asm::parse::{
    C_OPERATORS, ExpressionSyntax, NameChars, PREFIX_OPERATORS, asar, blocks, data, directives, head, preprocessor,
    sony, spc700_operands,
};
use crate::common::Cpu;

pub(super) static SONY: Dialect = Dialect {
    name: "sony",
    cpus: &[Cpu::Spc700],
    forward_references: ForwardReferences::Shortened,
    columns: Columns::Free,
    // A dot inside a name would swallow the bit of `flags.3`.
    name_chars: NameChars::new(".?@", "?@"),
    expressions: ExpressionSyntax { term: sony::term, ..STANDARD_EXPRESSIONS },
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
    fast_lines: None,
    evidence: |line| spc700_signs::evidence(line, Spelling::Sony),
};

/// In the other dialects of the SPC700, only the number of a bit and the values of `-D` are read by these.
pub(super) const STANDARD_EXPRESSIONS: ExpressionSyntax = ExpressionSyntax {
    binary: C_OPERATORS,
    prefix: PREFIX_OPERATORS,
    radix_prefixes: &[("$", 16), ("%", 2), ("0x", 16)],
    radix_suffixes: &[(b'H', 16), (b'B', 2), (b'O', 8), (b'Q', 8), (b'D', 10)],
    term: crate::asm::parse::terms::standard,
    ends_before: spc700_operands::is_at_index,
    has_spaced_operators: false,
};

/// Sources in this spelling were written for TASM, WLA-DX, vasm and others, and use their names.
const DIRECTIVES: &[(&str, Directive)] = &[
    ("INCBIN", Simple(sony::binary)),
    ("DEFINE", Simple(sony::define)),
    ("#DEFINE", Simple(sony::define)),
    ("DEF", Simple(sony::define)),
    ("BYT", Simple(data::values::<1>)),
    ("TEXT", Simple(data::values::<1>)),
    ("ASCII", Simple(data::values::<1>)),
    ("ASCIIZ", Simple(asar::data::ascii::<true>)),
    ("ADDR", Simple(data::values::<2>)),
    ("DL", Simple(data::values::<3>)),
    ("DD", Simple(data::values::<4>)),
    ("BLOCK", Simple(data::reserve::<1>)),
    ("RES", Simple(data::reserve::<1>)),
    ("DSB", Simple(data::reserve::<1>)),
    ("DSW", Simple(data::reserve::<2>)),
    ("ENDMACRO", EndBlock),
    ("EXPORT", Simple(directives::ignored)),
    ("GLOBAL", Simple(directives::ignored)),
];
