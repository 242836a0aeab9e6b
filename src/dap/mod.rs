//! The debug adapter: a thin layer over the debugger, which speaks the Debug Adapter Protocol on stdio.
//!
//! One thread reads requests. The other runs the machine in slices, and answers between them.

mod breakpoints;
mod console;
mod launch;
mod memory;
mod session;
mod stack;
mod tree;
mod variables;
mod wire;

use std::io::{self, BufReader};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use launch::OptionParser;
use serde_json::{Value, json};

use self::breakpoints::Breakpoints;
use self::session::Session;
use self::wire::{Answer, Client, RequestError, THREAD};
use crate::debug::RunCommand;
use crate::protocol::frames;

/// Serves one editor until it leaves.
pub(crate) fn serve(option_parser: OptionParser) {
    let (sender, receiver) = mpsc::channel();
    let interruptions = Arc::new(AtomicUsize::new(0));
    let heard = interruptions.clone();
    std::thread::spawn(move || {
        let mut input = BufReader::new(io::stdin());
        while let Some(message) = frames::read(&mut input) {
            heard.fetch_add(interrupts(&message).into(), Ordering::Relaxed);
            if sender.send(message).is_err() {
                break;
            }
        }
    });
    let (client, breakpoints) = Default::default();
    let mut adapter =
        Adapter { option_parser, client, breakpoints, session: None, is_configured: false, interruptions };
    while adapter.client.flush() {
        let wait = adapter.work();
        if !adapter.client.flush() {
            break;
        }
        match receiver.recv_timeout(wait.unwrap_or(Duration::MAX)) {
            Ok(message) => adapter.receive(message),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
}

/// Whether it ends a long search through the past.
fn interrupts(message: &Result<Value, String>) -> bool {
    matches!(message.as_ref().map(|it| it["command"].as_str()), Ok(Some("pause" | "terminate" | "disconnect")))
}

struct Adapter {
    option_parser: OptionParser,
    client: Client,
    breakpoints: Breakpoints,
    session: Option<Session>,
    is_configured: bool,
    /// How many requests are waiting that interrupt.
    interruptions: Arc<AtomicUsize>,
}

impl Adapter {
    /// Says how long it is until there is more to do. `None` at rest.
    fn work(&mut self) -> Option<Duration> {
        let session = self.session.as_mut().filter(|_| self.is_configured)?;
        session.work(&mut self.client, &self.breakpoints, &|| self.interruptions.load(Ordering::Relaxed) > 0)
    }

    fn receive(&mut self, message: Result<Value, String>) {
        self.interruptions.fetch_sub(interrupts(&message).into(), Ordering::Relaxed);
        let request = match message {
            Ok(request) => request,
            Err(reason) => return self.client.respond(&Value::Null, Err(RequestError::new(reason))),
        };
        let answer = match (request["type"].as_str(), request["command"].as_str()) {
            (Some("request"), Some(command)) if request["seq"].is_i64() => {
                catch_unwind(AssertUnwindSafe(|| self.answer(command, &request["arguments"])))
                    .unwrap_or_else(|_| Err(RequestError::new("eclock has a bug here")))
            }
            _ => Err(RequestError::new("a request has a `seq`, the `type` \"request\" and a `command`")),
        };
        self.client.respond(&request, answer);
        if matches!(request["command"].as_str(), Some("continue" | "next" | "stepIn" | "stepOut")) {
            self.client.give_time_to_resume();
        }
    }

    fn answer(&mut self, command: &str, arguments: &Value) -> Answer {
        let Adapter { client, breakpoints, session, .. } = self;
        match command {
            "initialize" => {
                client.initialize(arguments);
                client.event("initialized", Value::Null);
                return Ok(capabilities());
            }
            "launch" if session.is_some() => return Err(RequestError::new("a program has been launched already")),
            "launch" => {
                let launched = session.insert(launch::launch(self.option_parser, arguments, client)?);
                breakpoints.install_all(launched, client);
            }
            "configurationDone" => self.is_configured = true,
            "setExceptionBreakpoints" => return Ok(json!({})),
            "threads" => {
                let cpu = session.iter().map(|it| json!({"id": THREAD, "name": it.machine().cpu().to_string()}));
                return Ok(json!({"threads": Value::from_iter(cpu)}));
            }
            "terminate" => {
                *session = None;
                client.event("terminated", Value::Null);
            }
            "disconnect" => client.is_disconnected = true,
            _ => {
                if let Some(group) = breakpoints::Group::set_by(command, arguments, client)? {
                    return breakpoints.replace(group, arguments, session.as_mut(), client);
                }
                let answer =
                    handler(command).ok_or_else(|| RequestError::new(format!("`{command}` is not supported")))?;
                let session = session.as_mut().ok_or_else(|| RequestError::new("no program has been launched"))?;
                return answer(session, arguments, client);
            }
        }
        Ok(Value::Null)
    }
}

/// For the requests that need a program.
fn handler(command: &str) -> Option<fn(&mut Session, &Value, &mut Client) -> Answer> {
    fn by_line(arguments: &Value) -> bool {
        arguments["granularity"] != "instruction"
    }
    Some(match command {
        "continue" => |it, _, _| it.go(RunCommand::Continue).map(|_| json!({"allThreadsContinued": true})),
        "next" => |it, arguments, _| it.go(RunCommand::Step { by_line: by_line(arguments), over: true }),
        "stepIn" => |it, arguments, _| it.go(RunCommand::Step { by_line: by_line(arguments), over: false }),
        "stepOut" => |it, _, _| it.go(RunCommand::Finish),
        "stepBack" => {
            |it, arguments, _| it.go_back(RunCommand::Step { by_line: by_line(arguments), over: by_line(arguments) })
        }
        "reverseContinue" => |it, _, _| it.go_back(RunCommand::Continue),
        "pause" => |it, _, client| it.pause(client),
        "gotoTargets" => stack::jump_targets,
        "goto" => stack::jump,
        "stackTrace" => stack::trace,
        "scopes" => variables::scopes,
        "variables" => variables::list,
        "setVariable" => variables::set,
        "dataBreakpointInfo" => variables::watchable,
        "evaluate" => console::evaluate,
        "setExpression" => console::assign,
        "readMemory" => memory::read,
        "writeMemory" => memory::write,
        "disassemble" => memory::disassemble,
        _ => return None,
    })
}

fn capabilities() -> Value {
    let supported = [
        "supportsConfigurationDoneRequest",
        "supportsConditionalBreakpoints",
        "supportsHitConditionalBreakpoints",
        "supportsLogPoints",
        "supportsFunctionBreakpoints",
        "supportsInstructionBreakpoints",
        "supportsDataBreakpoints",
        "supportsDataBreakpointBytes",
        "supportsStepBack",
        "supportsSteppingGranularity",
        "supportsGotoTargetsRequest",
        "supportsEvaluateForHovers",
        "supportsSetVariable",
        "supportsSetExpression",
        "supportsReadMemoryRequest",
        "supportsWriteMemoryRequest",
        "supportsDisassembleRequest",
        "supportsTerminateRequest",
    ];
    Value::from_iter(supported.map(|name| (name, true)))
}
