//! Conditions, loops and includes.

use std::ops::Range;

use super::math::{COMPARISON, Math};
use super::{defines, text};
use crate::asm::parse::{Cursor, Parser};
use crate::asm::report::{Checked, Problem};
use crate::asm::source::Origin;

/// In asar a condition holds if it is above zero, and the first that decides an `&&` or `||` is the last to be read.
pub(in crate::asm) fn condition(parser: &mut Parser, cursor: &mut Cursor) -> Checked<bool> {
    let line = defines::rewrite_rest(parser, cursor)?;
    let mut cursor = line.cursor();
    loop {
        let start = cursor.after_blanks();
        let value = Math::new(parser).operations_from(COMPARISON, &mut cursor)?;
        let holds = parser.now(&value, cursor.since(start))? > 0.0;
        cursor.skip_blanks();
        let (goes_on, decides) = if holds { ("&&", "||") } else { ("||", "&&") };
        if cursor.eat_text(decides) && cursor.rest().contains(goes_on) {
            return Err(Problem::error(cursor.since(start), "a condition may have `&&` or `||`, but not both"));
        } else if cursor.word_since(start).text.ends_with(decides) {
            return Ok(holds);
        } else if !cursor.eat_text(goes_on) {
            return parser.end_of_statement(&mut cursor).map(|()| holds);
        }
    }
}

pub(in crate::asm) fn is_not_zero(parser: &mut Parser, cursor: &mut Cursor) -> Checked<bool> {
    Ok(parser.math_now(cursor)? != 0)
}

/// `for i = 0..8`
pub(in crate::asm) fn for_round(parser: &mut Parser, cursor: &mut Cursor, round: u32) -> Checked<bool> {
    let line = defines::rewrite_rest(parser, cursor)?;
    let mut cursor = line.cursor();
    let name = text::name(&mut cursor)?;
    let count = next_count(parser, round, |parser| {
        cursor.expect(b'=')?;
        let start = parser.math_now(&mut cursor)?;
        cursor.expect(b'.').and_then(|()| cursor.expect(b'.'))?;
        let end = parser.math_now(&mut cursor)?;
        parser.end_of_statement(&mut cursor).map(|()| start..end)
    })?;
    // The counter hides a define of its name, which is kept where no source can name it.
    let (defines, hidden) =
        (&mut parser.asar.defines, format!("{} {}", name.text, parser.asar.loops.len() + usize::from(count.is_none())));
    let (from, to) = (name.text.to_owned(), hidden);
    if round == 0
        && let Some(outer) = defines.remove(&from)
    {
        defines.insert(to.clone(), outer);
    }
    match count.map(|count| count.to_string().into()).or_else(|| defines.remove(&to)) {
        Some(value) => defines.insert(from, value),
        None => defines.remove(&from),
    };
    Ok(count.is_some())
}

/// spcasm's `repeat count`.
pub(in crate::asm) fn repeat_round(parser: &mut Parser, cursor: &mut Cursor, round: u32) -> Checked<bool> {
    let count = next_count(parser, round, |parser| {
        let rounds = parser.math_now(cursor)?;
        parser.end_of_statement(cursor).map(|()| 0..rounds)
    })?;
    cursor.skip_line();
    Ok(count.is_some())
}

fn next_count(
    parser: &mut Parser,
    round: u32,
    range: impl FnOnce(&mut Parser) -> Checked<Range<i64>>,
) -> Checked<Option<i64>> {
    let left = match parser.asar.loops.pop_if(|_| round > 0) {
        Some(before) => before.start + 1..before.end,
        None => range(parser)?,
    };
    let count = left.clone().next();
    parser.asar.loops.extend(count.map(|_| left));
    Ok(count)
}

/// `rep count : statement`
pub(in crate::asm) fn repeat_next(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let start = *cursor;
    let rounds = usize::try_from(parser.math_now(cursor)?).unwrap_or(0);
    let Some(next) = parser.expander.next_in_line(&mut parser.sources) else {
        return Err(cursor.expected("` : ` and the statement to repeat"));
    };
    parser.expander.repeat_text(&mut parser.sources, next.cursor().rest(), rounds, cursor.since(start))
}

pub(in crate::asm) fn include(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let start = *cursor;
    let name = text::file_name(cursor)?;
    let (once, span) = (&parser.asar.included_once, cursor.since(start));
    if !once.is_empty() && parser.expander.locate(&parser.sources, &name, span)?.is_some_and(|it| once.contains(it)) {
        return Ok(());
    }
    let result = parser.expander.include(&mut parser.sources, &name, span);
    parser.has_unread_lines |= result.is_err();
    result
}

pub(in crate::asm) fn include_once(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let (file, _) = parser.sources.position(cursor.here().line);
    parser.asar.included_once.extend(parser.sources.files[file as usize].identity.clone());
    Ok(())
}

/// spcasm's `endasm`.
pub(in crate::asm) fn stop(parser: &mut Parser, _: &mut Cursor) -> Checked {
    parser.leave(|origin| matches!(origin, Origin::Root));
    Ok(())
}
