//! Filling in a [`Record`](super::record::Record) as a survey carries out instructions.

use super::decoded::Decoded;
use super::effect::{Kind, Place, accumulator_pair};
use super::executor::Executor;
use super::record::{Constant, Holder, LEAST_BASE, UseKind};
use super::state::{A, Byte, SP, Slot, Word};
use crate::isa::{Indexing, Operand, Register};

impl Executor<'_, '_> {
    pub fn record_use(&mut self, kind: UseKind, address: Word) {
        if self.interpreter.is_surveying() {
            let address = if let Word::Stack(_) = address { Word::Stack(0) } else { address };
            self.interpreter.record.uses.insert((self.step.address, kind, address));
            let page = self.interpreter.direct_page.and_then(|slot| self.state.get(slot).value());
            if address == Word::Unknown && page != Some(1) {
                self.interpreter.record.in_page_zero.insert(self.step.address);
            }
        }
    }

    /// After an instruction has written `bytes`, the high one first, to an operand at `address`.
    pub fn record_store(&mut self, address: Word, bytes: &[Byte]) {
        if !self.interpreter.is_surveying() {
            return;
        }
        let order = self.arch().byte_order;
        match (address, bytes.len()) {
            (Word::Known(first), 2) => {
                self.record_word(bytes, Holder::Memory(first.wrapping_add(order.high_byte_offset())));
            }
            // It may have completed a word with the byte before it, or with the one after.
            (Word::Known(address), _) => {
                for first in [address.wrapping_sub(1), address] {
                    let [high, low] = order.high_first([first, first.wrapping_add(1)]);
                    self.record(&[self.held_at(high), self.held_at(low)], Holder::Memory(high), true);
                }
            }
            (Word::Stack(_), 2) => self.record_word(bytes, Holder::Stack(None)),
            (Word::Unknown, 2) => self.record_word(bytes, Holder::Anywhere),
            _ => {}
        }
    }

    /// After an instruction has been carried out.
    pub fn record_registers(&mut self, decoded: &Decoded) {
        if !self.interpreter.is_surveying() || matches!(decoded.effect.kind, Kind::Add(_)) {
            return;
        }
        let has_byte_indexes = self.arch().indexing == Indexing::ByteIndex;
        let accumulators = accumulator_pair(self.arch());
        let operands = decoded.step.operands();
        let is_immediate = operands.iter().any(|operand| matches!(operand, Operand::Immediate(_)));
        let lea_offset = match operands.first() {
            Some(Operand::Indexed(offset, Register::X | Register::Y))
                if decoded.effect.reads.contains(&Place::Address) =>
            {
                Some(offset.number)
            }
            _ => None,
        };
        for place in &decoded.effect.writes {
            let &Place::Register(slots) = place else { continue };
            match (slots, lea_offset) {
                _ if slots == SP => {}
                // An LEA from an index register adds an index to a table's address, or only moves a pointer.
                (_, Some(offset)) if offset.abs() >= LEAST_BASE => {
                    self.record_word(&Word::Known(offset as u16).bytes(), Holder::Register(slots[0]));
                }
                (_, Some(_)) => {}
                (&[high, low], _) => self.record_pair([high, low], false),
                (&[slot], _) => {
                    if is_immediate && accumulators.contains(&slot) {
                        self.record_pair(accumulators, true);
                    }
                    if has_byte_indexes && slot != A && decoded.effect.kind == Kind::Copy {
                        self.record_word(&[self.state.get(Slot::Register(slot))], Holder::Register(slot));
                    }
                }
                _ => {}
            }
        }
    }

    fn record_pair(&mut self, slots: [u8; 2], is_split: bool) {
        self.record(&slots.map(|slot| self.state.get(Slot::Register(slot))), Holder::Register(slots[0]), is_split);
    }

    fn record_word(&mut self, bytes: &[Byte], holder: Holder) {
        self.record(bytes, holder, false);
    }

    fn record(&mut self, bytes: &[Byte], holder: Holder, is_split: bool) {
        if let Word::Known(value) = Word::of(bytes) {
            let constant = Constant { value, is_byte: bytes.len() == 1, is_split, holder, next: self.step.next };
            self.interpreter.record.constants.insert(constant);
        }
    }

    fn held_at(&self, address: u16) -> Byte {
        self.interpreter.program.cell(address).map_or(Byte::UNKNOWN, |cell| self.state.get(Slot::Ram(cell)))
    }
}
