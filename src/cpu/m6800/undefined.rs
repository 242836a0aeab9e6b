//! What the die does with the opcodes that Motorola left undefined. `docs/cpus.md` says how this is known.

use super::M6800;
use crate::cpu::Bus;
use crate::cpu::Register::{self, A, B, Sp, X};
use crate::cpu::bus::Cycles;
use crate::cpu::motorola::Mode::{self, Direct, Extended, Immediate, Indexed};
use crate::cpu::motorola::{Binary::*, Condition, Datapath, FamilyPatterns, Unary, Unary::*, Wide::CmpHigh};

impl M6800 {
    pub(super) fn undefined(&mut self, bus: &mut impl Bus, opcode: u8) {
        let accumulator = if matches!(opcode, 0x50..=0x5F | 0xC0..) { B } else { A };
        let mode = [Immediate, Direct, Indexed(X), Extended][usize::from(opcode >> 4 & 3)];
        match opcode {
            0x12..=0x1F => self.inherent(bus).undefined_on_both_accumulators(opcode),
            0x21 => self.branch(bus, Condition::CarrySet),
            0x38 => self.pc = self.read_stack_top(bus).pull_word(bus),
            0x3A => _ = self.read_stack_top(bus).unstack_registers(bus),
            0x41 | 0x51 => self.inherent(bus).set_flags_only(Neg, accumulator),
            0x42 | 0x52 => self.inherent(bus).apply_unary(Com, accumulator),
            0x45 | 0x55 => self.inherent(bus).set_flags_only(Lsr, accumulator),
            0x4B | 0x5B => {
                self.inherent(bus).apply_unary(Dec, accumulator);
                self.flags.c = self.byte(accumulator) != 0xFF;
            }
            0x61 | 0x71 => self.modify(bus, Neg, mode),
            0x62 | 0x72 => self.modify(bus, Com, mode),
            0x65 | 0x75 => self.modify(bus, Lsr, mode),
            0x6B | 0x7B => self.decrement_with_carry(bus, mode),
            0x83 | 0x93 | 0xA3 | 0xB3 | 0xC3 | 0xD3 | 0xE3 | 0xF3 => {
                self.flags.c = true;
                self.read(bus, Sbc, accumulator, mode);
            }
            0x87 | 0xC7 => {
                let address = self.skip_to_immediate(bus, 1);
                bus.write(address, self.byte_to_store(accumulator));
            }
            0x8F | 0xCF => {
                let address = self.skip_to_immediate(bus, 2);
                bus.write_pair(address, self.word_to_store(if opcode == 0x8F { Sp } else { X }));
            }
            0xCC | 0xDC | 0xEC | 0xFC => self.read_word(bus, CmpHigh, X, mode),
            0xCD => self.branch_to_subroutine(bus),
            0xED => self.call_indexed(bus),
            0xFD => self.call_extended(bus),
            _ => _ = self.inherent(bus),
        }
    }

    /// The undefined opcodes from $12 to $1F.
    fn undefined_on_both_accumulators(&mut self, opcode: u8) {
        let before = self.flags;
        match opcode {
            0x12 | 0x13 => self.a = self.flags.subtract(self.a, self.b, true),
            0x14 => self.apply(And, A, self.b),
            0x15 => self.apply(Bit, A, self.b),
            0x18 => self.apply_unary(Daa, A),
            0x1A => self.apply(Add, A, self.b),
            0x1C | 0x1D => {
                self.flags.c = opcode == 0x1C;
                self.apply(Adc, A, self.b);
                self.flags.carries = before.carries;
            }
            _ => self.apply(Load, A, self.b),
        }
        match opcode {
            0x18 | 0x1A | 0x1C => self.flags.c = before.c,
            0x1F => self.flags.c = true,
            _ => {}
        }
    }

    fn read_stack_top(&mut self, bus: &mut impl Bus) -> &mut Self {
        self.inherent(bus);
        bus.read(self.sp);
        self
    }

    fn set_flags_only(&mut self, operation: Unary, accumulator: Register) {
        self.flags.unary(operation, self.byte(accumulator));
    }

    fn decrement_with_carry(&mut self, bus: &mut impl Bus, mode: Mode) {
        let address = self.address(bus, mode, 1);
        let value = bus.read(address);
        bus.idle();
        bus.write(address, self.flags.unary(Dec, value));
        self.flags.c = value != 0;
    }

    /// An immediate store skips one byte and overwrites those after it.
    fn skip_to_immediate(&mut self, bus: &mut impl Bus, size: i16) -> u16 {
        self.fetch(bus);
        self.address(bus, Immediate, size)
    }
}
