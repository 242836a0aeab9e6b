//! Macros with named parameters, called as `%name(a, b)`. Each dialect reads the arguments and puts them in place.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::value::Argument;
use crate::asm::core::expand::{Buffer, Macro};
use crate::asm::core::{Checked, Cursor, Parser, Problem, Span, Word};
use crate::asm::dialects::shared::parameters::{self, ELLIPSIS};
use crate::asm::dialects::shared::text;
use crate::common::nearest;

#[derive(Default)]
struct Macros {
    defined: FxHashMap<String, Rc<Definition>>,
    /// The innermost is last.
    calls: Vec<OpenCall>,
}

pub(crate) struct Definition {
    lines: Macro,
    /// Without the `...` of a variadic one.
    pub parameters: Vec<String>,
    pub is_variadic: bool,
}

/// A call whose lines are being read.
pub(crate) struct OpenCall {
    pub serial: u32,
    /// That of the buffer which holds its lines.
    depth: usize,
    pub called: Rc<Definition>,
    pub arguments: Vec<Argument>,
}

impl OpenCall {
    pub fn argument(&self, parameter: &str) -> Option<&Argument> {
        self.arguments.get(self.called.parameters.iter().position(|name| name == parameter)?)
    }
}

/// Forgets the calls whose lines have all been read. It runs before each statement.
pub(crate) fn close_calls(parser: &mut Parser) {
    let depth = parser.depth();
    let calls = &mut parser.state::<Macros>().calls;
    while calls.pop_if(|call| call.depth > depth).is_some() {}
}

/// The innermost call that the statement is in.
pub(crate) fn current_call<'p>(parser: &'p mut Parser) -> Option<&'p OpenCall> {
    parser.state::<Macros>().calls.last()
}

pub(crate) fn is_defined(parser: &mut Parser, name: &str) -> bool {
    parser.state::<Macros>().defined.contains_key(name)
}

/// Reads the name and the parameters of a definition. With `may_be_reread`, it is no error if the same line has
/// defined the macro before.
pub(crate) fn define(parser: &mut Parser, cursor: &mut Cursor, body: Buffer, may_be_reread: bool) -> Checked {
    let name = text::name(cursor)?;
    let mut parameters = parameters::names(cursor)?;
    parser.end_of_statement(cursor)?;
    let is_variadic = parameters.pop_if(|last| last == ELLIPSIS).is_some();
    if let Some(earlier) = parser.state::<Macros>().defined.get(name.text).map(|earlier| earlier.lines.defined_at) {
        let is_same_line = parser.sources().position(earlier.line) == parser.sources().position(name.span.line);
        if !(may_be_reread && is_same_line) {
            let problem = Problem::error(name.span, format!("the macro `{}` is defined twice", name.text));
            return Err(problem.see(earlier, "first defined here"));
        }
    }
    let lines = Macro { name: name.text.to_owned(), defined_at: name.span, body };
    let definition = Rc::new(Definition { lines, parameters, is_variadic });
    parser.state::<Macros>().defined.insert(name.text.to_owned(), definition);
    Ok(())
}

/// Has a macro's lines read next. The cursor is past its name, and `read_arguments` reads what is between the brackets.
pub(crate) fn call(
    parser: &mut Parser,
    name: Word,
    cursor: &mut Cursor,
    read_arguments: fn(&mut Parser, &mut Cursor) -> Checked<Vec<Argument>>,
) -> Checked {
    let Some(called) = parser.state::<Macros>().defined.get(name.text).cloned() else {
        return Err(unknown(parser, name));
    };
    cursor.expect(b'(')?;
    let is_empty = cursor.after_blanks().peek() == Some(b')');
    let arguments = if is_empty { Vec::new() } else { read_arguments(parser, cursor)? };
    cursor.expect(b')')?;
    let wanted = called.parameters.len();
    if arguments.len() < wanted || (arguments.len() > wanted && !called.is_variadic) {
        return Err(parameters::wrong_count(name, wanted, arguments.len()));
    }
    let serial = parser.enter_macro(&called.lines, name)?;
    let depth = parser.depth();
    parser.state::<Macros>().calls.push(OpenCall { serial, depth, called, arguments });
    Ok(())
}

fn unknown(parser: &mut Parser, name: Word) -> Problem {
    let problem = Problem::error(name.span, format!("unknown macro `{}`", name.text));
    let count = parser.state::<Macros>().defined.len();
    if !parser.may_suggest(count) {
        return problem;
    }
    problem.suggest(nearest(name.text, parser.state::<Macros>().defined.keys().map(String::as_str)))
}

pub(crate) fn no_such_parameter(name: &str, span: Span) -> Problem {
    Problem::error(span, format!("`{name}` is not a parameter of a macro that this line is in"))
}
