//! The terms that asar adds to an expression: `!`, calls of functions, their parameters, and the fields of structs.

use super::settings::DirectPage;
use super::{functions, structs};
use crate::asm::core::expression::Binary::{Add, LessOrEqual, Multiply};
use crate::asm::core::{Checked, Cursor, Word};
use crate::asm::dialects::shared::asar_family::labels;
use crate::asm::dialects::shared::asar_family::math::Math;
use crate::asm::dialects::shared::asar_family::value::Value;
use crate::asm::dialects::shared::scopes;
use crate::asm::dialects::shared::text::is_in_name;

pub(super) fn term(math: &mut Math, cursor: &mut Cursor) -> Checked<Value> {
    if cursor.eat(b'!') {
        return Ok(math.value(cursor)?.apply(LessOrEqual, 0));
    }
    match functions::call_or_parameter(math, cursor)? {
        Some(value) => Ok(value),
        None => label(math, cursor),
    }
}

/// A label, or a field of a struct as in `Voice[2].pitch`.
fn label(math: &mut Math, cursor: &mut Cursor) -> Checked<Value> {
    let start = *cursor;
    let label = labels::named(cursor).ok_or_else(|| start.expected("a value"))?;
    let mut name = label.full_name(math.parser)?;
    let mut offset = None;
    loop {
        if matches!(*cursor.bytes(), [b'.', next, ..] if next.is_ascii_alphabetic() || next == b'_') {
            cursor.advance(1);
            name.to_mut().extend([".", cursor.take_while(is_in_name).text]);
        } else if offset.is_none() && cursor.eat(b'[') {
            let size = structs::size_with_extensions(math.parser, Word { text: &name, ..label.name })?;
            offset = Some(math.expression(cursor)?.apply(Multiply, size));
            cursor.expect(b']')?;
        } else {
            break;
        }
    }
    let span = cursor.since(start);
    let name = scopes::resolve(math.parser, Word { text: &name, span })?;
    let id = math.parser.builder.intern(&name);
    note_width(math, math.parser.symbols()[id].value);
    let address = Value::symbol(id, span);
    Ok(match offset {
        Some(offset) => address.apply(Add, offset),
        None => address,
    })
}

/// A label counts as two bytes, unless `optimize dp always` is on and it lies in the direct page.
fn note_width(math: &mut Math, address: Option<i64>) {
    let DirectPage { shortens_labels, start } = *math.parser.state();
    match address {
        Some(address) if shortens_labels && (start..start + 0x100).contains(&address) => math.widen(1),
        None if shortens_labels && start == 0 => math.has_open_width = true,
        _ => math.widen(2),
    }
}
