//! What the analysis is told about a program and its machine.

use rustc_hash::FxHashMap;

use crate::analysis::space::Space;
use crate::chips::Window;
use crate::common::Banked;

/// What the machine has at an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Storage {
    /// With a number that is the same for every address of the byte.
    Ram(u32),
    Rom,
    /// RAM that the SPC700's boot ROM can hide. `is_hidden` if the CPU starts by seeing another byte than the file's.
    UnderBootRom {
        is_hidden: bool,
    },
    /// The register that far calls write, such as the HCS12's PPAGE.
    PageRegister,
    /// The SPC700's TEST, which sets its wait states.
    TestRegister,
    /// Anything that may not give back what was written.
    Other,
}

pub(crate) struct Program<'a> {
    pub space: &'a Space,
    pub storage: &'a dyn Fn(u16) -> Storage,
    /// The most passes of a loop, by the address of its first or last instruction.
    pub bounds: &'a FxHashMap<Banked, u32>,
    pub paging: Option<Paging>,
}

impl Program<'_> {
    /// The number of the byte of RAM that a write to `address` changes.
    pub(super) fn cell(&self, address: u16) -> Option<u32> {
        match (self.storage)(address) {
            Storage::Ram(cell) => Some(cell),
            Storage::UnderBootRom { .. } => Some(address.into()),
            _ => None,
        }
    }

    /// The pages, if `address` is in their window.
    pub(super) fn paging_at(&self, address: u16) -> Option<&Paging> {
        self.paging.as_ref().filter(|paging| paging.window.contains(address))
    }
}

/// The window whose page far calls choose.
pub(crate) struct Paging {
    pub window: Window,
    /// The page that is shown at the start, and so holds what a file puts into the window with no page.
    pub initial: u8,
}
