//! A speaker, which reports the pitch of the square wave on its pin.

use crate::common::Diagnostic;
use crate::common::document::Table;
use crate::machine::core::device::{Context, Device, View};
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{Pin, PinSet};
use crate::machine::core::readout::Readout;

/// The period of 20 Hz. Slower edges are clicks.
const LONGEST_PERIOD_NANOSECONDS: u64 = 50_000_000;
/// A period that differs from the note's by more than this part of it begins another. A semitone is a seventeenth.
const TOLERANCE: u64 = 32;

#[derive(Clone)]
struct Speaker {
    pin: Pin,
    last_rise: Option<u64>,
    /// The whole periods of the present note, and the nanoseconds that they took.
    periods: u64,
    length: u64,
}

pub(in crate::machine::devices) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    Ok(Box::new(Speaker { pin: builder.pin(table.need("pin")?)?, last_rise: None, periods: 0, length: 0 }))
}

impl Speaker {
    fn since_last_rise(&self, view: View) -> Option<u64> {
        let gap = view.nanoseconds().checked_sub(self.last_rise?)?;
        (gap <= LONGEST_PERIOD_NANOSECONDS).then_some(gap)
    }
}

impl Device for Speaker {
    fn listens_to(&self) -> PinSet {
        [self.pin].into_iter().collect()
    }

    fn pins_changed(&mut self, context: &mut Context) {
        if context.pins.rose(self.pin) {
            let usual = self.length / self.periods.max(1);
            match self.since_last_rise(context.view()) {
                Some(period) if period.abs_diff(usual) <= usual / TOLERANCE => {
                    self.periods += 1;
                    self.length += period;
                }
                Some(period) => {
                    self.periods = 1;
                    self.length = period;
                }
                None => {
                    self.periods = 0;
                    self.length = 0;
                }
            }
            self.last_rise = Some(context.view().nanoseconds());
        }
    }

    fn readout(&self, view: View) -> Option<Readout> {
        let is_sounding = self.length > 0 && self.since_last_rise(view).is_some();
        Some(Readout::Tone { hertz: if is_sounding { self.periods as f64 * 1e9 / self.length as f64 } else { 0.0 } })
    }
}
