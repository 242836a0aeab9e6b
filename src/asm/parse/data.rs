//! Directives that lay down data or set space aside. `WIDTH` is the bytes in each unit.

use super::quotes::{self, Quote, quoted};
use super::terms::byte_of;
use super::{Cursor, Parser};
use crate::asm::dialect::Columns;
use crate::asm::expression::Expression;
use crate::asm::limits;
use crate::asm::program::{Block, Item, Kind, ListRange};
use crate::asm::report::{Checked, Problem, Warning};
use crate::common::Pasted;

/// `FCB 1,'A,"text"`
pub(in crate::asm) fn values<const WIDTH: u8>(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    list(parser, cursor, WIDTH, |parser, cursor| item(parser, cursor, false))
}

/// `FCC /text/`, with any delimiter, or `FCC 4,text`. More items may follow, as for `FCB`.
pub(in crate::asm) fn delimited_text(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    list(parser, cursor, 1, |parser, cursor| {
        let start = *cursor;
        if let Some(text) = counted_text(cursor) {
            return store(parser, text.chars(), start, *cursor);
        }
        match cursor.next_char() {
            Some(delimiter) if Pasted::of(delimiter).is_none() => text_up_to(parser, delimiter, start, cursor),
            _ => Err(start.expected("a text between two delimiters")),
        }
    })
}

/// `ASCIZ "text"`, which ends with a zero.
pub(in crate::asm) fn text_and_zero(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    delimited_text(parser, cursor)?;
    let [zero, one] = [0, 1].map(|value| parser.program.terms.constant(value, cursor.here()));
    block(parser, 1, one, Some(zero))
}

/// `RMB count`
pub(in crate::asm) fn reserve<const WIDTH: u8>(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let count = parser.expression(cursor)?;
    let fill = if parser.comma(cursor) { Some(parser.expression(cursor)?) } else { None };
    block(parser, WIDTH, count, fill)
}

/// `BSZ count`
pub(in crate::asm) fn zeros(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    count_then_value::<1>(parser, cursor)
}

/// `DCB count,value`, where the value is zero if it is left out.
pub(in crate::asm) fn count_then_value<const WIDTH: u8>(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let count = parser.expression(cursor)?;
    let fill =
        if parser.comma(cursor) { parser.expression(cursor)? } else { parser.program.terms.constant(0, count.span) };
    block(parser, WIDTH, count, Some(fill))
}

/// `FILL value,count`
pub(in crate::asm) fn value_then_count(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    cursor.eat(b'#');
    let fill = parser.expression(cursor)?;
    cursor.expect(b',')?;
    let count = parser.expression(cursor)?;
    block(parser, 1, count, Some(fill))
}

fn block(parser: &mut Parser, width: u8, count: Expression, fill: Option<Expression>) -> Checked {
    parser.append(Kind::Block(Box::new(Block { width, count, fill })), count.span);
    Ok(())
}

fn list(
    parser: &mut Parser,
    cursor: &mut Cursor,
    width: u8,
    first_item: impl Fn(&mut Parser, &mut Cursor) -> Checked<Item>,
) -> Checked {
    let (start, first) = (*cursor, parser.program.items.len());
    let mut next = first_item(parser, cursor)?;
    let mut item_start = start;
    let mut after_unclosed = false;
    loop {
        parser.program.items.push(next);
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
    parser.append(Kind::Data { width, items: ListRange::new(first..parser.program.items.len()) }, cursor.since(start));
    Ok(())
}

/// `after_unclosed` is true in a list that has had a character with no closing quote.
fn item(parser: &mut Parser, cursor: &mut Cursor, after_unclosed: bool) -> Checked<Item> {
    let start = *cursor;
    let is_quoted = matches!(cursor.peek(), Some(b'"' | b'\''));
    let quote = is_quoted.then(|| quotes::classify(start, parser.dialect.columns, after_unclosed));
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
    match parser.dialect.columns {
        _ if parser.program.terms.count() > limits::TERMS => Err(limits::too_many_terms(cursor.here())),
        Columns::Fields => Ok(Item::Value(parser.program.terms.constant(0, cursor.here()))),
        Columns::Free => Err(cursor.expected("a value")),
    }
}

fn warn_of_doubtful_quote(parser: &mut Parser, start: Cursor, is_text: bool) {
    let mut end = start;
    end.advance(1);
    quoted(&mut end, '\'');
    let message = match is_text {
        true => "this is read as a text, but could be characters that have no closing quotes",
        false => "this is read as characters that have no closing quotes, but could be a text",
    };
    let warning = Problem::warning(Warning::Quote, end.since(start), message);
    parser.report(warning.help("write a text between `\"`, and a character as `'x'`"));
}

fn text_up_to(parser: &mut Parser, delimiter: char, start: Cursor, cursor: &mut Cursor) -> Checked<Item> {
    let Some(text) = quoted(cursor, delimiter) else {
        let text = cursor.take_while(|_| true).text;
        let message = format!("the text has no closing `{delimiter}`");
        // An editor that wraps a long text leaves a blank, and some assemblers stored what was left.
        if delimiter != '/' || !text.ends_with(' ') {
            return Err(Problem::error(cursor.since(start), message));
        }
        parser.report(Problem::warning(Warning::OpenText, cursor.since(start), message).help("it ends with its line"));
        return store(parser, text.chars(), start, *cursor);
    };
    let mut is_first_of_pair = false;
    let undoubled = text.chars().filter(|&character| {
        is_first_of_pair = character == delimiter && !is_first_of_pair;
        !is_first_of_pair
    });
    store(parser, undoubled, start, *cursor)
}

/// The text of `5,HELLO`, which is filled up with spaces if the line is shorter.
fn counted_text(cursor: &mut Cursor) -> Option<String> {
    let mut ahead = *cursor;
    let count: u8 = ahead.take_while(|byte| byte.is_ascii_digit()).text.parse().ok()?;
    ahead.eat(b',').then(|| {
        let text = (0..count).map(|_| ahead.next_char().unwrap_or(' ')).collect();
        *cursor = ahead;
        text
    })
}

fn store(parser: &mut Parser, text: impl Iterator<Item = char>, start: Cursor, end: Cursor) -> Checked<Item> {
    parser.warn_of_pasted(end.word_since(start));
    let strings = &mut parser.program.strings;
    let first = strings.len();
    for character in text {
        strings.push(byte_of(character, end.since(start))?);
    }
    Ok(Item::Text(ListRange::new(first..strings.len())))
}
