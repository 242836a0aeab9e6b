//! The debug console: expressions, a few commands, and the serial port.

use serde_json::{Value, json};

use super::session::Session;
use super::tree::{Item, Row};
use super::variables::without_annotation;
use super::wire::{Answer, Client, RequestError, string};
use crate::common::escapes;
use crate::debug::{Action, Expression, inspect};

const HELP: &str = "\
>TEXT             type TEXT and Return on the serial port; \\xNN is any byte
>>TEXT            the same without Return
drive NAME=VALUE  set a pin or a part of the board, as in drive SW5=down
board             show the board, also while the program runs
TARGET = VALUE    change a register, a bit, a variable or *ADDRESS
Anything else is an expression, such as count + 1, ccr.Z or word(table + 2).";

/// What the serial port sends, as text.
#[derive(Default)]
pub(super) struct Serial {
    /// The beginning of a character whose other bytes have yet to come.
    unfinished: Vec<u8>,
    line_is_open: bool,
}

impl Serial {
    /// A byte that is not UTF-8 is taken for Latin-1. NUL only gave a teletype time.
    pub fn show(&mut self, sent: &[u8], client: &mut Client) {
        if sent.is_empty() {
            return;
        }
        let (bytes, mut text) = ([&std::mem::take(&mut self.unfinished), sent].concat(), String::new());
        let mut chunks = bytes.utf8_chunks().peekable();
        while let Some(chunk) = chunks.next() {
            text.extend(chunk.valid().chars().filter(|&letter| letter != '\0'));
            match str::from_utf8(chunk.invalid()) {
                Err(error) if error.error_len().is_none() && chunks.peek().is_none() => {
                    self.unfinished = chunk.invalid().into()
                }
                _ => text.extend(chunk.invalid().iter().map(|&byte| char::from(byte))),
            }
        }
        if !text.is_empty() {
            self.line_is_open = !text.ends_with('\n');
            client.print("stdout", &text);
        }
    }

    pub fn end_line(&mut self, client: &mut Client) {
        if std::mem::take(&mut self.line_is_open) {
            client.print("console", "\n");
        }
    }

    /// Prints a line of the debugger's own.
    pub fn say(&mut self, line: &str, client: &mut Client) {
        self.end_line(client);
        client.print("console", &format!("{line}\n"));
    }
}

pub(super) fn evaluate(session: &mut Session, arguments: &Value, client: &mut Client) -> Answer {
    let text = string(arguments, "expression")?;
    // Hovering and watching must change nothing.
    if arguments["context"] == "repl" {
        if let Some(reply) = run_console_command(session, text, client)? {
            return Ok(json!({"result": reply, "variablesReference": 0}));
        }
        if let Some((target, value)) = assignment(text.trim().strip_prefix("set ").unwrap_or(text)) {
            return change(session, target, value, "result", client);
        }
    }
    value_of(session, text.trim(), "result")
}

/// `None` if it is no command.
fn run_console_command(session: &mut Session, text: &str, client: &mut Client) -> Result<Option<String>, RequestError> {
    let is_command = |word| text.trim() == word && session.program().symbol(word).is_none();
    if let Some(line) = text.strip_prefix('>') {
        let keys = line.strip_prefix('>').map_or(format!("{line}\r"), str::to_owned);
        session.debugger.act(Action::Type(escapes::read(&keys).map_err(RequestError::new)?));
    } else if let Some(setting) = text.trim().strip_prefix("drive ") {
        let (name, value) = setting.split_once('=').ok_or_else(|| RequestError::new("write `drive NAME=VALUE`"))?;
        session.debugger.drive(name, value)?;
    } else if is_command("board") {
        let looks = session.machine().looks();
        let parts = looks.iter().map(|(name, look)| format!("{name}: {}", look.words().replace('\n', " ")));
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

pub(super) fn assign(session: &mut Session, arguments: &Value, client: &mut Client) -> Answer {
    change(session, string(arguments, "expression")?, without_annotation(string(arguments, "value")?), "value", client)
}

fn change(session: &mut Session, target: &str, value: &str, key: &str, client: &mut Client) -> Answer {
    session.debugger.assign(target, value)?;
    session.note_change(client);
    value_of(session, target.trim(), key)
}

fn value_of(session: &mut Session, text: &str, key: &str) -> Answer {
    let (machine, program) = (session.machine(), session.program());
    let item = match inspect::variables(machine, program).find(|&(name, ..)| name == text) {
        Some((_, address, length)) => Item::variable(address, length),
        None => Item::Value(Expression::parse(text)?.evaluate(machine, program)?),
    };
    session.describe(&Row::named(text, item), key)
}
