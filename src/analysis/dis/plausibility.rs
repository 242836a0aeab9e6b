//! Whether bytes read as code, for places that the program is not certain to reach.

use super::code_map::{CodeMap, Kind};
use super::text;
use crate::analysis::step::{Exit, Step};
use crate::common::Banked;
use crate::isa::Operation;

/// Data seldom passes for so many instructions.
const ENOUGH: usize = 48;

/// What came of trying to read bytes as code.
#[derive(Clone, Copy, Default)]
pub(super) struct Trial {
    /// How many instructions were read that are not known already.
    pub length: usize,
    /// Whether it returns from an interrupt.
    pub is_handler: bool,
    /// Whether it goes anywhere that the image lacks.
    pub leaves_image: bool,
}

/// `None` if some path from `start` meets an undefined or implausible instruction, data, or the middle of known code.
pub(super) fn read(map: &CodeMap, start: Banked) -> Option<Trial> {
    let mut trial = Trial::default();
    let mut pending = vec![start];
    let mut seen = Vec::<(Banked, Banked)>::new();
    while let Some(address) = pending.pop().filter(|_| seen.len() < ENOUGH) {
        if map.number(address).is_some() || seen.iter().any(|&(first, _)| first == address) {
            continue;
        }
        let step = map.space.step(address).filter(|step| !is_implausible(step) && !is_blank(map, address))?;
        let end = address + step.instruction.length;
        if !map.is_free(address, step.instruction.length) || seen.iter().any(|seen| seen.0 < end && address < seen.1) {
            return None;
        }
        seen.push((address, end));
        match step.exit {
            Exit::Branch(target) => pending.extend([target, step.next]),
            Exit::Jump(Some(target)) | Exit::Call(Some(target)) if map.kind(target).is_none() => {
                trial.leaves_image = true;
            }
            Exit::Jump(Some(target)) => pending.push(target),
            Exit::Call(Some(target)) if map.number(target).is_none() => {
                map.space.step(target).filter(|callee| map.is_free(target, callee.instruction.length))?;
            }
            Exit::Return => trial.is_handler |= step.operation() == Operation::ReturnFromInterrupt,
            _ => {}
        }
        // A program may end with a call or with its last byte, and text may follow a call.
        let goes_on = match step.exit {
            Exit::Next => true,
            Exit::Call(_) => text::length_at(map, step.next) == 0,
            _ => false,
        };
        pending.extend(Some(step.next).filter(|&next| goes_on && map.kind(next).is_some()));
    }
    Some(Trial { length: seen.len(), ..trial })
}

/// As [`read`], for a place where text is as likely as code.
pub(super) fn read_unless_text(map: &CodeMap, start: Banked) -> Option<Trial> {
    if text::length_at(map, start) > 0 { None } else { read(map, start) }
}

/// Whether hardly any program has such an instruction.
fn is_implausible(step: &Step) -> bool {
    match step.operation() {
        Operation::Halt | Operation::Background | Operation::UndefinedTrap => true,
        Operation::SoftwareInterrupt => !step.instruction.arch().conventions.uses_software_interrupt,
        _ => false,
    }
}

/// Erased ROM and cleared RAM, where they would read as instructions without end.
pub(super) fn is_blank(map: &CodeMap, address: Banked) -> bool {
    let conventions = map.space.arch().conventions;
    let bytes = map.space.bytes_from(address).get(..conventions.shortest_blank);
    bytes.is_some_and(|bytes| bytes.iter().all(|&byte| byte == conventions.blank_byte))
        && map.kind(address) == Some(Kind::Unknown)
}
