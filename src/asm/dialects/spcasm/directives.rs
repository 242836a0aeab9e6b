//! The directives that are spcasm's own, or that it reads in its own way.

use super::macros;
use crate::asm::core::Directive::{self, Block, ElseIf, EndIf, If, Simple, While};
use crate::asm::core::source::Origin;
use crate::asm::core::{Checked, Cursor, Parser, Problem};
use crate::asm::dialects::shared::asar_family::value::Value;
use crate::asm::dialects::shared::asar_family::{data, flow, location, math};
use crate::asm::dialects::shared::data::escaped_text;

pub(super) const ALL: &[(&str, Directive)] = &[
    ("IF", If(is_not_zero)),
    ("ELSEIF", ElseIf(is_not_zero)),
    ("REPEAT", While(repeat)),
    ("ENDREPEAT", EndIf),
    ("INCLUDE", Simple(flow::include)),
    ("ENDASM", Simple(end_of_source)),
    ("BYTE", Simple(data::values::<1>)),
    ("WORD", Simple(data::values::<2>)),
    ("ASCII", Simple(escaped_text::<false>)),
    ("ASCIIZ", Simple(escaped_text::<true>)),
    ("BRR", Simple(needs_encoder)),
    ("SAMPLETABLE", Simple(needs_encoder)),
    ("ARCH", Simple(architecture)),
    ("ORG", Simple(origin)),
    ("STARTPOS", Simple(entry)),
    ("INCSRC", Simple(flow::include)),
    ("MACRO", Block(macros::define)),
    ("%", Simple(macros::call)),
];

fn is_not_zero(parser: &mut Parser, cursor: &mut Cursor) -> Checked<bool> {
    Ok(math::read_now(parser, cursor)? != 0)
}

/// `repeat count`
fn repeat(parser: &mut Parser, cursor: &mut Cursor, iteration: u32) -> Checked<bool> {
    let count = flow::next_count(parser, iteration, |parser| {
        let end = math::read_now(parser, cursor)?;
        parser.end_of_statement(cursor)?;
        Ok(0..end)
    })?;
    cursor.skip_line();
    Ok(count.is_some())
}

/// `endasm` also ends the files that have included this one.
fn end_of_source(parser: &mut Parser, _: &mut Cursor) -> Checked {
    parser.leave(|origin| matches!(origin, Origin::Root));
    Ok(())
}

fn needs_encoder(_: &mut Parser, cursor: &mut Cursor) -> Checked {
    let problem = Problem::error(cursor.here(), "`brr` and `sampletable` are not supported");
    Err(problem.help("encode the sample first, take it in with `incbin`, and write the table with `dw`"))
}

/// `arch spc700`, which is the only one.
fn architecture(_: &mut Parser, cursor: &mut Cursor) -> Checked {
    let start = *cursor;
    let name = cursor.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'-').text;
    match &*name.to_ascii_lowercase() {
        "spc700" | "spc700-raw" => Ok(()),
        _ => Err(start.expected("`spc700`")),
    }
}

fn origin(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let (address, span) = math::read(parser, cursor)?;
    location::start_at(parser, address, span)
}

/// `startpos` makes the present address the entry point.
fn entry(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let entry = Value::here(parser, cursor.here()).store(parser, cursor.here())?;
    parser.builder.set_entry(entry);
    Ok(())
}
