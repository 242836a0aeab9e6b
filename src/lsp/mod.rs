//! The language server: a thin layer over the assembler, which speaks the Language Server Protocol on stdio.

mod assistance;
mod diagnostics;
mod documents;
mod index;
mod navigation;
mod project;
mod settings;
mod text;
mod wire;
mod workspace;

use std::io::{self, BufReader};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;
use std::time::Duration;

use serde_json::{Value, json};

use self::diagnostics::Published;
use self::project::View;
use self::wire::{Answer, Code, RequestError, string};
use self::workspace::Workspace;
use crate::protocol::uri;

/// A pause of this length in the typing is the time to try every CPU and dialect.
const PAUSE: Duration = Duration::from_millis(500);

/// Serves one editor until it leaves, and gives the exit status that the protocol asks for.
pub(crate) fn serve() -> u8 {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut input = BufReader::new(io::stdin());
        while wire::read(&mut input).is_some_and(|message| sender.send(message).is_ok()) {}
    });
    let mut server = Server::default();
    while !server.has_exited {
        // Keys that were typed meanwhile come first, so that no text is judged which is out of date.
        let message = receiver.try_recv().or_else(|_| {
            server.publish();
            server.flush();
            receiver.recv_timeout(PAUSE)
        });
        let message = message.or_else(|_| {
            server.reanalyse();
            server.publish();
            server.flush();
            receiver.recv()
        });
        let Ok(message) = message else { break };
        server.receive(message);
        server.flush();
    }
    u8::from(server.lifecycle != Lifecycle::ShutDown)
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Lifecycle {
    #[default]
    New,
    Serving,
    ShutDown,
}

#[derive(Default)]
struct Server {
    lifecycle: Lifecycle,
    has_exited: bool,
    workspace: Workspace,
    published: Published,
    needs_publishing: bool,
    shows_markdown: bool,
    refreshes_hints: bool,
    requests_sent: u32,
    outbox: Vec<Value>,
}

impl Server {
    fn flush(&mut self) {
        for message in self.outbox.drain(..) {
            self.has_exited |= wire::write(&mut io::stdout().lock(), message).is_err();
        }
    }

    fn publish(&mut self) {
        if std::mem::take(&mut self.needs_publishing) && self.lifecycle == Lifecycle::Serving {
            for params in self.published.update(&mut self.workspace) {
                self.outbox.push(json!({ "method": "textDocument/publishDiagnostics", "params": params }));
            }
        }
    }

    fn reanalyse(&mut self) {
        if self.lifecycle == Lifecycle::Serving && self.workspace.reanalyse() {
            self.needs_publishing = true;
            self.refresh_hints();
        }
    }

    fn refresh_hints(&mut self) {
        if self.refreshes_hints {
            self.requests_sent += 1;
            self.outbox.push(json!({ "id": self.requests_sent, "method": "workspace/inlayHint/refresh" }));
        }
    }

    fn receive(&mut self, message: Answer) {
        let message = match message {
            Ok(message) => message,
            Err(error) => return self.outbox.push(wire::response(&Value::Null, Err(error))),
        };
        let id = message.get("id").filter(|id| id.is_string() || id.is_i64());
        match (message["method"].as_str(), id) {
            (Some(method), Some(id)) => {
                let answer = catch_unwind(AssertUnwindSafe(|| self.request(method, &message["params"])));
                let answer = answer.unwrap_or_else(|_| Err(RequestError::new(Code::Internal, "eclock has a bug here")));
                self.outbox.push(wire::response(id, answer));
            }
            (Some(method), None) if message.get("id").is_none() => {
                if let Err(error) = self.notification(method, &message["params"]) {
                    self.report_error("window/logMessage", &format!("{method}: {}", error.message));
                }
            }
            (None, _) if message.get("result").or(message.get("error")).is_some() => {}
            _ => {
                let error = RequestError::new(Code::InvalidRequest, "this is no request, response or notification");
                self.outbox.push(wire::response(id.unwrap_or(&Value::Null), Err(error)));
            }
        }
    }

    fn report_error(&mut self, method: &str, message: &str) {
        self.outbox.push(json!({ "method": method, "params": { "type": 1, "message": format!("eclock: {message}") } }));
    }

