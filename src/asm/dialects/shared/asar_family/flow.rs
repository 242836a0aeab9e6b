//! Loops that count, and includes.

use std::ops::Range;

use crate::asm::core::{Checked, Cursor, Parser, Word};
use crate::asm::dialects::shared::text;

/// For each open loop, innermost last: the counts that are left, starting with that of this iteration.
#[derive(Default)]
pub(crate) struct Counters(Vec<Range<i64>>);

impl Counters {
    pub fn depth(&self) -> usize {
        self.0.len()
    }

    /// That of the innermost loop.
    pub fn current(&self) -> Option<i64> {
        self.0.last().map(|left| left.start)
    }
}

/// The count of a loop's next iteration, or `None` if it is over. `read_range` is called only before the first.
pub(crate) fn next_count(
    parser: &mut Parser,
    iteration: u32,
    read_range: impl FnOnce(&mut Parser) -> Checked<Range<i64>>,
) -> Checked<Option<i64>> {
    let before = if iteration > 0 { parser.state::<Counters>().0.pop() } else { None };
    let left = match before {
        Some(before) => before.start + 1..before.end,
        None => read_range(parser)?,
    };
    if left.is_empty() {
        return Ok(None);
    }
    let count = left.start;
    parser.state::<Counters>().0.push(left);
    Ok(Some(count))
}

/// `incsrc "file"`
pub(crate) fn include(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let start = *cursor;
    let name = text::file_name(cursor)?;
    parser.include(Word { text: &name, span: cursor.since(start) })
}
