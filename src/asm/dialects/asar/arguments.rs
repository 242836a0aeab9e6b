//! A macro's arguments, which are texts that take the place of `<name>`, `<...[index]>` and the older `<index>`.

use super::defines;
use crate::asm::core::{Checked, Parser, Problem, Span};
use crate::asm::dialects::shared::asar_family::macros::{current_call, no_such_parameter};
use crate::asm::dialects::shared::asar_family::value::Argument;
use crate::asm::dialects::shared::parameters::ELLIPSIS;

/// `text` with the arguments of the innermost call in place.
pub(super) fn substitute(parser: &mut Parser, text: String, span: Span) -> Checked<String> {
    if current_call(parser).is_none() {
        return Ok(text);
    }
    let mut result = String::new();
    let mut rest = text.as_str();
    while let Some((before, after)) = rest.split_once('<') {
        result += before;
        if let Some(length) = parameter_length(after) {
            let name = defines::expanded(parser, &after[..length], span)?;
            let argument = argument(parser, &name, span)?;
            parser.charge_for(&argument, span)?;
            result += &argument;
            rest = &after[length + 1..];
        } else if after.starts_with('<') && !after.starts_with("<:") {
            // The second half of a shift starts no parameter either.
            result += "<<";
            rest = &after[1..];
        } else {
            result += "<";
            rest = after;
        }
    }
    Ok(result + rest)
}

/// How far it is to the `>`, from just after a `<`. `None` if the `<` is an operator.
fn parameter_length(text: &str) -> Option<usize> {
    let end = text.find(['<', '>'])?;
    (text[end..].starts_with('>') && !text.starts_with([' ', '\t', '=', ':'])).then_some(end)
}

fn argument(parser: &mut Parser, name: &str, span: Span) -> Checked<String> {
    let call = current_call(parser).ok_or_else(|| no_such_parameter(name, span))?;
    if let Some(Argument::Text(text)) = call.argument(name) {
        return Ok(text.clone());
    }
    if !call.called.is_variadic {
        return Err(no_such_parameter(name, span));
    }
    let index = name.strip_prefix("...[").and_then(|index| index.strip_suffix(']')).unwrap_or(name);
    let index = defines::evaluate(parser, index, span)? as i64;
    let extras = extra_arguments(parser, span)?;
    match usize::try_from(index).ok().and_then(|index| extras.get(index)) {
        Some(Argument::Text(text)) => Ok(text.clone()),
        _ => Err(Problem::error(span, format!("`...` has {} arguments, so none is number {index}", extras.len()))),
    }
}

/// The arguments that stand for a variadic macro's `...`.
pub(super) fn extra_arguments<'p>(parser: &'p mut Parser, span: Span) -> Checked<&'p [Argument]> {
    match current_call(parser) {
        Some(call) if call.called.is_variadic => Ok(&call.arguments[call.called.parameters.len()..]),
        _ => Err(no_such_parameter(ELLIPSIS, span)),
    }
}
