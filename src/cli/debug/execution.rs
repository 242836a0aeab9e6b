//! The commands that run the machine, and what they say when it stops.

use std::sync::atomic::Ordering;

use super::session::Session;
use super::{points, state};
use crate::cli::{Failure, messages};
use crate::common::Diagnostic;
use crate::debug::{Point, RunCommand, StopReason, Trigger};
use crate::launch::{Driver, SliceLength};
use crate::machine::{Fault, Halt, Stop};

/// Short enough that Ctrl-C and the serial output feel immediate.
const SLICE: SliceLength = SliceLength::Cycles(1 << 20);

pub(super) fn forward(session: &mut Session, command: RunCommand, count: &str) -> Result<(), Failure> {
    repeat(session, count, command, |session| run_forward(session, command))
}

pub(super) fn backward(session: &mut Session, command: RunCommand, count: &str) -> Result<(), Failure> {
    repeat(session, count, command, |session| {
        let interrupted = session.interrupted.clone();
        Ok(session.debugger.reverse(command, &|| interrupted.load(Ordering::Relaxed))?)
    })
}

fn repeat(
    session: &mut Session,
    count: &str,
    command: RunCommand,
    go: impl Fn(&mut Session) -> Result<StopReason, Failure>,
) -> Result<(), Failure> {
    let mut reason = StopReason::Arrived;
    for _ in 0..session.count(count, 1)? {
        reason = if session.interrupted.load(Ordering::Relaxed) { StopReason::Paused } else { go(session)? };
        let is_expected = reason == StopReason::Arrived
            || (command == RunCommand::Continue
                && matches!(reason, StopReason::Breakpoint(_) | StopReason::Watchpoint { .. }));
        if !is_expected {
            break;
        }
    }
    announce(session, reason, command)
}

fn run_forward(session: &mut Session, command: RunCommand) -> Result<StopReason, Failure> {
    session.debugger.start(command)?;
    let driver = Driver::new(SLICE);
    loop {
        let slice = driver.run_slice(&mut session.debugger);
        if let Some(&last) = slice.output.last() {
            session.line_is_open = last != b'\n';
            session.print(&slice.output)?;
        }
        messages::show(&slice.warnings);
        match slice.stop {
            Some(reason) => return Ok(reason),
            None if session.interrupted.load(Ordering::Relaxed) => return Ok(session.debugger.pause()),
            None if session.reader_has_gone.get() && !has_end(session, command) => return Err(give_up(session)),
            None => {}
        }
    }
}

/// Whether the commands say where the run stops.
fn has_end(session: &Session, command: RunCommand) -> bool {
    let stops = |point: &Point| point.is_enabled && point.message.is_none();
    command != RunCommand::Continue || session.has_call || session.debugger.points().iter().any(stops)
}

/// Ends the session, whose files then hold the state of this moment.
fn give_up(session: &mut Session) -> Failure {
    session.debugger.pause();
    session.stop = Stop::Quit;
    let message = format!("the run was ended at cycle {}, since its reader has gone", session.machine().cycles());
    messages::show(&[Diagnostic::warning(message).help("`goto`, `until` and a breakpoint go on to their end")]);
    Failure::ClosedPipe
}

pub(super) fn until(session: &mut Session, place: &str) -> Result<(), Failure> {
    let number = session.debugger.add_point(Trigger::Break(points::locate(session, place)?), None, true);
    let reason = run_forward(session, RunCommand::Continue);
    session.debugger.change_points(|points| points.retain(|point| point.number != number));
    let reason = reason?;
    announce(
        session,
        if reason == StopReason::Breakpoint(number) { StopReason::Arrived } else { reason },
        RunCommand::Continue,
    )
}

pub(super) fn restart(session: &mut Session, _: &str) -> Result<(), Failure> {
    match session.debugger.restart() {
        Some(reason) => announce(session, reason, RunCommand::Continue),
        None => forward(session, RunCommand::Continue, ""),
    }
}

pub(super) fn go_to_cycle(session: &mut Session, cycle: &str) -> Result<(), Failure> {
    forward(session, RunCommand::ToCycle(session.count(cycle, 0)?), "")
}

fn announce(session: &mut Session, reason: StopReason, command: RunCommand) -> Result<(), Failure> {
    session.stop = match (reason, command) {
        (StopReason::Ended(stop), _) => stop,
        (StopReason::Paused, _) => Stop::Quit,
        (StopReason::Arrived | StopReason::StillAsleep, RunCommand::Step { .. }) => Stop::Steps,
        (StopReason::Arrived, RunCommand::Finish) => Stop::Return,
        (StopReason::Arrived, RunCommand::ToCycle(_)) | (StopReason::Beginning, _) => Stop::Cycles,
        _ => Stop::Until,
    };
    let message = match reason {
        StopReason::Arrived => None,
        StopReason::Breakpoint(number) => Some(format!("Breakpoint {number}")),
        StopReason::Watchpoint { number, access } => {
            let value = session.machine().inspect(access.address.into()).unwrap_or_default();
            Some(format!("Watchpoint {number}: {}, and holds ${value:02X}", access.describe(session.program())))
        }
        StopReason::StillAsleep => Some("The CPU is still asleep; `continue` waits for as long as it takes".to_owned()),
        StopReason::Ended(stop @ Stop::Fault(Fault::Runaway { .. })) => {
            Some(format!("Stopped: {stop}; `reverse-stepi` shows from where"))
        }
        StopReason::Ended(stop @ Stop::Halt(Halt::InputEnded)) => {
            Some(format!("Stopped: {stop}; `input TEXT` types some"))
        }
        StopReason::Ended(stop) => Some(format!("Stopped: {stop}")),
        StopReason::Beginning => Some("This is the beginning".to_owned()),
        StopReason::Paused => Some("Interrupted".to_owned()),
    };
    if let Some(message) = message {
        session.say(&message)?;
    }
    session.show_place()?;
    state::show_displays(session)
}
