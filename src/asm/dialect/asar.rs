//! The SPC700 side of asar 1.9.

use super::sony::PLAIN_EXPRESSIONS;
use super::spc700_signs::{self, Spelling};
use super::{Columns, Dialect, ForwardReferences, Statements};
use crate::asm::parse::Directive::{self, Block, Else, ElseIf, EndBlock, EndIf, If, Plain, While};
use crate::asm::parse::asar::data::{FILL, PAD};
use crate::asm::parse::asar::{
    self, data, defines, flow, functions, labels, macros, messages, place, settings, structs, text,
};
use crate::asm::parse::directives::ignored;
use crate::asm::parse::{Alphabet, spc700_operands};
use crate::common::Cpu;

pub(super) static ASAR: Dialect = Dialect {
    name: "asar",
    directives: &[DIRECTIVES, SHARED_DIRECTIVES],
    statements: Some(&Statements {
        case_matters: true,
        separator: Some(text::separator::<false>),
        read: asar::asar_statement,
        finish: asar::finish,
    }),
    plain_lines: None,
    evidence: |line| spc700_signs::evidence(line, Spelling::Asar),
    ..FAMILY
};

/// What spcasm has in common with it.
pub(super) const FAMILY: Dialect = Dialect {
    name: "",
    cpus: &[Cpu::Spc700],
    // It matters only to an operand whose spelling has left its size open.
    forward_references: ForwardReferences::Shortened,
    columns: Columns::Free,
    alphabet: Alphabet::new("", ""),
    expressions: PLAIN_EXPRESSIONS,
    directives: &[],
    head: asar::head,
    operands: spc700_operands::read,
    // Parameters are replaced statement by statement, since a define can choose among them.
    macro_parameter: |_, _| None,
    statements: None,
    plain_lines: None,
    evidence: |_| super::Evidence::None,
};

pub(super) const SHARED_DIRECTIVES: &[(&str, Directive)] = &[
    ("ARCH", Plain(place::architecture)),
    ("ORG", Plain(place::origin)),
    ("PUSHPC", Plain(place::push)),
    ("PULLPC", Plain(place::pull)),
    ("STARTPOS", Plain(place::start_position)),
    ("NAMESPACE", Plain(labels::namespace)),
    ("DB", Plain(data::values::<1>)),
    ("DW", Plain(data::values::<2>)),
    ("DL", Plain(data::values::<3>)),
    ("DD", Plain(data::values::<4>)),
    ("FILL", Plain(data::fill)),
    ("FILLBYTE", Plain(data::pattern::<FILL, 1>)),
    ("FILLWORD", Plain(data::pattern::<FILL, 2>)),
    ("FILLLONG", Plain(data::pattern::<FILL, 3>)),
    ("FILLDWORD", Plain(data::pattern::<FILL, 4>)),
    ("PAD", Plain(data::pad)),
    ("PADBYTE", Plain(data::pattern::<PAD, 1>)),
    ("PADWORD", Plain(data::pattern::<PAD, 2>)),
    ("PADLONG", Plain(data::pattern::<PAD, 3>)),
    ("PADDWORD", Plain(data::pattern::<PAD, 4>)),
    ("INCBIN", Plain(data::binary)),
    ("INCSRC", Plain(flow::include)),
    ("ELSE", Else),
    ("ENDIF", EndIf),
    ("MACRO", Block(macros::define)),
    ("ENDMACRO", EndBlock),
    ("%", Plain(macros::call)),
];

const DIRECTIVES: &[(&str, Directive)] = &[
    ("IF", If(flow::condition)),
    ("ELSEIF", ElseIf(flow::condition)),
    ("WHILE", While(|parser, cursor, _| flow::condition(parser, cursor))),
    ("ENDWHILE", EndIf),
    ("FOR", While(flow::for_round)),
    ("ENDFOR", EndIf),
    ("REP", Plain(flow::repeat_next)),
    ("INCLUDEONCE", Plain(flow::include_once)),
    ("FUNCTION", Plain(functions::define)),
    ("UNDEF", Plain(defines::undefine)),
    ("BASE", Plain(place::base)),
    ("SKIP", Plain(place::skip)),
    ("PUSHBASE", Plain(place::push_base)),
    ("PULLBASE", Plain(place::pull_base)),
    ("SPCBLOCK", Plain(place::block)),
    ("ENDSPCBLOCK", Plain(place::end_block)),
    ("STRUCT", Plain(structs::open)),
    ("ENDSTRUCT", Plain(structs::close)),
    ("PUSHNS", Plain(labels::push_namespace)),
    ("PULLNS", Plain(labels::pull_namespace)),
    ("TABLE", Plain(data::table)),
    ("CLEARTABLE", Plain(data::clear_table)),
    ("PUSHTABLE", Plain(data::push_table)),
    ("PULLTABLE", Plain(data::pull_table)),
    ("PRINT", Plain(messages::print)),
    ("WARN", Plain(messages::warn)),
    ("ERROR", Plain(messages::error)),
    ("ASSERT", Plain(messages::assert)),
    ("WARNPC", Plain(messages::check_location)),
    ("ASAR", Plain(settings::version)),
    ("MATH", Plain(settings::math)),
    ("OPTIMIZE", Plain(settings::optimize)),
    ("DPBASE", Plain(settings::direct_page)),
    ("FREESPACE", Plain(settings::needs_rom)),
    ("FREECODE", Plain(settings::needs_rom)),
    ("FREEDATA", Plain(settings::needs_rom)),
    ("AUTOCLEAN", Plain(settings::needs_rom)),
    ("PROT", Plain(settings::needs_rom)),
    // With a file's name it would be another dialect's include, which must not pass in silence.
    ("INCLUDE", Plain(|_, _| Ok(()))),
    ("INCLUDEFROM", Plain(ignored)),
    ("NOROM", Plain(ignored)),
    ("LOROM", Plain(ignored)),
    ("HIROM", Plain(ignored)),
    ("EXLOROM", Plain(ignored)),
    ("EXHIROM", Plain(ignored)),
    ("SA1ROM", Plain(ignored)),
    ("FULLSA1ROM", Plain(ignored)),
    ("SFXROM", Plain(ignored)),
    ("BANK", Plain(ignored)),
    ("CHECK", Plain(ignored)),
    ("RESET", Plain(ignored)),
    ("WARNINGS", Plain(ignored)),
];
