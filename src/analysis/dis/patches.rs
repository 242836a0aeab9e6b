//! Jumps whose operands the program writes, so that their own bytes do not tell where they go.

use rustc_hash::FxHashMap;

use super::dispatch::{Dispatch, Path};
use super::map::Map;
use super::names::Use;
use super::references::use_of;
use super::routines::writes;
use crate::analysis::flow::{Exit, Step};
use crate::common::Cpu;
use crate::isa::{Operand, Register, Role};

/// The instructions that have been seen to write each address of the image.
#[derive(Default)]
pub(super) struct Writers(FxHashMap<u32, Vec<u32>>);

impl Writers {
    /// Notes a new step. Gives the pairs of a writer and the jump that it patches, of which the step is one.
    pub fn note(&mut self, map: &Map, step: &Step) -> Vec<(u32, u32)> {
        let mut pairs = Vec::new();
        if let Some(written) = address_written(map, step) {
            self.0.entry(written).or_default().push(step.address);
            let jumps = [1, 2].into_iter().filter_map(|back| map.step(written.checked_sub(back)?));
            let patched = jumps.filter(|jump| operand_bytes(jump).contains(&written));
            pairs.extend(patched.map(|jump| (step.address, jump.address)));
        }
        let writers = operand_bytes(step).filter_map(|address| self.0.get(&address)).flatten();
        pairs.extend(writers.map(|&writer| (writer, step.address)));
        pairs
    }
}

/// The bytes after the opcode of a jump, a call or a `BRA`. There are none for any other instruction.
fn operand_bytes(step: &Step) -> std::ops::Range<u32> {
    let is_jump = matches!(step.exit, Exit::Jump(_) | Exit::Call(_)) && step.pointer.is_none();
    let length = if is_jump { step.instruction.length.min(3) } else { 1 };
    step.address + 1..step.address + length as u32
}

/// The first address that an instruction names and writes, if it is in the image.
fn address_written(map: &Map, step: &Step) -> Option<u32> {
    let mut roles = step.instruction.roles().enumerate();
    let written = roles.find_map(|(at, (role, operand))| match (role, operand) {
        (Role::Address, Operand::Address(address)) if use_of(&step.instruction, at) == Use::Write => Some(address),
        _ => None,
    });
    Some(map.space.near(step.address, written?.number as u16)).filter(|&address| map.kind(address).is_some())
}

/// Where one byte of a destination comes from.
#[derive(Clone, Copy)]
enum Byte {
    Constant(u8),
    /// From `offset` bytes into a record of the table.
    Table {
        table: u32,
        offset: u32,
    },
}

impl Path<'_> {
    /// For a path whose first step is a jump, and whose second writes that jump's operand.
    pub fn patched_dispatch(&self) -> Option<Dispatch> {
        let jump = self.steps[0];
        let writer = self.steps[1];
        let name = jump.instruction.mnemonic.name();
        match jump.instruction.operands().first()? {
            // An offset that is written chooses among the jumps in a row.
            _ if matches!(name, "BRA" | "BSR") => return Some(Dispatch::Jumps(jump.next)),
            &operand @ Operand::Indexed(..) => {
                let own = Path { map: self.map, steps: self.map.history(jump.address).collect() };
                return own.table(0, operand).map(|(table, _)| Dispatch::Jumps(table));
            }
            Operand::Address(_) if jump.instruction.length >= 3 => {}
            _ => return None,
        }
        let is_first_byte = address_written(self.map, writer) == Some(jump.address + 1);
        let word = match (writer.instruction.mnemonic.name(), writer.instruction.operands()) {
            _ if !is_first_byte => None,
            ("STX", _) => return self.held_in(Register::X, 2, 0),
            ("STY", _) => return self.held_in(Register::Y, 2, 0),
            ("STD", _) => return self.stored_d(),
            ("MOVW", [source, _]) if self.map.space.cpu == Cpu::Hcs12 => Some(*source),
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
        let is_half = |step: &Step| matches!(step.instruction.mnemonic.name(), "LDAA" | "LDAB");
        let last = self.steps[2..].iter().find(|step| is_half(step) || writes(&step.instruction, Register::D))?;
        if !is_half(last) {
            return self.held_in(Register::D, 2, 0);
        }
        self.joined(self.loaded(2, "LDAB")?, self.loaded(2, "LDAA")?)
    }

    /// The later of two stores has the earlier among the steps that lead to it.
    fn patched_bytes(&self) -> Option<Dispatch> {
        let operand = self.steps[0].address + 1;
        let [first, second] = [operand, operand + 1].map(|address| {
            let at = (1..self.steps.len()).find(|&at| address_written(self.map, self.steps[at]) == Some(address))?;
            self.stored_byte(at)
        });
        let (first, second) = first.zip(second)?;
        if self.map.space.cpu == Cpu::Spc700 { self.joined(first, second) } else { self.joined(second, first) }
    }

    fn stored_byte(&self, at: usize) -> Option<Byte> {
        let store = &self.steps[at].instruction;
        match (store.mnemonic.name(), store.operands()) {
            ("STAA", _) => self.loaded(at + 1, "LDAA"),
            ("STAB", _) => self.loaded(at + 1, "LDAB"),
            ("MOVB", &[source, _]) => self.byte(at, source),
            ("MOV", [_, register @ Operand::Register(_)]) => {
                let is_set = |&at: &usize| self.steps[at].instruction.operands().first() == Some(register);
                let at = (at + 1..self.steps.len()).find(is_set)?;
                let load = &self.steps[at].instruction;
                self.byte(at, *load.operands().get(1).filter(|_| load.mnemonic.name() == "MOV")?)
            }
            ("MOV", &[_, source]) => self.byte(at, source),
            _ => None,
        }
    }

    /// What the last instruction named `load` read, among the steps from `from` on.
    fn loaded(&self, from: usize, load: &str) -> Option<Byte> {
        let at = (from..self.steps.len()).find(|&at| self.steps[at].instruction.mnemonic.name() == load)?;
        self.byte(at, *self.steps[at].instruction.operands().first()?)
    }

    fn byte(&self, at: usize, operand: Operand) -> Option<Byte> {
        match operand {
            Operand::Immediate(value) => Some(Byte::Constant(value.number as u8)),
            Operand::Indexed(table, _) if self.map.space.cpu == Cpu::Spc700 => {
                Some(Byte::Table { table: table.number as u32, offset: 0 })
            }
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
