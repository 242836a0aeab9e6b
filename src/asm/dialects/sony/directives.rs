//! Sources in Sony's spelling were written for TASM, WLA-DX, vasm and others, and use the directives of them all.

use super::text_defines;
use crate::asm::core::Directive::{self, EndBlock, Simple};
use crate::asm::core::{Checked, Cursor, Parser};
use crate::asm::dialects::shared::{data, directives, text};

pub(super) const ALL: &[(&str, Directive)] = &[
    ("INCBIN", Simple(binary)),
    ("DEFINE", Simple(define)),
    ("#DEFINE", Simple(define)),
    ("DEF", Simple(define)),
    ("BYT", Simple(data::values::<1>)),
    ("TEXT", Simple(data::values::<1>)),
    ("ASCII", Simple(data::values::<1>)),
    ("ASCIIZ", Simple(data::escaped_text::<true>)),
    ("ADDR", Simple(data::values::<2>)),
    ("DL", Simple(data::values::<3>)),
    ("DD", Simple(data::values::<4>)),
    ("BLOCK", Simple(data::reserve::<1>)),
    ("RES", Simple(data::reserve::<1>)),
    ("DSB", Simple(data::reserve::<1>)),
    ("DSW", Simple(data::reserve::<2>)),
    ("ENDMACRO", EndBlock),
    ("EXPORT", Simple(directives::ignored)),
    ("GLOBAL", Simple(directives::ignored)),
];

/// `.DEFINE name value`, with a blank, a `=` or a comma before the value.
fn define(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let name = parser.name(cursor)?;
    if text_defines::define(parser, name, cursor)? {
        return Ok(());
    }
    if !cursor.eat_spaced(b'=') && !cursor.eat_spaced(b',') {
        cursor.skip_blanks();
    }
    directives::define_constant(parser, name, cursor)
}

/// `INCBIN "file", start, length`, where the numbers may be left out.
fn binary(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let name = text::word_or_quoted(cursor, "a file name")?;
    let start = if cursor.eat_spaced(b',') { parser.value_now(cursor)? } else { 0 };
    let end = if cursor.eat_spaced(b',') { Some(start.saturating_add(parser.value_now(cursor)?)) } else { None };
    data::append_file(parser, name, start, end)
}
