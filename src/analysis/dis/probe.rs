//! Whether bytes read as code, for places that the program is not certain to reach.

use super::map::{Kind, Map};
use super::text;
use crate::analysis::flow::{Exit, Step};
use crate::common::Cpu;

/// Data seldom passes for so many instructions.
const ENOUGH: usize = 48;

#[derive(Clone, Copy, Default)]
pub(super) struct Reading {
    /// How many instructions were read that are not known already.
    pub length: usize,
    /// Whether it returns from an interrupt.
    pub is_handler: bool,
    /// Whether it goes anywhere that the image lacks.
    pub leaves_image: bool,
}

/// `None` if some path from `start` meets an undefined or absurd instruction, data, or the middle of known code.
pub(super) fn read(map: &Map, start: u32) -> Option<Reading> {
    let mut reading = Reading::default();
    let mut pending = vec![start];
    let mut seen = Vec::<(u32, u32)>::new();
    while let Some(address) = pending.pop().filter(|_| seen.len() < ENOUGH) {
        if map.number(address).is_some() || seen.iter().any(|&(first, _)| first == address) {
            continue;
        }
        let step = map.space.step(address).filter(|step| !is_absurd(step) && !is_blank(map, address))?;
        let end = address + step.instruction.length as u32;
        if !map.is_free(address, step.instruction.length) || seen.iter().any(|seen| seen.0 < end && address < seen.1) {
            return None;
        }
        seen.push((address, end));
        match step.exit {
            Exit::Branch(target) => pending.extend([target, step.next]),
            Exit::Jump(Some(target)) | Exit::Call(Some(target)) if map.kind(target).is_none() => {
                reading.leaves_image = true;
            }
            Exit::Jump(Some(target)) => pending.push(target),
            Exit::Call(Some(target)) if map.number(target).is_none() => {
                map.space.step(target).filter(|callee| map.is_free(target, callee.instruction.length))?;
            }
            Exit::Return => reading.is_handler |= matches!(step.instruction.mnemonic.name(), "RTI" | "RETI"),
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
    Some(Reading { length: seen.len(), ..reading })
}

/// The same, for a place where text is as likely as code.
pub(super) fn read_unless_text(map: &Map, start: u32) -> Option<Reading> {
    if text::length_at(map, start) > 0 { None } else { read(map, start) }
}

fn is_absurd(step: &Step) -> bool {
    let mnemonic = step.instruction.mnemonic;
    matches!(mnemonic.name(), "TEST" | "BGND" | "TRAP" | "BRK" | "SLEEP")
        || mnemonic.cpu() == Cpu::Spc700 && mnemonic.name() == "STOP"
}

/// Erased ROM and cleared RAM, where they would read as instructions without end.
pub(super) fn is_blank(map: &Map, address: u32) -> bool {
    let (filler, length) = if map.space.cpu == Cpu::Spc700 { (0x00, 64) } else { (0xFF, 9) };
    let bytes = map.space.bytes_from(address).get(..length);
    bytes.is_some_and(|bytes| bytes.iter().all(|&byte| byte == filler)) && map.kind(address) == Some(Kind::Unknown)
}
