//! What a survey notes for the sake of the search for pointers: where operands lie, and which constants are made.

use rustc_hash::FxHashSet;

use super::state::Word;
use crate::common::Banked;

/// An offset from this up is taken for the address of a table, to which the register is the index.
pub(super) const LEAST_BASE: i64 = 0x100;

/// Stands for the instruction that made a constant of the file's data.
pub(super) const IN_FILE: Banked = Banked::LAST;

/// Where a constant is kept. A word is known by its high byte, which is the one that decides where it points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Holder {
    Register(u8),
    /// This far from the top, if that is known.
    Stack(Option<u8>),
    Memory(u16),
    /// Wherever a pointer may lead.
    Anywhere,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Constant {
    pub value: u16,
    /// It is in one of the SPC700's index registers, and so can only be a direct address.
    pub is_byte: bool,
    /// It was made as two bytes, which may have nothing to do with each other.
    pub is_split: bool,
    pub holder: Holder,
    /// The instruction after the one that made it.
    pub next: Banked,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum UseKind {
    /// By its position.
    Operand(usize),
    /// The word that an indirect operand's address is read from.
    Pointer,
}

#[derive(Default)]
pub(super) struct Record {
    /// An instruction, and an address that it has used.
    pub uses: FxHashSet<(Banked, UseKind, Word)>,
    pub constants: FxHashSet<Constant>,
    /// The instructions that may use an unknown address while the SPC700's direct page is page 0.
    pub in_page_zero: FxHashSet<Banked>,
}
