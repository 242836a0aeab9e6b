//! The one engine behind every front end: it runs a machine either way, and stops where the user asks.

mod backward;
mod forward;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use forward::Plan;
use rustc_hash::FxHashSet;

use super::checks::{Checking, Checks};
use super::points::{Access, Point, Trigger};
use super::timeline::{Action, RunResult, Timeline};
use super::{Evaluated, Expression, Program};
use crate::common::Diagnostic;
use crate::machine::{Call, Cycle, Goal, Hit, Machine, Stop};

/// How far to run, forwards or backwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RunCommand {
    Continue,
    /// To another source line or by one instruction, passing over calls and interrupts or going into them.
    Step {
        by_line: bool,
        over: bool,
    },
    /// Out of the routine: forwards to its return, and backwards to its call.
    Finish,
    /// To the first instruction boundary at or after this cycle, past any breakpoint.
    ToCycle(Cycle),
}

/// Why the machine has stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StopReason {
    /// The command has done what it was asked to.
    Arrived,
    Breakpoint(u32),
    Watchpoint {
        number: u32,
        access: Access,
    },
    /// A step has waited long for an interrupt, which may yet come.
    StillAsleep,
    Ended(Stop),
    /// Going backwards, it has come to the start of the history.
    Beginning,
    Paused,
}

pub(crate) struct Debugger {
    timeline: Timeline,
    program: Arc<Program>,
    points: Vec<Point>,
    points_made: u32,
    plan: Plan,
    log: Vec<String>,
}

impl Debugger {
    pub fn new(mut machine: Machine, program: Arc<Program>, call: Option<Call>, checking: Checking) -> Debugger {
        machine.start_instrumentation();
        let checks = Checks::new(checking, &mut machine, call, program.clone());
        let timeline = Timeline::new(machine, Goal { call, ..Goal::default() }, checks);
        Debugger { timeline, program, points: Vec::new(), points_made: 0, plan: Plan::Continue, log: Vec::new() }
    }

    pub fn machine(&self) -> &Machine {
        self.timeline.machine()
    }

    pub fn program(&self) -> &Arc<Program> {
        &self.program
    }

    /// The furthest cycle that has been reached, to which the history goes.
    pub fn frontier(&self) -> Cycle {
        self.timeline.frontier()
    }

    /// What the serial port has sent since the last call. Running through the past sends nothing again.
    pub fn take_output(&mut self) -> Vec<u8> {
        self.timeline.take_output()
    }

    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        self.timeline.take_warnings()
    }

    /// What the points with a message have said since the last call.
    pub fn take_log(&mut self) -> Vec<String> {
        std::mem::take(&mut self.log)
    }

    /// Changes the machine. Done in the past, that gives up what came after.
    pub fn act(&mut self, action: Action) {
        self.timeline.act(action);
        self.timeline.synchronise();
    }

    /// Gives the register, bit or memory that `target` names the value of an expression.
    pub fn assign(&mut self, target: &str, value: &str) -> Result<(), Diagnostic> {
        self.store(Expression::parse(target)?.evaluate(self.machine(), &self.program)?, value)
    }

    pub fn store(&mut self, target: Evaluated, value: &str) -> Result<(), Diagnostic> {
        let value = Expression::parse(value)?.value(self.machine(), &self.program)?;
        for action in target.write(value, self.machine())? {
            self.act(action);
        }
        Ok(())
    }

    /// Sets a pin or a part of the board, as `--drive` does.
    pub fn drive(&mut self, name: &str, value: &str) -> Result<(), Diagnostic> {
        self.act(Action::Input(self.machine().parse_input(name, value)?));
        Ok(())
    }

    /// It is worked out once, so that a misspelt name is refused now.
    pub fn condition(&self, text: &str) -> Result<Expression, Diagnostic> {
        let condition = Expression::parse(text)?;
        condition.evaluate(self.machine(), &self.program)?;
        Ok(condition)
    }

    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// Gives its number.
    pub fn add_point(&mut self, mut trigger: Trigger, condition: Option<Expression>, is_temporary: bool) -> u32 {
        if let Trigger::Break(addresses) = &mut trigger {
            for address in addresses {
                *address = self.machine().without_linear(*address);
            }
        }
        self.points_made += 1;
        let point = Point {
            number: self.points_made,
            trigger,
            condition,
            is_enabled: true,
            is_temporary,
            hits: 0,
            ignores: 0,
            message: None,
        };
        let wanted = point.marks(self.machine());
        self.timeline.change_user_marks(|marks| add_marks(marks, &wanted));
        self.points.push(point);
        self.points_made
    }

    pub fn change_points<T>(&mut self, change: impl FnOnce(&mut Vec<Point>) -> T) -> T {
        let result = change(&mut self.points);
        let wanted = Vec::from_iter(self.points.iter().flat_map(|point| point.marks(self.machine())));
        self.timeline.change_user_marks(|marks| {
            marks.fill(0);
            add_marks(marks, &wanted);
        });
        result
    }

    /// The points that a run has hit, by index, watchpoints first.
    fn points_hit(&mut self, run_result: &RunResult) -> Vec<(usize, StopReason)> {
        let machine = self.timeline.machine_mut();
        let mut found = Vec::<(usize, StopReason)>::new();
        let mut known = FxHashSet::default();
        for &hit in &run_result.hits {
            for (index, point) in self.points.iter().enumerate() {
                if point.is_hit_by(hit, machine, &self.program) && known.insert(index) {
                    let reason = match point.trigger.watched_byte(hit, machine) {
                        Some(byte) => {
                            let access = Access::of(hit, byte, machine.banked(run_result.site.address));
                            StopReason::Watchpoint { number: point.number, access }
                        }
                        None => StopReason::Breakpoint(point.number),
                    };
                    found.push((index, reason));
                }
            }
        }
        found
    }

    /// Drops a temporary point that has been hit, and brings the devices up to date for the user to look at.
    fn stop_for(&mut self, reason: StopReason) -> StopReason {
        self.plan = Plan::Continue;
        if let StopReason::Breakpoint(number) | StopReason::Watchpoint { number, .. } = reason
            && let Some(spent) = self.points.iter().position(|point| point.is_temporary && point.number == number)
        {
            self.change_points(|points| points.remove(spent));
        }
        self.timeline.synchronise();
        reason
    }

    /// Goes back to the beginning, to send and to hit everything again. Gives the breakpoint there, if any.
    pub fn restart(&mut self) -> Option<StopReason> {
        self.timeline.seek(0);
        self.timeline.forget_future();
        let reason = self.count_hits(&RunResult { hits: vec![Hit::Arrived], ..RunResult::default() });
        reason.map(|reason| self.stop_for(reason))
    }

    /// Ends a forward run early.
    pub fn pause(&mut self) -> StopReason {
        self.stop_for(StopReason::Paused)
    }

    /// Its file and number, if PC is in a source line.
    fn line(&self) -> Option<(String, u32)> {
        self.program.line_at(self.machine().banked_pc()).map(|it| (it.file.to_owned(), it.line.number))
    }
}

fn add_marks(marks: &mut [u8; 0x1_0000], wanted: &[(u16, u8)]) {
    for &(address, bits) in wanted {
        marks[usize::from(address)] |= bits;
    }
}
