//! Directives that store data or reserve space. `WIDTH` is the bytes in each unit.

use super::text::escaped_byte;
use crate::asm::core::limits;
use crate::asm::core::parse::Columns;
use crate::asm::core::parse::quotes::{self, Quote, quoted};
use crate::asm::core::parse::terms::byte_of;
use crate::asm::core::program::Item;
use crate::asm::core::{Checked, Cursor, Parser, Problem, Span, Warning, Word};
use crate::common::Pasted;

/// `FCB 1,'A,"text"`
pub(crate) fn values<const WIDTH: u8>(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    list(parser, cursor, WIDTH, |parser, cursor| item(parser, cursor, false))
}

/// `FCC /text/`, with any delimiter, or `FCC 4,text`. More items may follow, as for `FCB`.
pub(crate) fn delimited_text(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    list(parser, cursor, 1, |parser, cursor| {
        let start = *cursor;
        if let Some(text) = counted_text(cursor) {
            return text_item(parser, text.chars(), start, *cursor);
        }
        match cursor.next_char() {
            Some(delimiter) if Pasted::of(delimiter).is_none() => text_up_to(parser, delimiter, start, cursor),
            _ => Err(start.expected("a text between two delimiters")),
        }
    })
}

/// `ASCIZ "text"`, which ends with a zero.
pub(crate) fn text_and_zero(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    delimited_text(parser, cursor)?;
    let zero = parser.builder.constant(0, cursor.here());
    let one = parser.builder.constant(1, cursor.here());
    parser.builder.append_block(1, one, Some(zero));
    Ok(())
}

/// `RMB count`
pub(crate) fn reserve<const WIDTH: u8>(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let count = parser.expression(cursor)?;
    let fill = if parser.comma(cursor) { Some(parser.expression(cursor)?) } else { None };
    parser.builder.append_block(WIDTH, count, fill);
    Ok(())
}

/// `BSZ count`
pub(crate) fn zeros(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    count_then_value::<1>(parser, cursor)
}

/// `DCB count,value`, where the value is zero if it is left out.
pub(crate) fn count_then_value<const WIDTH: u8>(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let count = parser.expression(cursor)?;
    let fill = if parser.comma(cursor) { parser.expression(cursor)? } else { parser.builder.constant(0, count.span) };
    parser.builder.append_block(WIDTH, count, Some(fill));
    Ok(())
}

/// `FILL value,count`
pub(crate) fn value_then_count(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    cursor.eat(b'#');
    let fill = parser.expression(cursor)?;
    cursor.expect(b',')?;
    let count = parser.expression(cursor)?;
    parser.builder.append_block(1, count, Some(fill));
    Ok(())
}

/// `ASCII "text"` and `ASCIIZ "text"`, with escapes as in C.
pub(crate) fn escaped_text<const ENDS_WITH_ZERO: bool>(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let start = *cursor;
    let mut bytes = Vec::new();
    cursor.expect(b'"')?;
    while !cursor.eat(b'"') {
        bytes.push(escaped_byte(cursor)?);
    }
    parser.warn_of_pasted(cursor.word_since(start));
    if ENDS_WITH_ZERO {
        bytes.push(0);
    }
    append_bytes(parser, &bytes, cursor.since(start))
}

/// Stores the bytes of a binary file from `start` up to `end`, or up to its own end.
pub(crate) fn append_file(parser: &mut Parser, file: Word, start: i64, end: Option<i64>) -> Checked {
    let bytes = parser.read_binary(file)?;
    let end = end.unwrap_or(bytes.len() as i64);
    let range = usize::try_from(start).ok().zip(usize::try_from(end).ok());
    let Some(part) = range.and_then(|(start, end)| bytes.get(start..end)) else {
        let message = format!("`{}` has {} bytes, and none from {start} to {end}", file.text, bytes.len());
        return Err(Problem::error(file.span, message));
    };
    append_bytes(parser, part, file.span)
}

fn append_bytes(parser: &mut Parser, bytes: &[u8], span: Span) -> Checked {
    if (parser.builder.program().strings.len() + bytes.len()) as u64 > limits::OUTPUT_BYTES {
        return Err(Problem::output_too_large(span));
    }
    parser.builder.append_bytes(1, bytes, span);
    Ok(())
}

