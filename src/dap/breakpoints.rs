//! The editor's breakpoints, and the debugger's points that stand for them.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::memory::address_in;
use super::session::Session;
use super::wire::{Answer, Client, RequestError, reference, string};
use crate::common::number;
use crate::debug::{Expression, Trigger};

/// Those that one request replaces together.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Group {
    Source(String),
    Function,
    Instruction,
    Data,
}

impl Group {
    pub fn set_by(command: &str, arguments: &Value, client: &Client) -> Result<Option<Group>, RequestError> {
        Ok(match command {
            "setBreakpoints" => Some(Group::Source(client.path_in(arguments)?)),
            "setFunctionBreakpoints" => Some(Group::Function),
            "setInstructionBreakpoints" => Some(Group::Instruction),
            "setDataBreakpoints" => Some(Group::Data),
            _ => None,
        })
    }

    /// With the line to which a breakpoint in a source has moved.
    fn trigger(
        &self,
        request: &Value,
        session: &Session,
        client: &Client,
    ) -> Result<(Trigger, Option<u32>), RequestError> {
        let (machine, program) = (session.machine(), session.program());
        let address = match self {
            Group::Source(path) => {
                let (line, addresses) = program.code_from(path, client.line_in(request)?)?;
                return Ok((Trigger::Break(addresses), Some(line)));
            }
            Group::Data => {
                let access = request["accessType"].as_str().unwrap_or("write");
                let watch =
                    Trigger::watch(string(request, "dataId")?, access != "write", access != "read", machine, program)?;
                return Ok((watch, None));
            }
            Group::Function => Expression::parse(string(request, "name")?)?.address(machine, program)?,
            Group::Instruction => {
                let address = u32::try_from(address_in(request, "instructionReference")?).ok();
                address
                    .filter(|&it| machine.peek_far(it).is_some())
                    .ok_or_else(|| RequestError::new("this is outside memory"))?
            }
        };
        Ok((Trigger::Break(vec![address]), None))
    }
}

struct Breakpoint {
    /// As the editor sent it.
    request: Value,
    /// As the editor is told of it.
    status: Value,
    point: Option<u32>,
}

#[derive(Default)]
pub(super) struct Breakpoints {
    groups: BTreeMap<Group, Vec<Breakpoint>>,
    made: u32,
}

impl Breakpoints {
    /// One that is sent again unchanged keeps its count of hits.
    pub fn replace(
        &mut self,
        group: Group,
        arguments: &Value,
        mut session: Option<&mut Session>,
        client: &Client,
    ) -> Answer {
        let requests = match (&arguments["breakpoints"], arguments["lines"].as_array()) {
            (Value::Array(requests), _) => requests.clone(),
            (Value::Null, lines) => lines.into_iter().flatten().map(|line| json!({"line": line})).collect(),
            _ => return Err(RequestError::lacking("breakpoints", "a list")),
        };
        let (mut old, mut new) = (self.groups.remove(&group).unwrap_or_default(), Vec::new());
        for request in requests {
            new.push(old.iter().position(|it| it.request == request).map(|index| old.remove(index)).unwrap_or_else(
                || {
                    self.made += 1;
                    let status = json!({"id": self.made, "verified": false, "reason": "pending"});
                    let mut breakpoint = Breakpoint { request, status, point: None };
                    session.iter_mut().for_each(|session| breakpoint.install(&group, session, client));
                    breakpoint
                },
            ));
        }
        if let Some(session) = session {
            session
                .debugger
                .change_points(|points| points.retain(|point| old.iter().all(|it| it.point != Some(point.number))));
        }
        let statuses = Value::from_iter(new.iter().map(|it| it.status.clone()));
        self.groups.insert(group, new);
        Ok(json!({"breakpoints": statuses}))
    }

    /// For those that came before the program.
    pub fn install_all(&mut self, session: &mut Session, client: &mut Client) {
        for (group, breakpoints) in &mut self.groups {
            for breakpoint in breakpoints {
                breakpoint.install(group, session, client);
                client.event("breakpoint", json!({"reason": "changed", "breakpoint": breakpoint.status}));
            }
        }
    }

    /// The reason to give for a stop at one of the debugger's points, and the breakpoint's id.
    pub fn owner_of(&self, point: u32) -> Option<(&'static str, &Value)> {
        self.groups.iter().find_map(|(group, breakpoints)| {
            let reason = match group {
                Group::Source(_) => "breakpoint",
                Group::Function => "function breakpoint",
                Group::Instruction => "instruction breakpoint",
                Group::Data => "data breakpoint",
            };
            breakpoints.iter().find(|it| it.point == Some(point)).map(|it| (reason, &it.status["id"]))
        })
    }
}

impl Breakpoint {
    fn install(&mut self, group: &Group, session: &mut Session, client: &Client) {
        let id = self.status["id"].take();
        self.status = self
            .add_point(group, session, client)
            .unwrap_or_else(|error| json!({"verified": false, "reason": "failed", "message": error.message}));
        self.status["id"] = id;
    }

    fn add_point(&mut self, group: &Group, session: &mut Session, client: &Client) -> Answer {
        let text = |key| self.request[key].as_str().filter(|text| !text.trim().is_empty());
        let (trigger, line) = group.trigger(&self.request, session, client)?;
        let condition = text("condition").map(|text| session.debugger.condition(text)).transpose()?;
        let (ignores, is_temporary) = text("hitCondition").map_or(Ok((0, false)), hits)?;

        let mut status = json!({"verified": true});
        if let Trigger::Break(addresses) = &trigger {
            let place = session.program().line_at(addresses[0]);
            status["instructionReference"] = reference(addresses[0]).into();
            status["source"] = place.map(|it| client.source(it.file)).into();
            status["line"] = line.or(place.map(|it| it.line.number)).map(|line| client.line(line)).into();
        }
        let (message, is_enabled) = (text("logMessage").map(str::to_owned), session.is_debugging);
        self.point = Some(session.debugger.add_point(trigger, condition, is_temporary));
        session.debugger.change_points(|points| {
            if let Some(point) = points.last_mut() {
                (point.ignores, point.message, point.is_enabled) = (ignores, message, is_enabled);
            }
        });
        Ok(status)
    }
}

/// How many hits pass, and whether only the next one stops.
fn hits(text: &str) -> Result<(u64, bool), RequestError> {
    let digits = text.trim_start_matches(['>', '=', ' ']);
    match (text[..text.len() - digits.len()].trim(), number::parse(digits.trim())) {
        (">", Some(count)) => Ok((count, false)),
        ("" | ">=", Some(count)) => Ok((count.saturating_sub(1), false)),
        ("=" | "==", Some(count @ 1..)) => Ok((count - 1, true)),
        _ => Err(RequestError::new(format!("`{text}` is no hit count: write 5, >= 5, > 5 or == 5"))),
    }
}
