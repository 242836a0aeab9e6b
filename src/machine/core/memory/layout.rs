//! What lies where in the address space.

use std::ops::{Range, RangeInclusive};

/// What an erased ROM and an empty bus read as.
pub(crate) const BLANK: u8 = 0xFF;

/// A `[[memory]]` table of a description. It is the index of both its [`Array`] and its [`Region`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct MemoryId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MemoryKind {
    Ram,
    Rom,
    /// It keeps what a device programs into it, also from one run to the next.
    Eeprom,
}

impl MemoryKind {
    /// What each byte holds until something is put there.
    pub fn blank(self) -> u8 {
        if self == MemoryKind::Ram { 0 } else { BLANK }
    }
}

/// The bytes of a RAM, ROM or EEPROM, with all its pages.
#[derive(Clone, Debug)]
pub(crate) struct Array {
    pub kind: MemoryKind,
    /// Its place in the store.
    pub bytes: Range<usize>,
    /// The device that is told of the program's writes to it.
    pub controller: Option<usize>,
}

impl Array {
    /// An array repeats for as long as a region goes on.
    pub fn cell(&self, offset: usize) -> Cell {
        let offset = if offset < self.bytes.len() { offset } else { offset % self.bytes.len() };
        Cell::Store { index: self.bytes.start + offset, kind: self.kind }
    }
}

/// An entry of the memory map: a range of addresses, and what answers there.
#[derive(Clone, Debug)]
pub(crate) struct Region {
    pub start: u16,
    pub length: u32,
    pub target: Target,
    /// What its first address shows, counted from the start of the array or the device.
    pub offset: usize,
    /// Where two overlap, the higher layer is seen, and within a layer the later region.
    pub layer: Layer,
    pub is_visible: bool,
}

impl Region {
    pub fn new(addresses: RangeInclusive<u16>, target: Target, layer: Layer) -> Region {
        Region { start: *addresses.start(), length: addresses.len() as u32, target, offset: 0, layer, is_visible: true }
    }

    pub fn addresses(&self) -> RangeInclusive<u16> {
        self.start..=self.start.saturating_add((self.length - 1) as u16)
    }
}

/// What a region shows, by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Array(usize),
    Device(usize),
}

/// From the back to the front.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Layer {
    Behind,
    Memory,
    Device,
    OnChipRegisters,
}

/// What answers at one address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cell {
    /// A byte of an array, by its index in the store.
    Store {
        index: usize,
        kind: MemoryKind,
    },
    Device {
        device: usize,
        offset: u16,
    },
    Nothing,
}
