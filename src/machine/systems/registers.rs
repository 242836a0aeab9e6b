//! What users call the CPU's registers and flags.

use super::machine::Machine;
use crate::common::Cpu;
use crate::cpu::Register;

impl Machine {
    /// The CPU's registers with their names and widths in bits, in the order they are shown.
    pub fn registers(&self) -> &'static [(&'static str, Register, u32)] {
        use Register::*;
        match self.cpu {
            Cpu::M6800 => &[("pc", Pc, 16), ("sp", Sp, 16), ("a", A, 8), ("b", B, 8), ("x", X, 16), ("ccr", Status, 8)],
            Cpu::Hc11 | Cpu::Hcs12 => &[
                ("pc", Pc, 16),
                ("sp", Sp, 16),
                ("a", A, 8),
                ("b", B, 8),
                ("x", X, 16),
                ("y", Y, 16),
                ("ccr", Status, 8),
            ],
            Cpu::Spc700 => &[("pc", Pc, 16), ("sp", Sp, 8), ("a", A, 8), ("x", X, 8), ("y", Y, 8), ("psw", Status, 8)],
        }
    }

    /// A register and its width, by any of its names.
    pub fn register_named(&self, name: &str) -> Option<(Register, u32)> {
        let name = name.to_ascii_lowercase();
        let name = match (name.as_str(), self.cpu) {
            ("ya", Cpu::Spc700) | ("d", Cpu::Hc11 | Cpu::Hcs12) => return Some((Register::D, 16)),
            ("s", _) => "sp",
            ("cc", _) => "ccr",
            ("ix", _) => "x",
            ("iy", _) => "y",
            (name, _) => name,
        };
        self.registers().iter().find(|entry| entry.0 == name).map(|&(_, register, bits)| (register, bits))
    }

    /// Of the status register, from its highest bit.
    pub fn flag_letters(&self) -> &'static str {
        match self.cpu {
            Cpu::M6800 => "--HINZVC",
            Cpu::Hc11 | Cpu::Hcs12 => "SXHINZVC",
            Cpu::Spc700 => "NVPBHIZC",
        }
    }
}
