//! The bus patterns of the 6800 and the CPUs that extend it. Each begins after the opcode fetch.
//!
//! The cycles are in the MC6800 data sheet from Table 6 on, and in section A.4 of the M68HC11 Reference Manual.

use super::alu::{Binary, Unary, Wide};
use super::datapath::Datapath;
use crate::cpu::Register::{self, Pc, Sp};
use crate::cpu::branch::{displace, taken};
use crate::cpu::bus::Cycles;
use crate::cpu::{Bus, Outcome};
use crate::isa::Condition;

#[derive(Clone, Copy)]
pub(in crate::cpu) enum Mode {
    Immediate,
    Direct,
    Extended,
    /// An unsigned byte added to X or Y.
    Indexed(Register),
}

/// A core gives the patterns in which it differs from the others, and gets the rest.
pub(in crate::cpu) trait FamilyPatterns: Datapath {
    /// The cycles that adding an offset to a 16-bit register takes.
    const ADDRESS_CYCLES: u8;

    fn store(&mut self, bus: &mut impl Bus, accumulator: Register, mode: Mode);
    fn store_word(&mut self, bus: &mut impl Bus, register: Register, mode: Mode);
    /// CPX
    fn compare_index(&mut self, bus: &mut impl Bus, mode: Mode);
    fn push_accumulator(&mut self, bus: &mut impl Bus, accumulator: Register);
    /// The cycles that come before an instruction's first pull.
    fn before_pull(&mut self, bus: &mut impl Bus) -> &mut Self;
    /// INS and DES.
    fn count_stack(&mut self, bus: &mut impl Bus, amount: i16);
    /// TSX. The index register then addresses the last byte pushed, which is one above SP.
    fn stack_to_index(&mut self, bus: &mut impl Bus, index: Register);
    /// TXS
    fn index_to_stack(&mut self, bus: &mut impl Bus, index: Register);
    fn branch_to_subroutine(&mut self, bus: &mut impl Bus);
    fn jump_to_subroutine(&mut self, bus: &mut impl Bus, mode: Mode);
    /// The pulls of RTI.
    fn unstack_registers(&mut self, bus: &mut impl Bus) -> Outcome;
    /// TAP
    fn transfer_to_ccr(&mut self) -> Outcome;
    /// WAI
    fn wait(&mut self, bus: &mut impl Bus) -> Outcome;

    /// TPA
    #[inline(always)]
    fn transfer_from_ccr(&mut self) {
        self.set(Register::A, self.get(Register::Status));
    }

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
    fn pull_accumulator(&mut self, bus: &mut impl Bus, accumulator: Register) {
        let value = self.before_pull(bus).pull(bus);
        self.set(accumulator, value.into());
    }

    /// PULX, PULY and RTS.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pull_register(&mut self, bus: &mut impl Bus, register: Register) {
        let value = self.before_pull(bus).pull_word(bus);
        self.set(register, value);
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
