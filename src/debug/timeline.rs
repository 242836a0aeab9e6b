//! A machine's past. To go back, it restores a snapshot and replays from there, with the same inputs.

use std::collections::BTreeMap;

use super::checks::Checks;
use crate::common::Diagnostic;
use crate::cpu::Register;
use crate::machine::{Cycle, Goal, Hit, HitSite, Input, Machine, Progress, Run, Stop, mark};

/// A few milliseconds of running.
const SNAPSHOT_CYCLES: Cycle = 1 << 20;
const MAX_SNAPSHOT_BYTES: usize = 128 << 20;
const MAX_SNAPSHOTS: usize = 400;
/// A search leaves a snapshot this far before its goal, since the next one is usually just before that.
const NEARBY_CYCLES: Cycle = 4096;

/// Something that the user does to the machine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    SetRegister(Register, u16),
    /// PC, and PPAGE for a far address.
    GoTo(u32),
    SetByte(u32, u8),
    Input(Input),
    Type(Vec<u8>),
}

impl Action {
    pub(super) fn apply(&self, machine: &mut Machine) {
        // A replay comes here in mid-run, where the devices lag behind the CPU.
        machine.settle();
        match self {
            Action::SetRegister(register, value) => machine.load_register(*register, *value),
            Action::GoTo(address) => _ = machine.go_to(*address),
            Action::SetByte(address, value) => machine.poke(*address, *value),
            Action::Input(input) => machine.schedule(0, *input),
            Action::Type(bytes) => machine.console_mut().type_keys(bytes),
        }
        machine.settle();
    }
}

#[derive(Clone)]
struct State {
    machine: Machine,
    actions_done: usize,
    bytes_sent: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RunMode {
    OneStep,
    Run,
    /// Also through a loop or a sleep that nothing can end.
    RunRegardless,
}

/// What ended one call of [`Timeline::run`].
#[derive(Default)]
pub(super) struct RunResult {
    pub hits: Vec<Hit>,
    pub site: HitSite,
    pub progress: Option<Progress>,
    pub stop: Option<Stop>,
}

pub(super) struct Timeline {
    state: State,
    goal: Goal,
    /// For running into the future, where the program may halt.
    run: Run,
    checks: Checks,
    snapshots: BTreeMap<Cycle, State>,
    /// The snapshot that the last search has left.
    nearby: Option<State>,
    actions: Vec<(Cycle, Action)>,
    /// The furthest cycle that has been reached.
    frontier: Cycle,
    /// How much of the serial port's output has been passed on, so that a replay sends nothing twice.
    bytes_shown: u64,
    output: Vec<u8>,
    warnings: Vec<Diagnostic>,
    /// Every warning so far, so that a replay gives none twice.
    warned: Vec<Diagnostic>,
    /// The breakpoints' and watchpoints' marks, which are no part of the past.
    user_marks: Box<[u8; 0x1_0000]>,
}

impl Timeline {
    /// `machine` has its instrumentation.
    pub fn new(machine: Machine, goal: Goal, checks: Checks) -> Timeline {
        let frontier = machine.cycles();
        let state = State { machine, actions_done: 0, bytes_sent: 0 };
        Timeline {
            snapshots: BTreeMap::from([(frontier, state.clone())]),
            state,
            run: Run::new(goal.clone()),
            goal,
            checks,
            nearby: None,
            actions: Vec::new(),
            frontier,
            bytes_shown: 0,
            output: Vec::new(),
            warnings: Vec::new(),
            warned: Vec::new(),
            user_marks: Box::new([0; 0x1_0000]),
        }
    }

    pub fn machine(&self) -> &Machine {
        &self.state.machine
    }

    /// For what does not change the machine's course.
    pub fn machine_mut(&mut self) -> &mut Machine {
        &mut self.state.machine
    }

    pub fn now(&self) -> Cycle {
        self.machine().cycles()
    }

    pub fn frontier(&self) -> Cycle {
        self.frontier
    }

