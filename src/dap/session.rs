//! A launched program, and its running.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::client::{Client, THREAD};
use super::container::Container;
use super::error::Answer;
use super::requests::Launch;
use super::responses::{Event, StopDetails, StopKind};
use super::serial::Serial;
use crate::common::Disk;
use crate::debug::{Checking, Debugger, Program, RunCommand, StopReason};
use crate::launch::{Driver, Launched, Slice, SliceLength};
use crate::machine::{Cycle, Machine, Stop};

/// A request waits for no longer than one slice.
const SLICE: SliceLength = SliceLength::PerSecond { slices: 100, max_cycles: Cycle::MAX };

/// For one of the debugger's points, the kind and the id of the editor's breakpoint.
type OwnerOf<'a> = &'a dyn Fn(u32) -> Option<(StopKind, u32)>;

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
    pub fn new(launched: Launched, arguments: &Launch) -> Session {
        let is_debugging = !arguments.no_debug.or(false);
        Session {
            debugger: launched.attended().into_debugger(Checking::All, Arc::new(Disk)),
            containers: Vec::new(),
            is_debugging,
            is_real_time: arguments.real_time.or(true),
            state: State::New { stops_on_entry: is_debugging && arguments.stop_on_entry.or(false) },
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

    pub fn go(&mut self, command: RunCommand) -> Answer<()> {
        self.debugger.start(command)?;
        self.state = match self.ending.take().filter(|_| command == RunCommand::Continue) {
            Some(stop) => State::Exiting(stop),
            None => {
                let mut driver = Driver::new(SLICE);
                driver.set_real_time(self.is_real_time, self.machine(), Duration::ZERO);
                State::Running { driver, since: Instant::now() }
            }
        };
        Ok(())
    }

    pub fn go_back(&mut self, command: RunCommand) {
        self.state = State::Reversing(command);
        self.ending = None;
    }

    pub fn pause(&mut self, client: &mut Client) {
        if matches!(self.state, State::Running { .. }) {
            self.debugger.pause();
            self.stop(StopKind::Pause, StopDetails::default(), client);
        }
    }

    /// Does a slice of what is under way, and says how long it is until the next. `None` while the program is stopped.
    pub fn work(
        &mut self,
        client: &mut Client,
        owner_of: OwnerOf,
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
        self.announce(reason, client, owner_of);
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

    fn announce(&mut self, reason: StopReason, client: &mut Client, owner_of: OwnerOf) {
        let mut details = StopDetails::default();
        let kind = match reason {
            StopReason::Ended(stop) => return self.end(stop, client),
            StopReason::Arrived => StopKind::Step,
            StopReason::Paused => StopKind::Pause,
            StopReason::Beginning => StopKind::Entry,
            StopReason::StillAsleep => {
                details.description = Some("Still asleep");
                StopKind::Step
            }
            StopReason::Breakpoint(number) | StopReason::Watchpoint { number, .. } => {
                let (kind, id) = owner_of(number).unzip();
                details.hit_breakpoint_ids = Some(Vec::from_iter(id));
                kind.unwrap_or(StopKind::Breakpoint)
            }
        };
        self.stop(kind, details, client);
    }

    /// A stop like any other, so that the user can look and go back.
    fn end(&mut self, stop: Stop, client: &mut Client) {
        self.serial.say(&format!("Stopped after {} cycles: {stop}", self.machine().cycles()), client);
        if !self.is_debugging {
            return self.exit(stop, client);
        }
        self.ending = Some(stop);
        let (kind, description) = match stop {
            Stop::Fault(_) => (StopKind::Exception, "Crashed"),
            _ => (StopKind::Pause, "Ended"),
        };
        let text = Some(stop.to_string());
        self.stop(kind, StopDetails { description: Some(description), text, hit_breakpoint_ids: None }, client);
    }

    fn exit(&mut self, stop: Stop, client: &mut Client) {
        self.state = State::Stopped;
        client.event(Event::Exited { exit_code: matches!(stop, Stop::Fault(_)).into() });
        client.event(Event::Terminated);
    }

    pub fn stop(&mut self, reason: StopKind, details: StopDetails, client: &mut Client) {
        self.state = State::Stopped;
        client.event(Event::Stopped { details, reason, thread_id: THREAD, all_threads_stopped: true });
    }

    /// The user has changed the machine, so a program that had ended may have more to do.
    pub fn note_change(&mut self, client: &mut Client) {
        self.ending = None;
        if matches!(self.state, State::Stopped) {
            client.invalidate();
        }
    }
}
