//! The parts of a dialect's syntax that are plain data.

use crate::asm::core::expression::Binary;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Columns {
    /// Blanks separate fields: the first column is for labels, and what follows the operands is a comment.
    Fields,
    /// Blanks mean nothing, and a comment needs its `;`.
    Free,
}

/// The spelling, the meaning and the precedence, which is higher for what binds more tightly and at least 1.
pub(crate) type Operator = (&'static str, Binary, u8);
