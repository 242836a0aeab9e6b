//! The nodes of the tree of variables that have children.

use crate::debug::Location;

/// What a `variablesReference` stands for.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Container {
    Registers,
    Variables,
    Board,
    Devices,
    Module(String),
    /// The bits of the register with this name.
    Bits(String, Location),
    Bytes {
        address: u32,
        length: u32,
    },
}
