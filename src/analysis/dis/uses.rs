//! The ways in which a program refers to a place.

use crate::isa::{Instruction, Location, Operation};

/// In the order in which a label's referrers are listed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Use {
    Call,
    Jump,
    Read,
    Write,
    /// As a number: in an immediate operand, or a pointer.
    Mention,
}

/// What an instruction does with the memory that its operand `at` names.
pub(super) fn use_of(instruction: &Instruction, at: usize) -> Use {
    if instruction.operation() == Operation::LoadAddress {
        Use::Mention
    } else if instruction.writes(Location::Memory(at)) {
        Use::Write
    } else {
        Use::Read
    }
}
