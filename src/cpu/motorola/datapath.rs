//! What Motorola's cores do with their registers, apart from any bus.

use super::alu::{Binary, Unary, Wide};
use super::ccr::Ccr;
use crate::cpu::{Core, Register};

/// Operations on the registers, which take no cycles.
pub(in crate::cpu) trait Datapath: Core {
    fn flags(&mut self) -> &mut Ccr;

    #[inline(always)]
    fn byte(&self, accumulator: Register) -> u8 {
        self.get(accumulator) as u8
    }

    #[inline(always)]
    fn add_to(&mut self, register: Register, amount: i16) {
        self.set(register, self.get(register).wrapping_add_signed(amount));
    }

    #[inline(always)]
    fn apply(&mut self, operation: Binary, accumulator: Register, operand: u8) {
        let value = self.byte(accumulator);
        let result = self.flags().binary(operation, value, operand);
        self.set(accumulator, result.into());
    }

    /// ABA, SBA, CBA, TAB and TBA.
    #[inline(always)]
    fn apply_between(&mut self, operation: Binary, accumulator: Register, other: Register) {
        self.apply(operation, accumulator, self.byte(other));
    }

    #[inline(always)]
    fn apply_unary(&mut self, operation: Unary, accumulator: Register) {
        let value = self.byte(accumulator);
        let result = self.flags().unary(operation, value);
        self.set(accumulator, result.into());
    }

    #[inline(always)]
    fn apply_wide(&mut self, operation: Wide, register: Register, operand: u16) {
        let value = self.get(register);
        let result = self.flags().wide(operation, value, operand);
        self.set(register, result);
    }

    /// INX, DEX, INY and DEY, which change Z alone.
    #[inline(always)]
    fn count(&mut self, register: Register, amount: i16) {
        self.add_to(register, amount);
        let result = self.get(register);
        self.flags().nz.set_zero_from(result);
    }

    /// The value that a store writes, having set the flags from it.
    #[inline(always)]
    fn byte_to_store(&mut self, accumulator: Register) -> u8 {
        let value = self.byte(accumulator);
        self.flags().moved(value)
    }

    #[inline(always)]
    fn word_to_store(&mut self, register: Register) -> u16 {
        let value = self.get(register);
        self.flags().moved_word(value)
    }

    /// MUL. C is the bit that would round the high byte.
    #[inline(always)]
    fn multiply_accumulators(&mut self) {
        let product = self.get(Register::A) * self.get(Register::B);
        self.set(Register::D, product);
        self.flags().c = product & 0x80 != 0;
    }

    /// IDIV, or FDIV if `fractional`. Where the manuals call the remainder indeterminate, D is left as it was.
    #[inline(always)]
    fn divide_d_by_x(&mut self, fractional: bool) {
        let d = self.get(Register::D);
        let x = self.get(Register::X);
        let overflow = fractional && x <= d;
        let numerator = u32::from(d) << if fractional { 16 } else { 0 };
        let (quotient, remainder) = match u32::from(x) {
            divisor if divisor == 0 || overflow => (0xFFFF, d),
            divisor => ((numerator / divisor) as u16, (numerator % divisor) as u16),
        };
        self.set(Register::X, quotient);
        self.set(Register::D, remainder);
        let flags = self.flags();
        flags.nz.set_zero_from(quotient);
        flags.v = overflow;
        flags.c = x == 0;
    }
}

/// The register access of [`Core`], for a core with the fields `pc`, `sp`, `a`, `b`, `x` and perhaps `y`.
macro_rules! register_access {
    ($($y:ident)?) => {
        #[inline(always)]
        fn pc(&self) -> u16 {
            self.pc
        }

        #[inline(always)]
        fn get(&self, register: Register) -> u16 {
            match register {
                Register::Pc => self.pc,
                Register::Sp => self.sp,
                Register::A => self.a.into(),
                Register::B => self.b.into(),
                Register::D => u16::from_be_bytes([self.a, self.b]),
                Register::X => self.x,
                Register::Y => 0 $(| self.$y)?,
                Register::Status => self.ccr().into(),
            }
        }

        #[inline(always)]
        fn set(&mut self, register: Register, value: u16) {
            match register {
                Register::Pc => self.pc = value,
                Register::Sp => self.sp = value,
                Register::A => self.a = value as u8,
                Register::B => self.b = value as u8,
                Register::D => [self.a, self.b] = value.to_be_bytes(),
                Register::X => self.x = value,
                Register::Y => { $(self.$y = value)? }
                Register::Status => self.set_ccr(value as u8),
            }
        }
    };
}
pub(in crate::cpu) use register_access;

/// The compiler reads a register that is aligned for it with a wider load, which stalls the host if the instruction
/// before has stored the register. So the words lie between multiples of four, and the accumulators at odd offsets.
macro_rules! assert_fast_layout {
    ($core:ty: $($word:ident),*) => {
        const _: () = {
            use std::mem::offset_of;
            assert!(offset_of!($core, a) % 2 == 1 && offset_of!($core, b) % 2 == 1);
            $(assert!(offset_of!($core, $word) % 4 == 2);)*
        };
    };
}
pub(in crate::cpu) use assert_fast_layout;
