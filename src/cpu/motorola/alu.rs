//! Arithmetic, and the flags that it sets (M68HC11 Reference Manual, section A.4, and S12CPUV2, section 6.7).

use super::ccr::Ccr;
use crate::cpu::sign_zero::SignZero;

/// An operation on an accumulator and a byte.
#[derive(Clone, Copy)]
pub(in crate::cpu) enum Binary {
    Add,
    Adc,
    Sub,
    Sbc,
    Cmp,
    And,
    Bit,
    Eor,
    Ora,
    Load,
}

/// An operation on one byte, in an accumulator or in memory.
#[derive(Clone, Copy)]
pub(in crate::cpu) enum Unary {
    Neg,
    Com,
    Lsr,
    Ror,
    Asr,
    Asl,
    Rol,
    Dec,
    Inc,
    Tst,
    Clr,
    Daa,
}

/// An operation on a 16-bit register and a word.
#[derive(Clone, Copy)]
pub(in crate::cpu) enum Wide {
    Add16,
    Sub16,
    Cmp16,
    /// The 6800's CPX, which takes N and V from the high bytes alone and leaves C.
    CmpHigh,
    Load16,
    /// A shift by one place, which ignores the operand.
    Asl16,
    Lsr16,
}

impl Ccr {
    /// The accumulator's new value.
    #[inline(always)]
    pub fn binary(&mut self, operation: Binary, accumulator: u8, operand: u8) -> u8 {
        match operation {
            Binary::Add => self.add(accumulator, operand, false),
            Binary::Adc => self.add(accumulator, operand, self.c),
            Binary::Sub => self.subtract(accumulator, operand, false),
            Binary::Sbc => self.subtract(accumulator, operand, self.c),
            Binary::And => self.moved(accumulator & operand),
            Binary::Eor => self.moved(accumulator ^ operand),
            Binary::Ora => self.moved(accumulator | operand),
            Binary::Load => self.moved(operand),
            Binary::Cmp => {
                self.subtract(accumulator, operand, false);
                accumulator
            }
            Binary::Bit => {
                self.moved(accumulator & operand);
                accumulator
            }
        }
    }

    #[inline(always)]
    pub fn unary(&mut self, operation: Unary, value: u8) -> u8 {
        let top = value & 0x80 != 0;
        let bottom = value & 1 != 0;
        let carry = u8::from(self.c);
        match operation {
            Unary::Neg => self.subtract(0, value, false),
            Unary::Com => self.moved_with_carry(!value, true),
            Unary::Tst => self.moved_with_carry(value, false),
            Unary::Clr => self.moved_with_carry(0, false),
            Unary::Lsr => self.shifted(value >> 1, bottom),
            Unary::Ror => self.shifted(value >> 1 | carry << 7, bottom),
            Unary::Asr => self.shifted((value as i8 >> 1) as u8, bottom),
            Unary::Asl => self.shifted(value << 1, top),
            Unary::Rol => self.shifted(value << 1 | carry, top),
            Unary::Dec => self.result(value.wrapping_sub(1), value == 0x80),
            Unary::Inc => self.result(value.wrapping_add(1), value == 0x7F),
            Unary::Daa => self.decimal_adjust(value),
        }
    }

    /// The register's new value.
    #[inline(always)]
    pub fn wide(&mut self, operation: Wide, register: u16, operand: u16) -> u16 {
        match operation {
            Wide::Add16 => self.add_words(register, operand),
            Wide::Sub16 => self.subtract_words(register, operand),
            Wide::Load16 => self.moved_word(operand),
            Wide::Asl16 => self.shifted_word(register << 1, register & 0x8000 != 0),
            Wide::Lsr16 => self.shifted_word(register >> 1, register & 1 != 0),
            Wide::Cmp16 => {
                self.subtract_words(register, operand);
                register
            }
            Wide::CmpHigh => {
                let (high, overflow) = ((register >> 8) as i8).overflowing_sub((operand >> 8) as i8);
                self.nz = SignZero::new(high < 0, register == operand);
                self.v = overflow;
                register
            }
        }
    }

    /// The flags of a load, a store or a logical operation.
    #[inline(always)]
    pub fn moved(&mut self, value: u8) -> u8 {
        self.result(value, false)
    }

    #[inline(always)]
    pub fn moved_word(&mut self, value: u16) -> u16 {
        self.word_result(value, false)
    }

    #[inline(always)]
    pub fn subtract(&mut self, left: u8, right: u8, borrow: bool) -> u8 {
        let difference = u32::from(left).wrapping_sub(u32::from(right) + u32::from(borrow));
        let result = difference as u8;
        self.c = difference > 0xFF;
        self.result(result, (left ^ right) & (left ^ result) & 0x80 != 0)
    }

    #[inline(always)]
    fn add(&mut self, left: u8, right: u8, carry: bool) -> u8 {
        let sum = u32::from(left) + u32::from(right) + u32::from(carry);
        let result = sum as u8;
        self.carries = left ^ right ^ result;
        self.c = sum > 0xFF;
        self.result(result, (left ^ result) & (right ^ result) & 0x80 != 0)
    }

    #[inline(always)]
    fn add_words(&mut self, left: u16, right: u16) -> u16 {
        let (sum, overflow) = (left as i16).overflowing_add(right as i16);
        self.c = (sum as u16) < left;
        self.word_result(sum as u16, overflow)
    }

    #[inline(always)]
    fn subtract_words(&mut self, left: u16, right: u16) -> u16 {
        let (difference, overflow) = (left as i16).overflowing_sub(right as i16);
        self.c = left < right;
        self.word_result(difference as u16, overflow)
    }

    /// The manuals leave V undefined. On the 6800 it is that of adding the correction.
    #[inline(always)]
    fn decimal_adjust(&mut self, value: u8) -> u8 {
        self.c |= value > 0x99;
        let units = if self.half_carry() || value & 0x0F > 9 { 0x06 } else { 0 };
        let tens = if self.c { 0x60 } else { 0 };
        let (result, overflow) = (value as i8).overflowing_add(tens | units);
        self.result(result as u8, overflow)
    }

    #[inline(always)]
    fn moved_with_carry(&mut self, value: u8, carry: bool) -> u8 {
        self.c = carry;
        self.moved(value)
    }

    #[inline(always)]
    fn shifted(&mut self, result: u8, carry: bool) -> u8 {
        self.c = carry;
        self.result(result, (result & 0x80 != 0) != carry)
    }

    #[inline(always)]
    fn shifted_word(&mut self, result: u16, carry: bool) -> u16 {
        self.c = carry;
        self.word_result(result, (result & 0x8000 != 0) != carry)
    }

    #[inline(always)]
    fn result(&mut self, result: u8, overflow: bool) -> u8 {
        self.nz = SignZero::of_byte(result);
        self.v = overflow;
        result
    }

    #[inline(always)]
    fn word_result(&mut self, result: u16, overflow: bool) -> u16 {
        self.nz = SignZero::of_word(result);
        self.v = overflow;
        result
    }
}
