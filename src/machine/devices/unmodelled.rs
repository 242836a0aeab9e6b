//! Registers that a chip has and eclock does not model. They read zero, and the first use of them warns.

use std::sync::Arc;

use crate::common::Diagnostic;
use crate::common::document::Table;
use crate::machine::core::device::{Context, Device, View};
use crate::machine::core::netlist::Builder;

#[derive(Clone)]
struct Unmodelled {
    what: Arc<str>,
}

pub(super) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    builder.registers(table)?;
    table.optional("flash", |name| builder.controlled_memory(name))?;
    Ok(Box::new(Unmodelled { what: table.need("what")?.text()?.into() }))
}

impl Unmodelled {
    fn warn(&self, context: &mut Context) {
        context.is_repeatable = true;
        context.warnings.once(&self.what, || format!("{} is not modelled: its registers read zero", self.what));
    }
}

impl Device for Unmodelled {
    fn is_on_chip(&self) -> bool {
        true
    }

    fn read(&mut self, _: u16, context: &mut Context) -> u8 {
        self.warn(context);
        0
    }

    fn write(&mut self, _: u16, _: u8, context: &mut Context) {
        self.warn(context);
    }

    fn write_memory(&mut self, _: usize, _: u8, context: &mut Context) {
        context.is_repeatable = true;
        let message = "a store does not change flash: variables and the stack belong in RAM";
        context.warnings.once("flash store", || message.into());
    }

    fn peek(&self, _: u16, _: View) -> u8 {
        0
    }
}
