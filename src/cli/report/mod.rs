//! What a run tells about its end: to a person on stderr, and to a program as JSON.

mod dump;
pub(super) mod parts;

use serde_json::{Map, Value, json};

pub(super) use self::dump::Dump;
use crate::cli::{Failure, messages};
use crate::common::Diagnostic;
use crate::debug::{Program, register_line};
use crate::isa::RegisterInfo;
use crate::machine::{Machine, Run, Stop};

pub(super) fn json(machine: &Machine, stop: Stop, dumps: &[Dump]) -> String {
    let registers = machine
        .cpu()
        .arch()
        .registers
        .iter()
        .map(|&RegisterInfo { name, register, .. }| (name.to_owned(), machine.get(register).into()));
    let memory = dumps.iter().map(|dump| json!({"address": dump.address(machine), "bytes": hex(&dump.bytes(machine))}));
    let report = json!({
        "stop": stop.name(),
        "cycles": machine.cycles(),
        "instructions": machine.instructions(),
        "registers": registers.collect::<Map<String, Value>>(),
        "memory": memory.collect::<Value>(),
        "devices": machine.final_readouts(stop).iter().map(|(name, readout)| (name.to_string(), parts::json(readout))).collect::<Map<_, _>>(),
    });
    format!("{report}\n")
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Says why the run ended and in what state, as an error if it failed.
pub(super) fn conclude(machine: &Machine, run: &Run, stop: Stop, program: &Program) -> Result<(), Failure> {
    let address = run.site(machine, stop);
    let at = match (stop, program.label_at(address)) {
        (Stop::Return, _) => String::new(),
        (_, Some(label)) => format!(" at ${address:04X} ({label})"),
        (_, None) => format!(" at ${address:04X}"),
    };
    let result = if run.succeeded(stop) {
        messages::say(&format!("stopped{at}: {stop}"));
        Ok(())
    } else {
        let goal = run.goal();
        let missed = match stop {
            Stop::Fault(_) => "",
            _ if goal.call.is_some() => " before the routine returned",
            _ if goal.until.is_some() => " before reaching the --until address",
            _ => " before the --until-output text was sent",
        };
        let mut error = Diagnostic::error(format!("stopped{at}{missed}: {stop}"));
        error.places.extend(program.place_of(address));
        messages::show(&[error]);
        Err(Failure::Reported)
    };
    for line in machine.final_readouts(stop).iter().filter_map(|(name, readout)| parts::summary(name, readout)) {
        messages::say(&line);
    }
    let cycles = machine.cycles();
    let instructions = machine.instructions();
    let time = duration(machine.nanoseconds() as f64 / 1e9);
    messages::say(&format!("PC={:04X} {}", machine.pc(), register_line(machine)));
    messages::say(&format!("{cycles} cycles ({time}), {instructions} instructions"));
    result
}

pub(super) fn duration(seconds: f64) -> String {
    let (scale, unit) = [(1.0, "s"), (1e3, "ms")].into_iter().find(|it| seconds * it.0 >= 1.0).unwrap_or((1e6, "us"));
    format!("{} {unit}", (seconds * scale * 1e3).round() / 1e3)
}
