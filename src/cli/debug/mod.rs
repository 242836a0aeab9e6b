//! `eclock debug`.

mod commands;
mod execution;
mod memory;
mod points;
mod prompt;
mod session;
mod source;
mod state;
mod syntax;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;
use prompt::Prompt;
use session::Session;

use super::eeprom::EepromFile;
use super::output::{self, Output, extension};
use super::report::{self, Dump};
use super::setup::{Setup, check_outputs};
use super::{Failure, interrupt, messages, show_warnings};
use crate::common::Disk;
use crate::debug::Checking;
use crate::launch;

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

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let spec = arguments.setup.spec();
    let mut launched = show_warnings(launch::build(&spec, &Disk))?;
    let dumps = Dump::parse_all(&arguments.dump, &launched)?;
    check_outputs(&spec, arguments.report.as_deref().as_slice(), &launched.images)?;
    extension::warn_if_foreign(arguments.report.as_deref(), "JSON", "json");
    let report = arguments.report.as_deref().map(Output::create).transpose()?;
    let eeprom = EepromFile::create(&spec, &launched.description)?;
    // Stdin is for commands, so the serial port hears only `--input` and the `input` command.
    launched.machine.console_mut().end_input();
    let checking = if arguments.no_check { Checking::Off } else { Checking::All };
    let mut session = Session::new(launched.into_debugger(checking, Arc::new(Disk)), eeprom);
    session.has_call = spec.start.call.is_some();
    let has_report_file = arguments.report.as_deref().is_some_and(|path| !output::is_stdout(path));
    session.outlasts_reader = arguments.batch && (has_report_file || session.eeprom.is_some());

    let result = session.command_loop(arguments, &dumps);
    let saved = session.eeprom.take().map_or(Ok(()), |file| file.save(session.machine()));
    let machine = session.machine();
    let last = match report {
        Some(file) => (file, report::json(machine, session.stop, &dumps)),
        None => (Output::stdout(), String::from_iter(dumps.iter().map(|dump| dump.table(machine)))),
    };
    output::both(result, output::both(saved, output::finish_all(vec![last])))
}

impl Session {
    fn command_loop(&mut self, arguments: &Arguments, dumps: &[Dump]) -> Result<(), Failure> {
        if !arguments.batch {
            self.show_place()?;
        }
        let mut given = arguments.commands.iter().cloned();
        let mut prompt = (!arguments.batch).then(|| Prompt::new(self.debugger.program().clone()));
        while !self.has_quit && !interrupt::is_ending() {
            let ask = || self.ask(prompt.as_mut()?, arguments.report.as_deref(), dumps);
            let Some(line) = given.next().or_else(ask) else { break };
            match self.execute_lines(&line) {
                Err(Failure::Input(error)) if !arguments.batch => messages::show(error.diagnostics()),
                result => result?,
            }
        }
        Ok(())
    }

    /// Pasted text may hold several commands. The first that fails drops the others.
    fn execute_lines(&mut self, text: &str) -> Result<(), Failure> {
        for line in text.lines().take_while(|_| !interrupt::is_ending()) {
            commands::execute(self, line)?;
        }
        Ok(())
    }

    /// The prompt cannot be woken by a signal, so it leaves behind all that the end of the session would write.
    fn ask(&self, prompt: &mut Prompt, report: Option<&Path>, dumps: &[Dump]) -> Option<String> {
        let restore_terminal = prompt::terminal_restorer();
        let save_eeprom = self.eeprom.as_ref().map(|file| file.emergency_save(self.machine()));
        let report = report.map(|path| (path.to_owned(), report::json(self.machine(), self.stop, dumps)));
        interrupt::set_emergency_save(move || {
            if let Some(save_eeprom) = save_eeprom {
                save_eeprom();
            }
            restore_terminal();
            if let Some((path, text)) = report
                && let Err(failure) = output::write_files(&[(&path, text.as_bytes())])
            {
                failure.show();
            }
        });
        let line = interrupt::idle(|| prompt.read());
        // The report would be out of date after the next command.
        self.prepare_emergency_save();
        line
    }
}
