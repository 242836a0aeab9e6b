//! An editor, which checks what it sends and receives against the types generated from the protocol's specification.

use std::collections::VecDeque;
use std::io::BufReader;
use std::process::{Child, ChildStdout, Stdio};

use dapts::{IEvent, IRequest, event, request};
use serde_json::{Value, json};

use crate::protocol::{conforms, receive, send_bytes, send_framed};
use crate::support::Scratch;

pub struct Editor {
    pub scratch: Scratch,
    adapter: Child,
    output: BufReader<ChildStdout>,
    sent: u64,
    received: u64,
    events: VecDeque<Value>,
    /// The output events so far, by category.
    pub serial: String,
    pub console: String,
}

macro_rules! body_conforms {
    ($name:expr, $body:expr, $module:ident, $constant:ident, $kind:ident, $($type:ident)*) => {
        match $name {
            $($module::$type::$constant => conforms::<<$module::$type as $kind>::Output>($body),)*
            other => panic!("`{other}` is not in the specification"),
        }
    };
}

trait Response {
    type Output;
}

impl<R: IRequest> Response for R {
    type Output = R::Response;
}

trait Body {
    type Output;
}

impl<E: IEvent> Body for E {
    type Output = E::Body;
}

fn check(message: &Value) {
    let body = &message["body"];
    match (message["type"].as_str().unwrap(), message["success"].as_bool()) {
        ("event", _) if body.is_null() => {
            assert!(["initialized", "terminated"].contains(&message["event"].as_str().unwrap()))
        }
        ("event", _) => body_conforms!(message["event"].as_str().unwrap(), body, event, EVENT, Body,
            Stopped Output Breakpoint Exited Invalidated),
        ("response", Some(true)) => {
            body_conforms!(message["command"].as_str().unwrap(), body, request, COMMAND, Response,
            Initialize Launch ConfigurationDone SetBreakpoints SetFunctionBreakpoints SetInstructionBreakpoints
            SetDataBreakpoints SetExceptionBreakpoints DataBreakpointInfo Continue Next StepIn StepOut StepBack
            ReverseContinue Pause Goto GotoTargets Threads StackTrace Scopes Variables SetVariable SetExpression Evaluate
            ReadMemory WriteMemory Disassemble Terminate Disconnect)
        }
        ("response", Some(false)) => {
            assert!(
                message["message"].is_string() && message["command"].is_string() && message["request_seq"].is_i64()
            );
            conforms::<dapts::Message>(&body["error"]);
        }
        _ => panic!("{message}"),
    }
}

impl Editor {
    pub fn start(source: &str) -> Editor {
        Editor::introduced(source, json!({"adapterID": "eclock", "supportsInvalidatedEvent": true}))
    }

    pub fn introduced(source: &str, introduction: Value) -> Editor {
        let scratch = Scratch::new();
        scratch.write("lab 1.asm", source);
        let mut adapter = scratch.command().arg("dap").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(adapter.stdout.take().unwrap());
        let (sent, received, events, serial, console) = Default::default();
        let mut editor = Editor { scratch, adapter, output, sent, received, events, serial, console };
        assert_eq!(editor.ask("initialize", introduction)["supportsStepBack"], true);
        editor.event("initialized");
        editor
    }

    /// At rest before the first instruction.
    pub fn launched(source: &str, mut arguments: Value) -> Editor {
        let mut editor = Editor::start(source);
        (arguments["program"], arguments["stopOnEntry"]) = (editor.path().into(), true.into());
        arguments["realTime"] = false.into();
        editor.ask("launch", arguments);
        editor.ask("configurationDone", Value::Null);
        assert_eq!(editor.event("stopped")["reason"], "entry");
        editor
    }

    pub fn path(&self) -> String {
        self.scratch.path("lab 1.asm").canonicalize().unwrap().to_str().unwrap().to_owned()
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        send_bytes(&self.adapter, bytes);
    }

    pub fn send(&mut self, body: &str) {
        send_framed(&self.adapter, body);
    }

    fn next(&mut self) -> Value {
        let message = receive(&mut self.output);
        self.received += 1;
        assert_eq!(message["seq"], self.received);
        check(&message);
        if let Some(text) = message["body"]["output"].as_str() {
            *(if message["body"]["category"] == "stdout" { &mut self.serial } else { &mut self.console }) += text;
        }
        message
    }

    pub fn response(&mut self) -> Value {
        loop {
            match self.next() {
                message if message["type"] == "event" => self.events.push_back(message),
                response => return response,
            }
        }
    }

    pub fn request(&mut self, command: &str, arguments: Value) -> Value {
        self.sent += 1;
        self.send(
            &json!({"seq": self.sent, "type": "request", "command": command, "arguments": arguments}).to_string(),
        );
        let response = self.response();
        assert_eq!((&response["request_seq"], &response["command"]), (&json!(self.sent), &json!(command)));
        response
    }

    /// The body of a request that succeeds.
    #[track_caller]
    pub fn ask(&mut self, command: &str, arguments: Value) -> Value {
        let response = self.request(command, arguments);
        assert_eq!(response["success"], true, "{response}");
        response["body"].clone()
    }

    /// The message of a request that fails.
    #[track_caller]
    pub fn refusal(&mut self, command: &str, arguments: Value) -> String {
        self.request(command, arguments)["message"].as_str().expect("a refusal").to_owned()
    }

    /// The body of the next event of this name.
    pub fn event(&mut self, name: &str) -> Value {
        loop {
            let message = self.events.pop_front().unwrap_or_else(|| self.next());
            if message["event"] == name {
                return message["body"].clone();
            }
            assert!(message["event"] != "terminated" && message["event"] != "stopped", "no {name} before {message}");
        }
    }

    /// Moves, and gives the reason for the stop and its line.
    pub fn go(&mut self, command: &str) -> (String, u64) {
        self.ask(command, json!({"threadId": 1}));
        let reason = self.event("stopped")["reason"].as_str().unwrap().to_owned();
        (reason, self.frames()[0]["line"].as_u64().unwrap())
    }

    pub fn frames(&mut self) -> Value {
        self.ask("stackTrace", json!({"threadId": 1}))["stackFrames"].clone()
    }

    pub fn set_breakpoints(&mut self, breakpoints: Value) -> Value {
        self.ask("setBreakpoints", json!({"source": {"path": self.path()}, "breakpoints": breakpoints}))["breakpoints"]
            .clone()
    }

    pub fn enter(&mut self, text: &str) -> String {
        self.ask("evaluate", json!({"expression": text, "context": "repl"}))["result"].as_str().unwrap().to_owned()
    }

    /// A scope's row, a row of that, and so on.
    pub fn open(&mut self, names: &[&str]) -> Value {
        let named = |rows: &Value, name: &str| {
            rows.as_array()
                .unwrap()
                .iter()
                .find(|row| row["name"] == name)
                .unwrap_or_else(|| panic!("no {name} in {rows}"))
                .clone()
        };
        let scope = named(&self.ask("scopes", json!({"frameId": 1}))["scopes"], names[0]);
        names[1..].iter().fold(scope, |row, name| {
            named(&self.ask("variables", json!({"variablesReference": row["variablesReference"]}))["variables"], name)
        })
    }

    pub fn leave(mut self) -> i32 {
        self.ask("disconnect", json!({}));
        self.adapter.wait().unwrap().code().unwrap()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        // This closes its input, which ends it.
        self.adapter.wait().unwrap();
    }
}
