//! Parts that sit on a board beside any chip, and meet it only through the pins that a description names.

mod calendar;
pub(super) mod ds1307;
pub(super) mod hd44780;
mod iic_slave;
pub(super) mod keypad;
pub(super) mod lamps;
mod lcd_controller;
mod lcd_font;
pub(super) mod ltc1661;
mod persistence;
pub(super) mod relay;
pub(super) mod resistors;
pub(super) mod sensors;
pub(super) mod speaker;
pub(super) mod switches;

use crate::common::Diagnostic;
use crate::common::document::{Table, Value};
use crate::machine::core::device::Context;
use crate::machine::core::pins::{Pin, PinSet, SUPPLY_MICROVOLTS, Strength};

/// The levels of up to eight pins, with the first in bit 0.
fn gather(pins: &[Pin], levels: &PinSet) -> u8 {
    pins.iter().rfold(0, |bits, &pin| bits << 1 | u8::from(levels.has(pin)))
}

/// Whether a value is `"high"` and not `"low"`.
fn is_high(value: Value) -> Result<bool, Diagnostic> {
    value.choice(&[("high", true), ("low", false)])
}

fn level_or(table: &Table, key: &'static str, default: bool) -> Result<bool, Diagnostic> {
    Ok(table.optional(key, is_high)?.unwrap_or(default))
}

/// Puts a voltage on a pin, and the level that goes with it.
fn apply_microvolts(pin: Pin, microvolts: u32, context: &mut Context) {
    context.pins.set_microvolts(pin, Some(microvolts));
    context.drive_pin(Strength::Resistor, pin, Some(microvolts >= SUPPLY_MICROVOLTS / 2), false);
}
