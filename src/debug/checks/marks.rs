//! Which addresses the checks want to hear about.

use crate::debug::program::Program;
use crate::image::{Line, LineKind};
use crate::machine::{Machine, RegionKind, mark};

/// Sets the checks' marks from what is where now, and keeps the user's.
pub(super) fn set_marks(machine: &mut Machine, program: &Program) {
    let mut wanted = machine.map_region_kinds(of_region_kind);
    for marks in &mut wanted[..machine.arch().conventions.cleared_bytes] {
        *marks &= !mark::UNWRITTEN;
    }
    for Line { address, length, kind, .. } in program.lines().map(|it| it.line) {
        let is_data = kind != LineKind::Instruction && !is_skip(program, address, length);
        let marks = wanted.iter_mut().skip(address as usize).take(length as usize);
        for marks in marks {
            *marks |= mark::NO_STACK | if is_data { mark::NO_CODE | mark::FRESH } else { 0 };
        }
    }
    if let Some(instrumentation) = machine.instrumentation_mut() {
        for (marks, wanted) in instrumentation.marks.iter_mut().zip(wanted) {
            *marks = *marks & mark::USERS | wanted;
        }
    }
}

fn of_region_kind(region_kind: RegionKind) -> u8 {
    match region_kind {
        RegionKind::Ram { is_filled: true } => 0,
        RegionKind::Ram { is_filled: false } => mark::FRESH | mark::UNWRITTEN | mark::NO_CODE,
        RegionKind::Rom { is_filled: true } => mark::READ_ONLY | mark::NO_STACK,
        RegionKind::Rom { is_filled: false } => mark::READ_ONLY | mark::NO_STACK | mark::NO_CODE,
        RegionKind::Device => mark::NO_STACK,
        RegionKind::Nothing => mark::NO_STACK | mark::NO_CODE,
    }
}

/// An opcode written as data among instructions, such as the `FCB $8C` that skips the next two bytes.
fn is_skip(program: &Program, address: u32, length: u32) -> bool {
    let is_code = |address| program.line_at(address).is_some_and(|it| it.line.kind == LineKind::Instruction);
    length == 1 && program.line_at(address).is_some_and(|it| it.line.kind == LineKind::Data) && is_code(address + 1)
}

pub(super) fn has_mark(machine: &Machine, address: u16, marks: u8) -> bool {
    machine.instrumentation().is_some_and(|instrumentation| instrumentation.marks[usize::from(address)] & marks != 0)
}

/// Removes a mark, so that its check fires only once there, and says whether it was set.
pub(super) fn take_mark(machine: &mut Machine, address: u16, mark: u8) -> bool {
    let was_set = has_mark(machine, address, mark);
    if let Some(instrumentation) = machine.instrumentation_mut() {
        instrumentation.marks[usize::from(address)] &= !mark;
    }
    was_set
}
