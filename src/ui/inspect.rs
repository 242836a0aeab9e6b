//! The machine and its program, as the page lists them. Looking has no effect on a device.

use serde_json::{Value, json};

use crate::common::{Cpu, Diagnostic, Severity};
use crate::cpu::Register;
use crate::debug::inspect::{Disassembled, bytes_at, device_register, instructions};
use crate::debug::{Evaluated, Expression, Program};
use crate::image::LineKind;
use crate::isa;
use crate::machine::{Entry, Machine};

const MEMORY_BYTES: u32 = 128;
const STACK_BYTES: u16 = 16;
const DISASSEMBLED: usize = 32;

pub(super) fn problem(diagnostic: &Diagnostic) -> Value {
    let mut problem = json!({"isError": diagnostic.severity == Severity::Error, "message": diagnostic.message, "help": diagnostic.help});
    if let Some(place) = diagnostic.places.first() {
        problem["place"] = json!({"file": place.file, "line": place.line});
    }
    problem
}

/// Each piece of `file` that has an address: its line, address, first bytes and cycles.
pub(super) fn listing(machine: &Machine, program: &Program, file: &str) -> Vec<Value> {
    let rows = program.lines().filter(|it| it.file == file).map(|it| {
        let length = if it.line.kind == LineKind::Reserved { 0 } else { it.line.length as usize };
        let bytes = bytes_at(machine, it.line.address, length.min(isa::MAX_LENGTH));
        let code = isa::decode(machine.cpu(), &bytes, it.line.address & 0xFFFF);
        let cycles = code.filter(|_| it.line.kind == LineKind::Instruction).map(|code| code.cycles().to_string());
        json!({"line": it.line.number, "address": it.line.address, "bytes": bytes, "cycles": cycles})
    });
    rows.collect()
}

pub(super) fn place(program: &Program, address: u32) -> Value {
    program.line_at(address).map(|it| json!({"file": it.file, "line": it.line.number})).into()
}

pub(super) fn registers(machine: &Machine) -> Value {
    let row =
        |&(name, register, bits): &(&str, _, u32)| json!({"name": name, "bits": bits, "value": machine.get(register)});
    machine.registers().iter().map(row).collect()
}

pub(super) fn memory(machine: &Machine, program: &Program, expression: &str) -> Value {
    match Expression::parse(expression).and_then(|expression| expression.address(machine, program)) {
        Ok(address) => json!({"address": address, "bytes": bytes_at(machine, address, MEMORY_BYTES as usize)}),
        Err(error) => json!({"address": 0, "bytes": [], "error": error.message}),
    }
}

pub(super) fn stack(machine: &Machine, program: &Program) -> Value {
    let sp = machine.get(Register::Sp);
    let top = match machine.cpu() {
        Cpu::Hcs12 => sp,
        Cpu::Spc700 => 0x100 | (sp + 1),
        Cpu::M6800 | Cpu::Hc11 => sp.wrapping_add(1),
    };
    let frames = machine.frames().rev().take(STACK_BYTES.into()).map(|frame| {
        let cause = match frame.entry {
            Entry::Interrupt(vector) | Entry::Trap(vector) => format!("through {}", program.vector_name(vector)),
            _ => format!("from {}", program.describe(frame.caller)),
        };
        json!({"text": format!("{} {cause}", program.describe(frame.routine)), "place": place(program, frame.caller)})
    });
    json!({"address": top, "bytes": bytes_at(machine, top.into(), STACK_BYTES.into()), "frames": Value::from_iter(frames)})
}

pub(super) fn disassembly(machine: &Machine, program: &Program) -> Value {
    let row = |Disassembled { address, bytes, text }| json!({"address": address, "bytes": bytes, "label": program.label_at(address), "text": text});
    instructions(machine, program, machine.far_pc()).take(DISASSEMBLED).map(row).collect()
}

/// The chip's registers, with the names of their bits.
pub(super) fn device_names(program: &Program) -> Value {
    let row = |register: &crate::chips::Register| {
        let bits = Value::from_iter(register.bits.iter().map(|bit| json!([bit.number, bit.name])));
        json!({"name": register.name, "isWord": register.is_word, "bits": bits})
    };
    program.registers().iter().map(row).collect()
}

/// In the same order, each one's address and value.
pub(super) fn device_values(machine: &Machine, program: &Program) -> Value {
    let row = |register: &crate::chips::Register| {
        let value = Evaluated::Lvalue(device_register(machine, register)).read(machine);
        json!([machine.register_address(register.address), value.unwrap_or(0)])
    };
    program.registers().iter().map(row).collect()
}
