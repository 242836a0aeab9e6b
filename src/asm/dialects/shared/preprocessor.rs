//! What the descendants of AS11 added to it: directives that start with `#` as in C, and local labels.

use super::text::word_or_quoted;
use super::{blocks, directives};
use crate::asm::core::Directive::{self, Else, ElseIf, EndIf, If, Simple};
use crate::asm::core::dialect::SampleLine;
use crate::asm::core::symbols::Definition;
use crate::asm::core::{Checked, Cursor, Parser};

pub(crate) const DIRECTIVES: &[(&str, Directive)] = &[
    ("#INCLUDE", Simple(directives::include)),
    ("#DEFINE", Simple(define)),
    ("#IF", If(blocks::is_not_zero)),
    ("#IFDEF", If(blocks::is_defined)),
    ("#IFNDEF", If(blocks::is_not_defined)),
    ("#IFEQ", If(is_equal)),
    ("#IFNE", If(|parser, cursor| Ok(!is_equal(parser, cursor)?))),
    ("#IFP", If(is_for_part)),
    ("#IFPART", If(is_for_part)),
    ("#ELIF", ElseIf(blocks::is_not_zero)),
    ("#ELSE", Else),
    ("#ENDIF", EndIf),
    ("#END", EndIf),
    ("LOC", Simple(new_local_scope)),
    ("REDEF", Simple(redefine)),
    ("#ERROR", Simple(directives::error)),
    ("#WARNING", Simple(directives::warning)),
];

/// Whether the line has one of the directives that start with `#`.
pub(crate) fn is_in(line: &SampleLine) -> bool {
    line.text.starts_with('#') && DIRECTIVES.iter().any(|(name, _)| name.eq_ignore_ascii_case(line.words[0]))
}

/// `#define name value` makes a constant.
fn define(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let name = parser.name(cursor)?;
    cursor.skip_blanks();
    directives::define_constant(parser, name, cursor)
}

/// From here on, local labels are other labels than those above.
pub(crate) fn new_local_scope(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    parser.builder.local_scope().region += 1;
    cursor.skip_line();
    Ok(())
}

/// `REDEF name value` changes a constant from this line on.
fn redefine(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let name = parser.name(cursor)?;
    cursor.eat_spaced(b',');
    parser.builder.make_variable(name.text);
    parser.equate(name, cursor, Definition::Variable)
}

/// `#ifeq name value`, which is false if there is no such name. A value that is left out is zero.
fn is_equal(parser: &mut Parser, cursor: &mut Cursor) -> Checked<bool> {
    let mut ahead = *cursor;
    if ahead.name(&parser.syntax.name_chars).is_some_and(|name| !parser.symbols().is_defined(name.text)) {
        cursor.skip_line();
        return Ok(false);
    }
    let value = parser.value_now(cursor)?;
    cursor.eat_spaced(b',');
    let expected = if cursor.after_blanks().at_end() { 0 } else { parser.value_now(cursor)? };
    Ok(value == expected)
}

/// `#ifpart b32` asks for the part that as12's `-p` names. Here a symbol of that name stands for it.
fn is_for_part(parser: &mut Parser, cursor: &mut Cursor) -> Checked<bool> {
    let part = word_or_quoted(cursor, "the name of a part")?;
    Ok(parser.symbols().is_defined(part.text))
}
