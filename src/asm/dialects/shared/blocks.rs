//! Conditionals, macros and repetitions, as Motorola's macro assemblers and their successors spell them.

use std::borrow::Cow;

use crate::asm::core::Directive::{self, Block, Else, ElseIf, EndBlock, EndIf, If, Simple};
use crate::asm::core::expand::{Call, Macro};
use crate::asm::core::parse::Body;
use crate::asm::core::source::Origin;
use crate::asm::core::{Checked, Cursor, Parser, Problem, Word};

pub(crate) const COMMON: &[(&str, Directive)] = &[
    ("IF", If(is_not_zero)),
    ("IFNE", If(|parser, cursor| Ok(difference(parser, cursor)? != 0))),
    ("IFEQ", If(|parser, cursor| Ok(difference(parser, cursor)? == 0))),
    ("IFLT", If(|parser, cursor| Ok(difference(parser, cursor)? < 0))),
    ("IFLE", If(|parser, cursor| Ok(difference(parser, cursor)? <= 0))),
    ("IFGT", If(|parser, cursor| Ok(difference(parser, cursor)? > 0))),
    ("IFGE", If(|parser, cursor| Ok(difference(parser, cursor)? >= 0))),
    ("IFD", If(is_defined)),
    ("IFDEF", If(is_defined)),
    ("IFND", If(is_not_defined)),
    ("IFNDEF", If(is_not_defined)),
    ("IFC", If(texts_are_equal)),
    ("IFNC", If(|parser, cursor| Ok(!texts_are_equal(parser, cursor)?))),
    ("ELSEIF", ElseIf(is_not_zero)),
    ("ELIF", ElseIf(is_not_zero)),
    ("ELSE", Else),
    ("ENDIF", EndIf),
    ("ENDC", EndIf),
    ("MACRO", Block(define_macro)),
    ("MACR", Block(define_macro)),
    ("MEXIT", Simple(exit_macro)),
    ("EXITM", Simple(exit_macro)),
    ("ENDM", EndBlock),
    ("REPT", Block(repeat)),
    ("ENDR", EndBlock),
];

pub(crate) fn is_not_zero(parser: &mut Parser, cursor: &mut Cursor) -> Checked<bool> {
    Ok(parser.value_now(cursor)? != 0)
}

/// `IFEQ a` compares with zero, and `IFEQ a,b` with `b`.
fn difference(parser: &mut Parser, cursor: &mut Cursor) -> Checked<i64> {
    let first = parser.value_now(cursor)?;
    let second = if parser.comma(cursor) { parser.value_now(cursor)? } else { 0 };
    Ok(first.saturating_sub(second))
}

pub(crate) fn is_defined(parser: &mut Parser, cursor: &mut Cursor) -> Checked<bool> {
    let name = parser.name(cursor)?;
    Ok(parser.is_defined_or_built_in(name.text))
}

pub(crate) fn is_not_defined(parser: &mut Parser, cursor: &mut Cursor) -> Checked<bool> {
    Ok(!is_defined(parser, cursor)?)
}

fn texts_are_equal(parser: &mut Parser, cursor: &mut Cursor) -> Checked<bool> {
    let start = *cursor;
    match parser.macro_arguments(cursor)[..] {
        [left, right] => Ok(left.trim_matches(['"', '\'']) == right.trim_matches(['"', '\''])),
        _ => Err(Problem::error(cursor.since(start), "expected two texts with a comma between them")),
    }
}

/// `name MACRO`, or `MACRO name`.
fn define_macro(parser: &mut Parser, label: Option<Word>, cursor: &mut Cursor, body: Body) -> Checked {
    let name = match label {
        Some(label) => label,
        None => parser.name(cursor)?,
    };
    parser.define_macro(Macro { name: name.text.to_owned(), defined_at: name.span, body: body.lines })
}

/// `\1` to `\9` are the arguments, and `\@` differs in each call.
pub(crate) fn numbered_parameter<'a>(text: &str, call: &Call<'a>) -> Option<(usize, Cow<'a, str>)> {
    match *text.as_bytes() {
        [b'\\', digit @ b'1'..=b'9', ..] => {
            Some((2, call.arguments.get(usize::from(digit - b'1')).copied().unwrap_or("").into()))
        }
        [b'\\', b'@', ..] => Some((2, format!("_{:05}", call.serial).into())),
        _ => None,
    }
}

fn exit_macro(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    if !parser.leave(|origin| matches!(origin, Origin::Macro(_))) {
        return Err(Problem::error(cursor.here(), "there is no macro to leave"));
    }
    cursor.skip_line();
    Ok(())
}

/// `REPT count`
pub(crate) fn repeat(parser: &mut Parser, label: Option<Word>, cursor: &mut Cursor, body: Body) -> Checked {
    parser.place_label(label);
    let start = *cursor;
    let count = parser.value_now(cursor)?;
    let Ok(count) = usize::try_from(count) else {
        return Err(Problem::error(cursor.since(start), format!("the count is {count}, and cannot be negative")));
    };
    parser.end_of_statement(cursor)?;
    parser.repeat(body, count)
}
