//! The 197 opcodes of the 6800, which the CPUs that extend it have kept. Each core runs them with its own bus patterns.

use super::alu::{Binary::*, Unary::*, Wide::*};
use super::ccr::Ccr;
use super::family::{FamilyPatterns, Mode::*};
use crate::cpu::Register::*;
use crate::cpu::bus::Bus;
use crate::cpu::interface::{Outcome, TrapKind};
use crate::isa::Condition::*;

impl<C: FamilyPatterns> FamilyOpcodes for C {}

pub(in crate::cpu) trait FamilyOpcodes: FamilyPatterns {
    /// For every opcode that is not the core's own. One that is not shared either is undefined.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn dispatch_shared<const OPCODE: u8>(&mut self, bus: &mut impl Bus) -> Outcome {
        match OPCODE {
            0x01 => _ = self.inherent(bus),                       // NOP
            0x06 => return self.inherent(bus).transfer_to_ccr(),  // TAP
            0x07 => self.inherent(bus).transfer_from_ccr(),       // TPA
            0x08 => self.count_index(bus, X, 1),                  // INX
            0x09 => self.count_index(bus, X, -1),                 // DEX
            0x0A => self.inherent(bus).flags().v = false,         // CLV
            0x0B => self.inherent(bus).flags().v = true,          // SEV
            0x0C => self.inherent(bus).flags().c = false,         // CLC
            0x0D => self.inherent(bus).flags().c = true,          // SEC
            0x0E => return self.inherent(bus).flags().clear_i(),  // CLI
            0x0F => self.inherent(bus).flags().control |= Ccr::I, // SEI
            0x10 => self.inherent(bus).apply_between(Sub, A, B),  // SBA
            0x11 => self.inherent(bus).apply_between(Cmp, A, B),  // CBA
            0x16 => self.inherent(bus).apply_between(Load, B, A), // TAB
            0x17 => self.inherent(bus).apply_between(Load, A, B), // TBA
            0x19 => self.inherent(bus).apply_unary(Daa, A),
            0x1B => self.inherent(bus).apply_between(Add, A, B), // ABA
            0x20 => self.branch(bus, Always),
            0x22 => self.branch(bus, Higher),
            0x23 => self.branch(bus, LowerOrSame),
            0x24 => self.branch(bus, CarryClear),
            0x25 => self.branch(bus, CarrySet),
            0x26 => self.branch(bus, NotEqual),
            0x27 => self.branch(bus, Equal),
            0x28 => self.branch(bus, OverflowClear),
            0x29 => self.branch(bus, OverflowSet),
            0x2A => self.branch(bus, Plus),
            0x2B => self.branch(bus, Minus),
            0x2C => self.branch(bus, GreaterOrEqual),
            0x2D => self.branch(bus, Less),
            0x2E => self.branch(bus, Greater),
            0x2F => self.branch(bus, LessOrEqual),
            0x30 => self.stack_to_index(bus, X), // TSX
            0x31 => self.count_stack(bus, 1),    // INS
            0x32 => self.pull_accumulator(bus, A),
            0x33 => self.pull_accumulator(bus, B),
            0x34 => self.count_stack(bus, -1),   // DES
            0x35 => self.index_to_stack(bus, X), // TXS
            0x36 => self.push_accumulator(bus, A),
            0x37 => self.push_accumulator(bus, B),
            0x39 => self.pull_register(bus, Pc),                         // RTS
            0x3B => return self.before_pull(bus).unstack_registers(bus), // RTI
            0x3E => return self.wait(bus),
            0x3F => return Outcome::trap(TrapKind::Software, 1, 1), // SWI
            0x40 => self.inherent(bus).apply_unary(Neg, A),
            0x43 => self.inherent(bus).apply_unary(Com, A),
            0x44 => self.inherent(bus).apply_unary(Lsr, A),
            0x46 => self.inherent(bus).apply_unary(Ror, A),
            0x47 => self.inherent(bus).apply_unary(Asr, A),
            0x48 => self.inherent(bus).apply_unary(Asl, A),
            0x49 => self.inherent(bus).apply_unary(Rol, A),
            0x4A => self.inherent(bus).apply_unary(Dec, A),
            0x4C => self.inherent(bus).apply_unary(Inc, A),
            0x4D => self.inherent(bus).apply_unary(Tst, A),
            0x4F => self.inherent(bus).apply_unary(Clr, A),
            0x50 => self.inherent(bus).apply_unary(Neg, B),
            0x53 => self.inherent(bus).apply_unary(Com, B),
            0x54 => self.inherent(bus).apply_unary(Lsr, B),
            0x56 => self.inherent(bus).apply_unary(Ror, B),
            0x57 => self.inherent(bus).apply_unary(Asr, B),
            0x58 => self.inherent(bus).apply_unary(Asl, B),
            0x59 => self.inherent(bus).apply_unary(Rol, B),
            0x5A => self.inherent(bus).apply_unary(Dec, B),
            0x5C => self.inherent(bus).apply_unary(Inc, B),
            0x5D => self.inherent(bus).apply_unary(Tst, B),
            0x5F => self.inherent(bus).apply_unary(Clr, B),
            0x60 => self.modify(bus, Neg, Indexed(X)),
            0x63 => self.modify(bus, Com, Indexed(X)),
            0x64 => self.modify(bus, Lsr, Indexed(X)),
            0x66 => self.modify(bus, Ror, Indexed(X)),
            0x67 => self.modify(bus, Asr, Indexed(X)),
            0x68 => self.modify(bus, Asl, Indexed(X)),
            0x69 => self.modify(bus, Rol, Indexed(X)),
            0x6A => self.modify(bus, Dec, Indexed(X)),
            0x6C => self.modify(bus, Inc, Indexed(X)),
            0x6D => self.modify(bus, Tst, Indexed(X)),
            0x6E => self.jump(bus, Indexed(X)),
            0x6F => self.modify(bus, Clr, Indexed(X)),
            0x70 => self.modify(bus, Neg, Extended),
            0x73 => self.modify(bus, Com, Extended),
            0x74 => self.modify(bus, Lsr, Extended),
            0x76 => self.modify(bus, Ror, Extended),
            0x77 => self.modify(bus, Asr, Extended),
            0x78 => self.modify(bus, Asl, Extended),
            0x79 => self.modify(bus, Rol, Extended),
            0x7A => self.modify(bus, Dec, Extended),
            0x7C => self.modify(bus, Inc, Extended),
            0x7D => self.modify(bus, Tst, Extended),
            0x7E => self.jump(bus, Extended),
            0x7F => self.modify(bus, Clr, Extended),
            0x80 => self.read(bus, Sub, A, Immediate),
            0x81 => self.read(bus, Cmp, A, Immediate),
            0x82 => self.read(bus, Sbc, A, Immediate),
            0x84 => self.read(bus, And, A, Immediate),
            0x85 => self.read(bus, Bit, A, Immediate),
            0x86 => self.read(bus, Load, A, Immediate),
            0x88 => self.read(bus, Eor, A, Immediate),
            0x89 => self.read(bus, Adc, A, Immediate),
            0x8A => self.read(bus, Ora, A, Immediate),
            0x8B => self.read(bus, Add, A, Immediate),
            0x8C => self.compare_index(bus, Immediate),
            0x8D => self.branch_to_subroutine(bus),
            0x8E => self.read_word(bus, Load16, Sp, Immediate),
            0x90 => self.read(bus, Sub, A, Direct),
            0x91 => self.read(bus, Cmp, A, Direct),
            0x92 => self.read(bus, Sbc, A, Direct),
            0x94 => self.read(bus, And, A, Direct),
            0x95 => self.read(bus, Bit, A, Direct),
            0x96 => self.read(bus, Load, A, Direct),
            0x97 => self.store(bus, A, Direct),
            0x98 => self.read(bus, Eor, A, Direct),
            0x99 => self.read(bus, Adc, A, Direct),
            0x9A => self.read(bus, Ora, A, Direct),
            0x9B => self.read(bus, Add, A, Direct),
            0x9C => self.compare_index(bus, Direct),
            0x9E => self.read_word(bus, Load16, Sp, Direct),
            0x9F => self.store_word(bus, Sp, Direct),
            0xA0 => self.read(bus, Sub, A, Indexed(X)),
            0xA1 => self.read(bus, Cmp, A, Indexed(X)),
            0xA2 => self.read(bus, Sbc, A, Indexed(X)),
            0xA4 => self.read(bus, And, A, Indexed(X)),
            0xA5 => self.read(bus, Bit, A, Indexed(X)),
            0xA6 => self.read(bus, Load, A, Indexed(X)),
            0xA7 => self.store(bus, A, Indexed(X)),
            0xA8 => self.read(bus, Eor, A, Indexed(X)),
            0xA9 => self.read(bus, Adc, A, Indexed(X)),
            0xAA => self.read(bus, Ora, A, Indexed(X)),
            0xAB => self.read(bus, Add, A, Indexed(X)),
            0xAC => self.compare_index(bus, Indexed(X)),
            0xAD => self.jump_to_subroutine(bus, Indexed(X)),
            0xAE => self.read_word(bus, Load16, Sp, Indexed(X)),
            0xAF => self.store_word(bus, Sp, Indexed(X)),
            0xB0 => self.read(bus, Sub, A, Extended),
            0xB1 => self.read(bus, Cmp, A, Extended),
            0xB2 => self.read(bus, Sbc, A, Extended),
            0xB4 => self.read(bus, And, A, Extended),
            0xB5 => self.read(bus, Bit, A, Extended),
            0xB6 => self.read(bus, Load, A, Extended),
            0xB7 => self.store(bus, A, Extended),
            0xB8 => self.read(bus, Eor, A, Extended),
            0xB9 => self.read(bus, Adc, A, Extended),
            0xBA => self.read(bus, Ora, A, Extended),
            0xBB => self.read(bus, Add, A, Extended),
            0xBC => self.compare_index(bus, Extended),
            0xBD => self.jump_to_subroutine(bus, Extended),
            0xBE => self.read_word(bus, Load16, Sp, Extended),
            0xBF => self.store_word(bus, Sp, Extended),
            0xC0 => self.read(bus, Sub, B, Immediate),
            0xC1 => self.read(bus, Cmp, B, Immediate),
            0xC2 => self.read(bus, Sbc, B, Immediate),
            0xC4 => self.read(bus, And, B, Immediate),
            0xC5 => self.read(bus, Bit, B, Immediate),
            0xC6 => self.read(bus, Load, B, Immediate),
            0xC8 => self.read(bus, Eor, B, Immediate),
            0xC9 => self.read(bus, Adc, B, Immediate),
            0xCA => self.read(bus, Ora, B, Immediate),
            0xCB => self.read(bus, Add, B, Immediate),
            0xCE => self.read_word(bus, Load16, X, Immediate),
            0xD0 => self.read(bus, Sub, B, Direct),
            0xD1 => self.read(bus, Cmp, B, Direct),
            0xD2 => self.read(bus, Sbc, B, Direct),
            0xD4 => self.read(bus, And, B, Direct),
            0xD5 => self.read(bus, Bit, B, Direct),
            0xD6 => self.read(bus, Load, B, Direct),
            0xD7 => self.store(bus, B, Direct),
            0xD8 => self.read(bus, Eor, B, Direct),
            0xD9 => self.read(bus, Adc, B, Direct),
            0xDA => self.read(bus, Ora, B, Direct),
            0xDB => self.read(bus, Add, B, Direct),
            0xDE => self.read_word(bus, Load16, X, Direct),
            0xDF => self.store_word(bus, X, Direct),
            0xE0 => self.read(bus, Sub, B, Indexed(X)),
            0xE1 => self.read(bus, Cmp, B, Indexed(X)),
            0xE2 => self.read(bus, Sbc, B, Indexed(X)),
            0xE4 => self.read(bus, And, B, Indexed(X)),
            0xE5 => self.read(bus, Bit, B, Indexed(X)),
            0xE6 => self.read(bus, Load, B, Indexed(X)),
            0xE7 => self.store(bus, B, Indexed(X)),
            0xE8 => self.read(bus, Eor, B, Indexed(X)),
            0xE9 => self.read(bus, Adc, B, Indexed(X)),
            0xEA => self.read(bus, Ora, B, Indexed(X)),
            0xEB => self.read(bus, Add, B, Indexed(X)),
            0xEE => self.read_word(bus, Load16, X, Indexed(X)),
            0xEF => self.store_word(bus, X, Indexed(X)),
            0xF0 => self.read(bus, Sub, B, Extended),
            0xF1 => self.read(bus, Cmp, B, Extended),
            0xF2 => self.read(bus, Sbc, B, Extended),
            0xF4 => self.read(bus, And, B, Extended),
            0xF5 => self.read(bus, Bit, B, Extended),
            0xF6 => self.read(bus, Load, B, Extended),
            0xF7 => self.store(bus, B, Extended),
            0xF8 => self.read(bus, Eor, B, Extended),
            0xF9 => self.read(bus, Adc, B, Extended),
            0xFA => self.read(bus, Ora, B, Extended),
            0xFB => self.read(bus, Add, B, Extended),
            0xFE => self.read_word(bus, Load16, X, Extended),
            0xFF => self.store_word(bus, X, Extended),
            _ => return Outcome::trap(TrapKind::Undefined, 1, 1),
        }
        Outcome::Done
    }
}
