//! TASM's defines that stand for text: `#define name(a, b) statement \ statement`.

use rustc_hash::FxHashMap;

use crate::asm::core::parse::Operation;
use crate::asm::core::{Checked, Cursor, Parser, Span, Word};
use crate::asm::dialects::shared::parameters;
use crate::asm::dialects::shared::text::{find_unquoted, is_in_name, name_length, without_comment};

#[derive(Default)]
struct TextDefines(FxHashMap<String, Define>);

#[derive(Clone)]
struct Define {
    parameters: Vec<String>,
    body: String,
}

/// False if what follows the name is only a value, which is better kept as a constant.
pub(super) fn define(parser: &mut Parser, name: Word, cursor: &mut Cursor) -> Checked<bool> {
    let first_word = cursor.after_blanks().take_while(is_in_name).text;
    let is_instruction = matches!(parser.operation(first_word), Operation::Instruction(_));
    let TextDefines(defines) = parser.state();
    let parameters = match cursor.peek() {
        Some(b'(') => parameters::names(cursor)?,
        _ if is_instruction || defines.contains_key(first_word) => Vec::new(),
        _ => return Ok(false),
    };
    let body = without_comment(cursor.take_rest().text).to_owned();
    defines.insert(name.text.to_owned(), Define { parameters, body });
    Ok(true)
}

/// Replaces the first define in the line, and has the result read next. False if there is none.
pub(super) fn expand(parser: &mut Parser, mut cursor: Cursor) -> Checked<bool> {
    let TextDefines(defines) = parser.state();
    if defines.is_empty() || is_definition(cursor) {
        return Ok(false);
    }
    let line = cursor.rest();
    let Some(at) = find_name(line, |name| defines.contains_key(name)) else { return Ok(false) };
    cursor.advance(at);
    let name = cursor.take_while(is_in_name);
    let define = defines[name.text].clone();
    let arguments = if define.parameters.is_empty() { Vec::new() } else { arguments(&mut cursor)? };
    if arguments.len() != define.parameters.len() {
        return Err(parameters::wrong_count(name, define.parameters.len(), arguments.len()));
    }
    let body = substitute(parser, &define, &arguments, name.span)?;
    // The blanks keep each mnemonic out of the labels' column.
    let text = format!("{} {body}{}", &line[..at], without_comment(cursor.rest())).replace('\\', "\\ ");
    // What is entered last is read first.
    for statement in text.rsplit('\\') {
        parser.repeat_text(statement, 1, name.span)?;
    }
    Ok(true)
}

/// `#define` or `.def`, in whose line nothing is replaced.
fn is_definition(cursor: Cursor) -> bool {
    cursor.after_blanks().rest().get(1..4).is_some_and(|word| word.eq_ignore_ascii_case("def"))
}

fn arguments(cursor: &mut Cursor) -> Checked<Vec<String>> {
    cursor.expect(b'(')?;
    let mut arguments = vec![parameters::text_argument(cursor)];
    while cursor.eat(b',') {
        arguments.push(parameters::text_argument(cursor));
    }
    cursor.expect(b')')?;
    Ok(arguments)
}

/// The define's body, with each argument in the place of its parameter.
fn substitute(parser: &mut Parser, define: &Define, arguments: &[String], call: Span) -> Checked<String> {
    let index_of = |word: &str| define.parameters.iter().position(|parameter| parameter == word);
    let mut text = String::new();
    let mut rest = define.body.as_str();
    while let Some(at) = find_name(rest, |word| index_of(word).is_some()) {
        let end = at + name_length(&rest[at..]);
        let argument = index_of(&rest[at..end]).map_or("", |index| &arguments[index]);
        parser.charge_for(argument, call)?;
        text += &rest[..at];
        text += argument;
        rest = &rest[end..];
    }
    Ok(text + rest)
}

/// The offset of the first name outside quotes and comments that `is_wanted`.
fn find_name(text: &str, is_wanted: impl Fn(&str) -> bool) -> Option<usize> {
    let bytes = text.as_bytes();
    let starts_name = |at: usize| is_in_name(bytes[at]) && (at == 0 || !is_in_name(bytes[at - 1]));
    let name_at = |at: usize| &text[at..at + name_length(&text[at..])];
    let found = find_unquoted(text, false, |at, byte| byte == b';' || (starts_name(at) && is_wanted(name_at(at))));
    found.filter(|&at| bytes[at] != b';')
}
