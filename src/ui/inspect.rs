//! The machine and its program, as the page lists them. Looking has no effect on a device.

use super::responses::{Bytes, CpuRegister, DeviceRegister, Instruction, Listed, Place, Problem, Stack, StackFrame};
use crate::chips;
use crate::common::{Banked, Diagnostic};
use crate::cpu::Register;
use crate::debug::inspect::{Disassembled, bytes_at, device_register, instructions};
use crate::debug::{Expression, Program, SourceLine};
use crate::image::LineKind;
use crate::isa;
use crate::machine::{Entry, Machine};

const MEMORY_BYTES: usize = 128;
const STACK_BYTES: usize = 16;
const STACK_FRAMES: usize = 16;
const DISASSEMBLED: usize = 32;

pub(super) fn problem(diagnostic: &Diagnostic) -> Problem {
    Problem {
        is_error: diagnostic.is_error(),
        message: diagnostic.message.clone(),
        help: diagnostic.help.clone(),
        place: diagnostic.places.first().map(|place| Place { file: place.file.clone(), line: place.line }),
    }
}

pub(super) fn listing(machine: &Machine, program: &Program, file: &str) -> Vec<Listed> {
    let rows = program.lines().filter(|it| it.file == file).map(|SourceLine { line, .. }| {
        let length = if line.kind == LineKind::Reserved { 0 } else { line.length as usize };
        let bytes = bytes_at(machine, line.address, length.min(isa::MAX_LENGTH));
        let code = isa::decode(machine.cpu(), &bytes, line.address & 0xFFFF);
        let cycles = code.filter(|_| line.kind == LineKind::Instruction).map(|code| code.cycles().to_string());
        Listed { line: line.number, address: line.address, bytes, cycles }
    });
    rows.collect()
}

pub(super) fn place(program: &Program, address: Banked) -> Option<Place> {
    program.line_at(address).map(|it| Place { file: it.file.to_owned(), line: it.line.number })
}

pub(super) fn registers(machine: &Machine) -> Vec<CpuRegister> {
    let registers = machine.arch().registers.iter();
    registers
        .map(|it| CpuRegister { name: it.name.to_owned(), bits: it.bits, value: machine.get(it.register) })
        .collect()
}

pub(super) fn memory(machine: &Machine, program: &Program, expression: &str) -> Bytes {
    match Expression::parse(expression).and_then(|expression| expression.address(machine, program)) {
        Ok(address) => Bytes { address, bytes: bytes_at(machine, address, MEMORY_BYTES), error: None },
        Err(error) => Bytes { address: 0, bytes: Vec::new(), error: Some(error.message) },
    }
}

pub(super) fn stack(machine: &Machine, program: &Program) -> Stack {
    let top = machine.arch().stack.pushed_byte(machine.get(Register::Sp), 0);
    let frames = machine.frames().rev().take(STACK_FRAMES).map(|frame| {
        let cause = match frame.entry {
            Entry::Interrupt(vector) | Entry::Trap(vector) => format!("through {}", program.vector_name(vector)),
            _ => format!("from {}", program.describe(frame.caller)),
        };
        StackFrame { text: format!("{} {cause}", program.describe(frame.routine)), place: place(program, frame.caller) }
    });
    Stack { address: top, bytes: bytes_at(machine, top.into(), STACK_BYTES), frames: frames.collect() }
}

pub(super) fn disassembly(machine: &Machine, program: &Program) -> Vec<Instruction> {
    let row = |Disassembled { address, bytes, text }| Instruction {
        address,
        bytes,
        label: program.label_at(address).map(str::to_owned),
        text,
    };
    instructions(machine, program, machine.banked_pc().number()).take(DISASSEMBLED).map(row).collect()
}

/// The chip's registers, with the names of their bits.
pub(super) fn device_names(program: &Program) -> Vec<DeviceRegister> {
    let row = |register: &chips::Register| DeviceRegister {
        name: register.name.clone(),
        is_word: register.is_word,
        bits: register.bits.iter().map(|bit| (bit.number, bit.name.clone())).collect(),
    };
    program.registers().iter().map(row).collect()
}

/// Each one's address and value, in the order of [`device_names`].
pub(super) fn device_values(machine: &Machine, program: &Program) -> Vec<(u16, i64)> {
    let row = |register: &chips::Register| {
        let value = device_register(machine, register).read(machine).unwrap_or(0);
        (machine.register_address(register.address), value)
    };
    program.registers().iter().map(row).collect()
}
