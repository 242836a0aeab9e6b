//! Where the program is, and moving it somewhere else.

use serde_json::{Value, json};

use super::session::Session;
use super::wire::{Answer, Client, RequestError, count, reference, window};
use crate::debug::Action;
use crate::debug::inspect::{StackFrame, backtrace};

pub(super) fn trace(session: &mut Session, arguments: &Value, client: &mut Client) -> Answer {
    let program = session.program();
    let frame = |(level, id): (&StackFrame, u32)| {
        let label = || program.label_before(level.address).filter(|_| program.line_at(level.address).is_some());
        let routine = level.routine.as_ref().map(|(name, _)| name.as_str()).or(label().map(|(name, _)| name));
        let mut name = routine.map_or(format!("${:04X}", level.address), str::to_owned);
        name.extend(level.cause(program).map(|cause| format!(", {cause}")));
        let place = program.line_at(level.address).map(|it| (client.source(it.file), it.line.number));
        let (source, line, column) = match place.filter(|(source, _)| !source.is_null()) {
            Some((source, line)) => (source, client.line(line), client.first_column()),
            None => (Value::Null, 0, 0),
        };
        json!({
            "id": id, "name": name, "source": source, "line": line, "column": column,
            "instructionPointerReference": reference(level.address),
        })
    };
    let frames = backtrace(session.machine(), program);
    let wanted = window(frames.iter().zip(1..).collect(), &arguments["startFrame"], &arguments["levels"]);
    Ok(json!({"stackFrames": Value::from_iter(wanted.map(frame)), "totalFrames": frames.len()}))
}

/// A target's id is its address.
pub(super) fn jump_targets(session: &mut Session, arguments: &Value, client: &mut Client) -> Answer {
    let (line, addresses) = session.program().code_from(&client.path_in(arguments)?, client.line_in(arguments)?)?;
    let target =
        |address| json!({"id": address, "label": session.program().describe(address), "line": client.line(line)});
    Ok(json!({"targets": Value::from_iter(addresses.into_iter().map(target))}))
}

pub(super) fn jump(session: &mut Session, arguments: &Value, client: &mut Client) -> Answer {
    let address = count(arguments, "targetId")?;
    session.machine().peek_far(address).ok_or_else(|| RequestError::new("there is no such target"))?;
    session.debugger.act(Action::GoTo(address));
    session.note_change(client);
    session.stop("goto", json!({}), client);
    Ok(Value::Null)
}
