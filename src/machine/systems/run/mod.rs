//! Running a machine towards a goal, and every reason to stop on the way.

mod entry;
mod goal;
mod goal_watcher;
mod idle;
mod runaway;

pub(crate) use self::goal::{Call, Goal};
use self::goal_watcher::{GOAL, GoalWatcher, LOOP_ADVANCES, NO_MARKS};
use super::last_step::PcSource;
use super::machine::Machine;
use super::stop::{Fault, Halt, Stop};
use crate::common::Banked;
use crate::cpu::{Activity, Outcome, Poll};
use crate::machine::core::clock::{Cycle, NEVER};
use crate::machine::engine::threaded::Burst;
use crate::machine::engine::watcher::Unwatched;

/// A run with no limit looks this often for a program that has nothing left to do. It is a prime, so that a long
/// loop is not found at the same address each time.
const LOOP_CHECK_CYCLES: Cycle = 1_000_003;

/// What one step did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    Executed,
    Interrupted { vector: u16 },
    Slept,
}

pub(crate) struct Run {
    goal: Goal,
    /// `None` when only the clock and the devices can end the run.
    marks: Option<Box<[u8; 0x1_0000]>>,
    next_loop_check: Cycle,
    /// Whether the last burst ended on an instruction that branched to itself, and that is not known to make progress.
    branched_to_itself: bool,
    output: Vec<u8>,
    /// The end of the output, as long as the text that is waited for.
    recent_output: Vec<u8>,
}

impl Run {
    pub fn new(goal: Goal) -> Run {
        let addresses = [goal.until.map(|until| until as u16), goal.call.map(|call| call.return_address)];
        let needs_marks = !goal.is_limited() || addresses != [None; 2];
        let marks = needs_marks.then(|| {
            // A run with a limit lets any loop go on until then.
            let mut marks = Box::new([if goal.is_limited() { LOOP_ADVANCES } else { 0 }; 0x1_0000]);
            for address in addresses.into_iter().flatten() {
                marks[usize::from(address)] |= GOAL;
            }
            marks
        });
        Run {
            goal,
            marks,
            next_loop_check: LOOP_CHECK_CYCLES,
            branched_to_itself: false,
            output: Vec::new(),
            recent_output: Vec::new(),
        }
    }

    pub fn goal(&self) -> &Goal {
        &self.goal
    }

