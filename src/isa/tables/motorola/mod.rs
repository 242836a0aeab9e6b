//! What Motorola's mnemonics mean, which is the same on all its CPUs.

pub(super) mod aliases;
mod help;
pub(super) mod meanings;
