//! The debug adapter: a thin layer over the debugger, which speaks the Debug Adapter Protocol on stdio.
//!
//! One thread reads requests. The other runs the machine in slices, and answers between them.

mod breakpoints;
mod client;
mod console;
mod container;
mod error;
mod execution;
mod launch;
mod memory;
mod requests;
mod responses;
mod serial;
mod session;
mod stack;
mod tree;
mod variables;

use std::io::{self, BufReader};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use self::breakpoints::{Breakpoints, Group};
use self::client::{Client, THREAD};
use self::error::{Answer, RequestError};
use self::launch::OptionParser;
use self::requests::{Request, SetBreakpoints};
use self::responses::{CAPABILITIES, Empty, Event, Thread, Threads};
use self::session::Session;
use crate::protocol::{frames, lenient, to_json};

/// Serves one editor until it leaves.
pub(crate) fn serve(option_parser: OptionParser) {
    let interruptions = Arc::new(AtomicUsize::new(0));
    let requests = read_in_background(interruptions.clone());
    let mut adapter = Adapter {
        option_parser,
        client: Client::default(),
        breakpoints: Breakpoints::default(),
        session: None,
        is_configured: false,
        interruptions,
    };
    while adapter.client.flush() {
        let wait = adapter.work();
        if !adapter.client.flush() {
            break;
        }
        match requests.recv_timeout(wait.unwrap_or(Duration::MAX)) {
            Ok(Ok(request)) => adapter.receive(&request),
            Ok(Err(unreadable)) => adapter.client.respond(&Request::default(), Err(RequestError::new(unreadable))),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
}

fn read_in_background(interruptions: Arc<AtomicUsize>) -> Receiver<Result<Request, String>> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut input = BufReader::new(io::stdin());
        while let Some(message) = frames::read(&mut input) {
            let request = message.map(|json| lenient::read(&json));
            if request.as_ref().is_ok_and(interrupts) {
                interruptions.fetch_add(1, Ordering::Relaxed);
            }
            if sender.send(request).is_err() {
                break;
            }
        }
    });
    receiver
}

/// Whether it ends a long search through the past.
fn interrupts(request: &Request) -> bool {
    matches!(request.command.text(), Some("pause" | "terminate" | "disconnect"))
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
    /// Says how long it is until there is more to do. `None` while the program is stopped.
    fn work(&mut self) -> Option<Duration> {
        let session = self.session.as_mut().filter(|_| self.is_configured)?;
        let is_cancelled = || self.interruptions.load(Ordering::Relaxed) > 0;
        session.work(&mut self.client, &|point| self.breakpoints.owner_of(point), &is_cancelled)
    }

    fn receive(&mut self, request: &Request) {
        if interrupts(request) {
            self.interruptions.fetch_sub(1, Ordering::Relaxed);
        }
        let answer = match (request.seq.0, request.r#type.text(), request.command.text()) {
            (Some(_), Some("request"), Some(command)) => {
                let arguments = request.arguments.as_ref().unwrap_or(&Value::Null);
                catch_unwind(AssertUnwindSafe(|| self.answer(command, arguments)))
                    .unwrap_or_else(|_| Err(RequestError::new("eclock has a bug here")))
            }
            _ => Err(RequestError::new("a request has a `seq`, the `type` \"request\" and a `command`")),
        };
        self.client.respond(request, answer);
        if matches!(request.command.text(), Some("continue" | "next" | "stepIn" | "stepOut")) {
            self.client.give_time_to_resume();
        }
    }

    fn answer(&mut self, command: &str, arguments: &Value) -> Answer<Value> {
        match command {
            "initialize" => {
                self.client.preferences = lenient::read(arguments);
                self.client.event(Event::Initialized);
                Ok(to_json(CAPABILITIES))
            }
            "launch" => self.launch(&lenient::read(arguments)).map(to_json),
            "configurationDone" => {
                self.is_configured = true;
                Ok(Value::Null)
            }
            "terminate" => {
                self.session = None;
                self.client.event(Event::Terminated);
                Ok(Value::Null)
            }
            "disconnect" => {
                self.client.is_disconnected = true;
                Ok(Value::Null)
            }
            "threads" => Ok(to_json(self.threads())),

            "setBreakpoints" => {
                let arguments: SetBreakpoints = lenient::read(arguments);
                self.set_breakpoints(Group::Source(self.client.path_in(&arguments.source)?), &arguments)
            }
            "setFunctionBreakpoints" => self.set_breakpoints(Group::Function, &lenient::read(arguments)),
            "setInstructionBreakpoints" => self.set_breakpoints(Group::Instruction, &lenient::read(arguments)),
            "setDataBreakpoints" => self.set_breakpoints(Group::Data, &lenient::read(arguments)),
            "setExceptionBreakpoints" => Ok(to_json(Empty {})),

            "continue" => self.in_session(execution::resume, arguments),
            "next" => self.in_session(execution::next, arguments),
            "stepIn" => self.in_session(execution::step_in, arguments),
            "stepOut" => self.in_session(execution::step_out, arguments),
            "stepBack" => self.in_session(execution::step_back, arguments),
            "reverseContinue" => self.in_session(execution::reverse, arguments),
            "pause" => self.in_session(execution::pause, arguments),
            "gotoTargets" => self.in_session(stack::goto_targets, arguments),
            "goto" => self.in_session(stack::goto, arguments),
            "stackTrace" => self.in_session(stack::trace, arguments),
            "scopes" => self.in_session(variables::scopes, arguments),
            "variables" => self.in_session(variables::list, arguments),
            "setVariable" => self.in_session(variables::set, arguments),
            "dataBreakpointInfo" => self.in_session(variables::data_breakpoint_info, arguments),
            "evaluate" => self.in_session(console::evaluate, arguments),
            "setExpression" => self.in_session(console::set_expression, arguments),
            "readMemory" => self.in_session(memory::read, arguments),
            "writeMemory" => self.in_session(memory::write, arguments),
            "disassemble" => self.in_session(memory::disassemble, arguments),
            _ => Err(RequestError::new(format!("`{command}` is not supported"))),
        }
    }

    /// For the requests that need a program.
    fn in_session<A: DeserializeOwned + Default, B: Serialize>(
        &mut self,
        handler: fn(&mut Session, &A, &mut Client) -> Answer<B>,
        arguments: &Value,
    ) -> Answer<Value> {
        let session = self.session.as_mut().ok_or_else(|| RequestError::new("no program has been launched"))?;
        handler(session, &lenient::read(arguments), &mut self.client).map(to_json)
    }

    fn launch(&mut self, arguments: &requests::Launch) -> Answer<()> {
        if self.session.is_some() {
            return Err(RequestError::new("a program has been launched already"));
        }
        let session = self.session.insert(launch::launch(self.option_parser, arguments, &mut self.client)?);
        self.breakpoints.install_all(session, &mut self.client);
        Ok(())
    }

    fn threads(&self) -> Threads {
        let cpu = self.session.iter().map(|session| Thread { id: THREAD, name: session.machine().cpu().to_string() });
        Threads { threads: cpu.collect() }
    }

    fn set_breakpoints(&mut self, group: Group, arguments: &SetBreakpoints) -> Answer<Value> {
        self.breakpoints.replace(group, arguments, self.session.as_mut(), &self.client).map(to_json)
    }
}
