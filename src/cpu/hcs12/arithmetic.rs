//! The extended multiplies and divides, and table lookup (S12CPUV2 Reference Manual, sections 5.12, 5.17, 5.18 and 6.7).

use super::Hcs12;
use super::addressing::Mode;
use super::dispatch::PAGE_TWO;
use crate::cpu::Register::D;
use crate::cpu::bus::Cycles;
use crate::cpu::sign_zero::SignZero;
use crate::cpu::{Core, WordBus};

impl Hcs12 {
    /// EMUL
    #[inline(always)]
    pub(super) fn multiply_unsigned(&mut self) {
        self.set_product(u32::from(self.get(D)) * u32::from(self.y));
    }

    /// EMULS: `fO`, but `ffO` before another page-two instruction.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn multiply_signed(&mut self, bus: &mut impl WordBus) {
        bus.idle_for(if bus.peek(self.pc) == PAGE_TWO { 3 } else { 2 });
        self.set_product(signed_product(self.get(D), self.y) as u32);
    }

    #[inline(always)]
    fn set_product(&mut self, product: u32) {
        self.set_y_d(product);
        self.flags.nz = SignZero::new((product as i32) < 0, product == 0);
        self.flags.c = product & 0x8000 != 0;
    }

    /// EMACS: `RROfffRRfWWP`. C is the carry from the low word to the high one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn multiply_and_accumulate(&mut self, bus: &mut impl WordBus) {
        let high = self.fetch_word(bus);
        let low = high.wrapping_add(2);
        let product = signed_product(bus.read_word(self.x), bus.read_word(self.y));
        bus.idle_for(4);
        let total = i32::from(bus.read_word(high)) << 16 | i32::from(bus.read_word(low));
        let (sum, overflow) = total.overflowing_add(product);
        bus.idle();
        bus.write_word(high, (sum >> 16) as u16);
        bus.write_word(low, sum as u16);
        bus.idle();
        self.flags.nz = SignZero::new(sum < 0, sum == 0);
        self.flags.v = overflow;
        self.flags.c = (sum as u16) < total as u16;
    }

    /// EDIV
    #[inline(always)]
    pub(super) fn divide_unsigned(&mut self) {
        if let Some(quotient) = self.divide(self.y_d().into(), self.x.into(), 0) {
            self.y = quotient;
        }
    }

    /// EDIVS
    #[inline(always)]
    pub(super) fn divide_signed(&mut self) {
        if let Some(quotient) = self.divide((self.y_d() as i32).into(), (self.x as i16).into(), -0x8000) {
            self.y = quotient;
        }
    }

    /// IDIVS
    #[inline(always)]
    pub(super) fn divide_signed_words(&mut self) {
        if let Some(quotient) = self.divide((self.get(D) as i16).into(), (self.x as i16).into(), -0x8000) {
            self.x = quotient;
        }
    }

    /// Puts the remainder in D and gives the quotient, if it is one of the 65,536 values from `least` up. Flags that
    /// the manual leaves undefined keep their values.
    #[inline(always)]
    fn divide(&mut self, dividend: i64, divisor: i64, least: i64) -> Option<u16> {
        self.flags.c = divisor == 0;
        let quotient = dividend.checked_div(divisor)?;
        self.flags.v = quotient < least || quotient > least + 0xFFFF;
        if self.flags.v {
            return None;
        }
        self.set(D, (dividend - quotient * divisor) as u16);
        self.flags.nz = SignZero::of_word(quotient as u16);
        Some(quotient as u16)
    }

    /// TBL: `RfffP`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn look_up_byte(&mut self, bus: &mut impl WordBus) {
        let address = self.operand(bus, Mode::Indexed, 0).address;
        let [start, end] = bus.read_word(address).to_be_bytes();
        self.a = self.internal(bus, 4).interpolate(start.into(), end.into()) as u8;
        self.flags.nz = SignZero::of_byte(self.a);
    }

    /// ETBL: `RRffffffP`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn look_up_word(&mut self, bus: &mut impl WordBus) {
        let address = self.operand(bus, Mode::Indexed, 0).address;
        let start = bus.read_word(address);
        let end = bus.read_word(address.wrapping_add(2));
        let result = self.internal(bus, 7).interpolate(start.into(), end.into());
        self.set(D, result);
        self.flags.nz = SignZero::of_word(result);
    }

    /// The point B/256 of the way from `start` to `end`, rounded down. C says that it could be rounded up.
    #[inline(always)]
    fn interpolate(&mut self, start: i32, end: i32) -> u16 {
        let scaled = (start << 8) + i32::from(self.b) * (end - start);
        self.flags.c = scaled & 0x80 != 0;
        (scaled >> 8) as u16
    }

    #[inline(always)]
    fn y_d(&self) -> u32 {
        u32::from(self.y) << 16 | u32::from(self.get(D))
    }

    #[inline(always)]
    pub(super) fn set_y_d(&mut self, value: u32) {
        self.y = (value >> 16) as u16;
        self.set(D, value as u16);
    }
}

#[inline(always)]
fn signed_product(left: u16, right: u16) -> i32 {
    i32::from(left as i16) * i32::from(right as i16)
}
