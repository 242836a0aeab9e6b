//! One build of the program, as it runs under the debugger.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::analyser::Analyser;
use super::watches::Watch;
use super::{board, inspect};
use crate::common::Diagnostic;
use crate::debug::{Action, Checking, Debugger, Prepared, Program, RunCommand, StopReason, Trigger};
use crate::machine::{Description, Machine, Pin, PinSet};

/// Slices are this short so that a click waits for no longer than one.
const SLICES_A_SECOND: u64 = 250;
const MAX_LAG: Duration = Duration::from_millis(200);
const LONGEST_SEARCH: Duration = Duration::from_secs(3);
const KEPT_SERIAL_BYTES: usize = 1 << 16;
const KEPT_FRAMES: usize = 16_000;
const MAX_TRACES: usize = 16;

/// A file and a line, or no file and an address.
pub(super) type Breakpoints = BTreeSet<(String, u32)>;

pub(super) struct Simulation {
    debugger: Debugger,
    description: Description,
    /// While it runs, the moment at which real time will have caught up with the machine.
    due: Option<Instant>,
    reason: StopReason,
    analyser: Analyser,
    serial: Vec<u8>,
    serial_total: usize,
    sound: Vec<[i16; 2]>,
    warnings: Vec<Diagnostic>,
}

impl Simulation {
    pub fn new(prepared: Prepared) -> Simulation {
        let (debugger, description) = prepared.attended(Checking::All);
        let (due, analyser, serial, serial_total, sound, warnings) = Default::default();
        Simulation {
            debugger,
            description,
            due,
            reason: StopReason::Beginning,
            analyser,
            serial,
            serial_total,
            sound,
            warnings,
        }
    }

    pub fn machine(&self) -> &Machine {
        self.debugger.machine()
    }

    pub fn program(&self) -> &Program {
        self.debugger.program()
    }

    pub fn debugger(&self) -> &Debugger {
        &self.debugger
    }

    pub fn set_points(&mut self, breakpoints: &Breakpoints, watches: &[Watch]) {
        self.debugger.change_points(Vec::clear);
        for (file, number) in breakpoints {
            let found = self.program().code_from(file, *number).ok().map(|(_, addresses)| addresses);
            let addresses = if file.is_empty() { vec![*number] } else { found.unwrap_or_default() };
            self.debugger.add_point(Trigger::Break(addresses), None, false);
        }
        for (trigger, condition) in watches.iter().flat_map(|watch| watch.point.clone()) {
            self.debugger.add_point(trigger, condition, false);
        }
    }

    /// Runs a slice if one is due, and says how long it is until the next. `None` at rest.
    pub fn work(&mut self, is_flat_out: bool) -> Option<Duration> {
        let (due, now) = (self.due?, Instant::now());
        if now < due {
            return Some(due - now);
        }
        let began = self.machine().nanoseconds();
        let slice = (self.machine().clock().hertz() / SLICES_A_SECOND).min(100_000);
        let (reason, changes, frames) = self.debugger.advance_recording(slice);
        let ended = self.machine().nanoseconds();
        self.analyser.record(changes, ended);
        let sent = self.debugger.take_output();
        self.serial_total += sent.len();
        keep_last(&mut self.serial, sent, KEPT_SERIAL_BYTES);
        keep_last(&mut self.sound, if is_flat_out { Vec::new() } else { frames }, KEPT_FRAMES);
        self.warnings.extend(self.debugger.take_warnings());
        let next = due + Duration::from_nanos(ended.saturating_sub(began));
        let next = if is_flat_out { now } else { next.max(now.checked_sub(MAX_LAG).unwrap_or(now)) };
        (self.due, self.reason) = (reason.is_none().then_some(next), reason.unwrap_or(self.reason));
        Some(Duration::ZERO)
    }

    pub fn execute(&mut self, command: &Value) -> Result<(), Diagnostic> {
        let (text, number) = (|key| command[key].as_str().unwrap_or(""), |key| command[key].as_u64().unwrap_or(0));
        let by_line = command["byInstruction"] != true;
        match text("do") {
            "run" => self.go(RunCommand::Continue)?,
            "step" => self.go(RunCommand::Step { by_line, over: false })?,
            "over" => self.go(RunCommand::Step { by_line, over: true })?,
            "out" => self.go(RunCommand::Finish)?,
            "back" => self.go_back(RunCommand::Step { by_line, over: false })?,
            "reverse" => self.go_back(RunCommand::Continue)?,
            "seek" => self.go_back(RunCommand::ToCycle(number("cycle")))?,
            "pause" => (self.due, self.reason) = (None, self.debugger.pause()),
            "type" => self.act(Action::Type(text("text").into())),
            "operate" => self.act(Action::Input(board::input(self.machine(), number("control"), number("value"))?)),
            "set" => {
                self.analyser.forget_after(self.machine().nanoseconds());
                self.debugger.assign(text("target"), text("value"))?;
            }
            other => return Err(Diagnostic::error(format!("there is no command `{other}`"))),
        }
        Ok(())
    }

