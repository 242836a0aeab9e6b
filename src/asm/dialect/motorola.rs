//! Motorola's freeware assemblers AS0 and AS11, and the listings of the 1970s.

use super::{Columns, Dialect, Evidence, ForwardReferences, Glimpse};
use crate::asm::expand::macros::numbered_parameter;
use crate::asm::expression::Binary::*;
use crate::asm::expression::{Term, Unary};
use crate::asm::parse::Directive::{Plain, TakesLabel};
use crate::asm::parse::{
    Alphabet, Cursor, Directive, ExpressionSyntax, Operator, Parser, blocks, data, directives, head, motorola_operands,
    preprocessor, terms,
};
use crate::asm::report::Checked;
use crate::common::Cpu;

pub(super) const MOTOROLA: Dialect = Dialect {
    name: "motorola",
    cpus: &[Cpu::M6800, Cpu::Hc11, Cpu::Hcs12],
    forward_references: ForwardReferences::Long,
    columns: Columns::Fields,
    alphabet: Alphabet::new(".`", ".$`"),
    expressions: EXPRESSIONS,
    directives: &[DIRECTIVES, preprocessor::DIRECTIVES, directives::COMMON, blocks::COMMON],
    head: head::label_and_operation,
    operands: motorola_operands::read,
    macro_parameter: numbered_parameter,
    statements: None,
    plain_lines: Some(|_, _, _| {}),
    evidence,
};

pub(super) const EXPRESSIONS: ExpressionSyntax = ExpressionSyntax {
    binary: LEFT_TO_RIGHT,
    prefix: PREFIXES,
    radix_prefixes: &[("$", 16), ("%", 2), ("@", 8), ("&", 10), ("!", 10), ("0x", 16)],
    radix_suffixes: &[(b'H', 16), (b'B', 2), (b'O', 8), (b'Q', 8), (b'D', 10), (b'T', 10)],
    term,
    ends_before: |_| false,
    has_spaced_operators: false,
};

/// The others are not for the 6800, and AS11's kin for the HC11 have a preprocessor as MiniIDE has.
fn evidence(line: &Glimpse) -> Evidence {
    let is_habit = match line.cpu {
        Some(Cpu::M6800) => true,
        Some(Cpu::Hcs12) => false,
        _ => preprocessor::is_in(line) || line.has_operation(&["NAM", "OPT"]),
    };
    if is_habit { Evidence::Hint } else { Evidence::None }
}

/// AS11 passes over the second `#` of `#BUFFER+#SIZE`.
pub(super) fn term(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    cursor.eat(b'#');
    if matches!(cursor.bytes(), [b'!', next, ..] if !next.is_ascii_digit()) {
        cursor.advance(1);
        parser.bracketed(cursor)?;
        parser.program.terms.push(Term::Unary(Unary::Not));
        return Ok(());
    }
    terms::plain(parser, cursor)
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
    ("&&", Both, 1),
    ("||", Either, 1),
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

pub(super) const DIRECTIVES: &[(&str, Directive)] = &[
    ("FCB", Plain(data::values::<1>)),
    ("FDB", Plain(data::values::<2>)),
    ("FCC", Plain(data::delimited_text)),
    ("ASCII", Plain(data::delimited_text)),
    ("ASCIZ", Plain(data::text_and_zero)),
    ("FCN", Plain(data::text_and_zero)),
    ("BLKB", Plain(data::reserve::<1>)),
    ("BLKW", Plain(data::reserve::<2>)),
    ("LIB", Plain(directives::include)),
    ("RMW", Plain(data::reserve::<2>)),
    ("RMB", Plain(data::reserve::<1>)),
    ("BSZ", Plain(data::zeros)),
    ("ZMB", Plain(data::zeros)),
    ("FILL", Plain(data::value_then_count)),
    ("DC", Plain(data::values::<1>)),
    ("DC.B", Plain(data::values::<1>)),
    ("DC.W", Plain(data::values::<2>)),
    ("DC.L", Plain(data::values::<4>)),
    ("DS.B", Plain(data::reserve::<1>)),
    ("DS.W", Plain(data::reserve::<2>)),
    ("DS.L", Plain(data::reserve::<4>)),
    ("DCB", Plain(data::count_then_value::<1>)),
    ("DCB.B", Plain(data::count_then_value::<1>)),
    ("DCB.W", Plain(data::count_then_value::<2>)),
    ("DCB.L", Plain(data::count_then_value::<4>)),
    ("END", Plain(directives::end_of_program)),
    ("EVEN", TakesLabel(directives::even)),
    ("MON", Plain(directives::ignored)),
    ("NAM", Plain(directives::ignored)),
    ("NAME", Plain(directives::ignored)),
    ("OPT", Plain(directives::ignored)),
    ("PAG", Plain(directives::ignored)),
    ("SPC", Plain(directives::ignored)),
    ("STTL", Plain(directives::ignored)),
    ("TTL", Plain(directives::ignored)),
];
