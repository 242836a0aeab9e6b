//! A line of text for each instruction that runs.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::{Program, SourceLine, Step};
use crate::cpu::Register;
use crate::isa::{RegisterInfo, Syntax};
use crate::machine::{Machine, Progress};

#[derive(Default)]
pub(crate) struct Trace {
    text: String,
    was_asleep: bool,
    /// The lines of each source that has been met.
    sources: FxHashMap<String, Vec<String>>,
}

impl Trace {
    /// The cycle at which the step began, the address, bytes and instruction, the registers after it, and its line.
    pub fn record(&mut self, step: &Step, machine: &Machine, program: &Program) {
        let was_asleep = std::mem::replace(&mut self.was_asleep, step.progress == Progress::Slept);
        let (length, action) = match (step.progress, step.instruction) {
            (Progress::Slept, _) if was_asleep => return,
            (Progress::Slept, _) => (0, "(asleep)".to_owned()),
            (Progress::Interrupted { vector }, _) => (0, format!("(interrupt ${vector:04X})")),
            (Progress::Executed, None) => (1, "(undefined)".to_owned()),
            (Progress::Executed, Some(instruction)) => {
                let text = instruction.text(Syntax::default(), |address| program.label_at(machine.banked(address)));
                (instruction.length, format!("{:6} {}", text.mnemonic, text.operands))
            }
        };
        let bytes: String = step.code[..length].iter().map(|byte| format!("{byte:02X}")).collect();
        let start = step.start;
        let pc = step.pc;
        let registers = register_line(machine);
        let _ = write!(self.text, "{start:>10}  {pc:04X}  {bytes:12}  {action:26} {registers}");
        if length > 0
            && let Some(SourceLine { file, line }) = program.line_at(pc)
        {
            if !self.sources.contains_key(file) {
                let squeezed = |line: &str| Vec::from_iter(line.split_whitespace()).join(" ");
                self.sources.insert(file.to_owned(), program.files.reread(file).lines().map(squeezed).collect());
            }
            let text = (line.number as usize).checked_sub(1).and_then(|index| self.sources[file].get(index));
            let _ = write!(self.text, "  {file}:{}: {}", line.number, text.map_or("", String::as_str));
        }
        self.text.push('\n');
    }

    pub fn take_text(&mut self) -> String {
        std::mem::take(&mut self.text)
    }
}

/// Every register but PC, and the flags as letters: `SP=01FF A=00 B=00 X=0000 CCR=D4 ---I-Z--`.
pub(crate) fn register_line(machine: &Machine) -> String {
    let mut line = String::new();
    for &RegisterInfo { name, register, bits } in
        machine.arch().registers.iter().filter(|info| info.register != Register::Pc)
    {
        let _ = write!(line, "{}={:02$X} ", name.to_uppercase(), machine.get(register), bits as usize / 4);
    }
    let letters = machine.arch().flag_letters;
    let status = machine.get(Register::Status);
    line.extend(letters.chars().enumerate().map(|(bit, letter)| if status & 0x80 >> bit != 0 { letter } else { '-' }));
    line
}
