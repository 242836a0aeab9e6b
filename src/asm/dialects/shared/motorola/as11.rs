//! The syntax of Motorola's AS0 and AS11, which their descendants start from.

use super::operands;
use crate::asm::core::Directive::{self, Simple, TakesLabel};
use crate::asm::core::cursor::NameChars;
use crate::asm::core::expression::Binary::*;
use crate::asm::core::expression::{Term, Unary};
use crate::asm::core::layout::ForwardReferences;
use crate::asm::core::parse::{Columns, ExpressionSyntax, Operator, Syntax, terms};
use crate::asm::core::symbols::LocalNames;
use crate::asm::core::{Checked, Cursor, Parser};
use crate::asm::dialects::shared::{blocks, data, directives, head, preprocessor};
use crate::common::Cpu;

pub(crate) const SYNTAX: Syntax = Syntax {
    columns: Columns::Fields,
    separator: None,
    name_chars: NameChars::new(".`", ".$`"),
    is_case_sensitive: false,
    // As in ``loop` `` and `10$`.
    local_names: LocalNames { mark: Some(b'`'), after_number: Some(b'$') },
    forward_references: ForwardReferences::Long,
    expressions: ExpressionSyntax {
        binary: LEFT_TO_RIGHT,
        prefix: PREFIXES,
        radix_prefixes: &[("$", 16), ("%", 2), ("@", 8), ("&", 10), ("!", 10), ("0x", 16)],
        radix_suffixes: &[(b'H', 16), (b'B', 2), (b'O', 8), (b'Q', 8), (b'D', 10), (b'T', 10)],
        term,
        ends_before: |_| false,
        has_spaced_operators: false,
    },
    directives: &[DIRECTIVES, preprocessor::DIRECTIVES, directives::COMMON, blocks::COMMON],
    mnemonic_aliases: MNEMONIC_ALIASES,
    statement: Parser::standard_statement,
    head: head::label_and_operation,
    operands: operands::read,
    macro_parameter: blocks::numbered_parameter,
    fast_lines: Some(|_, _, _| {}),
    start: |_| {},
    finish: |_| {},
};

/// They come from as12, and have spread to sources for other assemblers.
pub(crate) const MNEMONIC_ALIASES: &[(Cpu, &str, &str)] =
    &[(Cpu::Hcs12, "BKGND", "BGND"), (Cpu::Hcs12, "CMPS", "CPS"), (Cpu::Hcs12, "LBSR", "JSR")];

/// AS11 passes over the second `#` of `#BUFFER+#SIZE`. A `!` that no digit follows is a logical not.
pub(crate) fn term(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    cursor.eat(b'#');
    if matches!(cursor.bytes(), [b'!', next, ..] if !next.is_ascii_digit()) {
        cursor.advance(1);
        parser.bracketed(cursor)?;
        parser.builder.push_term(Term::Unary(Unary::Not));
        return Ok(());
    }
    terms::standard(parser, cursor)
}

/// `!` is not among them, for `!10` is a decimal number.
const PREFIXES: &[(&str, Unary)] = &[
    ("-", Unary::Negate),
    ("+", Unary::Plus),
    ("~", Unary::Complement),
    ("<", Unary::LowByte),
    (">", Unary::HighByte),
];

/// Arithmetic has no precedence. Comparisons, which the originals lack, bind less tightly.
const LEFT_TO_RIGHT: &[Operator] = &[
    ("+", Add, 3),
    ("-", Subtract, 3),
    ("*", Multiply, 3),
    ("/", Divide, 3),
    ("%", Remainder, 3),
    ("&&", LogicalAnd, 1),
    ("||", LogicalOr, 1),
    ("&", And, 3),
    ("|", Or, 3),
    ("^", Xor, 3),
    ("<<", ShiftLeft, 3),
    (">>", ShiftRight, 3),
    ("==", Equal, 2),
    ("=", Equal, 2),
    ("!=", NotEqual, 2),
    // The spellings of Motorola's resident assemblers.
    ("!.", And, 3),
    ("!+", Or, 3),
    ("!X", Xor, 3),
    ("!<", ShiftLeft, 3),
    ("!>", ShiftRight, 3),
    ("<>", NotEqual, 2),
    ("<=", LessOrEqual, 2),
    (">=", GreaterOrEqual, 2),
    ("<", Less, 2),
    (">", Greater, 2),
];

pub(crate) const DIRECTIVES: &[(&str, Directive)] = &[
    ("FCB", Simple(data::values::<1>)),
    ("FDB", Simple(data::values::<2>)),
    ("FCC", Simple(data::delimited_text)),
    ("ASCII", Simple(data::delimited_text)),
    ("ASCIZ", Simple(data::text_and_zero)),
    ("FCN", Simple(data::text_and_zero)),
    ("BLKB", Simple(data::reserve::<1>)),
    ("BLKW", Simple(data::reserve::<2>)),
    ("LIB", Simple(directives::include)),
    ("RMW", Simple(data::reserve::<2>)),
    ("RMB", Simple(data::reserve::<1>)),
    ("BSZ", Simple(data::zeros)),
    ("ZMB", Simple(data::zeros)),
    ("FILL", Simple(data::value_then_count)),
    ("DC", Simple(data::values::<1>)),
    ("DC.B", Simple(data::values::<1>)),
    ("DC.W", Simple(data::values::<2>)),
    ("DC.L", Simple(data::values::<4>)),
    ("DS.B", Simple(data::reserve::<1>)),
    ("DS.W", Simple(data::reserve::<2>)),
    ("DS.L", Simple(data::reserve::<4>)),
    ("DCB", Simple(data::count_then_value::<1>)),
    ("DCB.B", Simple(data::count_then_value::<1>)),
    ("DCB.W", Simple(data::count_then_value::<2>)),
    ("DCB.L", Simple(data::count_then_value::<4>)),
    ("END", Simple(end_of_program)),
    ("EVEN", TakesLabel(directives::align_to::<2>)),
    ("MON", Simple(directives::ignored)),
    ("NAM", Simple(directives::ignored)),
    ("NAME", Simple(directives::ignored)),
    ("OPT", Simple(directives::ignored)),
    ("PAG", Simple(directives::ignored)),
    ("SPC", Simple(directives::ignored)),
    ("STTL", Simple(directives::ignored)),
    ("TTL", Simple(directives::ignored)),
];

/// `END start`. AS0 and AS11 read on after it, and some sources have their vectors there.
fn end_of_program(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    if parser.is_in_conditional() {
        return directives::end_of_file(parser, cursor);
    }
    parser.end_at_first_text(cursor.here());
    // They never look at the operand either, so it may be a comment.
    let mut ahead = *cursor;
    let is_unknown = ahead.name(&parser.syntax.name_chars).is_some_and(|name| !parser.symbols().is_defined(name.text));
    if !is_unknown || ahead.after_blanks().at_end() {
        let _ = directives::entry(parser, cursor);
    }
    cursor.skip_line();
    Ok(())
}
