//! What these sources add to the usual lines: local and anonymous labels, and other assemblers' mnemonics.

use super::text_defines;
use crate::asm::core::parse::{Head, Operation, terms};
use crate::asm::core::source::Origin;
use crate::asm::core::{Checked, Cursor, Parser, Word};
use crate::asm::dialects::shared::expressions::dollar_location;
use crate::asm::dialects::shared::head;
use crate::asm::dialects::shared::scopes::{self, EVERYWHERE, Scopes};
use crate::asm::dialects::shared::spc700::mnemonics::SpelledMnemonic;
use crate::asm::dialects::shared::spc700::operands;
use crate::asm::dialects::shared::spc700::syntax::SONY_NUMBERS;

fn is_local(name: &str) -> bool {
    name.starts_with(['.', '@', '?'])
}

/// A local label's name after that of the last label that was not local.
fn full_name(parser: &mut Parser, local: Word) -> Checked<String> {
    parser.state::<Scopes>().local_name(EVERYWHERE, 1, "", local)
}

pub(super) fn read(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    if text_defines::expand(parser, *cursor)? {
        return Ok(());
    }
    let mut ahead = cursor.after_blanks();
    if let Some(signs) = scopes::anonymous_definition(&mut ahead) {
        scopes::place_anonymous(parser, EVERYWHERE, signs);
        *cursor = ahead;
    }
    let Head { mut label, operation } = head::label_and_operation(parser, cursor)?;
    let is_address_label = !operation.is_some_and(|(_, operation)| operation.takes_label());
    let scoped_name;
    if is_address_label && let Some(label) = &mut label {
        if is_local(label.text) {
            scoped_name = full_name(parser, *label)?;
            label.text = &scoped_name;
        } else if !matches!(parser.sources().origin(label.span.line), Origin::Macro(_)) {
            parser.state::<Scopes>().set_parent(EVERYWHERE, 0, label.text);
        }
    }
    // Only unknown words are taken apart: `SET1 $12` is bit 1 to asar, but here it is more likely a slip.
    if let Some((word, Operation::Unknown)) = operation
        && parser.cpu().is_some()
        && let Some(spelled) = SpelledMnemonic::find(word.text)
    {
        parser.place_label(label);
        cursor.skip_blanks();
        let first_argument = parser.builder.next_argument();
        operands::read(parser, &spelled, &SONY_NUMBERS, cursor)?;
        parser.end_of_statement(cursor)?;
        parser.builder.append_instruction(spelled.mnemonic, first_argument, word.span);
        return Ok(());
    }
    parser.finish_statement(Ok(Head { label, operation }), cursor)
}

/// Also `$` for the location, and local labels.
pub(super) fn term(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    if dollar_location(parser, cursor) {
        return Ok(());
    }
    let mut ahead = *cursor;
    // An equate may have a name that looks local, and is not.
    if is_local(cursor.rest())
        && let Some(name) = ahead.name(&parser.syntax.name_chars)
        && !parser.symbols().is_defined(name.text)
    {
        let full_name = full_name(parser, name)?;
        parser.push_symbol(Word { text: &full_name, ..name });
        *cursor = ahead;
        return Ok(());
    }
    terms::standard(parser, cursor)
}
