//! The bus patterns of the instructions that move and change data. The access strings are those of the indexed form
//! with no extension, and [`Operand`](super::addressing::Operand) adds what the other forms need (S12CPUV2
//! Reference Manual, section 6.7).

use super::Hcs12;
use super::addressing::{Form, Mode};
use crate::cpu::Register::{self, A, D};
use crate::cpu::bus::Cycles;
use crate::cpu::motorola::{Binary, Datapath, Unary, Wide};
use crate::cpu::{Core, WordBus};

/// The size of a move, a minimum or a maximum.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Size {
    Byte,
    Word,
}

impl Size {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(self, bus: &mut impl WordBus, address: u16) -> u16 {
        match self {
            Size::Byte => bus.read(address).into(),
            Size::Word => bus.read_word(address),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(self, bus: &mut impl WordBus, address: u16, value: u16) {
        match self {
            Size::Byte => bus.write(address, value as u8),
            Size::Word => bus.write_word(address, value),
        }
    }
}

impl Hcs12 {
    /// An instruction that moves no data.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn internal(&mut self, bus: &mut impl WordBus, cycles: u8) -> &mut Self {
        bus.idle_for(cycles);
        self
    }

    /// `P`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn immediate(&mut self, bus: &mut impl WordBus, operation: Binary, accumulator: Register) {
        let operand = self.fetch(bus);
        self.internal(bus, 1).apply(operation, accumulator, operand);
    }

