//! The bus patterns that the HC11 kept from the 6800. Each begins after the opcode fetch.

use super::{Binary, Condition, Datapath, Unary, Wide};
use crate::cpu::Register::{self, Pc, Sp};
use crate::cpu::bus::Cycles;
use crate::cpu::{Bus, displace, taken};

#[derive(Clone, Copy)]
pub(in crate::cpu) enum Mode {
    Immediate,
    Direct,
    Extended,
    /// An unsigned byte added to X or Y.
    Indexed(Register),
}

pub(in crate::cpu) trait Bytewide: Datapath {
    /// The cycles that adding an offset to a 16-bit register takes.
    const ADDRESS_CYCLES: u8;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fetch(&mut self, bus: &mut impl Bus) -> u8 {
        let byte = bus.fetch(self.pc());
        self.add_to(Pc, 1);
        byte
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fetch_word(&mut self, bus: &mut impl Bus) -> u16 {
        u16::from_be_bytes([self.fetch(bus), self.fetch(bus)])
    }

    /// The second cycle of an instruction with no operand, which reads the next byte and ignores it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn inherent(&mut self, bus: &mut impl Bus) -> &mut Self {
        bus.fetch(self.pc());
        self
    }

    /// Where an operand of `size` bytes is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn address(&mut self, bus: &mut impl Bus, mode: Mode, size: i16) -> u16 {
        match mode {
            Mode::Immediate => {
                let address = self.pc();
                self.add_to(Pc, size);
                address
            }
            Mode::Direct => self.fetch(bus).into(),
            Mode::Extended => self.fetch_word(bus),
            Mode::Indexed(base) => {
                let offset = self.fetch(bus);
                bus.idle_for(Self::ADDRESS_CYCLES);
                self.get(base).wrapping_add(offset.into())
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, bus: &mut impl Bus, value: u8) {
        bus.write(self.get(Sp), value);
        self.add_to(Sp, -1);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_word(&mut self, bus: &mut impl Bus, value: u16) {
        self.push(bus, value as u8);
        self.push(bus, (value >> 8) as u8);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pull(&mut self, bus: &mut impl Bus) -> u8 {
        self.add_to(Sp, 1);
        bus.read(self.get(Sp))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pull_word(&mut self, bus: &mut impl Bus) -> u16 {
        u16::from_be_bytes([self.pull(bus), self.pull(bus)])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(&mut self, bus: &mut impl Bus, operation: Binary, accumulator: Register, mode: Mode) {
        let operand = if let Mode::Immediate = mode {
            self.fetch(bus)
        } else {
            let address = self.address(bus, mode, 1);
            bus.read(address)
        };
        self.apply(operation, accumulator, operand);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_word(&mut self, bus: &mut impl Bus, operation: Wide, register: Register, mode: Mode) {
        let operand = if let Mode::Immediate = mode {
            self.fetch_word(bus)
        } else {
            let address = self.address(bus, mode, 2);
            bus.read_pair(address)
        };
        self.apply_wide(operation, register, operand);
    }

    /// Even CLR reads first. TST alone does not write.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn modify(&mut self, bus: &mut impl Bus, operation: Unary, mode: Mode) {
        let address = self.address(bus, mode, 1);
        let result = self.flags().unary(operation, bus.read(address));
        bus.idle();
        match operation {
            Unary::Tst => bus.idle(),
            _ => bus.write(address, result),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn jump(&mut self, bus: &mut impl Bus, mode: Mode) {
        let target = self.address(bus, mode, 0);
        self.set(Pc, target);
    }

    /// Fetches a branch's offset, and spends the cycles of adding it to PC whether or not the branch is taken.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn branch_target(&mut self, bus: &mut impl Bus) -> u16 {
        let offset = self.fetch(bus);
        bus.idle_for(Self::ADDRESS_CYCLES);
        displace(self.pc(), offset)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn branch(&mut self, bus: &mut impl Bus, condition: Condition) {
        let target = self.branch_target(bus);
        if self.flags().satisfies(condition) {
            self.set(Pc, taken(target));
        }
    }

    /// INX, DEX, INY and DEY.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn count_index(&mut self, bus: &mut impl Bus, register: Register, amount: i16) {
        self.inherent(bus).count(register, amount);
        bus.idle_for(Self::ADDRESS_CYCLES);
    }
}
