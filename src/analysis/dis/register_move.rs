//! Where a program moves the chip's registers, by a write to the HC11's INIT or the HCS12's INITRG.

use super::code_map::CodeMap;
use crate::analysis::step::Step;
use crate::chips::Chip;
use crate::common::Banked;
use crate::isa::Operand;
use crate::isa::Operation::{self, ChangeFlags, Clear, ClearBits, Load, Nop, SetBits, Store};
use crate::isa::Register::{A, B, D, Sp, X, Y};

pub(super) struct Move {
    /// The chip with its registers at their new addresses.
    pub chip: &'static Chip,
    /// The addresses of the write, and of the instructions that lead to it.
    pub before: Vec<Banked>,
}

/// Which byte of a word. A single byte counts as the low one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Byte {
    High,
    Low,
}

impl Byte {
    fn of(self, word: u16) -> u8 {
        word.to_be_bytes()[usize::from(self == Byte::Low)]
    }
}

/// Either register takes one write, so the first that is found counts. `accessed` gives the address that a step uses.
pub(super) fn find(map: &CodeMap, chip: &'static Chip, accessed: impl Fn(&Step) -> Option<u16>) -> Option<Move> {
    let (start, _) = chip.register_block()?;
    let mapping = chip.register_mapping?;
    let register = chip.registers().into_iter().find(|register| register.name == mapping.register)?;
    let written = |step| Some((step, byte_written(step, accessed(step)?, register.address)?));
    let (write, byte) = map.steps.iter().find_map(written)?;
    let distance = mapping.distance(value_written(map, write, byte, mapping.after_reset)?);
    let before = map.history(write.address).map(|step| step.address).collect();
    (distance != 0).then(|| Move { chip: chip.with_registers_at(start.wrapping_add(distance)), before })
}

/// Which byte of its value `step` writes to `register`, if any. `address` is the one that it uses.
fn byte_written(step: &Step, address: u16, register: u16) -> Option<Byte> {
    let is_known_write = matches!(step.operation(), Store | Operation::Move | Clear | SetBits | ClearBits);
    match (step.instruction.width(), register.wrapping_sub(address)) {
        _ if !is_known_write || step.instruction.register() == Some(Sp) => None,
        (1, 0) | (2, 1) => Some(Byte::Low),
        (2, 0) => Some(Byte::High),
        _ => None,
    }
}

/// The immediate operand, or the mask.
fn constant(step: &Step) -> Option<u16> {
    step.operands().iter().find_map(|operand| match operand {
        Operand::Immediate(value) => Some(value.number as u16),
        _ => None,
    })
}

/// What `write` leaves in a register that held `before`, if that is a constant.
fn value_written(map: &CodeMap, write: &Step, byte: Byte, before: u8) -> Option<u8> {
    let source = match (write.action(), byte) {
        ((Clear, _), _) => return Some(0),
        ((Operation::Move, _), _) => return Some(byte.of(constant(write)?)),
        ((SetBits, _), _) => return Some(before | constant(write)? as u8),
        ((ClearBits, _), _) => return Some(before & !(constant(write)? as u8)),
        ((_, Some(D)), Byte::High) => A,
        ((_, Some(D)), Byte::Low) => B,
        ((_, register), _) => register?,
    };
    for step in map.history(write.address).skip(1) {
        match (step.action(), source) {
            ((Load, Some(A)), A) | ((Load, Some(B | D)), B) => return Some(Byte::Low.of(constant(step)?)),
            ((Load, Some(D)), A) => return Some(Byte::High.of(constant(step)?)),
            ((Load, Some(X)), X) | ((Load, Some(Y)), Y) => return Some(byte.of(constant(step)?)),
            ((Clear, Some(A)), A) | ((Clear, Some(B)), B) => return Some(0),
            // The rest of a start-up sequence leaves the source alone.
            ((Load | Store | Operation::Move | Clear | SetBits | ClearBits | ChangeFlags | Nop, _), _) => {}
            _ => return None,
        }
    }
    None
}
