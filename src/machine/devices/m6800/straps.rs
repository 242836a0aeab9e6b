//! Jumpers or switches that a program reads as a byte.

use crate::common::Diagnostic;
use crate::common::document::Table;
use crate::machine::core::device::{Context, Device, View};
use crate::machine::core::inputs::{Control, ControlKind, ControlValues};
use crate::machine::core::netlist::Builder;

#[derive(Clone)]
struct Straps {
    name: String,
    value: u8,
}

pub(in crate::machine) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    builder.registers(table)?;
    let value = table.optional("value", |value| value.number(0..=u8::MAX))?.unwrap_or(0);
    Ok(Box::new(Straps { name: builder.name.to_owned(), value }))
}

impl Device for Straps {
    fn read(&mut self, _: u16, context: &mut Context) -> u8 {
        context.is_repeatable = true;
        self.value
    }

    fn peek(&self, _: u16, _: View) -> u8 {
        self.value
    }

    fn controls(&self) -> Vec<Control> {
        vec![Control {
            name: self.name.clone(),
            form: ControlKind::Group,
            settings: ControlValues::Number(0xFF),
            value: self.value.into(),
        }]
    }

    fn operate(&mut self, _: usize, value: u32, _: &mut Context) {
        self.value = value as u8;
    }
}
