//! `print`, `warn`, `error`, `assert` and `warnpc`.

use super::text::{self, keyword};
use super::value::Value;
use crate::asm::expression::Binary::{Greater, LessOrEqual};
use crate::asm::parse::{Cursor, Parser};
use crate::asm::program::{Message, MessageKind, MessagePart};
use crate::asm::report::Checked;
use crate::asm::source::Span;

pub(in crate::asm) fn print(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    message(parser, cursor, MessageKind::Print, "")
}

pub(in crate::asm) fn warn(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    if keyword(cursor, "xkas") {
        return text::choice(cursor, &["on", "off"]).map(drop);
    }
    message(parser, cursor, MessageKind::Warning, "the source warns of this line")
}

pub(in crate::asm) fn error(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    message(parser, cursor, MessageKind::Error, "the source reports a fault here")
}

fn message(parser: &mut Parser, cursor: &mut Cursor, kind: MessageKind, otherwise: &str) -> Checked {
    let start = *cursor;
    let pieces = if cursor.at_end() { vec![MessagePart::Text(otherwise.into())] } else { pieces(parser, cursor)? };
    parser.program.messages.push(Message { kind, unless: None, pieces, span: cursor.since(start) });
    Ok(())
}

/// `assert condition, message`
pub(in crate::asm) fn assert(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let (value, span) = parser.math(cursor)?;
    let mut words = vec![MessagePart::Text("the assertion fails".into())];
    if cursor.eat_spaced(b',') {
        words.push(MessagePart::Text(": ".into()));
        words.extend(pieces(parser, cursor)?);
    }
    require(parser, value.with(Greater, 0), MessageKind::Error, words, span)
}

/// `warnpc address`, which is an error in spite of its name.
pub(in crate::asm) fn check_location(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let (limit, span) = parser.math(cursor)?;
    let here = parser.here(span);
    let reached = MessagePart::Number { value: parser.store(here.clone(), span)?, radix: 16, width: 4 };
    let words = vec![MessagePart::Text("the code has passed this address, and reached $".into()), reached];
    require(parser, here.with(LessOrEqual, limit), MessageKind::Error, words, span)
}

pub(super) fn require(
    parser: &mut Parser,
    condition: Value,
    kind: MessageKind,
    pieces: Vec<MessagePart>,
    span: Span,
) -> Checked {
    let unless = Some(parser.store(condition, span)?);
    parser.program.messages.push(Message { kind, unless, pieces, span });
    Ok(())
}

fn pieces(parser: &mut Parser, cursor: &mut Cursor) -> Checked<Vec<MessagePart>> {
    let mut pieces = vec![piece(parser, cursor)?];
    while cursor.eat_spaced(b',') {
        pieces.push(piece(parser, cursor)?);
    }
    Ok(pieces)
}

fn piece(parser: &mut Parser, cursor: &mut Cursor) -> Checked<MessagePart> {
    let span = cursor.here();
    if cursor.peek() == Some(b'"') {
        return text::string(cursor).map(MessagePart::Text);
    } else if keyword(cursor, "pc") {
        let here = parser.here(span);
        return Ok(MessagePart::Number { value: parser.store(here, span)?, radix: 16, width: 6 });
    } else if keyword(cursor, "bytes") || keyword(cursor, "freespaceuse") {
        return Ok(MessagePart::Text("(not counted)".into()));
    }
    let radix = [Some(2), Some(10), Some(16), None][text::choice(cursor, &["bin", "dec", "hex", "double"])?];
    cursor.expect(b'(')?;
    let (value, span) = parser.math(cursor)?;
    let digits =
        cursor.eat_spaced(b',').then(|| parser.math_now(cursor)).transpose()?.map(|it| it.clamp(0, 64) as usize);
    cursor.expect(b')')?;
    Ok(match (radix, value) {
        (None, Value::Number(number)) => MessagePart::Text(format!("{number:.*}", digits.unwrap_or(5))),
        (_, value) => {
            let width = radix.and(digits).unwrap_or(0);
            MessagePart::Number { value: parser.store(value, span)?, radix: radix.unwrap_or(10), width }
        }
    })
}
