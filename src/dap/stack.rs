//! Where the program is, and moving it somewhere else.

use super::client::{Client, page, reference};
use super::error::{Answer, RequestError};
use super::requests;
use super::responses::{GotoTarget, GotoTargets, StackFrame, StackTrace, StopDetails, StopKind};
use super::session::Session;
use crate::debug::{Action, Program, inspect};

pub(super) fn trace(
    session: &mut Session,
    arguments: &requests::StackTrace,
    client: &mut Client,
) -> Answer<StackTrace> {
    let program = session.program();
    let shown = |(frame, id): (&inspect::StackFrame, u32)| {
        let place = program.line_at(frame.address).and_then(|it| Some((client.source(it.file)?, it.line.number)));
        let (source, line) = place.unzip();
        StackFrame {
            id,
            name: name_of(frame, program),
            source,
            line: line.map_or(0, |line| client.line(line)),
            column: line.map_or(0, |_| client.first_column()),
            instruction_pointer_reference: reference(frame.address.number()),
        }
    };
    let frames = inspect::backtrace(session.machine(), program);
    let wanted = page(frames.iter().zip(1..), arguments.start_frame, arguments.levels);
    Ok(StackTrace { stack_frames: wanted.map(shown).collect(), total_frames: frames.len() })
}

/// The outermost frame is in no routine that was called, so it is named after the nearest label.
fn name_of(frame: &inspect::StackFrame, program: &Program) -> String {
    let name = match (&frame.routine, program.label_before(frame.address)) {
        (Some((routine, _)), _) => routine.clone(),
        (None, Some((label, _))) if program.line_at(frame.address).is_some() => label.to_owned(),
        (None, _) => format!("${:04X}", frame.address),
    };
    match frame.cause(program) {
        Some(cause) => format!("{name}, {cause}"),
        None => name,
    }
}

/// A target's id is its address.
pub(super) fn goto_targets(
    session: &mut Session,
    arguments: &requests::GotoTargets,
    client: &mut Client,
) -> Answer<GotoTargets> {
    let program = session.program();
    let (line, addresses) = program.code_from(&client.path_in(&arguments.source)?, client.line_in(arguments.line)?)?;
    let target = |address| GotoTarget { id: address, label: program.describe(address), line: client.line(line) };
    Ok(GotoTargets { targets: addresses.into_iter().map(target).collect() })
}

pub(super) fn goto(session: &mut Session, arguments: &requests::Goto, client: &mut Client) -> Answer<()> {
    let address = arguments.target_id.require_count("targetId")?;
    if session.machine().peek_far(address).is_none() {
        return Err(RequestError::new("there is no such target"));
    }
    session.debugger.act(Action::GoTo(address));
    session.note_change(client);
    session.stop(StopKind::Goto, StopDetails::default(), client);
    Ok(())
}
