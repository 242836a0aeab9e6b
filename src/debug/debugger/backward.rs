//! Running backwards.

use super::{Debugger, RunCommand, StopReason};
use crate::common::Diagnostic;
use crate::debug::timeline::RunMode;
use crate::machine::{Cycle, Entry, Progress};

/// More than any instruction takes, but for the fuzzy-logic ones.
const FIRST_LOOK_BACK: Cycle = 64;

impl Debugger {
    /// `is_cancelled` is asked now and then during a long search.
    pub fn reverse(&mut self, command: RunCommand, is_cancelled: &dyn Fn() -> bool) -> Result<StopReason, Diagnostic> {
        let reason = match command {
            RunCommand::Continue => self.reverse_continue(is_cancelled),
            RunCommand::Step { by_line, over } => self.reverse_step(by_line, over, is_cancelled),
            RunCommand::Finish => self.go_back_to(self.innermost_frame()?.start),
            RunCommand::ToCycle(cycle) => self.go_back_to(cycle),
        };
        Ok(self.stop_for(reason))
    }

    fn go_back_to(&mut self, cycle: Cycle) -> StopReason {
        self.timeline.seek(cycle);
        StopReason::Arrived
    }

    /// Searches between one snapshot and the next, the latest first.
    fn reverse_continue(&mut self, is_cancelled: &dyn Fn() -> bool) -> StopReason {
        let origin = self.timeline.now();
        let mut end = origin;
        let has_points = self.points.iter().any(|point| point.is_enabled);
        while has_points && let Some(start) = self.timeline.snapshot_before(end) {
            self.timeline.seek(start);
            if is_cancelled() {
                return self.stop_at(end, StopReason::Paused);
            }
            if let Some((cycle, reason)) = self.last_hit_before(end, origin) {
                return self.stop_at(cycle, reason);
            }
            end = start;
        }
        self.stop_at(0, StopReason::Beginning)
    }

    fn stop_at(&mut self, cycle: Cycle, reason: StopReason) -> StopReason {
        self.timeline.seek(cycle);
        reason
    }

    /// A watchpoint's place is before the instruction that touched it.
    fn last_hit_before(&mut self, end: Cycle, origin: Cycle) -> Option<(Cycle, StopReason)> {
        let mut last = None;
        while self.timeline.now() < end {
            let run_result = self.timeline.run(end, RunMode::Run);
            let hit = self.points_hit(&run_result);
            for (_, mut reason) in hit.into_iter().filter(|&(index, _)| self.points[index].message.is_none()) {
                let mut cycle = self.timeline.now();
                if let StopReason::Watchpoint { access, .. } = &mut reason {
                    access.is_ahead = true;
                    cycle = run_result.site.start;
                }
                if cycle < origin {
                    last = Some((cycle, reason));
                }
            }
            if run_result.stop.is_some() {
                break;
            }
        }
        last
    }

    fn reverse_step(&mut self, by_line: bool, over: bool, is_cancelled: &dyn Fn() -> bool) -> StopReason {
        let start = self.machine().banked_pc();
        let depth = self.machine().frames().len();
        let first_line = self.line().filter(|_| by_line);
        loop {
            if !self.undo(over.then_some(depth)) {
                return StopReason::Beginning;
            }
            if first_line.is_none() || self.line() != first_line || self.machine().banked_pc() == start {
                break;
            }
            if is_cancelled() {
                return StopReason::Paused;
            }
        }
        // On to the start of a line that has several instructions.
        let line = self.line().filter(|_| by_line);
        let depth = self.machine().frames().len();
        while line.is_some() && self.is_within_line() && !is_cancelled() {
            let cycle = self.timeline.now();
            let pc = self.machine().banked_pc();
            if !self.undo(over.then_some(depth)) || self.line() != line || self.machine().banked_pc() >= pc {
                return self.go_back_to(cycle);
            }
        }
        StopReason::Arrived
    }

    fn is_within_line(&self) -> bool {
        let place = |address| self.program.line_at(address).map(|it| (it.file, it.line.number));
        let pc = self.machine().banked_pc();
        pc.checked_sub(1).and_then(place) == place(pc)
    }

    /// Takes back one step, and then any whole call or interrupt beyond `depth`. False at the beginning.
    fn undo(&mut self, depth: Option<usize>) -> bool {
        loop {
            let Some(cycle) = self.previous_step() else { return false };
            self.timeline.seek(cycle);
            let Some(frame) = depth.and_then(|depth| self.machine().frames().nth(depth)) else { return true };
            self.timeline.seek(frame.start);
            if !matches!(frame.entry, Entry::Interrupt(_)) {
                return true;
            }
        }
    }

    /// The cycle at which the latest instruction or interrupt entry began.
    fn previous_step(&mut self) -> Option<Cycle> {
        let end = self.timeline.now();
        let beginning = self.timeline.beginning();
        let mut distance = FIRST_LOOK_BACK;
        loop {
            self.timeline.seek(end.saturating_sub(distance));
            let mut latest = None;
            while self.timeline.now() < end {
                let began = self.timeline.now();
                let run_result = self.timeline.run(end, RunMode::OneStep);
                if run_result.progress.is_some_and(|progress| progress != Progress::Slept) {
                    latest = Some(began);
                }
                if run_result.stop.is_some() {
                    break;
                }
            }
            if latest.is_some() || end.saturating_sub(distance) <= beginning {
                return latest;
            }
            distance = distance.saturating_mul(16);
        }
    }
}
