//! What a call does to its caller, from a short look at the routine.

use rustc_hash::FxHashMap;

use crate::analysis::flow::{Exit, Space, Step};
use crate::isa::{Instruction, Operand, Register};

/// A longer routine is taken to return, and to change every register.
const LONGEST: usize = 64;
const DEEPEST: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Summary {
    /// False if it has no way back, or takes its return address off the stack.
    pub returns_plainly: bool,
    /// X and Y.
    pub keeps: [bool; 2],
}

const UNKNOWN: Summary = Summary { returns_plainly: true, keeps: [false; 2] };

#[derive(Default)]
pub(super) struct Routines(FxHashMap<u32, Summary>);

impl Routines {
    pub fn summary(&mut self, space: &Space, address: u32) -> Summary {
        self.nested(space, address, 0)
    }

    fn nested(&mut self, space: &Space, address: u32, depth: usize) -> Summary {
        if let Some(&summary) = self.0.get(&address).or((depth > DEEPEST).then_some(&UNKNOWN)) {
            return summary;
        }
        self.0.insert(address, UNKNOWN);
        let mut summary = self.walk(space, address, depth).unwrap_or(UNKNOWN);
        summary.returns_plainly &= !takes_return_address(space, address);
        self.0.insert(address, summary);
        summary
    }

    fn walk(&mut self, space: &Space, start: u32, depth: usize) -> Option<Summary> {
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
                Exit::Call(Some(target)) => self.nested(space, target, depth + 1).keeps,
                Exit::Call(None) => UNKNOWN.keeps,
                _ => [true; 2],
            };
            for (at, (register, push)) in [(Register::X, "PSHX"), (Register::Y, "PSHY")].into_iter().enumerate() {
                is_saved[at] |= keeps[at] && step.instruction.mnemonic.name() == push;
                keeps[at] &= callee[at] && !writes(&step.instruction, register);
            }
            match step.exit {
                Exit::Next | Exit::Call(_) | Exit::Trap(_) => pending.push(step.next),
                Exit::Branch(target) => pending.extend([target, step.next]),
                Exit::Jump(target) => pending.push(target?),
                Exit::Return => returns = true,
                Exit::Stop => {}
            }
        }
        Some(Summary { returns_plainly: returns, keeps: [0, 1].map(|at| keeps[at] || is_saved[at]) })
    }
}

/// Whether it begins by reading the top of the stack, as a routine with data after its call does.
fn takes_return_address(space: &Space, address: u32) -> bool {
    let next = |step: &Step| space.step(step.next).filter(|_| step.exit == Exit::Next);
    let mut has_stack_in_x = false;
    for Step { instruction, .. } in std::iter::successors(space.step(address), next).take(6) {
        match (instruction.mnemonic.name(), instruction.operands()) {
            ("PULA" | "PULB" | "PULD" | "PULX" | "PULY" | "POP" | "INS", _) => return true,
            ("PSHA" | "PSHB" | "PSHC" | "PSHD" | "PSHX" | "PSHY" | "PUSH" | "DES" | "LEAS", _) => return false,
            ("TSX", _) => has_stack_in_x = true,
            ("LDX" | "LDY", [Operand::Indexed(offset, base)]) if offset.number == 0 => {
                return *base == Register::Sp || *base == Register::X && has_stack_in_x;
            }
            _ => {}
        }
    }
    false
}

/// Whether a Motorola instruction changes X or Y. For D, only what loads or adds to the whole of it counts.
pub(super) fn writes(instruction: &Instruction, register: Register) -> bool {
    let name = instruction.mnemonic.name();
    let operands = instruction.operands();
    let by_name = match name {
        "XGDX" | "IDIV" | "IDIVS" | "FDIV" => matches!(register, Register::X | Register::D),
        "XGDY" | "EMUL" | "EMULS" | "EDIV" | "EDIVS" => matches!(register, Register::Y | Register::D),
        "LDX" | "INX" | "DEX" | "ABX" | "PULX" | "TSX" | "LEAX" => register == Register::X,
        "LDY" | "INY" | "DEY" | "ABY" | "PULY" | "TSY" | "LEAY" => register == Register::Y,
        "LDD" | "ADDD" | "SUBD" | "PULD" | "MUL" => register == Register::D,
        "MEM" | "REV" | "REVW" | "WAV" => true,
        "TFR" | "SEX" => operands.last() == Some(&Operand::Register(register)),
        "EXG" | "DBEQ" | "DBNE" | "IBEQ" | "IBNE" => operands.contains(&Operand::Register(register)),
        _ => false,
    };
    by_name || operands.iter().any(|operand| matches!(operand, Operand::Stepped(_, base, _) if *base == register))
}

/// The register and the number of an `LDX #`, `LDY #` or `LDD #`.
pub(super) fn constant_loaded(instruction: &Instruction) -> Option<(Register, u16)> {
    let [Operand::Immediate(value)] = instruction.operands() else { return None };
    let register = match instruction.mnemonic.name() {
        "LDX" => Register::X,
        "LDY" => Register::Y,
        "LDD" => Register::D,
        _ => return None,
    };
    Some((register, value.number as u16))
}
