//! spcasm, which has asar's look, but the usual precedence and the shortest form for every address.

use super::asar::{FAMILY, SHARED_DIRECTIVES};
use super::spc700_signs::{self, Spelling};
use super::{Dialect, Statements};
use crate::asm::parse::Directive::{self, ElseIf, EndIf, If, Simple, While};
use crate::asm::parse::asar::{self, data, flow, settings, text};

pub(super) static SPCASM: Dialect = Dialect {
    name: "spcasm",
    directives: &[DIRECTIVES, SHARED_DIRECTIVES],
    statements: Some(&Statements {
        case_matters: true,
        separator: Some(text::separator::<true>),
        read: asar::spcasm_statement,
        finish: asar::finish,
    }),
    evidence: |line| spc700_signs::evidence(line, Spelling::Spcasm),
    ..FAMILY
};

const DIRECTIVES: &[(&str, Directive)] = &[
    ("IF", If(flow::is_not_zero)),
    ("ELSEIF", ElseIf(flow::is_not_zero)),
    ("REPEAT", While(flow::repeat_round)),
    ("ENDREPEAT", EndIf),
    ("INCLUDE", Simple(flow::include)),
    ("ENDASM", Simple(flow::stop)),
    ("BYTE", Simple(data::values::<1>)),
    ("WORD", Simple(data::values::<2>)),
    ("ASCII", Simple(data::ascii::<false>)),
    ("ASCIIZ", Simple(data::ascii::<true>)),
    ("BRR", Simple(settings::needs_encoder)),
    ("SAMPLETABLE", Simple(settings::needs_encoder)),
];
