//! Macros with named parameters, called as `%name(a, b)`. asar's arguments are texts, and spcasm's are values.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::text::{self, find_unquoted, is_in_name, keyword};
use super::value::Value;
use super::{defines, nearest_key};
use crate::asm::expand::macros::{Call, Macro};
use crate::asm::expand::statements::Mark;
use crate::asm::expand::{Buffer, Expander};
use crate::asm::limits;
use crate::asm::parse::blocks::Body;
use crate::asm::parse::{Cursor, Parser, Word};
use crate::asm::report::{Checked, Problem};
use crate::asm::source::{FileId, Span};

const MORE: &str = "...";

pub(super) struct Definition {
    lines: Macro,
    parameters: Vec<String>,
    is_variadic: bool,
}

/// Where the macros of the files that have been opened are written, whether or not reading has come so far.
#[derive(Default)]
pub(super) struct Ahead {
    files_searched: usize,
    /// The file, the line of `macro`, and the offset of the line of `endmacro`.
    places: FxHashMap<String, (FileId, Mark, usize)>,
}

/// A call whose lines are being read.
pub(super) struct OpenCall {
    pub serial: u32,
    /// That of the buffer which holds its lines.
    depth: usize,
    called: Rc<Definition>,
    texts: Vec<String>,
    values: Vec<Value>,
}

pub(super) fn close_calls(parser: &mut Parser) {
    while parser.asar.calls.pop_if(|call| call.depth > parser.expander.depth()).is_some() {}
}

/// `(a, b)`, or spcasm's `, a, b`, or nothing.
pub(in crate::asm::parse) fn parameters(cursor: &mut Cursor) -> Checked<Vec<String>> {
    let has_brackets = cursor.eat_spaced(b'(');
    let mut names = Vec::new();
    let mut goes_on = has_brackets || cursor.eat_spaced(b',');
    while goes_on && !cursor.at_end() && cursor.peek() != Some(b')') {
        if names.len() == limits::PARAMETERS {
            return Err(limits::too_many(cursor.here(), "parameters", limits::PARAMETERS));
        }
        names.push(if cursor.eat_text(MORE) { MORE } else { text::name(cursor)?.text }.to_owned());
        goes_on = cursor.eat_spaced(b',');
    }
    if has_brackets {
        cursor.expect(b')')?;
    }
    Ok(names)
}

pub(in crate::asm) fn define(parser: &mut Parser, _: Option<Word>, cursor: &mut Cursor, body: Body) -> Checked {
    if parser.asar.is_spcasm || !cursor.rest().contains(['!', '<']) {
        return add(parser, cursor, body.lines);
    }
    let line = defines::rewrite_rest(parser, cursor)?;
    add(parser, &mut line.cursor(), body.lines)
}

fn add(parser: &mut Parser, cursor: &mut Cursor, body: Buffer) -> Checked {
    let name = text::name(cursor)?;
    let mut parameters = parameters(cursor)?;
    parser.end_of_statement(cursor)?;
    let is_variadic = parameters.pop_if(|last| last == MORE).is_some();
    let earlier = parser.asar.macros.get(name.text).map(|earlier| earlier.lines.defined_at);
    // spcasm's may have been found ahead of its line, and its includes may be read twice.
    let is_this_one = |at: &Span| {
        parser.asar.is_spcasm && parser.sources.position(at.line) == parser.sources.position(name.span.line)
    };
    if let Some(earlier) = earlier.filter(|earlier| !is_this_one(earlier)) {
        let problem = Problem::error(name.span, format!("the macro `{}` is defined twice", name.text));
        return Err(problem.see(earlier, "first defined here"));
    }
    let lines = Macro { name: name.text.to_owned(), defined_at: name.span, body };
    parser.asar.macros.insert(name.text.to_owned(), Rc::new(Definition { lines, parameters, is_variadic }));
    Ok(())
}

/// spcasm may call a macro above its definition, which is looked for in the files that have been opened.
fn define_ahead(parser: &mut Parser, name: Word) -> Checked {
    let ahead = &mut parser.asar.macros_ahead;
    for (file, source) in (0..).zip(&parser.sources.files).skip(ahead.files_searched) {
        let (mut at, mut open) = (0, None);
        for (number, line) in (1..).zip(source.text.split_inclusive('\n')) {
            let mut cursor = Cursor::new(name.span.line, line);
            if keyword(&mut cursor, "macro") {
                open = Some((cursor.take_while(is_in_name).text, Mark { at, number }));
            } else if let Some((name, opener)) = open.take_if(|_| keyword(&mut cursor, "endmacro")) {
                ahead.places.entry(name.to_owned()).or_insert((file, opener, at));
            }
            at += line.len();
        }
    }
    ahead.files_searched = parser.sources.files.len();
    let Some(&(file, opener, end)) = ahead.places.get(name.text) else { return Ok(()) };
    let (line, body) = Expander::buffer_in(&mut parser.sources, file, opener, end);
    let text = parser.sources.line(line).trim_end().to_owned();
    let mut cursor = Cursor::new(line, &text);
    keyword(&mut cursor, "macro");
    add(parser, &mut cursor, body)
}

