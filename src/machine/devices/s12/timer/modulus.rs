//! The modulus down-counter (ECT block guide 3.3.19 and 3.3.29).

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
    /// The prescaler as it was at the last load, since a new rate waits for one (3.3.19).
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
        // MCPR selects the divisor (Table 3-8).
        self.divisor = [1, 4, 8, 16][usize::from(self.control & 3)];
        self.start(self.load);
    }

    pub fn until_zero(self) -> Cycle {
        if self.has(MCEN) && self.left != 0 { self.left } else { NEVER }
    }

    /// Counts down for `cycles`, and returns how many times it reached zero. Without MODMC it stops there (3.3.19).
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

    /// MCCNT reads as the load register while RDMCL is set (3.3.29).
    pub fn read(self) -> u16 {
        if self.has(RDMCL) { self.load } else { self.left.div_ceil(self.divisor) as u16 }
    }

    /// Clearing MCEN presets the count to $FFFF, and FLMC loads it at once (3.3.19).
    pub fn write_control(&mut self, value: u8) {
        self.control = value & !(ICLAT | FLMC);
        if !self.has(MCEN) {
            self.start(0xFFFF);
        } else if value & FLMC != 0 || (self.has(MODMC) && self.left == 0) {
            self.reload();
        }
    }

    /// Writes a byte of MCCNT. In modulus mode a running count takes it only at the next underflow. Returns whether
    /// this completes a write of zero, which latches the captures (3.3.29).
    pub fn write_count(&mut self, byte: usize, value: u8) -> bool {
        self.load = super::with_byte(self.load, byte, value);
        let is_zero = byte == 1 && self.load == 0;
        if !self.has(MODMC) || is_zero || (byte == 1 && self.left == 0) {
            self.reload();
        }
        is_zero
    }
}
