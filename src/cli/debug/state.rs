//! Showing and changing registers, variables and the board.

use super::session::Session;
use super::syntax::{formatted, split, split_format};
use super::{points, source};
use crate::chips;
use crate::cli::report::{self, parts};
use crate::cli::{Failure, values};
use crate::common::Diagnostic;
use crate::debug::{Action, Evaluated, Expression, Location, inspect};
use crate::isa::RegisterInfo;

fn parse(text: &str) -> Result<(Expression, Option<char>), Diagnostic> {
    match split_format(text) {
        (letters @ ("" | "x" | "d" | "u" | "t" | "c"), text) => Ok((Expression::parse(text)?, letters.chars().next())),
        (letters, _) => {
            Err(Diagnostic::error(format!("`/{letters}` is no format")).help("the formats are x, d, u, t and c"))
        }
    }
}

fn shown(session: &Session, expression: &Expression, format: Option<char>) -> Result<String, Diagnostic> {
    let evaluated = expression.evaluate(session.machine(), session.program())?;
    let value = evaluated.read(session.machine())?;
    let bits = evaluated.bits();
    let register = session.program().register(&expression.to_string());
    Ok(match (format, evaluated, register) {
        (None, Evaluated::Lvalue(Location::Memory { .. }), Some(register)) => register_row(register, value),
        (None, Evaluated::Bit(..), _) | (Some('d'), Evaluated::Constant(_), _) => format!("{expression} = {value}"),
        (None, ..) => format!("{expression} = {value} ({})", formatted(value, bits, 'x')),
        (Some(format), ..) => format!("{expression} = {}", formatted(value, bits, format)),
    })
}

/// A chip's register, with each of its bits that has a name of its own.
fn register_row(register: &chips::Register, value: i64) -> String {
    let width = if register.is_word { 16 } else { 8 };
    let mut row = format!("{} = {} ", register.name, formatted(value, width, 'x'));
    let is_only_numbered = |name: &str| name.starts_with("BIT") || name.starts_with(&register.name);
    for bit in register.bits.iter().filter(|bit| !is_only_numbered(&bit.name)) {
        row += &format!(" {}={}", bit.name, value >> bit.number & 1);
    }
    row.trim_end().to_owned()
}

pub(super) fn print(session: &mut Session, text: &str) -> Result<(), Failure> {
    let (expression, format) = parse(text)?;
    session.say(&shown(session, &expression, format)?)
}

pub(super) fn display(session: &mut Session, text: &str) -> Result<(), Failure> {
    print(session, text)?;
    session.displays.push(parse(text)?);
    Ok(())
}

pub(super) fn undisplay(session: &mut Session, _: &str) -> Result<(), Failure> {
    session.displays.clear();
    Ok(())
}

pub(super) fn show_displays(session: &mut Session) -> Result<(), Failure> {
    for (expression, format) in session.displays.clone() {
        session.say(&shown(session, &expression, format)?)?;
    }
    Ok(())
}

pub(super) fn set(session: &mut Session, text: &str) -> Result<(), Failure> {
    let text = ["var ", "variable "].iter().find_map(|word| text.strip_prefix(word)).unwrap_or(text);
    let (target, value) = text.split_once('=').ok_or_else(|| Diagnostic::error("write `set TARGET = EXPRESSION`"))?;
    Ok(session.debugger.assign(target, value)?)
}

pub(super) fn info(session: &mut Session, text: &str) -> Result<(), Failure> {
    let (topic, name) = split(text);
    let machine = session.machine();
    let topics = ["registers", "breakpoints", "watchpoints", "devices", "board", "stack"];
    let rows: Vec<String> = match topics.into_iter().find(|known| known.starts_with(topic)) {
        Some("registers") if name.is_empty() => {
            let row = |&RegisterInfo { name, register, bits }: &RegisterInfo| {
                let value = machine.get(register);
                format!("{name:4}{:7}{value}", formatted(value.into(), bits, 'x'))
            };
            machine.arch().registers.iter().map(row).collect()
        }
        Some("registers") => return print(session, name),
        Some("breakpoints" | "watchpoints") => {
            session.debugger.points().iter().map(|point| points::describe(session, point)).collect()
        }
        Some("devices") => device_rows(session, &name.to_ascii_uppercase()),
        Some("board") => {
            machine.readouts().iter().filter_map(|(name, readout)| parts::summary(name, readout)).collect()
        }
        Some(_) => return source::backtrace(session, ""),
        None => {
            return Err(Diagnostic::error(
                "write `info registers`, `info breakpoints`, `info devices` or `info board`",
            )
            .into());
        }
    };
    session.say(&if rows.is_empty() { "There are none".to_owned() } else { rows.join("\n") })
}

/// The registers whose names begin so. Looking at them has no effect.
fn device_rows(session: &Session, beginning: &str) -> Vec<String> {
    let machine = session.machine();
    let registers = session.program().registers();
    let row = |register: &chips::Register| {
        let address = machine.register_address(register.address);
        let value = inspect::device_register(machine, register).read(machine).ok()?;
        Some(format!("${address:04X}  {}", register_row(register, value)))
    };
    registers.iter().filter(|register| register.name.starts_with(beginning)).filter_map(row).collect()
}

pub(super) fn stopwatch(session: &mut Session, word: &str) -> Result<(), Failure> {
    let cycles = session.machine().cycles();
    let nanoseconds = session.machine().nanoseconds();
    match word {
        "" => {}
        "reset" => session.stopwatch = (cycles, nanoseconds),
        _ => return Err(Diagnostic::error("write `stopwatch` or `stopwatch reset`").into()),
    }
    let sign = if cycles < session.stopwatch.0 { "-" } else { "" };
    let time = report::duration(nanoseconds.abs_diff(session.stopwatch.1) as f64 / 1e9);
    session.say(&format!("{sign}{} cycles ({sign}{time})", cycles.abs_diff(session.stopwatch.0)))
}

pub(super) fn input(session: &mut Session, text: &str) -> Result<(), Failure> {
    session.debugger.act(Action::Type(values::escaped(text).map_err(Diagnostic::error)?.0));
    Ok(())
}

pub(super) fn drive(session: &mut Session, text: &str) -> Result<(), Failure> {
    let (name, value) = text.split_once('=').ok_or_else(|| Diagnostic::error("write `drive NAME=VALUE`"))?;
    Ok(session.debugger.drive(name, value)?)
}
