//! Running a machine in slices, flat out or in real time.
//!
//! The driver never reads a clock and never waits. A front end tells it the time, waits for as long as
//! [`Driver::lead`] says in whatever way suits it, and attends to its user between two slices.

use std::time::Duration;

use crate::common::Diagnostic;
use crate::debug::{Debugger, StopReason};
use crate::machine::{Cycle, Machine};

const DEFAULT_MAX_LAG: Duration = Duration::from_millis(100);

/// A machine on its way to somewhere: a [`Debugger`] or a `Runner`.
pub(crate) trait Runnable {
    /// Why it has stopped.
    type Stop;

    fn machine(&self) -> &Machine;

    /// Runs for about `cycles`, or less if it has something to report.
    fn run_for(&mut self, cycles: Cycle) -> Slice<Self::Stop>;
}

/// What came of one slice.
#[must_use]
pub(crate) struct Slice<S> {
    /// What the serial port has sent.
    pub output: Vec<u8>,
    pub warnings: Vec<Diagnostic>,
    /// `None` while the run goes on.
    pub stop: Option<S>,
}

impl<S> Slice<S> {
    /// Makes one slice of this and the next.
    pub fn append(&mut self, next: Slice<S>) {
        self.output.extend(next.output);
        self.warnings.extend(next.warnings);
        self.stop = next.stop;
    }
}

#[derive(Clone, Copy)]
pub(crate) enum SliceLength {
    Cycles(Cycle),
    /// So many slices to a simulated second, whatever the bus clock is at the time.
    PerSecond {
        slices: u64,
        max_cycles: Cycle,
    },
}

pub(crate) struct Driver {
    pub slice_length: SliceLength,
    /// A host that falls further behind real time than this does not try to make it up.
    max_lag: Duration,
    /// `None` when it runs flat out.
    anchor: Option<Anchor>,
}

/// One moment, on the host's clock and on the machine's.
struct Anchor {
    host: Duration,
    nanoseconds: u64,
}

impl Driver {
    /// It runs flat out until [`Driver::set_real_time`] says otherwise.
    pub fn new(slice_length: SliceLength) -> Driver {
        Driver { slice_length, max_lag: DEFAULT_MAX_LAG, anchor: None }
    }

    pub fn with_max_lag(self, max_lag: Duration) -> Driver {
        Driver { max_lag, ..self }
    }

    /// Real time counts from the call that turns it on. `now` is the host's time since any fixed moment.
    pub fn set_real_time(&mut self, is_real_time: bool, machine: &Machine, now: Duration) {
        if !is_real_time {
            self.anchor = None;
        } else if self.anchor.is_none() {
            self.anchor = Some(Anchor { host: now, nanoseconds: machine.nanoseconds() });
        }
    }

    /// How far the machine is ahead of real time, and so how long it is until the next slice is due.
    pub fn lead(&mut self, machine: &Machine, now: Duration) -> Duration {
        let Some(anchor) = &mut self.anchor else { return Duration::ZERO };
        let simulated = Duration::from_nanos(machine.nanoseconds().saturating_sub(anchor.nanoseconds));
        let real = now.saturating_sub(anchor.host);
        anchor.host += real.saturating_sub(simulated + self.max_lag);
        simulated.saturating_sub(real)
    }

    pub fn run_slice<R: Runnable>(&self, target: &mut R) -> Slice<R::Stop> {
        let cycles = match self.slice_length {
            SliceLength::Cycles(cycles) => cycles,
            SliceLength::PerSecond { slices, max_cycles } => {
                (target.machine().clock().hertz() / slices).min(max_cycles)
            }
        };
        target.run_for(cycles.max(1))
    }
}

impl Runnable for Debugger {
    type Stop = StopReason;

    fn machine(&self) -> &Machine {
        Debugger::machine(self)
    }

    fn run_for(&mut self, cycles: Cycle) -> Slice<StopReason> {
        let stop = self.advance(cycles);
        Slice::of_debugger(self, stop)
    }
}

impl Slice<StopReason> {
    /// What the debugger has to report, after a move that the driver did not make.
    pub fn of_debugger(debugger: &mut Debugger, stop: Option<StopReason>) -> Slice<StopReason> {
        Slice { output: debugger.take_output(), warnings: debugger.take_warnings(), stop }
    }
}
