//! Expressions in the debugger, over a machine's registers and memory as they are now.

use std::fmt;

use super::evaluate::{self, Names, Scope};
use super::location::{Evaluated, Location, in_memory};
use super::parse::{Node, parse};
use crate::common::Diagnostic;
use crate::cpu::Register;
use crate::debug::program::Program;
use crate::image::{LineKind, Symbol};
use crate::isa::RegisterInfo;
use crate::machine::{Machine, RegionKind};

/// Parsed once, and worked out whenever it is needed. A variable's name gives what the variable holds.
#[derive(Clone, Debug)]
pub(crate) struct Expression {
    text: String,
    root: Node,
}

impl Expression {
    pub fn parse(text: &str) -> Result<Expression, Diagnostic> {
        Ok(Expression { text: text.trim().to_owned(), root: parse(text, None)? })
    }

    pub fn evaluate(&self, machine: &Machine, program: &Program) -> Result<Evaluated, Diagnostic> {
        evaluate::evaluate(&LiveScope { machine, program }, &self.root, Names::AsValues)
    }

    pub fn value(&self, machine: &Machine, program: &Program) -> Result<i64, Diagnostic> {
        self.evaluate(machine, program)?.read(machine)
    }

    /// As an address that the machine has. Here a variable's name gives its address.
    pub fn address(&self, machine: &Machine, program: &Program) -> Result<u32, Diagnostic> {
        in_memory(evaluate::address(&LiveScope { machine, program }, &self.root)?, machine)
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

struct LiveScope<'a> {
    machine: &'a Machine,
    program: &'a Program,
}

impl Scope for LiveScope<'_> {
    type Error = Diagnostic;

    const SATURATES: bool = false;

    /// A symbol hides a CPU register of the same name. `$x` is always the register.
    fn name(&self, name: &str, names: Names) -> Result<Evaluated, Diagnostic> {
        let bare = name.strip_prefix('$').unwrap_or(name);
        let found = self.in_program(name, names).or_else(|| self.in_machine(bare)).or_else(|| self.bit(bare));
        found.ok_or_else(|| {
            let registers = self.program.registers().iter().map(|register| register.name.as_str());
            Diagnostic::error(format!("there is no symbol or register `{name}`"))
                .suggest(bare, self.program.symbol_names().chain(registers))
        })
    }

    fn read(&self, location: Evaluated) -> Result<i64, Diagnostic> {
        location.read(self.machine)
    }

    fn checked_address(&self, number: i64) -> Result<u32, Diagnostic> {
        in_memory(number, self.machine)
    }
}

impl LiveScope<'_> {
    /// A symbol, or one of the chip's registers. A label hides a register, and a register hides a constant.
    fn in_program(&self, name: &str, names: Names) -> Option<Evaluated> {
        let (address, is_word) = match (self.program.symbol(name), self.program.register(name)) {
            (Some(label), _) if label.is_label => match self.variable_size(label) {
                Some(size) => (label.value, size == 2),
                None => return Some(Evaluated::Constant(label.value.into())),
            },
            (_, Some(register)) => (self.machine.register_address(register.address).into(), register.is_word),
            (constant, None) => return Some(Evaluated::Constant(constant?.number())),
        };
        Some(match names {
            Names::AsAddresses => Evaluated::Constant(address.into()),
            Names::AsValues => Evaluated::Lvalue(Location::Memory { address, is_word }),
        })
    }

    /// `None` for a label of code. With no source line to tell, whatever is in RAM counts as a variable.
    fn variable_size(&self, label: &Symbol) -> Option<u32> {
        if let Some(source) = self.program.line_at(label.value) {
            return (source.line.kind != LineKind::Instruction).then_some(source.line.length);
        }
        let region = self.machine.region_kind(u16::try_from(label.value).ok()?);
        matches!(region, RegionKind::Ram { .. }).then_some(label.size)
    }

    fn in_machine(&self, name: &str) -> Option<Evaluated> {
        match name {
            "cycles" => Some(Evaluated::Constant(self.machine.cycles() as i64)),
            "instructions" => Some(Evaluated::Constant(self.machine.instructions() as i64)),
            _ => {
                let RegisterInfo { register, bits, .. } = self.machine.arch().register_named(name)?;
                Some(Evaluated::Lvalue(Location::Register(register, bits)))
            }
        }
    }

    /// `ccr.Z`, `SCSR.TDRE` or `flags.3`.
    fn bit(&self, name: &str) -> Option<Evaluated> {
        let (whole, bit) = name.rsplit_once('.')?;
        let found = self.in_program(whole, Names::AsValues).or_else(|| self.in_machine(whole))?;
        let Evaluated::Lvalue(location) = found else { return None };
        let by_name = match location {
            Location::Register(Register::Status, _) => self.flag_number(bit),
            _ => self.chip_bit_number(whole, bit),
        };
        let by_number = bit.parse().ok().filter(|&number| u32::from(number) < location.bits());
        Some(Evaluated::Bit(location, by_name.or(by_number)?))
    }

    fn flag_number(&self, letter: &str) -> Option<u8> {
        let position = self.machine.arch().flag_letters.find(&letter.to_ascii_uppercase())?;
        (letter.len() == 1).then(|| 7 - position as u8)
    }

    fn chip_bit_number(&self, register: &str, bit: &str) -> Option<u8> {
        let bits = &self.program.register(register)?.bits;
        bits.iter().find(|known| known.name.eq_ignore_ascii_case(bit)).map(|known| known.number)
    }
}
