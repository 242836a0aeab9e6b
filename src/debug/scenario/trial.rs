//! One case on one program: how it starts, its run, and the verdict.

use std::sync::Arc;

use super::judge::{Demand, Ending};
use super::terms::{self, Binder};
use super::{Case, Counts};
use crate::common::Diagnostic;
use crate::common::document::Value;
use crate::cpu::Register;
use crate::debug::{Checking, Checks, Program, advance_observed};
use crate::machine::{Call, Cycle, Goal, Machine, Run, Stop};

/// For a test that gives neither `max_cycles` nor `time`.
const USUAL_BUDGET: Cycle = 10_000_000;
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

pub(crate) struct Trial {
    pub start: Start,
    goal: Goal,
    budget: Option<Cycle>,
    demands: Vec<Demand>,
}

pub(crate) struct Verdict {
    /// None if the case passed.
    pub complaints: Vec<String>,
    pub warnings: Vec<Diagnostic>,
    pub cycles: Cycle,
    /// Whether it was ended by the clock or the output, for which a debugger has no breakpoint.
    pub was_cut_off: bool,
}

impl Case<'_> {
    /// `machine` is any that has `program` loaded.
    pub fn bind(&self, machine: &Machine, program: &Program) -> Result<Trial, Diagnostic> {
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
            let (name, setting) = terms::drive(drive)?;
            machine.parse_input(name, setting).map_err(|error| drive.blame(error))?;
            start.drives.push(drive.text()?.to_owned());
        }
        let demands = self.expectations.iter().map(|it| Demand::bind(it, binder)).collect::<Result<Vec<_>, _>>()?;
        let mut set = Vec::new();
        for entry in &self.registers {
            let (register, bits) = binder.register(entry.key).map_err(|error| entry.blame(error))?;
            start.registers.push((entry.key.to_owned(), binder.fitted(entry.value, bits)?));
            set.push(register);
        }
        start.registers.extend(telltales(machine, &demands, &set));
        let goal = Goal {
            nanoseconds: self.nanoseconds,
            until: self.until.map(|until| binder.address(until)).transpose()?,
            output: self.until_output.clone(),
            ..Goal::default()
        };
        let budget = self.max_cycles.or(self.nanoseconds.is_none().then_some(USUAL_BUDGET));
        Ok(Trial { start, goal, budget, demands })
    }
}

/// Values for the registers that must stay unchanged and are not `set`. At zero, clearing one would go unnoticed.
fn telltales(machine: &Machine, demands: &[Demand], set: &[Register]) -> Vec<(String, u16)> {
    let halves =
        if machine.register_named("ya").is_some() { [Register::Y, Register::A] } else { [Register::A, Register::B] };
    let covers = |whole: Register, part: Register| whole == part || (whole == Register::D && halves.contains(&part));
    let values = [("a", 0xA5), ("b", 0xB6), ("x", 0x5AC3), ("y", 0x69D7)].into_iter().filter_map(|(name, value)| {
        let (register, bits) = machine.register_named(name)?;
        let is_kept = demands.iter().filter_map(Demand::unchanged_register).any(|kept| covers(kept, register));
        let is_set = set.iter().any(|&set| covers(set, register));
        (is_kept && !is_set).then(|| (name.to_owned(), value & (u16::MAX >> (16 - bits))))
    });
    values.collect()
}

impl Trial {
    /// Runs a machine that has been set up as [`Trial::start`] says.
    pub fn run(
        mut self,
        mut machine: Machine,
        call: Option<Call>,
        program: &Arc<Program>,
        checking: Checking,
        counts: Option<&mut Counts>,
    ) -> Verdict {
        machine.console_mut().end_input();
        self.demands.iter_mut().for_each(|demand| demand.begin(&machine, call.is_some()));
        let mut checks = Checks::new(checking, &mut machine, call, program.clone());
        let mut run = Run::new(Goal { call, ..self.goal.clone() });
        let mut output = Vec::new();
        let stop = self.run_to_end(&mut run, &mut machine, &mut checks, counts, &mut output);

        let cycles = machine.cycles();
        let mut complaints = Vec::new();
        let is_finished = stop != Stop::Cycles && run.succeeded(stop);
        if let Some(budget) = self.budget.filter(|&budget| is_finished && cycles > budget) {
            complaints.push(format!("cycles: expected at most {budget}, got {cycles}"));
        }
        if is_finished {
            let ending = Ending { machine: &machine, looks: &machine.final_looks(stop), output: &output };
            complaints.extend(self.demands.iter().filter_map(|demand| demand.complaint(&ending)));
        } else if output.len() > MAX_OUTPUT_BYTES {
            complaints.push(format!("the program sent more than the limit of {} MiB", MAX_OUTPUT_BYTES >> 20));
        } else {
            complaints.push(self.unfinished(stop, run.site(&machine, stop), program));
        }
        let was_cut_off = matches!(stop, Stop::Cycles | Stop::Time | Stop::Output);
        Verdict { complaints, warnings: checks.take_warnings(), cycles, was_cut_off }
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
        let mut meters: Vec<_> = self.demands.iter_mut().filter_map(Demand::meter).collect();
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
        let wanted = match (&self.start.call, &self.start.until, &self.goal.output) {
            (Some(routine), ..) => format!("{routine} to return"),
            (_, Some(until), _) => format!("to reach {until}"),
            (.., Some(text)) => format!("the output \"{}\"", text.escape_ascii()),
            _ if self.goal.nanoseconds.is_some() => "the program to run for its time".to_owned(),
            _ => "the program to end".to_owned(),
        };
        let line = program.line_at(address).map_or(String::new(), |it| format!(", {}:{}", it.file, it.line.number));
        let place = program.describe(address) + &line;
        match self.budget.filter(|_| stop == Stop::Cycles) {
            Some(budget) => format!("expected {wanted} within {budget} cycles, but it was still running at {place}"),
            None => format!("expected {wanted}, but {stop}, at {place}"),
        }
    }
}
