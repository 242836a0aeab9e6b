//! The RAM that the CPU and the DSP share.
//!
//! The CPU runs ahead and keeps a journal of what it overwrites. The DSP catches up later, and uses the journal to see
//! each byte as it was in the DSP's own cycle. The DSP's writes need no journal, since it is brought up to date before
//! the CPU touches the echo buffer.

use crate::machine::core::clock::Cycle;

pub(super) type Bytes = [u8; 0x1_0000];

const CAPACITY: usize = 1024;

#[derive(Clone, Copy, Default)]
struct Overwritten {
    cycle: Cycle,
    address: u16,
    old: u8,
}

/// The writes that the DSP has yet to reach, in order.
#[derive(Clone)]
pub(super) struct Journal {
    entries: [Overwritten; CAPACITY],
    length: usize,
    /// A bit for each address among them.
    touched: [u8; 0x1_0000 / 8],
}

impl Journal {
    pub fn new() -> Journal {
        Journal { entries: [Overwritten::default(); CAPACITY], length: 0, touched: [0; _] }
    }

    /// Writes a byte and records its old value. Returns whether the journal has room for another.
    #[inline(always)]
    pub fn write(&mut self, bytes: &mut Bytes, address: u16, value: u8, cycle: Cycle) -> bool {
        let old = std::mem::replace(&mut bytes[usize::from(address)], value);
        if old == value {
            return true;
        }
        self.entries[self.length % CAPACITY] = Overwritten { cycle, address, old };
        self.touch(address);
        self.length += 1;
        self.length < CAPACITY
    }

    #[inline(always)]
    fn touch(&mut self, address: u16) {
        self.touched[usize::from(address / 8)] |= 1 << (address % 8);
    }

    pub fn len(&self) -> usize {
        self.length
    }

    pub fn forget_before(&mut self, cycle: Cycle) {
        let entries = &self.entries[..self.length];
        let reached = entries.iter().rposition(|entry| entry.cycle < cycle).map_or(0, |last| last + 1);
        if reached > CAPACITY / 4 {
            self.touched.fill(0);
        } else {
            for entry in &entries[..reached] {
                self.touched[usize::from(entry.address / 8)] = 0;
            }
        }
        self.entries.copy_within(reached..self.length, 0);
        self.length -= reached;
        for index in 0..self.length {
            self.touch(self.entries[index].address);
        }
    }
}

/// RAM as the DSP sees it.
pub(super) struct Ram<'a> {
    pub bytes: &'a mut Bytes,
    pub journal: &'a Journal,
}

impl Ram<'_> {
    /// Whether the CPU has written there at a time that the DSP has yet to reach.
    #[inline(always)]
    fn is_changing(&self, address: u16) -> bool {
        self.journal.touched[usize::from(address / 8)] >> (address % 8) & 1 != 0
    }

    /// Up to nine bytes, unless one is changing or they are at the very end of RAM.
    #[inline(always)]
    pub fn unchanging<const LENGTH: usize>(&self, address: u16) -> Option<[u8; LENGTH]> {
        let touched = u16::from_le_bytes(*self.journal.touched[usize::from(address / 8)..].first_chunk()?);
        let bytes = self.bytes[usize::from(address)..].first_chunk()?;
        (touched >> (address % 8) & ((1 << LENGTH) - 1) == 0).then_some(*bytes)
    }

    /// Bytes within RAM, unless one among or near them is changing.
    pub fn unchanging_run(&self, address: u16, length: usize) -> Option<&[u8]> {
        let start = usize::from(address);
        let end = usize::from(address) + length;
        let touched = self.journal.touched[start / 8..end.div_ceil(8)].iter().fold(0, |all, bits| all | bits);
        (touched == 0).then(|| &self.bytes[start..end])
    }

    /// Within a cycle the DSP goes before the CPU.
    #[inline(always)]
    pub fn read(&self, address: u16, cycle: Cycle) -> u8 {
        if self.is_changing(address) { self.as_it_was(address, cycle) } else { self.bytes[usize::from(address)] }
    }

    #[cold]
    fn as_it_was(&self, address: u16, cycle: Cycle) -> u8 {
        let entries = &self.journal.entries[..self.journal.length];
        let later = &entries[entries.partition_point(|entry| entry.cycle < cycle)..];
        later.iter().find(|entry| entry.address == address).map_or(self.bytes[usize::from(address)], |entry| entry.old)
    }

    #[inline(always)]
    pub fn read_word(&self, address: u16, cycle: Cycle) -> u16 {
        u16::from_le_bytes([self.read(address, cycle), self.read(address.wrapping_add(1), cycle)])
    }
}