    /// What the serial port has sent for the first time.
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.output)
    }

    /// Those that have come for the first time.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.warnings)
    }

    pub fn change_user_marks(&mut self, change: impl FnOnce(&mut [u8; 0x1_0000])) {
        change(&mut self.user_marks);
        apply_user_marks(&mut self.state.machine, &self.user_marks);
    }

    /// Does it now, and so gives up the future that there was.
    pub fn act(&mut self, action: Action) {
        self.forget_future();
        self.actions.push((self.now(), action));
        self.do_due_actions();
    }

    pub fn forget_future(&mut self) {
        let now = self.now();
        if now < self.frontier {
            self.bytes_shown = self.state.bytes_sent;
        }
        self.actions.truncate(self.state.actions_done);
        self.snapshots.split_off(&(now + 1));
        self.frontier = now;
        self.nearby = None;
        self.run = Run::new(self.goal.clone());
    }

    fn do_due_actions(&mut self) {
        let State { machine, actions_done, .. } = &mut self.state;
        while let Some((_, action)) = self.actions.get(*actions_done).filter(|(cycle, _)| *cycle <= machine.cycles()) {
            action.apply(machine);
            *actions_done += 1;
        }
    }

    /// Runs towards the first boundary at or after `end`, or makes one step, and stops early for any hit.
    pub fn run(&mut self, end: Cycle, run_mode: RunMode) -> RunResult {
        let next_action = self.actions.get(self.state.actions_done).map_or(Cycle::MAX, |&(cycle, _)| cycle);
        let now = self.now();
        let is_past = self.now() < self.frontier;
        let pause = end.min(next_action).min((now / SNAPSHOT_CYCLES + 1) * SNAPSHOT_CYCLES);
        // What has happened once did not halt, whatever it looks like from here.
        let pause = if is_past { pause.min(self.frontier) } else { pause };
        let is_limited = is_past || run_mode == RunMode::RunRegardless;
        let mut limited = is_limited.then(|| Run::new(Goal { cycles: Some(pause), ..self.goal.clone() }));
        let run = limited.as_mut().unwrap_or(&mut self.run);
        let machine = &mut self.state.machine;
        let result = match run_mode {
            RunMode::OneStep => run.step(machine, pause).map(Some),
            RunMode::Run | RunMode::RunRegardless => run.advance(machine, pause).map(|()| None),
        };
        let stop = result.err();
        run.collect_output(machine);
        let sent = run.take_output();
        let (hits, site) = self.checks.review(machine);

        self.collect(&sent);
        if let Some(stop) = stop {
            self.drain_output(stop);
        }
        self.frontier = self.frontier.max(self.now());
        self.do_due_actions();
        if self.now() / SNAPSHOT_CYCLES > now / SNAPSHOT_CYCLES {
            self.take_snapshot();
        }
        RunResult { hits, site, progress: result.ok().flatten(), stop }
    }

    /// Brings the devices up to date, with what they have sent by now.
    pub fn synchronise(&mut self) {
        self.state.machine.synchronise();
        self.run.collect_output(&mut self.state.machine);
        let sent = self.run.take_output();
        self.collect(&sent);
    }

    /// Queues the output and the warnings that are new.
    fn collect(&mut self, sent: &[u8]) {
        self.queue_output(self.state.bytes_sent, sent);
        self.state.bytes_sent += sent.len() as u64;
        for warning in self.checks.take_warnings() {
            if !self.warned.contains(&warning) {
                self.warned.push(warning.clone());
                self.warnings.push(warning);
            }
        }
    }

    /// `position` is how many bytes were sent before these.
    fn queue_output(&mut self, position: u64, sent: &[u8]) {
        self.output.extend(sent.iter().skip(self.bytes_shown.saturating_sub(position) as usize));
        self.bytes_shown = self.bytes_shown.max(position + sent.len() as u64);
    }

    /// A copy sends what is still on its way, so that the machine itself can go on as it was.
    fn drain_output(&mut self, stop: Stop) {
        self.run.finish(&mut self.state.machine.clone(), stop);
        let drained = self.run.take_output();
        self.queue_output(self.state.bytes_sent, &drained);
    }

    /// Snapshots thin out with their distance from now, so that the recent past is always quick to reach.
    fn take_snapshot(&mut self) {
        let now = self.now();
        if self.snapshots.range(now - now % SNAPSHOT_CYCLES..=now).next().is_none() {
            self.snapshots.entry(now).or_insert(self.state.clone()).machine.stop_recording();
        }
        while self.snapshots.len() > (MAX_SNAPSHOT_BYTES / self.machine().footprint()).clamp(8, MAX_SNAPSHOTS) {
            let cycles: Vec<Cycle> = self.snapshots.keys().copied().collect();
            // The gap that dropping the middle one would leave, which matters less the further it is from now.
            let loss = |around: &[Cycle]| (around[2] - around[0]) as f64 / (around[1].abs_diff(now) + 1) as f64;
            let least = cycles.windows(3).min_by(|a, b| loss(a).total_cmp(&loss(b)));
            if let Some(around) = least {
                self.snapshots.remove(&around[1]);
            }
        }
    }

    pub fn beginning(&self) -> Cycle {
        self.snapshots.keys().next().copied().unwrap_or(0)
    }

    /// The cycle of the latest snapshot before `cycle`.
    pub fn snapshot_before(&self, cycle: Cycle) -> Option<Cycle> {
        self.snapshots.range(..cycle).next_back().map(|(&cycle, _)| cycle)
    }

    /// Goes to the first boundary at or after `cycle`, which is not past the frontier.
    pub fn seek(&mut self, cycle: Cycle) {
        let cycle = cycle.clamp(self.beginning(), self.frontier);
        let kept = self.snapshots.range(..=cycle).next_back().map(|(_, state)| state).into_iter().chain(&self.nearby);
        let best = kept.filter(|state| state.machine.cycles() <= cycle).max_by_key(|state| state.machine.cycles());
        if let Some(best) = best.filter(|best| self.now() > cycle || self.now() < best.machine.cycles()) {
            self.state = best.clone();
            self.run = Run::new(self.goal.clone());
            self.do_due_actions();
        }
        // No mark of the user's should slow this down.
        apply_user_marks(&mut self.state.machine, &[0; 0x1_0000]);
        if cycle - self.now() > 4 * NEARBY_CYCLES {
            self.replay(cycle - NEARBY_CYCLES);
            self.nearby = Some(self.state.clone());
        }
        self.replay(cycle);
        apply_user_marks(&mut self.state.machine, &self.user_marks);
    }

    fn replay(&mut self, end: Cycle) {
        while self.now() < end && self.run(end, RunMode::Run).stop.is_none() {}
    }
}

fn apply_user_marks(machine: &mut Machine, wanted: &[u8; 0x1_0000]) {
    let Some(instrumentation) = machine.instrumentation_mut() else { return };
    for (marks, wanted) in instrumentation.marks.iter_mut().zip(wanted) {
        *marks = *marks & !mark::USERS | wanted;
    }
    instrumentation.pause_above = u16::MAX;
}
