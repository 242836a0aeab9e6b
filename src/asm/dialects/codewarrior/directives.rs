//! CodeWarrior's directives, with the synonyms that its manual lists.

use super::{sections, terms};
use crate::asm::core::Directive::{self, Else, EndIf, Simple, TakesLabel, While};
use crate::asm::core::expression::{Term, Unary};
use crate::asm::core::symbols::Definition;
use crate::asm::core::{Checked, Cursor, Parser, Problem, Warning, Word};
use crate::asm::dialects::shared::text::word_or_quoted;
use crate::asm::dialects::shared::{data, directives};

/// `FAIL` with this number or a higher one only warns.
const FIRST_WARNING: i64 = 500;
/// The characters of `RAD50`, in the order of their codes.
const RAD50: &str = " ABCDEFGHIJKLMNOPQRSTUVWXYZ$.?0123456789";

pub(super) const ALL: &[(&str, Directive)] = &[
    ("DC", Simple(values::<1>)),
    ("DC.B", Simple(values::<1>)),
    ("DB", Simple(values::<1>)),
    ("FCB", Simple(values::<1>)),
    ("DC.W", Simple(values::<2>)),
    ("DCW", Simple(values::<2>)),
    ("DW", Simple(values::<2>)),
    ("FDB", Simple(values::<2>)),
    ("DC.L", Simple(values::<4>)),
    ("DCL", Simple(values::<4>)),
    ("FQB", Simple(values::<4>)),
    ("FCC", Simple(text)),
    ("RAD50", Simple(rad50)),
    ("DCB", Simple(block::<1>)),
    ("DCB.B", Simple(block::<1>)),
    ("DCB.W", Simple(block::<2>)),
    ("DCB.L", Simple(block::<4>)),
    ("DS.B", Simple(data::reserve::<1>)),
    ("RMB", Simple(data::reserve::<1>)),
    ("DS.W", Simple(data::reserve::<2>)),
    ("RMD", Simple(data::reserve::<2>)),
    ("DS.L", Simple(data::reserve::<4>)),
    ("RMQ", Simple(data::reserve::<4>)),
    ("ORG", TakesLabel(sections::origin)),
    ("SECTION", TakesLabel(sections::section)),
    ("OFFSET", TakesLabel(sections::offset)),
    ("EVEN", TakesLabel(directives::align_to::<2>)),
    ("LONGEVEN", TakesLabel(directives::align_to::<4>)),
    ("XDEF", Simple(sections::export)),
    ("XDEF.B", Simple(sections::export)),
    ("XDEF.W", Simple(sections::export)),
    ("GLOBAL", Simple(sections::export)),
    ("PUBLIC", Simple(sections::export)),
    ("XREF", Simple(sections::import)),
    ("XREF.W", Simple(sections::import)),
    ("EXTERNAL", Simple(sections::import)),
    ("XREF.B", Simple(sections::import_direct)),
    ("XREFB", Simple(sections::import_direct)),
    ("ABSENTRY", Simple(sections::absolute_entry)),
    ("BASE", Simple(terms::base)),
    ("FAIL", Simple(fail)),
    ("FOR", While(for_loop)),
    ("ENDFOR", EndIf),
    ("ELSEC", Else),
    ("CLIST", Simple(directives::ignored)),
    ("LLEN", Simple(directives::ignored)),
    ("MLIST", Simple(directives::ignored)),
    ("NOL", Simple(directives::ignored)),
    ("NOPAGE", Simple(directives::ignored)),
    ("PLEN", Simple(directives::ignored)),
    ("SPC", Simple(directives::ignored)),
    ("TABS", Simple(directives::ignored)),
    ("TTL", Simple(directives::ignored)),
];

fn values<const WIDTH: u8>(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    sections::end_offsets(parser, cursor.here());
    data::values::<WIDTH>(parser, cursor)
}

fn block<const WIDTH: u8>(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    sections::end_offsets(parser, cursor.here());
    data::count_then_value::<WIDTH>(parser, cursor)
}

/// `FCC` takes numbers as `FCB` does, and texts between any signs.
fn text(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    if cursor.peek().is_some_and(|first| first.is_ascii_alphanumeric() || matches!(first, b'$' | b'%')) {
        return values::<1>(parser, cursor);
    }
    sections::end_offsets(parser, cursor.here());
    data::delimited_text(parser, cursor)
}

/// `RAD50 "text"[,words]` packs three characters into each word.
fn rad50(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    sections::end_offsets(parser, cursor.here());
    let Word { text, span } = word_or_quoted(cursor, "a text")?;
    let mut codes = Vec::new();
    for character in text.chars() {
        let Some(code) = RAD50.find(character.to_ascii_uppercase()) else {
            return Err(Problem::error(span, format!("`{character}` has no code in RAD50")));
        };
        codes.push(code as u16);
    }
    let words = if parser.comma(cursor) { parser.value_now(cursor)? } else { codes.len().div_ceil(3) as i64 };
    let words = u8::try_from(words).map_err(|_| Problem::error(span, "`RAD50` stores from 0 to 255 words"))?;
    codes.resize(usize::from(words) * 3, 0);
    let pack = |three: &[u16]| (three[0] * 40 + three[1]) * 40 + three[2];
    let bytes: Vec<u8> = codes.chunks(3).map(pack).flat_map(u16::to_be_bytes).collect();
    parser.builder.append_bytes(2, &bytes, span);
    Ok(())
}

/// `FAIL "text"`, or `FAIL number`.
fn fail(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let start = *cursor;
    if cursor.at_end() || matches!(cursor.peek(), Some(b'"' | b'\'')) {
        return directives::error(parser, cursor);
    }
    let number = parser.value_now(cursor)?;
    let span = cursor.since(start);
    let message = format!("the source reports its fault number {number}");
    if number < FIRST_WARNING {
        return Err(Problem::error(span, message));
    }
    parser.report(Problem::warning(Warning::User, span, message));
    Ok(())
}

/// `FOR name=first TO last`, which is read again before each iteration.
fn for_loop(parser: &mut Parser, cursor: &mut Cursor, iteration: u32) -> Checked<bool> {
    let name = parser.name(cursor)?;
    cursor.expect(b'=')?;
    let first = parser.value_now(cursor)?;
    cursor.skip_blanks();
    if !cursor.eat_text("TO") {
        return Err(cursor.expected("`TO`"));
    }
    let last = parser.value_now(cursor)?;
    let count = first.saturating_add(iteration.into());
    if count > last {
        return Ok(false);
    }
    let Ok(magnitude) = u32::try_from(count.unsigned_abs()) else {
        return Err(Problem::error(name.span, "the count is larger than the limit of 32 bits"));
    };
    let start = parser.builder.begin_expression();
    parser.builder.push_term(Term::Number(magnitude));
    parser.builder.push_term(Term::Unary(if count < 0 { Unary::Negate } else { Unary::Plus }));
    let value = parser.builder.end_expression(start, name.span);
    parser.define(name, Definition::Variable(value));
    Ok(true)
}
