//! Running forwards, a slice at a time, so that a front end can draw and listen in between.

use super::{Debugger, RunCommand, StopReason};
use crate::common::{Banked, Diagnostic};
use crate::cpu::Register;
use crate::debug::timeline::{RunMode, RunResult};
use crate::machine::{Cycle, Frame, PinChange, Progress};

/// A wave on a pin never ends, and whether it will wake the CPU cannot be foreseen. So a step sleeps for at most this
/// long, and through at most so many events.
const LONGEST_SLEEP_NANOSECONDS: u64 = 60_000_000_000;
const MAX_EVENTS_ASLEEP: u32 = 100_000;

/// What a board showed and sounded while it ran.
pub(crate) struct Recording {
    /// The first has the levels at the start.
    pub pin_changes: Vec<PinChange>,
    pub sound: Vec<[i16; 2]>,
}

/// A command that is under way.
#[derive(Clone, Debug)]
pub(super) enum Plan {
    Continue,
    ToCycle(Cycle),
    /// Until SP is above this.
    Finish(u16),
    Step(Stepping),
}

#[derive(Clone, Debug)]
pub(super) struct Stepping {
    over: bool,
    /// The line to leave, and the address at which the step began, to which a loop may come back.
    line: Option<(String, u32)>,
    start: Banked,
    has_executed: bool,
    /// SP in the call or interrupt that is being stepped over.
    passing: Option<u16>,
    /// When the CPU was last awake, in nanoseconds, and the events that it has slept through since.
    awake_at: u64,
    events_asleep: u32,
}

impl Stepping {
    fn has_slept_too_long(&mut self, progress: Option<Progress>, now: u64) -> bool {
        if progress != Some(Progress::Slept) {
            self.awake_at = now;
            self.events_asleep = 0;
            return false;
        }
        self.events_asleep += 1;
        self.events_asleep >= MAX_EVENTS_ASLEEP || now - self.awake_at >= LONGEST_SLEEP_NANOSECONDS
    }
}

impl Debugger {
    /// Only makes the plan. [`Debugger::advance`] does the running.
    pub fn start(&mut self, command: RunCommand) -> Result<(), Diagnostic> {
        self.plan = match command {
            RunCommand::Continue => Plan::Continue,
            RunCommand::ToCycle(cycle) => {
                self.timeline.seek(cycle);
                Plan::ToCycle(cycle)
            }
            RunCommand::Finish => Plan::Finish(self.innermost_frame()?.sp),
            RunCommand::Step { by_line, over } => {
                let line = self.line().filter(|_| by_line);
                let start = self.machine().banked_pc();
                let awake_at = self.machine().nanoseconds();
                Plan::Step(Stepping {
                    over,
                    line,
                    start,
                    has_executed: false,
                    passing: None,
                    awake_at,
                    events_asleep: 0,
                })
            }
        };
        Ok(())
    }

    /// Runs for about `slice` cycles at most, and less if the program misses a key. `None` while the run goes on.
    pub fn advance(&mut self, slice: Cycle) -> Option<StopReason> {
        let end = self.timeline.now() + slice.max(1);
        let was_starved = self.machine().console().is_starved();
        while self.timeline.now() < end && (was_starved || !self.machine().console().is_starved()) {
            if let Some(reason) = self.proceed(end) {
                return Some(self.stop_for(reason));
            }
        }
        self.timeline.synchronise();
        None
    }

    /// Starts to keep the pins' changes and the sound, neither of which is in the history.
    pub fn start_recording(&mut self) -> Recording {
        let machine = self.timeline.machine_mut();
        let start = PinChange { nanoseconds: machine.nanoseconds(), levels: machine.pin_levels() };
        machine.take_pin_changes();
        machine.take_frames();
        Recording { pin_changes: vec![start], sound: Vec::new() }
    }

