//! The editor at the other end: what waits to be sent to it, and its way of writing paths and lines.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::Value;

use super::error::{Answer, RequestError};
use super::requests::{self, Initialize, Request};
use super::responses::{Category, ErrorMessage, ErrorVariables, Event, Failed, Numbered, Outgoing, Response, Source};
use crate::common::Diagnostic;
use crate::protocol::lenient::Lenient;
use crate::protocol::{frames, to_json, uri};

/// The CPU, which is the only one.
pub(super) const THREAD: u32 = 1;

/// The part of a list that `start` and `count` ask for. A count of zero is all.
pub(super) fn page<I: IntoIterator>(
    items: I,
    start: Lenient<u64>,
    count: Lenient<u64>,
) -> impl Iterator<Item = I::Item> {
    let count = count.0.filter(|&count| count > 0).map_or(usize::MAX, |count| count as usize);
    items.into_iter().skip(start.or(0) as usize).take(count)
}

/// An address as the protocol's memory reference.
pub(super) fn reference(address: u32) -> String {
    format!("0x{address:04X}")
}

#[derive(Default)]
pub(super) struct Client {
    pub is_disconnected: bool,
    /// What it has said of itself.
    pub preferences: Initialize,
    messages_sent: u64,
    outbox: Vec<Outgoing>,
}

impl Client {
    /// Goes before the events that the request has caused.
    pub fn respond(&mut self, request: &Request, answer: Answer<Value>) {
        let (body, message) = match answer {
            Ok(body) => (body, None),
            Err(RequestError { id, message }) => {
                // As a variable, since braces in the format itself would be taken for one.
                let variables = ErrorVariables { reason: message.clone() };
                (to_json(Failed { error: ErrorMessage { id: id as u8, format: "{reason}", variables } }), Some(message))
            }
        };
        let response = Response {
            request_seq: request.seq.or(0),
            command: request.command.text().unwrap_or("").to_owned(),
            success: message.is_none(),
            body,
            message,
        };
        // An editor may close its console on hearing that a launch has failed, so the reasons come first.
        let reasons = self.outbox.iter().take_while(|it| matches!(it, Outgoing::Event(Event::Output { .. }))).count();
        self.outbox.insert(reasons, Outgoing::Response(response));
    }

    pub fn event(&mut self, event: Event) {
        self.outbox.push(Outgoing::Event(event));
    }

    pub fn print(&mut self, category: Category, text: &str) {
        self.event(Event::Output { category, output: text.to_owned(), source: None, line: None });
    }

    pub fn show(&mut self, diagnostic: &Diagnostic) {
        let place = diagnostic.places.first();
        self.event(Event::Output {
            category: if diagnostic.is_error() { Category::Stderr } else { Category::Console },
            output: format!("{diagnostic}\n"),
            source: place.and_then(|place| self.source(&place.file)),
            line: place.map(|place| self.line(place.line)),
        });
    }

    /// Tells it that what it shows of the machine is out of date.
    pub fn invalidate(&mut self) {
        if self.preferences.supports_invalidated_event.or(false) {
            self.event(Event::Invalidated { areas: ["stacks", "variables"] });
        }
    }

    /// Helix acts on events before responses. If a stop came with the response, it would think the program still runs.
    pub fn give_time_to_resume(&mut self) {
        if self.preferences.client_id.text() == Some("hx") && self.flush() {
            std::thread::sleep(Duration::from_millis(50));
        }
    }

    /// Says whether the editor is still there.
    pub fn flush(&mut self) -> bool {
        for message in self.outbox.drain(..) {
            self.messages_sent += 1;
            let mut json = to_json(Numbered { message, seq: self.messages_sent });
            drop_nulls(&mut json);
            self.is_disconnected |= frames::write(&mut io::stdout().lock(), &json).is_err();
        }
        !self.is_disconnected
    }

    /// What to take from a line that is counted from 1.
    fn line_offset(&self) -> u32 {
        if self.preferences.lines_start_at1.or(true) { 0 } else { 1 }
    }

    /// As the editor counts it.
    pub fn line(&self, number: u32) -> u32 {
        number.saturating_sub(self.line_offset())
    }

    /// The editor's `line`, counted from 1.
    pub fn line_in(&self, line: Lenient<u32>) -> Answer<u32> {
        Ok(line.require_count("line")?.saturating_add(self.line_offset()))
    }

    pub fn first_column(&self) -> u32 {
        self.preferences.columns_start_at1.or(true).into()
    }

    /// `None` for a file that is not on this machine, as may be named in an ELF file.
    pub fn source(&self, file: &str) -> Option<Source> {
        let path = std::path::absolute(file).ok().filter(|path| path.is_file())?;
        let path: PathBuf = path.components().fold(PathBuf::new(), without_dots);
        Some(Source {
            name: path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            path: if self.uses_uris() { uri::of(&path) } else { path.to_string_lossy().into_owned() },
        })
    }

    pub fn path_in(&self, source: &requests::Source) -> Answer<String> {
        let path = source.path.require("source.path")?;
        Ok(if self.uses_uris() { uri::path(path).to_string_lossy().into_owned() } else { path.to_owned() })
    }

    fn uses_uris(&self) -> bool {
        self.preferences.path_format.text() == Some("uri")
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
            for field in fields.values_mut() {
                drop_nulls(field);
            }
        }
        Value::Array(items) => {
            for item in items {
                drop_nulls(item);
            }
        }
        _ => {}
    }
}
