//! The protocol's messages, and the editor's way of writing paths and lines.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::{Value, json};

use crate::common::Diagnostic;
use crate::protocol::{frames, uri};

/// The CPU, which is the only one.
pub(super) const THREAD: u32 = 1;

pub(super) struct RequestError {
    pub id: Cause,
    pub message: String,
}

/// An error's `id`.
#[derive(Clone, Copy)]
pub(super) enum Cause {
    Other = 1,
    /// An editor can ask the user which it is.
    NoCpu = 2,
}

pub(super) type Answer = Result<Value, RequestError>;

impl RequestError {
    pub fn new(message: impl Into<String>) -> RequestError {
        RequestError { id: Cause::Other, message: message.into() }
    }

    pub fn lacking(key: &str, kind: &str) -> RequestError {
        RequestError::new(format!("`{key}` must be {kind}"))
    }
}

impl From<Diagnostic> for RequestError {
    fn from(diagnostic: Diagnostic) -> RequestError {
        RequestError::new([vec![diagnostic.message], diagnostic.help].concat().join("; "))
    }
}

pub(super) fn string<'a>(arguments: &'a Value, key: &str) -> Result<&'a str, RequestError> {
    arguments[key].as_str().ok_or_else(|| RequestError::lacking(key, "a string"))
}

pub(super) fn count(arguments: &Value, key: &str) -> Result<u32, RequestError> {
    let count = arguments[key].as_u64().and_then(|count| u32::try_from(count).ok());
    count.ok_or_else(|| RequestError::lacking(key, "a number from 0 up"))
}

/// The part of a list that `start` and `count` ask for. A count of zero is all.
pub(super) fn window<T>(items: Vec<T>, start: &Value, count: &Value) -> impl Iterator<Item = T> + use<T> {
    let count = count.as_u64().filter(|&count| count > 0).map_or(usize::MAX, |count| count as usize);
    items.into_iter().skip(start.as_u64().unwrap_or(0) as usize).take(count)
}

pub(super) fn reference(address: u32) -> String {
    format!("0x{address:04X}")
}

#[derive(Default)]
pub(super) struct Client {
    pub is_disconnected: bool,
    /// What it said of itself.
    introduction: Value,
    sent: u64,
    outbox: Vec<Value>,
}

impl Client {
    pub fn initialize(&mut self, arguments: &Value) {
        self.introduction = arguments.clone();
    }

    /// Goes before the events that the request has caused.
    pub fn respond(&mut self, request: &Value, answer: Answer) {
        let (sequence, command) = (request["seq"].as_i64().unwrap_or(0), request["command"].as_str().unwrap_or(""));
        let mut response =
            json!({"type": "response", "request_seq": sequence, "command": command, "success": answer.is_ok()});
        match answer {
            Ok(body) => response["body"] = body,
            Err(RequestError { id, message }) => {
                // As a variable, since braces in the format itself would be taken for one.
                response["body"] =
                    json!({"error": {"id": id as u8, "format": "{reason}", "variables": {"reason": message}}});
                response["message"] = message.into();
            }
        }
        // An editor may close its console on hearing that a launch has failed, so the reasons come first.
        let reasons = self.outbox.iter().take_while(|it| it["event"] == "output").count();
        self.outbox.insert(reasons, response);
    }

    pub fn event(&mut self, name: &str, body: Value) {
        self.outbox.push(json!({"type": "event", "event": name, "body": body}));
    }

    pub fn print(&mut self, category: &str, text: &str) {
        self.event("output", json!({"category": category, "output": text}));
    }

    pub fn show(&mut self, diagnostic: &Diagnostic) {
        let mut body = json!({"category": if diagnostic.is_error() { "stderr" } else { "console" }, "output": format!("{diagnostic}\n")});
        if let Some((file, line, _)) = diagnostic.location() {
            (body["source"], body["line"]) = (self.source(file), self.line(line).into());
        }
        self.event("output", body);
    }

    /// Tells it that what it shows of the machine is out of date.
    pub fn invalidate(&mut self) {
        if self.introduction["supportsInvalidatedEvent"] == true {
            self.event("invalidated", json!({"areas": ["stacks", "variables"]}));
        }
    }

    /// Helix acts on events before responses. If a stop came with the response, it would think the program still runs.
    pub fn give_time_to_resume(&mut self) {
        if self.introduction["clientID"] == "hx" && self.flush() {
            std::thread::sleep(Duration::from_millis(50));
        }
    }

    /// Says whether the editor is still there.
    pub fn flush(&mut self) -> bool {
        for mut message in self.outbox.drain(..) {
            self.sent += 1;
            message["seq"] = self.sent.into();
            drop_nulls(&mut message);
            self.is_disconnected |= frames::write(&mut io::stdout().lock(), &message).is_err();
        }
        !self.is_disconnected
    }

    pub fn line(&self, number: u32) -> u32 {
        number.saturating_sub((self.introduction["linesStartAt1"] == false).into())
    }

    pub fn first_column(&self) -> u32 {
        (self.introduction["columnsStartAt1"] != false).into()
    }

    /// The `line` of `arguments`, counted from 1.
    pub fn line_in(&self, arguments: &Value) -> Result<u32, RequestError> {
        Ok(count(arguments, "line")?.saturating_add(1 - self.line(1)))
    }

    /// Null for a file that is not on this machine, as may be named in an ELF file.
    pub fn source(&self, file: &str) -> Value {
        let Some(path) = std::path::absolute(file).ok().filter(|path| path.is_file()) else { return Value::Null };
        let path: PathBuf = path.components().fold(PathBuf::new(), without_dots);
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        json!({"name": name, "path": if self.uses_uris() { uri::of(&path) } else { path.to_string_lossy().into_owned() }})
    }

    /// The `source` of `arguments`.
    pub fn path_in(&self, arguments: &Value) -> Result<String, RequestError> {
        let path =
            arguments["source"]["path"].as_str().ok_or_else(|| RequestError::lacking("source.path", "a string"))?;
        Ok(if self.uses_uris() { uri::path(path).to_string_lossy().into_owned() } else { path.to_owned() })
    }

    fn uses_uris(&self) -> bool {
        self.introduction["pathFormat"] == "uri"
    }
}

/// An editor would open `lab/../lib.inc` beside the `lib.inc` that it has open.
fn without_dots(path: PathBuf, part: std::path::Component) -> PathBuf {
    match part {
        std::path::Component::ParentDir if !path.is_symlink() => path.parent().map_or(path.clone(), Path::to_owned),
        _ => path.join(part),
    }
}

/// The protocol leaves out what has no value. Only `dataId` says so with a null.
fn drop_nulls(value: &mut Value) {
    match value {
        Value::Object(fields) => {
            fields.retain(|key, field| !field.is_null() || key == "dataId");
            fields.values_mut().for_each(drop_nulls);
        }
        Value::Array(items) => items.iter_mut().for_each(drop_nulls),
        _ => {}
    }
}
