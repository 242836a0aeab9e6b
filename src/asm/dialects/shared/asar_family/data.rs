//! Lists, fills and binary files. `WIDTH` is the bytes in each unit.

use super::characters::CharacterTable;
use super::location;
use super::math::{self, Math, SINGLE_VALUE};
use super::rules::Rules;
use super::value::Value;
use crate::asm::core::expression::Binary::{Divide, Greater, Multiply, Remainder, ShiftRight, Subtract};
use crate::asm::core::parse::terms::byte_of;
use crate::asm::core::program::Item;
use crate::asm::core::{Checked, Cursor, Parser, Span, Word};
use crate::asm::dialects::shared::data::append_file;
use crate::asm::dialects::shared::text;

// Indices into `Patterns`.
pub(super) const FILL: usize = 0;
pub(super) const PAD: usize = 1;

/// The value that `fill` repeats, and the one that `pad` does, each with its width.
#[derive(Default)]
struct Patterns([Option<(Value, u8)>; 2]);

fn push_item(parser: &mut Parser, rules: &Rules, width: u8, value: Value, span: Span) -> Checked {
    let value = if rules.truncates_silently { value.low_bytes(width) } else { value };
    let value = value.store(parser, span)?;
    parser.builder.push_item(Item::Value(value));
    Ok(())
}

pub(crate) fn append_words(parser: &mut Parser, words: [Value; 2], span: Span) -> Checked {
    let rules = Rules::of(parser);
    let first_item = parser.builder.next_item();
    for word in words {
        push_item(parser, &rules, 2, word, span)?;
    }
    parser.builder.append_data(2, first_item, span);
    Ok(())
}

/// `db 1, "text"`, where each character takes a unit.
pub(crate) fn values<const WIDTH: u8>(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let rules = Rules::of(parser);
    let start = *cursor;
    let first_item = parser.builder.next_item();
    while !(rules.allows_trailing_comma && cursor.at_end()) {
        if cursor.peek() == Some(b'"') {
            push_text(parser, &rules, WIDTH, cursor)?;
        } else {
            cursor.eat(b'#');
            let (value, span) = math::read(parser, cursor)?;
            push_item(parser, &rules, WIDTH, value, span)?;
        }
        if !cursor.eat_spaced(b',') {
            break;
        }
    }
    parser.builder.append_data(WIDTH, first_item, cursor.since(start));
    Ok(())
}

fn push_text(parser: &mut Parser, rules: &Rules, width: u8, cursor: &mut Cursor) -> Checked {
    let start = *cursor;
    let text = text::string(cursor)?;
    let written = cursor.word_since(start);
    let table = parser.state::<CharacterTable>().clone();
    for character in text.chars() {
        let code = table.code_of(byte_of(character, written.span)?);
        push_item(parser, rules, width, code.into(), written.span)?;
    }
    if table.is_ascii() {
        parser.warn_of_pasted(written);
    }
    Ok(())
}

/// `fillbyte`, `padword` and the like. `FOR` is [`FILL`] or [`PAD`].
pub(super) fn pattern<const FOR: usize, const WIDTH: u8>(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let (value, _) = math::read(parser, cursor)?;
    parser.state::<Patterns>().0[FOR] = Some((value, WIDTH));
    Ok(())
}

/// `fill count`
pub(super) fn fill(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let (count, span) = location::distance(parser, cursor)?;
    repeat_pattern(parser, FILL, count, span)
}

/// `pad address`, which stores nothing if the address has been passed.
pub(super) fn pad(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let (end, span) = math::read(parser, cursor)?;
    let distance = end.apply(Subtract, location::stored_at(parser, span)?);
    let count = distance.clone().apply(Greater, 0).apply(Multiply, distance);
    repeat_pattern(parser, PAD, count, span)
}

/// `count` is in bytes, so the last unit may be cut short.
fn repeat_pattern(parser: &mut Parser, which: usize, count: Value, span: Span) -> Checked {
    let (pattern, width) = parser.state::<Patterns>().0[which].clone().unwrap_or((0.into(), 1));
    let pattern = pattern.moved_to(span);
    let unit = i64::from(width);
    append_block(parser, width, count.clone().apply(Divide, unit), pattern.clone(), span)?;
    // The count may not be known yet, so each byte of the last unit is a block that has one byte or none.
    for byte in 0..unit - 1 {
        let is_needed = count.clone().apply(Remainder, unit).apply(Greater, byte);
        append_block(parser, 1, is_needed, pattern.clone().apply(ShiftRight, 8 * byte), span)?;
    }
    Ok(())
}

fn append_block(parser: &mut Parser, width: u8, count: Value, fill: Value, span: Span) -> Checked {
    let count = count.store(parser, span)?;
    let fill = fill.low_bytes(width).store(parser, span)?;
    parser.builder.append_block(width, count, Some(fill));
    Ok(())
}

/// `incbin "file"`, with `:start..end`, `:start-end` or `, start, length` for a part of it.
pub(super) fn binary(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let operands = *cursor;
    let name = text::file_name(cursor)?;
    let mut start = 0;
    let mut end = None;
    if cursor.eat_spaced(b':') {
        (start, end) = range(parser, cursor)?;
        if end == Some(0) && Rules::of(parser).zero_is_end_of_file {
            end = None;
        }
    } else if cursor.eat_spaced(b',') {
        start = math::read_now(parser, cursor)?;
        if cursor.eat_spaced(b',') {
            end = Some(start.saturating_add(math::read_now(parser, cursor)?));
        }
    }
    append_file(parser, Word { text: &name, span: cursor.since(operands) }, start, end)
}

/// `start..end`, `start-end`, or only `start`.
fn range(parser: &mut Parser, cursor: &mut Cursor) -> Checked<(i64, Option<i64>)> {
    if text::without_comment(cursor.rest()).contains("..") {
        let start = math::read_now(parser, cursor)?;
        cursor.expect(b'.')?;
        cursor.expect(b'.')?;
        return Ok((start, Some(math::read_now(parser, cursor)?)));
    }
    let start = bound(parser, cursor)?;
    let end = if cursor.eat_spaced(b'-') { Some(bound(parser, cursor)?) } else { None };
    Ok((start, end))
}

/// One side of `start-end`. It is a single value, since the dash would pass for a minus.
fn bound(parser: &mut Parser, cursor: &mut Cursor) -> Checked<i64> {
    let start = *cursor;
    if Rules::of(parser).has_hexadecimal_ranges && !matches!(cursor.peek(), Some(b'(' | b'$')) {
        let digits = cursor.take_while(|byte| byte.is_ascii_hexdigit()).text;
        return i64::from_str_radix(digits, 16).map_err(|_| start.expected("a hexadecimal number"));
    }
    let value = Math::new(parser).operations_from(SINGLE_VALUE, cursor)?;
    Ok(value.now(parser, cursor.since(start))? as i64)
}
