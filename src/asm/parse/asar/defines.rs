//! asar's `!defines`, and the rewriting of a statement's text before it is read.

use super::text::{self, code, is_in_name, unquoted};
use super::{macros, nearest_key};
use crate::asm::expand::Line;
use crate::asm::limits;
use crate::asm::parse::{Cursor, Parser};
use crate::asm::report::{Checked, Problem};
use crate::asm::source::Span;

/// The built-in defines, and those of the command line, which are the only symbols so far.
pub(super) fn predefine(parser: &mut Parser) {
    let given =
        parser.program.symbols.defined().filter_map(|it| Some((it.name.to_string(), it.value?.to_string().into())));
    parser.asar.defines.extend(given);
    parser.asar.defines.extend([("assembler".into(), "asar".into()), ("assembler_ver".into(), "10901".into())]);
}

pub(super) fn could_change(cursor: Cursor) -> bool {
    let code = code(cursor.rest());
    code.contains(['!', '<', '\\']) || code.ends_with(',')
}

/// The rest of the statement, with the lines that continue it and the macro's arguments in place.
fn whole_text(parser: &mut Parser, cursor: &mut Cursor) -> Checked<(String, Span)> {
    cursor.skip_blanks();
    let (start, mut text) = (*cursor, code(cursor.rest()).to_owned());
    cursor.advance(text.len());
    let span = cursor.since(start);
    cursor.skip_line();
    while text.ends_with([',', '\\']) {
        let Some(line) = parser.expander.next_line(&mut parser.sources) else { break };
        text.truncate(text.strip_suffix('\\').unwrap_or(&text).len());
        text += code(line.cursor().rest());
    }
    Ok((macros::with_arguments(parser, text, span)?, span))
}

/// The rest of the statement as a line of its own, with nothing left to replace.
pub(super) fn rewrite_rest(parser: &mut Parser, cursor: &mut Cursor) -> Checked<Line> {
    let (text, span) = whole_text(parser, cursor)?;
    let text = resolved(parser, &text, span)?;
    parser.expander.rewritten(&mut parser.sources, text, span)
}

/// `None` if the statement sets a define, or has become several, which are read next.
pub(super) fn rewrite_statement(parser: &mut Parser, cursor: &mut Cursor) -> Checked<Option<Line>> {
    let (mut text, span) = whole_text(parser, cursor)?;
    let is_several = |text: &str| text::separator::<false>(text).is_some();
    if !is_several(&text) {
        if assignment(parser, &text, span)? {
            return Ok(None);
        }
        text = resolved(parser, &text, span)?;
        if !is_several(&text) {
            return parser.expander.rewritten(&mut parser.sources, text, span).map(Some);
        }
        text = text.replace('\\', "\\\\").replace('!', "\\!");
    }
    parser.expander.repeat_text(&mut parser.sources, &text, 1, span).map(|()| None)
}

/// False if `text` sets no define.
fn assignment(parser: &mut Parser, text: &str, span: Span) -> Checked<bool> {
    let Some(after_mark) = text.strip_prefix('!') else { return Ok(false) };
    let (name, rest) = name_at(parser, after_mark, span, 0)?;
    let rest = rest.trim_ascii_start();
    let Some(operator) = ["=", "+=", ":=", "#=", "?="].into_iter().find(|operator| rest.starts_with(operator)) else {
        return Ok(false);
    };
    let written = unquoted(rest[operator.len()..].trim_ascii_start());
    let value = match operator {
        "?=" if parser.asar.defines.contains_key(&name) => return Ok(true),
        "+=" => lookup(parser, &name, span)?.to_string() + &written,
        ":=" => resolved(parser, &written, span)?,
        "#=" => number_in(parser, &written, span)?.to_string(),
        _ => written,
    };
    parser.expander.charge_for(value.as_bytes(), span)?;
    parser.asar.defines.insert(name, value.into());
    Ok(true)
}

/// The value of `text` as an expression.
pub(super) fn number_in(parser: &mut Parser, text: &str, span: Span) -> Checked<f64> {
    let text = resolved(parser, text, span)?;
    let line = parser.expander.rewritten(&mut parser.sources, text, span)?;
    let mut cursor = line.cursor();
    let (value, span) = parser.math(&mut cursor)?;
    parser.end_of_statement(&mut cursor)?;
    // Adding zero turns -0 into 0.
    Ok(parser.now(&value, span)? + 0.0)
}

pub(super) fn resolved(parser: &mut Parser, text: &str, span: Span) -> Checked<String> {
    let mut result = String::new();
    resolve(parser, text, &mut result, span, 0).map(|()| result)
}

fn resolve(parser: &mut Parser, mut text: &str, result: &mut String, span: Span, depth: usize) -> Checked {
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
                let (name, rest) = name_at(parser, &text[at + 1..], span, depth)?;
                let value = lookup(parser, &name, span)?;
                parser.expander.charge_for(value.as_bytes(), span)?;
                resolve(parser, &value, result, span, depth + 1)?;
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
fn name_at<'t>(parser: &mut Parser, text: &'t str, span: Span, depth: usize) -> Checked<(String, &'t str)> {
    if !text.starts_with('{') {
        let (name, rest) = text.split_at(text.bytes().take_while(|&byte| is_in_name(byte)).count());
        return Ok((name.to_owned(), rest));
    }
    let mut open = 0;
    let closing = text.bytes().position(|byte| {
        open += i32::from(byte == b'{') - i32::from(byte == b'}');
        open == 0
    });
    let closing = closing.ok_or_else(|| Problem::error(span, "the name of a define has no closing `}`"))?;
    parser.expander.charge_for(&text.as_bytes()[..closing], span)?;
    let mut name = String::new();
    resolve(parser, &text[1..closing], &mut name, span, depth + 1)?;
    Ok((name, &text[closing + 1..]))
}

fn lookup(parser: &Parser, name: &str, span: Span) -> Checked<std::rc::Rc<str>> {
    parser.asar.defines.get(name).cloned().ok_or_else(|| {
        let near = nearest_key(parser, name, &parser.asar.defines).map(|near| format!("!{near}"));
        Problem::error(span, format!("the define `!{name}` is not set above this")).suggest(near.as_deref())
    })
}

/// `undef "name"`
pub(in crate::asm) fn undefine(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let start = *cursor;
    let name = text::file_name(cursor)?;
    lookup(parser, &name, cursor.since(start))?;
    parser.asar.defines.remove(&name);
    Ok(())
}
