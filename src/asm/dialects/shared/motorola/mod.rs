//! What the assemblers for Motorola's CPUs have in common.

pub(crate) mod as11;
pub(crate) mod operands;
