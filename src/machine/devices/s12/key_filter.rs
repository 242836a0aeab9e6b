//! The glitch filter on a port's key wake-up pins (PIM guide 4.5).
//!
//! A pin's filtered level follows the pin once that has kept a new level for long enough. So a glitch towards the
//! active level makes no edge, and nor does one away from it.

use crate::machine::core::clock::{Cycle, NEVER};

/// A level is valid after four samples of the bus clock (Table 4-2).
const SAMPLES: Cycle = 4;
/// The shortest pulse that is sure to pass in STOP (device guide, Table A-6).
const NANOSECONDS_IN_STOP: u64 = 10_000;

/// When a pin will have kept its new level for long enough.
#[derive(Clone, Copy)]
struct PendingEdge {
    cycle: Cycle,
    /// The same moment by the RC oscillator that clocks the filter in STOP, while the cycles stand still.
    nanoseconds: Option<u64>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct KeyFilter {
    /// For each pin that is not at its filtered level.
    pins: [Option<PendingEdge>; 8],
}

impl KeyFilter {
    pub fn note_changes(&mut self, changed: u8, now: Cycle) {
        for (bit, pin) in self.pins.iter_mut().enumerate() {
            if changed >> bit & 1 != 0 {
                *pin = match pin {
                    // It has gone back to its filtered level in time, so this was a glitch.
                    Some(_) => None,
                    None => Some(PendingEdge { cycle: now + SAMPLES, nanoseconds: None }),
                };
            }
        }
    }

    /// Gives the pins whose filtered levels have changed by `now`.
    pub fn run(&mut self, now: Cycle) -> u8 {
        self.take_settled(|edge| edge.cycle <= now)
    }

    /// Gives the pins whose filtered levels have changed in STOP, where the RC oscillator clocks the filter.
    pub fn run_in_stop(&mut self, nanoseconds: u64) -> u8 {
        self.take_settled(|edge| {
            *edge.nanoseconds.get_or_insert(nanoseconds.saturating_add(NANOSECONDS_IN_STOP)) <= nanoseconds
        })
    }

    fn take_settled(&mut self, has_settled: impl Fn(&mut PendingEdge) -> bool) -> u8 {
        let mut settled = 0;
        for (bit, pin) in self.pins.iter_mut().enumerate() {
            settled |= u8::from(pin.take_if(&has_settled).is_some()) << bit;
        }
        settled
    }

    /// When the first of the pins in `mask` will have settled.
    pub fn next_change(&self, mask: u8) -> Cycle {
        let pins = self.pins.iter().enumerate().filter(|(bit, _)| mask >> bit & 1 != 0);
        pins.filter_map(|(_, pin)| Some(pin.as_ref()?.cycle)).fold(NEVER, Cycle::min)
    }

    pub fn next_change_in_stop(&self) -> Option<u64> {
        self.pins.iter().filter_map(|pin| pin.as_ref()?.nanoseconds).min()
    }
}
