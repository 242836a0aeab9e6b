//! The machine in the terms of its program, for every front end. Looking has no effect on a device.

use super::{Location, Program};
use crate::chips;
use crate::common::Banked;
use crate::image::LineKind;
use crate::isa::{self, Syntax};
use crate::machine::{Entry, Machine, RegionKind};

/// Fewer than `most` where memory ends.
pub(crate) fn bytes_at(machine: &Machine, address: u32, most: usize) -> Vec<u8> {
    (address..=u32::MAX).map_while(|address| machine.peek_far(address)).take(most).collect()
}

pub(crate) fn device_register(machine: &Machine, register: &chips::Register) -> Location {
    Location::Memory { address: machine.register_address(register.address).into(), is_word: register.is_word }
}

/// The labels of what lies in RAM and is no code, each with its address and length.
pub(crate) fn variables<'a>(machine: &'a Machine, program: &'a Program) -> impl Iterator<Item = (&'a str, u32, u32)> {
    let labels = program.images.iter().flat_map(|image| &image.symbols).filter(|symbol| symbol.is_label);
    labels.filter_map(|symbol| {
        let length = match program.line_at(symbol.value).map(|it| it.line) {
            Some(line) if line.kind == LineKind::Instruction => return None,
            Some(line) => line.length - (symbol.value & 0xFFFF).saturating_sub(line.address),
            None => Some(symbol.size).filter(|&size| size > 0)?,
        };
        let is_in_ram = matches!(machine.region_kind(u16::try_from(symbol.value).ok()?), RegionKind::Ram { .. });
        is_in_ram.then_some((symbol.name.as_str(), symbol.value, length.min(0x1_0000 - symbol.value)))
    })
}

pub(crate) struct Disassembled {
    pub address: u32,
    pub bytes: Vec<u8>,
    pub text: String,
}

/// From `address` to the end of memory.
pub(crate) fn instructions(
    machine: &Machine,
    program: &Program,
    mut address: u32,
) -> impl Iterator<Item = Disassembled> {
    std::iter::from_fn(move || {
        let mut bytes = bytes_at(machine, address, isa::MAX_LENGTH);
        if bytes.is_empty() {
            return None;
        }
        let instruction = isa::decode(machine.cpu(), &bytes, address & 0xFFFF);
        bytes.truncate(instruction.map_or(1, |instruction| instruction.length));
        let text = instruction.map_or("(undefined)".to_owned(), |instruction| {
            let text = instruction.text(Syntax::default(), |target| program.label_at(machine.banked(target)));
            format!("{:6} {}", text.mnemonic, text.operands).trim_end().to_owned()
        });
        let start = address;
        address += bytes.len() as u32;
        Some(Disassembled { address: start, bytes, text })
    })
}

/// One row of a backtrace.
pub(crate) struct StackFrame {
    pub address: Banked,
    /// The routine's name and how it was entered, unless this is the outermost frame.
    pub routine: Option<(String, Entry)>,
}

/// From the innermost out.
pub(crate) fn backtrace(machine: &Machine, program: &Program) -> Vec<StackFrame> {
    let mut frames = Vec::new();
    let mut address = machine.banked_pc();
    for frame in machine.frames().rev() {
        let name = program.label_at(frame.routine).map_or(format!("${:04X}", frame.routine), str::to_owned);
        frames.push(StackFrame { address, routine: Some((name, frame.entry)) });
        address = frame.caller;
    }
    // What `--call` returns to is no place in the program.
    if address != Banked::unpaged(u16::MAX) || frames.is_empty() {
        frames.push(StackFrame { address, routine: None });
    }
    frames
}

impl StackFrame {
    /// Such as `interrupt through $FFF0 (RTI)`. `None` for a call.
    pub fn cause(&self, program: &Program) -> Option<String> {
        match self.routine.as_ref()?.1 {
            Entry::Interrupt(vector) => Some(format!("interrupt through {}", program.vector_name(vector))),
            Entry::Trap(vector) => Some(format!("trap through {}", program.vector_name(vector))),
            Entry::Call | Entry::Reset => None,
        }
    }
}
