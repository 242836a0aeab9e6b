//! Tables, texts, fills and binary files. `WIDTH` is the bytes in each unit.

use std::rc::Rc;

use super::math::{Math, SINGLE_VALUE};
use super::place;
use super::text::{self, escaped_byte};
use super::value::Value;
use crate::asm::expression::Binary::{Divide, Greater, Multiply, Remainder, ShiftRight, Subtract};
use crate::asm::limits;
use crate::asm::parse::terms::byte_of;
use crate::asm::parse::{Cursor, Parser, Word};
use crate::asm::program::{Block, Item, Kind, ListRange};
use crate::asm::report::{Checked, Problem};
use crate::asm::source::Span;

pub(in crate::asm) const FILL: usize = 0;
pub(in crate::asm) const PAD: usize = 1;

/// The code of each character, or `None` for its own.
type Table = Option<Rc<[u32; 256]>>;

#[derive(Default)]
pub(super) struct Data {
    table: Table,
    saved_tables: Vec<Table>,
    /// The value and its width, for `FILL` and for `PAD`.
    patterns: [Option<(Value, u8)>; 2],
}

impl Data {
    pub fn code_of(&self, character: u8) -> i64 {
        self.table.as_ref().map_or(character.into(), |table| table[usize::from(character)].into())
    }

    fn set_code(&mut self, character: u8, code: u32) {
        let table = self.table.get_or_insert_with(|| Rc::new(std::array::from_fn(|own| own as u32)));
        Rc::make_mut(table)[usize::from(character)] = code;
    }
}

fn push_item(parser: &mut Parser, width: u8, value: Value, span: Span) -> Checked {
    // asar cuts data to fit as a matter of course: `db Label` is its way to a low byte.
    let value = parser.store(if parser.asar.is_spcasm { value } else { value.low_bytes(width) }, span)?;
    parser.program.items.push(Item::Value(value));
    Ok(())
}

fn append_items(parser: &mut Parser, width: u8, first: usize, span: Span) {
    parser.append(Kind::Data { width, items: ListRange::new(first..parser.program.items.len()) }, span);
}

pub(super) fn append_values(parser: &mut Parser, width: u8, values: [Value; 2], span: Span) -> Checked {
    let first = parser.program.items.len();
    values.into_iter().try_for_each(|value| push_item(parser, width, value, span))?;
    append_items(parser, width, first, span);
    Ok(())
}

fn append_bytes(parser: &mut Parser, bytes: &[u8], span: Span) -> Checked {
    let program = &mut parser.program;
    let (first, start) = (program.items.len(), program.strings.len());
    if (start + bytes.len()) as u64 > limits::OUTPUT_BYTES {
        return Err(limits::output_too_large(span));
    }
    program.strings.extend_from_slice(bytes);
    program.items.push(Item::Text(ListRange::new(start..program.strings.len())));
    append_items(parser, 1, first, span);
    Ok(())
}

/// `db 1, "text"`, where each character takes a unit.
pub(in crate::asm) fn values<const WIDTH: u8>(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let (start, first) = (*cursor, parser.program.items.len());
    while !(parser.asar.is_spcasm && cursor.at_end()) {
        let item = *cursor;
        if cursor.peek() == Some(b'"') {
            for character in text::string(cursor)?.chars() {
                let code = parser.asar.data.code_of(byte_of(character, cursor.since(item))?);
                push_item(parser, WIDTH, code.into(), cursor.since(item))?;
            }
            if parser.asar.data.table.is_none() {
                parser.warn_of_pasted(cursor.word_since(item));
            }
        } else {
            cursor.eat(b'#');
            let (value, span) = parser.math(cursor)?;
            push_item(parser, WIDTH, value, span)?;
        }
        if !cursor.eat_spaced(b',') {
            break;
        }
    }
    append_items(parser, WIDTH, first, cursor.since(start));
    Ok(())
}

/// `ascii "text"` and `asciiz "text"`, with escapes.
pub(in crate::asm) fn ascii<const ENDS_WITH_ZERO: bool>(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let (start, mut bytes) = (*cursor, Vec::new());
    cursor.expect(b'"')?;
    while !cursor.eat(b'"') {
        bytes.push(escaped_byte(cursor)?);
    }
    parser.warn_of_pasted(cursor.word_since(start));
    bytes.extend(ENDS_WITH_ZERO.then_some(0));
    append_bytes(parser, &bytes, cursor.since(start))
}

/// `fillbyte`, `padword` and the like.
pub(in crate::asm) fn pattern<const FOR: usize, const WIDTH: u8>(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    parser.asar.data.patterns[FOR] = Some((parser.math(cursor)?.0, WIDTH));
    Ok(())
}

pub(in crate::asm) fn fill(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let (count, span) = place::distance(parser, cursor)?;
    repeat_pattern(parser, FILL, count, span)
}

pub(in crate::asm) fn pad(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let (end, span) = parser.math(cursor)?;
    let count = end.with(Subtract, place::stored_at(parser, span)?);
    repeat_pattern(parser, PAD, count.clone().with(Greater, 0).with(Multiply, count), span)
}

