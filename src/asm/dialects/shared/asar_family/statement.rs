//! One statement: any number of labels, and then an assignment, an instruction or a directive.

use super::characters::CharacterTable;
use super::{instruction, labels, math};
use crate::asm::core::cursor::is_blank;
use crate::asm::core::parse::terms::byte_of;
use crate::asm::core::parse::{Head, Operation};
use crate::asm::core::symbols::Definition;
use crate::asm::core::{Checked, Cursor, Parser, Word};
use crate::asm::dialects::shared::spc700::mnemonics::SpelledMnemonic;
use crate::asm::dialects::shared::text::{find_unquoted, is_in_name};

/// Finds a colon between blanks, which ends a statement. With `HAS_ESCAPES`, a backslash hides a quote.
pub(crate) fn separator<const HAS_ESCAPES: bool>(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let is_apart =
        |at: usize| at > 0 && is_blank(bytes[at - 1]) && bytes.get(at + 1).is_none_or(|&next| is_blank(next));
    let found = find_unquoted(text, HAS_ESCAPES, |at, byte| byte == b';' || (byte == b':' && is_apart(at)));
    found.filter(|&at| bytes[at] == b':')
}

/// `is_for_spc700` is false where the source has said that its instructions are another CPU's.
pub(crate) fn read(parser: &mut Parser, cursor: &mut Cursor, is_for_spc700: bool) -> Checked {
    while let Some(label) = labels::next_definition(cursor) {
        labels::place(parser, label)?;
    }
    if assignment(parser, cursor)? || character_assignment(parser, cursor)? {
        return parser.end_of_statement(cursor);
    }
    let head = head(parser, cursor)?;
    if let Some((word, operation)) = head.operation {
        if instruction::is_for_other_cpu(word, operation, *cursor, is_for_spc700) {
            return Err(instruction::not_for_spc700(word));
        }
        if matches!(operation, Operation::Instruction(_) | Operation::Unknown)
            && parser.cpu().is_some()
            && let Some(spelled) = SpelledMnemonic::find(word.text)
        {
            if !is_for_spc700 {
                return Err(instruction::not_for_spc700(word));
            }
            cursor.skip_blanks();
            return instruction::read(parser, spelled, word, cursor);
        }
    }
    parser.finish_statement(Ok(head), cursor)
}

/// Steps over the labels, which [`read`] has placed if the line is not being skipped.
/// The `%` before the name of a macro counts as the directive that calls it.
pub(crate) fn head<'a>(parser: &mut Parser, cursor: &mut Cursor<'a>) -> Checked<Head<'a>> {
    while labels::next_definition(cursor).is_some() {}
    let start = *cursor;
    if cursor.at_end() {
        return Ok(Head::default());
    }
    if !cursor.eat(b'%') && cursor.take_while(|byte| is_in_name(byte) || byte == b'.').text.is_empty() {
        return Err(cursor.expected("a label, an instruction or a directive"));
    }
    let word = cursor.word_since(start);
    Ok(Head { label: None, operation: Some((word, parser.operation(word.text))) })
}

/// `name = value`. False if the statement is none.
fn assignment(parser: &mut Parser, cursor: &mut Cursor) -> Checked<bool> {
    let mut ahead = *cursor;
    let Some(label) = labels::named(&mut ahead) else { return Ok(false) };
    if !ahead.eat_spaced(b'=') {
        return Ok(false);
    }
    *cursor = ahead;
    let value = math::read(parser, cursor).and_then(|(value, span)| value.store(parser, span));
    let definition = value.as_ref().map_or(Definition::Faulty, |&value| Definition::Constant(value));
    let name = label.full_name(parser)?;
    labels::define(parser, Word { text: &name, ..label.name }, definition)?;
    value.map(|_| true)
}

/// `'A' = code`. False if the statement is none.
fn character_assignment(parser: &mut Parser, cursor: &mut Cursor) -> Checked<bool> {
    let start = *cursor;
    if !cursor.eat(b'\'') {
        return Ok(false);
    }
    let character = byte_of(cursor.next_char().unwrap_or_default(), cursor.since(start))?;
    cursor.expect(b'\'')?;
    cursor.expect(b'=')?;
    let code = math::read_now(parser, cursor)?;
    parser.state::<CharacterTable>().set_code(character, code as u32);
    Ok(true)
}
