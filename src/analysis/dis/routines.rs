//! What a call does to its caller, from a short look at the routine.

use rustc_hash::FxHashMap;

use crate::analysis::space::Space;
use crate::analysis::step::{Exit, Step};
use crate::common::Banked;
use crate::isa::Operation::*;
use crate::isa::Register::{D, Sp, X, Y};
use crate::isa::{Operand, Register};

/// A longer routine is taken to return, and to change every register.
const LONGEST: usize = 64;
const DEEPEST: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Summary {
    /// False if it has no way back, or takes its return address off the stack.
    pub returns_normally: bool,
    /// X and Y.
    pub keeps: [bool; 2],
}

const UNKNOWN: Summary = Summary { returns_normally: true, keeps: [false; 2] };

#[derive(Default)]
pub(super) struct Routines(FxHashMap<Banked, Summary>);

impl Routines {
    pub fn summary(&mut self, space: &Space, address: Banked) -> Summary {
        self.summary_at_depth(space, address, 0)
    }

    fn summary_at_depth(&mut self, space: &Space, address: Banked, depth: usize) -> Summary {
        if let Some(&summary) = self.0.get(&address).or((depth > DEEPEST).then_some(&UNKNOWN)) {
            return summary;
        }
        self.0.insert(address, UNKNOWN);
        let mut summary = self.walk(space, address, depth).unwrap_or(UNKNOWN);
        summary.returns_normally &= !takes_return_address(space, address);
        self.0.insert(address, summary);
        summary
    }

    fn walk(&mut self, space: &Space, start: Banked, depth: usize) -> Option<Summary> {
        let mut pending = vec![start];
        let mut seen = Vec::new();
        let mut returns = false;
        let mut keeps = [true; 2];
        let mut is_saved = [false; 2];
        while let Some(address) = pending.pop() {
            if seen.contains(&address) {
                continue;
            }
            let step = space.step(address).filter(|_| seen.len() < LONGEST)?;
            seen.push(address);
            let callee = match step.exit {
                Exit::Call(Some(target)) => self.summary_at_depth(space, target, depth + 1).keeps,
                Exit::Call(None) => UNKNOWN.keeps,
                _ => [true; 2],
            };
            for (at, register) in [X, Y].into_iter().enumerate() {
                is_saved[at] |= keeps[at] && step.action() == (Push, Some(register));
                keeps[at] &= callee[at] && !writes(&step, register);
            }
            match step.exit {
                Exit::Next | Exit::Call(_) | Exit::Trap(_) => pending.push(step.next),
                Exit::Branch(target) => pending.extend([target, step.next]),
                Exit::Jump(target) => pending.push(target?),
                Exit::Return => returns = true,
                Exit::Stop => {}
            }
        }
        Some(Summary { returns_normally: returns, keeps: [0, 1].map(|at| keeps[at] || is_saved[at]) })
    }
}

/// Whether it begins by reading the top of the stack, as a routine with data after its call does.
fn takes_return_address(space: &Space, address: Banked) -> bool {
    let next = |step: &Step| space.step(step.next).filter(|_| step.exit == Exit::Next);
    let mut has_stack_in_x = false;
    for step in std::iter::successors(space.step(address), next).take(6) {
        match (step.action(), step.operands()) {
            ((Pull, _) | (Increment, Some(Sp)), _) => return true,
            ((Push, _) | (Decrement | LoadAddress, Some(Sp)), _) => return false,
            ((StackToIndex, Some(X)), _) => has_stack_in_x = true,
            ((Load, Some(X | Y)), [Operand::Indexed(offset, base)]) if offset.number == 0 => {
                return *base == Sp || *base == X && has_stack_in_x;
            }
            _ => {}
        }
    }
    false
}

/// Whether `step` gives the whole of `register` a new value. A shift only scales the one that it has.
pub(super) fn writes(step: &Step, register: Register) -> bool {
    step.instruction.changes(register) && !matches!(step.operation(), ShiftLeft | ShiftRight)
}

/// The register and the number of an `LDX #`, `LDY #` or `LDD #`.
pub(super) fn constant_loaded(step: &Step) -> Option<(Register, u16)> {
    match (step.operands(), step.action()) {
        ([Operand::Immediate(value)], (Load, Some(register @ (X | Y | D)))) => Some((register, value.number as u16)),
        _ => None,
    }
}
