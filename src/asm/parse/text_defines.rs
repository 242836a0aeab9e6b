//! TASM's defines that stand for text: `#define name(a, b) statement \ statement`.

use rustc_hash::FxHashMap;

use super::asar::macros::{argument, parameters, wrong_count};
use super::asar::text::{code, find_unquoted, is_in_name};
use super::operation::Operation;
use super::{Cursor, Parser, Word};
use crate::asm::report::Checked;

/// The parameters and the text of each, by name.
pub(super) type TextDefines = FxHashMap<String, (Vec<String>, String)>;

/// False if what follows the name is a plain value, which is better kept as a constant.
pub(super) fn define(parser: &mut Parser, name: Word, cursor: &mut Cursor) -> Checked<bool> {
    let first = cursor.after_blanks().take_while(is_in_name).text;
    let is_statement = matches!(parser.operations.find(first), Operation::Instruction(_));
    let names = match cursor.peek() {
        Some(b'(') => parameters(cursor)?,
        _ if is_statement || parser.text_defines.contains_key(first) => Vec::new(),
        _ => return Ok(false),
    };
    parser.text_defines.insert(name.text.to_owned(), (names, code(cursor.take_while(|_| true).text).to_owned()));
    Ok(true)
}

/// Replaces the first define in the line, and has the result read next. False if there is none.
pub(super) fn expand(parser: &mut Parser, mut cursor: Cursor) -> Checked<bool> {
    let start = cursor;
    let is_definition = || cursor.after_blanks().rest().get(1..4).is_some_and(|word| word.eq_ignore_ascii_case("def"));
    if parser.text_defines.is_empty() || is_definition() {
        return Ok(false);
    }
    let Some(at) = find_name(start.rest(), |name| parser.text_defines.contains_key(name)) else { return Ok(false) };
    cursor.advance(at);
    let name = cursor.take_while(is_in_name);
    let (names, body) = parser.text_defines[name.text].clone();
    let mut arguments = Vec::new();
    if !names.is_empty() {
        cursor.expect(b'(')?;
        while arguments.is_empty() || cursor.eat(b',') {
            arguments.push(argument(&mut cursor));
        }
        cursor.expect(b')')?;
    }
    if arguments.len() != names.len() {
        return Err(wrong_count(name, names.len(), arguments.len()));
    }
    // The blank keeps a mnemonic out of the labels' column.
    let (mut text, mut rest) = (format!("{} ", &start.rest()[..at]), &body[..]);
    while let Some(at) = find_name(rest, |word| names.iter().any(|name| name == word)) {
        let end = at + rest[at..].bytes().take_while(|&byte| is_in_name(byte)).count();
        let argument = names.iter().position(|name| *name == rest[at..end]).map_or("", |index| &arguments[index]);
        parser.expander.charge_for(argument.as_bytes(), name.span)?;
        text.extend([&rest[..at], argument]);
        rest = &rest[end..];
    }
    text.extend([rest, code(cursor.rest())]);
    // What is entered last is read first.
    for statement in text.replace('\\', "\\ ").rsplit('\\') {
        parser.expander.repeat_text(&mut parser.sources, statement, 1, name.span)?;
    }
    Ok(true)
}

/// The offset of the first name outside quotes and comments that `is_wanted`.
fn find_name(text: &str, is_wanted: impl Fn(&str) -> bool) -> Option<usize> {
    let bytes = text.as_bytes();
    let starts_name = |at: usize| is_in_name(bytes[at]) && (at == 0 || !is_in_name(bytes[at - 1]));
    let name_at = |at: usize| &text[at..at + bytes[at..].iter().take_while(|&&byte| is_in_name(byte)).count()];
    find_unquoted(text, false, |at, byte| byte == b';' || (starts_name(at) && is_wanted(name_at(at))))
        .filter(|&at| bytes[at] != b';')
}
