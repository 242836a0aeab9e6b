//! Reading and writing registers, operands and the stack in a [`State`].

use super::effect::slots_of;
use super::interpreter::Interpreter;
use super::program::Storage;
use super::record::UseKind;
use super::result::Reason;
use super::state::{Byte, FLAGS, PAGE, SP, Slot, State, Word};
use crate::analysis::step::Step;
use crate::isa::{self, Arch, Operand, Operation, Register};

/// Beyond this many known bytes, what is stored through a pointer is not remembered.
const MOST_REMEMBERED_BYTES: usize = 64;

/// Carries out one instruction on one state.
pub(super) struct Executor<'a, 'b> {
    pub interpreter: &'a mut Interpreter<'b>,
    pub state: &'a mut State,
    pub step: &'a Step,
    /// Why the run cannot be followed past this instruction.
    pub fault: Option<Reason>,
}

impl Executor<'_, '_> {
    pub fn arch(&self) -> &'static Arch {
        self.interpreter.program.space.arch()
    }

    pub fn get(&mut self, slot: Slot) -> Byte {
        self.interpreter.footprint.add(slot);
        self.state.get(slot)
    }

    pub fn set(&mut self, slot: Slot, byte: Byte) {
        self.interpreter.footprint.add(slot);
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
                value |= flag << bit;
                known |= 1 << bit;
            }
        }
        Byte::partly(value, known)
    }

    pub fn set_flags(&mut self, mask: u8, byte: Byte) {
        let (value, known) = byte.bits();
        let known = known & self.interpreter.followed_flags;
        for bit in (0..8).filter(|bit| mask >> bit & 1 != 0) {
            let flag = if known >> bit & 1 == 0 { Byte::UNKNOWN } else { Byte::exactly(value >> bit & 1) };
            self.set(Slot::Register(FLAGS + bit), flag);
        }
    }

    pub fn load(&mut self, address: Word) -> Byte {
        let program = self.interpreter.program;
        match address {
            Word::Stack(offset) => self.get(Slot::Stack(offset)),
            Word::Unknown => Byte::UNKNOWN,
            Word::Known(address) => match (program.storage)(address) {
                // Its number does not tell one page from another.
                Storage::Ram(_) if program.paging_at(address).is_some() => Byte::UNKNOWN,
                Storage::Ram(cell) if !self.interpreter.volatile.contains(&cell) => self.get(Slot::Ram(cell)),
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
        let space = self.interpreter.program.space;
        let place = self.interpreter.in_current_page(self.state, space.seen_from(self.step.address, address));
        place.and_then(|place| space.bytes_from(place).first()).map_or(Byte::UNKNOWN, |&byte| Byte::exactly(byte))
    }

    pub fn store(&mut self, address: Word, byte: Byte, is_through_pointer: bool) {
        let program = self.interpreter.program;
        match address {
            Word::Stack(offset) => self.set(Slot::Stack(offset), byte),
            Word::Unknown => {
                self.interpreter.footprint.has_wild_store = true;
                self.state.forget_memory();
                if self.interpreter.known_writes.is_some_and(|writes| writes.page_writers.contains(&self.step.address))
                {
                    self.write_page_register(Byte::UNKNOWN);
                }
            }
            Word::Known(address) => match (program.storage)(address) {
                Storage::Ram(cell) => {
                    self.note_write(address, cell, is_through_pointer);
                    let is_kept = !is_through_pointer || self.state.size() < MOST_REMEMBERED_BYTES;
                    let is_kept = is_kept || self.state.get(Slot::Ram(cell)) != Byte::UNKNOWN;
                    self.set(Slot::Ram(cell), if is_kept { byte } else { Byte::UNKNOWN });
                }
                Storage::UnderBootRom { .. } => self.note_write(address, address.into(), is_through_pointer),
                Storage::PageRegister => self.write_page_register(byte),
                Storage::TestRegister => {
                    if self.interpreter.writes.note_test(self.step.address, byte) {
                        self.fault = Some(Reason::WaitStates);
                    }
                }
                Storage::Rom | Storage::Other => {}
            },
        }
    }

    fn note_write(&mut self, address: u16, cell: u32, is_through_pointer: bool) {
        // A survey goes on, to find what else is written.
        if !self.interpreter.is_surveying() && self.interpreter.graph.code.contains(&address.into()) {
            self.fault = Some(Reason::ChangedCode);
        }
        self.interpreter.writes.cells.entry(cell).or_insert(self.step.address);
        self.interpreter.pointer_stores += u64::from(is_through_pointer);
    }

    /// Moves SP by a byte, and gives the address of the byte that is pushed or pulled.
    fn move_stack(&mut self, amount: i64) -> Word {
        let stack = self.arch().stack;
        let before = self.word(&SP);
        let after = match before.plus(amount) {
            Word::Known(sp) if stack.page.is_some() => Word::Known(sp & 0xFF),
            after => after,
        };
        self.set_word(&SP, after);
        // The byte is the last one pushed when SP is at the lower of its two values.
        let lower = if amount < 0 { after } else { before };
        match lower {
            Word::Known(sp) => Word::Known(stack.pushed_byte(sp, 0)),
            _ => lower.plus(stack.gap.into()),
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
        match slots_of(self.arch(), register) {
            Some(slots) => self.word(slots),
            // A move counts from another place than other instructions do.
            None if self.step.operation() == Operation::Move => Word::Unknown,
            None => Word::Known(self.step.pc_relative(0)),
        }
    }

    /// The two bytes from `offset` in a direct page that can move, which wrap within it.
    fn direct(&mut self, offset: Word) -> [Word; 2] {
        let page = self.interpreter.direct_page.and_then(|slot| self.get(slot).value());
        match (offset, page) {
            (Word::Known(offset), Some(page)) => {
                [0, 1].map(|next| Word::Known(u16::from_be_bytes([page, (offset as u8).wrapping_add(next)])))
            }
            _ => [Word::Unknown; 2],
        }
    }

    fn pointer_at(&mut self, addresses: [Word; 2]) -> Word {
        self.record_use(UseKind::Pointer, addresses[0]);
        let bytes = addresses.map(|address| self.load(address));
        Word::of(&self.arch().byte_order.high_first(bytes))
    }

    /// The addresses of the first two bytes of the operand at `position`. An index register that steps is stepped.
    pub fn locate(&mut self, position: usize) -> [Word; 2] {
        let operand = self.step.operands()[position];
        let pair = |first: Word| [first, first.plus(1)];
        let number = operand.value().map_or(0, |value| value.number);
        let is_direct = self.interpreter.direct_page.is_some() && self.step.instruction.is_in_movable_page(position);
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
        if let Some(slots) = slots_of(self.arch(), register) {
            let bytes = before.plus(amount).bytes();
            for (&at, &byte) in slots.iter().rev().zip(bytes.iter().rev()) {
                self.set(Slot::Register(at), byte);
            }
        }
        (before, before.plus(amount))
    }
}
