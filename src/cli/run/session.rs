//! Running a machine in slices, and passing on between them what it did.

use super::terminal::Terminal;
use crate::cli::Failure;
use crate::cli::messages;
use crate::cli::output::Output;
use crate::debug::{self, Checks, Evidence, Profile, Program, Trace, Waveform};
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
    pub evidence: Option<(Evidence, Output)>,
    pub waveform: Option<(Waveform, Output)>,
    pub terminal: Terminal,
}

impl Session<'_> {
    pub fn run_to_end(&mut self) -> Result<Stop, Failure> {
        loop {
            let slice = self.terminal.slice(&self.machine).unwrap_or(SLICE);
            let result =
                self.advance(slice).and_then(|()| if self.terminal.wants_to_quit() { Err(Stop::Quit) } else { Ok(()) });
            if let Err(stop) = result {
                self.run.finish(&mut self.machine, stop);
            }
            self.flush()?;
            match result {
                Ok(()) => self.terminal.serve(&mut self.machine),
                Err(stop) => return Ok(stop),
            }
        }
    }

    fn advance(&mut self, slice: Cycle) -> Result<(), Stop> {
        let Session { machine, run, program, trace, profile, evidence, .. } = self;
        if trace.is_none() && profile.is_none() && evidence.is_none() {
            return run.advance(machine, machine.cycles() + slice);
        }
        debug::advance_observed(run, machine, machine.cycles() + slice.min(OBSERVED_SLICE), |step, machine| {
            trace.iter_mut().for_each(|(trace, _)| trace.record(step, machine, program));
            profile.iter_mut().for_each(|profile| profile.record(step, machine));
            evidence.iter_mut().for_each(|(evidence, _)| evidence.record(step, machine));
        })
    }

    fn flush(&mut self) -> Result<(), Failure> {
        self.terminal.show(&self.run.take_output())?;
        if let Some((trace, file)) = &mut self.trace {
            file.write(trace.take_text().as_bytes())?;
        }
        if let Some((waveform, file)) = &mut self.waveform {
            file.write(waveform.take_text(&mut self.machine).as_bytes())?;
        }
        self.checks.review(&mut self.machine);
        for warning in self.checks.take_warnings() {
            self.terminal.message(&messages::render(&warning));
        }
        Ok(())
    }
}
