//! The idioms by which a program computes where to go, read backwards from the jump.

use super::code_map::CodeMap;
use super::routines::{constant_loaded, writes};
use crate::analysis::step::{Exit, Step};
use crate::common::Banked;
use crate::isa::Condition::*;
use crate::isa::Operation::*;
use crate::isa::Register::{A, B, D, Pc, Sp, X, Y};
use crate::isa::{Indexing, Location, Operand, Register};

/// Where a computed jump finds its destination.
#[derive(Clone, Copy)]
pub(super) enum Dispatch {
    Constant(Banked),
    /// In the word at this address.
    Variable(Banked),
    /// In a table of records, `offset` bytes into each.
    Pointers {
        table: Banked,
        offset: usize,
    },
    /// In one table of low bytes and another of high bytes.
    Split {
        low: Banked,
        high: Banked,
    },
    /// It is one of the jumps in a row there.
    Jumps(Banked),
}

/// A backward slice: the instructions that led to a jump, the latest first. The first is the jump.
pub(super) struct Slice<'a> {
    pub map: &'a CodeMap<'a>,
    pub steps: Vec<&'a Step>,
}

pub(super) fn unpaged(number: i64) -> Banked {
    Banked::unpaged(number as u16)
}

fn immediate(step: &Step) -> Option<u16> {
    match step.operands() {
        [.., Operand::Immediate(value)] => Some(value.number as u16),
        _ => None,
    }
}

/// Whether a return comes so soon after a push that it is a jump.
pub(super) fn returns_to_pushed(map: &CodeMap, address: Banked) -> bool {
    let straight =
        map.history(address).skip(1).take(8).take_while(|step| matches!(step.exit, Exit::Next | Exit::Branch(_)));
    let moves_stack = |step: &&Step| match step.action() {
        (Push | Pull, _) => true,
        (Load | LoadAddress | IndexToStack | Increment, register) => register == Some(Sp),
        _ => false,
    };
    { straight }.find(moves_stack).is_some_and(|step| step.operation() == Push)
}

