//! One case on one program: how it starts, its run, and the verdict.

use std::sync::Arc;

use super::assertion::{Assertion, FinalState};
use super::values::{self, Binder};
use super::{Case, Counts};
use crate::common::Diagnostic;
use crate::common::document::Value;
use crate::cpu::Register;
use crate::debug::{Checking, Checks, Program, advance_observed};
use crate::machine::{Call, Cycle, Goal, Machine, Run, Stop};

/// For a test that gives neither `max_cycles` nor `time`.
const DEFAULT_BUDGET: Cycle = 10_000_000;
/// Of what the serial port sends, all of which is kept until the end.
const MAX_OUTPUT_BYTES: usize = 1 << 20;
/// Keeps the list of pin changes short.
const SLICE: Cycle = 1 << 16;

/// The state to begin in. Addresses are by name where the test gives just a name.
#[derive(Default)]
pub(crate) struct Start {
    pub call: Option<String>,
    pub pc: Option<String>,
    pub until: Option<String>,
    pub registers: Vec<(String, u16)>,
    pub memory: Vec<(u32, Vec<u8>)>,
    pub drives: Vec<String>,
    pub input: Option<Vec<u8>>,
}

pub(crate) struct BoundCase {
    pub start: Start,
    goal: Goal,
    budget: Option<Cycle>,
    assertions: Vec<Assertion>,
}

pub(crate) struct CaseResult {
    /// None if the case passed.
    pub failures: Vec<String>,
    pub warnings: Vec<Diagnostic>,
    pub cycles: Cycle,
    /// Whether it was ended by the clock or the output, for which a debugger has no breakpoint.
    pub was_cut_off: bool,
}

impl Case<'_> {
    /// `machine` is any that has `program` loaded.
    pub fn bind(&self, machine: &Machine, program: &Program) -> Result<BoundCase, Diagnostic> {
        let binder = Binder { machine, program };
        let place = |value: Value| {
            let address = binder.address(value)?;
            let is_name = |text: &&str| program.symbol(text).is_some() && !text.contains(['+', '-']);
            Ok::<_, Diagnostic>(value.text().ok().filter(is_name).map_or(format!("0x{address:04X}"), str::to_owned))
        };
        let mut start = Start {
            call: self.call.map(place).transpose()?,
            pc: self.pc.map(place).transpose()?,
            until: self.until.map(place).transpose()?,
            memory: self.memory.iter().map(|block| binder.block(block)).collect::<Result<_, _>>()?,
            input: self.input.clone(),
            ..Start::default()
        };
        for &drive in &self.drives {
            let (name, setting) = values::drive(drive)?;
            machine.parse_input(name, setting).map_err(|error| drive.blame(error))?;
            start.drives.push(drive.text()?.to_owned());
        }
        let assertions =
            self.expectations.iter().map(|it| Assertion::bind(it, binder)).collect::<Result<Vec<_>, _>>()?;
        let mut set = Vec::new();
        for entry in &self.registers {
            let (register, bits) = binder.register(entry.key).map_err(|error| entry.blame(error))?;
            start.registers.push((entry.key.to_owned(), binder.fitted(entry.value, bits)?));
            set.push(register);
        }
        start.registers.extend(canaries(machine, &assertions, &set));
        let goal = Goal {
            nanoseconds: self.nanoseconds,
            until: self.until.map(|until| binder.address(until)).transpose()?,
            output: self.until_output.clone(),
            ..Goal::default()
        };
        let budget = self.max_cycles.or(self.nanoseconds.is_none().then_some(DEFAULT_BUDGET));
        Ok(BoundCase { start, goal, budget, assertions })
    }
}

/// Values for the registers that must stay unchanged and are not `set`. At zero, clearing one would go unnoticed.
fn canaries(machine: &Machine, assertions: &[Assertion], set: &[Register]) -> Vec<(String, u16)> {
    let halves =
        if machine.register_named("ya").is_some() { [Register::Y, Register::A] } else { [Register::A, Register::B] };
    let covers = |whole: Register, part: Register| whole == part || (whole == Register::D && halves.contains(&part));
    let values = [("a", 0xA5), ("b", 0xB6), ("x", 0x5AC3), ("y", 0x69D7)].into_iter().filter_map(|(name, value)| {
        let (register, bits) = machine.register_named(name)?;
        let is_kept = assertions.iter().filter_map(Assertion::unchanged_register).any(|kept| covers(kept, register));
        let is_set = set.iter().any(|&set| covers(set, register));
        (is_kept && !is_set).then(|| (name.to_owned(), value & (u16::MAX >> (16 - bits))))
    });
    values.collect()
}

