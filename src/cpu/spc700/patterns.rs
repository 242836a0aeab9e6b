//! The bus patterns of the instructions that move and change data (fullsnes, "SNES APU SPC700 CPU Load/Store Commands"
//! and "ALU Commands"). Each begins after the opcode fetch, and has the order of cycles that the SingleStepTests vectors
//! show.

use super::Spc700;
use super::alu::{Binary, Unary};
use crate::cpu::Register::{self, X, Y};
use crate::cpu::bus::Cycles;
use crate::cpu::{Bus, Core};

#[derive(Clone, Copy)]
pub(super) enum Mode {
    /// `#imm`
    Immediate,
    /// `dp`
    Direct,
    /// `dp+X` or `dp+Y`, which stays within the page.
    DirectPlus(Register),
    /// `!abs`
    Absolute,
    /// `!abs+X` or `!abs+Y`
    AbsolutePlus(Register),
    /// `(X)` or `(Y)`
    At(Register),
    /// `[dp+X]`
    PointerAtX,
    /// `[dp]+Y`
    PointerPlusY,
}

/// An operation on C and one bit of memory.
#[derive(Clone, Copy)]
pub(super) enum BitOperation {
    Or1,
    OrNot1,
    And1,
    AndNot1,
    Eor1,
    Load1,
    Store1,
    Not1,
}

impl Spc700 {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fetch(&mut self, bus: &mut impl Bus) -> u8 {
        let byte = bus.fetch(self.pc);
        self.pc = self.pc.wrapping_add(1);
        byte
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fetch_word(&mut self, bus: &mut impl Bus) -> u16 {
        u16::from_le_bytes([self.fetch(bus), self.fetch(bus)])
    }

    /// The second cycle of an instruction with no operand, which reads the next byte and ignores it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn implied(&mut self, bus: &mut impl Bus) -> &mut Self {
        bus.fetch(self.pc);
        self
    }

