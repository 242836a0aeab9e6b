//! Branches, subroutines and the stack (fullsnes, "SNES APU SPC700 CPU Jump/Control Commands"). Each pattern begins
//! after the opcode fetch, and has the order of cycles that the SingleStepTests vectors show.

use super::Spc700;
use super::patterns::Mode;
use crate::cpu::branch::displace;
use crate::cpu::bus::Cycles;
use crate::cpu::{Activity, Bus, Core, Outcome, Register};

const STACK_PAGE: u16 = 0x0100;

impl Spc700 {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn branch(&mut self, bus: &mut impl Bus, taken: bool) {
        let offset = self.fetch(bus);
        if taken {
            bus.idle_for(2);
            self.pc = displace(self.pc, offset);
        }
    }

    /// BBS and BBC.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn branch_on_bit(&mut self, bus: &mut impl Bus, bit: u8, set: bool) {
        let value = self.operand(bus, Mode::Direct);
        bus.idle();
        self.branch(bus, (value >> bit & 1 != 0) == set);
    }

    /// CBNE
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn compare_and_branch(&mut self, bus: &mut impl Bus, mode: Mode) {
        let value = self.operand(bus, mode);
        bus.idle();
        self.branch(bus, value != self.a);
    }

    /// `DBNZ dp`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn count_down_direct(&mut self, bus: &mut impl Bus) {
        let address = self.address(bus, Mode::Direct);
        let count = bus.read(address).wrapping_sub(1);
        bus.write(address, count);
        self.branch(bus, count != 0);
    }

    /// `DBNZ Y`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn count_down_y(&mut self, bus: &mut impl Bus) {
        self.internal(bus, 1).y = self.y.wrapping_sub(1);
        self.branch(bus, self.y != 0);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn jump_through(&mut self, bus: &mut impl Bus, pointer: u16) {
        self.pc = bus.read_pair(pointer).swap_bytes();
    }

    /// `JMP [!abs+X]`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn jump_indexed(&mut self, bus: &mut impl Bus) {
        let pointer = self.address(bus, Mode::AbsolutePlus(Register::X));
        self.jump_through(bus, pointer);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn call(&mut self, bus: &mut impl Bus) {
        let target = self.fetch_word(bus);
        bus.idle();
        self.push_pc(bus);
        bus.idle_for(2);
        self.pc = target;
    }

    /// PCALL
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn call_top_page(&mut self, bus: &mut impl Bus) {
        let offset = self.fetch(bus);
        bus.idle();
        self.push_pc(bus);
        bus.idle();
        self.pc = 0xFF00 | u16::from(offset);
    }

    /// TCALL. Entry 0 shares its vector with BRK, and the others lie below it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn call_table(&mut self, bus: &mut impl Bus, entry: u16) {
        self.internal(bus, 1).push_pc(bus);
        bus.idle();
        self.jump_through(bus, Self::CPU.arch().vectors.software - 2 * entry);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn return_from_interrupt(&mut self, bus: &mut impl Bus) {
        self.pop_register(bus, Register::Status);
        self.pop_pc(bus);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push_register(&mut self, bus: &mut impl Bus, register: Register) {
        let value = self.get(register) as u8;
        self.implied(bus).push(bus, value);
        bus.idle();
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn pop_register(&mut self, bus: &mut impl Bus, register: Register) {
        let value = self.internal(bus, 1).pop(bus);
        self.set(register, value.into());
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push_pc(&mut self, bus: &mut impl Bus) {
        self.push(bus, (self.pc >> 8) as u8);
        self.push(bus, self.pc as u8);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn pop_pc(&mut self, bus: &mut impl Bus) {
        self.pc = u16::from_le_bytes([self.pop(bus), self.pop(bus)]);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push(&mut self, bus: &mut impl Bus, value: u8) {
        bus.write(STACK_PAGE | u16::from(self.sp), value);
        self.sp = self.sp.wrapping_sub(1);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pop(&mut self, bus: &mut impl Bus) -> u8 {
        self.sp = self.sp.wrapping_add(1);
        bus.read(STACK_PAGE | u16::from(self.sp))
    }

    /// SLEEP and STOP. The chip reads and idles in turn until it is reset, and three turns of that are run here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn halt(&mut self, bus: &mut impl Bus) -> Outcome {
        self.internal(bus, 1).internal(bus, 1).internal(bus, 1).activity = Activity::Halted;
        Outcome::Attention
    }
}