    fn request(&mut self, method: &str, params: &Value) -> Answer {
        let answer: fn(&View, &Value) -> Answer = match (self.lifecycle, method) {
            (Lifecycle::New, "initialize") => return Ok(self.initialize(params)),
            (Lifecycle::New, _) => return Err(RequestError::new(Code::NotInitialized, "`initialize` must come first")),
            (Lifecycle::ShutDown, _) => {
                return Err(RequestError::new(Code::InvalidRequest, "the server has been shut down"));
            }
            (_, "initialize") => {
                return Err(RequestError::new(Code::InvalidRequest, "the server is initialized already"));
            }
            (_, "shutdown") => {
                self.lifecycle = Lifecycle::ShutDown;
                return Ok(Value::Null);
            }
            (_, "textDocument/hover") if self.shows_markdown => assistance::hover_in_markdown,
            (_, "textDocument/hover") => assistance::hover,
            (_, "textDocument/completion") => assistance::completion,
            (_, "textDocument/inlayHint") => assistance::inlay_hints,
            (_, "textDocument/definition") => navigation::definition,
            (_, "textDocument/references") => navigation::references,
            (_, "textDocument/documentSymbol") => navigation::outline,
            (_, "textDocument/prepareRename") => navigation::prepare_rename,
            (_, "textDocument/rename") => {
                // The renamed program is compared with this one, so both must be read alike.
                self.workspace.view(string(params, "/textDocument/uri")?);
                self.reanalyse();
                navigation::rename
            }
            _ => return Err(RequestError::new(Code::MethodNotFound, format!("`{method}` is not supported"))),
        };
        let view = self.workspace.view(string(params, "/textDocument/uri")?);
        view.map_or(Ok(Value::Null), |view| answer(&view, params))
    }

    fn initialize(&mut self, params: &Value) -> Value {
        self.lifecycle = Lifecycle::Serving;
        let capabilities = &params["capabilities"];
        self.shows_markdown = capabilities["textDocument"]["hover"]["contentFormat"]
            .as_array()
            .is_some_and(|formats| formats.contains(&json!("markdown")));
        self.refreshes_hints = capabilities["workspace"]["inlayHint"]["refreshSupport"] == true;
        self.workspace.root =
            params["workspaceFolders"][0]["uri"].as_str().or(params["rootUri"].as_str()).map(uri::path);
        self.configure(&params["initializationOptions"]);
        json!({
            "serverInfo": { "name": "eclock", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": "utf-16",
                "textDocumentSync": { "openClose": true, "change": 1, "save": true },
                "hoverProvider": true,
                "completionProvider": {},
                "inlayHintProvider": true,
                "definitionProvider": true,
                "referencesProvider": true,
                "documentSymbolProvider": true,
                "renameProvider": { "prepareProvider": true },
            },
        })
    }

    fn configure(&mut self, options: &Value) {
        match settings::assembler(options, self.workspace.root.as_deref()) {
            Ok(Some(assembler)) => self.workspace.configure(assembler),
            Ok(None) => {}
            Err(error) => self.report_error("window/showMessage", &format!("the settings are not used: {error}")),
        }
    }

    fn notification(&mut self, method: &str, params: &Value) -> Result<(), RequestError> {
        self.has_exited |= method == "exit";
        if self.lifecycle != Lifecycle::Serving {
            return Ok(());
        }
        let (uri, version) = (string(params, "/textDocument/uri"), params["textDocument"]["version"].as_i64());
        match method {
            "textDocument/didOpen" => self.workspace.set_text(uri?, version, string(params, "/textDocument/text")?),
            "textDocument/didChange" => {
                let change = params["contentChanges"].as_array().and_then(|changes| changes.last());
                let whole = change.filter(|change| change["range"].is_null());
                let whole =
                    whole.ok_or_else(|| RequestError::new(Code::InvalidParams, "a change must hold the whole text"))?;
                self.workspace.set_text(uri?, version, string(whole, "/text")?);
            }
            "textDocument/didClose" => self.workspace.close(uri?),
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => self.workspace.forget(),
            "workspace/didChangeConfiguration" => {
                self.configure(&params["settings"]);
                self.refresh_hints();
            }
            _ => return Ok(()),
        }
        self.needs_publishing = true;
        Ok(())
    }
}
