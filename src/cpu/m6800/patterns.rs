//! The bus patterns that are the 6800's own (MC6800 data sheet, from Table 6 on). Each begins after the opcode fetch.

use super::M6800;
use crate::cpu::branch::displace;
use crate::cpu::bus::Cycles;
use crate::cpu::motorola::{Ccr, Datapath, FamilyPatterns, Mode, Wide};
use crate::cpu::{Activity, Bus, Core, Outcome, Register};

impl FamilyPatterns for M6800 {
    const ADDRESS_CYCLES: u8 = 2;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn store(&mut self, bus: &mut impl Bus, accumulator: Register, mode: Mode) {
        let address = self.address(bus, mode, 1);
        bus.idle();
        bus.write(address, self.byte_to_store(accumulator));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn store_word(&mut self, bus: &mut impl Bus, register: Register, mode: Mode) {
        let address = self.address(bus, mode, 2);
        bus.idle();
        bus.write_pair(address, self.word_to_store(register));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compare_index(&mut self, bus: &mut impl Bus, mode: Mode) {
        self.read_word(bus, Wide::CmpHigh, Register::X, mode);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_accumulator(&mut self, bus: &mut impl Bus, accumulator: Register) {
        let value = self.byte(accumulator);
        self.inherent(bus).push(bus, value);
        bus.idle();
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn before_pull(&mut self, bus: &mut impl Bus) -> &mut Self {
        self.inherent(bus);
        bus.idle();
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn count_stack(&mut self, bus: &mut impl Bus, amount: i16) {
        self.transfer(bus, Register::Sp, Register::Sp, amount);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn stack_to_index(&mut self, bus: &mut impl Bus, index: Register) {
        self.transfer(bus, Register::Sp, index, 1);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn index_to_stack(&mut self, bus: &mut impl Bus, index: Register) {
        self.transfer(bus, index, Register::Sp, -1);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn branch_to_subroutine(&mut self, bus: &mut impl Bus) {
        let offset = self.fetch(bus);
        self.call(bus, displace(self.pc, offset));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn jump_to_subroutine(&mut self, bus: &mut impl Bus, mode: Mode) {
        match mode {
            Mode::Indexed(_) => self.call_indexed(bus),
            _ => self.call_extended(bus),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unstack_registers(&mut self, bus: &mut impl Bus) -> Outcome {
        let ccr = self.pull(bus);
        self.b = self.pull(bus);
        self.a = self.pull(bus);
        self.x = self.pull_word(bus);
        self.pc = self.pull_word(bus);
        self.flags.load(ccr | 0xC0)
    }

    /// TAP holds IRQ off for one instruction even if I was clear before.
    #[inline(always)]
    fn transfer_to_ccr(&mut self) -> Outcome {
        self.flags.control |= Ccr::I;
        self.flags.load_late(self.a | 0xC0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn wait(&mut self, bus: &mut impl Bus) -> Outcome {
        self.inherent(bus).stack_registers(bus);
        self.activity = Activity::Waiting;
        Outcome::Attention
    }
}

impl M6800 {
    /// TSX, TXS, INS and DES, which pass through the address incrementer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn transfer(&mut self, bus: &mut impl Bus, from: Register, to: Register, amount: i16) {
        self.inherent(bus);
        self.set(to, self.get(from).wrapping_add_signed(amount));
        bus.idle_for(2);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn call_indexed(&mut self, bus: &mut impl Bus) {
        let offset = self.fetch(bus);
        self.call(bus, self.x.wrapping_add(offset.into()));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call(&mut self, bus: &mut impl Bus, target: u16) {
        bus.idle();
        self.push_word(bus, self.pc);
        bus.idle_for(3);
        self.pc = target;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn call_extended(&mut self, bus: &mut impl Bus) {
        let target = self.fetch_word(bus);
        bus.read(target);
        self.push_word(bus, self.pc);
        bus.idle_for(2);
        bus.read(self.pc.wrapping_sub(1));
        self.pc = target;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn stack_registers(&mut self, bus: &mut impl Bus) {
        self.push_word(bus, self.pc);
        self.push_word(bus, self.x);
        self.push(bus, self.a);
        self.push(bus, self.b);
        self.push(bus, self.ccr());
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn hang(&mut self, bus: &mut impl Bus) -> Outcome {
        self.inherent(bus).add_to(Register::Pc, -1);
        self.activity = Activity::Hung;
        Outcome::Attention
    }
}
