//! The CPU's reads and writes of whatever is not plain memory.

use super::Board;
use crate::machine::core::clock::Cycle;
use crate::machine::core::device::{Context, Device};
use crate::machine::core::memory::{BLANK, Cell, MemoryKind};

impl Board {
    #[cold]
    #[inline(never)]
    pub fn read(&mut self, address: u16, now: Cycle) -> u8 {
        match self.memory.cell(address) {
            Cell::Device { device, offset } => self.access(device, now, |device, context| device.read(offset, context)),
            Cell::Store { index, .. } if self.memory.is_disconnected(index) => {
                self.warnings
                    .once("latched", || "the EEPROM cannot be read while EELAT is set or a command runs".into());
                self.next_event = 0;
                BLANK
            }
            _ => self.peek(address),
        }
    }

    #[cold]
    #[inline(never)]
    pub fn write(&mut self, address: u16, value: u8, now: Cycle) {
        match self.memory.cell(address) {
            Cell::Store { index, kind: MemoryKind::Ram } => self.memory.set(index, value),
            Cell::Store { index, .. } => {
                if let Some((device, offset)) = self.memory.controller(index) {
                    self.access(device, now, |device, context| device.write_memory(offset, value, context));
                }
            }
            Cell::Device { device, offset } => {
                self.access(device, now, |device, context| device.write(offset, value, context));
            }
            Cell::Nothing => {}
        }
    }

    /// A device's register is as of the last time that the device caught up.
    #[cold]
    #[inline(never)]
    pub fn peek(&self, address: u16) -> u8 {
        match self.memory.cell(address) {
            Cell::Store { index, .. } => self.memory.store()[index],
            Cell::Device { device, offset } => {
                let slot = &self.slots[device];
                slot.device.peek(offset, self.view(slot, self.latest))
            }
            Cell::Nothing => BLANK,
        }
    }

    fn access<T>(&mut self, index: usize, now: Cycle, act: impl FnOnce(&mut dyn Device, &mut Context) -> T) -> T {
        let news = |board: &Board| {
            let memory = (board.memory.remap_count, board.memory.ram_turn_count());
            (board.interrupts, board.console.output().len(), board.console.is_starved(), memory)
        };
        let (before, was_due) = (news(self), now >= self.next_event);
        if was_due {
            self.catch_up(now);
        }
        let (result, is_steady) = self.touch(index, now, |device, context| (act(device, context), context.steady));
        self.unsteady_accesses += u64::from(!is_steady);
        self.accesses += 1;
        if was_due || news(self) != before || self.warnings.any_unplaced() {
            self.next_event = 0;
        }
        result
    }
}
