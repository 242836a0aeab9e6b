//! Watchpoints, and breakpoints that have a condition. They are kept as typed, so that they follow their labels.

use super::responses;
use crate::common::Diagnostic;
use crate::debug::inspect::bytes_at;
use crate::debug::{Debugger, Expression, Trigger};

const BYTES_SHOWN: u16 = 32;

pub(super) struct Watch {
    kind: String,
    text: String,
    /// What it comes to in the present build.
    pub point: Result<(Trigger, Option<Expression>), Diagnostic>,
}

impl Watch {
    pub fn new(kind: &str, text: &str, debugger: &Debugger) -> Result<Watch, Diagnostic> {
        Ok(Watch { kind: kind.to_owned(), text: text.to_owned(), point: Ok(resolve(kind, text, debugger)?) })
    }

    pub fn renew(&mut self, debugger: &Debugger) {
        self.point = resolve(&self.kind, &self.text, debugger);
    }

    pub fn row(&self, debugger: &Debugger) -> responses::Watch {
        let (address, length) = match self.point {
            Ok((Trigger::Watch { address, length, .. }, _)) => (address.into(), length.min(BYTES_SHOWN)),
            Ok((Trigger::Break(ref addresses), _)) => (addresses.first().copied().unwrap_or(0), 0),
            Err(_) => (0, 0),
        };
        let bytes = bytes_at(debugger.machine(), address, length.into());
        let error = self.point.as_ref().err().map(|error| error.message.clone());
        responses::Watch { kind: self.kind.clone(), text: self.text.clone(), address, bytes, error }
    }
}

fn resolve(kind: &str, text: &str, debugger: &Debugger) -> Result<(Trigger, Option<Expression>), Diagnostic> {
    let machine = debugger.machine();
    let program = debugger.program();
    let (place, condition) = text.split_once(" if ").map_or((text, None), |(it, rest)| (it.trim(), Some(rest)));
    let line = place.rsplit_once(':').and_then(|(file, number)| Some((file, number.parse().ok()?)));
    let trigger = match (kind, line) {
        ("write" | "read" | "access", _) => Trigger::watch(place, kind != "write", kind != "read", machine, program)?,
        ("reach", Some((file, number))) => Trigger::Break(program.code_from(file, number)?.1),
        ("reach", None) => Trigger::Break(vec![Expression::parse(place)?.address(machine, program)?]),
        _ => return Err(Diagnostic::error(format!("there is no kind of watch `{kind}`"))),
    };
    Ok((trigger, condition.map(|text| debugger.condition(text)).transpose()?))
}
