//! Telling a return that goes wrong from the tricks that programs play with their stacks.

use super::finding::Finding;
use super::marks::has_mark;
use crate::cpu::Register;
use crate::debug::program::Program;
use crate::image::LineKind;
use crate::isa::{Flow, MAX_LENGTH, Mnemonic, Notation, Operation};
use crate::machine::{Entry, HitSite, Imbalance, Machine, RegionKind, mark};

/// In instructions: how far code that was copied to RAM is read for its first jump or return.
const LONGEST_COPIED_RUN: usize = 256;
/// A return address and a page.
const FAR_FRAME_SIZE: u8 = 3;

/// A return that pulled another kind of frame than `entry` pushed, which was `pushed` bytes.
pub(super) fn check_kind(machine: &Machine, program: &Program, site: HitSite, entry: Entry, pushed: u8) -> Finding {
    let name = machine.instruction_at(site.address).map_or("this", |it| it.mnemonic.makers_name());
    let name_of = |operation| Mnemonic::for_operation(machine.cpu(), operation).map_or("a return", Mnemonic::name);
    // The messages use the words of the maker's manual.
    let is_motorola = machine.arch().notation == Notation::Motorola;
    let (ended, help) = match entry {
        Entry::Call if pushed == FAR_FRAME_SIZE => (
            "a routine that CALL entered",
            format!("end it with {}, or enter it with JSR", name_of(Operation::ReturnFar)),
        ),
        Entry::Call => {
            let ended = if is_motorola { "a routine that JSR or BSR entered" } else { "a subroutine" };
            (ended, format!("end it with {}", name_of(Operation::Return)))
        }
        _ => {
            let ended = if is_motorola { "an interrupt's handler" } else { "a handler" };
            (ended, format!("end it with {}", name_of(Operation::ReturnFromInterrupt)))
        }
    };
    let message = format!("{name} ends {ended}, and so goes to {}", program.describe(machine.banked_pc()));
    Finding::new("unbalanced", message, help)
}

/// Pushing an address and returning to it is a way to jump, so a return that reaches code may be meant.
pub(super) fn check_depth(
    machine: &Machine,
    program: &Program,
    site: HitSite,
    imbalance: Option<Imbalance>,
) -> Option<Finding> {
    let pulled = i16::from(machine.get(Register::Sp).wrapping_sub(site.sp_before) as u8);
    let excess = imbalance.filter(|it| it.is_sure).map_or(0, |it| it.excess);
    // Its address is then partly the routine's bytes and partly the call's.
    let is_address_torn = imbalance.is_some_and(|it| it.is_intact) && (1..pulled).contains(&excess);
    // Addresses are words, so only luck leads to code from there, unless that is a label or a place that an interrupt left.
    let is_expected_target =
        program.label_at(machine.banked_pc()).is_some() || machine.resumed_instruction(machine.pc()).is_some();
    let is_odd = excess % 2 != 0 && excess.abs() < 7 && excess != pulled && !is_expected_target;
    if !is_address_torn && !is_odd && is_at_code(machine, program) {
        return None;
    }
    let fault = match imbalance.map(|it| it.excess) {
        Some(1) => "1 byte more on the stack than its call left".to_owned(),
        Some(-1) => "1 byte fewer on the stack than its call left".to_owned(),
        Some(more @ 0..) => format!("{more} bytes more on the stack than its call left"),
        Some(fewer) => format!("{} bytes fewer on the stack than its call left", -fewer),
        None => "no call to return from".to_owned(),
    };
    let message = format!("this returns with {fault}, and goes to {}", program.describe(machine.banked_pc()));
    let help = "pull all that the routine pushes, on every path, and enter it only by a call";
    Some(Finding::new("unbalanced", message, help))
}

/// Whether PC is at the start of an instruction, as far as can be told.
fn is_at_code(machine: &Machine, program: &Program) -> bool {
    let pc = machine.pc();
    match program.line_at(machine.banked_pc()).map(|it| it.line) {
        // A longer line is a macro's, or one of C.
        Some(line) if line.kind == LineKind::Instruction => {
            line.address as u16 == pc || line.length as usize > MAX_LENGTH
        }
        None if machine.is_loaded(pc) => true,
        _ => !has_mark(machine, pc, mark::NO_CODE | mark::NO_STACK) || is_copied_code(machine, program, pc),
    }
}

/// Whether the program has written whole instructions from `address` on, up to a jump or a return.
fn is_copied_code(machine: &Machine, program: &Program, mut address: u16) -> bool {
    let is_written = |address: u16| match machine.region_kind(address) {
        _ if program.line_at(address).is_some_and(|it| it.line.kind == LineKind::Instruction) => false,
        RegionKind::Ram { .. } => !has_mark(machine, address, mark::FRESH),
        RegionKind::Device => machine.is_programmed(address),
        RegionKind::Rom { .. } | RegionKind::Nothing => false,
    };
    for _ in 0..LONGEST_COPIED_RUN {
        let Some(instruction) = machine.instruction_at(address).filter(|_| is_written(address)) else { return false };
        // A zero is BGND on the HCS12, but far more often data.
        let is_zero = machine.peek(address) == 0;
        match instruction.mnemonic.flow() {
            Flow::Jump => return instruction.target.is_none_or(|target| machine.is_programmed(target)),
            Flow::Return | Flow::Trap => return !is_zero,
            _ => address = address.wrapping_add(instruction.length as u16),
        }
    }
    false
}
