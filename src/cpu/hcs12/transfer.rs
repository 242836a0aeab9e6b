//! The instructions that name registers in a postbyte, and those that change the CCR (S12CPUV2 Reference Manual,
//! sections 5.4, 5.20 and 6.7).

use super::Hcs12;
use crate::cpu::branch::taken;
use crate::cpu::{Core, Outcome, Register, WordBus};

// The codes of the registers. The first three have eight bits.
const A: u8 = 0;
const B: u8 = 1;
const CCR: u8 = 2;
const TMP: u8 = 3;
const D: u8 = 4;
const X: u8 = 5;
const Y: u8 = 6;

impl Hcs12 {
    /// TFR, SEX and EXG: `P`. The postbyte is `esss-ddd`, where `e` asks for an exchange.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn transfer(&mut self, bus: &mut impl WordBus) -> Outcome {
        let postbyte = self.fetch(bus);
        bus.idle();
        let first = postbyte >> 4 & 7;
        let second = postbyte & 7;
        let value = self.coded(first);
        let mut ccr = None;
        if postbyte & 0x80 == 0 {
            self.set_coded(second, if first <= CCR { value as i8 as u16 } else { value }, &mut ccr);
        } else {
            let other = if second == TMP { self.tmp2 } else { self.coded(second) };
            // A byte that comes second is widened with ones, unless it is A.
            let other = if let B | CCR = second { other | 0xFF00 } else { other };
            match (first, second) {
                (TMP, _) => self.tmp3 = other,
                (D, A) => self.b = self.a,
                _ => self.set_coded(first, other, &mut ccr),
            }
            self.set_coded(second, value, &mut ccr);
        }
        match ccr {
            Some(bits) => self.flags.load_late(bits),
            None => Outcome::Done,
        }
    }

    /// DBEQ, DBNE, TBEQ, TBNE, IBEQ and IBNE: `PPP` or `PPO`. The postbyte is `oons-rrr`: the operation, "not equal",
    /// the offset's sign and the counter.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn loop_primitive(&mut self, bus: &mut impl WordBus) {
        // Nearly all are DBNE backwards, for which the compiler is given the postbyte to work with.
        match self.fetch(bus) {
            0x30 => self.count_and_branch(bus, 0x30),
            0x31 => self.count_and_branch(bus, 0x31),
            0x34 => self.count_and_branch(bus, 0x34),
            0x35 => self.count_and_branch(bus, 0x35),
            0x36 => self.count_and_branch(bus, 0x36),
            postbyte => self.count_and_branch(bus, postbyte),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn count_and_branch(&mut self, bus: &mut impl WordBus, postbyte: u8) {
        let low = self.fetch(bus);
        let step = match postbyte >> 6 {
            0 => -1,
            2 => 1,
            _ => 0,
        };
        let counter = postbyte & 7;
        let count = self.coded(counter).wrapping_add_signed(step);
        // The CCR is no legal counter, and is left alone.
        self.set_coded(counter, count, &mut None);
        let zero = if counter <= CCR { count as u8 == 0 } else { count == 0 };
        let offset = u16::from_be_bytes([if postbyte & 0x10 == 0 { 0 } else { 0xFF }, low]);
        self.go_to(bus, if zero == (postbyte & 0x20 == 0) { taken(self.pc.wrapping_add(offset)) } else { self.pc });
    }

    /// ANDCC: `P`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn and_ccr(&mut self, bus: &mut impl WordBus) -> Outcome {
        let bits = self.ccr() & self.fetch(bus);
        self.internal(bus, 1).flags.load_late(bits)
    }

    /// ORCC: `P`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn or_ccr(&mut self, bus: &mut impl WordBus) {
        let bits = self.ccr() | self.fetch(bus);
        self.internal(bus, 1).flags.load(bits);
    }

    #[inline(always)]
    fn coded(&self, code: u8) -> u16 {
        match code {
            A => self.a.into(),
            B => self.b.into(),
            CCR => self.ccr().into(),
            TMP => self.tmp3,
            D => self.get(Register::D),
            X => self.x,
            Y => self.y,
            _ => self.sp,
        }
    }

    /// A value for the CCR goes to `ccr`, for the caller to load.
    #[inline(always)]
    fn set_coded(&mut self, code: u8, value: u16, ccr: &mut Option<u8>) {
        match code {
            A => self.a = value as u8,
            B => self.b = value as u8,
            CCR => *ccr = Some(value as u8),
            TMP => self.tmp2 = value,
            D => self.set(Register::D, value),
            X => self.x = value,
            Y => self.y = value,
            _ => self.sp = value,
        }
    }
}
