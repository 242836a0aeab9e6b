//! Holding a machine to real time.

use std::time::{Duration, Instant};

use crate::machine::Machine;

/// A host that falls further behind than this does not try to make it up.
const MAX_LAG: Duration = Duration::from_millis(100);

pub(crate) struct Pace {
    /// The moment at which simulated time was `nanoseconds`.
    anchor: Instant,
    nanoseconds: u64,
}

impl Pace {
    pub fn start(machine: &Machine) -> Pace {
        Pace { anchor: Instant::now(), nanoseconds: machine.nanoseconds() }
    }

    /// How far the machine is ahead of real time.
    pub fn lead(&mut self, machine: &Machine) -> Duration {
        let simulated = Duration::from_nanos(machine.nanoseconds().saturating_sub(self.nanoseconds));
        let real = self.anchor.elapsed();
        self.anchor += real.saturating_sub(simulated + MAX_LAG);
        simulated.saturating_sub(real)
    }
}
