//! What the HC11 adds to the 6800's opcode map, and its three further pages (M68HC11 Reference Manual, section A.4).

use super::Hc11;
use crate::cpu::motorola::{
    Binary::*, Condition::Never, Datapath, FamilyOpcodes, FamilyPatterns, Mode::*, Unary::*, Wide::*,
};
use crate::cpu::{Bus, Outcome, Register::*, TrapKind};

impl Hc11 {
    /// TEST, $00, is among the illegal opcodes in the normal operating modes.
    #[inline(always)]
    pub(super) fn dispatch<const OPCODE: u8>(&mut self, bus: &mut impl Bus) -> Outcome {
        match OPCODE {
            0x02 => self.internal(bus, 39).divide_d_by_x(false), // IDIV
            0x03 => self.internal(bus, 39).divide_d_by_x(true),  // FDIV
            0x04 => self.internal(bus, 1).apply_wide(Lsr16, D, 0),
            0x05 => self.internal(bus, 1).apply_wide(Asl16, D, 0),
            0x12 => self.branch_on_bits(bus, true, Direct),  // BRSET
            0x13 => self.branch_on_bits(bus, false, Direct), // BRCLR
            0x14 => self.change_bits(bus, true, Direct),     // BSET
            0x15 => self.change_bits(bus, false, Direct),    // BCLR
            0x18 => return self.page_two(bus),
            0x1A => return self.page_three(bus),
            0x1C => self.change_bits(bus, true, Indexed(X)),     // BSET
            0x1D => self.change_bits(bus, false, Indexed(X)),    // BCLR
            0x1E => self.branch_on_bits(bus, true, Indexed(X)),  // BRSET
            0x1F => self.branch_on_bits(bus, false, Indexed(X)), // BRCLR
            0x21 => self.branch(bus, Never),
            0x38 => self.pull_register(bus, X),
            0x3A => self.internal(bus, 1).add_b_to(X),
            0x3C => self.push_index(bus, self.x),
            0x3D => self.internal(bus, 8).multiply_accumulators(),
            0x83 => self.calculate(bus, Sub16, D, Immediate),
            0x8F => self.internal(bus, 1).exchange_d_with(X),
            0x93 => self.calculate(bus, Sub16, D, Direct),
            0x9D => self.jump_to_subroutine(bus, Direct),
            0xA3 => self.calculate(bus, Sub16, D, Indexed(X)),
            0xB3 => self.calculate(bus, Sub16, D, Extended),
            0xC3 => self.calculate(bus, Add16, D, Immediate),
            0xCC => self.read_word(bus, Load16, D, Immediate),
            0xCD => return self.page_four(bus),
            0xCF => return self.inherent(bus).stop(),
            0xD3 => self.calculate(bus, Add16, D, Direct),
            0xDC => self.read_word(bus, Load16, D, Direct),
            0xDD => self.store_word(bus, D, Direct),
            0xE3 => self.calculate(bus, Add16, D, Indexed(X)),
            0xEC => self.read_word(bus, Load16, D, Indexed(X)),
            0xED => self.store_word(bus, D, Indexed(X)),
            0xF3 => self.calculate(bus, Add16, D, Extended),
            0xFC => self.read_word(bus, Load16, D, Extended),
            0xFD => self.store_word(bus, D, Extended),
            _ => return self.dispatch_shared::<OPCODE>(bus),
        }
        Outcome::Done
    }

