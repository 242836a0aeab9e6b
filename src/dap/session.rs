//! A launched program, and its running.

use std::sync::Arc;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::breakpoints::Breakpoints;
use super::console::Serial;
use super::tree::Container;
use super::wire::{Answer, Client, THREAD};
use crate::common::Disk;
use crate::debug::{Checking, Debugger, Program, RunCommand, StopReason};
use crate::launch::{Driver, Launched, Slice, SliceLength};
use crate::machine::{Cycle, Machine, Stop};

/// A request waits for no longer than one slice.
const SLICE: SliceLength = SliceLength::PerSecond { slices: 100, max_cycles: Cycle::MAX };

enum State {
    /// The editor is still setting its breakpoints.
    New {
        stops_on_entry: bool,
    },
    Stopped,
    Running {
        driver: Driver,
        /// What the driver's time counts from.
        since: Instant,
    },
    Reversing(RunCommand),
    Exiting(Stop),
}

pub(super) struct Session {
    pub debugger: Debugger,
    /// What each `variablesReference`, less one, stands for.
    pub containers: Vec<Container>,
    pub is_debugging: bool,
    is_real_time: bool,
    state: State,
    /// Why the program has stopped for good. Continuing from there ends the session.
    ending: Option<Stop>,
    serial: Serial,
}

impl Session {
    pub fn new(launched: Launched, arguments: &Value) -> Session {
        let is_debugging = arguments["noDebug"] != true;
        Session {
            debugger: launched.attended().into_debugger(Checking::All, Arc::new(Disk)),
            containers: Vec::new(),
            is_debugging,
            is_real_time: arguments["realTime"] != false,
            state: State::New { stops_on_entry: is_debugging && arguments["stopOnEntry"] == true },
            ending: None,
            serial: Serial::default(),
        }
    }

    pub fn machine(&self) -> &Machine {
        self.debugger.machine()
    }

    pub fn program(&self) -> &Program {
        self.debugger.program()
    }

    pub fn go(&mut self, command: RunCommand) -> Answer {
        self.debugger.start(command)?;
        self.state = match self.ending.take().filter(|_| command == RunCommand::Continue) {
            Some(stop) => State::Exiting(stop),
            None => {
                let mut driver = Driver::new(SLICE);
                driver.set_real_time(self.is_real_time, self.machine(), Duration::ZERO);
                State::Running { driver, since: Instant::now() }
            }
        };
        Ok(Value::Null)
    }

    pub fn go_back(&mut self, command: RunCommand) -> Answer {
        (self.state, self.ending) = (State::Reversing(command), None);
        Ok(Value::Null)
    }

    pub fn pause(&mut self, client: &mut Client) -> Answer {
        if matches!(self.state, State::Running { .. }) {
            self.debugger.pause();
            self.stop("pause", json!({}), client);
        }
        Ok(Value::Null)
    }

    /// Does a slice of what is under way, and says how long it is until the next. `None` at rest.
    pub fn work(
        &mut self,
        client: &mut Client,
        breakpoints: &Breakpoints,
        is_cancelled: &dyn Fn() -> bool,
    ) -> Option<Duration> {
        let slice = match &mut self.state {
            State::Stopped => return None,
            &mut State::Exiting(stop) => {
                self.exit(stop, client);
                return None;
            }
            State::New { stops_on_entry: true } => Slice::of_debugger(&mut self.debugger, Some(StopReason::Beginning)),
            State::New { stops_on_entry: false } => {
                // There may be a breakpoint on the first instruction.
                let mut stop = self.debugger.restart();
                if stop.is_none() && self.go(RunCommand::Continue).is_err() {
                    stop = Some(StopReason::Paused);
                }
                Slice::of_debugger(&mut self.debugger, stop)
            }
            State::Reversing(command) => {
                let stop = self.debugger.reverse(*command, is_cancelled).unwrap_or(StopReason::Paused);
                Slice::of_debugger(&mut self.debugger, Some(stop))
            }
            State::Running { driver, since } => {
                let lead = driver.lead(self.debugger.machine(), since.elapsed());
                if !lead.is_zero() {
                    return Some(lead);
                }
                driver.run_slice(&mut self.debugger)
            }
        };
        self.report_slice(&slice, client);
        let Some(reason) = slice.stop else { return Some(Duration::ZERO) };
        self.announce(reason, client, breakpoints);
        None
    }

    fn report_slice(&mut self, slice: &Slice<StopReason>, client: &mut Client) {
        self.serial.show(&slice.output, client);
        for line in self.debugger.take_log() {
            self.serial.say(&line, client);
        }
        for warning in &slice.warnings {
            self.serial.end_line(client);
            client.show(warning);
        }
    }

    fn announce(&mut self, reason: StopReason, client: &mut Client, breakpoints: &Breakpoints) {
        match reason {
            StopReason::Arrived => self.stop("step", json!({}), client),
            StopReason::StillAsleep => self.stop("step", json!({"description": "Still asleep"}), client),
            StopReason::Paused => self.stop("pause", json!({}), client),
            StopReason::Beginning => self.stop("entry", json!({}), client),
            StopReason::Breakpoint(number) | StopReason::Watchpoint { number, .. } => {
                let (reason, id) = breakpoints.owner_of(number).unzip();
                self.stop(reason.unwrap_or("breakpoint"), json!({"hitBreakpointIds": Vec::from_iter(id)}), client);
            }
            StopReason::Ended(stop) => self.end(stop, client),
        }
    }

    /// A stop like any other, so that the user can look and go back.
    fn end(&mut self, stop: Stop, client: &mut Client) {
        self.serial.say(&format!("Stopped after {} cycles: {stop}", self.machine().cycles()), client);
        if !self.is_debugging {
            return self.exit(stop, client);
        }
        self.ending = Some(stop);
        let (reason, description) =
            if matches!(stop, Stop::Fault(_)) { ("exception", "Crashed") } else { ("pause", "Ended") };
        self.stop(reason, json!({"description": description, "text": stop.to_string()}), client);
    }

    fn exit(&mut self, stop: Stop, client: &mut Client) {
        self.state = State::Stopped;
        client.event("exited", json!({"exitCode": u8::from(matches!(stop, Stop::Fault(_)))}));
        client.event("terminated", Value::Null);
    }

    pub fn stop(&mut self, reason: &str, mut body: Value, client: &mut Client) {
        self.state = State::Stopped;
        (body["reason"], body["threadId"], body["allThreadsStopped"]) = (reason.into(), THREAD.into(), true.into());
        client.event("stopped", body);
    }

    /// The user has changed the machine, so a program that had ended may have more to do.
    pub fn note_change(&mut self, client: &mut Client) {
        self.ending = None;
        if matches!(self.state, State::Stopped) {
            client.invalidate();
        }
    }
}
