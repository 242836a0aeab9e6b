//! The SPC700 side of asar 1.9.

use super::sony::STANDARD_EXPRESSIONS;
use super::spc700_signs::{self, Spelling};
use super::{Columns, Dialect, ForwardReferences, Statements};
use crate::asm::parse::Directive::{self, Block, Else, ElseIf, EndBlock, EndIf, If, Simple, While};
use crate::asm::parse::asar::data::{FILL, PAD};
use crate::asm::parse::asar::{
    self, data, defines, flow, functions, labels, macros, messages, place, settings, structs, text,
};
use crate::asm::parse::directives::ignored;
use crate::asm::parse::{NameChars, spc700_operands};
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
    fast_lines: None,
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
    name_chars: NameChars::new("", ""),
    expressions: STANDARD_EXPRESSIONS,
    directives: &[],
    head: asar::head,
    operands: spc700_operands::read,
    // Parameters are replaced statement by statement, since a define can choose among them.
    macro_parameter: |_, _| None,
    statements: None,
    fast_lines: None,
    evidence: |_| super::Evidence::None,
};

pub(super) const SHARED_DIRECTIVES: &[(&str, Directive)] = &[
    ("ARCH", Simple(place::architecture)),
    ("ORG", Simple(place::origin)),
    ("PUSHPC", Simple(place::push)),
    ("PULLPC", Simple(place::pull)),
    ("STARTPOS", Simple(place::start_position)),
    ("NAMESPACE", Simple(labels::namespace)),
    ("DB", Simple(data::values::<1>)),
    ("DW", Simple(data::values::<2>)),
    ("DL", Simple(data::values::<3>)),
    ("DD", Simple(data::values::<4>)),
    ("FILL", Simple(data::fill)),
    ("FILLBYTE", Simple(data::pattern::<FILL, 1>)),
    ("FILLWORD", Simple(data::pattern::<FILL, 2>)),
    ("FILLLONG", Simple(data::pattern::<FILL, 3>)),
    ("FILLDWORD", Simple(data::pattern::<FILL, 4>)),
    ("PAD", Simple(data::pad)),
    ("PADBYTE", Simple(data::pattern::<PAD, 1>)),
    ("PADWORD", Simple(data::pattern::<PAD, 2>)),
    ("PADLONG", Simple(data::pattern::<PAD, 3>)),
    ("PADDWORD", Simple(data::pattern::<PAD, 4>)),
    ("INCBIN", Simple(data::binary)),
    ("INCSRC", Simple(flow::include)),
    ("ELSE", Else),
    ("ENDIF", EndIf),
    ("MACRO", Block(macros::define)),
    ("ENDMACRO", EndBlock),
    ("%", Simple(macros::call)),
];

const DIRECTIVES: &[(&str, Directive)] = &[
    ("IF", If(flow::condition)),
    ("ELSEIF", ElseIf(flow::condition)),
    ("WHILE", While(|parser, cursor, _| flow::condition(parser, cursor))),
    ("ENDWHILE", EndIf),
    ("FOR", While(flow::for_round)),
    ("ENDFOR", EndIf),
    ("REP", Simple(flow::repeat_next)),
    ("INCLUDEONCE", Simple(flow::include_once)),
    ("FUNCTION", Simple(functions::define)),
    ("UNDEF", Simple(defines::undefine)),
    ("BASE", Simple(place::base)),
    ("SKIP", Simple(place::skip)),
    ("PUSHBASE", Simple(place::push_base)),
    ("PULLBASE", Simple(place::pull_base)),
    ("SPCBLOCK", Simple(place::block)),
    ("ENDSPCBLOCK", Simple(place::end_block)),
    ("STRUCT", Simple(structs::open)),
    ("ENDSTRUCT", Simple(structs::close)),
    ("PUSHNS", Simple(labels::push_namespace)),
    ("PULLNS", Simple(labels::pull_namespace)),
    ("TABLE", Simple(data::table)),
    ("CLEARTABLE", Simple(data::clear_table)),
    ("PUSHTABLE", Simple(data::push_table)),
    ("PULLTABLE", Simple(data::pull_table)),
    ("PRINT", Simple(messages::print)),
    ("WARN", Simple(messages::warn)),
    ("ERROR", Simple(messages::error)),
    ("ASSERT", Simple(messages::assert)),
    ("WARNPC", Simple(messages::check_location)),
    ("ASAR", Simple(settings::version)),
    ("MATH", Simple(settings::math)),
    ("OPTIMIZE", Simple(settings::optimize)),
    ("DPBASE", Simple(settings::direct_page)),
    ("FREESPACE", Simple(settings::needs_rom)),
    ("FREECODE", Simple(settings::needs_rom)),
    ("FREEDATA", Simple(settings::needs_rom)),
    ("AUTOCLEAN", Simple(settings::needs_rom)),
    ("PROT", Simple(settings::needs_rom)),
    // With a file's name it would be another dialect's include, which must not pass in silence.
    ("INCLUDE", Simple(|_, _| Ok(()))),
    ("INCLUDEFROM", Simple(ignored)),
    ("NOROM", Simple(ignored)),
    ("LOROM", Simple(ignored)),
    ("HIROM", Simple(ignored)),
    ("EXLOROM", Simple(ignored)),
    ("EXHIROM", Simple(ignored)),
    ("SA1ROM", Simple(ignored)),
    ("FULLSA1ROM", Simple(ignored)),
    ("SFXROM", Simple(ignored)),
    ("BANK", Simple(ignored)),
    ("CHECK", Simple(ignored)),
    ("RESET", Simple(ignored)),
    ("WARNINGS", Simple(ignored)),
];
