//! The commands for breakpoints and watchpoints.

use super::session::Session;
use super::syntax::split;
use crate::cli::Failure;
use crate::common::Diagnostic;
use crate::debug::{Expression, Point, Trigger};

/// A file and a line, if the place is written as one. As in gdb, a bare decimal number is a line.
pub(super) fn as_line(session: &Session, place: &str) -> Option<(String, u32)> {
    let (file, number) = place.rsplit_once(':').map_or((None, place), |(file, number)| (Some(file), number));
    let here = || {
        session.program().line_at(session.machine().banked_pc()).or(session.program().lines().next()).map(|it| it.file)
    };
    Some((file.or_else(here)?.to_owned(), number.parse().ok()?))
}

pub(super) fn locate(session: &Session, place: &str) -> Result<Vec<u32>, Diagnostic> {
    match as_line(session, place) {
        Some((file, number)) => Ok(session.program().code_from(&file, number)?.1),
        None if place.is_empty() => Ok(vec![session.machine().banked_pc().number()]),
        None => Ok(vec![session.address(place)?]),
    }
}

fn split_condition<'a>(session: &Session, text: &'a str) -> Result<(&'a str, Option<Expression>), Diagnostic> {
    match text.strip_prefix("if ").map(|rest| ("", rest)).or(text.split_once(" if ")) {
        Some((place, text)) => Ok((place.trim(), Some(session.debugger.condition(text)?))),
        None => Ok((text, None)),
    }
}

pub(super) fn add_break(session: &mut Session, text: &str, is_temporary: bool) -> Result<(), Failure> {
    let (place, condition) = split_condition(session, text)?;
    add(session, Trigger::Break(locate(session, place)?), condition, is_temporary)
}

pub(super) fn add_watch(session: &mut Session, text: &str, reads: bool, writes: bool) -> Result<(), Failure> {
    let (place, condition) = split_condition(session, text)?;
    let trigger = Trigger::watch(place, reads, writes, session.machine(), session.program())?;
    add(session, trigger, condition, false)
}

fn add(
    session: &mut Session,
    trigger: Trigger,
    condition: Option<Expression>,
    is_temporary: bool,
) -> Result<(), Failure> {
    session.debugger.add_point(trigger, condition, is_temporary);
    let text = session.debugger.points().last().map(|point| describe(session, point)).unwrap_or_default();
    session.say(&text)
}

pub(super) fn describe(session: &Session, point: &Point) -> String {
    let program = session.program();
    let mut text = match point.trigger {
        Trigger::Break(ref addresses) => {
            let places: Vec<String> = addresses.iter().map(|&address| program.describe(address)).collect();
            let line = addresses.first().and_then(|&address| program.line_at(address));
            let line = line.map_or(String::new(), |it| format!(", {}:{}", it.file, it.line.number));
            format!("Breakpoint {} at {}{line}", point.number, places.join(" and "))
        }
        Trigger::Watch { address, length, reads, writes } => {
            let kind = match (reads, writes) {
                (false, _) => "writes",
                (true, false) => "reads",
                (true, true) => "reads and writes",
            };
            let bytes = if length == 1 { String::new() } else { format!("{length} bytes from ") };
            format!("Watchpoint {} on {kind} of {bytes}{}", point.number, program.describe(address))
        }
    };
    if let Some(condition) = &point.condition {
        text += &format!(", if {condition}");
    }
    if !point.is_enabled {
        text += ", disabled";
    }
    if point.hits > 0 {
        text += &format!(", hits: {}", point.hits);
    }
    text
}

/// Changes the points with these numbers, or all of them for none. `change` says whether to keep one.
fn change(session: &mut Session, numbers: &str, mut change: impl FnMut(&mut Point) -> bool) -> Result<(), Failure> {
    let known = |word: &str| {
        word.parse().ok().filter(|&number| session.debugger.points().iter().any(|point| point.number == number))
    };
    let numbers = numbers.split_whitespace().map(|word| {
        known(word).ok_or_else(|| Diagnostic::error(format!("there is no breakpoint or watchpoint {word}")))
    });
    let numbers = numbers.collect::<Result<Vec<u32>, _>>()?;
    session.debugger.change_points(|points| {
        points.retain_mut(|point| !(numbers.is_empty() || numbers.contains(&point.number)) || change(point))
    });
    Ok(())
}

fn edit(session: &mut Session, numbers: &str, edit: impl Fn(&mut Point)) -> Result<(), Failure> {
    change(session, numbers, |point| {
        edit(point);
        true
    })
}

pub(super) fn delete(session: &mut Session, numbers: &str) -> Result<(), Failure> {
    change(session, numbers, |_| false)
}

pub(super) fn enable(session: &mut Session, numbers: &str, is_enabled: bool) -> Result<(), Failure> {
    edit(session, numbers, |point| point.is_enabled = is_enabled)
}

pub(super) fn set_condition(session: &mut Session, text: &str) -> Result<(), Failure> {
    let (number, text) = split(text);
    let condition = (!text.is_empty()).then(|| session.debugger.condition(text)).transpose()?;
    edit(session, number, |point| point.condition = condition.clone())
}

pub(super) fn ignore(session: &mut Session, text: &str) -> Result<(), Failure> {
    let (number, count) = split(text);
    let count = session.count(count, 1)?;
    edit(session, number, |point| point.ignores = count)
}
