//! What the commands work on: the debugger, and what one command leaves for the next.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::cli::eeprom::EepromFile;
use crate::cli::{Failure, interrupt, output};
use crate::common::Diagnostic;
use crate::debug::{Debugger, Expression, Program};
use crate::machine::{Machine, Stop};

pub(super) struct Session {
    pub debugger: Debugger,
    /// Set by Ctrl-C, and by the signals that end the session.
    pub interrupted: Arc<AtomicBool>,
    pub eeprom: Option<EepromFile>,
    /// The commands are all given and a file waits for their result, so they go on when nobody reads stdout.
    pub outlasts_reader: bool,
    pub reader_has_gone: Cell<bool>,
    /// With `--call`, the routine's return ends a `continue`.
    pub has_call: bool,
    /// Why the machine last stopped, for the report.
    pub stop: Stop,
    /// The cycle and the nanosecond at which the stopwatch was reset.
    pub stopwatch: (u64, u64),
    pub displays: Vec<(Expression, Option<char>)>,
    /// Where a bare `list` and a bare `x` go on.
    pub next_line: Option<(String, u32)>,
    pub examined: Examined,
    /// The serial port's output does not end with a new line.
    pub line_is_open: bool,
    pub has_quit: bool,
}

/// What `x` showed last, and where it goes on.
#[derive(Clone, Copy)]
pub(super) struct Examined {
    pub address: u32,
    pub count: usize,
    pub format: char,
    pub is_word: bool,
}

impl Default for Examined {
    fn default() -> Examined {
        Examined { address: 0, count: 1, format: 'x', is_word: false }
    }
}

impl Session {
    pub fn new(debugger: Debugger, eeprom: Option<EepromFile>) -> Session {
        Session {
            debugger,
            interrupted: interrupt::catch_with_harmless_ctrl_c(),
            eeprom,
            outlasts_reader: false,
            reader_has_gone: Cell::new(false),
            has_call: false,
            stop: Stop::Steps,
            stopwatch: (0, 0),
            displays: Vec::new(),
            next_line: None,
            examined: Examined::default(),
            line_is_open: false,
            has_quit: false,
        }
    }

    pub fn prepare_emergency_save(&self) {
        match &self.eeprom {
            Some(file) => interrupt::set_emergency_save(file.emergency_save(self.machine())),
            None => interrupt::instead_of_emergency_save(|| ()),
        }
    }

    pub fn print(&self, bytes: &[u8]) -> Result<(), Failure> {
        // The write may wait for ever on a reader that has stalled.
        self.prepare_emergency_save();
        let printed = output::print_bytes(bytes);
        if let Err(Failure::ClosedPipe) = printed {
            self.reader_has_gone.set(true);
        }
        if self.outlasts_reader { output::ignore_closed_pipe(printed) } else { printed }
    }

    pub fn machine(&self) -> &Machine {
        self.debugger.machine()
    }

    pub fn program(&self) -> &Program {
        self.debugger.program()
    }

    /// Prints a line of its own, also after serial output that did not end one.
    pub fn say(&mut self, text: &str) -> Result<(), Failure> {
        let gap = if std::mem::take(&mut self.line_is_open) { "\n" } else { "" };
        self.print(format!("{gap}{}\n", text.trim_end()).as_bytes())
    }

    pub fn address(&self, text: &str) -> Result<u32, Diagnostic> {
        Expression::parse(text)?.address(self.machine(), self.program())
    }

    /// A count that may be left out.
    pub fn count(&self, text: &str, default: u64) -> Result<u64, Diagnostic> {
        if text.is_empty() {
            return Ok(default);
        }
        let value = Expression::parse(text)?.value(self.machine(), self.program())?;
        u64::try_from(value)
            .ok()
            .filter(|&value| value < 1 << 62)
            .ok_or_else(|| Diagnostic::error(format!("{value} is out of range")))
    }
}
