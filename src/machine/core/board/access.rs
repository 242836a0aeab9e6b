//! The CPU's reads and writes of whatever is not direct memory.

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

    /// Lets a device answer the CPU, and stops the run loop if anything has changed that the loop does not look at.
    fn access<T>(&mut self, index: usize, now: Cycle, act: impl FnOnce(&mut dyn Device, &mut Context) -> T) -> T {
        let before = self.noticeable_state();
        let was_due = now >= self.next_event;
        if was_due {
            self.catch_up(now);
        }
        let (result, is_repeatable) = self.update(index, now, |device, context| {
            let result = act(device, context);
            (result, context.is_repeatable)
        });
        self.volatile_accesses += u64::from(!is_repeatable);
        self.accesses += 1;
        if was_due || self.noticeable_state() != before || self.warnings.any_unplaced() {
            self.next_event = 0;
        }
        result
    }

    #[inline(always)]
    fn noticeable_state(&self) -> impl PartialEq + use<> {
        let console = (self.console.output().len(), self.console.is_starved());
        let memory = (self.memory.remap_count, self.memory.ram_turn_count());
        (self.interrupts, console, memory)
    }
}
