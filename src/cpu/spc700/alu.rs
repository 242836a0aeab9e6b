//! The program status word, and the arithmetic that sets it (fullsnes, "SNES APU SPC700 CPU ALU Commands").

use std::fmt;

use crate::cpu::sign_zero::SignZero;

/// The PSW, with each flag in the form that is cheapest to set. It is packed into a byte only when a program asks.
#[derive(Clone, Copy)]
pub(super) struct Psw {
    pub nz: SignZero,
    pub v: bool,
    /// The direct page is page 1.
    pub p: bool,
    pub b: bool,
    pub h: bool,
    pub i: bool,
    pub c: bool,
}

/// An operation on two bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Binary {
    Or,
    And,
    Eor,
    Cmp,
    Adc,
    Sbc,
    Mov,
}

/// An operation on one byte.
#[derive(Clone, Copy)]
pub(super) enum Unary {
    Asl,
    Rol,
    Lsr,
    Ror,
    Dec,
    Inc,
    Xcn,
    Daa,
    Das,
}

impl Psw {
    #[inline(always)]
    pub fn from_bits(bits: u8) -> Psw {
        Psw {
            nz: SignZero::new(bits & 0x80 != 0, bits & 0x02 != 0),
            v: bits & 0x40 != 0,
            p: bits & 0x20 != 0,
            b: bits & 0x10 != 0,
            h: bits & 0x08 != 0,
            i: bits & 0x04 != 0,
            c: bits & 0x01 != 0,
        }
    }

    #[inline(always)]
    pub fn bits(&self) -> u8 {
        u8::from(self.nz.negative()) << 7
            | u8::from(self.v) << 6
            | u8::from(self.p) << 5
            | u8::from(self.b) << 4
            | u8::from(self.h) << 3
            | u8::from(self.i) << 2
            | u8::from(self.nz.zero()) << 1
            | u8::from(self.c)
    }

    /// The destination's new value.
    #[inline(always)]
    pub fn binary(&mut self, operation: Binary, destination: u8, source: u8) -> u8 {
        match operation {
            Binary::Or => self.result(destination | source),
            Binary::And => self.result(destination & source),
            Binary::Eor => self.result(destination ^ source),
            Binary::Adc => self.add(destination, source),
            Binary::Sbc => self.add(destination, !source),
            Binary::Mov => self.result(source),
            Binary::Cmp => {
                self.with_carry(destination.wrapping_sub(source), destination >= source);
                destination
            }
        }
    }

    #[inline(always)]
    pub fn unary(&mut self, operation: Unary, value: u8) -> u8 {
        let top = value & 0x80 != 0;
        let bottom = value & 1 != 0;
        let carry = u8::from(self.c);
        match operation {
            Unary::Asl => self.with_carry(value << 1, top),
            Unary::Rol => self.with_carry(value << 1 | carry, top),
            Unary::Lsr => self.with_carry(value >> 1, bottom),
            Unary::Ror => self.with_carry(value >> 1 | carry << 7, bottom),
            Unary::Dec => self.result(value.wrapping_sub(1)),
            Unary::Inc => self.result(value.wrapping_add(1)),
            Unary::Xcn => self.result(value.rotate_left(4)),
            Unary::Daa => {
                let correction = decimal_correction(value, self.c, self.h);
                self.with_carry(value.wrapping_add(correction), correction >= 0x60)
            }
            Unary::Das => {
                let correction = decimal_correction(value, !self.c, !self.h);
                self.with_carry(value.wrapping_sub(correction), correction < 0x60)
            }
        }
    }

    /// ADDW, and SUBW as the addition of a complement. V, H and C are those of the high bytes.
    #[inline(always)]
    pub fn add_words(&mut self, left: u16, right: u16, carry: bool) -> u16 {
        self.c = carry;
        let low = self.add(left as u8, right as u8);
        let high = self.add((left >> 8) as u8, (right >> 8) as u8);
        self.word_result(u16::from_le_bytes([low, high]))
    }

    /// DIV, giving A and Y. The divider makes nine quotient bits, of which V is the top one. A quotient that needs more
    /// comes out as the garbage that its nine shift-and-subtract steps leave.
    #[inline(always)]
    pub fn divide(&mut self, ya: u16, x: u8) -> (u8, u8) {
        let y = u32::from(ya >> 8);
        let ya = u32::from(ya);
        let x = u32::from(x);
        self.v = y >= x;
        self.h = y & 0x0F >= x & 0x0F;
        let (quotient, remainder) = match ya.checked_sub(x << 9) {
            None => (ya / x, ya % x),
            Some(excess) => (255 - excess / (256 - x), x + excess % (256 - x)),
        };
        (self.result(quotient as u8), remainder as u8)
    }

    #[inline(always)]
    pub fn result(&mut self, result: u8) -> u8 {
        self.nz = SignZero::of_byte(result);
        result
    }

    #[inline(always)]
    pub fn word_result(&mut self, result: u16) -> u16 {
        self.nz = SignZero::of_word(result);
        result
    }

    #[inline(always)]
    fn add(&mut self, left: u8, right: u8) -> u8 {
        let sum = u32::from(left) + u32::from(right) + u32::from(self.c);
        let result = sum as u8;
        self.h = (left ^ right ^ result) & 0x10 != 0;
        self.v = (left ^ result) & (right ^ result) & 0x80 != 0;
        self.with_carry(result, sum > 0xFF)
    }

    #[inline(always)]
    fn with_carry(&mut self, result: u8, carry: bool) -> u8 {
        self.c = carry;
        self.result(result)
    }
}

#[inline(always)]
fn decimal_correction(value: u8, tens_carried: bool, units_carried: bool) -> u8 {
    0x60 * u8::from(tens_carried | (value > 0x99)) + 0x06 * u8::from(units_carried | (value & 0x0F > 9))
}

impl PartialEq for Psw {
    fn eq(&self, other: &Psw) -> bool {
        self.bits() == other.bits()
    }
}

impl Eq for Psw {}

impl fmt::Debug for Psw {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "${:02X}", self.bits())
    }
}
