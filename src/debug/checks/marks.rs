//! Which addresses the checks want to hear about.

use crate::common::Cpu;
use crate::debug::Program;
use crate::image::{Line, LineKind};
use crate::machine::{Machine, RegionKind, mark};

/// Lays the checks' marks from what is where now, and keeps the user's.
pub(super) fn lay(machine: &mut Machine, program: &Program) {
    let mut wanted = machine.map_region_kinds(of_region_kind);
    if machine.cpu() == Cpu::Spc700 {
        // The boot ROM has cleared page zero.
        for marks in wanted[..0xF0].iter_mut() {
            *marks &= !mark::UNWRITTEN;
        }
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
