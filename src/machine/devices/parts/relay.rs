//! A relay, which is on while its pin is driven high.

use crate::common::Diagnostic;
use crate::common::document::Table;
use crate::machine::core::device::{Device, View};
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::Pin;
use crate::machine::core::readout::Readout;

#[derive(Clone)]
struct Relay(Pin);

pub(in crate::machine::devices) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    Ok(Box::new(Relay(builder.pin(table.need("pin")?)?)))
}

impl Device for Relay {
    /// A pull-up is too weak to work it.
    fn readout(&self, view: View) -> Option<Readout> {
        let is_driven = view.pins.driven(self.0.port()) & self.0.mask() != 0;
        Some(Readout::Relay { is_on: is_driven && view.pins.is_high(self.0) })
    }
}