impl Slice<'_> {
    pub fn dispatch(&self) -> Option<Dispatch> {
        let jump = self.steps[0];
        match (jump.exit, jump.pointer, jump.operands().first()) {
            (Exit::Return, ..) if self.has_byte_registers() => self.pushed_bytes(),
            (Exit::Return, ..) => self.pushed_word(),
            (_, Some(pointer), _) => Some(Dispatch::Variable(pointer)),
            (.., Some(&Operand::IndexedIndirect(table, _))) if self.has_byte_registers() => {
                Some(Dispatch::Pointers { table: unpaged(table.number), offset: 0 })
            }
            (.., Some(&operand @ (Operand::IndexedIndirect(..) | Operand::AccumulatorIndirect(..)))) => {
                self.pointers(0, operand)
            }
            (.., Some(&Operand::Indexed(offset, base))) if offset.number < 0x100 => {
                self.held_in(base, 1, offset.number as u16)
            }
            (.., Some(&operand)) => self.table(0, operand).map(|(table, _)| Dispatch::Jumps(table)),
            _ => None,
        }
    }

    /// Whether no register can hold an address, so that an instruction names its table itself.
    pub fn has_byte_registers(&self) -> bool {
        self.map.space.arch().indexing == Indexing::ByteIndex
    }

    /// The index in `steps` of the call that entered the jump's routine.
    pub fn entering_call(&self) -> Option<usize> {
        (1..self.steps.len()).find(|&at| self.enters(at))
    }

    fn enters(&self, at: usize) -> bool {
        matches!(self.steps[at].exit, Exit::Call(_)) && self.steps[at - 1].address != self.steps[at].next
    }

    /// What 16 bits mean to the step `at`.
    pub fn far(&self, at: usize, address: u16) -> Banked {
        self.map.resolve(self.steps[at].address, address)
    }

    /// For a jump to `offset` past what the steps from `from` on left in `register`.
    pub fn held_in(&self, register: Register, from: usize, offset: u16) -> Option<Dispatch> {
        let at = (from..self.steps.len()).find(|&at| writes(self.steps[at], register))?;
        let step = self.steps[at];
        let jumps = |from| self.base(from, Some(register)).map(|table| Dispatch::Jumps(table + usize::from(offset)));
        match (step.operation(), step.operands()) {
            (Load, [Operand::Immediate(value)]) => {
                Some(Dispatch::Constant(self.far(0, (value.number as u16).wrapping_add(offset))))
            }
            (Load, [Operand::Address(variable)]) => {
                let is_stored = |step: &&Step| {
                    matches!(step.operands(), [Operand::Address(to)] if to.number == variable.number + 1)
                        && matches!(step.action(), (Store, Some(A | B)))
                };
                // The 6800 can add to X only through memory.
                let summed = self.steps[at..].iter().any(is_stored).then(|| jumps(at)).flatten();
                summed.or(Some(Dispatch::Variable(self.far(at, variable.number as u16))))
            }
            (Load, &[operand]) => self.pointers(at, operand),
            (Exchange, []) if register != D => self.held_in(D, at + 1, offset),
            (Transfer, &[Operand::Register(source), _]) => self.held_in(source, at + 1, offset),
            _ => jumps(at),
        }
    }

    pub fn pointers(&self, at: usize, operand: Operand) -> Option<Dispatch> {
        self.table(at, operand).map(|(table, offset)| Dispatch::Pointers { table, offset })
    }

    /// The table that an indexed operand of the step `at` reaches into, and how far into a record.
    pub fn table(&self, at: usize, operand: Operand) -> Option<(Banked, usize)> {
        let (offset, base) = match operand {
            Operand::Indexed(offset, base) | Operand::IndexedIndirect(offset, base) => (offset.number, base),
            Operand::AccumulatorIndexed(_, base) | Operand::AccumulatorIndirect(_, base) => (0, base),
            Operand::Stepped(_, base, _) => (0, base),
            _ => return None,
        };
        let step = self.steps[at];
        match base {
            Sp => None,
            Pc => Some((self.far(at, step.pc_relative(offset)), 0)),
            _ if offset >= 0x100 => Some((self.far(at, offset as u16), 0)),
            _ => Some((self.base(at + 1, Some(base))?, offset.max(0) as usize)),
        }
    }

    /// The address in the image that `register` was worked out from. Where it came through memory or another register, any
    /// such address will do.
    fn base(&self, from: usize, mut register: Option<Register>) -> Option<Banked> {
        let mut pulls = 0;
        let mut high = None;
        for (at, &step) in self.steps.iter().enumerate().skip(from) {
            if pulls > 0 && self.enters(at) {
                return Some(step.next);
            }
            let is_followed = register.is_none_or(|register| writes(step, register));
            let constant = match (step.action(), step.operands()) {
                ((LoadAddress, Some(X | Y)), &[Operand::Indexed(offset, Pc)]) => Some(step.pc_relative(offset.number)),
                ((LoadAddress, Some(X | Y)), &[Operand::Indexed(offset, _)]) if offset.number >= 0x100 => {
                    Some(offset.number as u16)
                }
                ((Add, Some(D)), _) => immediate(step),
                ((Add, Some(A | B)), _) => high.zip(immediate(step)).map(|(high, low): (u16, u16)| high << 8 | low),
                _ => constant_loaded(step).map(|(_, value)| value),
            };
            match constant.filter(|_| is_followed).map(|constant| self.far(at, constant)) {
                Some(address) if self.map.kind(address).is_some() => return Some(address),
                Some(_) if register.is_some() => return None,
                _ => {}
            }
            match step.action() {
                (Pull, Some(X | Y)) | (StackToIndex, Some(X)) => pulls += 1,
                (Push, Some(X | Y)) => pulls -= 1,
                (AddWithCarry, _) => high = immediate(step),
                (Load, Some(X | Y)) | (Exchange | Transfer, _) if is_followed => register = None,
                _ => {}
            }
        }
        None
    }

    fn pushed_word(&self) -> Option<Dispatch> {
        let at = self.steps.iter().position(|step| step.operation() == Push)?;
        let pushed = self.steps[at].instruction.register();
        if let Some(register @ (X | Y | D)) = pushed {
            return self.held_in(register, at, 0);
        }
        // The high byte is pushed last, and lies first.
        let is_load = |step: &Step| step.action() == (Load, Some(D)) || step.action() == (Load, pushed);
        let at = (at..self.steps.len()).find(|&at| is_load(self.steps[at]))?;
        match self.steps[at].instruction.register() {
            Some(D) => self.held_in(D, at, 0),
            _ => self.pointers(at, *self.steps[at].operands().first()?),
        }
    }

    /// The SPC700 pushes the high byte, and then the low one.
    fn pushed_bytes(&self) -> Option<Dispatch> {
        let pushes = self.steps.iter().enumerate().filter(|(_, step)| step.operation() == Push);
        let mut sources = pushes.map(|(at, push)| {
            let is_set = |step: &&&Step| step.operation() != Push && step.operands().first() == push.operands().first();
            let load =
                self.steps[at..].iter().find(is_set).filter(|step| matches!(step.operation(), Load | Transfer))?;
            load.operands().get(1).copied()
        });
        match (sources.next()??, sources.next()??) {
            (Operand::Immediate(low), Operand::Immediate(high)) => {
                Some(Dispatch::Constant(unpaged(high.number << 8 | low.number)))
            }
            (Operand::Indexed(low, _), Operand::Indexed(high, _)) if low.number.abs_diff(high.number) <= 1 => {
                Some(Dispatch::Pointers { table: unpaged(low.number.min(high.number)), offset: 0 })
            }
            (Operand::Indexed(low, _), Operand::Indexed(high, _)) => {
                Some(Dispatch::Split { low: unpaged(low.number), high: unpaged(high.number) })
            }
            _ => None,
        }
    }

    /// How many entries of `size` bytes the index can reach, if it was checked or masked just before the jump.
    pub fn bound(&self, size: usize) -> Option<usize> {
        let mut is_scaled = size == 1;
        for at in 1..self.steps.len().min(12) {
            let step = self.steps[at];
            let later = self.steps[at - 1];
            if scales_index(step, later) {
                is_scaled = true;
                continue;
            }
            let values = match (step.action(), immediate(step).map(usize::from)) {
                ((And, _), Some(mask)) if mask < 0x40 && !changes_flags_alone(step) => mask + 1,
                // A word in an index register is a pointer, and no index.
                ((Compare, register), Some(limit))
                    if at > 1 && (step.instruction.width() == 1 || register == Some(D)) =>
                {
                    let is_taken = self.steps[at - 2].address != later.next;
                    let Some(values) = values_passed(later, is_taken, limit) else { continue };
                    values
                }
                // What was checked before a load is another number.
                ((Load, Some(A | B | D)), None) if is_scaled && !self.has_byte_registers() => return None,
                _ => continue,
            };
            return Some(if is_scaled { values } else { values.div_ceil(size) }).filter(|&count| count > 0);
        }
        None
    }
}

