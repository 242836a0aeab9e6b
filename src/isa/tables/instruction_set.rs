//! All the names that one CPU has for its instructions.

use std::sync::LazyLock;

use crate::isa::row::{Alias, Row};

pub(in crate::isa) struct InstructionSet {
    rows: LazyLock<&'static [Row]>,
    aliases: &'static [&'static [Alias]],
    /// Aliases that a disassembly can be written in, in place of the maker's names.
    pub spellings_6502: &'static [Alias],
}

impl InstructionSet {
    pub(super) const fn new(rows: fn() -> &'static [Row], aliases: &'static [&'static [Alias]]) -> InstructionSet {
        InstructionSet { rows: LazyLock::new(rows), aliases, spellings_6502: &[] }
    }

    pub(super) const fn with_spellings_6502(mut self, spellings: &'static [Alias]) -> InstructionSet {
        self.spellings_6502 = spellings;
        self
    }

    /// In alphabetical order.
    pub fn rows(&self) -> &'static [Row] {
        *self.rows
    }

    pub fn aliases(&self) -> impl Iterator<Item = &'static Alias> + use<> {
        self.aliases.iter().copied().flatten().chain(self.spellings_6502)
    }
}
