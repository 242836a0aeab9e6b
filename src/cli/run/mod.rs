//! `eclock run`.

mod panel;
mod pty;
mod session;
mod terminal;

use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use session::Session;
use terminal::{Speed, Terminal};

use super::Failure;
use super::messages;
use super::output::{self, Output};
use super::report::{self, Dump};
use super::setup::Setup;
use super::values::{self, Bytes, Scope};
use crate::common::Diagnostic;
use crate::debug::{Checking, Checks, Evidence, Prepared, Profile, Program, Trace, Waveform};
use crate::image::Format;
use crate::machine::{Goal, Run};

#[derive(Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    setup: Setup,

    /// Stop after N instructions
    #[arg(long, value_name = "N", value_parser = values::count, help_heading = "Stopping")]
    steps: Option<u64>,
    /// Stop at the first instruction boundary at or past N cycles
    #[arg(long, value_name = "N", value_parser = values::count, help_heading = "Stopping")]
    cycles: Option<u64>,
    /// The same in simulated time, such as 250us, 10ms or 2s
    #[arg(long, value_name = "T", value_parser = values::time, help_heading = "Stopping")]
    time: Option<u64>,
    /// Stop before executing ADDR
    #[arg(long, value_name = "ADDR", help_heading = "Stopping")]
    until: Option<String>,
    /// Stop once the serial port has sent TEXT
    #[arg(long, value_name = "TEXT", value_parser = values::escaped, allow_hyphen_values = true, help_heading = "Stopping")]
    until_output: Option<Bytes>,

    /// Also make the checks that slow a run down: on the stack, unwritten RAM, writes to ROM and more
    #[arg(long)]
    check: bool,
    /// Put the serial port on a pty, for a terminal program or a loader to open
    #[arg(long, conflicts_with = "input")]
    pty: bool,
    /// How fast simulated time passes
    #[arg(long, default_value = "auto", ignore_case = true)]
    speed: Speed,

    /// Show memory at the end
    #[arg(long, value_name = "ADDR:LEN", help_heading = "Results")]
    dump: Vec<String>,
    /// Write the final state as JSON; - is stdout
    #[arg(long, value_name = "FILE", help_heading = "Results")]
    report: Option<PathBuf>,
    /// Write a line for each instruction; - is stdout
    #[arg(long, value_name = "FILE", help_heading = "Results")]
    trace: Option<PathBuf>,
    /// Write the pins' waveforms as a Value Change Dump
    #[arg(long, value_name = "FILE", help_heading = "Results")]
    vcd: Option<PathBuf>,
    /// Write the SNES sound unit's final state as an .spc file
    #[arg(long, value_name = "FILE", help_heading = "Results")]
    snapshot: Option<PathBuf>,
    /// Write what was executed as a hints file for `eclock dis`
    #[arg(long, value_name = "FILE", help_heading = "Results")]
    record_hints: Option<PathBuf>,
    /// Show the cycles spent in each routine
    #[arg(long, help_heading = "Results")]
    profile: bool,
    /// Write the cycles of each chain of calls as folded stacks, for a flame graph
    #[arg(long, value_name = "FILE", help_heading = "Results")]
    folded: Option<PathBuf>,
}

