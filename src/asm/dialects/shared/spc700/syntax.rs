//! The syntax that the SPC700's dialects start from, with operands as Sony's manual writes them.

use super::mnemonics::SpelledMnemonic;
use super::operands::{self, NumberSyntax};
use crate::asm::core::cursor::NameChars;
use crate::asm::core::expression::{Expression, Term};
use crate::asm::core::layout::ForwardReferences;
use crate::asm::core::parse::{Columns, ExpressionSyntax, Syntax, terms};
use crate::asm::core::symbols::LocalNames;
use crate::asm::core::{Checked, Cursor, Parser};
use crate::asm::dialects::shared::expressions::{C_OPERATORS, PREFIX_OPERATORS};
use crate::asm::dialects::shared::{blocks, head, scopes, text};
use crate::isa::Size;

pub(crate) const SYNTAX: Syntax = Syntax {
    columns: Columns::Free,
    separator: None,
    name_chars: NameChars::new("", ""),
    is_case_sensitive: false,
    local_names: LocalNames::NONE,
    forward_references: ForwardReferences::Shortened,
    expressions: ExpressionSyntax {
        binary: C_OPERATORS,
        prefix: PREFIX_OPERATORS,
        radix_prefixes: &[("$", 16), ("%", 2), ("0x", 16)],
        radix_suffixes: &[(b'H', 16), (b'B', 2), (b'O', 8), (b'Q', 8), (b'D', 10)],
        term: terms::standard,
        ends_before: operands::is_at_index,
        has_spaced_operators: false,
    },
    directives: &[],
    mnemonic_aliases: &[],
    statement: Parser::standard_statement,
    head: head::label_and_operation,
    operands: |parser, mnemonic, cursor| {
        operands::read(parser, &SpelledMnemonic::bare(mnemonic), &SONY_NUMBERS, cursor)?;
        Ok(mnemonic)
    },
    macro_parameter: blocks::numbered_parameter,
    fast_lines: None,
    start: |_| {},
    finish: scopes::finish,
};

/// `!` asks for an absolute address, and `/` inverts a bit.
pub(crate) const SONY_NUMBERS: NumberSyntax = NumberSyntax {
    value: |parser, cursor, _| Ok((value(parser, cursor)?, Size::Auto)),
    size_prefix: |cursor| {
        let size = if cursor.eat(b'!') { Size::Long } else { text::size_prefix(cursor) };
        (size != Size::Auto).then_some(size)
    },
    inversion: |cursor, _| cursor.eat(b'/'),
};

/// An expression, or a `+` or `-` label.
fn value(parser: &mut Parser, cursor: &mut Cursor) -> Checked<Expression> {
    let Some(signs) = scopes::anonymous_use(cursor) else { return parser.expression(cursor) };
    let label = scopes::anonymous_label(parser, scopes::EVERYWHERE, signs)?;
    let start = parser.builder.begin_expression();
    parser.builder.push_term(Term::symbol(label, signs.span));
    Ok(parser.builder.end_expression(start, signs.span))
}
