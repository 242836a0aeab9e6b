//! Running a machine in slices, and passing on between them what it did.

use std::time::Instant;

use super::observers::Observers;
use super::terminal::Terminal;
use crate::cli::eeprom::EepromFile;
use crate::cli::output::{self, Output};
use crate::cli::{Failure, interrupt, messages};
use crate::debug::Waveform;
use crate::launch::{Driver, Observer, Runner, Slice, SliceLength};
use crate::machine::{Cycle, Stop};

/// How long the machine runs between two looks at the outside world: about a millisecond of the host's time.
const SLICE: Cycle = 1 << 20;
const OBSERVED_SLICE: Cycle = 1 << 13;
const REAL_TIME_SLICES_A_SECOND: u64 = 200;

/// A run, and everything that listens to it.
pub(super) struct Session<'a> {
    pub runner: Runner<Observers<'a>>,
    pub waveform: Option<(Waveform, Output)>,
    pub terminal: Terminal,
    pub eeprom: Option<EepromFile>,
    /// Something other than stdout is to get a result at the end.
    pub has_other_results: bool,
    /// The command line says where the run ends.
    pub has_end: bool,
}

impl Session<'_> {
    /// Also gives the failure of an output that ended the run early, or that came with its end.
    pub fn run_to_end(&mut self) -> (Stop, Result<(), Failure>) {
        let started = Instant::now();
        let mut driver = Driver::new(self.slice_length());
        loop {
            driver.slice_length = self.slice_length();
            driver.set_real_time(self.terminal.is_real_time(), &self.runner.machine, started.elapsed());
            let mut slice = driver.run_slice(&mut self.runner);
            if slice.stop.is_none() && self.terminal.wants_to_quit() {
                slice.append(self.runner.end(Stop::Quit));
            }
            let flushed = self.flush(&slice);
            if let Some(stop) = slice.stop {
                return (stop, flushed);
            }
            if let Err(failure) = flushed.and_then(|()| self.check_readers()) {
                // The run ends because an output has failed, so nothing more is shown.
                let _ = self.runner.end(Stop::Quit);
                return (Stop::Quit, Err(failure));
            }
            let lead = driver.lead(&self.runner.machine, started.elapsed());
            self.terminal.serve(&mut self.runner.machine, lead);
        }
    }

    fn slice_length(&self) -> SliceLength {
        let max_cycles = if self.runner.observer.is_active() { OBSERVED_SLICE } else { SLICE };
        if self.terminal.is_real_time() {
            SliceLength::PerSecond { slices: REAL_TIME_SLICES_A_SECOND, max_cycles }
        } else {
            SliceLength::Cycles(max_cycles)
        }
    }

    /// The outputs that are written while the program runs.
    fn streams(&self) -> impl Iterator<Item = &Output> {
        let trace = self.runner.observer.trace.iter().map(|(_, file)| file);
        trace.chain(self.waveform.iter().map(|(_, file)| file))
    }

    /// Whether no result would reach anybody, now that a reader has gone.
    pub fn is_unread(&self) -> bool {
        !self.has_other_results && !self.streams().any(Output::is_open)
    }

    /// A closed pipe ends the run, unless the run has an end of its own and something waits for it.
    fn check_readers(&self) -> Result<(), Failure> {
        let are_all_open = self.terminal.is_open() && self.streams().all(Output::is_open);
        // The status tells whether a goal was met. With no limit, waiting for that alone could take for ever.
        let has_goal_to_report = !self.runner.run.succeeded(Stop::Quit) && self.runner.run.goal().is_limited();
        let is_awaited = !self.is_unread() || self.eeprom.is_some() || has_goal_to_report;
        if are_all_open || (self.has_end && is_awaited) { Ok(()) } else { Err(Failure::ClosedPipe) }
    }

    fn flush(&mut self, slice: &Slice<Stop>) -> Result<(), Failure> {
        // Any write may wait for ever on a reader that has stalled.
        let may_wait = !slice.output.is_empty() || !slice.warnings.is_empty() || self.streams().next().is_some();
        if let Some(file) = self.eeprom.as_ref().filter(|_| may_wait) {
            interrupt::set_emergency_save(file.emergency_save(&self.runner.machine));
        }
        let mut result = output::ignore_closed_pipe(self.terminal.show(&slice.output));
        if let Some((trace, file)) = &mut self.runner.observer.trace {
            result = output::both(result, file.write(trace.take_text().as_bytes()));
        }
        if let Some((waveform, file)) = &mut self.waveform {
            result = output::both(result, file.write(waveform.take_text(&mut self.runner.machine).as_bytes()));
        }
        for warning in &slice.warnings {
            self.terminal.message(&messages::render(warning));
        }
        result
    }
}
