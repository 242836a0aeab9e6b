//! Breakpoints and watchpoints.

use super::expression::{Evaluated, Expression, Location};
use super::program::Program;
use crate::common::{Banked, Diagnostic};
use crate::machine::{Hit, Machine, mark};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Trigger {
    /// At any of these far addresses.
    Break(Vec<u32>),
    Watch {
        /// With a page, only accesses that reach that page count. With none, all at these 16 bits do, and so do
        /// those that reach a page which is mirrored here.
        address: Banked,
        length: u16,
        reads: bool,
        writes: bool,
    },
}

impl Trigger {
    /// On `ADDR` or `ADDR:LEN`. A variable's length is what its line reserves.
    pub fn watch(
        text: &str,
        reads: bool,
        writes: bool,
        machine: &Machine,
        program: &Program,
    ) -> Result<Trigger, Diagnostic> {
        let (place, length) = text.split_once(':').unwrap_or((text, ""));
        let expression = Expression::parse(place)?;
        let address = expression.address(machine, program)?;
        let size = match expression.evaluate(machine, program)? {
            Evaluated::Lvalue(Location::Register(..)) | Evaluated::Bit(..) => {
                return Err(Diagnostic::error("only memory can be watched")
                    .help("for a register, give a breakpoint a condition"));
            }
            Evaluated::Lvalue(location) => {
                let variable = program
                    .symbol(place)
                    .and_then(|_| program.line_at(address))
                    .filter(|it| it.line.address == address);
                variable.map_or(location.bits() / 8, |it| it.line.length)
            }
            Evaluated::Constant(_) => 1,
        };
        let length =
            if length.is_empty() { size.into() } else { Expression::parse(length)?.value(machine, program)? };
        let length = u16::try_from(length).ok().filter(|&length| length > 0);
        let length = length.ok_or_else(|| Diagnostic::error("the length must be from 1 to 65535"))?;
        let address = machine.banking().resolve(address).unwrap_or(Banked::unpaged(address as u16));
        Ok(Trigger::Watch { address, length, reads, writes })
    }

    /// The address by which a watchpoint knows the byte that `hit` touched, if it is one of its own.
    pub(super) fn watched_byte(&self, hit: Hit, machine: &Machine) -> Option<Banked> {
        let &Trigger::Watch { address, length, reads, writes } = self else { return None };
        let (near, in_page) = match hit {
            Hit::Read(near, in_page) if reads => (near, in_page),
            Hit::Wrote(near, in_page) if writes => (near, in_page),
            Hit::EchoWrote(near) if writes => (near, None),
            _ => return None,
        };
        // A range may run on past the end of its window, where it has no page.
        let is_watched = |byte: &Banked| {
            let is_in_range = byte.near().wrapping_sub(address.near()) < length;
            is_in_range && machine.banking().seen_from(address, byte.near()) == *byte
        };
        let mirrors = in_page.into_iter().flat_map(|place| machine.mirrors_of(place)).map(Banked::unpaged);
        let visible_mirrors = mirrors.filter(|&mirror| machine.place_in_pages(mirror) == in_page);
        in_page.into_iter().chain([Banked::unpaged(near)]).chain(visible_mirrors).find(is_watched)
    }
}

/// What hit a watchpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Access {
    pub address: Banked,
    is_write: bool,
    /// The instruction's address, or `None` for the SNES's echo.
    instruction: Option<Banked>,
    /// Going backwards, the machine stops just before the access.
    pub(super) is_ahead: bool,
}

impl Access {
    pub(super) fn of(hit: Hit, address: Banked, instruction: Banked) -> Access {
        let is_write = !matches!(hit, Hit::Read(..));
        let is_by_cpu = !matches!(hit, Hit::EchoWrote(_));
        Access { address, is_write, instruction: is_by_cpu.then_some(instruction), is_ahead: false }
    }

    /// As in `$0010 (total) was written by $C004 (loop)`.
    pub fn describe(&self, program: &Program) -> String {
        let tense = if self.is_ahead { "is about to be" } else { "was" };
        let verb = if self.is_write { "written" } else { "read" };
        let by = self.instruction.map_or("the DSP, as part of its echo buffer".to_owned(), |it| program.describe(it));
        format!("{} {tense} {verb} by {by}", program.describe(self.address))
    }
}

/// A breakpoint, a watchpoint or a logpoint.
#[derive(Clone, Debug)]
pub(crate) struct Point {
    pub number: u32,
    pub trigger: Trigger,
    pub condition: Option<Expression>,
    pub is_enabled: bool,
    pub is_temporary: bool,
    pub hits: u64,
    /// How many more hits it lets pass, going forwards.
    pub ignores: u64,
    /// Logged in place of stopping, with each `{expression}` replaced by its value.
    pub message: Option<String>,
}

impl Point {
    /// Each near address at which it may be hit, with the marks that it needs there.
    pub(super) fn marks(&self, machine: &Machine) -> Vec<(u16, u8)> {
        match self.trigger {
            _ if !self.is_enabled => Vec::new(),
            Trigger::Break(ref addresses) => addresses.iter().map(|&address| (address as u16, mark::BREAK)).collect(),
            Trigger::Watch { address, length, reads, writes } => {
                let bits = u8::from(reads) * mark::WATCH_READ + u8::from(writes) * mark::WATCH_WRITE;
                let mut addresses = Vec::new();
                for byte in (0..length).map(|offset| address.wrapping_add(offset)) {
                    addresses.push(byte.near());
                    if let Some(place) = machine.place_in_pages(byte) {
                        addresses.push(place.near());
                        addresses.extend(machine.mirrors_of(place));
                    }
                }
                addresses.into_iter().map(|near| (near, bits)).collect()
            }
        }
    }

    pub(super) fn log(&self, machine: &mut Machine, program: &Program) -> Option<String> {
        let mut rest = self.message.as_deref()?;
        let mut text = String::new();
        machine.synchronise();
        while let Some((before, open)) = rest.split_once('{')
            && let Some((inner, after)) = open.split_once('}')
        {
            let value = Expression::parse(inner).and_then(|expression| expression.value(machine, program));
            text += before;
            text += &value.map_or_else(|error| format!("<{}>", error.message), |value| value.to_string());
            rest = after;
        }
        Some(text + rest)
    }

    /// A condition that cannot be worked out counts as true, so that the user gets to see why.
    pub(super) fn is_hit_by(&self, hit: Hit, machine: &mut Machine, program: &Program) -> bool {
        let is_touched = match (&self.trigger, hit) {
            (Trigger::Break(addresses), Hit::Arrived) => addresses.iter().any(|&address| machine.is_at(address)),
            (trigger, _) => trigger.watched_byte(hit, machine).is_some(),
        };
        self.is_enabled
            && is_touched
            && self.condition.as_ref().is_none_or(|condition| {
                machine.synchronise();
                condition.value(machine, program) != Ok(0)
            })
    }
}
