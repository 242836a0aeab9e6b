//! Jumps whose operands the program writes, so that their own bytes do not tell where they go.

use rustc_hash::FxHashMap;

use super::code_map::CodeMap;
use super::dispatch::{Dispatch, Slice, unpaged};
use super::routines::writes;
use super::uses::{Use, use_of};
use crate::analysis::step::{Exit, Step};
use crate::common::Banked;
use crate::isa::Operation::{Load, Move, Store, Transfer};
use crate::isa::Register::{A, B, D, X, Y};
use crate::isa::{Location, Operand, Register, Role};

/// The instructions that have been seen to write each address of the image.
#[derive(Default)]
pub(super) struct Writers(FxHashMap<Banked, Vec<Banked>>);

impl Writers {
    /// Notes a new step. Gives the pairs of a writer and the jump that it patches, of which the step is one.
    pub fn note(&mut self, map: &CodeMap, step: &Step) -> Vec<(Banked, Banked)> {
        let mut pairs = Vec::new();
        if let Some(written) = address_written(map, step) {
            self.0.entry(written).or_default().push(step.address);
            let jumps = [1, 2].into_iter().filter_map(|back| map.step(written.checked_sub(back)?));
            let patched = jumps.filter(|jump| operand_bytes(jump).any(|address| address == written));
            pairs.extend(patched.map(|jump| (step.address, jump.address)));
        }
        let writers = operand_bytes(step).filter_map(|address| self.0.get(&address)).flatten();
        pairs.extend(writers.map(|&writer| (writer, step.address)));
        pairs
    }
}

/// The bytes after the opcode of a jump, a call or a `BRA`. There are none for any other instruction.
fn operand_bytes(step: &Step) -> impl Iterator<Item = Banked> + use<> {
    let is_jump = matches!(step.exit, Exit::Jump(_) | Exit::Call(_)) && step.pointer.is_none();
    let length = if is_jump { step.instruction.length.min(3) } else { 1 };
    step.address.span(length).skip(1)
}

/// The first address that an instruction names and writes, if it is in the image.
fn address_written(map: &CodeMap, step: &Step) -> Option<Banked> {
    let mut roles = step.instruction.roles().enumerate();
    let written = roles.find_map(|(at, (role, operand))| match (role, operand) {
        (Role::Address, Operand::Address(address)) if use_of(&step.instruction, at) == Use::Write => Some(address),
        _ => None,
    });
    Some(map.space.seen_from(step.address, written?.number as u16)).filter(|&address| map.space.has(address))
}

/// Where one byte of a destination comes from.
#[derive(Clone, Copy)]
enum Byte {
    Constant(u8),
    /// From `offset` bytes into a record of the table.
    Table {
        table: Banked,
        offset: usize,
    },
}

impl Slice<'_> {
    /// For a slice whose first step is a jump, and whose second writes that jump's operand.
    pub fn patched_dispatch(&self) -> Option<Dispatch> {
        let jump = self.steps[0];
        let writer = self.steps[1];
        match jump.operands().first()? {
            // An offset that is written chooses among the jumps in a row.
            _ if jump.instruction.is_relative() => return Some(Dispatch::Jumps(jump.next)),
            &operand @ Operand::Indexed(..) => {
                let own = Slice { map: self.map, steps: self.map.history(jump.address).collect() };
                return own.table(0, operand).map(|(table, _)| Dispatch::Jumps(table));
            }
            Operand::Address(_) if jump.instruction.length >= 3 => {}
            _ => return None,
        }
        let is_first_byte = address_written(self.map, writer) == Some(jump.address + 1);
        let is_whole_word = is_first_byte && writer.instruction.width() == 2;
        let word = match (writer.action(), writer.operands()) {
            _ if !is_whole_word => None,
            ((Store, Some(register @ (X | Y))), _) => return self.held_in(register, 2, 0),
            ((Store, Some(D)), _) => return self.stored_d(),
            ((Move, _), [source, _]) => Some(*source),
            _ => None,
        };
        match word {
            Some(Operand::Immediate(target)) => Some(Dispatch::Constant(self.far(0, target.number as u16))),
            Some(Operand::Address(variable)) => Some(Dispatch::Variable(self.far(1, variable.number as u16))),
            Some(operand) => self.pointers(1, operand),
            None => self.patched_bytes(),
        }
    }

    /// D may have been loaded whole, or a half at a time.
    fn stored_d(&self) -> Option<Dispatch> {
        let is_half = |step: &Step| matches!(step.action(), (Load, Some(A | B)));
        let last = self.steps[2..].iter().find(|step| is_half(step) || writes(step, D))?;
        if !is_half(last) {
            return self.held_in(D, 2, 0);
        }
        self.joined(self.loaded(2, B)?, self.loaded(2, A)?)
    }

    /// The later of two stores has the earlier among the steps that lead to it.
    fn patched_bytes(&self) -> Option<Dispatch> {
        let operand = self.steps[0].address + 1;
        let [first, second] = [operand, operand + 1].map(|address| {
            let at = (1..self.steps.len()).find(|&at| address_written(self.map, self.steps[at]) == Some(address))?;
            self.stored_byte(at)
        });
        let [high, low] = self.map.space.arch().byte_order.high_first([first?, second?]);
        self.joined(low, high)
    }

    fn stored_byte(&self, at: usize) -> Option<Byte> {
        let store = self.steps[at];
        match (store.action(), store.operands()) {
            _ if store.instruction.width() != 1 => None,
            ((Store, Some(register)), [_]) => self.loaded(at + 1, register),
            ((Store, _), [_, register]) => {
                // In the SPC700's notation, whatever changes a register names it first.
                let at = (at + 1..self.steps.len()).find(|&at| self.steps[at].operands().first() == Some(register))?;
                matches!(self.steps[at].operation(), Load | Transfer).then(|| self.source_byte(at))?
            }
            ((Move, _), _) => self.source_byte(at),
            _ => None,
        }
    }

    /// What `register` was last loaded with, among the steps from `from` on.
    fn loaded(&self, from: usize, register: Register) -> Option<Byte> {
        let at = (from..self.steps.len()).find(|&at| self.steps[at].action() == (Load, Some(register)))?;
        self.source_byte(at)
    }

    /// What the step `at` copies.
    fn source_byte(&self, at: usize) -> Option<Byte> {
        let step = self.steps[at];
        let (Location::Immediate(position) | Location::Memory(position)) = step.instruction.source()? else {
            return None;
        };
        let operand = step.operands()[position];
        match operand {
            Operand::Immediate(value) => Some(Byte::Constant(value.number as u8)),
            Operand::Indexed(table, _) if self.has_byte_registers() => {
                Some(Byte::Table { table: unpaged(table.number), offset: 0 })
            }
            _ if self.has_byte_registers() => None,
            _ => self.table(at, operand).map(|(table, offset)| Byte::Table { table, offset }),
        }
    }

    fn joined(&self, low: Byte, high: Byte) -> Option<Dispatch> {
        match (low, high) {
            (Byte::Constant(low), Byte::Constant(high)) => {
                Some(Dispatch::Constant(self.far(0, u16::from_le_bytes([low, high]))))
            }
            (Byte::Table { table: lows, offset: low_offset }, Byte::Table { table: highs, offset: high_offset }) => {
                let low = lows + low_offset;
                let high = highs + high_offset;
                Some(match low.abs_diff(high) {
                    0 | 1 if low < high => Dispatch::Pointers { table: lows, offset: low_offset },
                    0 | 1 => Dispatch::Pointers { table: highs, offset: high_offset },
                    _ => Dispatch::Split { low, high },
                })
            }
            _ => None,
        }
    }
}
