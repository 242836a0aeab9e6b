//! The 6800's family of chips, and the cards and parts of the computers that were built from them.

pub(super) mod acia;
pub(super) mod cpu_pins;
pub(super) mod et3400_display;
pub(super) mod et3400_keypad;
mod line;
pub(super) mod mp_c;
pub(super) mod pia;
pub(super) mod straps;
pub(super) mod swtpc_slot;

use crate::common::Diagnostic;
use crate::common::document::{Table, Value};
use crate::machine::core::interrupts::Requests;

const IRQ_VECTOR: u16 = 0xFFF8;
const NMI_VECTOR: u16 = 0xFFFC;
const IRQ: Requests = Requests::of(IRQ_VECTOR);
const NMI: Requests = Requests::NON_MASKABLE;

/// The CPU's input to which a chip's interrupt output goes.
fn interrupt<'a>(table: &Table<'a>, key: &'a str) -> Result<Requests, Diagnostic> {
    let choices = [("irq", IRQ), ("nmi", NMI), ("none", Requests::NONE)];
    Ok(table.optional(key, |line| line.choice(&choices))?.unwrap_or(IRQ))
}

/// The name of a chip's pin, which tells it from that of another such chip.
fn prefixed(table: &Table, name: &str) -> Result<String, Diagnostic> {
    Ok(format!("{}{name}", table.optional("prefix", Value::text)?.unwrap_or_default()))
}
