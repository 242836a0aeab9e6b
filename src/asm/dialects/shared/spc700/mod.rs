//! What the assemblers for the SPC700 have in common.

pub(crate) mod clues;
pub(crate) mod mnemonics;
pub(crate) mod operands;
pub(crate) mod syntax;
