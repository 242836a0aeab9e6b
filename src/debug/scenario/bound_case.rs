//! One case on one program: how it starts, when it must end, and whether it has passed.

use super::assertion::{Assertion, FinalState};
use super::case::Case;
use super::values::{self, Binder};
use super::wave::Meter;
use crate::common::document::Value;
use crate::common::{Banked, Diagnostic};
use crate::cpu::Register;
use crate::debug::Program;
use crate::isa::RegisterInfo;
use crate::machine::{Call, Cycle, Goal, Machine, Run, Stop};

/// For a test that gives neither `max_cycles` nor `time`.
const DEFAULT_BUDGET: Cycle = 10_000_000;
/// Of what the serial port sends, all of which is kept until the end.
const MAX_OUTPUT_BYTES: usize = 1 << 20;

/// An address, with its name if the test gives just a name.
#[derive(Clone)]
pub(crate) struct NamedAddress {
    pub address: u32,
    pub name: Option<String>,
}

impl std::fmt::Display for NamedAddress {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.name {
            Some(name) => f.write_str(name),
            None => write!(f, "0x{:04X}", self.address),
        }
    }
}

/// The state to begin in, and the address to stop at.
#[derive(Default)]
pub(crate) struct Setup {
    pub call: Option<NamedAddress>,
    pub pc: Option<NamedAddress>,
    pub until: Option<NamedAddress>,
    pub registers: Vec<(String, u16)>,
    pub memory: Vec<(u32, Vec<u8>)>,
    pub drives: Vec<String>,
    pub input: Option<Vec<u8>>,
}

pub(crate) struct BoundCase {
    pub setup: Setup,
    goal: Goal,
    budget: Option<Cycle>,
    assertions: Vec<Assertion>,
}

pub(crate) struct CaseResult {
    /// Empty if the case passed.
    pub failures: Vec<String>,
    pub cycles: Cycle,
    /// Whether it was ended by the clock or the output, for which a debugger has no breakpoint.
    pub was_cut_off: bool,
}

impl Case<'_> {
    /// `machine` is any that has `program` loaded.
    pub fn bind(&self, machine: &Machine, program: &Program) -> Result<BoundCase, Diagnostic> {
        let binder = Binder { machine, program, test_memory: &[], is_for_the_end: false };
        let memory = self.memory.iter().map(|block| binder.block(block)).collect::<Result<Vec<_>, _>>()?;
        let binder = Binder { test_memory: &memory, ..binder };
        let place = |value: Value| {
            let address = binder.address(value)?;
            let is_name = |text: &&str| program.symbol(text).is_some() && !text.contains(['+', '-']);
            let name = value.text().ok().filter(is_name).map(str::to_owned);
            Ok::<_, Diagnostic>(NamedAddress { address, name })
        };
        let mut setup = Setup {
            call: self.call.map(place).transpose()?,
            pc: self.pc.map(place).transpose()?,
            until: self.until.map(place).transpose()?,
            memory: memory.clone(),
            input: self.input.clone(),
            ..Setup::default()
        };
        for &drive in &self.drives {
            let (name, setting) = values::drive(drive)?;
            machine.parse_input(name, setting).map_err(|error| drive.blame(error))?;
            setup.drives.push(drive.text()?.to_owned());
        }
        let at_end = Binder { is_for_the_end: true, ..binder };
        let assertions =
            self.expectations.iter().map(|it| Assertion::bind(it, at_end)).collect::<Result<Vec<_>, _>>()?;
        let mut set = Vec::new();
        for entry in &self.registers {
            let RegisterInfo { register, bits, .. } = binder.register(entry.key).map_err(|error| entry.blame(error))?;
            setup.registers.push((entry.key.to_owned(), binder.fitted(entry.value, bits)?));
            set.push(register);
        }
        setup.registers.extend(canaries(machine, &assertions, &set));
        let goal = Goal {
            nanoseconds: self.nanoseconds,
            until: setup.until.as_ref().map(|until| machine.without_linear(until.address)),
            output: self.until_output.clone(),
            ..Goal::default()
        };
        let budget = self.max_cycles.or(self.nanoseconds.is_none().then_some(DEFAULT_BUDGET));
        Ok(BoundCase { setup, goal, budget, assertions })
    }
}

