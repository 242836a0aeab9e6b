//! One build of the program, as it runs under the debugger.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::analyser::Analyser;
use super::requests::View;
use super::responses::{self, State};
use super::watches::Watch;
use super::{board, inspect};
use crate::common::{Diagnostic, Disk};
use crate::debug::{Action, Checking, Debugger, Program, RunCommand, StopReason, Trigger};
use crate::launch::{Driver, Launched, SliceLength};
use crate::machine::{Description, Machine, Pin, PinSet};

/// Slices are this short so that a click waits for no longer than one.
const SLICE: SliceLength = SliceLength::PerSecond { slices: 250, max_cycles: 100_000 };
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
    /// `None` while the machine is stopped.
    driver: Option<Driver>,
    /// What the driver's time counts from.
    created: Instant,
    reason: StopReason,
    analyser: Analyser,
    serial: Vec<u8>,
    serial_total: usize,
    sound: Vec<[i16; 2]>,
    warnings: Vec<Diagnostic>,
}

impl Simulation {
    pub fn new(launched: Launched) -> Simulation {
        Simulation {
            description: launched.description.clone(),
            debugger: launched.attended().into_debugger(Checking::All, Arc::new(Disk)),
            driver: None,
            created: Instant::now(),
            reason: StopReason::Beginning,
            analyser: Analyser::default(),
            serial: Vec::new(),
            serial_total: 0,
            sound: Vec::new(),
            warnings: Vec::new(),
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

    /// Runs a slice if one is due, and says how long it is until the next. `None` while it is stopped.
    pub fn work(&mut self, is_flat_out: bool) -> Option<Duration> {
        let driver = self.driver.as_mut()?;
        let now = self.created.elapsed();
        driver.set_real_time(!is_flat_out, self.debugger.machine(), now);
        let lead = driver.lead(self.debugger.machine(), now);
        if !lead.is_zero() {
            return Some(lead);
        }
        let mut recording = self.debugger.start_recording();
        let slice = driver.run_slice(&mut self.debugger);
        self.debugger.finish_recording(&mut recording);

        self.analyser.record(recording.pin_changes, self.machine().nanoseconds());
        if !is_flat_out {
            keep_last(&mut self.sound, recording.sound, KEPT_FRAMES);
        }
        self.serial_total += slice.output.len();
        keep_last(&mut self.serial, slice.output, KEPT_SERIAL_BYTES);
        self.warnings.extend(slice.warnings);
        if let Some(reason) = slice.stop {
            self.stop(reason);
        }
        Some(Duration::ZERO)
    }

    fn stop(&mut self, reason: StopReason) {
        self.driver = None;
        self.reason = reason;
    }

    pub fn pause(&mut self) {
        let reason = self.debugger.pause();
        self.stop(reason);
    }

    pub fn assign(&mut self, target: &str, value: &str) -> Result<(), Diagnostic> {
        self.analyser.forget_after(self.machine().nanoseconds());
        self.debugger.assign(target, value)
    }

    pub fn go(&mut self, command: RunCommand) -> Result<(), Diagnostic> {
        self.debugger.start(command)?;
        self.driver = Some(Driver::new(SLICE).with_max_lag(MAX_LAG));
        // Most steps end within this, and so never show as running.
        self.work(false);
        Ok(())
    }

    pub fn go_back(&mut self, command: RunCommand) -> Result<(), Diagnostic> {
        let began = Instant::now();
        let reason = self.debugger.reverse(command, &|| began.elapsed() > LONGEST_SEARCH)?;
        self.stop(reason);
        Ok(())
    }

    pub fn act(&mut self, action: Action) {
        self.analyser.forget_after(self.machine().nanoseconds());
        self.debugger.act(action);
    }

    /// What stays the same throughout a build.
    pub fn outline(&self) -> responses::Machine {
        let machine = self.machine();
        responses::Machine {
            name: self.description.name.clone(),
            summary: self.description.summary.clone(),
            cpu: machine.cpu().to_string(),
            chip: self.description.chip.map(|chip| chip.name.to_owned()),
            flags: machine.arch().flag_letters.to_owned(),
            pins: pins(machine).map(|pin| machine.pin_names().name(pin).unwrap_or_default().to_owned()).collect(),
            controls: machine.controls().iter().map(|(_, control)| board::control(control)).collect(),
            devices: inspect::device_names(self.program()),
        }
    }

    /// The state, with as much detail as `view` asks for.
    pub fn state(&mut self, view: &View) -> State {
        let sound = if view.listens.or(false) { std::mem::take(&mut self.sound) } else { Vec::new() };
        let machine = self.machine();
        let program = self.program();
        let unseen = self.serial_total.saturating_sub(view.serial.or(0) as usize);
        State {
            is_running: self.driver.is_some(),
            status: self.status(),
            cycle: machine.cycles(),
            frontier: self.debugger.frontier(),
            nanoseconds: machine.nanoseconds(),
            hertz: machine.clock().hertz(),
            place: inspect::place(program, machine.banked_pc()),
            registers: inspect::registers(machine),
            stack: inspect::stack(machine, program),
            disassembly: inspect::disassembly(machine, program),
            memory: view.memory.text().map(|address| inspect::memory(machine, program, address)),
            devices: view.devices.or(false).then(|| inspect::device_values(machine, program)),
            parts: machine.readouts().iter().filter_map(|(name, readout)| board::part(name, readout)).collect(),
            controls: machine.controls().iter().map(|(_, control)| control.value).collect(),
            serial: self.serial[self.serial.len().saturating_sub(unseen)..].to_vec(),
            levels: pins(machine).map(|pin| machine.pin_levels().has(pin)).collect(),
            serial_total: self.serial_total,
            traces: view
                .pins
                .items()
                .iter()
                .take(MAX_TRACES)
                .filter_map(|pin| self.trace(pin.text()?, view.span.0?))
                .collect(),
            sound: sound.into_flattened(),
            warnings: self.warnings.iter().map(inspect::problem).collect(),
        }
    }

    fn trace(&self, name: &str, span: u64) -> Option<(String, String)> {
        let pin = self.machine().pin_names().find(name)?;
        Some((name.to_owned(), self.analyser.trace(pin, self.machine().nanoseconds(), span)))
    }

    fn status(&self) -> String {
        match self.reason {
            _ if self.driver.is_some() => "Running".to_owned(),
            StopReason::Breakpoint(_) => "At a breakpoint".to_owned(),
            StopReason::Watchpoint { access, .. } => format!("At a watchpoint: {}", access.describe(self.program())),
            StopReason::StillAsleep => "Paused: the CPU is still asleep".to_owned(),
            StopReason::Ended(stop) => format!("Stopped: {stop}"),
            StopReason::Beginning => "At the beginning".to_owned(),
            StopReason::Arrived | StopReason::Paused => "Paused".to_owned(),
        }
    }
}

fn pins(machine: &Machine) -> impl Iterator<Item = Pin> {
    machine.pin_names().all().map(|(_, pin)| pin).collect::<PinSet>().iter()
}

fn keep_last<T>(kept: &mut Vec<T>, more: Vec<T>, most: usize) {
    kept.extend(more);
    kept.drain(..kept.len().saturating_sub(most));
}
