//! `!defines`: names that stand for text.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::asm::core::{Checked, Cursor, Parser, Problem, Span, limits};
use crate::asm::dialects::shared::asar_family::math;
use crate::asm::dialects::shared::text::{self, is_in_name, name_length, unquoted};
use crate::common::nearest;

/// The text of each, by its name without the `!`.
#[derive(Default)]
pub(super) struct Defines(pub FxHashMap<String, Rc<str>>);

/// Sets the built-in defines, and those of the command line, which are the only symbols so far.
pub(super) fn predefine(parser: &mut Parser) {
    let symbols = parser.symbols().defined();
    let given: Vec<_> = symbols.filter_map(|symbol| Some((symbol.name.to_string(), symbol.value?))).collect();
    let Defines(defines) = parser.state();
    for (name, value) in given {
        defines.insert(name, value.to_string().into());
    }
    defines.insert("assembler".into(), "asar".into());
    defines.insert("assembler_ver".into(), "10901".into());
}

pub(super) fn is_set(parser: &mut Parser, name: &str) -> bool {
    parser.state::<Defines>().0.contains_key(name)
}

/// Carries out `!name = text` and its kin. False if `statement` sets no define.
pub(super) fn assignment(parser: &mut Parser, statement: &str, span: Span) -> Checked<bool> {
    let Some(after_mark) = statement.strip_prefix('!') else { return Ok(false) };
    let (name, rest) = split_name(parser, after_mark, span, 0)?;
    let rest = rest.trim_ascii_start();
    let Some(operator) = ["=", "+=", ":=", "#=", "?="].into_iter().find(|operator| rest.starts_with(operator)) else {
        return Ok(false);
    };
    let written = unquoted(rest[operator.len()..].trim_ascii_start());
    let value = match operator {
        "?=" if is_set(parser, &name) => return Ok(true),
        "+=" => lookup(parser, &name, span)?.to_string() + &written,
        ":=" => expanded(parser, &written, span)?,
        "#=" => evaluate(parser, &written, span)?.to_string(),
        _ => written,
    };
    parser.charge_for(&value, span)?;
    parser.state::<Defines>().0.insert(name, value.into());
    Ok(true)
}

/// The value of `text` as an expression.
pub(super) fn evaluate(parser: &mut Parser, text: &str, span: Span) -> Checked<f64> {
    let text = expanded(parser, text, span)?;
    let line = parser.rewritten_line(text, span)?;
    let mut cursor = line.cursor();
    let (value, span) = math::read(parser, &mut cursor)?;
    parser.end_of_statement(&mut cursor)?;
    // Adding zero turns -0 into 0.
    Ok(value.now(parser, span)? + 0.0)
}

/// `text` with each define replaced, and with `\!` and `\\` as the characters that they stand for.
pub(super) fn expanded(parser: &mut Parser, text: &str, span: Span) -> Checked<String> {
    let mut result = String::new();
    expand_into(&mut result, parser, text, span, 0)?;
    Ok(result)
}

fn expand_into(result: &mut String, parser: &mut Parser, mut text: &str, span: Span, depth: usize) -> Checked {
    if depth > limits::NESTING {
        let message = format!("a define refers to itself, or to others, past the limit of {} deep", limits::NESTING);
        return Err(Problem::limit(span, message).help("`:=` and `#=` use the value that a define had before"));
    }
    while let Some(at) = text.find(['!', '\\']) {
        *result += &text[..at];
        text = match text.as_bytes()[at..] {
            [b'\\', escaped @ (b'\\' | b'!'), ..] => {
                result.push(escaped.into());
                &text[at + 2..]
            }
            [b'!', next, ..] if is_in_name(next) || next == b'{' => {
                let (name, rest) = split_name(parser, &text[at + 1..], span, depth)?;
                let value = lookup(parser, &name, span)?;
                parser.charge_for(&*value, span)?;
                expand_into(result, parser, &value, span, depth + 1)?;
                rest
            }
            _ => {
                *result += &text[at..=at];
                &text[at + 1..]
            }
        };
    }
    *result += text;
    Ok(())
}

/// The name that `text` starts with, which may be made from defines between braces, and what follows it.
fn split_name<'t>(parser: &mut Parser, text: &'t str, span: Span, depth: usize) -> Checked<(String, &'t str)> {
    if !text.starts_with('{') {
        let (name, rest) = text.split_at(name_length(text));
        return Ok((name.to_owned(), rest));
    }
    let mut open_braces = 0;
    let closing = text.bytes().position(|byte| {
        open_braces += i32::from(byte == b'{') - i32::from(byte == b'}');
        open_braces == 0
    });
    let closing = closing.ok_or_else(|| Problem::error(span, "the name of a define has no closing `}`"))?;
    parser.charge_for(&text[..closing], span)?;
    let mut name = String::new();
    expand_into(&mut name, parser, &text[1..closing], span, depth + 1)?;
    Ok((name, &text[closing + 1..]))
}

fn lookup(parser: &mut Parser, name: &str, span: Span) -> Checked<Rc<str>> {
    let Defines(defines) = parser.state();
    if let Some(text) = defines.get(name) {
        return Ok(text.clone());
    }
    let count = defines.len();
    let problem = Problem::error(span, format!("the define `!{name}` is not set above this"));
    if !parser.may_suggest(count) {
        return Err(problem);
    }
    let near = nearest(name, parser.state::<Defines>().0.keys().map(String::as_str));
    Err(problem.suggest(near.map(|near| format!("!{near}")).as_deref()))
}

/// `undef "name"`
pub(super) fn undefine(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let start = *cursor;
    let name = text::file_name(cursor)?;
    lookup(parser, &name, cursor.since(start))?;
    parser.state::<Defines>().0.remove(&name);
    Ok(())
}
