//! Rows of LEDs, RGB LEDs and multiplexed seven-segment digits.

use super::persistence::{self, Persistence};
use super::{gather, level_or};
use crate::common::Diagnostic;
use crate::common::document::Table;
use crate::machine::core::device::{Context, Device, View};
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{Pin, PinSet};
use crate::machine::core::readout::Readout;

/// How many times fainter than the brightest a lamp may be and still count as lit. What is fainter is the ghost that
/// multiplexing leaves between writing one port and the next.
const CONTRAST_IN_A_ROW: f32 = 16.0;
const CONTRAST_IN_A_DIGIT: f32 = 4.0;
const CONTRAST_BETWEEN_DIGITS: f32 = 50.0;

#[derive(Clone, Copy)]
enum Shape {
    Row,
    Rgb,
    Digits,
}

/// Groups of up to eight lamps that share their pins, each with a common pin that enables it.
#[derive(Clone)]
struct Lamps {
    shape: Shape,
    pins: Vec<Pin>,
    is_lit_by_high: bool,
    /// With none there is one group, which is always enabled.
    commons: Vec<Pin>,
    is_enabled_by_high: bool,
    persistence: Persistence,
}

type Built = Result<Box<dyn Device>, Diagnostic>;

pub(in crate::machine::devices) fn build_leds(table: &Table, builder: &mut Builder) -> Built {
    build(Shape::Row, builder.pins(table.need("pins")?, 1..=8)?, enable_pin(table, builder)?, table)
}

pub(in crate::machine::devices) fn build_rgb(table: &Table, builder: &mut Builder) -> Built {
    build(Shape::Rgb, builder.pins(table.need("pins")?, 3..=3)?, enable_pin(table, builder)?, table)
}

pub(in crate::machine::devices) fn build_digits(table: &Table, builder: &mut Builder) -> Built {
    let commons = table.optional("digits", |pins| builder.pins(pins, 1..=8))?.unwrap_or_default();
    build(Shape::Digits, builder.pins(table.need("segments")?, 7..=8)?, commons, table)
}

fn enable_pin(table: &Table, builder: &Builder) -> Result<Vec<Pin>, Diagnostic> {
    Ok(table.optional("enable", |pin| builder.pin(pin))?.into_iter().collect())
}

fn build(shape: Shape, pins: Vec<Pin>, commons: Vec<Pin>, table: &Table) -> Built {
    Ok(Box::new(Lamps {
        shape,
        pins,
        is_lit_by_high: level_or(table, "lit_by", true)?,
        is_enabled_by_high: level_or(table, "enabled_by", false)?,
        persistence: Persistence::new(8 * commons.len().max(1)),
        commons,
    }))
}

impl Lamps {
    fn on(&self, levels: &PinSet) -> u64 {
        let inverted = if self.is_lit_by_high { 0 } else { 0xFF >> (8 - self.pins.len()) };
        let group = u64::from(gather(&self.pins, levels) ^ inverted);
        let if_enabled = |common| if levels.has(common) == self.is_enabled_by_high { group } else { 0 };
        if self.commons.is_empty() {
            return group;
        }
        self.commons.iter().rfold(0, |on, &common| on << 8 | if_enabled(common))
    }
}

impl Device for Lamps {
    fn listens_to(&self) -> PinSet {
        self.pins.iter().chain(&self.commons).copied().collect()
    }

    fn pins_changed(&mut self, context: &mut Context) {
        self.persistence.record(self.on(&context.pins.levels()), context.view().nanoseconds());
    }

    fn readout(&self, view: View) -> Option<Readout> {
        // Nothing tells a device of the levels that pins have from the start.
        let mut persistence = self.persistence.clone();
        persistence.record(self.on(&view.pins.levels()), view.nanoseconds());
        let mut brightness = persistence.brightness(view.nanoseconds());
        let brightest = persistence::brightest(&brightness);
        Some(match self.shape {
            Shape::Row => {
                brightness.truncate(self.pins.len());
                Readout::Leds { lit: persistence::lit(&brightness, brightest / CONTRAST_IN_A_ROW), brightness }
            }
            Shape::Rgb => Readout::Rgb([brightness[0], brightness[1], brightness[2]]),
            Shape::Digits => {
                let least = |digit| {
                    f32::max(persistence::brightest(digit) / CONTRAST_IN_A_DIGIT, brightest / CONTRAST_BETWEEN_DIGITS)
                };
                let segments = brightness.chunks(8).map(|digit| persistence::lit(digit, least(digit)) as u8).collect();
                Readout::Digits { segments, brightness }
            }
        })
    }
}
