//! The modulus down-counter.

use crate::machine::core::clock::{Cycle, NEVER};

pub(super) const MCZI: u8 = 0x80;
const MODMC: u8 = 0x40;
const RDMCL: u8 = 0x20;
pub(super) const ICLAT: u8 = 0x10;
const FLMC: u8 = 0x08;
const MCEN: u8 = 0x04;

#[derive(Clone, Copy)]
pub(super) struct Modulus {
    pub control: u8,
    load: u16,
    /// The cycles until the count reaches zero.
    left: Cycle,
    /// The prescaler as it was at the last load.
    divisor: Cycle,
}

impl Default for Modulus {
    fn default() -> Modulus {
        Modulus { control: 0, load: 0xFFFF, left: 0xFFFF, divisor: 1 }
    }
}

impl Modulus {
    fn has(self, bit: u8) -> bool {
        self.control & bit != 0
    }

    fn start(&mut self, count: u16) {
        self.left = Cycle::from(if self.has(MCEN) { count } else { 0xFFFF }) * self.divisor;
    }

    fn reload(&mut self) {
        self.divisor = [1, 4, 8, 16][usize::from(self.control & 3)];
        self.start(self.load);
    }

    pub fn until_zero(self) -> Cycle {
        if self.has(MCEN) && self.left != 0 { self.left } else { NEVER }
    }

    /// Says how many times it reached zero.
    pub fn run(&mut self, cycles: Cycle) -> u64 {
        let Some(rest) = cycles.checked_sub(self.until_zero()) else {
            self.left -= if self.until_zero() == NEVER { 0 } else { cycles };
            return 0;
        };
        if !self.has(MODMC) || self.load == 0 {
            self.left = 0;
            return 1;
        }
        self.reload();
        let period = self.left;
        self.left -= rest % period;
        1 + rest / period
    }

    pub fn read(self) -> u16 {
        if self.has(RDMCL) { self.load } else { self.left.div_ceil(self.divisor) as u16 }
    }

    pub fn write_control(&mut self, value: u8) {
        self.control = value & !(ICLAT | FLMC);
        if !self.has(MCEN) {
            self.start(0xFFFF);
        } else if value & FLMC != 0 || (self.has(MODMC) && self.left == 0) {
            self.reload();
        }
    }

    /// Says whether that completes a write of zero.
    pub fn write_count(&mut self, byte: usize, value: u8) -> bool {
        self.load = super::with_byte(self.load, byte, value);
        let is_zero = byte == 1 && self.load == 0;
        if !self.has(MODMC) || is_zero || (byte == 1 && self.left == 0) {
            self.reload();
        }
        is_zero
    }
}
