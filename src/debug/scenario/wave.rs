//! A pin's frequency and duty: what is expected, and what is measured.

use super::values;
use crate::common::document::Value;
use crate::common::{Diagnostic, number};
use crate::machine::{Pin, PinChange, PinSet};

const DEFAULT_TOLERANCE: f64 = 1.0;

#[derive(Clone, Copy)]
pub(super) struct Wave {
    hertz: Option<f64>,
    /// In percent, as is the tolerance.
    duty: Option<f64>,
    tolerance: f64,
    from_nanoseconds: u64,
}

impl Wave {
    pub fn read(value: Value) -> Result<Wave, Diagnostic> {
        let wave = value.table(|table| {
            Ok(Wave {
                hertz: table.optional("frequency", hertz)?,
                duty: table.optional("duty", percent)?,
                tolerance: table.optional("tolerance", percent)?.unwrap_or(DEFAULT_TOLERANCE),
                from_nanoseconds: table.optional("from", values::time)?.unwrap_or(0),
            })
        })?;
        wave.hertz.or(wave.duty).map(|_| wave).ok_or_else(|| value.error("this expects no `frequency` and no `duty`"))
    }

    fn describe(self) -> String {
        let hertz = self.hertz.map(|it| format!("{it} Hz"));
        let duty = self.duty.map(|it| format!("{it}% duty"));
        format!("{} within {}%", Vec::from_iter(hertz.into_iter().chain(duty)).join(" and "), self.tolerance)
    }
}

fn hertz(value: Value) -> Result<f64, Diagnostic> {
    let in_millihertz = [("Hz", 1_000), ("kHz", 1_000_000), ("MHz", 1_000_000_000)];
    let millihertz = value.text().ok().and_then(|text| number::quantity(text, &in_millihertz)).filter(|&it| it > 0);
    millihertz.map(|it| it as f64 / 1e3).ok_or_else(|| value.expected("a frequency such as \"440Hz\" or \"1kHz\""))
}

fn percent(value: Value) -> Result<f64, Diagnostic> {
    let number = value.text().ok().and_then(|text| text.trim().strip_suffix('%')?.trim().parse().ok());
    number.filter(|it| (0.0..=100.0).contains(it)).ok_or_else(|| value.expected("a share such as \"25%\""))
}

/// A rising edge, with the time that the pin had been high before it.
#[derive(Clone, Copy, Default)]
struct Rise {
    nanoseconds: u64,
    high: u64,
}

pub(super) struct Meter {
    expected: Wave,
    pin: Pin,
    is_high: bool,
    high: u64,
    rises: u64,
    /// Where the periods that count begin.
    first: Rise,
    last: Rise,
}

impl Meter {
    pub fn new(expected: Wave, pin: Pin) -> Meter {
        Meter { expected, pin, is_high: false, high: 0, rises: 0, first: Rise::default(), last: Rise::default() }
    }

    pub fn begin(&mut self, levels: PinSet) {
        self.is_high = levels.has(self.pin);
    }

    pub fn record(&mut self, &PinChange { nanoseconds, levels }: &PinChange) {
        let was_high = std::mem::replace(&mut self.is_high, levels.has(self.pin));
        match (was_high, self.is_high) {
            _ if nanoseconds < self.expected.from_nanoseconds => {}
            (false, true) => {
                let rise = Rise { nanoseconds, high: self.high };
                self.rises += 1;
                // The first period is often the odd one, so it counts only if there is no other.
                match self.rises {
                    1 => self.first = rise,
                    3 => self.first = self.last,
                    _ => {}
                }
                self.last = rise;
            }
            (true, false) if self.rises > 0 => self.high += nanoseconds.saturating_sub(self.last.nanoseconds),
            _ => {}
        }
    }

    /// What was expected and what was found, if they differ when the run ends at `end`.
    pub fn mismatch(&self, end: u64) -> Option<(String, String)> {
        let Wave { hertz: expected_hertz, duty: expected_duty, tolerance, .. } = self.expected;
        let span = self.last.nanoseconds.saturating_sub(self.first.nanoseconds) as f64;
        let period = span / self.rises.saturating_sub(2).max(1) as f64;
        let hertz = 1e9 / period;
        let duty = 100.0 * (self.last.high - self.first.high) as f64 / span;
        let level = if self.is_high { "high" } else { "low" };
        let found = if span == 0.0 {
            let is_steady = self.rises == 0 || self.is_high;
            if is_steady && expected_hertz.is_none() && expected_duty == Some(if self.is_high { 100.0 } else { 0.0 }) {
                return None;
            }
            format!("no whole period, and the pin ends {level}")
        } else if end.saturating_sub(self.last.nanoseconds) as f64 > 2.0 * period {
            format!("a wave that last rose at {:.3} ms, and the pin ends {level}", self.last.nanoseconds as f64 / 1e6)
        } else if expected_hertz.is_some_and(|expected| (hertz - expected).abs() > expected * tolerance / 100.0)
            || expected_duty.is_some_and(|expected| (duty - expected).abs() > tolerance)
        {
            format!("{hertz:.2} Hz and {duty:.1}% duty")
        } else {
            return None;
        };
        Some((self.expected.describe(), found))
    }
}
