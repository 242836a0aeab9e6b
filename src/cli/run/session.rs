//! Running a machine in slices, and passing on between them what it did.

use super::terminal::Terminal;
use crate::cli::eeprom::EepromFile;
use crate::cli::output::{self, Output};
use crate::cli::{Failure, interrupt, messages};
use crate::debug::{self, Checks, HintRecorder, Profile, Program, Trace, Waveform};
use crate::machine::{Cycle, Machine, Run, Stop};

/// How long the machine runs between two looks at the outside world: about a millisecond of the host's time.
const SLICE: Cycle = 1 << 20;
const OBSERVED_SLICE: Cycle = 1 << 13;

/// A run, and everything that listens to it.
pub(super) struct Session<'a> {
    pub machine: Machine,
    pub run: Run,
    pub program: &'a Program,
    pub checks: Checks,
    pub trace: Option<(Trace, Output)>,
    pub profile: Option<Profile>,
    pub recorder: Option<(HintRecorder, Output)>,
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
        loop {
            let slice = self.terminal.slice(&self.machine).unwrap_or(SLICE);
            let result =
                self.advance(slice).and_then(|()| if self.terminal.wants_to_quit() { Err(Stop::Quit) } else { Ok(()) });
            if let Err(stop) = result {
                self.run.finish(&mut self.machine, stop);
                return (stop, self.flush());
            }
            if let Err(failure) = self.flush().and_then(|()| self.check_readers()) {
                self.run.finish(&mut self.machine, Stop::Quit);
                return (Stop::Quit, Err(failure));
            }
            self.terminal.serve(&mut self.machine);
        }
    }

    fn streams(&self) -> impl Iterator<Item = &Output> {
        self.trace.iter().map(|(_, file)| file).chain(self.waveform.iter().map(|(_, file)| file))
    }

    /// Whether no result would reach anybody, now that a reader has gone.
    pub fn is_unread(&self) -> bool {
        !self.has_other_results && !self.streams().any(Output::is_open)
    }

    /// A closed pipe ends the run, unless the run has an end of its own and something waits for it.
    fn check_readers(&self) -> Result<(), Failure> {
        let are_all_open = self.terminal.is_open() && self.streams().all(Output::is_open);
        // The status tells whether a goal was met. With no limit, waiting for that alone could take for ever.
        let has_verdict = !self.run.succeeded(Stop::Quit) && self.run.goal().is_limited();
        let is_awaited = !self.is_unread() || self.eeprom.is_some() || has_verdict;
        if are_all_open || (self.has_end && is_awaited) { Ok(()) } else { Err(Failure::ClosedPipe) }
    }

    fn advance(&mut self, slice: Cycle) -> Result<(), Stop> {
        let Session { machine, run, program, trace, profile, recorder, .. } = self;
        let mut trace = trace.as_mut().filter(|(_, file)| file.is_open());
        if trace.is_none() && profile.is_none() && recorder.is_none() {
            return run.advance(machine, machine.cycles() + slice);
        }
        debug::advance_observed(run, machine, machine.cycles() + slice.min(OBSERVED_SLICE), |step, machine| {
            trace.iter_mut().for_each(|(trace, _)| trace.record(step, machine, program));
            profile.iter_mut().for_each(|profile| profile.record(step, machine));
            recorder.iter_mut().for_each(|(recorder, _)| recorder.record(step, machine));
        })
    }

    fn flush(&mut self) -> Result<(), Failure> {
        let sent = self.run.take_output();
        self.checks.review(&mut self.machine);
        let warnings = self.checks.take_warnings();
        // Any write may wait for ever on a reader that has stalled.
        let may_wait = !sent.is_empty() || !warnings.is_empty() || self.streams().next().is_some();
        if let Some(file) = self.eeprom.as_ref().filter(|_| may_wait) {
            interrupt::set_emergency_save(file.emergency_save(&self.machine));
        }
        let mut result = output::ignore_closed_pipe(self.terminal.show(&sent));
        if let Some((trace, file)) = &mut self.trace {
            result = output::both(result, file.write(trace.take_text().as_bytes()));
        }
        if let Some((waveform, file)) = &mut self.waveform {
            result = output::both(result, file.write(waveform.take_text(&mut self.machine).as_bytes()));
        }
        for warning in warnings {
            self.terminal.message(&messages::render(&warning));
        }
        result
    }
}