    /// What the serial port has sent since the last call.
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.output)
    }

    /// The instruction that `stop` is about: the one that was last run, or the one that is next.
    pub fn site(&self, machine: &Machine, stop: Stop) -> Banked {
        match stop {
            Stop::Halt(Halt::Asleep | Halt::DisabledStop) | Stop::Fault(Fault::Hung { .. } | Fault::Runaway { .. }) => {
                machine.banked(machine.last_step.instruction)
            }
            _ => machine.banked_pc(),
        }
    }

    /// Runs at full speed to about the cycle `pause`, until the program first misses a key, or until there is
    /// something for the checks to look at.
    pub fn advance(&mut self, machine: &mut Machine, pause: Cycle) -> Result<(), Stop> {
        self.repeat(machine, pause, |run, machine| run.run_once(machine, pause, pause).map(drop))
    }

    /// As [`Run::advance`], but calls `step` to do the running, as a trace does.
    pub fn repeat(
        &mut self,
        machine: &mut Machine,
        pause: Cycle,
        mut step: impl FnMut(&mut Run, &mut Machine) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let was_starved = machine.console().is_starved();
        while machine.system.now < pause && (was_starved || !machine.console().is_starved()) {
            step(self, machine)?;
            if machine.has_hits() {
                break;
            }
        }
        Ok(())
    }

    /// Runs one instruction, or enters one interrupt, or sleeps until `pause` at the latest.
    pub fn step(&mut self, machine: &mut Machine, pause: Cycle) -> Result<Progress, Stop> {
        self.run_once(machine, pause, 0)
    }

    /// Brings the devices up to date, and lets out what the program has sent unless time itself has run out.
    pub fn finish(&mut self, machine: &mut Machine, stop: Stop) {
        machine.synchronise();
        if matches!(stop, Stop::Until | Stop::Return | Stop::Halt(_) | Stop::Fault(_)) {
            machine.system.board.drain();
        }
        self.collect_output(machine);
    }

    /// Whether the run did what was asked of it.
    pub fn succeeded(&self, stop: Stop) -> bool {
        let Goal { until, output, call, .. } = &self.goal;
        match stop {
            Stop::Fault(_) => false,
            Stop::Until | Stop::Output | Stop::Return => true,
            _ => until.is_none() && output.is_none() && call.is_none(),
        }
    }

    /// Enters an interrupt, or sleeps until `sleep_until`, or runs one instruction and on until `run_until`, at the
    /// latest.
    #[inline]
    fn run_once(&mut self, machine: &mut Machine, sleep_until: Cycle, run_until: Cycle) -> Result<Progress, Stop> {
        if !machine.watches_echo() {
            return self.run_cpu(machine, sleep_until, run_until);
        }
        let before = machine.current_site();
        let deadline = machine.echo_deadline();
        let result = self.run_cpu(machine, sleep_until.min(deadline), run_until.min(deadline));
        machine.note_echo_writes(before);
        if matches!(result, Err(Stop::Halt(_))) {
            machine.foresee_echo_writes();
        }
        result
    }

    fn run_cpu(&mut self, machine: &mut Machine, sleep_until: Cycle, run_until: Cycle) -> Result<Progress, Stop> {
        if machine.system.now >= machine.system.board.next_event {
            machine.system.board.catch_up(machine.system.now);
        }
        let limit = self.check_goal(machine)?;
        if machine.system.board.chip_control.is_held_in_reset {
            return self.hold_in_reset(machine, limit, sleep_until);
        }
        if let Some(vector) = machine.system.board.chip_control.reset {
            return self.reset(machine, vector);
        }
        machine.follow_stop_mode();
        // Whoever counts steps wants to see the last one happen, whatever it is.
        if !machine.is_asleep()
            && self.steps_left(machine) > 1
            && let Some(stop) = machine.stop_outside_code()
        {
            return Err(stop);
        }
        let loop_check = if self.goal.is_limited() { NEVER } else { self.check_for_endless_loop(machine)? };
        let before = machine.current_site();
        let core_before = machine.system.core.clone();
        let poll = machine.poll();
        let horizon = limit.min(loop_check).min(machine.system.board.next_event);
        let deadline = match poll {
            Poll::Entered(vector) => {
                machine.last_step.interrupt = Some(vector);
                machine.last_step.pc_source = PcSource::Vector(vector);
                machine.note_interrupt(vector, before);
                return Ok(Progress::Interrupted { vector });
            }
            Poll::Asleep => return self.sleep(machine, limit, horizon.min(sleep_until)),
            Poll::RunOne => 0,
            // No instruction takes less than a cycle, so this cannot pass the limit on steps.
            Poll::Run => horizon.min(run_until).min(machine.system.now.saturating_add(self.steps_left(machine))),
        };
        let result = self.execute(machine, deadline);
        if result.is_err() && poll == Poll::RunOne && machine.system.now == before.start {
            // The instruction has been taken back, so interrupts must still wait for one.
            machine.system.core = core_before;
        }
        result.map(|()| Progress::Executed)
    }

    fn steps_left(&self, machine: &Machine) -> u64 {
        self.goal.steps.map_or(u64::MAX, |steps| steps.saturating_sub(machine.instructions))
    }

    /// Stops if it is time to, and otherwise gives the cycle at which time runs out.
    fn check_goal(&mut self, machine: &mut Machine) -> Result<Cycle, Stop> {
        let activity = machine.system.core.activity();
        let cycles = self.goal.cycles.unwrap_or(NEVER);
        let time = self.goal.nanoseconds.map_or(NEVER, |time| machine.clock().cycle_at(time));
        Err(match activity {
            _ if self.collect_output(machine) => Stop::Output,
            Activity::Hung => Stop::Fault(Fault::Hung { opcode: machine.peek(machine.last_step.instruction) }),
            Activity::Running if self.goal.call.is_some_and(|call| call.has_returned(machine)) => Stop::Return,
            Activity::Running if self.goal.until.is_some_and(|until| machine.is_at(until)) => Stop::Until,
            _ if self.steps_left(machine) == 0 => Stop::Steps,
            _ if machine.system.now >= cycles => Stop::Cycles,
            _ if machine.system.now >= time => Stop::Time,
            _ => return Ok(cycles.min(time)),
        })
    }

    /// Takes in what the serial port has sent, and says whether that has the text that is waited for.
    #[inline]
    pub fn collect_output(&mut self, machine: &mut Machine) -> bool {
        if machine.system.board.console.output().is_empty() && self.goal.output.is_none() {
            return false;
        }
        let fresh = machine.system.board.console.take_output();
        self.output.extend(&fresh);
        let Some(text) = self.goal.output.as_ref() else { return false };
        self.recent_output.extend(fresh);
        let is_sent = text.is_empty() || self.recent_output.windows(text.len()).any(|window| window == text);
        self.recent_output.drain(..self.recent_output.len().saturating_sub(text.len()));
        is_sent
    }

    /// Stops a program that can do nothing more, and otherwise gives the cycle of the next check.
    fn check_for_endless_loop(&mut self, machine: &Machine) -> Result<Cycle, Stop> {
        let Some(marks) = &mut self.marks else { return Ok(NEVER) };
        let is_due = machine.system.now >= self.next_loop_check;
        if is_due {
            self.next_loop_check = machine.system.now + LOOP_CHECK_CYCLES;
            for marks in marks.iter_mut() {
                *marks &= !LOOP_ADVANCES;
            }
        }
        if (is_due || self.branched_to_itself) && !idle::has_pending_activity(machine) {
            if let Some(halt) = idle::endless_loop(machine, |pc| marks[usize::from(pc)] & GOAL != 0) {
                return Err(Stop::Halt(halt));
            }
            if std::mem::take(&mut self.branched_to_itself) {
                marks[usize::from(machine.last_step.instruction)] |= LOOP_ADVANCES;
            }
        }
        Ok(self.next_loop_check)
    }

    fn sleep(&mut self, machine: &mut Machine, limit: Cycle, until: Cycle) -> Result<Progress, Stop> {
        if machine.system.core.activity() == Activity::Waiting {
            machine.system.board.note_wait();
        }
        if machine.system.board.warnings.any_unplaced() {
            machine.system.board.warnings.place(machine.banked(machine.last_step.instruction));
        }
        machine.system.now = match limit {
            _ if idle::has_pending_activity(machine) => until.max(machine.system.now + 1),
            NEVER => return Err(Stop::Halt(Halt::Asleep)),
            limit => limit,
        };
        Ok(Progress::Slept)
    }

    /// Runs a burst, looking out for an instruction that branches to itself.
    fn burst(&mut self, machine: &mut Machine, deadline: Cycle) -> Burst {
        let Some(marks) = &mut self.marks else { return machine.burst(deadline, None) };
        // A loop that waits for an interrupt needs no second look until something has happened.
        let first = usize::from(machine.pc());
        let saved = marks[first];
        if self.branched_to_itself {
            marks[first] |= LOOP_ADVANCES;
        }
        let burst = machine.burst(deadline, Some(marks));
        marks[first] = saved;
        self.branched_to_itself = burst.last == machine.pc() && marks[usize::from(burst.last)] & LOOP_ADVANCES == 0;
        burst
    }

    fn execute(&mut self, machine: &mut Machine, deadline: Cycle) -> Result<(), Stop> {
        let Burst { instructions, last, outcome, .. } = self.burst(machine, deadline);
        machine.last_step.instruction = last;
        machine.last_step.pc_source =
            if outcome == Outcome::DisabledStop { PcSource::DisabledStop } else { PcSource::Instruction };
        machine.instructions += instructions;
        machine.note_mapping();
        machine.answer_mask_query();
        let result = if let Outcome::Trap(trap) = outcome { self.trap(machine, trap) } else { Ok(()) };
        if machine.system.board.warnings.any_unplaced() {
            machine.system.board.warnings.place(machine.banked(last));
        }
        result
    }
}

impl Machine {
    /// Chooses the cheapest watcher that will do. The run loop is compiled once for each.
    fn burst(&mut self, deadline: Cycle, marks: Option<&[u8; 0x1_0000]>) -> Burst {
        match (self.instrumentation.as_deref_mut(), marks) {
            (Some(inner), _) => self.system.burst(deadline, GoalWatcher { marks: marks.unwrap_or(&NO_MARKS), inner }),
            (None, Some(marks)) => self.system.burst(deadline, GoalWatcher { marks, inner: Unwatched }),
            (None, None) => self.system.burst(deadline, Unwatched),
        }
    }
}
