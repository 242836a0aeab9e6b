//! Bus cycles and simulated time.

/// A count of bus cycles since the run began.
pub(crate) type Cycle = u64;

/// Later than anything that happens.
pub(crate) const NEVER: Cycle = Cycle::MAX;

const NANOSECONDS: u64 = 1_000_000_000;

/// The bus clock, whose rate a program may change. Times are right from the latest change on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Clock {
    hertz: u64,
    hertz_at_reset: u64,
    /// When the rate last changed, in both units.
    since_cycle: Cycle,
    since_nanoseconds: u64,
}

impl Clock {
    pub(in crate::machine) fn new(hertz: u64) -> Clock {
        Clock { hertz, hertz_at_reset: hertz, since_cycle: 0, since_nanoseconds: 0 }
    }

    pub fn hertz(self) -> u64 {
        self.hertz
    }

    pub(in crate::machine) fn hertz_at_reset(self) -> u64 {
        self.hertz_at_reset
    }

    /// The clock with another rate from `now` on.
    pub(in crate::machine) fn changed(self, now: Cycle, hertz: u64) -> Clock {
        Clock { hertz: hertz.max(1), since_cycle: now, since_nanoseconds: self.nanoseconds_at(now), ..self }
    }

    /// The clock with its present rate from time zero on.
    pub(in crate::machine) fn restarted(self) -> Clock {
        Clock { since_cycle: 0, since_nanoseconds: 0, ..self }
    }

    /// The cycles that `ticks` of another clock last, rounded up.
    pub fn cycles_in(self, ticks: u64, their_hertz: u64) -> Cycle {
        match ticks.checked_mul(self.hertz) {
            Some(product) => product.div_ceil(their_hertz),
            None => {
                (u128::from(ticks) * u128::from(self.hertz)).div_ceil(their_hertz.into()).try_into().unwrap_or(NEVER)
            }
        }
    }

    /// The first cycle at or after a time.
    pub fn cycle_at(self, nanoseconds: u64) -> Cycle {
        self.since_cycle.saturating_add(self.cycles_in(nanoseconds.saturating_sub(self.since_nanoseconds), NANOSECONDS))
    }

    pub fn nanoseconds_at(self, cycle: Cycle) -> u64 {
        let cycles = cycle.saturating_sub(self.since_cycle);
        let seconds = cycles / self.hertz;
        let rest = cycles % self.hertz;
        seconds.saturating_mul(NANOSECONDS).saturating_add(self.since_nanoseconds + rest * NANOSECONDS / self.hertz)
    }
}
