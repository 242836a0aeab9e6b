//! The server's state, and which handler each message goes to.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::diagnostics::Published;
use super::project::View;
use super::requests::{ConfigurationChange, DidChange, InDocument, Initialize};
use super::responses::{INITIALIZED, LogMessage};
use super::rpc::{Answer, Code, Incoming, Notification, Outgoing, RequestError};
use super::workspace::Workspace;
use super::{assistance, navigation, settings};
use crate::protocol::{frames, lenient, to_json, uri};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Lifecycle {
    #[default]
    New,
    Serving,
    ShutDown,
}

#[derive(Default)]
pub(super) struct Server {
    lifecycle: Lifecycle,
    pub has_exited: bool,
    workspace: Workspace,
    published: Published,
    needs_publishing: bool,
    shows_markdown: bool,
    refreshes_hints: bool,
    requests_sent: u32,
    outbox: Vec<Outgoing>,
}

impl Server {
    pub fn exit_status(&self) -> u8 {
        if self.lifecycle == Lifecycle::ShutDown { 0 } else { 1 }
    }

    pub fn flush(&mut self) {
        for message in self.outbox.drain(..) {
            self.has_exited |= frames::write(&mut io::stdout().lock(), &message.into_json()).is_err();
        }
    }

    fn notify(&mut self, notification: Notification) {
        self.outbox.push(Outgoing::Notification(notification));
    }

    pub fn publish(&mut self) {
        if std::mem::take(&mut self.needs_publishing) && self.lifecycle == Lifecycle::Serving {
            for params in self.published.update(&mut self.workspace) {
                self.notify(Notification::PublishDiagnostics(params));
            }
        }
    }

    /// Tries every CPU and dialect on what was read quickly while the user typed.
    pub fn reanalyse(&mut self) {
        if self.lifecycle == Lifecycle::Serving && self.workspace.reanalyse() {
            self.needs_publishing = true;
            self.refresh_hints();
        }
    }

    fn refresh_hints(&mut self) {
        if self.refreshes_hints {
            self.requests_sent += 1;
            self.outbox.push(Outgoing::Request { id: self.requests_sent, method: "workspace/inlayHint/refresh" });
        }
    }

    /// The error says why a message could not be read.
    pub fn receive(&mut self, message: Result<Incoming, String>) {
        let message = match message {
            Ok(message) => message,
            Err(reason) => return self.respond(None, Err(RequestError::new(Code::Parse, reason))),
        };
        match (message.method.text(), message.valid_id()) {
            (Some(method), Some(id)) => {
                let answer = catch_unwind(AssertUnwindSafe(|| self.request(method, &message.params)));
                let answer = answer.unwrap_or_else(|_| Err(RequestError::new(Code::Internal, "eclock has a bug here")));
                self.respond(Some(id), answer);
            }
            (Some(method), None) if message.id.is_none() => {
                if let Err(error) = self.notification(method, &message.params) {
                    self.notify(Notification::LogMessage(LogMessage::error(&format!("{method}: {}", error.message))));
                }
            }
            (None, _) if message.is_response() => {}
            (_, id) => self.respond(id, Err(invalid("this is no request, response or notification"))),
        }
    }

    fn respond(&mut self, id: Option<&Value>, answer: Answer<Value>) {
        self.outbox.push(Outgoing::response(id, answer));
    }

