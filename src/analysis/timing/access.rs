//! Reading and writing registers, operands and the stack in a [`State`].

use super::effect::{self, Place};
use super::pointers::Role;
use super::state::{Byte, FLAGS, PAGE, SP, Slot, State, Word};
use super::walk::Walker;
use super::{Reason, Storage};
use crate::analysis::flow::{self, Step};
use crate::common::Cpu;
use crate::isa::{self, Operand, Register, Size};

/// Beyond this many known bytes, what is stored through a pointer is not remembered.
const ROOMY: usize = 64;
/// The SPC700's flag that moves the direct page.
pub(super) const DIRECT_PAGE: Slot = Slot::Register(FLAGS + 5);

/// One instruction's hold on a state.
pub(super) struct Access<'a, 'b> {
    pub walker: &'a mut Walker<'b>,
    pub state: &'a mut State,
    pub step: &'a Step,
    /// Why the run cannot be followed past this instruction.
    pub fault: Option<Reason>,
}

impl Access<'_, '_> {
    pub fn cpu(&self) -> Cpu {
        self.walker.program.space.cpu
    }

    pub fn get(&mut self, slot: Slot) -> Byte {
        self.walker.footprint.add(slot);
        self.state.get(slot)
    }

    pub fn set(&mut self, slot: Slot, byte: Byte) {
        self.walker.footprint.add(slot);
        self.state.set(slot, byte);
    }

    pub fn word(&mut self, slots: &[u8]) -> Word {
        let mut bytes = [Byte::exactly(0); 2];
        for (byte, &at) in bytes[2 - slots.len()..].iter_mut().zip(slots) {
            *byte = self.get(Slot::Register(at));
        }
        Word::of(&bytes)
    }

    pub fn set_word(&mut self, slots: &[u8], word: Word) {
        for (&at, byte) in slots.iter().zip(word.bytes()) {
            self.set(Slot::Register(at), byte);
        }
    }

    pub fn flags(&mut self, mask: u8) -> Byte {
        let mut value = 0;
        let mut known = 0;
        for bit in (0..8).filter(|bit| mask >> bit & 1 != 0) {
            if let Some(flag) = self.get(Slot::Register(FLAGS + bit)).value() {
                value = value | flag << bit;
                known = known | 1 << bit;
            }
        }
        Byte::partly(value, known)
    }

    pub fn set_flags(&mut self, mask: u8, byte: Byte) {
        let (value, known) = byte.bits();
        // A program cannot load the top two bits freely on Motorola's CPUs.
        let known = if self.cpu() == Cpu::Spc700 { known } else { known & 0x3F };
        for bit in (0..8).filter(|bit| mask >> bit & 1 != 0) {
            let flag = if known >> bit & 1 == 0 { Byte::UNKNOWN } else { Byte::exactly(value >> bit & 1) };
            self.set(Slot::Register(FLAGS + bit), flag);
        }
    }

    pub fn load(&mut self, address: Word) -> Byte {
        let program = self.walker.program;
        match address {
            Word::Stack(offset) => self.get(Slot::Stack(offset)),
            Word::Unknown => Byte::UNKNOWN,
            Word::Known(address) => match (program.storage)(address) {
                // Its number does not tell one page from another.
                Storage::Ram(_) if program.paging_at(address).is_some() => Byte::UNKNOWN,
                Storage::Ram(cell) if !self.walker.volatile.contains(&cell) => self.get(Slot::Ram(cell)),
                Storage::Rom if program.paging_at(address).is_some() && self.get(PAGE) == Byte::Page(None) => {
                    Byte::UNKNOWN
                }
                Storage::Rom => self.in_file(address),
                Storage::PageRegister => self.get(PAGE),
                _ => Byte::UNKNOWN,
            },
        }
    }

    /// The byte that the file puts where the CPU now sees `address`.
    pub fn in_file(&mut self, address: u16) -> Byte {
        let space = self.walker.program.space;
        let place = self.walker.in_current_page(self.state, space.near(self.step.address, address));
        place.and_then(|place| space.bytes_from(place).first()).map_or(Byte::UNKNOWN, |&byte| Byte::exactly(byte))
    }

    pub fn store(&mut self, address: Word, byte: Byte, is_through_pointer: bool) {
        let program = self.walker.program;
        match address {
            Word::Stack(offset) => self.set(Slot::Stack(offset), byte),
            Word::Unknown => {
                self.walker.footprint.has_wild_store = true;
                self.state.forget_memory();
                if self.walker.survey.is_some_and(|survey| survey.page_writers.contains(&self.step.address)) {
                    self.write_page_register(Byte::UNKNOWN);
                }
            }
            Word::Known(address) => match (program.storage)(address) {
                Storage::Ram(cell) => {
                    self.note_write(address, cell, is_through_pointer);
                    let is_kept = !is_through_pointer || self.state.size() < ROOMY;
                    let is_kept = is_kept || self.state.get(Slot::Ram(cell)) != Byte::UNKNOWN;
                    self.set(Slot::Ram(cell), if is_kept { byte } else { Byte::UNKNOWN });
                }
                Storage::UnderBootRom { .. } => self.note_write(address, address.into(), is_through_pointer),
                Storage::PageRegister => self.write_page_register(byte),
                Storage::TestRegister => {
                    if self.walker.writes.note_test(self.step.address, byte) {
                        self.fault = Some(Reason::WaitStates);
                    }
                }
                Storage::Rom | Storage::Other => {}
            },
        }
    }