/// Items with commas between them. `first_item` reads the first, which some directives write in a way of their own.
fn list(
    parser: &mut Parser,
    cursor: &mut Cursor,
    width: u8,
    first_item: impl Fn(&mut Parser, &mut Cursor) -> Checked<Item>,
) -> Checked {
    let start = *cursor;
    let first = parser.builder.next_item();
    let mut next = first_item(parser, cursor)?;
    let mut item_start = start;
    let mut after_unclosed = false;
    loop {
        parser.builder.push_item(next);
        after_unclosed |= matches!(next, Item::Value(_)) && quotes::is_unclosed(item_start);
        if !parser.comma(cursor) {
            let mut ahead = *cursor;
            if ahead.eat_spaced(b',') {
                parser.warn_if_value_follows(cursor.after_blanks(), ahead);
            }
            break;
        }
        if cursor.at_end() {
            let message = "nothing is stored for the empty place after the last comma";
            let warning = Problem::warning(Warning::TrailingComma, cursor.here(), message);
            parser.report(warning.help("AS0 and AS11 store a zero: write `0` if that is meant"));
            break;
        }
        item_start = *cursor;
        next = item(parser, cursor, after_unclosed)?;
    }
    parser.builder.append_data(width, first, cursor.since(start));
    Ok(())
}

/// `after_unclosed` is true in a list that has had a character with no closing quote.
fn item(parser: &mut Parser, cursor: &mut Cursor, after_unclosed: bool) -> Checked<Item> {
    let start = *cursor;
    let is_quoted = matches!(cursor.peek(), Some(b'"' | b'\''));
    let quote = is_quoted.then(|| quotes::classify(start, parser.syntax.columns, after_unclosed));
    if let Some(Quote::Doubtful { is_text }) = quote {
        warn_of_doubtful_quote(parser, start, is_text);
    }
    match cursor.peek() {
        Some(b',') => left_out(parser, cursor),
        Some(delimiter) if quote.is_some_and(Quote::is_text) => {
            cursor.advance(1);
            text_up_to(parser, delimiter.into(), start, cursor)
        }
        _ => {
            // Some write `FCB #5`, as they would an operand.
            cursor.eat(b'#');
            Ok(Item::Value(parser.expression(cursor)?))
        }
    }
}

/// Motorola's assemblers store a zero for an empty place in a list.
fn left_out(parser: &mut Parser, cursor: &Cursor) -> Checked<Item> {
    match parser.syntax.columns {
        _ if parser.builder.program().terms.count() > limits::TERMS => Err(Problem::too_many_terms(cursor.here())),
        Columns::Fields => Ok(Item::Value(parser.builder.constant(0, cursor.here()))),
        Columns::Free => Err(cursor.expected("a value")),
    }
}

fn warn_of_doubtful_quote(parser: &mut Parser, start: Cursor, is_text: bool) {
    let mut end = start;
    end.advance(1);
    quoted(&mut end, '\'');
    let message = if is_text {
        "this is read as a text, but could be characters that have no closing quotes"
    } else {
        "this is read as characters that have no closing quotes, but could be a text"
    };
    let warning = Problem::warning(Warning::Quote, end.since(start), message);
    parser.report(warning.help("write a text between `\"`, and a character as `'x'`"));
}

/// The cursor is past the opening delimiter, which is at `start`.
fn text_up_to(parser: &mut Parser, delimiter: char, start: Cursor, cursor: &mut Cursor) -> Checked<Item> {
    let Some(text) = quoted(cursor, delimiter) else {
        let text = cursor.take_rest().text;
        let message = format!("the text has no closing `{delimiter}`");
        // An editor that wraps a long text leaves a blank, and some assemblers stored what was left.
        if delimiter != '/' || !text.ends_with(' ') {
            return Err(Problem::error(cursor.since(start), message));
        }
        parser.report(Problem::warning(Warning::OpenText, cursor.since(start), message).help("it ends with its line"));
        return text_item(parser, text.chars(), start, *cursor);
    };
    // A doubled quote stands for one.
    let mut is_first_of_pair = false;
    let undoubled = text.chars().filter(|&character| {
        is_first_of_pair = character == delimiter && !is_first_of_pair;
        !is_first_of_pair
    });
    text_item(parser, undoubled, start, *cursor)
}

/// The text of `5,HELLO`, which is filled up with spaces if the line is shorter.
fn counted_text(cursor: &mut Cursor) -> Option<String> {
    let mut ahead = *cursor;
    let count: u8 = ahead.take_while(|byte| byte.is_ascii_digit()).text.parse().ok()?;
    if !ahead.eat(b',') {
        return None;
    }
    let text = (0..count).map(|_| ahead.next_char().unwrap_or(' ')).collect();
    *cursor = ahead;
    Some(text)
}

/// The item for `text`, which is written from `start` to `end`.
fn text_item(parser: &mut Parser, text: impl Iterator<Item = char>, start: Cursor, end: Cursor) -> Checked<Item> {
    parser.warn_of_pasted(end.word_since(start));
    parser.builder.text(text.map(|character| byte_of(character, end.since(start))))
}
