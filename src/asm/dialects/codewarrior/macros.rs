//! Macro calls, which may have a size after the name and groups among the arguments.

use std::borrow::Cow;

use crate::asm::core::expand::Call;
use crate::asm::core::parse::Operation;
use crate::asm::core::{Checked, Cursor, Parser, Problem};
use crate::asm::dialects::shared::blocks::numbered_parameter;

/// The macro that `word` calls, and the size after its dot.
pub(super) fn find<'t>(parser: &mut Parser, word: &'t str) -> Option<(usize, &'t str)> {
    if let Operation::Macro(index) = parser.operation(word) {
        return Some((index, ""));
    }
    let (name, size) = word.rsplit_once('.')?;
    if let Operation::Macro(index) = parser.operation(name) { Some((index, size)) } else { None }
}

/// The cursor is at the macro's name. The size becomes the first of the call's arguments.
pub(super) fn call(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let name = parser.name(cursor)?;
    let Some((index, size)) = find(parser, name.text) else { return Err(cursor.expected("a macro")) };
    let mut arguments = vec![size];
    let mut after_unclosed = false;
    loop {
        cursor.skip_blanks();
        arguments.push(if cursor.rest().starts_with("[?") {
            group(cursor)?
        } else {
            parser.macro_argument(cursor, &mut after_unclosed)
        });
        if !parser.comma(cursor) {
            return parser.call_macro(index, name, &arguments);
        }
    }
}

/// `[?1,X?]` is one argument. Groups may hold groups.
fn group<'t>(cursor: &mut Cursor<'t>) -> Checked<&'t str> {
    let opening = *cursor;
    cursor.advance(2);
    let start = *cursor;
    let mut depth = 1;
    loop {
        let text = cursor.word_since(start).text;
        if cursor.eat_text("?]") {
            depth -= 1;
            if depth == 0 {
                return Ok(text);
            }
        } else if cursor.eat_text("[?") {
            depth += 1;
        } else if cursor.next_char().is_none() {
            return Err(Problem::error(cursor.since(opening), "this group has no closing `?]`"));
        }
    }
}

/// `\0` is the size, and the arguments are `\1` to `\9` and `\A` to `\Z`.
pub(super) fn parameter<'a>(text: &str, call: &Call<'a>) -> Option<(usize, Cow<'a, str>)> {
    match *text.as_bytes() {
        [b'\\', digit @ (b'0'..=b'9' | b'A'..=b'Z'), ..] => {
            let index = char::from(digit).to_digit(36)? as usize;
            Some((2, call.arguments.get(index).copied().unwrap_or("").into()))
        }
        _ => numbered_parameter(text, call),
    }
}
