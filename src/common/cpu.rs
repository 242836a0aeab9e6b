//! The four processors and their names.

use std::fmt;
use std::str::FromStr;

use super::{Diagnostic, Error};

/// Where all four find the address at which they start.
pub(crate) const RESET_VECTOR: u16 = 0xFFFE;

/// A processor that eclock knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cpu {
    /// The Motorola MC6800, and the MC6802 and MC6808, which have the same instructions.
    M6800,
    /// The Motorola 68HC11.
    Hc11,
    /// The Motorola HCS12 (CPU12).
    Hcs12,
    /// The Sony SPC700.
    Spc700,
}

impl Cpu {
    pub(crate) const ALL: [Cpu; 4] = [Cpu::M6800, Cpu::Hc11, Cpu::Hcs12, Cpu::Spc700];
    pub(crate) const CHOICES: &str = "6800, hc11, hcs12 or spc700";

    /// The spelling that `--cpu` documents.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Cpu::M6800 => "6800",
            Cpu::Hc11 => "hc11",
            Cpu::Hcs12 => "hcs12",
            Cpu::Spc700 => "spc700",
        }
    }

    /// Reads the usual spellings, and part numbers such as `MC68HC11E9` and `9S12DG256`.
    pub(crate) fn from_name(name: &str) -> Option<Cpu> {
        let name = name.to_ascii_lowercase().replace(['-', '_', ' '], "");
        let name = name.strip_prefix("mc").or_else(|| name.strip_prefix('m')).unwrap_or(&name);
        let is_part_of = |families: &[&str]| {
            let mut variants = families.iter().filter_map(|family| name.strip_prefix(family));
            // The S12X and S12Z are other processors, not variants.
            variants.any(|variant| !variant.starts_with(|c: char| c.is_ascii_digit() || c == 'x' || c == 'z'))
        };
        if ["6800", "6802", "6808"].contains(&name) {
            Some(Cpu::M6800)
        } else if is_part_of(&["6811", "hc11", "68hc11", "hc711", "68hc711", "hc811", "68hc811"]) {
            Some(Cpu::Hc11)
        } else if is_part_of(&["6812", "hc12", "68hc12", "hcs12", "68hcs12", "hc9s12", "9s12", "s12", "cpu12"]) {
            Some(Cpu::Hcs12)
        } else if ["spc700", "spc", "ssmp", "smp"].contains(&name) {
            Some(Cpu::Spc700)
        } else {
            None
        }
    }
}

impl FromStr for Cpu {
    type Err = Error;

    fn from_str(name: &str) -> Result<Cpu, Error> {
        Cpu::from_name(name)
            .ok_or_else(|| Diagnostic::error(format!("unknown CPU `{name}`: choose {}", Cpu::CHOICES)).into())
    }
}

impl fmt::Display for Cpu {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Cpu::M6800 => "6800",
            Cpu::Hc11 => "HC11",
            Cpu::Hcs12 => "HCS12",
            Cpu::Spc700 => "SPC700",
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_spellings() {
        for (names, cpu) in [
            ("6800 MC6800 m6802", Some(Cpu::M6800)),
            ("hc11 68HC11 6811 MC68HC11E9 m68hc811e2", Some(Cpu::Hc11)),
            ("HCS12 9s12 cpu12 68hc12 MC9S12DG256", Some(Cpu::Hcs12)),
            ("spc700 SPC-700 S-SMP", Some(Cpu::Spc700)),
            ("6809 68000 hc110 s12x z80", None),
        ] {
            for name in names.split(' ') {
                assert_eq!(Cpu::from_name(name), cpu, "{name}");
            }
        }
    }
}
