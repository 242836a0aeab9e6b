//! `eclock debug`.

mod commands;
mod memory;
mod motion;
mod points;
mod prompt;
mod source;
mod state;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use clap::Args;
use prompt::Prompt;

use super::Failure;
use super::messages;
use super::output::{self, Output};
use super::report::{self, Dump};
use super::setup::Setup;
use crate::common::Diagnostic;
use crate::debug::{Checking, Debugger, Expression, Prepared, Program};
use crate::machine::{Machine, Stop};

#[derive(Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    setup: Setup,
    /// Carry out this command first; repeatable
    #[arg(
        short = 'x',
        long = "command",
        value_name = "COMMAND",
        allow_hyphen_values = true,
        help_heading = "Debugging"
    )]
    commands: Vec<String>,
    /// End after those commands, or at the first that fails
    #[arg(long, help_heading = "Debugging")]
    batch: bool,
    /// Leave out the run-time checks
    #[arg(long, help_heading = "Debugging")]
    no_check: bool,
    /// Show memory at the end
    #[arg(long, value_name = "ADDR:LEN", help_heading = "Results")]
    dump: Vec<String>,
    /// Write the final state as JSON; - is stdout
    #[arg(long, value_name = "FILE", help_heading = "Results")]
    report: Option<PathBuf>,
}

struct Session {
    debugger: Debugger,
    /// Set by Ctrl-C.
    interrupted: Arc<AtomicBool>,
    /// Why the machine last came to rest, for the report.
    stop: Stop,
    /// The cycle and the nanosecond at which the stopwatch was reset.
    stopwatch: (u64, u64),
    displays: Vec<(Expression, Option<char>)>,
    /// Where a bare `list` and a bare `x` go on.
    next_line: Option<(String, u32)>,
    examined: memory::Examined,
    line_is_open: bool,
    has_quit: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Prepared { mut machine, description, images, call } = arguments.setup.prepare()?;
    let dumps =
        arguments.dump.iter().map(|dump| Dump::parse(dump, &machine, &images)).collect::<Result<Vec<_>, _>>()?;
    arguments.setup.check_outputs(&Vec::from_iter(arguments.report.as_deref()), &images)?;
    let report = arguments.report.as_deref().map(Output::create).transpose()?;
    let eeprom = arguments.setup.eeprom.as_deref().map(Output::create).transpose()?;
    // Stdin is for commands, so the serial port hears only `--input` and the `input` command.
    machine.console_mut().end_input();
    let program = Arc::new(Program::new(images, description.chip));
    let checking = if arguments.no_check { Checking::Off } else { Checking::All };
    let mut session = Session::new(Debugger::new(machine, program, call, checking));

    let result = session.converse(arguments);
    let machine = session.machine();
    let mut files = Vec::new();
    if let Some(file) = eeprom {
        files.push((file, machine.eeprom_image(&description)?));
    }
    files.push(match report {
        Some(file) => (file, report::json(machine, session.stop, &dumps).into()),
        None => (Output::create("-".as_ref())?, String::from_iter(dumps.iter().map(|dump| dump.table(machine))).into()),
    });
    output::finish_all(files).and(result)
}

impl Session {
    fn new(debugger: Debugger) -> Session {
        let interrupted = Arc::new(AtomicBool::new(false));
        let _ = signal_hook::flag::register(signal_hook::consts::SIGINT, interrupted.clone());
        let (stopwatch, displays, next_line, examined, line_is_open, has_quit) = Default::default();
        Session {
            debugger,
            interrupted,
            stop: Stop::Steps,
            stopwatch,
            displays,
            next_line,
            examined,
            line_is_open,
            has_quit,
        }
    }

    fn converse(&mut self, arguments: &Arguments) -> Result<(), Failure> {
        if !arguments.batch {
            self.show_place()?;
        }
        let mut given = arguments.commands.iter().cloned();
        let mut prompt = (!arguments.batch).then(|| Prompt::new(self.debugger.program().clone()));
        while !self.has_quit {
            let Some(line) = given.next().or_else(|| prompt.as_mut()?.read()) else { break };
            // Pasted text may hold several commands.
            match line.lines().try_for_each(|line| commands::execute(self, line)) {
                Err(Failure::Input(error)) if !arguments.batch => messages::show(error.diagnostics()),
                result => result?,
            }
        }
        Ok(())
    }

    fn machine(&self) -> &Machine {
        self.debugger.machine()
    }

    fn program(&self) -> &Program {
        self.debugger.program()
    }

    /// Prints a line of its own, also after serial output that did not end one.
    fn say(&mut self, text: &str) -> Result<(), Failure> {
        let gap = if std::mem::take(&mut self.line_is_open) { "\n" } else { "" };
        output::print(&format!("{gap}{}\n", text.trim_end()))
    }

    fn address(&self, text: &str) -> Result<u32, Diagnostic> {
        Expression::parse(text)?.address(self.machine(), self.program())
    }

    /// A count that may be left out.
    fn count(&self, text: &str, default: u64) -> Result<u64, Diagnostic> {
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
