//! CodeWarrior's statements, where they differ from the usual ones.

use super::{macros, sections};
use crate::asm::core::parse::{Head, Operation};
use crate::asm::core::{Checked, Cursor, Directive, Parser};
use crate::asm::dialects::shared::head::label_and_operation;
use crate::asm::dialects::shared::motorola;
use crate::isa::{Mnemonic, Size};

pub(super) fn read(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    sections::open_first(parser, cursor.here());
    let head = head(parser, cursor);
    parser.finish_statement(head, cursor)
}

pub(super) fn head<'a>(parser: &mut Parser, cursor: &mut Cursor<'a>) -> Checked<Head<'a>> {
    let line = *cursor;
    let mut head = label_and_operation(parser, cursor)?;
    match head.operation {
        // Even `RTS` is a label in the first column.
        Some((word, Operation::Instruction(_))) if word.span.start == 0 && cursor.after_blanks().at_end() => {
            head = Head { label: Some(word), operation: None };
        }
        Some((word, Operation::Macro(_) | Operation::Unknown)) if macros::find(parser, word.text).is_some() => {
            // The call reads the name again, for the size that may follow it.
            *cursor = line;
            cursor.advance(word.span.start as usize);
            head.operation = Some((word, Operation::Directive(Directive::Simple(macros::call))));
        }
        _ => {}
    }
    Ok(head)
}

/// An operand may end in `.B` or `.W`, which chooses its size. A `*` after the operands starts a comment.
pub(super) fn operands(parser: &mut Parser, mnemonic: Mnemonic, cursor: &mut Cursor) -> Checked<Mnemonic> {
    sections::end_offsets(parser, cursor.here());
    let start = *cursor;
    let first_argument = parser.builder.next_argument();
    let mnemonic = motorola::operands::read(parser, mnemonic, cursor)?;
    for argument in parser.builder.arguments_mut(first_argument) {
        let end = argument.value.span.end.saturating_sub(start.here().start);
        match start.bytes()[..end as usize] {
            [.., b'.', b'B' | b'b'] => argument.size = Size::Short,
            [.., b'.', b'W' | b'w'] => argument.size = Size::Long,
            _ => {}
        }
    }
    if cursor.after_blanks().peek() == Some(b'*') {
        cursor.skip_line();
    }
    Ok(mnemonic)
}