/// `count` is in bytes, so the last unit may be cut short.
fn repeat_pattern(parser: &mut Parser, which: usize, count: Value, span: Span) -> Checked {
    let (pattern, width) = parser.asar.data.patterns[which].clone().unwrap_or((0.into(), 1));
    let pattern = pattern.moved_to(span);
    let mut block = |width, count, fill: Value| {
        let (count, fill) = (parser.store(count, span)?, Some(parser.store(fill.low_bytes(width), span)?));
        parser.append(Kind::Block(Box::new(Block { width, count, fill })), span);
        Ok(())
    };
    let unit = i64::from(width);
    block(width, count.clone().with(Divide, unit), pattern.clone())?;
    (0..unit - 1).try_for_each(|byte| {
        block(1, count.clone().with(Remainder, unit).with(Greater, byte), pattern.clone().with(ShiftRight, 8 * byte))
    })
}

/// `incbin "file"`, with `:start..end`, `:start-end` or `, start, length` for a part of it.
pub(in crate::asm) fn binary(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let opening = *cursor;
    let name = text::file_name(cursor)?;
    let (start, end) = if cursor.eat_spaced(b':') {
        let (start, end) = range(parser, cursor)?;
        (start, end.filter(|&end| end != 0 || parser.asar.is_spcasm))
    } else if cursor.eat_spaced(b',') {
        let start = parser.math_now(cursor)?;
        (
            start,
            cursor
                .eat_spaced(b',')
                .then(|| parser.math_now(cursor))
                .transpose()?
                .map(|length| start.saturating_add(length)),
        )
    } else {
        (0, None)
    };
    append_file(parser, Word { text: &name, span: cursor.since(opening) }, start, end)
}

pub(in crate::asm) fn append_file(parser: &mut Parser, file: Word, start: i64, end: Option<i64>) -> Checked {
    let Word { text: name, span } = file;
    let bytes = parser.expander.binary(&mut parser.sources, name, span)?;
    let end = end.unwrap_or(bytes.len() as i64);
    let part =
        usize::try_from(start).ok().zip(usize::try_from(end).ok()).and_then(|(start, end)| bytes.get(start..end));
    let outside =
        || Problem::error(span, format!("`{name}` has {} bytes, and none from {start} to {end}", bytes.len()));
    append_bytes(parser, part.ok_or_else(outside)?, span)
}

fn range(parser: &mut Parser, cursor: &mut Cursor) -> Checked<(i64, Option<i64>)> {
    if text::code(cursor.rest()).contains("..") {
        let start = parser.math_now(cursor)?;
        cursor.expect(b'.').and_then(|()| cursor.expect(b'.'))?;
        return Ok((start, Some(parser.math_now(cursor)?)));
    }
    // Around a dash, asar's bare numbers are hexadecimal.
    let mut bound = |cursor: &mut Cursor| {
        let start = *cursor;
        if parser.asar.is_spcasm || matches!(cursor.peek(), Some(b'(' | b'$')) {
            let value = Math::new(parser).operations_from(SINGLE_VALUE, cursor)?;
            return Ok(parser.now(&value, cursor.since(start))? as i64);
        }
        let digits = cursor.take_while(|byte| byte.is_ascii_hexdigit()).text;
        i64::from_str_radix(digits, 16).map_err(|_| start.expected("a hexadecimal number"))
    };
    Ok((bound(cursor)?, cursor.eat_spaced(b'-').then(|| bound(cursor)).transpose()?))
}

/// `'A' = code`. False if the statement is none.
pub(super) fn character_assignment(parser: &mut Parser, cursor: &mut Cursor) -> Checked<bool> {
    let start = *cursor;
    if !cursor.eat(b'\'') {
        return Ok(false);
    }
    let character = byte_of(cursor.next_char().unwrap_or_default(), cursor.since(start))?;
    cursor.expect(b'\'').and_then(|()| cursor.expect(b'='))?;
    let code = parser.math_now(cursor)?;
    parser.asar.data.set_code(character, code as u32);
    Ok(true)
}

/// `table "file"`, whose lines are `A=1F`, or `1F=A` after `,rtl`.
pub(in crate::asm) fn table(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let start = *cursor;
    let name = text::file_name(cursor)?;
    let span = cursor.since(start);
    let is_reversed = cursor.eat_spaced(b',') && text::choice(cursor, &["ltr", "rtl"])? == 1;
    let bytes = parser.expander.binary(&mut parser.sources, &name, span)?;
    parser.expander.charge_for(&bytes, span)?;
    // A table may give a no-break space a code of its own.
    let content = crate::common::text::decode_for_editing(&bytes);
    for (number, line) in (1..).zip(content.lines()).filter(|(_, line)| !line.is_empty()) {
        let sides = if is_reversed { line.split_once('=').map(|(code, it)| (it, code)) } else { line.rsplit_once('=') };
        let entry = sides.and_then(|(it, code)| Some((it.parse().ok()?, u32::from_str_radix(code.trim(), 16).ok()?)));
        let (character, code) = entry.ok_or_else(|| {
            Problem::error(span, format!("line {number} of `{name}` is not a character and its code"))
        })?;
        parser.asar.data.set_code(byte_of(character, span)?, code);
    }
    Ok(())
}

pub(in crate::asm) fn clear_table(parser: &mut Parser, _: &mut Cursor) -> Checked {
    parser.asar.data.table = None;
    Ok(())
}

pub(in crate::asm) fn push_table(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let data = &mut parser.asar.data;
    if data.saved_tables.len() >= limits::NESTING {
        return Err(limits::too_deep(cursor.here(), "pushed tables", limits::NESTING));
    }
    data.saved_tables.push(data.table.clone());
    Ok(())
}

pub(in crate::asm) fn pull_table(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    parser.asar.data.table = place::pulled(&mut parser.asar.data.saved_tables, "pushtable", cursor)?;
    Ok(())
}
