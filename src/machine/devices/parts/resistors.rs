//! Pull-up and pull-down resistors.

use crate::common::Diagnostic;
use crate::common::document::{Table, Value};
use crate::machine::core::device::{Context, Device};
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{Pin, Strength};

#[derive(Clone)]
struct Resistors {
    pins: Vec<Pin>,
    is_high: bool,
    strength: Strength,
}

pub(in crate::machine::devices) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    let is_weak = table.optional("weak", Value::flag)? == Some(true);
    Ok(Box::new(Resistors {
        pins: builder.pins(table.need("pins")?, 1..=256)?,
        is_high: super::is_high(table.need("to")?)?,
        strength: if is_weak { Strength::Leak } else { Strength::Resistor },
    }))
}

impl Device for Resistors {
    fn power_on(&mut self, context: &mut Context) {
        for &pin in &self.pins {
            context.drive_pin(self.strength, pin, Some(self.is_high), false);
        }
    }
}