    /// Adds what has happened since [`Debugger::start_recording`].
    pub fn finish_recording(&mut self, recording: &mut Recording) {
        let machine = self.timeline.machine_mut();
        recording.pin_changes.extend(machine.take_pin_changes());
        recording.sound = machine.take_frames();
        machine.stop_recording();
    }

    /// Runs towards `end` until anything is hit, and says whether that ends the command.
    fn proceed(&mut self, end: Cycle) -> Option<StopReason> {
        let (end, frame_sp, run_mode) = match &self.plan {
            Plan::ToCycle(cycle) if self.timeline.now() >= *cycle => return Some(StopReason::Arrived),
            Plan::ToCycle(cycle) => (end.min(*cycle), None, RunMode::RunRegardless),
            Plan::Continue => (end, None, RunMode::Run),
            Plan::Finish(sp) => (end, Some(*sp), RunMode::Run),
            Plan::Step(stepping) => {
                (end, stepping.passing, stepping.passing.map_or(RunMode::OneStep, |_| RunMode::Run))
            }
        };
        let instrumentation = self.timeline.machine_mut().instrumentation_mut()?;
        instrumentation.pause_above = frame_sp.unwrap_or(u16::MAX);
        let began = self.timeline.now();
        let run_result = self.timeline.run(end, run_mode);

        let point_hit = if matches!(self.plan, Plan::ToCycle(_)) { None } else { self.count_hits(&run_result) };
        let has_returned = frame_sp.is_some_and(|sp| self.machine().get(Register::Sp) > sp);
        let is_done = match self.plan {
            Plan::Finish(_) => has_returned,
            Plan::Step(_) => self.follow_step(run_result.progress, began, has_returned),
            Plan::Continue | Plan::ToCycle(_) => false,
        };
        let now = self.machine().nanoseconds();
        let gives_up = match &mut self.plan {
            Plan::Step(stepping) => stepping.has_slept_too_long(run_result.progress, now),
            _ => false,
        };
        let arrival = is_done.then_some(StopReason::Arrived).or(gives_up.then_some(StopReason::StillAsleep));
        point_hit.or(run_result.stop.map(StopReason::Ended)).or(arrival)
    }

    /// Gives the first of the points hit that stops the machine.
    pub(super) fn count_hits(&mut self, run_result: &RunResult) -> Option<StopReason> {
        let mut first = None;
        for (index, reason) in self.points_hit(run_result) {
            let point = &mut self.points[index];
            point.hits += 1;
            if point.ignores > 0 {
                point.ignores -= 1;
            } else if let Some(line) = point.log(self.timeline.machine_mut(), &self.program) {
                self.log.push(line);
            } else {
                first = first.or(Some(reason));
            }
        }
        first
    }

    /// Says whether the step is over.
    fn follow_step(&mut self, progress: Option<Progress>, began: Cycle, has_returned: bool) -> bool {
        let entered = progress.and_then(|_| self.machine().frames().next_back()).filter(|frame| frame.start >= began);
        let line = self.line();
        let pc = self.machine().banked_pc();
        let is_asleep = self.machine().is_asleep();
        let Plan::Step(stepping) = &mut self.plan else { return false };
        // Entering an interrupt is a step of its own, unless interrupts are stepped over.
        let has_entered_interrupt = progress.is_some() && !stepping.over && !is_asleep;
        stepping.has_executed |= progress == Some(Progress::Executed) || has_entered_interrupt;
        if let Some(frame) = entered.filter(|_| stepping.over) {
            stepping.passing = Some(frame.sp);
        } else if has_returned {
            stepping.passing = None;
        }
        let has_left_line = stepping.line.is_none() || line != stepping.line || pc == stepping.start;
        stepping.passing.is_none() && stepping.has_executed && has_left_line
    }

    pub(super) fn innermost_frame(&self) -> Result<Frame, Diagnostic> {
        self.machine()
            .frames()
            .next_back()
            .ok_or_else(|| Diagnostic::error("the program is in no routine that was called"))
    }
}
