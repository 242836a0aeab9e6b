//! What kind of memory is at an address, for those who reason about a program without running it.

use std::ops::RangeInclusive;

use super::{Cell, MemoryKind};
use crate::common::Cpu;
use crate::machine::Machine;

/// The SPC700's registers, and the RAM that its boot ROM can hide.
const SOUND_OVERLAYS: [RangeInclusive<u16>; 2] = [0x00F0..=0x00FF, 0xFFC0..=0xFFFF];

impl Machine {
    /// A number for the byte of RAM at `address`, which its mirrors share.
    pub fn ram_cell(&self, address: u16) -> Option<u32> {
        if self.sound_ram_index(address).is_some() && self.cpu == Cpu::Spc700 {
            return (!SOUND_OVERLAYS.iter().any(|overlay| overlay.contains(&address))).then_some(address.into());
        }
        match self.board.memory.cell(address) {
            Cell::Store { index, kind: MemoryKind::Ram } => Some(index as u32),
            _ => None,
        }
    }

    pub fn is_rom(&self, address: u16) -> bool {
        matches!(self.board.memory.cell(address), Cell::Store { kind: MemoryKind::Rom, .. })
    }
}
