//! Where the program is, in its source.

use super::session::Session;
use super::{memory, points};
use crate::cli::Failure;
use crate::common::{Banked, Diagnostic, Place};
use crate::debug::{inspect, register_line};

const LISTED_LINES: u32 = 10;

impl Session {
    /// The place, the next line or instruction, and the registers.
    pub(super) fn show_place(&mut self) -> Result<(), Failure> {
        let machine = self.machine();
        let pc = self.machine().banked_pc();
        let next = match self.program().place_of(pc).filter(|place| !place.text.is_empty()) {
            Some(Place { line, text, .. }) => format!("{line:<6}{}", printable(&text)),
            None => memory::instruction_row(self, pc.number()).0,
        };
        let frontier = Some(self.debugger.frontier()).filter(|&frontier| frontier > machine.cycles());
        let of = frontier.map_or(String::new(), |frontier| format!(" of {frontier}"));
        let asleep = if machine.is_asleep() { ", asleep" } else { "" };
        let text =
            format!("{}, cycle {}{of}{asleep}\n{next}\n{}", self.place(pc), machine.cycles(), register_line(machine));
        self.next_line = None;
        self.say(&text)
    }

    fn place(&self, address: Banked) -> String {
        let line =
            self.program().line_at(address).map_or(String::new(), |it| format!(" at {}:{}", it.file, it.line.number));
        format!("{}{line}", self.program().describe(address))
    }
}

fn printable(line: &str) -> String {
    line.replace(|letter: char| letter.is_control() && letter != '\t', " ")
}

pub(super) fn backtrace(session: &mut Session, _: &str) -> Result<(), Failure> {
    let program = session.program();
    let mut text = String::new();
    for (depth, frame) in inspect::backtrace(session.machine(), program).iter().enumerate() {
        let routine = frame.routine.as_ref().map_or(String::new(), |(name, _)| format!(", in {name}"));
        text += &format!("#{depth:<2} {}{routine}\n", session.place(frame.address));
        if let Some(cause) = frame.cause(program) {
            text += &format!("    <{cause}>\n");
        }
    }
    session.say(&text)
}

pub(super) fn list(session: &mut Session, place: &str) -> Result<(), Failure> {
    let around = |(file, number): (String, u32)| (file, number.saturating_sub(LISTED_LINES / 2).max(1));
    let (file, first) = match (session.next_line.clone(), points::as_line(session, place)) {
        (Some(next), _) if place.is_empty() => next,
        (_, Some((file, number))) => around((session.program().file_named(&file)?.to_owned(), number)),
        (_, None) => {
            let address = points::locate(session, place)?[0];
            let missing = || {
                Diagnostic::error(format!("there is no source for ${address:04X}"))
                    .help("`disassemble` shows the instructions")
            };
            let source = session.program().line_at(address).ok_or_else(missing)?;
            around((source.file.to_owned(), source.line.number))
        }
    };
    let here =
        session.program().line_at(session.machine().banked_pc()).filter(|it| it.file == file).map(|it| it.line.number);
    let contents = session.program().files.reread(&file);
    let lines = contents.lines().zip(1..).skip(first as usize - 1).take(LISTED_LINES as usize);
    let row = |(line, number): (&str, u32)| {
        format!("{}{number:<6}{}\n", if here == Some(number) { "=>" } else { "  " }, printable(line.trim_end()))
    };
    let text: String = lines.map(row).collect();
    if text.is_empty() {
        return Err(Diagnostic::error(format!("{file} cannot be read, or ends before line {first}")).into());
    }
    session.next_line = Some((file, first.saturating_add(LISTED_LINES)));
    session.say(&text)
}
