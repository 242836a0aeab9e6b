//! The instruction tables: for each CPU, every mnemonic with its meaning, its flags and its forms.

pub(super) mod hc11;
pub(super) mod hcs12;
mod instruction_set;
pub(super) mod m6800;
mod m6800_family;
mod motorola;
mod shorthand;
pub(super) mod spc700;
mod terms;

pub(super) use instruction_set::InstructionSet;
