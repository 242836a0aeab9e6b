//! `print`, `warn`, `error`, `assert` and `warnpc`.

use crate::asm::core::expression::Binary::{Greater, LessOrEqual};
use crate::asm::core::program::{Message, MessageKind, MessagePart};
use crate::asm::core::{Checked, Cursor, Parser};
use crate::asm::dialects::shared::asar_family::math;
use crate::asm::dialects::shared::asar_family::value::Value;
use crate::asm::dialects::shared::text::{self, keyword, one_of};

/// How many digits `double(value)` shows after the point.
const USUAL_DECIMALS: usize = 5;

pub(super) fn print(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    message(parser, cursor, MessageKind::Print, "")
}

/// `warn xkas off` is a setting, and no message.
pub(super) fn warn(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    if keyword(cursor, "xkas") {
        return one_of(cursor, &["on", "off"]).map(drop);
    }
    message(parser, cursor, MessageKind::Warning, "the source warns of this line")
}

pub(super) fn error(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    message(parser, cursor, MessageKind::Error, "the source reports a fault here")
}

fn message(parser: &mut Parser, cursor: &mut Cursor, kind: MessageKind, default_text: &str) -> Checked {
    let start = *cursor;
    let parts = if cursor.at_end() { vec![MessagePart::Text(default_text.into())] } else { parts(parser, cursor)? };
    parser.builder.add_message(Message { kind, unless: None, parts, span: cursor.since(start) });
    Ok(())
}

/// `assert condition, message`
pub(super) fn assert(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let (value, span) = math::read(parser, cursor)?;
    let mut message = vec![MessagePart::Text("the assertion fails".into())];
    if cursor.eat_spaced(b',') {
        message.push(MessagePart::Text(": ".into()));
        message.extend(parts(parser, cursor)?);
    }
    value.apply(Greater, 0).require(parser, MessageKind::Error, message, span)
}

/// `warnpc address`, which is an error in spite of its name.
pub(super) fn check_location(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let (limit, span) = math::read(parser, cursor)?;
    let here = Value::here(parser, span);
    let reached = MessagePart::Number { value: here.clone().store(parser, span)?, radix: 16, width: 4 };
    let message = vec![MessagePart::Text("the code has passed this address, and reached $".into()), reached];
    here.apply(LessOrEqual, limit).require(parser, MessageKind::Error, message, span)
}

fn parts(parser: &mut Parser, cursor: &mut Cursor) -> Checked<Vec<MessagePart>> {
    let mut parts = vec![part(parser, cursor)?];
    while cursor.eat_spaced(b',') {
        parts.push(part(parser, cursor)?);
    }
    Ok(parts)
}

fn part(parser: &mut Parser, cursor: &mut Cursor) -> Checked<MessagePart> {
    let span = cursor.here();
    if cursor.peek() == Some(b'"') {
        text::string(cursor).map(MessagePart::Text)
    } else if keyword(cursor, "pc") {
        Ok(MessagePart::Number { value: Value::here(parser, span).store(parser, span)?, radix: 16, width: 6 })
    } else if keyword(cursor, "bytes") || keyword(cursor, "freespaceuse") {
        Ok(MessagePart::Text("(not counted)".into()))
    } else {
        formatted_number(parser, cursor)
    }
}

/// `hex(value, digits)` and its kin, where the digits may be left out.
fn formatted_number(parser: &mut Parser, cursor: &mut Cursor) -> Checked<MessagePart> {
    let format = one_of(cursor, &["bin", "dec", "hex", "double"])?;
    cursor.expect(b'(')?;
    let (value, span) = math::read(parser, cursor)?;
    let digits =
        if cursor.eat_spaced(b',') { Some(math::read_now(parser, cursor)?.clamp(0, 64) as usize) } else { None };
    cursor.expect(b')')?;
    if let ("double", Value::Number(number)) = (format, &value) {
        return Ok(MessagePart::Text(format!("{number:.*}", digits.unwrap_or(USUAL_DECIMALS))));
    }
    let radix = match format {
        "bin" => 2,
        "hex" => 16,
        _ => 10,
    };
    // A value that waits for a label is a whole number, and has no decimals to show.
    let width = if format == "double" { 0 } else { digits.unwrap_or(0) };
    Ok(MessagePart::Number { value: value.store(parser, span)?, radix, width })
}
