//! What an expression comes to, and how that is read from a machine and written to it.

use crate::common::{Diagnostic, number};
use crate::cpu::Register;
use crate::debug::timeline::Action;
use crate::machine::Machine;

/// Where a value is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Location {
    /// With its width in bits.
    Register(Register, u32),
    Memory {
        address: u32,
        is_word: bool,
    },
}

/// What an expression stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Evaluated {
    Constant(i64),
    /// Something that can be assigned to.
    Lvalue(Location),
    /// One bit of that, by its number.
    Bit(Location, u8),
}

impl Location {
    pub fn bits(self) -> u32 {
        match self {
            Location::Register(_, bits) => bits,
            Location::Memory { is_word: true, .. } => 16,
            Location::Memory { is_word: false, .. } => 8,
        }
    }

    pub fn read(self, machine: &Machine) -> Result<i64, Diagnostic> {
        match self {
            Location::Register(register, _) => Ok(machine.get(register).into()),
            Location::Memory { address, is_word } => {
                let byte = |at| machine.inspect(at).ok_or_else(|| outside_memory(i64::from(address) + 1));
                if !is_word {
                    return Ok(byte(address)?.into());
                }
                Ok(machine.arch().byte_order.word([byte(address)?, byte(address + 1)?]).into())
            }
        }
    }

    fn write(self, value: i64, machine: &Machine) -> Result<Vec<Action>, Diagnostic> {
        match self {
            Location::Register(Register::Pc, _) if value > 0xFFFF => Ok(vec![Action::GoTo(in_memory(value, machine)?)]),
            _ if !number::fits(value, self.bits()) => {
                Err(Diagnostic::error(format!("{value} does not fit in {} bits", self.bits())))
            }
            Location::Register(register, bits) => {
                Ok(vec![Action::SetRegister(register, number::truncate(value, bits))])
            }
            Location::Memory { address, is_word: false } => Ok(vec![Action::SetByte(address, value as u8)]),
            Location::Memory { address, is_word: true } => {
                let [first, second] = machine.arch().byte_order.bytes(value as u16);
                Ok(vec![Action::SetByte(address, first), Action::SetByte(address + 1, second)])
            }
        }
    }
}

impl Evaluated {
    /// How wide its value is shown.
    pub fn bits(self) -> u32 {
        match self {
            Evaluated::Lvalue(location) => location.bits(),
            Evaluated::Bit(..) => 8,
            Evaluated::Constant(value) => {
                [8, 16, 24, 32].into_iter().find(|&bits| number::fits(value, bits)).unwrap_or(64)
            }
        }
    }

    pub fn read(self, machine: &Machine) -> Result<i64, Diagnostic> {
        match self {
            Evaluated::Constant(value) => Ok(value),
            Evaluated::Lvalue(location) => location.read(machine),
            Evaluated::Bit(location, bit) => Ok(location.read(machine)? >> bit & 1),
        }
    }

    /// The actions that would give it this value.
    pub fn write(self, value: i64, machine: &Machine) -> Result<Vec<Action>, Diagnostic> {
        match self {
            Evaluated::Constant(_) => Err(Diagnostic::error("only a register, a variable or memory can be set")
                .help("memory is written `*ADDRESS`")),
            Evaluated::Lvalue(location) => {
                // Refuses a word whose second byte is outside memory.
                location.read(machine)?;
                location.write(value, machine)
            }
            Evaluated::Bit(location, bit) => {
                let other_bits = location.read(machine)? & !(1 << bit);
                location.write(other_bits | i64::from(value != 0) << bit, machine)
            }
        }
    }
}

/// The number as an address that the machine has.
pub(super) fn in_memory(number: i64, machine: &Machine) -> Result<u32, Diagnostic> {
    machine.far_address(number).ok_or_else(|| outside_memory(number))
}

pub(super) fn outside_memory(address: i64) -> Diagnostic {
    Diagnostic::error(format!("${address:X} is outside memory"))
}
