//! Push buttons and DIP switches. Each has a resistor that holds its pin while it is open.

use super::level_or;
use crate::common::Diagnostic;
use crate::common::document::Table;
use crate::machine::core::device::{Context, Device, View};
use crate::machine::core::inputs::{Control, ControlKind, ControlValues};
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{Pin, Strength};
use crate::machine::core::readout::Readout;

#[derive(Clone)]
struct Switches {
    name: String,
    form: ControlKind,
    pins: Vec<Pin>,
    closes_to_high: bool,
    /// A bit for each switch that is closed.
    closed: u8,
}

type Built = Result<Box<dyn Device>, Diagnostic>;

pub(in crate::machine::devices) fn build_button(table: &Table, builder: &mut Builder) -> Built {
    build(ControlKind::Button, vec![builder.pin(table.need("pin")?)?], table, builder)
}

pub(in crate::machine::devices) fn build_dip(table: &Table, builder: &mut Builder) -> Built {
    build(ControlKind::Switch, builder.pins(table.need("pins")?, 1..=8)?, table, builder)
}

fn build(form: ControlKind, pins: Vec<Pin>, table: &Table, builder: &Builder) -> Built {
    let closes_to_high = level_or(table, "closes_to", false)?;
    Ok(Box::new(Switches { name: builder.name.to_owned(), form, pins, closes_to_high, closed: 0 }))
}

impl Switches {
    fn all(&self) -> u8 {
        0xFF >> (8 - self.pins.len())
    }

    /// Turns the closed switches into the levels that they give, and back.
    fn convert(&self, bits: u8) -> u8 {
        (if self.closes_to_high { bits } else { !bits }) & self.all()
    }

    /// Drives the pins at the strength of a resistor, so that the chip's outputs and `--drive` on the pin win.
    fn drive(&self, context: &mut Context) {
        for (bit, &pin) in self.pins.iter().enumerate() {
            let is_closed = self.closed >> bit & 1 != 0;
            let is_high = self.convert(self.closed) >> bit & 1 != 0;
            // An open switch must not hide a closed one on the same pin, and between equals low wins.
            let strength = if is_closed || is_high { Strength::Resistor } else { Strength::OnChipPull };
            for candidate in [Strength::Resistor, Strength::OnChipPull] {
                context.drive_pin(candidate, pin, (candidate == strength).then_some(is_high), false);
            }
        }
    }

    fn control(&self, name: String, bit: usize) -> Control {
        let (open, closed) = if self.closes_to_high { ("0|low", "1|high") } else { ("1|high", "0|low") };
        let words = vec![format!("up|released|open|off|{open}"), format!("down|pressed|closed|on|{closed}")];
        Control { name, form: self.form, settings: ControlValues::Words(words), value: (self.closed >> bit & 1).into() }
    }
}

impl Device for Switches {
    fn power_on(&mut self, context: &mut Context) {
        self.drive(context);
    }

    fn controls(&self) -> Vec<Control> {
        let name = self.name.clone();
        if self.form == ControlKind::Button {
            return vec![self.control(name, 0)];
        }
        let each = (0..self.pins.len()).map(|bit| self.control(format!("{}{}", self.name, bit + 1), bit));
        let settings = ControlValues::Number(self.all().into());
        let value = self.convert(self.closed).into();
        each.chain([Control { name, form: ControlKind::Group, settings, value }]).collect()
    }

    fn operate(&mut self, control: usize, value: u32, context: &mut Context) {
        self.closed = if control < self.pins.len() {
            self.closed & !(1 << control) | u8::from(value != 0) << control
        } else {
            self.convert(value as u8)
        };
        self.drive(context);
    }

    fn readout(&self, _: View) -> Option<Readout> {
        Some(match self.form {
            ControlKind::Button => Readout::Button { is_down: self.closed != 0 },
            _ => Readout::Switches { levels: self.convert(self.closed), count: self.pins.len() },
        })
    }
}
