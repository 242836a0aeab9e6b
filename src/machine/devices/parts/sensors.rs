//! Parts that give a voltage: a potentiometer or a sensor that is set in volts, and the LM45, which is set in degrees.

use super::apply_microvolts;
use crate::common::Diagnostic;
use crate::common::document::Table;
use crate::machine::core::device::{Context, Device, View};
use crate::machine::core::inputs::{Control, ControlKind, ControlValues};
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{Pin, SUPPLY_MICROVOLTS};
use crate::machine::core::readout::Readout;

const LM45_MICROVOLTS_PER_DEGREE: u32 = 10_000;
const LM45_HOTTEST: u32 = 100;
const ROOM_DEGREES: u32 = 25;

#[derive(Clone)]
struct Sensor {
    pin: Pin,
    control: Control,
}

type Built = Result<Box<dyn Device>, Diagnostic>;

pub(in crate::machine::devices) fn build_voltage(table: &Table, builder: &mut Builder) -> Built {
    let microvolts = table.optional("volts", |volts| {
        let microvolts = volts.real().map(|volts| (volts * 1e6).round());
        let microvolts = microvolts.filter(|it| (0.0..=f64::from(SUPPLY_MICROVOLTS)).contains(it));
        microvolts.map(|it| it as u32).ok_or_else(|| volts.expected("a number from 0 to 5"))
    })?;
    build(ControlValues::Volts, microvolts.unwrap_or(SUPPLY_MICROVOLTS / 2), table, builder)
}

pub(in crate::machine::devices) fn build_lm45(table: &Table, builder: &mut Builder) -> Built {
    build(ControlValues::Number(LM45_HOTTEST), ROOM_DEGREES, table, builder)
}

fn build(settings: ControlValues, value: u32, table: &Table, builder: &Builder) -> Built {
    let control = Control { name: builder.name.to_owned(), form: ControlKind::Knob, settings, value };
    Ok(Box::new(Sensor { pin: builder.pin(table.need("pin")?)?, control }))
}

impl Sensor {
    fn is_in_volts(&self) -> bool {
        self.control.settings == ControlValues::Volts
    }
}

impl Device for Sensor {
    fn power_on(&mut self, context: &mut Context) {
        self.operate(0, self.control.value, context);
    }

    fn controls(&self) -> Vec<Control> {
        vec![self.control.clone()]
    }

    fn operate(&mut self, _: usize, value: u32, context: &mut Context) {
        self.control.value = value;
        let scale = if self.is_in_volts() { 1 } else { LM45_MICROVOLTS_PER_DEGREE };
        apply_microvolts(self.pin, value.saturating_mul(scale), context);
    }

    /// The voltage is read back from the pin, which `--drive` may have set.
    fn readout(&self, view: View) -> Option<Readout> {
        let microvolts = f64::from(view.pins.microvolts(self.pin));
        Some(if self.is_in_volts() {
            Readout::Volts(microvolts / 1e6)
        } else {
            Readout::Celsius(microvolts / f64::from(LM45_MICROVOLTS_PER_DEGREE))
        })
    }
}
