//! Operators and terms that several dialects have.

use crate::asm::core::expression::Binary::*;
use crate::asm::core::expression::Unary;
use crate::asm::core::parse::Operator;
use crate::asm::core::{Cursor, Parser};

/// `<` and `>` are the low and the high byte.
pub(crate) const PREFIX_OPERATORS: &[(&str, Unary)] = &[
    ("-", Unary::Negate),
    ("+", Unary::Plus),
    ("~", Unary::Complement),
    ("!", Unary::Not),
    ("<", Unary::LowByte),
    (">", Unary::HighByte),
];

/// With the precedence that they have in C.
pub(crate) const C_OPERATORS: &[Operator] = &[
    ("+", Add, 9),
    ("-", Subtract, 9),
    ("*", Multiply, 10),
    ("/", Divide, 10),
    ("%", Remainder, 10),
    ("<<", ShiftLeft, 8),
    (">>", ShiftRight, 8),
    ("<>", NotEqual, 6),
    ("<=", LessOrEqual, 7),
    (">=", GreaterOrEqual, 7),
    ("<", Less, 7),
    (">", Greater, 7),
    ("==", Equal, 6),
    ("=", Equal, 6),
    ("!=", NotEqual, 6),
    ("&&", LogicalAnd, 2),
    ("||", LogicalOr, 1),
    ("&", And, 5),
    ("^", Xor, 4),
    ("|", Or, 3),
];

/// Pushes the location for a `$` with no digits. False if there is none at the cursor.
pub(crate) fn dollar_location(parser: &mut Parser, cursor: &mut Cursor) -> bool {
    let mut ahead = *cursor;
    if !ahead.eat(b'$') || ahead.peek().is_some_and(|next| next.is_ascii_alphanumeric()) {
        return false;
    }
    parser.push_location(ahead.since(*cursor));
    *cursor = ahead;
    true
}
