//! Conditions, loops and includes.

use std::path::PathBuf;

use rustc_hash::FxHashSet;

use super::defines::Defines;
use super::rewrite;
use crate::asm::core::{Checked, Cursor, Parser, Problem, Word};
use crate::asm::dialects::shared::asar_family::flow::{Counters, next_count};
use crate::asm::dialects::shared::asar_family::math::{self, COMPARISON, Math};
use crate::asm::dialects::shared::text;

/// The identities of the files that have said `includeonce`.
#[derive(Default)]
struct IncludedOnce(FxHashSet<PathBuf>);

/// A condition holds if it is above zero. The first part that decides an `&&` or `||` is the last to be read.
pub(super) fn condition(parser: &mut Parser, cursor: &mut Cursor) -> Checked<bool> {
    let line = rewrite::operands(parser, cursor)?;
    let mut cursor = line.cursor();
    loop {
        let start = cursor.after_blanks();
        let value = Math::new(parser).operations_from(COMPARISON, &mut cursor)?;
        let holds = value.now(parser, cursor.since(start))? > 0.0;
        cursor.skip_blanks();
        let (goes_on, decides) = if holds { ("&&", "||") } else { ("||", "&&") };
        if cursor.eat_text(decides) {
            if cursor.rest().contains(goes_on) {
                return Err(Problem::error(cursor.since(start), "a condition may have `&&` or `||`, but not both"));
            }
            return Ok(holds);
        }
        if !cursor.eat_text(goes_on) {
            parser.end_of_statement(&mut cursor)?;
            return Ok(holds);
        }
    }
}

/// `for i = 0..8`, which counts in the define `!i`.
pub(super) fn for_loop(parser: &mut Parser, cursor: &mut Cursor, iteration: u32) -> Checked<bool> {
    let line = rewrite::operands(parser, cursor)?;
    let mut cursor = line.cursor();
    let name = text::name(&mut cursor)?.text;
    let count = next_count(parser, iteration, |parser| {
        cursor.expect(b'=')?;
        let start = math::read_now(parser, &mut cursor)?;
        cursor.expect(b'.')?;
        cursor.expect(b'.')?;
        let end = math::read_now(parser, &mut cursor)?;
        parser.end_of_statement(&mut cursor)?;
        Ok(start..end)
    })?;

    // The counter hides a define of its name, which is kept under a name that no source can write.
    // A loop that is over has left the stack of counters already.
    let depth = parser.state::<Counters>().depth() + usize::from(count.is_none());
    let hidden_name = format!("{name} {depth}");
    let Defines(defines) = parser.state();
    if iteration == 0
        && let Some(outer) = defines.remove(name)
    {
        defines.insert(hidden_name.clone(), outer);
    }
    let value = match count {
        Some(count) => Some(count.to_string().into()),
        None => defines.remove(&hidden_name),
    };
    match value {
        Some(value) => defines.insert(name.to_owned(), value),
        None => defines.remove(name),
    };
    Ok(count.is_some())
}

/// `rep count : statement`
pub(super) fn repeat_next(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let start = *cursor;
    let count = usize::try_from(math::read_now(parser, cursor)?).unwrap_or(0);
    let Some(next) = parser.next_in_line() else {
        return Err(cursor.expected("` : ` and the statement to repeat"));
    };
    parser.repeat_text(next.cursor().rest(), count, cursor.since(start))
}

/// `incsrc "file"`, which passes over a file that has said `includeonce`.
pub(super) fn include(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let start = *cursor;
    let name = text::file_name(cursor)?;
    let name = Word { text: &name, span: cursor.since(start) };
    if !parser.state::<IncludedOnce>().0.is_empty()
        && let Some(identity) = parser.locate(name)?
        && parser.state::<IncludedOnce>().0.contains(&identity)
    {
        return Ok(());
    }
    parser.include(name)
}

pub(super) fn include_once(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let (file, _) = parser.sources().position(cursor.here().line);
    if let Some(identity) = parser.sources().files[file as usize].identity.clone() {
        parser.state::<IncludedOnce>().0.insert(identity);
    }
    Ok(())
}
