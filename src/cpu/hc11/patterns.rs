//! The bus patterns that are the HC11's own (M68HC11 Reference Manual, section A.4). Each begins after the opcode
//! fetch, and a cycle in which the manual shows `$FFFF` on the bus is idle.

use super::Hc11;
use crate::cpu::Register::{self, D, Sp};
use crate::cpu::bus::Cycles;
use crate::cpu::motorola::{Ccr, Datapath, FamilyPatterns, Mode, Wide};
use crate::cpu::{Activity, Bus, Core, Outcome};

impl FamilyPatterns for Hc11 {
    const ADDRESS_CYCLES: u8 = 1;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn store(&mut self, bus: &mut impl Bus, accumulator: Register, mode: Mode) {
        let address = self.address(bus, mode, 1);
        bus.write(address, self.byte_to_store(accumulator));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn store_word(&mut self, bus: &mut impl Bus, register: Register, mode: Mode) {
        let address = self.address(bus, mode, 2);
        bus.write_pair(address, self.word_to_store(register));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compare_index(&mut self, bus: &mut impl Bus, mode: Mode) {
        self.calculate(bus, Wide::Cmp16, Register::X, mode);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_accumulator(&mut self, bus: &mut impl Bus, accumulator: Register) {
        let value = self.byte(accumulator);
        self.inherent(bus).push(bus, value);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn before_pull(&mut self, bus: &mut impl Bus) -> &mut Self {
        self.through_sp(bus)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn count_stack(&mut self, bus: &mut impl Bus, amount: i16) {
        self.through_sp(bus).add_to(Sp, amount);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn stack_to_index(&mut self, bus: &mut impl Bus, index: Register) {
        self.through_sp(bus);
        self.set(index, self.sp.wrapping_add(1));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn index_to_stack(&mut self, bus: &mut impl Bus, index: Register) {
        self.internal(bus, 1);
        self.set(Sp, self.get(index).wrapping_sub(1));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn branch_to_subroutine(&mut self, bus: &mut impl Bus) {
        let target = self.branch_target(bus);
        self.call(bus, target);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn jump_to_subroutine(&mut self, bus: &mut impl Bus, mode: Mode) {
        let target = self.address(bus, mode, 0);
        self.call(bus, target);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unstack_registers(&mut self, bus: &mut impl Bus) -> Outcome {
        let ccr = self.pull(bus);
        [self.b, self.a] = self.pull_word(bus).to_be_bytes();
        self.x = self.pull_word(bus);
        self.y = self.pull_word(bus);
        self.pc = self.pull_word(bus);
        self.flags.load(ccr)
    }

    #[inline(always)]
    fn transfer_to_ccr(&mut self) -> Outcome {
        self.flags.load_late(self.a)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn wait(&mut self, bus: &mut impl Bus) -> Outcome {
        self.inherent(bus).stack_registers(bus);
        self.activity = Activity::Waiting;
        Outcome::Attention
    }
}

impl Hc11 {
    /// An instruction with no operand that works for `cycles` more.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn internal(&mut self, bus: &mut impl Bus, cycles: u8) -> &mut Self {
        self.inherent(bus);
        bus.idle_for(cycles);
        self
    }

    /// An instruction with no operand that puts SP on the bus in its third cycle.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn through_sp(&mut self, bus: &mut impl Bus) -> &mut Self {
        self.inherent(bus);
        bus.read(self.sp);
        self
    }

    /// 16-bit arithmetic, whose high half takes a cycle of its own.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn calculate(&mut self, bus: &mut impl Bus, operation: Wide, register: Register, mode: Mode) {
        self.read_word(bus, operation, register, mode);
        bus.idle();
    }

    /// BSET and BCLR.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn change_bits(&mut self, bus: &mut impl Bus, set: bool, mode: Mode) {
        let address = self.address(bus, mode, 1);
        let value = bus.read(address);
        let mask = self.fetch(bus);
        bus.idle();
        bus.write(address, self.flags.moved(if set { value | mask } else { value & !mask }));
    }

    /// BRSET and BRCLR.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn branch_on_bits(&mut self, bus: &mut impl Bus, set: bool, mode: Mode) {
        let address = self.address(bus, mode, 1);
        let value = bus.read(address);
        let mask = self.fetch(bus);
        let target = self.branch_target(bus);
        if value & mask == if set { mask } else { 0 } {
            self.pc = target;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call(&mut self, bus: &mut impl Bus, target: u16) {
        bus.read(target);
        self.push_word(bus, self.pc);
        self.pc = target;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push_index(&mut self, bus: &mut impl Bus, value: u16) {
        self.inherent(bus).push_word(bus, value);
    }

    /// ABX and ABY.
    #[inline(always)]
    pub(super) fn add_b_to(&mut self, index: Register) {
        self.add_to(index, self.b.into());
    }

    #[inline(always)]
    pub(super) fn exchange_d_with(&mut self, index: Register) {
        let d = self.get(D);
        self.set(D, self.get(index));
        self.set(index, d);
    }

    /// Cycles 3 to 12 of SWI, of WAI and of an interrupt.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn stack_registers(&mut self, bus: &mut impl Bus) {
        self.push_word(bus, self.pc);
        self.push_word(bus, self.y);
        self.push_word(bus, self.x);
        self.push(bus, self.a);
        self.push(bus, self.b);
        self.push(bus, self.ccr());
        bus.read(self.sp.wrapping_add(1));
    }

    #[inline(always)]
    pub(super) fn stop(&mut self) -> Outcome {
        if self.flags.is_set(Ccr::S) {
            return Outcome::DisabledStop;
        }
        self.activity = Activity::Stopped;
        Outcome::Attention
    }
}
