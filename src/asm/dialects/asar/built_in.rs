//! asar's built-in functions of numbers, texts and files.

use super::defines;
use crate::asm::core::expression::Binary::{self, *};
use crate::asm::core::{Checked, Parser, Problem, Word};
use crate::asm::dialects::shared::asar_family::location;
use crate::asm::dialects::shared::asar_family::value::{Argument, Value};

type RealFunction = fn(f64) -> f64;

const REAL_FUNCTIONS: &[(&str, RealFunction)] = &[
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

/// How the names start of the functions that need the ROM which asar patches.
const NEED_ROM: &[&str] = &["read", "canread", "snestopc", "pctosnes", "datasize"];

pub(super) fn call(parser: &mut Parser, name: Word, arguments: &[Argument]) -> Checked<Value> {
    let mut values = Vec::new();
    for argument in arguments {
        if let Argument::Value(value) = argument {
            values.push(value.clone());
        }
    }
    let result = match arguments {
        [Argument::Text(one), Argument::Text(other)] => match name.text {
            "stringsequal" => Some((one == other).into()),
            "stringsequalnocase" => Some(one.eq_ignore_ascii_case(other).into()),
            _ => None,
        },
        [Argument::Text(define)] if name.text == "defined" => Some(defines::is_set(parser, define).into()),
        [Argument::Text(file), ..] => of_file(parser, name, file, &values)?,
        _ if values.len() == arguments.len() => of_numbers(parser, name, &values)?,
        _ => None,
    };
    result.ok_or_else(|| no_such_function(name))
}

fn no_such_function(Word { text: name, span }: Word) -> Problem {
    if NEED_ROM.iter().any(|start| name.starts_with(start)) && !name.contains("file") {
        Problem::error(span, format!("asar's function `{name}` is not supported"))
    } else {
        Problem::error(span, format!("there is no function `{name}` that takes these arguments"))
    }
}

/// `None` if there is no such function of so many numbers.
fn of_numbers(parser: &mut Parser, Word { text: name, span }: Word, values: &[Value]) -> Checked<Option<Value>> {
    if let [a] = values
        && let Some((_, function)) = REAL_FUNCTIONS.iter().find(|(known, _)| *known == name)
    {
        return Ok(Some(Value::Number(function(a.now(parser, span)?))));
    }
    if let [a, b] = values
        && let Some(&(_, comparison)) = COMPARISONS.iter().find(|(known, _)| *known == name)
    {
        return Ok(Some(a.clone().apply(comparison, b.clone())));
    }
    // `a` if it compares so with `b`, or else `b`.
    let pick = |a: &Value, order, b: &Value| a.clone().apply(order, b.clone()).select(a.clone(), b.clone());
    let truth = |value: &Value| value.clone().apply(NotEqual, 0);
    Ok(Some(match (name, values) {
        ("pc", []) => Value::here(parser, span),
        ("realbase", []) => location::stored_at(parser, span)?,
        // Of a 65816's address.
        ("bank", [a]) => a.clone().apply(ShiftRight, 16),
        ("not", [a]) => a.clone().apply(Equal, 0),
        ("min", [a, b]) => pick(a, Less, b),
        ("max", [a, b]) => pick(a, Greater, b),
        ("clamp", [a, low, high]) => pick(low, Greater, &pick(high, Less, a)),
        ("select", [which, yes, no]) => which.clone().select(yes.clone(), no.clone()),
        ("safediv", [a, b, otherwise]) => {
            // Both sides of a choice are worked out, so the divisor must never be zero.
            let quotient = a.clone().apply(Divide, b.clone().select(b.clone(), 1.into()));
            b.clone().select(quotient, otherwise.clone())
        }
        ("and", [a, b]) => truth(a).apply(And, truth(b)),
        ("or", [a, b]) => truth(a).apply(Or, truth(b)),
        ("xor", [a, b]) => truth(a).apply(Xor, truth(b)),
        ("nand", [a, b]) => truth(a).apply(And, truth(b)).apply(Xor, 1),
        ("nor", [a, b]) => truth(a).apply(Or, truth(b)).apply(Xor, 1),
        ("round", [a, places]) => {
            let number = a.now(parser, span)?;
            let places = places.now(parser, span)?.clamp(0.0, 100.0) as usize;
            Value::Number(format!("{number:.places$}").parse().unwrap_or(number))
        }
        _ => return Ok(None),
    }))
}

/// `None` if there is no such function of a file and so many numbers.
fn of_file(parser: &mut Parser, name: Word, file: &str, values: &[Value]) -> Checked<Option<Value>> {
    let span = name.span;
    let mut numbers = Vec::new();
    for value in values {
        numbers.push(value.now(parser, span)? as i64);
    }
    // Some of the functions ask whether the file is there, so a missing one is no error yet.
    let bytes = match parser.read_binary(Word { text: file, span }) {
        Err(problem) if problem.is_fatal() => return Err(problem),
        bytes => bytes,
    };
    let part = |start: i64, length: i64| {
        let start = usize::try_from(start).ok()?;
        let length = usize::try_from(length).ok()?;
        bytes.as_ref().ok()?.get(start..)?.get(..length)
    };
    // `readfile2` reads two bytes.
    let stem = name.text.trim_end_matches(['1', '2', '3', '4']);
    let width = name.text[stem.len()..].parse().ok().filter(|&width| width <= 4);
    Ok(Some(match (stem, width, &numbers[..]) {
        ("filesize", None, []) => (bytes?.len() as i64).into(),
        ("getfilestatus", None, []) => bytes.is_err().into(),
        ("canreadfile", Some(length), &[start]) | ("canreadfile", None, &[start, length]) => {
            part(start, length).is_some().into()
        }
        ("readfile", Some(length), &[start] | &[start, _]) => match (part(start, length), values.get(1)) {
            (Some(part), _) => little_endian(part).into(),
            (None, Some(otherwise)) => otherwise.clone(),
            (None, None) => return Err(Problem::error(span, format!("`{file}` has only {} bytes", bytes?.len()))),
        },
        _ => return Ok(None),
    }))
}

fn little_endian(bytes: &[u8]) -> i64 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | i64::from(byte))
}