impl Arguments {
    /// A run that is on its way to a place or a count is after a result, and does not wait for real time.
    fn is_for_watching(&self, goal: &Goal) -> bool {
        let has_goal = goal.steps.or(goal.cycles).is_some() || goal.until.is_some() || goal.output.is_some();
        match self.speed {
            _ if [&self.trace, &self.vcd].into_iter().flatten().any(|path| path.as_os_str() == "-") => false,
            Speed::Auto => !has_goal && goal.call.is_none(),
            speed => speed == Speed::Real,
        }
    }
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Prepared { mut machine, description, images, call } = arguments.setup.prepare()?;
    let dumps =
        arguments.dump.iter().map(|dump| Dump::parse(dump, &machine, &images)).collect::<Result<Vec<_>, _>>()?;
    let until =
        arguments.until.as_ref().map(|until| Scope { option: "--until", images: &images }.address(until, &machine));
    let goal = Goal {
        steps: arguments.steps,
        cycles: arguments.cycles,
        nanoseconds: arguments.time,
        until: until.transpose()?,
        output: arguments.until_output.clone().map(|text| text.0),
        call,
    };
    if arguments.snapshot.is_some() && !machine.has_sound() {
        return Err(Failure::Usage(Diagnostic::error(format!("--snapshot: `{}` has no sound unit", description.name))));
    }
    let outputs = [
        &arguments.report,
        &arguments.trace,
        &arguments.vcd,
        &arguments.snapshot,
        &arguments.record_hints,
        &arguments.folded,
    ];
    let outputs: Vec<_> = outputs.into_iter().filter_map(Option::as_deref).collect();
    arguments.setup.check_outputs(&outputs, &images)?;
    // Opened first, so that a path that cannot be written is known before a long run and not after it.
    let report = arguments.report.as_deref().map(Output::create).transpose()?;
    let trace = arguments.trace.as_deref().map(Output::create).transpose()?;
    let vcd = arguments.vcd.as_deref().map(Output::create).transpose()?;
    let eeprom = arguments.setup.eeprom.as_deref().map(Output::create).transpose()?;
    let snapshot = arguments.snapshot.as_deref().map(Output::create).transpose()?;
    let folded = arguments.folded.as_deref().map(Output::create).transpose()?;
    let hints = arguments.record_hints.as_deref().map(Output::create).transpose()?;
    let mut terminal = Terminal::new(&machine, arguments.speed, goal.is_limited());
    if arguments.pty {
        terminal.open_pty(&machine)?;
    }
    if arguments.is_for_watching(&goal) {
        terminal.open_panel(&mut machine);
    }

    let program = Arc::new(Program::new(images, description.chip));
    let checking = if arguments.check { Checking::All } else { Checking::Cheap };
    let mut session = Session {
        checks: Checks::new(checking, &mut machine, call, program.clone()),
        waveform: vcd.map(|file| (Waveform::start(&mut machine), file)),
        trace: trace.map(|file| (Trace::default(), file)),
        evidence: hints.map(|file| (Evidence::default(), file)),
        profile: (arguments.profile || folded.is_some()).then(|| Profile::new(&machine)),
        program: &program,
        run: Run::new(goal),
        machine,
        terminal,
    };
    let ending = session.run_to_end();
    let Session { mut machine, run, trace, waveform, profile, evidence, terminal, .. } = session;
    let line_is_open = terminal.line_is_open;
    drop(terminal);
    let mut files: Vec<(Output, Vec<u8>)> = Vec::new();
    if let Some(file) = eeprom {
        files.push((file, machine.eeprom_image(&description)?));
    }
    let stop = match ending {
        Ok(stop) => stop,
        // The program has changed its EEPROM, whether or not anyone read its output to the end.
        Err(Failure::ClosedPipe) => return output::finish_all(files),
        Err(failure) => return Err(failure),
    };
    if let Some(file) = snapshot {
        files.push((file, machine.snapshot()?.to_file(Format::Spc)?));
    }
    files.extend(profile.as_ref().zip(folded).map(|(profile, file)| (file, profile.folded(&program).into())));
    files.extend(evidence.map(|(evidence, file)| (file, evidence.hints().into())));
    files.extend(waveform.map(|(waveform, file)| (file, waveform.finish(&mut machine).into())));
    files.extend(trace.map(|(_, file)| (file, Vec::new())));

    let reports_on_stdout = arguments.report.as_ref().is_some_and(|path| path.as_os_str() == "-");
    let mut tables = String::from_iter(dumps.iter().filter(|_| report.is_none()).map(|dump| dump.table(&machine)));
    match profile.filter(|_| arguments.profile).map(|profile| profile.finish(&machine, &program)) {
        Some(table) if reports_on_stdout => messages::say(&table),
        Some(table) => tables += &(table + "\n"),
        None => {}
    }
    if line_is_open && (reports_on_stdout || !tables.is_empty()) {
        tables.insert(0, '\n');
    } else if line_is_open {
        messages::end_terminal_line();
    }
    files.push((Output::create("-".as_ref())?, tables.into()));
    files.extend(report.map(|file| (file, report::json(&machine, stop, &dumps).into())));
    output::finish_all(files)?;
    report::conclude(&machine, &run, stop, &program)
}
