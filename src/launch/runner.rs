//! A run that only goes forwards, and so keeps no history.

use std::sync::Arc;

use super::driver::{Runnable, Slice};
use crate::debug::{Checking, Checks, Program, Step, advance_observed};
use crate::machine::{Cycle, Goal, Machine, Run, Stop};

/// Sees every instruction, as a trace or a profile does. That makes a run many times slower.
pub(crate) trait Observer {
    /// While it is not, the machine runs at full speed.
    fn is_active(&self) -> bool;

    fn observe(&mut self, step: &Step, machine: &Machine);
}

pub(crate) struct Runner<O> {
    pub machine: Machine,
    pub run: Run,
    pub observer: O,
    checks: Checks,
}

impl<O: Observer> Runner<O> {
    pub fn new(mut machine: Machine, goal: Goal, checking: Checking, program: Arc<Program>, observer: O) -> Runner<O> {
        let checks = Checks::new(checking, &mut machine, goal.call, program);
        Runner { machine, run: Run::new(goal), observer, checks }
    }

    /// Ends the run where it is, and gives what was still to be reported.
    pub fn end(&mut self, stop: Stop) -> Slice<Stop> {
        self.run.finish(&mut self.machine, stop);
        self.collect(Some(stop))
    }

    fn collect(&mut self, stop: Option<Stop>) -> Slice<Stop> {
        let output = self.run.take_output();
        self.checks.review(&mut self.machine);
        Slice { output, warnings: self.checks.take_warnings(), stop }
    }
}

impl<O: Observer> Runnable for Runner<O> {
    type Stop = Stop;

    fn machine(&self) -> &Machine {
        &self.machine
    }

    fn run_for(&mut self, cycles: Cycle) -> Slice<Stop> {
        let Runner { machine, run, observer, .. } = self;
        let pause = machine.cycles() + cycles;
        let result = if observer.is_active() {
            advance_observed(run, machine, pause, |step, machine| observer.observe(step, machine))
        } else {
            run.advance(machine, pause)
        };
        match result {
            Ok(()) => self.collect(None),
            Err(stop) => self.end(stop),
        }
    }
}
