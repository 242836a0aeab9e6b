//! Calls of functions, and the functions that a source defines.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{arguments, built_in, structs};
use crate::asm::core::{Checked, Cursor, Parser, Problem, Span, Word};
use crate::asm::dialects::shared::asar_family::math::Math;
use crate::asm::dialects::shared::asar_family::value::{Argument, Value};
use crate::asm::dialects::shared::parameters::{self, ELLIPSIS};
use crate::asm::dialects::shared::text::{self, is_in_name};

/// Text counts as one step of an expression for so many bytes.
const BYTES_IN_STEP: usize = 8;

#[derive(Default)]
struct Functions {
    defined: FxHashMap<String, Rc<Function>>,
    /// Those whose bodies are being read, each with its arguments. The innermost is last.
    calls: Vec<(Rc<Function>, Vec<Argument>)>,
}

struct Function {
    parameters: Vec<String>,
    /// The line that defines it, up to the end of `body`.
    line: String,
    body: Span,
}

impl Functions {
    /// What was passed for a parameter of the innermost call.
    fn argument(&self, parameter: &str) -> Option<&Argument> {
        let (function, arguments) = self.calls.last()?;
        Some(&arguments[function.parameters.iter().position(|name| name == parameter)?])
    }
}

/// `function name(a, b) = expression`. The expression is read at each call.
pub(super) fn define(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let name = text::name(cursor)?;
    let parameters = parameters::names(cursor)?;
    cursor.expect(b'=')?;
    let body = cursor.take_rest().span;
    let line = parser.sources().line(body.line)[..body.end as usize].to_owned();
    parser.charge_for(&line, name.span)?;
    parser.state::<Functions>().defined.insert(name.text.to_owned(), Rc::new(Function { parameters, line, body }));
    Ok(())
}

/// `None` for any other name, which is a label.
pub(super) fn call_or_parameter(math: &mut Math, cursor: &mut Cursor) -> Checked<Option<Value>> {
    let mut ahead = *cursor;
    let name = ahead.take_while(is_in_name);
    let value = if !name.text.is_empty() && ahead.eat_spaced(b'(') {
        math.widen(2);
        let value = call(math, name, &mut ahead)?;
        math.charge(value.term_count(), ahead.since(*cursor))?;
        value
    } else {
        match math.parser.state::<Functions>().argument(name.text) {
            Some(Argument::Value(value)) => value.moved_to(name.span),
            Some(Argument::Text(_)) => {
                return Err(Problem::error(name.span, "this is a text, where a number is needed"));
            }
            None => return Ok(None),
        }
    };
    *cursor = ahead;
    Ok(Some(value))
}

/// The cursor is past the opening bracket.
fn call(math: &mut Math, name: Word, cursor: &mut Cursor) -> Checked<Value> {
    if let Some(function) = math.parser.state::<Functions>().defined.get(name.text).cloned() {
        let arguments = read_arguments(math, cursor)?;
        return call_defined(math, name, &function, arguments);
    }
    // The underscore reaches a built-in function whose name the source has taken.
    let name = Word { text: name.text.strip_prefix('_').unwrap_or(name.text), ..name };
    if matches!(name.text, "sizeof" | "objectsize") {
        let subject = cursor.take_while(|byte| is_in_name(byte) || matches!(byte, b'.' | b'"'));
        cursor.expect(b')')?;
        let size = match (name.text, subject.text) {
            (_, ELLIPSIS) => arguments::extra_arguments(math.parser, subject.span)?.len() as i64,
            ("sizeof", _) => structs::size(math.parser, subject)?,
            _ => structs::size_with_extensions(math.parser, subject)?,
        };
        return Ok(size.into());
    }
    let arguments = read_arguments(math, cursor)?;
    built_in::call(math.parser, name, &arguments)
}

fn call_defined(math: &mut Math, name: Word, function: &Rc<Function>, arguments: Vec<Argument>) -> Checked<Value> {
    if arguments.len() != function.parameters.len() {
        return Err(parameters::wrong_count(name, function.parameters.len(), arguments.len()));
    }
    let mut body = Cursor::new(function.body.line, &function.line);
    body.advance(function.body.start as usize);
    math.charge(body.rest().len() / BYTES_IN_STEP, name.span)?;

    math.parser.state::<Functions>().calls.push((function.clone(), arguments));
    let mut inner = Math::new(math.parser);
    inner.depth = math.depth;
    let result = inner.expression(&mut body);
    math.parser.state::<Functions>().calls.pop();

    let value = result?;
    math.parser.end_of_statement(&mut body)?;
    Ok(value.moved_to(name.span))
}

/// Reads up to and over the closing bracket.
fn read_arguments(math: &mut Math, cursor: &mut Cursor) -> Checked<Vec<Argument>> {
    let mut arguments = Vec::new();
    while !cursor.eat_spaced(b')') {
        if !arguments.is_empty() {
            cursor.expect(b',')?;
        }
        arguments.push(read_argument(math, cursor)?);
    }
    Ok(arguments)
}

/// A string, a parameter that was given one, or else an expression.
fn read_argument(math: &mut Math, cursor: &mut Cursor) -> Checked<Argument> {
    let mut ahead = cursor.after_blanks();
    if ahead.peek() == Some(b'"') {
        return text::string(cursor).map(Argument::Text);
    }
    let name = ahead.take_while(is_in_name).text;
    if let Some(Argument::Text(text)) = math.parser.state::<Functions>().argument(name) {
        let text = text.clone();
        *cursor = ahead;
        math.charge(text.len() / BYTES_IN_STEP, cursor.here())?;
        return Ok(Argument::Text(text));
    }
    math.expression(cursor).map(Argument::Value)
}
