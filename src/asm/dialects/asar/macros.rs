//! The definitions and the calls of asar's macros.

use super::rewrite;
use crate::asm::core::parse::Body;
use crate::asm::core::{Checked, Cursor, Parser, Word};
use crate::asm::dialects::shared::asar_family::macros;
use crate::asm::dialects::shared::asar_family::value::Argument;
use crate::asm::dialects::shared::{parameters, text};

/// `macro name(a, b)`, which may itself be made of defines and of an outer macro's arguments.
pub(super) fn define(parser: &mut Parser, _: Option<Word>, cursor: &mut Cursor, body: Body) -> Checked {
    if !cursor.rest().contains(['!', '<']) {
        return macros::define(parser, cursor, body.lines, false);
    }
    let line = rewrite::operands(parser, cursor)?;
    macros::define(parser, &mut line.cursor(), body.lines, false)
}

pub(super) fn call(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let name = text::name(cursor)?;
    macros::call(parser, name, cursor, arguments)
}

fn arguments(_: &mut Parser, cursor: &mut Cursor) -> Checked<Vec<Argument>> {
    let mut arguments = vec![Argument::Text(parameters::text_argument(cursor))];
    while cursor.eat_spaced(b',') {
        arguments.push(Argument::Text(parameters::text_argument(cursor)));
    }
    Ok(arguments)
}