    fn go(&mut self, command: RunCommand) -> Result<(), Diagnostic> {
        self.debugger.start(command)?;
        self.due = Some(Instant::now());
        // Most steps end within this, and so never show as running.
        self.work(false);
        Ok(())
    }

    fn go_back(&mut self, command: RunCommand) -> Result<(), Diagnostic> {
        let began = Instant::now();
        (self.due, self.reason) = (None, self.debugger.reverse(command, &|| began.elapsed() > LONGEST_SEARCH)?);
        Ok(())
    }

    fn act(&mut self, action: Action) {
        self.analyser.forget_after(self.machine().nanoseconds());
        self.debugger.act(action);
    }

    /// What stays the same throughout a build.
    pub fn outline(&self) -> Value {
        let machine = self.machine();
        json!({
            "name": self.description.name,
            "summary": self.description.summary,
            "cpu": machine.cpu().to_string(),
            "chip": self.description.chip.map(|chip| chip.name),
            "flags": machine.flag_letters(),
            "pins": Value::from_iter(pins(machine).map(|pin| machine.pin_names().name(pin))),
            "controls": Value::from_iter(machine.controls().iter().map(|(_, control)| board::control(control))),
            "devices": inspect::device_names(self.program()),
        })
    }

    /// The state, with as much detail as `view` asks for.
    pub fn state(&mut self, view: &Value) -> Value {
        let sound = if view["listens"] == true { std::mem::take(&mut self.sound) } else { Vec::new() };
        let (machine, program) = (self.machine(), self.program());
        let unseen = self.serial_total.saturating_sub(view["serial"].as_u64().unwrap_or(0) as usize);
        let trace = |name: &Value| {
            let pin = machine.pin_names().find(name.as_str()?)?;
            Some(json!([name, self.analyser.trace(pin, machine.nanoseconds(), view["span"].as_u64()?)]))
        };
        let status = match self.reason {
            _ if self.due.is_some() => "Running".to_owned(),
            StopReason::Breakpoint(_) => "At a breakpoint".to_owned(),
            StopReason::Watchpoint { access, .. } => format!("At a watchpoint: {}", access.describe(program)),
            StopReason::StillAsleep => "Paused: the CPU is still asleep".to_owned(),
            StopReason::Ended(stop) => format!("Stopped: {stop}"),
            StopReason::Beginning => "At the beginning".to_owned(),
            _ => "Paused".to_owned(),
        };
        json!({
            "isRunning": self.due.is_some(),
            "status": status,
            "cycle": machine.cycles(),
            "frontier": self.debugger.frontier(),
            "nanoseconds": machine.nanoseconds(),
            "hertz": machine.clock().hertz(),
            "place": inspect::place(program, machine.far_pc()),
            "registers": inspect::registers(machine),
            "stack": inspect::stack(machine, program),
            "disassembly": inspect::disassembly(machine, program),
            "memory": view["memory"].as_str().map(|address| inspect::memory(machine, program, address)),
            "devices": (view["devices"] == true).then(|| inspect::device_values(machine, program)),
            "parts": Value::from_iter(machine.looks().iter().filter_map(|(name, look)| board::part(name, look))),
            "controls": Value::from_iter(machine.controls().iter().map(|(_, control)| control.value)),
            "serial": &self.serial[self.serial.len().saturating_sub(unseen)..],
            "levels": Value::from_iter(pins(machine).map(|pin| machine.pin_levels().has(pin))),
            "serialTotal": self.serial_total,
            "traces": Value::from_iter(view["pins"].as_array().into_iter().flatten().take(MAX_TRACES).filter_map(trace)),
            "sound": sound.as_flattened(),
            "warnings": Value::from_iter(self.warnings.iter().map(inspect::problem)),
        })
    }
}

fn pins(machine: &Machine) -> impl Iterator<Item = Pin> {
    machine.pin_names().all().map(|(_, pin)| pin).collect::<PinSet>().iter()
}

fn keep_last<T>(kept: &mut Vec<T>, more: Vec<T>, most: usize) {
    kept.extend(more);
    kept.drain(..kept.len().saturating_sub(most));
}