    fn note_write(&mut self, address: u16, cell: u32, is_through_pointer: bool) {
        // A survey goes on, to find what else is written.
        if self.walker.survey.is_some() && self.walker.graph.code.contains(&address.into()) {
            self.fault = Some(Reason::ChangedCode);
        }
        self.walker.writes.cells.entry(cell).or_insert(self.step.address);
        self.walker.pointer_stores += u64::from(is_through_pointer);
    }

    /// Moves SP by a byte, and gives the address of the byte that is pushed or pulled.
    fn move_stack(&mut self, amount: i64) -> Word {
        let before = self.word(&SP);
        let after = match before.plus(amount) {
            Word::Known(sp) if self.cpu() == Cpu::Spc700 => Word::Known(sp & 0xFF),
            after => after,
        };
        self.set_word(&SP, after);
        match if (self.cpu() == Cpu::Hcs12) == (amount < 0) { after } else { before } {
            Word::Known(sp) if self.cpu() == Cpu::Spc700 => Word::Known(0x100 | sp),
            address => address,
        }
    }

    pub fn push(&mut self, byte: Byte) {
        let address = self.move_stack(-1);
        self.store(address, byte, false);
    }

    pub fn pull(&mut self) -> Byte {
        let address = self.move_stack(1);
        self.load(address)
    }

    fn base(&mut self, register: Register) -> Word {
        match effect::register(self.cpu(), register) {
            Some(Place::Register(slots)) => self.word(slots),
            // A move counts from another place than other instructions do.
            _ if self.step.instruction.mnemonic.name().starts_with("MOV") => Word::Unknown,
            _ => Word::Known(flow::from_pc(self.step.address, &self.step.instruction, 0)),
        }
    }

    /// The two bytes from `offset` in the SPC700's direct page, which wrap within it.
    fn direct(&mut self, offset: Word) -> [Word; 2] {
        match (offset, self.get(DIRECT_PAGE).value()) {
            (Word::Known(offset), Some(page)) => {
                [0, 1].map(|next| Word::Known(u16::from_be_bytes([page, (offset as u8).wrapping_add(next)])))
            }
            _ => [Word::Unknown; 2],
        }
    }

    fn pointer_at(&mut self, addresses: [Word; 2]) -> Word {
        self.record_use(Role::Pointer, addresses[0]);
        let [first, second] = addresses.map(|address| self.load(address));
        Word::of(&if self.cpu() == Cpu::Spc700 { [second, first] } else { [first, second] })
    }

    /// The addresses of an operand's first two bytes. An index register that steps is stepped.
    pub fn locate(&mut self, operand: Operand) -> [Word; 2] {
        let pair = |first: Word| [first, first.plus(1)];
        let number = operand.value().map_or(0, |value| value.number);
        let is_direct = self.cpu() == Cpu::Spc700
            && match operand {
                Operand::Bit(..) => matches!(self.step.instruction.mnemonic.name(), "SET1" | "CLR1" | "BBC" | "BBS"),
                Operand::NotBit(..) => false,
                _ => operand.value().is_none_or(|value| value.size != Size::Long),
            };
        let first = match operand {
            Operand::Immediate(_) | Operand::Register(_) => return [Word::Unknown; 2],
            Operand::Address(_) | Operand::Bit(..) | Operand::NotBit(..) | Operand::IndirectIndexed(..) => {
                Word::Known(number as u16)
            }
            Operand::Indexed(_, base) | Operand::IndexedIndirect(_, base) | Operand::Pointer(base) => {
                self.base(base).plus(number)
            }
            Operand::AccumulatorIndexed(offset, base) | Operand::AccumulatorIndirect(offset, base) => {
                self.base(base).sum(self.base(offset))
            }
            Operand::PointerIncrement(base) => self.advance(base, 1).0,
            Operand::Stepped(_, base, isa::Step::PreIncrement) => self.advance(base, number).1,
            Operand::Stepped(_, base, isa::Step::PreDecrement) => self.advance(base, -number).1,
            Operand::Stepped(_, base, isa::Step::PostIncrement) => self.advance(base, number).0,
            Operand::Stepped(_, base, isa::Step::PostDecrement) => self.advance(base, -number).0,
        };
        let addresses = if is_direct { self.direct(first) } else { pair(first) };
        match operand {
            Operand::IndexedIndirect(..) | Operand::AccumulatorIndirect(..) => pair(self.pointer_at(addresses)),
            Operand::IndirectIndexed(_, index) => pair(self.pointer_at(addresses).sum(self.base(index))),
            _ => addresses,
        }
    }

    /// The register before and after.
    fn advance(&mut self, register: Register, amount: i64) -> (Word, Word) {
        let before = self.base(register);
        if let Some(Place::Register(slots)) = effect::register(self.cpu(), register) {
            let bytes = before.plus(amount).bytes();
            for (&at, &byte) in slots.iter().rev().zip(bytes.iter().rev()) {
                self.set(Slot::Register(at), byte);
            }
        }
        (before, before.plus(amount))
    }
}