/// Whether `step` turns the number of an entry into its offset. `later` is the step after it.
fn scales_index(step: &Step, later: &Step) -> bool {
    match (step.action(), step.operands()) {
        ((ShiftLeft | Multiply, _), _) => true,
        ((Add, Some(A)), []) => true,
        // Adding B to X twice doubles it.
        ((Add, Some(X | Y)), _) => later.action() == step.action(),
        // The SPC700 has no addition of bytes without the carry.
        ((AddWithCarry, _), [_, _]) => true,
        _ => false,
    }
}

fn changes_flags_alone(step: &Step) -> bool {
    matches!(step.instruction.destination(), Some(Location::Flags(_)))
}

/// How many values, from 0 up, go this way at a branch that follows their comparison with `limit`.
fn values_passed(branch: &Step, is_taken: bool, limit: usize) -> Option<usize> {
    let Branch(condition) = branch.operation() else { return None };
    // Where the carry is no borrow, it is set for a value that is not lower.
    let is_taken = is_taken == branch.instruction.arch().carry_is_borrow;
    match (condition, is_taken) {
        (CarryClear | GreaterOrEqual, false) | (CarrySet | Less, true) => Some(limit),
        (Higher | Greater, false) | (LowerOrSame | LessOrEqual, true) => Some(limit + 1),
        _ => None,
    }
}