impl BoundCase {
    /// Runs a machine that has been set up as [`BoundCase::start`] says.
    pub fn run(
        mut self,
        mut machine: Machine,
        call: Option<Call>,
        program: &Arc<Program>,
        checking: Checking,
        counts: Option<&mut Counts>,
    ) -> CaseResult {
        machine.console_mut().end_input();
        self.assertions.iter_mut().for_each(|assertion| assertion.begin(&machine, call.is_some()));
        let mut checks = Checks::new(checking, &mut machine, call, program.clone());
        let mut run = Run::new(Goal { call, ..self.goal.clone() });
        let mut output = Vec::new();
        let stop = self.run_to_end(&mut run, &mut machine, &mut checks, counts, &mut output);

        let cycles = machine.cycles();
        let mut failures = Vec::new();
        let is_finished = stop != Stop::Cycles && run.succeeded(stop);
        if let Some(budget) = self.budget.filter(|&budget| is_finished && cycles > budget) {
            failures.push(format!("cycles: expected at most {budget}, got {cycles}"));
        }
        if is_finished {
            let state = FinalState { machine: &machine, looks: &machine.final_looks(stop), output: &output };
            failures.extend(self.assertions.iter().filter_map(|assertion| assertion.failure(&state)));
        } else if output.len() > MAX_OUTPUT_BYTES {
            failures.push(format!("the program sent more than the limit of {} MiB", MAX_OUTPUT_BYTES >> 20));
        } else {
            failures.push(self.unfinished(stop, run.site(&machine, stop), program));
        }
        let was_cut_off = matches!(stop, Stop::Cycles | Stop::Time | Stop::Output);
        CaseResult { failures, warnings: checks.take_warnings(), cycles, was_cut_off }
    }

    /// The budget is kept out of the goal, since a run with a limit does not notice that a program has ended.
    fn run_to_end(
        &mut self,
        run: &mut Run,
        machine: &mut Machine,
        checks: &mut Checks,
        mut counts: Option<&mut Counts>,
        output: &mut Vec<u8>,
    ) -> Stop {
        let past_budget = self.budget.map_or(Cycle::MAX, |budget| budget + 1);
        let mut meters: Vec<_> = self.assertions.iter_mut().filter_map(Assertion::meter).collect();
        if !meters.is_empty() {
            meters.iter_mut().for_each(|meter| meter.begin(machine.pin_levels()));
            machine.take_pin_changes();
        }
        loop {
            // A routine that is only a little too slow is let finish, so that its cycles can be told.
            let is_spent = machine.cycles() >= past_budget.saturating_add(SLICE);
            let pause = machine.cycles() + SLICE;
            let result = match counts.as_deref_mut() {
                _ if is_spent || output.len() > MAX_OUTPUT_BYTES => Err(Stop::Cycles),
                Some(counts) => advance_observed(run, machine, pause, |step, machine| counts.record(step, machine)),
                None => run.advance(machine, pause),
            };
            if let Err(stop) = result {
                run.finish(machine, stop);
            }
            output.extend(run.take_output());
            checks.review(machine);
            if !meters.is_empty() {
                for change in machine.take_pin_changes() {
                    meters.iter_mut().for_each(|meter| meter.record(&change));
                }
            }
            if let Err(stop) = result {
                return stop;
            }
        }
    }

    fn unfinished(&self, stop: Stop, address: u32, program: &Program) -> String {
        let expected = match (&self.start.call, &self.start.until, &self.goal.output) {
            (Some(routine), ..) => format!("{routine} to return"),
            (_, Some(until), _) => format!("to reach {until}"),
            (.., Some(text)) => format!("the output \"{}\"", text.escape_ascii()),
            _ if self.goal.nanoseconds.is_some() => "the program to run for its time".to_owned(),
            _ => "the program to end".to_owned(),
        };
        let line = program.line_at(address).map_or(String::new(), |it| format!(", {}:{}", it.file, it.line.number));
        let place = program.describe(address) + &line;
        match self.budget.filter(|_| stop == Stop::Cycles) {
            Some(budget) => format!("expected {expected} within {budget} cycles, but it was still running at {place}"),
            None => format!("expected {expected}, but {stop}, at {place}"),
        }
    }
}
