//! The directives that are asar's own, or that it reads in its own way.

use super::{defines, flow, functions, location, macros, messages, settings, structs, tables};
use crate::asm::core::Directive::{self, Block, ElseIf, EndIf, If, Simple, While};
use crate::asm::core::{Checked, Cursor, Parser, Problem};
use crate::asm::dialects::shared::directives::ignored;

pub(super) const ALL: &[(&str, Directive)] = &[
    ("IF", If(flow::condition)),
    ("ELSEIF", ElseIf(flow::condition)),
    ("WHILE", While(|parser, cursor, _| flow::condition(parser, cursor))),
    ("ENDWHILE", EndIf),
    ("FOR", While(flow::for_loop)),
    ("ENDFOR", EndIf),
    ("REP", Simple(flow::repeat_next)),
    ("INCLUDEONCE", Simple(flow::include_once)),
    ("FUNCTION", Simple(functions::define)),
    ("UNDEF", Simple(defines::undefine)),
    ("BASE", Simple(location::base)),
    ("SKIP", Simple(location::skip)),
    ("PUSHBASE", Simple(location::push_base)),
    ("PULLBASE", Simple(location::pull_base)),
    ("SPCBLOCK", Simple(location::block)),
    ("ENDSPCBLOCK", Simple(location::end_block)),
    ("STRUCT", Simple(structs::open)),
    ("ENDSTRUCT", Simple(structs::close)),
    ("PUSHNS", Simple(settings::push_namespace)),
    ("PULLNS", Simple(settings::pull_namespace)),
    ("TABLE", Simple(tables::load)),
    ("CLEARTABLE", Simple(tables::clear)),
    ("PUSHTABLE", Simple(tables::push)),
    ("PULLTABLE", Simple(tables::pull)),
    ("PRINT", Simple(messages::print)),
    ("WARN", Simple(messages::warn)),
    ("ERROR", Simple(messages::error)),
    ("ASSERT", Simple(messages::assert)),
    ("WARNPC", Simple(messages::check_location)),
    ("ASAR", Simple(settings::version)),
    ("MATH", Simple(settings::math)),
    ("OPTIMIZE", Simple(settings::optimize)),
    ("DPBASE", Simple(settings::direct_page)),
    ("FREESPACE", Simple(needs_rom)),
    ("FREECODE", Simple(needs_rom)),
    ("FREEDATA", Simple(needs_rom)),
    ("AUTOCLEAN", Simple(needs_rom)),
    ("PROT", Simple(needs_rom)),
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
    ("ARCH", Simple(location::architecture)),
    ("ORG", Simple(location::origin)),
    ("STARTPOS", Simple(location::entry)),
    ("INCSRC", Simple(flow::include)),
    ("MACRO", Block(macros::define)),
    ("%", Simple(macros::call)),
];

fn needs_rom(_: &mut Parser, cursor: &mut Cursor) -> Checked {
    let problem = Problem::error(cursor.here(), "free space is found by patching a ROM, which is not supported");
    Err(problem.help("give the code an address with `org`"))
}
