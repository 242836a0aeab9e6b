//! The rewriting of a statement's text before it is read. First the lines that continue it are joined to it, then a
//! macro's arguments are put in place, and then the defines.

use super::{arguments, defines};
use crate::asm::core::expand::Line;
use crate::asm::core::{Checked, Cursor, Parser, Span};
use crate::asm::dialects::shared::asar_family::statement::separator;
use crate::asm::dialects::shared::text::without_comment;

/// False for most statements, which are then read where they stand.
pub(super) fn could_change(cursor: Cursor) -> bool {
    let code = without_comment(cursor.rest());
    code.ends_with(',') || code.bytes().any(|byte| matches!(byte, b'!' | b'<' | b'\\'))
}

/// The rest of the statement as a line of its own, with nothing left to replace.
pub(super) fn operands(parser: &mut Parser, cursor: &mut Cursor) -> Checked<Line> {
    let (text, span) = whole_text(parser, cursor)?;
    let text = defines::expanded(parser, &text, span)?;
    parser.rewritten_line(text, span)
}

/// `None` if the statement sets a define, or has become several, which are read next.
pub(super) fn statement(parser: &mut Parser, cursor: &mut Cursor) -> Checked<Option<Line>> {
    let (mut text, span) = whole_text(parser, cursor)?;
    if !is_several(&text) {
        if defines::assignment(parser, &text, span)? {
            return Ok(None);
        }
        text = defines::expanded(parser, &text, span)?;
        if !is_several(&text) {
            return parser.rewritten_line(text, span).map(Some);
        }
        // Each statement will come through here again, and must not be expanded twice.
        text = text.replace('\\', "\\\\").replace('!', "\\!");
    }
    parser.repeat_text(&text, 1, span)?;
    Ok(None)
}

fn is_several(text: &str) -> bool {
    separator::<false>(text).is_some()
}

/// The rest of the statement, with the lines that continue it and the macro's arguments in place.
fn whole_text(parser: &mut Parser, cursor: &mut Cursor) -> Checked<(String, Span)> {
    cursor.skip_blanks();
    let start = *cursor;
    let mut text = without_comment(cursor.rest()).to_owned();
    cursor.advance(text.len());
    let span = cursor.since(start);
    cursor.skip_line();
    while text.ends_with([',', '\\']) {
        let Some(line) = parser.next_line() else { break };
        if text.ends_with('\\') {
            text.pop();
        }
        text += without_comment(line.cursor().rest());
    }
    Ok((arguments::substitute(parser, text, span)?, span))
}