/// Values for the registers that must stay unchanged and are not `set`. At zero, clearing one would go unnoticed.
fn canaries(machine: &Machine, assertions: &[Assertion], set: &[Register]) -> Vec<(String, u16)> {
    let pair = machine.arch().pair;
    let covers = |whole: Register, part: Register| {
        whole == part || (whole == Register::D && pair.is_some_and(|pair| pair.high == part || pair.low == part))
    };
    let values = [("a", 0xA5), ("b", 0xB6), ("x", 0x5AC3), ("y", 0x69D7)].into_iter().filter_map(|(name, value)| {
        let RegisterInfo { register, bits, .. } = machine.arch().register_named(name)?;
        let is_kept = assertions.iter().filter_map(Assertion::unchanged_register).any(|kept| covers(kept, register));
        let is_set = set.iter().any(|&set| covers(set, register));
        (is_kept && !is_set).then(|| (name.to_owned(), value & (u16::MAX >> (16 - bits))))
    });
    values.collect()
}

impl BoundCase {
    /// Notes the state of a machine that has been set up as [`BoundCase::setup`] says, and gives the run's goal.
    ///
    /// The budget is kept out of the goal, since a run with a limit does not notice that a program has ended.
    pub fn begin(&mut self, machine: &mut Machine, call: Option<Call>) -> Goal {
        for assertion in &mut self.assertions {
            assertion.begin(machine, call.is_some());
        }
        if self.meters().next().is_some() {
            machine.take_pin_changes();
        }
        Goal { call, ..self.goal.clone() }
    }

    fn meters(&mut self) -> impl Iterator<Item = &mut Meter> {
        self.assertions.iter_mut().filter_map(Assertion::meter)
    }

    /// Takes in the pins' changes since the last call, if a wave is expected.
    pub fn measure_pins(&mut self, machine: &mut Machine) {
        let mut meters = Vec::from_iter(self.meters());
        if meters.is_empty() {
            return;
        }
        for change in machine.take_pin_changes() {
            for meter in &mut meters {
                meter.record(&change);
            }
        }
    }

    /// Whether the run is more than `grace` cycles over its budget, or has sent too much.
    pub fn must_end(&self, machine: &Machine, output: &[u8], grace: Cycle) -> bool {
        self.budget.is_some_and(|budget| machine.cycles() > budget + grace) || output.len() > MAX_OUTPUT_BYTES
    }

    /// `output` is all that the serial port has sent.
    pub fn result(&self, machine: &Machine, run: &Run, stop: Stop, output: &[u8], program: &Program) -> CaseResult {
        let cycles = machine.cycles();
        let mut failures = Vec::new();
        if stop != Stop::Cycles && run.succeeded(stop) {
            if let Some(budget) = self.budget.filter(|&budget| cycles > budget) {
                failures.push(format!("cycles: expected at most {budget}, got {cycles}"));
            }
            let state = FinalState { machine, readouts: &machine.final_readouts(stop), output };
            failures.extend(self.assertions.iter().filter_map(|assertion| assertion.failure(&state)));
        } else if output.len() > MAX_OUTPUT_BYTES {
            failures.push(format!("the program sent more than the limit of {} MiB", MAX_OUTPUT_BYTES >> 20));
        } else {
            failures.push(self.unfinished(stop, run.site(machine, stop), program));
        }
        CaseResult { failures, cycles, was_cut_off: matches!(stop, Stop::Cycles | Stop::Time | Stop::Output) }
    }

    fn unfinished(&self, stop: Stop, address: Banked, program: &Program) -> String {
        let expected = match (&self.setup.call, &self.setup.until, &self.goal.output) {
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
