//! The debug console: expressions and a few commands.

use super::client::Client;
use super::error::{Answer, RequestError};
use super::requests::{Evaluate, SetExpression};
use super::responses::{Evaluation, References, ShownValue};
use super::session::Session;
use super::tree::{Item, Row};
use super::variables::without_annotation;
use crate::common::escapes;
use crate::debug::{Action, Expression, inspect};

const HELP: &str = "\
>TEXT             type TEXT and Return on the serial port; \\xNN is any byte
>>TEXT            the same without Return
drive NAME=VALUE  set a pin or a part of the board, as in drive SW5=down
board             show the board, also while the program runs
TARGET = VALUE    change a register, a bit, a variable or *ADDRESS
Anything else is an expression, such as count + 1, ccr.Z or word(table + 2).";

pub(super) fn evaluate(session: &mut Session, arguments: &Evaluate, client: &mut Client) -> Answer<Evaluation> {
    let text = arguments.expression.require("expression")?;
    // Hovering and watching must change nothing.
    let ShownValue { value, references } = match arguments.context.text() {
        Some("repl") => execute(session, text, client)?,
        _ => value_of(session, text)?,
    };
    Ok(Evaluation { result: value, references })
}

/// A line that was typed in the console.
fn execute(session: &mut Session, text: &str, client: &mut Client) -> Answer<ShownValue> {
    if let Some(reply) = run_console_command(session, text, client)? {
        return Ok(ShownValue { value: reply, references: References::default() });
    }
    match assignment(text.trim().strip_prefix("set ").unwrap_or(text)) {
        Some((target, value)) => assign(session, target, value, client),
        None => value_of(session, text),
    }
}

/// `None` if it is no command.
fn run_console_command(session: &mut Session, text: &str, client: &mut Client) -> Answer<Option<String>> {
    let is_command = |word| text.trim() == word && session.program().symbol(word).is_none();
    if let Some(line) = text.strip_prefix('>') {
        let keys = line.strip_prefix('>').map_or(format!("{line}\r"), str::to_owned);
        session.debugger.act(Action::Type(escapes::read(&keys).map_err(RequestError::new)?));
    } else if let Some(setting) = text.trim().strip_prefix("drive ") {
        let (name, value) = setting.split_once('=').ok_or_else(|| RequestError::new("write `drive NAME=VALUE`"))?;
        session.debugger.drive(name, value)?;
    } else if is_command("board") {
        let readouts = session.machine().readouts();
        let parts = readouts.iter().map(|(name, readout)| format!("{name}: {}", readout.words().replace('\n', " ")));
        return Ok(Some(Vec::from_iter(parts).join("\n")));
    } else {
        return Ok(is_command("help").then(|| HELP.to_owned()));
    }
    session.note_change(client);
    Ok(Some(String::new()))
}

/// The two sides of a lone `=`.
fn assignment(text: &str) -> Option<(&str, &str)> {
    text.split_once('=').filter(|(target, value)| !target.ends_with(['!', '<', '>']) && !value.starts_with('='))
}

pub(super) fn set_expression(
    session: &mut Session,
    arguments: &SetExpression,
    client: &mut Client,
) -> Answer<ShownValue> {
    let target = arguments.expression.require("expression")?;
    assign(session, target, without_annotation(arguments.value.require("value")?), client)
}

fn assign(session: &mut Session, target: &str, value: &str, client: &mut Client) -> Answer<ShownValue> {
    session.debugger.assign(target, value)?;
    session.note_change(client);
    value_of(session, target)
}

fn value_of(session: &mut Session, text: &str) -> Answer<ShownValue> {
    let text = text.trim();
    let machine = session.machine();
    let program = session.program();
    let item = match inspect::variables(machine, program).find(|&(name, ..)| name == text) {
        Some((_, address, length)) => Item::variable(address, length),
        None => Item::Value(Expression::parse(text)?.evaluate(machine, program)?),
    };
    session.describe(&Row::named(text, item))
}
