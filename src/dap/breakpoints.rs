//! The editor's breakpoints, and the debugger's points that stand for them.

use std::collections::BTreeMap;

use serde_json::Value;

use super::client::{Client, reference};
use super::error::{Answer, RequestError};
use super::memory::address_in;
use super::requests::{self, SetBreakpoints};
use super::responses::{self, Event, StopKind};
use super::session::Session;
use crate::common::number;
use crate::debug::{Expression, Trigger};
use crate::protocol::lenient::{self, BadField};

/// Those that one request replaces together.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Group {
    Source(String),
    Function,
    Instruction,
    Data,
}

impl Group {
    fn stop_kind(&self) -> StopKind {
        match self {
            Group::Source(_) => StopKind::Breakpoint,
            Group::Function => StopKind::FunctionBreakpoint,
            Group::Instruction => StopKind::InstructionBreakpoint,
            Group::Data => StopKind::DataBreakpoint,
        }
    }

    /// With the line to which a breakpoint in a source has moved.
    fn trigger(
        &self,
        request: &requests::Breakpoint,
        session: &Session,
        client: &Client,
    ) -> Answer<(Trigger, Option<u32>)> {
        let machine = session.machine();
        let program = session.program();
        let address = match self {
            Group::Source(path) => {
                let (line, addresses) = program.code_from(path, client.line_in(request.line)?)?;
                return Ok((Trigger::Break(addresses), Some(line)));
            }
            Group::Data => {
                let access = request.access_type.text().unwrap_or("write");
                let watched = request.data_id.require("dataId")?;
                return Ok((Trigger::watch(watched, access != "write", access != "read", machine, program)?, None));
            }
            Group::Function => Expression::parse(request.name.require("name")?)?.address(machine, program)?,
            Group::Instruction => {
                let address = address_in(&request.instruction_reference, "instructionReference", request.offset)?;
                machine.far_address(address).ok_or_else(|| RequestError::new("this is outside memory"))?
            }
        };
        Ok((Trigger::Break(vec![address]), None))
    }
}

struct Breakpoint {
    /// As the editor sent it.
    request: Value,
    status: responses::Breakpoint,
    /// The number of the debugger's point.
    point: Option<u32>,
}

#[derive(Default)]
pub(super) struct Breakpoints {
    groups: BTreeMap<Group, Vec<Breakpoint>>,
    last_id: u32,
}

impl Breakpoints {
    /// One that is sent again unchanged keeps its count of hits.
    pub fn replace(
        &mut self,
        group: Group,
        arguments: &SetBreakpoints,
        mut session: Option<&mut Session>,
        client: &Client,
    ) -> Answer<responses::Breakpoints> {
        let requests = requested(arguments)?;
        let mut old = self.groups.remove(&group).unwrap_or_default();
        let mut new = Vec::new();
        for request in requests {
            if let Some(index) = old.iter().position(|known| known.request == request) {
                new.push(old.remove(index));
                continue;
            }
            self.last_id += 1;
            let status = responses::Breakpoint { id: self.last_id, reason: Some("pending"), ..Default::default() };
            let mut breakpoint = Breakpoint { request, status, point: None };
            if let Some(session) = &mut session {
                breakpoint.install(&group, session, client);
            }
            new.push(breakpoint);
        }
        if let Some(session) = session {
            let is_dropped = |number| old.iter().any(|it| it.point == Some(number));
            session.debugger.change_points(|points| points.retain(|point| !is_dropped(point.number)));
        }
        let breakpoints = new.iter().map(|it| it.status.clone()).collect();
        self.groups.insert(group, new);
        Ok(responses::Breakpoints { breakpoints })
    }

    /// For those that came before the program.
    pub fn install_all(&mut self, session: &mut Session, client: &mut Client) {
        for (group, breakpoints) in &mut self.groups {
            for breakpoint in breakpoints {
                breakpoint.install(group, session, client);
                client.event(Event::Breakpoint { reason: "changed", breakpoint: breakpoint.status.clone() });
            }
        }
    }

    /// The reason to give for a stop at one of the debugger's points, and the breakpoint's id.
    pub fn owner_of(&self, point: u32) -> Option<(StopKind, u32)> {
        self.groups.iter().find_map(|(group, breakpoints)| {
            let owner = breakpoints.iter().find(|it| it.point == Some(point))?;
            Some((group.stop_kind(), owner.status.id))
        })
    }
}

fn requested(arguments: &SetBreakpoints) -> Result<Vec<Value>, BadField> {
    let Some(breakpoints) = &arguments.breakpoints else {
        let at_line = |line: &Value| Value::from_iter([("line", line.clone())]);
        return Ok(arguments.lines.items().iter().map(at_line).collect());
    };
    breakpoints.0.clone().ok_or_else(|| BadField::new("breakpoints", "a list"))
}

impl Breakpoint {
    fn install(&mut self, group: &Group, session: &mut Session, client: &Client) {
        self.status = self.add_point(group, session, client).unwrap_or_else(|error| responses::Breakpoint {
            id: self.status.id,
            reason: Some("failed"),
            message: Some(error.message),
            ..Default::default()
        });
    }

    fn add_point(&mut self, group: &Group, session: &mut Session, client: &Client) -> Answer<responses::Breakpoint> {
        let request: requests::Breakpoint = lenient::read(&self.request);
        let (trigger, line) = group.trigger(&request, session, client)?;
        let condition = filled_in(request.condition.text()).map(|text| session.debugger.condition(text)).transpose()?;
        let (ignores, is_temporary) = filled_in(request.hit_condition.text()).map_or(Ok((0, false)), hits)?;

        let mut status = responses::Breakpoint { id: self.status.id, verified: true, ..Default::default() };
        if let Trigger::Break(addresses) = &trigger {
            let place = session.program().line_at(addresses[0]);
            status.instruction_reference = Some(reference(addresses[0]));
            status.source = place.and_then(|it| client.source(it.file));
            status.line = line.or(place.map(|it| it.line.number)).map(|line| client.line(line));
        }
        self.point = Some(session.debugger.add_point(trigger, condition, is_temporary));
        session.debugger.change_points(|points| {
            if let Some(point) = points.last_mut() {
                point.ignores = ignores;
                point.message = filled_in(request.log_message.text()).map(str::to_owned);
                point.is_enabled = session.is_debugging;
            }
        });
        Ok(status)
    }
}

/// An editor sends a blank text for a box that the user has emptied.
fn filled_in(text: Option<&str>) -> Option<&str> {
    text.filter(|text| !text.trim().is_empty())
}

/// How many hits pass, and whether only the next one stops.
fn hits(text: &str) -> Answer<(u64, bool)> {
    let digits = text.trim_start_matches(['>', '=', ' ']);
    match (text[..text.len() - digits.len()].trim(), number::parse(digits.trim())) {
        (">", Some(count)) => Ok((count, false)),
        ("" | ">=", Some(count)) => Ok((count.saturating_sub(1), false)),
        ("=" | "==", Some(count @ 1..)) => Ok((count - 1, true)),
        _ => Err(RequestError::new(format!("`{text}` is no hit count: write 5, >= 5, > 5 or == 5"))),
    }
}