    fn request(&mut self, method: &str, params: &Value) -> Answer<Value> {
        match (self.lifecycle, method) {
            (Lifecycle::New, "initialize") => {
                self.initialize(&lenient::read(params));
                Ok(to_json(INITIALIZED))
            }
            (Lifecycle::New, _) => Err(RequestError::new(Code::NotInitialized, "`initialize` must come first")),
            (Lifecycle::ShutDown, _) => Err(invalid("the server has been shut down")),
            (_, "initialize") => Err(invalid("the server is initialized already")),
            (_, "shutdown") => {
                self.lifecycle = Lifecycle::ShutDown;
                Ok(Value::Null)
            }
            (_, "textDocument/hover") if self.shows_markdown => self.in_view(assistance::hover_in_markdown, params),
            (_, "textDocument/hover") => self.in_view(assistance::hover_in_plain_text, params),
            (_, "textDocument/completion") => self.in_view(assistance::completion, params),
            (_, "textDocument/inlayHint") => self.in_view(assistance::inlay_hints, params),
            (_, "textDocument/definition") => self.in_view(navigation::definition, params),
            (_, "textDocument/references") => self.in_view(navigation::references, params),
            (_, "textDocument/documentSymbol") => self.in_view(navigation::outline, params),
            (_, "textDocument/prepareRename") => self.in_view(navigation::prepare_rename, params),
            (_, "textDocument/rename") => {
                // The renamed program is compared with this one, so both must be read alike.
                self.workspace.view(lenient::read::<InDocument>(params).uri()?);
                self.reanalyse();
                self.in_view(navigation::rename, params)
            }
            _ => Err(RequestError::new(Code::MethodNotFound, format!("`{method}` is not supported"))),
        }
    }

    /// For the requests about one text. The result is null if that cannot be read.
    fn in_view<P: DeserializeOwned + Default, R: Serialize>(
        &mut self,
        handler: fn(&View, &P) -> Answer<R>,
        params: &Value,
    ) -> Answer<Value> {
        match self.workspace.view(lenient::read::<InDocument>(params).uri()?) {
            Some(view) => handler(&view, &lenient::read(params)).map(to_json),
            None => Ok(Value::Null),
        }
    }

    fn initialize(&mut self, params: &Initialize) {
        self.lifecycle = Lifecycle::Serving;
        let formats = params.capabilities.text_document.hover.content_format.items();
        self.shows_markdown = formats.iter().any(|format| format.text() == Some("markdown"));
        self.refreshes_hints = params.capabilities.workspace.inlay_hint.refresh_support.or(false);
        let first_folder = params.workspace_folders.items().first().and_then(|folder| folder.uri.text());
        self.workspace.root = first_folder.or(params.root_uri.text()).map(uri::path);
        self.configure(params.initialization_options.as_ref());
    }

    fn configure(&mut self, options: Option<&Value>) {
        let Some(settings) = options.and_then(settings::Settings::find) else { return };
        match settings.assembler(self.workspace.root.as_deref()) {
            Ok(assembler) => self.workspace.configure(assembler),
            Err(error) => {
                self.notify(Notification::ShowMessage(LogMessage::error(&format!(
                    "the settings are not used: {error}"
                ))));
            }
        }
    }

    fn notification(&mut self, method: &str, params: &Value) -> Answer<()> {
        self.has_exited |= method == "exit";
        if self.lifecycle != Lifecycle::Serving {
            return Ok(());
        }
        let target: InDocument = lenient::read(params);
        let document = &target.text_document;
        match method {
            "textDocument/didOpen" => {
                self.workspace.set_text(target.uri()?, document.version.0, document.text.require("textDocument.text")?);
            }
            "textDocument/didChange" => {
                let params: DidChange = lenient::read(params);
                let whole = params.content_changes.items().last().filter(|change| change.range.is_none());
                let partial = || RequestError::new(Code::InvalidParams, "a change must hold the whole text");
                let whole = whole.ok_or_else(partial)?;
                self.workspace.set_text(target.uri()?, document.version.0, whole.text.require("text")?);
            }
            "textDocument/didClose" => self.workspace.close(target.uri()?),
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => self.workspace.forget(),
            "workspace/didChangeConfiguration" => {
                self.configure(lenient::read::<ConfigurationChange>(params).settings.as_ref());
                self.refresh_hints();
            }
            _ => return Ok(()),
        }
        self.needs_publishing = true;
        Ok(())
    }
}

fn invalid(message: &str) -> RequestError {
    RequestError::new(Code::InvalidRequest, message)
}
