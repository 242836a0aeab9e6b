//! `eclock run`.

mod keyboard;
mod observers;
mod panel;
mod pty;
mod session;
mod terminal;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;
use observers::Observers;
use session::Session;
use terminal::{Speed, Terminal};

use super::eeprom::EepromFile;
use super::messages;
use super::output::{self, Output, extension};
use super::report::{self, Dump};
use super::setup::{Setup, check_outputs};
use super::values::{self, Bytes};
use super::{Failure, show_warnings};
use crate::common::{Diagnostic, Disk};
use crate::debug::{Checking, HintRecorder, Profile, Program, Trace, Waveform};
use crate::image::Format;
use crate::launch::{self, Launched, OptionReader, Runner};
use crate::machine::Goal;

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
        match self.speed {
            _ if [&self.trace, &self.vcd].into_iter().flatten().any(|path| output::is_stdout(path)) => false,
            Speed::Auto => !has_target(goal),
            speed => speed == Speed::Real,
        }
    }

    fn goal(&self, launched: &Launched) -> Result<Goal, Failure> {
        let reader = OptionReader::new("--until", &launched.images, &launched.machine);
        let until = self.until.as_ref().map(|until| reader.address(until)).transpose()?;
        Ok(Goal {
            steps: self.steps,
            cycles: self.cycles,
            nanoseconds: self.time,
            until: until.map(|until| launched.machine.without_linear(until)),
            output: self.until_output.clone().map(|Bytes(text)| text),
            call: launched.call,
        })
    }

    fn outputs(&self) -> Vec<&Path> {
        let paths = [&self.report, &self.trace, &self.vcd, &self.snapshot, &self.record_hints, &self.folded];
        paths.into_iter().filter_map(Option::as_deref).collect()
    }

    fn check_extensions(&self) {
        extension::warn_if_foreign(self.report.as_deref(), "JSON", "json");
        extension::warn_if_foreign(self.trace.as_deref(), "text", "txt");
        extension::warn_if_foreign(self.vcd.as_deref(), "a Value Change Dump", "vcd");
        extension::warn_if_foreign(self.snapshot.as_deref(), "a snapshot", "spc");
        extension::warn_if_foreign(self.record_hints.as_deref(), "TOML", "toml");
        extension::warn_if_foreign(self.folded.as_deref(), "text", "txt");
    }
}

/// Whether the run is to end at a place, a count or a text.
fn has_target(goal: &Goal) -> bool {
    goal.steps.or(goal.cycles).is_some() || goal.until.is_some() || goal.output.is_some() || goal.call.is_some()
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let spec = arguments.setup.spec();
    let launched = show_warnings(launch::build(&spec, &Disk))?;
    let dumps = Dump::parse_all(&arguments.dump, &launched)?;
    let goal = arguments.goal(&launched)?;
    let Launched { mut machine, description, images, .. } = launched;
    if arguments.snapshot.is_some() && !machine.has_sound() {
        return Err(Failure::Usage(Diagnostic::error(format!("--snapshot: `{}` has no sound unit", description.name))));
    }
    check_outputs(&spec, &arguments.outputs(), &images)?;
    arguments.check_extensions();
    // Opened first, so that a path that cannot be written is known before a long run and not after it.
    let report = arguments.report.as_deref().map(Output::create).transpose()?;
    let trace = arguments.trace.as_deref().map(Output::create).transpose()?;
    let vcd = arguments.vcd.as_deref().map(Output::create).transpose()?;
    let eeprom = EepromFile::create(&spec, &description)?;
    let snapshot = arguments.snapshot.as_deref().map(Output::create).transpose()?;
    let folded = arguments.folded.as_deref().map(Output::create).transpose()?;
    let hints = arguments.record_hints.as_deref().map(Output::create).transpose()?;
    let mut terminal = Terminal::new(arguments.speed, goal.is_limited());
    if arguments.pty {
        terminal.open_pty()?;
    }
    if arguments.is_for_watching(&goal) {
        terminal.open_panel(&mut machine);
    }

    let program = Arc::new(Program::new(images, description.chip, Arc::new(Disk)));
    let checking = if arguments.check { Checking::All } else { Checking::Cheap };
    let final_results = [&report, &snapshot, &folded, &hints];
    let has_other_results = final_results.into_iter().flatten().any(|file| !output::is_stdout(file.path()));
    let has_end = has_target(&goal) || goal.is_limited();
    let observers = Observers {
        program: &program,
        trace: trace.map(|file| (Trace::default(), file)),
        profile: (arguments.profile || folded.is_some()).then(|| Profile::new(&machine)),
        hints: hints.map(|file| (HintRecorder::default(), file)),
    };
    let mut runner = Runner::new(machine, goal, checking, program.clone(), observers);
    let waveform = vcd.map(|file| (Waveform::start(&mut runner.machine), file));
    let mut session = Session { runner, waveform, terminal, eeprom, has_other_results, has_end };
    let (stop, streamed) = session.run_to_end();

    let is_unread = session.is_unread();
    let Session { runner, waveform, terminal, eeprom, .. } = session;
    let Runner { mut machine, run, observer: Observers { trace, profile, hints, .. }, .. } = runner;
    let saved = eeprom.map_or(Ok(()), |file| file.save(&machine));
    let line_is_open = terminal.line_is_open;
    drop(terminal);
    let mut files: Vec<(Output, Vec<u8>)> = Vec::new();
    if let Some(file) = snapshot {
        files.push((file, machine.snapshot()?.to_file(Format::Spc)?));
    }
    files.extend(profile.as_ref().zip(folded).map(|(profile, file)| (file, profile.folded(&program).into())));
    files.extend(hints.map(|(recorder, file)| (file, recorder.hints().into())));
    files.extend(waveform.map(|(waveform, file)| (file, waveform.finish(&mut machine).into())));
    files.extend(trace.map(|(_, file)| (file, Vec::new())));

    let reports_on_stdout = arguments.report.as_deref().is_some_and(output::is_stdout);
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
    files.push((Output::stdout(), tables.into()));
    files.extend(report.map(|file| (file, report::json(&machine, stop, &dumps).into())));
    let was_cut_short = matches!(streamed, Err(Failure::ClosedPipe));
    output::both(output::both(saved, streamed), output::finish_all(files))?;
    if was_cut_short && !run.succeeded(stop) {
        let message =
            format!("the run was ended at cycle {} short of its goal, since its reader has gone", machine.cycles());
        return Err(Diagnostic::error(message).help("a run with --time or --cycles goes on to its end").into());
    }
    if was_cut_short {
        if !is_unread {
            let message = format!("the run was ended at cycle {}, since its reader has gone", machine.cycles());
            messages::show(&[Diagnostic::warning(message).help("a run with --time or --cycles goes on to its end")]);
        }
        return Ok(());
    }
    report::conclude(&machine, &run, stop, &program)
}
