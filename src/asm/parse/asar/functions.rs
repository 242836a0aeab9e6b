//! asar's functions: the built-in ones, and those that the source defines.

use std::rc::Rc;

use super::math::Math;
use super::text::{self, is_in_name};
use super::value::Value;
use super::{macros, place};
use crate::asm::expression::Binary::{self, *};
use crate::asm::parse::{Cursor, Parser, Word};
use crate::asm::report::{Checked, Problem};
use crate::asm::source::Span;

pub(super) struct Function {
    parameters: Vec<String>,
    /// The line that defines it, up to the end of `body`.
    line: String,
    body: Span,
}

#[derive(Clone)]
pub(super) enum Argument {
    Value(Value),
    Text(String),
}

type Curve = fn(f64) -> f64;

const CURVES: &[(&str, Curve)] = &[
    ("sqrt", f64::sqrt),
    ("sin", f64::sin),
    ("cos", f64::cos),
    ("tan", f64::tan),
    ("asin", f64::asin),
    ("acos", f64::acos),
    ("atan", f64::atan),
    ("arcsin", f64::asin),
    ("arccos", f64::acos),
    ("arctan", f64::atan),
    ("log", f64::ln),
    ("log2", f64::log2),
    ("log10", f64::log10),
    ("floor", f64::floor),
    ("ceil", f64::ceil),
];

const COMPARISONS: &[(&str, Binary)] = &[
    ("equal", Equal),
    ("notequal", NotEqual),
    ("less", Less),
    ("lessequal", LessOrEqual),
    ("greater", Greater),
    ("greaterequal", GreaterOrEqual),
];

/// `function name(a, b) = expression`
pub(in crate::asm) fn define(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let name = text::name(cursor)?;
    let parameters = macros::parameters(cursor)?;
    cursor.expect(b'=')?;
    let body = cursor.take_while(|_| true).span;
    let line = parser.sources.line(body.line)[..body.end as usize].to_owned();
    parser.expander.charge_for(line.as_bytes(), name.span)?;
    parser.asar.functions.insert(name.text.to_owned(), Rc::new(Function { parameters, line, body }));
    Ok(())
}

/// A call, a function's parameter, or spcasm's `repeatcount`. `None` for any other name, which is a label.
pub(super) fn value_of_name(math: &mut Math, cursor: &mut Cursor) -> Checked<Option<Value>> {
    let (start, mut ahead) = (*cursor, *cursor);
    let name = ahead.take_while(is_in_name);
    let state = &math.parser.asar;
    let value = if state.is_spcasm {
        state.loops.last().filter(|_| name.text == "repeatcount").map(|rounds| rounds.start.into())
    } else if !name.text.is_empty() && ahead.eat_spaced(b'(') {
        math.width = math.width.max(2);
        let value = call(math, name, &mut ahead)?;
        math.charge(value.size(), ahead.since(start))?;
        Some(value)
    } else {
        match math.parameters.iter().find(|(parameter, _)| *parameter == name.text) {
            Some((_, Argument::Value(value))) => Some(value.moved_to(name.span)),
            Some(_) => return Err(Problem::error(name.span, "this is a text, where a number is needed")),
            None => None,
        }
    };
    Ok(value.inspect(|_| *cursor = ahead))
}

fn call(math: &mut Math, name: Word, cursor: &mut Cursor) -> Checked<Value> {
    let own = math.parser.asar.functions.get(name.text).cloned();
    // The underscore reaches a built-in function whose name the source has taken.
    let built_in_name = name.text.strip_prefix('_').unwrap_or(name.text);
    if own.is_none() && matches!(built_in_name, "sizeof" | "objectsize") {
        let subject = cursor.take_while(|byte| is_in_name(byte) || matches!(byte, b'.' | b'"'));
        cursor.expect(b')')?;
        return Ok(Value::from(match subject.text {
            "..." => macros::count_of_extra_arguments(math.parser, subject.span)?,
            _ => math.parser.asar.structs.size_of(subject, built_in_name == "objectsize")?,
        }));
    }
    let mut arguments = Vec::new();
    while !cursor.eat_spaced(b')') {
        if !arguments.is_empty() {
            cursor.expect(b',')?;
        }
        arguments.push(argument(math, cursor)?);
    }
    let Some(function) = own else { return built_in(math.parser, Word { text: built_in_name, ..name }, &arguments) };
    if arguments.len() != function.parameters.len() {
        return Err(macros::wrong_count(name, function.parameters.len(), arguments.len()));
    }
    let parameters: Vec<_> = function.parameters.iter().map(String::as_str).zip(arguments).collect();
    let mut body = Cursor::new(function.body.line, &function.line);
    body.advance(function.body.start as usize);
    math.charge(body.rest().len() / 8, name.span)?;
    let value = Math { parameters: &parameters, depth: math.depth, ..Math::new(math.parser) }.expression(&mut body)?;
    math.parser.end_of_statement(&mut body)?;
    Ok(value.moved_to(name.span))
}

fn argument(math: &mut Math, cursor: &mut Cursor) -> Checked<Argument> {
    let mut ahead = cursor.after_blanks();
    if ahead.peek() == Some(b'"') {
        return text::string(cursor).map(Argument::Text);
    }
    let name = ahead.take_while(is_in_name).text;
    if let Some((_, Argument::Text(text))) = math.parameters.iter().find(|(parameter, _)| *parameter == name) {
        *cursor = ahead;
        math.charge(text.len() / 8, cursor.here())?;
        return Ok(Argument::Text(text.clone()));
    }
    math.expression(cursor).map(Argument::Value)
}

