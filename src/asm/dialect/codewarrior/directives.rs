//! CodeWarrior's directives, with the synonyms that its manual lists.

use crate::asm::expression::{Term, Unary};
use crate::asm::link::Visibility;
use crate::asm::parse::Directive::{Else, EndIf, Simple, TakesLabel, While};
use crate::asm::parse::{Cursor, Directive, Parser, Word, data, directives};
use crate::asm::program::{Item, Kind, ListRange};
use crate::asm::report::{Checked, Problem};
use crate::asm::symbols::Definition;
use crate::asm::warning::Warning;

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
    ("ORG", TakesLabel(origin)),
    ("SECTION", TakesLabel(section)),
    ("OFFSET", TakesLabel(offset)),
    ("EVEN", TakesLabel(directives::even)),
    ("LONGEVEN", TakesLabel(long_even)),
    ("XDEF", Simple(export)),
    ("XDEF.B", Simple(export)),
    ("XDEF.W", Simple(export)),
    ("GLOBAL", Simple(export)),
    ("PUBLIC", Simple(export)),
    ("XREF", Simple(import)),
    ("XREF.W", Simple(import)),
    ("EXTERNAL", Simple(import)),
    ("XREF.B", Simple(import_direct)),
    ("XREFB", Simple(import_direct)),
    ("ABSENTRY", Simple(entry)),
    ("BASE", Simple(base)),
    ("FAIL", Simple(fail)),
    ("FOR", While(count)),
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
    parser.end_offsets(cursor.here());
    data::values::<WIDTH>(parser, cursor)
}

fn block<const WIDTH: u8>(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    parser.end_offsets(cursor.here());
    data::count_then_value::<WIDTH>(parser, cursor)
}

/// `FCC` takes numbers as `FCB` does, and texts between any signs.
fn text(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    if cursor.peek().is_some_and(|first| first.is_ascii_alphanumeric() || matches!(first, b'$' | b'%')) {
        return values::<1>(parser, cursor);
    }
    parser.end_offsets(cursor.here());
    data::delimited_text(parser, cursor)
}

/// `RAD50 "text"[,words]` packs three characters into each word.
fn rad50(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    parser.end_offsets(cursor.here());
    let Word { text, span } = directives::word_or_quoted(cursor, "a text")?;
    let code = |character: char| {
        let fault = || Problem::error(span, format!("`{character}` has no code in RAD50"));
        RAD50.find(character.to_ascii_uppercase()).map(|code| code as u16).ok_or_else(fault)
    };
    let mut codes = text.chars().map(code).collect::<Checked<Vec<u16>>>()?;
    let words = if parser.comma(cursor) { parser.value_now(cursor)? } else { codes.len().div_ceil(3) as i64 };
    let words = u8::try_from(words).map_err(|_| Problem::error(span, "`RAD50` stores from 0 to 255 words"))?;
    codes.resize(usize::from(words) * 3, 0);
    let program = &mut parser.program;
    let (first_byte, first_item) = (program.strings.len(), program.items.len());
    program.strings.extend(codes.chunks(3).flat_map(|it| ((it[0] * 40 + it[1]) * 40 + it[2]).to_be_bytes()));
    program.items.push(Item::Text(ListRange::new(first_byte..program.strings.len())));
    parser.append(Kind::Data { width: 2, items: ListRange::new(first_item..first_item + 1) }, span);
    Ok(())
}

fn origin(parser: &mut Parser, label: Option<Word>, cursor: &mut Cursor) -> Checked {
    let result = parser.expression(cursor).map(|address| parser.begin_absolute_section(address));
    parser.place_label(label);
    result
}

fn offset(parser: &mut Parser, label: Option<Word>, cursor: &mut Cursor) -> Checked {
    let result = parser.expression(cursor).map(|first| parser.begin_offsets(first));
    parser.place_label(label);
    result
}

/// `name: SECTION [SHORT] [number]`. The name is no symbol, and the number means nothing.
fn section(parser: &mut Parser, name: Option<Word>, cursor: &mut Cursor) -> Checked {
    let Some(name) = name else {
        let problem = Problem::error(cursor.here(), "this section has no name");
        return Err(problem.help("the name comes first, as in `MyCode: SECTION`"));
    };
    let is_short = cursor.eat_text("SHORT");
    cursor.skip_blanks();
    cursor.take_while(|byte| byte.is_ascii_digit());
    parser.enter_section(name, is_short);
    Ok(())
}

fn long_even(parser: &mut Parser, label: Option<Word>, cursor: &mut Cursor) -> Checked {
    let unit = parser.program.terms.constant(4, cursor.here());
    parser.append(Kind::Align(unit), unit.span);
    parser.place_label(label);
    Ok(())
}

fn export(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    declare(parser, cursor, Visibility::Exported)
}

fn import(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    declare(parser, cursor, Visibility::Imported)
}

fn import_direct(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    declare(parser, cursor, Visibility::ImportedDirect)
}

fn declare(parser: &mut Parser, cursor: &mut Cursor, visibility: Visibility) -> Checked {
    while !cursor.at_end() {
        let name = parser.name(cursor)?;
        parser.declare(name, visibility);
        if !parser.comma(cursor) {
            break;
        }
    }
    Ok(())
}

fn entry(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    parser.program.entry = Some(parser.expression(cursor)?);
    parser.link.has_absolute_entry = true;
    Ok(())
}

fn base(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let start = *cursor;
    match parser.value_now(cursor)? {
        radix @ (2 | 8 | 10 | 16) => parser.radix = radix as u32,
        other => {
            let problem = Problem::error(cursor.since(start), format!("the base must be 2, 8, 10 or 16, not {other}"));
            return Err(problem.help("the number is read in the base so far: `BASE $A` always means ten"));
        }
    }
    Ok(())
}

fn fail(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let start = *cursor;
    if cursor.at_end() || matches!(cursor.peek(), Some(b'"' | b'\'')) {
        return directives::error(parser, cursor);
    }
    let number = parser.value_now(cursor)?;
    let (span, message) = (cursor.since(start), format!("the source reports its fault number {number}"));
    if number < FIRST_WARNING {
        return Err(Problem::error(span, message));
    }
    parser.report(Problem::warning(Warning::User, span, message));
    Ok(())
}

/// `FOR name=first TO last`, which is read again before each round.
fn count(parser: &mut Parser, cursor: &mut Cursor, round: u32) -> Checked<bool> {
    let name = parser.name(cursor)?;
    cursor.expect(b'=')?;
    let first = parser.value_now(cursor)?;
    cursor.skip_blanks();
    if !cursor.eat_text("TO") {
        return Err(cursor.expected("`TO`"));
    }
    let (value, last) = (first.saturating_add(round.into()), parser.value_now(cursor)?);
    if value <= last {
        let size = u32::try_from(value.unsigned_abs())
            .map_err(|_| Problem::error(name.span, "the count is larger than the limit of 32 bits"))?;
        let terms = &mut parser.program.terms;
        let opening = terms.open();
        terms.push(Term::Number(size));
        terms.push(Term::Unary(if value < 0 { Unary::Negate } else { Unary::Plus }));
        let value = terms.close(opening, name.span);
        parser.define(name, Definition::Variable(value));
    }
    Ok(value <= last)
}
