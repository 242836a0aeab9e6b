//! The start of a line, its label and its operation, as most assemblers write it.

use super::directives;
use crate::asm::core::parse::{Columns, Head, Operation};
use crate::asm::core::{Checked, Cursor, Directive, Parser, Word};
use crate::common::Cpu;
use crate::isa::Mnemonic;

/// A label ends with a colon, starts in the first column, or comes before a directive such as `EQU`.
/// A line that starts with `*` is a comment.
pub(crate) fn label_and_operation<'a>(parser: &mut Parser, cursor: &mut Cursor<'a>) -> Checked<Head<'a>> {
    skip_line_number(cursor);
    let is_indented = cursor.skip_blanks();
    let start = *cursor;
    let Some(name) = cursor.name(&parser.syntax.name_chars) else {
        return Ok(Head { label: None, operation: operation(parser, cursor)? });
    };
    if cursor.eat(b':') {
        cursor.eat(b':');
        return Ok(Head { label: Some(name), operation: operation(parser, cursor)? });
    }
    // With no colon, the name may be a label or the operation. Both are tried, and what follows it decides.
    let mut after_label = *cursor;
    let is_whole_word = cursor.at_field_end() || cursor.peek() == Some(b'=');
    *cursor = start;
    let first = operation(parser, cursor)?;
    let meaning = first.map_or(Operation::Unknown, |(_, meaning)| meaning);
    let is_unknown = matches!(meaning, Operation::Unknown);
    if !is_unknown && (is_indented || !is_whole_word) {
        return Ok(Head { label: None, operation: first });
    }
    if !is_whole_word && !is_indented {
        return Err(after_label.expected("a blank or `:` after the label"));
    }
    let second = operation(parser, &mut after_label);
    let is_label = match second {
        Ok(Some((_, operation))) if operation.takes_label() => true,
        _ if is_indented => false,
        _ if is_unknown => true,
        Ok(None) => is_label_when_alone(parser, meaning),
        // What follows could be its operand, if it has any.
        Ok(Some((_, Operation::Unknown))) | Err(_) => {
            matches!(meaning, Operation::Instruction(it) if !it.takes_operands())
        }
        Ok(Some(_)) => true,
    };
    if !is_label {
        return Ok(Head { label: None, operation: first });
    }
    *cursor = after_label;
    Ok(Head { label: Some(name), operation: second? })
}

/// Whether a word that could be an operation is a label when it has the first column and the line to itself.
fn is_label_when_alone(parser: &Parser, meaning: Operation) -> bool {
    match meaning {
        Operation::Directive(Directive::Else | Directive::EndIf | Directive::EndBlock) | Operation::Macro(_) => false,
        Operation::Instruction(mnemonic) if mnemonic.fewest_operands() > 0 => true,
        _ => parser.syntax.columns == Columns::Fields,
    }
}

/// The editors of the 1970s put a number and one space before each line.
fn skip_line_number(cursor: &mut Cursor) {
    let mut ahead = *cursor;
    if !ahead.take_while(|byte| byte.is_ascii_digit()).text.is_empty() && ahead.at_field_end() {
        ahead.eat(b' ');
        *cursor = ahead;
    }
}

/// Steps over the `* =` of `* = $1000`, which would otherwise pass for a comment.
fn is_origin(cursor: &mut Cursor) -> bool {
    let mut ahead = *cursor;
    if !(ahead.eat(b'*') && ahead.eat_spaced(b'=')) {
        return false;
    }
    let mut address = ahead;
    let has_digits = address.eat(b'$') && !address.take_while(|byte| byte.is_ascii_hexdigit()).text.is_empty();
    let is_origin = has_digits && address.after_blanks().at_end();
    if is_origin {
        *cursor = ahead;
    }
    is_origin
}

/// Steps over the operation, and looks it up. `None` if only a comment is left.
pub(crate) fn operation<'a>(parser: &mut Parser, cursor: &mut Cursor<'a>) -> Checked<Option<(Word<'a>, Operation)>> {
    cursor.skip_blanks();
    let start = *cursor;
    if is_origin(cursor) {
        return Ok(Some((cursor.word_since(start), Operation::Directive(Directive::TakesLabel(directives::origin)))));
    }
    match cursor.peek() {
        None | Some(b';' | b'*') => return Ok(None),
        Some(b'/') if cursor.rest().starts_with("//") => return Ok(None),
        Some(b'=') => cursor.advance(1),
        Some(first) if first.is_ascii_alphabetic() || matches!(first, b'_' | b'.' | b'#' | b'$') => {
            cursor.advance(1);
            cursor.take_while(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.'));
        }
        Some(_) => return Err(cursor.expected("a label, an instruction or a directive")),
    }
    let word = cursor.word_since(start);
    let meaning = match (parser.operation(word.text), parser.cpu()) {
        (Operation::Unknown, Some(cpu)) => {
            joined_mnemonic(cpu, word.text, cursor).map_or(Operation::Unknown, Operation::Instruction)
        }
        (meaning, _) => meaning,
    };
    Ok(Some((word, meaning)))
}

/// The instruction that `stem` makes with a lone `A` or `B` at the cursor, as in `LDA A #7`.
#[inline(always)]
pub(crate) fn joined_mnemonic(cpu: Cpu, stem: &str, cursor: &mut Cursor) -> Option<Mnemonic> {
    let mut ahead = cursor.after_blanks();
    let letter = ahead.peek().filter(|letter| matches!(letter, b'A' | b'B' | b'a' | b'b'))?;
    ahead.advance(1);
    if !ahead.at_field_end() || stem.len() != 3 {
        return None;
    }
    let mut name = [letter; 4];
    name[..3].copy_from_slice(stem.as_bytes());
    let joined = Mnemonic::find(cpu, str::from_utf8(&name).ok()?)?;
    *cursor = ahead;
    Some(joined)
}
