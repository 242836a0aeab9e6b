//! Motorola's freeware assemblers AS0 and AS11, and the listings of the 1970s.

use super::{Columns, Dialect, Evidence, ForwardReferences, SampleLine};
use crate::asm::expand::macros::numbered_parameter;
use crate::asm::expression::Binary::*;
use crate::asm::expression::{Term, Unary};
use crate::asm::parse::Directive::{Simple, TakesLabel};
use crate::asm::parse::{
    Cursor, Directive, ExpressionSyntax, NameChars, Operator, Parser, blocks, data, directives, head,
    motorola_operands, preprocessor, terms,
};
use crate::asm::report::Checked;
use crate::common::Cpu;

pub(super) const MOTOROLA: Dialect = Dialect {
    name: "motorola",
    cpus: &[Cpu::M6800, Cpu::Hc11, Cpu::Hcs12],
    forward_references: ForwardReferences::Long,
    columns: Columns::Fields,
    name_chars: NameChars::new(".`", ".$`"),
    expressions: EXPRESSIONS,
    directives: &[DIRECTIVES, preprocessor::DIRECTIVES, directives::COMMON, blocks::COMMON],
    head: head::label_and_operation,
    operands: motorola_operands::read,
    macro_parameter: numbered_parameter,
    statements: None,
    fast_lines: Some(|_, _, _| {}),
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
fn evidence(line: &SampleLine) -> Evidence {
    let is_idiom = match line.cpu {
        Some(Cpu::M6800) => true,
        Some(Cpu::Hcs12) => false,
        _ => preprocessor::is_in(line) || line.has_operation(&["NAM", "OPT"]),
    };
    if is_idiom { Evidence::Hint } else { Evidence::None }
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

pub(super) const DIRECTIVES: &[(&str, Directive)] = &[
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
    ("END", Simple(directives::end_of_program)),
    ("EVEN", TakesLabel(directives::even)),
    ("MON", Simple(directives::ignored)),
    ("NAM", Simple(directives::ignored)),
    ("NAME", Simple(directives::ignored)),
    ("OPT", Simple(directives::ignored)),
    ("PAG", Simple(directives::ignored)),
    ("SPC", Simple(directives::ignored)),
    ("STTL", Simple(directives::ignored)),
    ("TTL", Simple(directives::ignored)),
];
