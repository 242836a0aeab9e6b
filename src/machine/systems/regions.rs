//! What kind of memory is at an address, for the checks and for those who reason about a program without running it.

use std::ops::RangeInclusive;

use super::machine::Machine;
use crate::machine::core::memory::{BLOCK_SIZE, Cell, MemoryKind};
use crate::machine::devices::snes::BOOT_ADDRESS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RegionKind {
    /// Whether a file or the program has put anything there.
    Ram {
        is_filled: bool,
    },
    Rom {
        is_filled: bool,
    },
    /// Registers, or memory that changes with them, as EEPROM and paged ROM do.
    Device,
    Nothing,
}

/// The SPC700's registers, and the RAM that its boot ROM can hide.
const SOUND_OVERLAYS: [RangeInclusive<u16>; 2] = [0x00F0..=0x00FF, 0xFFC0..=0xFFFF];

impl Machine {
    /// A number for the byte of RAM at `address`, which its mirrors share.
    pub fn ram_cell(&self, address: u16) -> Option<u32> {
        if self.has_sound() {
            return (!SOUND_OVERLAYS.iter().any(|overlay| overlay.contains(&address))).then_some(address.into());
        }
        match self.system.board.memory.cell(address) {
            Cell::Store { index, kind: MemoryKind::Ram } => Some(index as u32),
            _ => None,
        }
    }

    /// The address may be a far one.
    pub fn is_rom(&self, address: u32) -> bool {
        matches!(self.system.board.memory.far_cell(address), Cell::Store { kind: MemoryKind::Rom, .. })
    }

    pub fn region_kind(&self, address: u16) -> RegionKind {
        let memory = &self.system.board.memory;
        match memory.cell(address) {
            Cell::Store { kind: MemoryKind::Ram, .. } => RegionKind::Ram { is_filled: !memory.is_untouched(address) },
            Cell::Store { kind: MemoryKind::Rom, .. } if !self.banked(address).has_page() => {
                RegionKind::Rom { is_filled: !memory.is_untouched(address) }
            }
            Cell::Store { .. } | Cell::Device { .. } => RegionKind::Device,
            Cell::Nothing => RegionKind::Nothing,
        }
    }

    /// Whether a file or the firmware gave the byte at `address`.
    pub fn is_loaded(&self, address: u16) -> bool {
        match self.system.board.memory.cell(address) {
            Cell::Store { index, .. } => self.system.board.memory.is_loaded(index),
            Cell::Device { .. } => {
                self.sound_ram_index(address).is_some_and(|index| self.system.board.memory.is_loaded(index))
            }
            Cell::Nothing => false,
        }
    }

    /// Whether there is memory at `address` that is not blank, or the SNES's boot ROM.
    pub fn is_programmed(&self, address: u16) -> bool {
        match self.system.board.memory.cell(address) {
            Cell::Device { .. } => self.has_sound() && address >= BOOT_ADDRESS,
            _ => !self.system.board.memory.is_untouched(address),
        }
    }

    /// What `name` gives for the kind of each address in turn. Each test begins with this, so direct blocks are taken
    /// whole.
    pub fn map_region_kinds(&self, name: impl Fn(RegionKind) -> u8) -> Vec<u8> {
        let windows = self.banking().windows().iter();
        let edges: Vec<u16> =
            windows.flat_map(|window| [window.start(), window.addresses.end().wrapping_add(1)]).collect();
        let mut names = Vec::with_capacity(0x1_0000);
        for first in (0..=u16::MAX).step_by(BLOCK_SIZE) {
            let block = first..=first + (BLOCK_SIZE - 1) as u16;
            let region_kind = self.region_kind(first);
            let is_split = edges.iter().any(|&edge| edge != first && block.contains(&edge));
            match self.system.board.memory.filled_in_block(first).filter(|_| !is_split) {
                Some(filled) => {
                    let [empty, full] = [false, true].map(|is_filled| match region_kind {
                        RegionKind::Ram { .. } => name(RegionKind::Ram { is_filled }),
                        RegionKind::Rom { .. } => name(RegionKind::Rom { is_filled }),
                        other => name(other),
                    });
                    names.extend(filled.map(|is_filled| if is_filled { full } else { empty }));
                }
                None => names.extend(block.map(|address| name(self.region_kind(address)))),
            }
        }
        names
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::image::Image;
    use crate::machine::systems::description::Description;

    #[test]
    fn whole_blocks_agree_with_single_addresses() {
        let name = |region_kind| match region_kind {
            RegionKind::Ram { is_filled } => u8::from(is_filled),
            RegionKind::Rom { is_filled } => 2 + u8::from(is_filled),
            RegionKind::Device => 4,
            RegionKind::Nothing => 5,
        };
        for machine in ["hc11-evbu", "swtpc", "dragon12-dbug12", "snes-apu"] {
            let description = Description::find(machine).unwrap();
            let mut machine = Machine::new(&description, description.cpu.unwrap());
            let mut image = Image::default();
            image.push(0x203E, &[0, 1, 0xFF, 0]);
            image.push(0xE03E, &[0, 1, 0xFF, 0]);
            machine.load(&description, &[image]).unwrap();
            machine.poke(0x2100, 7);
            let singly = Vec::from_iter((0..=u16::MAX).map(|address| name(machine.region_kind(address))));
            assert!(machine.map_region_kinds(name) == singly, "{}", description.name);
        }
    }
}
