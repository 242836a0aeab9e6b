//! Motorola's freeware assemblers AS0 and AS11, and the listings of the 1970s.

use super::shared::motorola::as11;
use super::shared::preprocessor;
use crate::asm::core::dialect::{Dialect, Evidence, SampleLine};
use crate::common::Cpu;

pub(super) static MOTOROLA: Dialect = Dialect {
    name: "motorola",
    cpus: &[Cpu::M6800, Cpu::Hc11, Cpu::Hcs12],
    syntax: as11::SYNTAX,
    is_linked: false,
    lookalike_cpu: None,
    evidence,
};

/// Its descendants are not for the 6800, and are the usual choice for the HCS12. AS11's kin for the HC11 have a
/// preprocessor as MiniIDE has.
fn evidence(line: &SampleLine) -> Evidence {
    let is_idiom = match line.cpu {
        Some(Cpu::M6800) => true,
        Some(Cpu::Hcs12) => false,
        _ => preprocessor::is_in(line) || line.has_operation(&["NAM", "OPT"]),
    };
    if is_idiom { Evidence::Hint } else { Evidence::None }
}