fn built_in(parser: &mut Parser, name: Word, arguments: &[Argument]) -> Checked<Value> {
    let values =
        arguments.iter().filter_map(|it| if let Argument::Value(value) = it { Some(value.clone()) } else { None });
    let values: Vec<_> = values.collect();
    let result = match arguments {
        [Argument::Text(one), Argument::Text(other)] => match name.text {
            "stringsequal" => Some((one == other).into()),
            "stringsequalnocase" => Some(one.eq_ignore_ascii_case(other).into()),
            _ => None,
        },
        [Argument::Text(define)] if name.text == "defined" => Some(parser.asar.defines.contains_key(define).into()),
        [Argument::Text(file), ..] => of_file(parser, name, file, &values)?,
        _ if values.len() == arguments.len() => of_numbers(parser, name, &values)?,
        _ => None,
    };
    result.ok_or_else(|| {
        let needs_rom =
            ["read", "canread", "snestopc", "pctosnes", "datasize"].iter().any(|it| name.text.starts_with(it));
        Problem::error(
            name.span,
            match needs_rom && !name.text.contains("file") {
                true => format!("asar's function `{}` is not supported", name.text),
                false => format!("there is no function `{}` that takes these arguments", name.text),
            },
        )
    })
}

fn of_numbers(parser: &mut Parser, Word { text: name, span }: Word, values: &[Value]) -> Checked<Option<Value>> {
    let pick = |a: &Value, order, b: &Value| a.clone().with(order, b.clone()).select(a.clone(), b.clone());
    let truth = |value: &Value| value.clone().with(NotEqual, 0);
    let curve = CURVES.iter().find(|it| it.0 == name);
    let comparison = COMPARISONS.iter().find(|it| it.0 == name);
    Ok(Some(match (name, values, curve, comparison) {
        (_, [a], Some((_, curve)), _) => Value::Number(curve(parser.now(a, span)?)),
        (_, [a, b], _, Some(&(_, order))) => a.clone().with(order, b.clone()),
        ("pc", [], ..) => parser.here(span),
        ("realbase", [], ..) => place::stored_at(parser, span)?,
        ("bank", [a], ..) => a.clone().with(ShiftRight, 16),
        ("not", [a], ..) => a.clone().with(Equal, 0),
        ("min", [a, b], ..) => pick(a, Less, b),
        ("max", [a, b], ..) => pick(a, Greater, b),
        ("clamp", [a, low, high], ..) => pick(low, Greater, &pick(high, Less, a)),
        ("select", [which, yes, no], ..) => which.clone().select(yes.clone(), no.clone()),
        ("safediv", [a, b, otherwise], ..) => {
            let quotient = a.clone().with(Divide, b.clone().select(b.clone(), 1.into()));
            b.clone().select(quotient, otherwise.clone())
        }
        ("and", [a, b], ..) => truth(a).with(And, truth(b)),
        ("or", [a, b], ..) => truth(a).with(Or, truth(b)),
        ("xor", [a, b], ..) => truth(a).with(Xor, truth(b)),
        ("nand", [a, b], ..) => truth(a).with(And, truth(b)).with(Xor, 1),
        ("nor", [a, b], ..) => truth(a).with(Or, truth(b)).with(Xor, 1),
        ("round", [a, places], ..) => {
            let (number, places) = (parser.now(a, span)?, parser.now(places, span)?.clamp(0.0, 100.0) as usize);
            Value::Number(format!("{number:.places$}").parse().unwrap_or(number))
        }
        _ => return Ok(None),
    }))
}

fn of_file(
    parser: &mut Parser,
    Word { text: name, span }: Word,
    file: &str,
    values: &[Value],
) -> Checked<Option<Value>> {
    let numbers = values.iter().map(|value| Ok(parser.now(value, span)? as i64)).collect::<Checked<Vec<_>>>()?;
    let bytes = match parser.expander.binary(&mut parser.sources, file, span) {
        Err(problem) if problem.is_fatal() => return Err(problem),
        bytes => bytes,
    };
    let part = |start: i64, length: i64| {
        bytes.as_ref().ok()?.get(usize::try_from(start).ok()?..)?.get(..usize::try_from(length).ok()?)
    };
    let stem = name.trim_end_matches(['1', '2', '3', '4']);
    let width = name[stem.len()..].parse().ok().filter(|&width| width <= 4);
    Ok(Some(match (stem, width, &numbers[..]) {
        ("filesize", None, []) => (bytes?.len() as i64).into(),
        ("getfilestatus", None, []) => bytes.is_err().into(),
        ("canreadfile", Some(length), &[start]) | ("canreadfile", None, &[start, length]) => {
            part(start, length).is_some().into()
        }
        ("readfile", Some(length), &[start] | &[start, _]) => match (part(start, length), values.get(1)) {
            (Some(part), _) => part.iter().rev().fold(0, |number, &byte| number << 8 | i64::from(byte)).into(),
            (None, Some(otherwise)) => otherwise.clone(),
            (None, None) => return Err(Problem::error(span, format!("`{file}` has only {} bytes", bytes?.len()))),
        },
        _ => return Ok(None),
    }))
}
