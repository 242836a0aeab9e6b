//! Branches, subroutines and the stack (S12CPUV2 Reference Manual, sections 4.4 and 6.7).

use super::Hcs12;
use super::addressing::{Form, Mode};
use crate::cpu::branch::{displace, taken};
use crate::cpu::bus::Cycles;
use crate::cpu::motorola::{Ccr, Condition};
use crate::cpu::{Activity, Outcome, WordBus};

impl Hcs12 {
    /// `PPP`: refills the queue from `target`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn go_to(&mut self, bus: &mut impl WordBus, target: u16) {
        self.pc = target;
        bus.idle_for(3);
    }

    /// `PPP` or `P`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn branch(&mut self, bus: &mut impl WordBus, condition: Condition) {
        let offset = self.fetch(bus);
        if self.flags.satisfies(condition) {
            self.go_to(bus, displace(self.pc, offset));
        } else {
            bus.idle();
        }
    }

    /// `PPP` or `PO`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn long_branch(&mut self, bus: &mut impl WordBus, condition: Condition) {
        let offset = self.fetch_word(bus);
        if self.flags.satisfies(condition) {
            self.go_to(bus, self.pc.wrapping_add(offset));
        } else {
            bus.idle_for(2);
        }
    }

    /// BRSET and BRCLR: `rPPP`, taken or not.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn branch_on_bits(&mut self, bus: &mut impl WordBus, set: bool, mode: Mode) {
        let operand = self.operand(bus, mode, 2);
        let mask = self.fetch(bus);
        let offset = self.fetch(bus);
        let address = operand.resolve(bus);
        let is_taken = bus.read(address) & mask == if set { mask } else { 0 };
        operand.refill(bus);
        self.go_to(bus, if is_taken { taken(displace(self.pc, offset)) } else { self.pc });
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn jump(&mut self, bus: &mut impl WordBus, mode: Mode) {
        let target = self.operand(bus, mode, 0).resolve(bus);
        self.go_to(bus, target);
    }

    /// `SPPP`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn branch_to_subroutine(&mut self, bus: &mut impl WordBus) {
        let offset = self.fetch(bus);
        self.push_word(bus, self.pc);
        self.go_to(bus, displace(self.pc, offset));
    }

    /// `SPPP`, but `PPPS` when indexed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn jump_to_subroutine(&mut self, bus: &mut impl WordBus, mode: Mode) {
        let target = self.operand(bus, mode, 0).resolve(bus);
        let next = self.pc;
        if let Mode::Indexed = mode {
            self.go_to(bus, target);
            self.push_word(bus, next);
        } else {
            self.push_word(bus, next);
            self.go_to(bus, target);
        }
    }

    /// `UfPPP`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn return_from_subroutine(&mut self, bus: &mut impl WordBus) {
        let target = self.pull_word(bus);
        bus.idle();
        self.go_to(bus, target);
    }

    /// `gnSsPPP`. An indirect CALL has no page byte, and begins `fIi` to read the page after the pointer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn call(&mut self, bus: &mut impl WordBus, mode: Mode) {
        let indirect = matches!(mode, Mode::Indexed) && bus.peek(self.pc) & 0xE3 == 0xE3;
        let operand = self.operand(bus, mode, (!indirect).into());
        let (target, page) = if operand.form == Form::Indirect {
            bus.idle();
            (bus.read_word(operand.address), bus.read(operand.address.wrapping_add(2)))
        } else {
            (operand.resolve(bus), self.fetch(bus))
        };
        let old_page = bus.read(bus.page_register());
        bus.write(bus.page_register(), page);
        self.push_word(bus, self.pc);
        self.push(bus, old_page);
        self.go_to(bus, target);
    }

    /// `uUnfPPP`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn return_from_call(&mut self, bus: &mut impl WordBus) {
        let page = self.pull(bus);
        let target = self.pull_word(bus);
        bus.write(bus.page_register(), page);
        bus.idle();
        self.go_to(bus, target);
    }

    /// `uUUUUPPP`, or just `uUUUU` when another interrupt is pending, whose entry then completes it (7.5.5).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn return_from_interrupt(&mut self, bus: &mut impl WordBus) -> Outcome {
        let ccr = self.pull(bus);
        [self.b, self.a] = self.pull_word(bus).to_be_bytes();
        self.x = self.pull_word(bus);
        self.y = self.pull_word(bus);
        self.pc = self.pull_word(bus);
        let outcome = self.flags.load(ccr);
        if self.interrupt_pending(bus) {
            self.frame_intact = true;
            return Outcome::Attention;
        }
        bus.idle_for(3);
        outcome
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn interrupt_pending(&self, bus: &mut impl WordBus) -> bool {
        self.flags.admitted(bus.interrupts()).is_some()
    }

    /// `SSSSsf`, or `SPSSPSsP` when `refills` is 1 and the queue is filled from a handler meanwhile.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn stack_registers(&mut self, bus: &mut impl WordBus, refills: u8) {
        self.push_word(bus, self.pc);
        bus.idle_for(refills);
        self.push_word(bus, self.y);
        self.push_word(bus, self.x);
        bus.idle_for(refills);
        self.push_word(bus, u16::from_be_bytes([self.b, self.a]));
        self.push(bus, self.ccr());
        bus.idle();
    }

    /// `OSSSSsf`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn sleep(&mut self, bus: &mut impl WordBus, activity: Activity) -> Outcome {
        self.internal(bus, 1).stack_registers(bus, 0);
        self.activity = activity;
        Outcome::Attention
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn stop(&mut self, bus: &mut impl WordBus) -> Outcome {
        if self.flags.is_set(Ccr::S) {
            bus.idle();
            return Outcome::DisabledStop;
        }
        self.sleep(bus, Activity::Stopped)
    }

    /// `Os`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push_register(&mut self, bus: &mut impl WordBus, value: u8) {
        self.internal(bus, 1).push(bus, value);
    }

    /// `OS`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push_word_register(&mut self, bus: &mut impl WordBus, value: u16) {
        self.internal(bus, 1).push_word(bus, value);
    }

    /// `ufO`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn pull_register(&mut self, bus: &mut impl WordBus) -> u8 {
        let value = self.pull(bus);
        bus.idle_for(2);
        value
    }

    /// `UfO`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn pull_word_register(&mut self, bus: &mut impl WordBus) -> u16 {
        let value = self.pull_word(bus);
        bus.idle_for(2);
        value
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn pull_ccr(&mut self, bus: &mut impl WordBus) -> Outcome {
        let bits = self.pull_register(bus);
        self.flags.load_late(bits)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, bus: &mut impl WordBus, value: u8) {
        self.sp = self.sp.wrapping_sub(1);
        bus.write(self.sp, value);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push_word(&mut self, bus: &mut impl WordBus, value: u16) {
        self.sp = self.sp.wrapping_sub(2);
        bus.write_word(self.sp, value);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pull(&mut self, bus: &mut impl WordBus) -> u8 {
        let value = bus.read(self.sp);
        self.sp = self.sp.wrapping_add(1);
        value
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn pull_word(&mut self, bus: &mut impl WordBus) -> u16 {
        let value = bus.read_word(self.sp);
        self.sp = self.sp.wrapping_add(2);
        value
    }
}