pub(in crate::asm) fn call(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let name = text::name(cursor)?;
    if parser.asar.is_spcasm && !parser.asar.macros.contains_key(name.text) {
        define_ahead(parser, name)?;
    }
    let Some(called) = parser.asar.macros.get(name.text).cloned() else {
        let near = nearest_key(parser, name.text, &parser.asar.macros);
        return Err(Problem::error(name.span, format!("unknown macro `{}`", name.text)).suggest(near));
    };
    cursor.expect(b'(')?;
    let (mut texts, mut values) = (Vec::new(), Vec::new());
    let mut goes_on = cursor.after_blanks().peek() != Some(b')');
    while goes_on {
        if parser.asar.is_spcasm {
            values.push(parser.math(cursor)?.0);
        } else {
            texts.push(argument(cursor));
        }
        goes_on = cursor.eat_spaced(b',') && !(parser.asar.is_spcasm && cursor.peek() == Some(b')'));
    }
    cursor.expect(b')')?;
    let (given, wanted) = (texts.len() + values.len(), called.parameters.len());
    if given < wanted || (given > wanted && !called.is_variadic) {
        return Err(wrong_count(name, wanted, given));
    }
    parser.macro_calls += 1;
    let (serial, depth) = (parser.macro_calls, parser.expander.depth() + 1);
    let call = Call { called: &called.lines, arguments: &[], serial, at: name.span };
    parser.expander.call(&mut parser.sources, &call, parser.dialect.macro_parameter)?;
    parser.asar.calls.push(OpenCall { serial, depth, called, texts, values });
    Ok(())
}

pub(in crate::asm::parse) fn argument(cursor: &mut Cursor) -> String {
    let (rest, mut open) = (cursor.rest(), 0);
    let end = find_unquoted(rest, false, |_, byte| {
        open += i32::from(byte == b'(') - i32::from(byte == b')');
        open < 0 || (open == 0 && byte == b',')
    });
    let argument = &rest[..end.unwrap_or(rest.len())];
    cursor.advance(argument.len());
    text::unquoted(argument.trim_ascii())
}

pub(in crate::asm::parse) fn wrong_count(name: Word, wanted: usize, given: usize) -> Problem {
    let plural = if wanted == 1 { "" } else { "s" };
    Problem::error(name.span, format!("`{}` takes {wanted} argument{plural}, but is given {given}", name.text))
}

/// spcasm's `<name>`.
pub(super) fn value_of_parameter(parser: &Parser, cursor: &mut Cursor) -> Checked<Value> {
    let start = *cursor;
    cursor.advance(1);
    let name = text::name(cursor)?;
    cursor.expect(b'>')?;
    let call = parser.asar.calls.last();
    let value = call.and_then(|call| call.values.get(call.called.parameters.iter().position(|it| it == name.text)?));
    value.map(|value| value.moved_to(cursor.since(start))).ok_or_else(|| no_parameter(name.text, name.span))
}

fn no_parameter(name: &str, span: Span) -> Problem {
    Problem::error(span, format!("`{name}` is not a parameter of a macro that this line is in"))
}

/// The arguments that stand for a variadic macro's `...`.
fn extra_arguments<'p>(parser: &'p Parser, span: Span) -> Checked<&'p [String]> {
    let call =
        parser.asar.calls.last().filter(|call| call.called.is_variadic).ok_or_else(|| no_parameter(MORE, span))?;
    Ok(&call.texts[call.called.parameters.len()..])
}

pub(super) fn count_of_extra_arguments(parser: &Parser, span: Span) -> Checked<i64> {
    Ok(extra_arguments(parser, span)?.len() as i64)
}

/// Replaces asar's `<name>`, `<...[index]>` and the older `<index>`.
pub(super) fn with_arguments(parser: &mut Parser, text: String, span: Span) -> Checked<String> {
    let Some(called) = parser.asar.calls.last().map(|call| call.called.clone()) else { return Ok(text) };
    let (mut result, mut rest) = (String::new(), &text[..]);
    while let Some((before, after)) = rest.split_once('<') {
        result += before;
        let end = after
            .find(['<', '>'])
            .filter(|&end| after[end..].starts_with('>') && !after.starts_with([' ', '\t', '=', ':']));
        let Some(end) = end else {
            let shift = usize::from(after.starts_with('<') && !after.starts_with("<:"));
            result += &"<<"[..=shift];
            rest = &after[shift..];
            continue;
        };
        let name = defines::resolved(parser, &after[..end], span)?;
        let argument = match (called.parameters.iter().position(|it| *it == name), parser.asar.calls.last()) {
            (Some(index), Some(call)) => call.texts[index].clone(),
            _ if called.is_variadic => extra_argument(parser, &name, span)?,
            _ => return Err(no_parameter(&name, span)),
        };
        parser.expander.charge_for(argument.as_bytes(), span)?;
        result += &argument;
        rest = &after[end + 1..];
    }
    Ok(result + rest)
}

fn extra_argument(parser: &mut Parser, written: &str, span: Span) -> Checked<String> {
    let index = written.strip_prefix("...[").and_then(|index| index.strip_suffix(']')).unwrap_or(written);
    let index = defines::number_in(parser, index, span)? as i64;
    let extras = extra_arguments(parser, span)?;
    let argument = usize::try_from(index).ok().and_then(|index| extras.get(index));
    argument
        .cloned()
        .ok_or_else(|| Problem::error(span, format!("`...` has {} arguments, so none is number {index}", extras.len())))
}