    /// An instruction with no operand that works for `cycles` more.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn internal(&mut self, bus: &mut impl Bus, cycles: u8) -> &mut Self {
        self.implied(bus);
        bus.idle_for(cycles);
        self
    }

    #[inline(always)]
    fn byte(&self, register: Register) -> u8 {
        self.get(register) as u8
    }

    #[inline(always)]
    fn direct(&self, offset: u8) -> u16 {
        u16::from_le_bytes([offset, self.flags.p.into()])
    }

    /// The addresses of a word in the direct page, which wraps round within it.
    #[inline(always)]
    fn direct_pair(&self, offset: u8) -> (u16, u16) {
        (self.direct(offset), self.direct(offset.wrapping_add(1)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fetch_direct_pair(&mut self, bus: &mut impl Bus) -> (u16, u16) {
        let offset = self.fetch(bus);
        self.direct_pair(offset)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn address(&mut self, bus: &mut impl Bus, mode: Mode) -> u16 {
        match mode {
            Mode::Immediate => {
                self.pc = self.pc.wrapping_add(1);
                self.pc.wrapping_sub(1)
            }
            Mode::Direct => self.fetch_direct_pair(bus).0,
            Mode::DirectPlus(index) => {
                let offset = self.fetch(bus).wrapping_add(self.byte(index));
                bus.idle();
                self.direct(offset)
            }
            Mode::Absolute => self.fetch_word(bus),
            Mode::AbsolutePlus(index) => {
                let base = self.fetch_word(bus);
                bus.idle();
                base.wrapping_add(self.get(index))
            }
            Mode::At(index) => {
                self.implied(bus);
                self.direct(self.byte(index))
            }
            Mode::PointerAtX => {
                let offset = self.fetch(bus).wrapping_add(self.x);
                bus.idle();
                read_word(bus, self.direct_pair(offset))
            }
            Mode::PointerPlusY => {
                let pointer = self.fetch_direct_pair(bus);
                bus.idle();
                read_word(bus, pointer).wrapping_add(self.y.into())
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn operand(&mut self, bus: &mut impl Bus, mode: Mode) -> u8 {
        let address = self.address(bus, mode);
        if let Mode::Immediate = mode { bus.fetch(address) } else { bus.read(address) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read(&mut self, bus: &mut impl Bus, operation: Binary, register: Register, mode: Mode) {
        let operand = self.operand(bus, mode);
        let result = self.flags.binary(operation, self.byte(register), operand);
        self.set(register, result.into());
    }

    /// A store reads its destination first, which clears a timer's counter there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn store(&mut self, bus: &mut impl Bus, register: Register, mode: Mode) {
        let address = if let Mode::PointerPlusY = mode {
            // Here alone the idle cycle follows the pointer.
            let pointer = self.fetch_direct_pair(bus);
            let base = read_word(bus, pointer);
            bus.idle();
            base.wrapping_add(self.y.into())
        } else {
            self.address(bus, mode)
        };
        bus.read(address);
        bus.write(address, self.byte(register));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn modify(&mut self, bus: &mut impl Bus, operation: Unary, mode: Mode) {
        let address = self.address(bus, mode);
        let result = self.flags.unary(operation, bus.read(address));
        bus.write(address, result);
    }

    #[inline(always)]
    pub(super) fn apply(&mut self, operation: Unary, register: Register) {
        let result = self.flags.unary(operation, self.byte(register));
        self.set(register, result.into());
    }

    #[inline(always)]
    pub(super) fn transfer(&mut self, to: Register, from: Register) {
        self.flags.result(self.byte(from));
        self.set(to, self.get(from));
    }

    /// `dp,dp`, `dp,#imm` and `(X),(Y)`, by their source.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn combine(&mut self, bus: &mut impl Bus, operation: Binary, source: Mode) {
        let operand = self.operand(bus, source);
        let address = if let Mode::At(Y) = source { self.direct(self.x) } else { self.address(bus, Mode::Direct) };
        let result = self.flags.binary(operation, bus.read(address), operand);
        match operation {
            Binary::Cmp => bus.idle(),
            _ => bus.write(address, result),
        }
    }

    /// `MOV dp,#imm` reads its destination first and `MOV dp,dp` does not. Neither changes a flag.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn move_to_direct(&mut self, bus: &mut impl Bus, source: Mode) {
        let value = self.operand(bus, source);
        let address = self.address(bus, Mode::Direct);
        if let Mode::Immediate = source {
            bus.read(address);
        }
        bus.write(address, value);
    }

    /// `MOV A,(X)+`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn load_and_advance(&mut self, bus: &mut impl Bus) {
        self.read(bus, Binary::Mov, Register::A, Mode::At(X));
        bus.idle();
        self.x = self.x.wrapping_add(1);
    }

    /// `MOV (X)+,A`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn store_and_advance(&mut self, bus: &mut impl Bus) {
        let address = self.address(bus, Mode::At(X));
        bus.idle();
        bus.write(address, self.a);
        self.x = self.x.wrapping_add(1);
    }

    /// SET1 and CLR1.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn change_bit(&mut self, bus: &mut impl Bus, bit: u8, set: bool) {
        let address = self.address(bus, Mode::Direct);
        let value = bus.read(address);
        bus.write(address, with_bit(value, bit, set));
    }

    /// TSET1 and TCLR1, which set N and Z as a comparison with A does.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn test_and_change_bits(&mut self, bus: &mut impl Bus, set: bool) {
        let address = self.fetch_word(bus);
        let value = bus.read(address);
        self.flags.result(self.a.wrapping_sub(value));
        bus.read(address);
        bus.write(address, if set { value | self.a } else { value & !self.a });
    }

    /// The operand holds a bit number above a 13-bit address.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn absolute_bit(&mut self, bus: &mut impl Bus, operation: BitOperation) {
        use BitOperation::*;
        let operand = self.fetch_word(bus);
        let address = operand & 0x1FFF;
        let bit = (operand >> 13) as u8;
        let value = bus.read(address);
        let is_set = value >> bit & 1 != 0;
        if let Or1 | OrNot1 | Eor1 | Store1 = operation {
            bus.idle();
        }
        match operation {
            Or1 => self.flags.c |= is_set,
            OrNot1 => self.flags.c |= !is_set,
            And1 => self.flags.c &= is_set,
            AndNot1 => self.flags.c &= !is_set,
            Eor1 => self.flags.c ^= is_set,
            Load1 => self.flags.c = is_set,
            Store1 => bus.write(address, with_bit(value, bit, self.flags.c)),
            Not1 => bus.write(address, with_bit(value, bit, !is_set)),
        }
    }

    /// The operand of ADDW, SUBW and `MOVW YA,dp`, which idle between its bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn word_operand(&mut self, bus: &mut impl Bus) -> u16 {
        let (low, high) = self.fetch_direct_pair(bus);
        let low = bus.read(low);
        bus.idle();
        u16::from_le_bytes([low, bus.read(high)])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn load_word(&mut self, bus: &mut impl Bus) {
        let value = self.word_operand(bus);
        self.flags.word_result(value);
        self.set_ya(value);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn add_word(&mut self, bus: &mut impl Bus, subtract: bool) {
        let operand = self.word_operand(bus);
        let result = self.flags.add_words(self.ya(), if subtract { !operand } else { operand }, subtract);
        self.set_ya(result);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn compare_word(&mut self, bus: &mut impl Bus) {
        let pair = self.fetch_direct_pair(bus);
        let operand = read_word(bus, pair);
        self.flags.word_result(self.ya().wrapping_sub(operand));
        self.flags.c = self.ya() >= operand;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn store_word(&mut self, bus: &mut impl Bus) {
        let (low, high) = self.fetch_direct_pair(bus);
        bus.read(low);
        bus.write(low, self.a);
        bus.write(high, self.y);
    }

    /// INCW and DECW, which finish the low byte before they read the high one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn count_word(&mut self, bus: &mut impl Bus, amount: i16) {
        let (low, high) = self.fetch_direct_pair(bus);
        let partial = u16::from(bus.read(low)).wrapping_add_signed(amount);
        bus.write(low, partial as u8);
        let result = partial.wrapping_add(u16::from(bus.read(high)) << 8);
        bus.write(high, (result >> 8) as u8);
        self.flags.word_result(result);
    }

    /// MUL sets N and Z from Y alone.
    #[inline(always)]
    pub(super) fn multiply(&mut self) {
        self.set_ya(u16::from(self.y) * u16::from(self.a));
        self.flags.result(self.y);
    }

    #[inline(always)]
    pub(super) fn divide(&mut self) {
        (self.a, self.y) = self.flags.divide(self.ya(), self.x);
    }

    /// CLRV clears H too.
    #[inline(always)]
    pub(super) fn clear_overflow(&mut self) {
        self.flags.v = false;
        self.flags.h = false;
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn read_word(bus: &mut impl Bus, (low, high): (u16, u16)) -> u16 {
    u16::from_le_bytes([bus.read(low), bus.read(high)])
}

#[inline(always)]
fn with_bit(value: u8, bit: u8, set: bool) -> u8 {
    value & !(1 << bit) | u8::from(set) << bit
}