    /// After $18, Y stands in for X.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn page_two(&mut self, bus: &mut impl Bus) -> Outcome {
        match self.fetch(bus) {
            0x08 => self.count_index(bus, Y, 1),                 // INY
            0x09 => self.count_index(bus, Y, -1),                // DEY
            0x1C => self.change_bits(bus, true, Indexed(Y)),     // BSET
            0x1D => self.change_bits(bus, false, Indexed(Y)),    // BCLR
            0x1E => self.branch_on_bits(bus, true, Indexed(Y)),  // BRSET
            0x1F => self.branch_on_bits(bus, false, Indexed(Y)), // BRCLR
            0x30 => self.stack_to_index(bus, Y),
            0x35 => self.index_to_stack(bus, Y),
            0x38 => self.pull_register(bus, Y),
            0x3A => self.internal(bus, 1).add_b_to(Y),
            0x3C => self.push_index(bus, self.y),
            0x60 => self.modify(bus, Neg, Indexed(Y)),
            0x63 => self.modify(bus, Com, Indexed(Y)),
            0x64 => self.modify(bus, Lsr, Indexed(Y)),
            0x66 => self.modify(bus, Ror, Indexed(Y)),
            0x67 => self.modify(bus, Asr, Indexed(Y)),
            0x68 => self.modify(bus, Asl, Indexed(Y)),
            0x69 => self.modify(bus, Rol, Indexed(Y)),
            0x6A => self.modify(bus, Dec, Indexed(Y)),
            0x6C => self.modify(bus, Inc, Indexed(Y)),
            0x6D => self.modify(bus, Tst, Indexed(Y)),
            0x6E => self.jump(bus, Indexed(Y)),
            0x6F => self.modify(bus, Clr, Indexed(Y)),
            0x8C => self.calculate(bus, Cmp16, Y, Immediate),
            0x8F => self.internal(bus, 1).exchange_d_with(Y),
            0x9C => self.calculate(bus, Cmp16, Y, Direct),
            0xA0 => self.read(bus, Sub, A, Indexed(Y)),
            0xA1 => self.read(bus, Cmp, A, Indexed(Y)),
            0xA2 => self.read(bus, Sbc, A, Indexed(Y)),
            0xA3 => self.calculate(bus, Sub16, D, Indexed(Y)),
            0xA4 => self.read(bus, And, A, Indexed(Y)),
            0xA5 => self.read(bus, Bit, A, Indexed(Y)),
            0xA6 => self.read(bus, Load, A, Indexed(Y)),
            0xA7 => self.store(bus, A, Indexed(Y)),
            0xA8 => self.read(bus, Eor, A, Indexed(Y)),
            0xA9 => self.read(bus, Adc, A, Indexed(Y)),
            0xAA => self.read(bus, Ora, A, Indexed(Y)),
            0xAB => self.read(bus, Add, A, Indexed(Y)),
            0xAC => self.calculate(bus, Cmp16, Y, Indexed(Y)),
            0xAD => self.jump_to_subroutine(bus, Indexed(Y)),
            0xAE => self.read_word(bus, Load16, Sp, Indexed(Y)),
            0xAF => self.store_word(bus, Sp, Indexed(Y)),
            0xBC => self.calculate(bus, Cmp16, Y, Extended),
            0xCE => self.read_word(bus, Load16, Y, Immediate),
            0xDE => self.read_word(bus, Load16, Y, Direct),
            0xDF => self.store_word(bus, Y, Direct),
            0xE0 => self.read(bus, Sub, B, Indexed(Y)),
            0xE1 => self.read(bus, Cmp, B, Indexed(Y)),
            0xE2 => self.read(bus, Sbc, B, Indexed(Y)),
            0xE3 => self.calculate(bus, Add16, D, Indexed(Y)),
            0xE4 => self.read(bus, And, B, Indexed(Y)),
            0xE5 => self.read(bus, Bit, B, Indexed(Y)),
            0xE6 => self.read(bus, Load, B, Indexed(Y)),
            0xE7 => self.store(bus, B, Indexed(Y)),
            0xE8 => self.read(bus, Eor, B, Indexed(Y)),
            0xE9 => self.read(bus, Adc, B, Indexed(Y)),
            0xEA => self.read(bus, Ora, B, Indexed(Y)),
            0xEB => self.read(bus, Add, B, Indexed(Y)),
            0xEC => self.read_word(bus, Load16, D, Indexed(Y)),
            0xED => self.store_word(bus, D, Indexed(Y)),
            0xEE => self.read_word(bus, Load16, Y, Indexed(Y)),
            0xEF => self.store_word(bus, Y, Indexed(Y)),
            0xFE => self.read_word(bus, Load16, Y, Extended),
            0xFF => self.store_word(bus, Y, Extended),
            _ => return Outcome::trap(TrapKind::Undefined, 2, 2),
        }
        Outcome::Done
    }

    /// After $1A: CPD, and Y as an operand indexed by X.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn page_three(&mut self, bus: &mut impl Bus) -> Outcome {
        match self.fetch(bus) {
            0x83 => self.calculate(bus, Cmp16, D, Immediate),
            0x93 => self.calculate(bus, Cmp16, D, Direct),
            0xA3 => self.calculate(bus, Cmp16, D, Indexed(X)),
            0xAC => self.calculate(bus, Cmp16, Y, Indexed(X)),
            0xB3 => self.calculate(bus, Cmp16, D, Extended),
            0xEE => self.read_word(bus, Load16, Y, Indexed(X)),
            0xEF => self.store_word(bus, Y, Indexed(X)),
            _ => return Outcome::trap(TrapKind::Undefined, 2, 2),
        }
        Outcome::Done
    }

    /// After $CD: D and X as operands indexed by Y.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn page_four(&mut self, bus: &mut impl Bus) -> Outcome {
        match self.fetch(bus) {
            0xA3 => self.calculate(bus, Cmp16, D, Indexed(Y)),
            0xAC => self.calculate(bus, Cmp16, X, Indexed(Y)),
            0xEE => self.read_word(bus, Load16, X, Indexed(Y)),
            0xEF => self.store_word(bus, X, Indexed(Y)),
            _ => return Outcome::trap(TrapKind::Undefined, 2, 2),
        }
        Outcome::Done
    }
}
