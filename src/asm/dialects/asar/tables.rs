//! Tables of characters' codes, read from files.

use crate::asm::core::parse::terms::byte_of;
use crate::asm::core::{Checked, Cursor, Parser, Problem, Word, limits};
use crate::asm::dialects::shared::asar_family::characters::CharacterTable;
use crate::asm::dialects::shared::asar_family::location::pulled;
use crate::asm::dialects::shared::text::{file_name, one_of};
use crate::common::text::decode_for_editing;

/// What `pushtable` has saved.
#[derive(Default)]
struct SavedTables(Vec<CharacterTable>);

/// `table "file"`, whose lines are `A=1F`, or `1F=A` after `,rtl`.
pub(super) fn load(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let start = *cursor;
    let name = file_name(cursor)?;
    let span = cursor.since(start);
    let is_reversed = cursor.eat_spaced(b',') && one_of(cursor, &["ltr", "rtl"])? == "rtl";
    let bytes = parser.read_binary(Word { text: &name, span })?;
    parser.charge_for(&bytes, span)?;
    // This keeps a no-break space, to which a table may give a code of its own.
    let content = decode_for_editing(&bytes);
    let table = parser.state::<CharacterTable>();
    for (number, line) in (1..).zip(content.lines()).filter(|(_, line)| !line.is_empty()) {
        let Some((character, code)) = entry(line, is_reversed) else {
            return Err(Problem::error(span, format!("line {number} of `{name}` is not a character and its code")));
        };
        table.set_code(byte_of(character, span)?, code);
    }
    Ok(())
}

/// The character may be a `=` itself, so the line is split at the one that is next to the code.
fn entry(line: &str, is_reversed: bool) -> Option<(char, u32)> {
    let (character, code) = if is_reversed {
        let (code, character) = line.split_once('=')?;
        (character, code)
    } else {
        line.rsplit_once('=')?
    };
    Some((character.parse().ok()?, u32::from_str_radix(code.trim(), 16).ok()?))
}

pub(super) fn clear(parser: &mut Parser, _: &mut Cursor) -> Checked {
    *parser.state() = CharacterTable::default();
    Ok(())
}

pub(super) fn push(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let table = parser.state::<CharacterTable>().clone();
    let SavedTables(saved) = parser.state();
    if saved.len() >= limits::NESTING {
        return Err(Problem::too_deep(cursor.here(), "pushed tables", limits::NESTING));
    }
    saved.push(table);
    Ok(())
}

pub(super) fn pull(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    *parser.state() = pulled(&mut parser.state::<SavedTables>().0, "pushtable", cursor)?;
    Ok(())
}
