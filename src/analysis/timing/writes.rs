//! What the whole program writes. Any part of it may have run before the routine that is timed, and may have patched
//! its code, pointed a vector elsewhere or slowed the CPU down.

use rustc_hash::{FxHashMap, FxHashSet};

use super::program::Program;
use super::state::Byte;
use crate::analysis::step::{Exit, Step};
use crate::common::Banked;
use crate::isa::{self, Instruction, Operand};

// The SPC700's TEST register (fullsnes, "00F0h - TEST").
const WAIT_STATES: u8 = 0xF0;
const RAM_WRITABLE: u8 = 0x02;
const RAM_OFF: u8 = 0x04;

#[derive(Default)]
pub(super) struct Writes {
    /// Bytes of RAM, each with the address of an instruction that writes it.
    pub cells: FxHashMap<u32, Banked>,
    /// An instruction that may give TEST an unusual value.
    pub test_writer: Option<Banked>,
    /// One of those may also stop RAM from working.
    pub may_stop_ram: bool,
    /// One of the stores whose address is not always known.
    pub wild_store: Option<Banked>,
    /// Those of them that are counted as writers above because their pointers may lead there.
    pub guessed: FxHashSet<Banked>,
    /// Those of them that may write PPAGE.
    pub page_writers: FxHashSet<Banked>,
}

/// What other code may have done to an instruction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Patch {
    None,
    /// Changed numbers in it, which leaves its time and its successor as they are. There is a bit for each operand.
    Operands(u8),
    /// Changed more than that, by a store at this address.
    Instruction(Banked),
}

impl Writes {
    /// Takes note of a write to TEST, and says whether it may change how long code takes.
    pub fn note_test(&mut self, writer: Banked, byte: Byte) -> bool {
        let (value, known) = byte.bits();
        let may_differ = |mask: u8, usual: u8| known & mask != mask || value & mask != usual;
        let may_stop_ram = may_differ(RAM_WRITABLE | RAM_OFF, RAM_WRITABLE);
        let is_unusual = may_stop_ram || may_differ(WAIT_STATES, 0);
        self.may_stop_ram |= may_stop_ram;
        self.test_writer = self.test_writer.or(is_unusual.then_some(writer));
        is_unusual
    }

    /// An instruction that writes the byte at `address`.
    pub fn writer_of(&self, program: &Program, address: u16) -> Option<Banked> {
        self.cells.get(&program.cell(address)?).copied()
    }

    pub fn patch_of(&self, program: &Program, step: &Step) -> Patch {
        let mut patched = 0;
        for offset in 0..step.instruction.length {
            match self.writer_of(program, step.address.near().wrapping_add(offset as u16)) {
                Some(_) if is_number(program, step, offset) => patched |= operands_at(program, step, offset),
                Some(writer) => return Patch::Instruction(writer),
                None => {}
            }
        }
        if patched == 0 { Patch::None } else { Patch::Operands(patched) }
    }
}

/// The instruction with another byte at `offset`.
pub(super) fn with_byte(program: &Program, step: &Step, offset: usize, byte: u8) -> Option<Instruction> {
    let mut bytes = program.space.bytes_from(step.address)[..step.instruction.length].to_vec();
    bytes[offset] = byte;
    isa::decode(program.space.cpu, &bytes, step.address.number())
}

/// A bit for each operand that the byte at `offset` is a part of.
fn operands_at(program: &Program, step: &Step, offset: usize) -> u8 {
    let others = [0, u8::MAX].map(|byte| with_byte(program, step, offset, byte));
    let own = step.operands();
    let differs = |&index: &usize| others.iter().flatten().any(|it| it.operands().get(index) != own.get(index));
    (0..own.len()).filter(differs).fold(0, |bits, index| bits | 1 << index)
}

/// Whether any value of the byte at `offset` gives the same operation, which goes on to the next in the same time.
fn is_number(program: &Program, step: &Step, offset: usize) -> bool {
    let own = &step.instruction;
    let steps_index = own.operands().iter().any(|operand| matches!(operand, Operand::Stepped(..)));
    let is_alike = |value| {
        with_byte(program, step, offset, value).is_some_and(|other| {
            other.mnemonic == own.mnemonic && other.length == own.length && other.cycles() == own.cycles()
        })
    };
    step.exit == Exit::Next && !steps_index && (0..=u8::MAX).all(is_alike)
}
