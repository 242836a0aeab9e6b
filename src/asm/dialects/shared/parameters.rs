//! Named parameters in brackets, as macros, functions and defines have them, and the texts that are passed for them.

use super::text::{self, find_unquoted};
use crate::asm::core::{Checked, Cursor, Problem, Word, limits};

/// The last parameter of a macro that takes any number of further arguments.
pub(crate) const ELLIPSIS: &str = "...";

/// `(a, b)`, or `, a, b`, or nothing.
pub(crate) fn names(cursor: &mut Cursor) -> Checked<Vec<String>> {
    let has_brackets = cursor.eat_spaced(b'(');
    let mut names = Vec::new();
    let mut goes_on = has_brackets || cursor.eat_spaced(b',');
    while goes_on && !cursor.at_end() && cursor.peek() != Some(b')') {
        if names.len() == limits::PARAMETERS {
            return Err(Problem::too_many(cursor.here(), "parameters", limits::PARAMETERS));
        }
        let name = if cursor.eat_text(ELLIPSIS) { ELLIPSIS } else { text::name(cursor)?.text };
        names.push(name.to_owned());
        goes_on = cursor.eat_spaced(b',');
    }
    if has_brackets {
        cursor.expect(b')')?;
    }
    Ok(names)
}

/// The text up to the next comma or the closing bracket of the call, without any quotes around it.
pub(crate) fn text_argument(cursor: &mut Cursor) -> String {
    let rest = cursor.rest();
    let mut open_brackets = 0;
    let end = find_unquoted(rest, false, |_, byte| {
        open_brackets += i32::from(byte == b'(') - i32::from(byte == b')');
        open_brackets < 0 || (open_brackets == 0 && byte == b',')
    });
    let argument = &rest[..end.unwrap_or(rest.len())];
    cursor.advance(argument.len());
    text::unquoted(argument.trim_ascii())
}

pub(crate) fn wrong_count(name: Word, wanted: usize, given: usize) -> Problem {
    let plural = if wanted == 1 { "" } else { "s" };
    Problem::error(name.span, format!("`{}` takes {wanted} argument{plural}, but is given {given}", name.text))
}
