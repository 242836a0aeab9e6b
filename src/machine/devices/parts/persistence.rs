//! Persistence of vision: a steady lamp looks as it is now, and a flickering one looks as bright as its duty cycle.

use crate::machine::core::readout::PERSISTENCE_NANOSECONDS;

/// The average is over the period that has begun and the whole ones before it, so over 40 to 50 ms.
const PERIOD_NANOSECONDS: u64 = 10_000_000;
const PERIODS: usize = 5;
/// A lamp that is on for a smaller share of the time looks dark.
const FAINTEST: f32 = 0.005;

#[derive(Clone, Copy, Default)]
struct Lamp {
    nanoseconds_on: [u32; PERIODS],
    /// When it last came on, and the time before that.
    flashes: [Option<u64>; 2],
}

#[derive(Clone)]
pub(super) struct Persistence {
    lamps: Vec<Lamp>,
    /// A bit for each lamp.
    on: u64,
    counted_until: u64,
}

impl Persistence {
    pub fn new(lamps: usize) -> Persistence {
        Persistence { lamps: vec![Lamp::default(); lamps], on: 0, counted_until: 0 }
    }

    /// Records which lamps are on from this time.
    pub fn record(&mut self, on: u64, nanoseconds: u64) {
        if on != self.on {
            self.count_until(nanoseconds);
            for lamp in bits(on & !self.on) {
                let flashes = &mut self.lamps[lamp].flashes;
                *flashes = [Some(nanoseconds), flashes[0]];
            }
            self.on = on;
        }
    }

    /// How bright each lamp looks, from 0 to 1.
    pub fn brightness(&self, nanoseconds: u64) -> Vec<f32> {
        let mut persistence = self.clone();
        persistence.count_until(nanoseconds);
        let window = nanoseconds.min(nanoseconds % PERIOD_NANOSECONDS + (PERIODS as u64 - 1) * PERIOD_NANOSECONDS);
        let of_lamp = |(index, lamp): (usize, &Lamp)| match lamp.flashes[1] {
            Some(flash) if nanoseconds - flash < PERSISTENCE_NANOSECONDS => {
                lamp.nanoseconds_on.iter().sum::<u32>() as f32 / window.max(1) as f32
            }
            _ => f32::from(self.on >> index & 1 != 0),
        };
        persistence.lamps.iter().enumerate().map(of_lamp).collect()
    }

    fn count_until(&mut self, nanoseconds: u64) {
        // Time starts again once built-in firmware has set the board up.
        if nanoseconds < self.counted_until {
            *self = Persistence { on: self.on, ..Persistence::new(self.lamps.len()) };
        }
        let first = self.counted_until / PERIOD_NANOSECONDS;
        let last = nanoseconds / PERIOD_NANOSECONDS;
        for period in first.max(last.saturating_sub(PERIODS as u64 - 1))..=last {
            let slot = (period % PERIODS as u64) as usize;
            let start = period * PERIOD_NANOSECONDS;
            if period != first {
                for lamp in &mut self.lamps {
                    lamp.nanoseconds_on[slot] = 0;
                }
            }
            let length = nanoseconds.min(start.saturating_add(PERIOD_NANOSECONDS)) - self.counted_until.max(start);
            for lamp in bits(self.on) {
                self.lamps[lamp].nanoseconds_on[slot] += length as u32;
            }
        }
        self.counted_until = nanoseconds;
    }
}

fn bits(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then_some(set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}

pub(super) fn brightest(lamps: &[f32]) -> f32 {
    lamps.iter().copied().fold(0.0, f32::max)
}

/// A bit for each lamp that can be seen and is at least as bright as `least`.
pub(super) fn lit(lamps: &[f32], least: f32) -> u32 {
    lamps.iter().rfold(0, |lit, &brightness| lit << 1 | u32::from(brightness >= least.max(FAINTEST)))
}

#[cfg(test)]
mod tests {
    use super::*;

    const MILLISECOND: u64 = 1_000_000;

    #[test]
    fn a_flickering_lamp_is_its_average_and_a_steady_one_is_as_it_is_now() {
        let mut persistence = Persistence::new(3);
        for time in 0..200 {
            persistence.record(u64::from(time % 4 == 0) | if time < 199 { 0b010 } else { 0b100 }, time * MILLISECOND);
        }
        assert_eq!(persistence.brightness(200 * MILLISECOND), [0.25, 0.0, 1.0]);
        assert_eq!(persistence.brightness(260 * MILLISECOND), [0.0, 0.0, 1.0]);
    }
}
