//! What a run tells about its end: to a person on stderr, and to a program as JSON.

use serde_json::{Map, Value, json};

use super::parts;
use crate::cli::values::Scope;
use crate::cli::{Failure, output};
use crate::common::Diagnostic;
use crate::debug::{Program, register_line};
use crate::image::Image;
use crate::machine::{Machine, Run, Stop};

const BYTES_PER_ROW: usize = 16;

pub(in crate::cli) struct Dump {
    address: u32,
    length: usize,
}

impl Dump {
    pub fn parse(text: &str, machine: &Machine, images: &[Image]) -> Result<Dump, Failure> {
        let scope = Scope { option: "--dump", images };
        let (address, length) = text.rsplit_once(':').unwrap_or((text, "1"));
        let dump = Dump {
            address: scope.address(address, machine)?,
            length: usize::try_from(scope.value(length)?).unwrap_or(usize::MAX),
        };
        if dump.bytes(machine).len() < dump.length {
            return Err(Diagnostic::error(format!("--dump: {text} reaches outside memory")).into());
        }
        Ok(dump)
    }

    fn bytes(&self, machine: &Machine) -> Vec<u8> {
        (self.address..=u32::MAX).take(self.length).map_while(|address| machine.peek_far(address)).collect()
    }

    pub fn table(&self, machine: &Machine) -> String {
        let row = |(index, bytes): (usize, &[u8])| {
            let hex: String = bytes.iter().map(|byte| format!("{byte:02X} ")).collect();
            let text: String =
                bytes.iter().map(|&byte| if (32..127).contains(&byte) { byte.into() } else { '.' }).collect();
            format!("{:04X}: {hex:48} {text}\n", self.address as usize + index * BYTES_PER_ROW)
        };
        self.bytes(machine).chunks(BYTES_PER_ROW).enumerate().map(row).collect()
    }
}

pub(in crate::cli) fn json(machine: &Machine, stop: Stop, dumps: &[Dump]) -> String {
    let registers =
        machine.registers().iter().map(|&(name, register, _)| (name.to_owned(), machine.get(register).into()));
    let memory = dumps.iter().map(|dump| json!({"address": dump.address, "bytes": hex(&dump.bytes(machine))}));
    let report = json!({
        "stop": stop.name(),
        "cycles": machine.cycles(),
        "instructions": machine.instructions(),
        "registers": registers.collect::<Map<String, Value>>(),
        "memory": memory.collect::<Value>(),
        "devices": machine.final_looks(stop).iter().map(|(name, look)| (name.to_string(), parts::json(look))).collect::<Map<_, _>>(),
    });
    format!("{report}\n")
}

pub(super) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Says why the run ended and in what state, as an error if it failed.
pub(super) fn conclude(machine: &Machine, run: &Run, stop: Stop, program: &Program) -> Result<(), Failure> {
    let address = run.culprit(machine, stop);
    let at = match (stop, program.label_at(address)) {
        (Stop::Return, _) => String::new(),
        (_, Some(label)) => format!(" at ${address:04X} ({label})"),
        (_, None) => format!(" at ${address:04X}"),
    };
    let result = if run.succeeded(stop) {
        output::message(&format!("stopped{at}: {stop}"));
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
        output::show(&[error]);
        Err(Failure::Reported)
    };
    for line in machine.final_looks(stop).iter().filter_map(|(name, look)| parts::summary(name, look)) {
        output::message(&line);
    }
    let (cycles, instructions, time) = (machine.cycles(), machine.instructions(), duration(machine.nanoseconds()));
    output::message(&format!("PC={:04X} {}", machine.pc(), register_line(machine)));
    output::message(&format!("{cycles} cycles ({time}), {instructions} instructions"));
    result
}

pub(in crate::cli) fn duration(nanoseconds: u64) -> String {
    let (unit, scale) = match nanoseconds {
        0..1_000_000 => ("us", 1e3),
        1_000_000..1_000_000_000 => ("ms", 1e6),
        _ => ("s", 1e9),
    };
    let number = format!("{:.3}", nanoseconds as f64 / scale);
    format!("{} {unit}", number.trim_end_matches('0').trim_end_matches('.'))
}