    /// `PO`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn immediate_word(&mut self, bus: &mut impl WordBus, operation: Wide, register: Register) {
        let operand = self.fetch_word(bus);
        self.internal(bus, 2).apply_wide(operation, register, operand);
    }

    /// `rPf`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read(&mut self, bus: &mut impl WordBus, operation: Binary, accumulator: Register, mode: Mode) {
        let address = self.operand(bus, mode, 0).resolve(bus);
        self.apply(operation, accumulator, bus.read(address));
        bus.idle_for(2);
    }

    /// `RPf`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read_word(&mut self, bus: &mut impl WordBus, operation: Wide, register: Register, mode: Mode) {
        let address = self.operand(bus, mode, 0).resolve(bus);
        self.apply_wide(operation, register, bus.read_word(address));
        bus.idle_for(2);
    }

    /// `rPf`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn test(&mut self, bus: &mut impl WordBus, mode: Mode) {
        let address = self.operand(bus, mode, 0).resolve(bus);
        self.flags.unary(Unary::Tst, bus.read(address));
        bus.idle_for(2);
    }

    /// `rPw`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn modify(&mut self, bus: &mut impl WordBus, operation: Unary, mode: Mode) {
        let operand = self.operand(bus, mode, 0);
        let address = operand.resolve(bus);
        let result = self.flags.unary(operation, bus.read(address));
        bus.idle();
        bus.write(address, result);
        operand.refill(bus);
    }

    /// `Pw`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn store(&mut self, bus: &mut impl WordBus, accumulator: Register, mode: Mode) {
        let value = self.byte_to_store(accumulator);
        self.write(bus, value, mode);
    }

    /// `Pw`: unlike its ancestors' CLR, this one does not read first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn clear(&mut self, bus: &mut impl WordBus, mode: Mode) {
        let zero = self.flags.unary(Unary::Clr, 0);
        self.write(bus, zero, mode);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(&mut self, bus: &mut impl WordBus, value: u8, mode: Mode) {
        let operand = self.operand(bus, mode, 0);
        let address = operand.resolve_for_store(bus);
        bus.write(address, value);
        operand.refill(bus);
    }

    /// `PW`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn store_word(&mut self, bus: &mut impl WordBus, register: Register, mode: Mode) {
        let operand = self.operand(bus, mode, 0);
        let address = operand.resolve_for_store(bus);
        bus.write_word(address, self.word_to_store(register));
        operand.refill(bus);
    }

    /// `Pf`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn load_address(&mut self, bus: &mut impl WordBus, register: Register) {
        let address = self.operand(bus, Mode::Indexed, 0).address;
        self.internal(bus, 2).set(register, address);
    }

    /// BSET and BCLR: `rPwO`, and `frPwPO` with a 16-bit offset.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn change_bits(&mut self, bus: &mut impl WordBus, set: bool, mode: Mode) {
        let operand = self.operand(bus, mode, 1);
        let mask = self.fetch(bus);
        let address = operand.resolve(bus);
        let value = bus.read(address);
        bus.idle();
        bus.write(address, self.flags.moved(if set { value | mask } else { value & !mask }));
        bus.idle();
        if operand.form == Form::Offset16 {
            bus.idle();
        }
    }

    /// The eight minimum and maximum instructions: `rPf` to the accumulator or `rPw` to memory. The opcode's low bits
    /// are "to memory", "16 bits" and "minimum".
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn extremum(&mut self, bus: &mut impl WordBus, opcode: u8) {
        let to_memory = opcode & 4 != 0;
        let minimum = opcode & 1 != 0;
        let size = if opcode & 2 == 0 { Size::Byte } else { Size::Word };
        let operand = self.operand(bus, Mode::Indexed, 0);
        let address = operand.resolve(bus);
        let in_memory = size.read(bus, address);
        let in_register = match size {
            Size::Byte => self.flags.binary(Binary::Cmp, self.a, in_memory as u8).into(),
            Size::Word => self.flags.wide(Wide::Cmp16, self.get(D), in_memory),
        };
        let result = if minimum { in_register.min(in_memory) } else { in_register.max(in_memory) };
        bus.idle();
        match (to_memory, size) {
            (false, Size::Byte) => self.internal(bus, 1).set(A, result),
            (false, Size::Word) => self.internal(bus, 1).set(D, result),
            (true, _) => {
                size.write(bus, address, result);
                operand.refill(bus);
            }
        }
    }

    /// `PwO`, or `PPW` for a word. The postbyte comes before the value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn move_immediate_to_indexed(&mut self, bus: &mut impl WordBus, size: Size) {
        let is_word = size == Size::Word;
        let to = self.operand(bus, Mode::Indexed, 1 + u16::from(is_word)).address;
        let value = self.fetch_sized(bus, size);
        bus.idle_for(1 + u8::from(is_word));
        size.write(bus, to, value);
        bus.idle_for((!is_word).into());
    }

    /// `PwP`, or `PWPO` for a word.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn move_immediate_to_extended(&mut self, bus: &mut impl WordBus, size: Size) {
        let value = self.fetch_sized(bus, size);
        let to = self.fetch_word(bus);
        bus.idle();
        size.write(bus, to, value);
        bus.idle_for(1 + u8::from(size == Size::Word));
    }

    /// `PrPw`. The postbyte comes before the source address.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn move_extended_to_indexed(&mut self, bus: &mut impl WordBus, size: Size) {
        let to = self.operand(bus, Mode::Indexed, 2).address;
        let from = self.fetch_word(bus);
        bus.idle();
        copy(bus, size, from, to);
    }

    /// `rPwPO`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn move_extended_to_extended(&mut self, bus: &mut impl WordBus, size: Size) {
        let from = self.fetch_word(bus);
        let to = self.fetch_word(bus);
        copy(bus, size, from, to);
        bus.idle_for(2);
    }

    /// `rPwO`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn move_indexed_to(&mut self, bus: &mut impl WordBus, size: Size, destination: Mode) {
        let trailing = if let Mode::Extended = destination { 2 } else { 1 };
        let from = self.operand(bus, Mode::Indexed, trailing).address;
        let to = self.operand(bus, destination, 0).address;
        copy(bus, size, from, to);
        bus.idle();
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fetch_sized(&mut self, bus: &impl WordBus, size: Size) -> u16 {
        match size {
            Size::Byte => self.fetch(bus).into(),
            Size::Word => self.fetch_word(bus),
        }
    }
}

/// `rPw`
#[cfg_attr(not(debug_assertions), inline(always))]
fn copy(bus: &mut impl WordBus, size: Size, from: u16, to: u16) {
    let value = size.read(bus, from);
    bus.idle();
    size.write(bus, to, value);
}
