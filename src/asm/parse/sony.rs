//! What sources in Sony's spelling add to plain lines: local and anonymous labels, and other assemblers' mnemonics.

use super::operation::Operation;
use super::scopes::{EVERYWHERE, anonymous_definition, anonymous_use};
use super::spc700_operands::{self, SONY, SpelledMnemonic};
use super::{Cursor, Directive, Head, Parser, Word, directives, head, terms, text_defines};
use crate::asm::expression::{Expression, Term};
use crate::asm::program::{Kind, ListRange};
use crate::asm::report::Checked;
use crate::asm::source::Origin;

fn is_local(name: &str) -> bool {
    name.starts_with(['.', '@', '?'])
}

pub(in crate::asm) fn statement(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    if text_defines::expand(parser, *cursor)? {
        return Ok(());
    }
    let mut ahead = cursor.after_blanks();
    if let Some(signs) = anonymous_definition(&mut ahead) {
        parser.place_anonymous(EVERYWHERE, signs);
        *cursor = ahead;
    }
    let Head { mut label, operation } = head::label_and_operation(parser, cursor)?;
    let takes_label =
        matches!(operation, Some((_, Operation::Directive(Directive::TakesLabel(_) | Directive::Block(_)))));
    let full_name;
    match &mut label {
        Some(label) if !takes_label && is_local(label.text) => {
            full_name = parser.scopes.local(EVERYWHERE, 1, "", *label)?;
            label.text = &full_name;
        }
        Some(label) if !takes_label && !matches!(parser.sources.origin(label.span.line), Origin::Macro(_)) => {
            parser.scopes.open(EVERYWHERE, 0, label.text);
        }
        _ => {}
    }
    // `SET1 $12` is bit 1 to asar, but here it is more likely a slip.
    if let Some((word, Operation::Unknown)) = operation
        && let Some(spelled) = SpelledMnemonic::find(word.text).filter(|_| parser.assumptions.cpu.is_some())
    {
        parser.place_label(label);
        cursor.skip_blanks();
        let first = parser.program.arguments.len();
        spc700_operands::operands(parser, &spelled, &SONY, cursor)?;
        parser.end_of_statement(cursor)?;
        parser.append(
            Kind::Instruction(spelled.mnemonic, ListRange::new(first..parser.program.arguments.len())),
            word.span,
        );
        return Ok(());
    }
    parser.perform(Ok(Head { label, operation }), cursor)
}

/// An operand's value, which may be a `+` or `-` label.
pub(super) fn expression(parser: &mut Parser, cursor: &mut Cursor) -> Checked<Expression> {
    let Some(signs) = anonymous_use(cursor) else { return parser.expression(cursor) };
    let (id, opening) = (parser.anonymous(EVERYWHERE, signs)?, parser.program.terms.open());
    parser.program.terms.push(Term::Symbol { id, start: signs.span.start, end: signs.span.end });
    Ok(parser.program.terms.close(opening, signs.span))
}

/// A `$` with no digits is the location, as `*` is.
pub(in crate::asm) fn term(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let mut ahead = *cursor;
    if ahead.eat(b'$') && !ahead.peek().is_some_and(|next| next.is_ascii_alphanumeric()) {
        parser.push_location(ahead.since(*cursor));
    } else if is_local(cursor.rest())
        && let Some(name) = ahead.name(&parser.dialect.name_chars)
        && !parser.program.symbols.is_defined(name.text)
    {
        let full_name = parser.scopes.local(EVERYWHERE, 1, "", name)?;
        parser.push_symbol(Word { text: &full_name, ..name });
    } else {
        return terms::standard(parser, cursor);
    }
    *cursor = ahead;
    Ok(())
}

/// `.DEFINE name value`, where the value is 1 if it is left out.
pub(in crate::asm) fn define(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let name = parser.name(cursor)?;
    if text_defines::define(parser, name, cursor)? {
        return Ok(());
    }
    let _ = cursor.eat_spaced(b'=') || cursor.eat_spaced(b',') || cursor.skip_blanks();
    if cursor.at_end() {
        let one = parser.program.terms.constant(1, name.span);
        parser.define(name, crate::asm::symbols::Definition::Constant(one));
        return Ok(());
    }
    directives::constant(parser, Some(name), cursor)
}

/// `INCBIN "file", start, length`, where the numbers may be left out.
pub(in crate::asm) fn binary(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let name = directives::word_or_quoted(cursor, "a file name")?;
    let mut number = || cursor.eat_spaced(b',').then(|| parser.value_now(cursor)).transpose();
    let (start, length) = (number()?.unwrap_or(0), number()?);
    super::asar::data::append_file(parser, name, start, length.map(|length| start.saturating_add(length)))
}
