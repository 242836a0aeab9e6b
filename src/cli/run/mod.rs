//! `eclock run`.

mod evidence;
mod panel;
pub(super) mod parts;
mod pty;
pub(super) mod report;
mod terminal;

use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use evidence::Evidence;
use report::Dump;
use terminal::Speed;
use terminal::Terminal;

use super::Failure;
use super::output::{self, Output};
use super::setup::Setup;
use super::values::{self, Bytes, Scope};
use crate::common::Diagnostic;
use crate::debug::{self, Checking, Checks, Prepared, Profile, Program, Trace, Waveform};
use crate::image::Format;
use crate::machine::{Cycle, Goal, Machine, Run, Stop};

/// How long the machine runs between two looks at the outside world: about a millisecond of the host's time.
const SLICE: Cycle = 1 << 20;
const OBSERVED_SLICE: Cycle = 1 << 13;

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
    output::check_paths(&outputs, images.iter().flat_map(|image| &image.files))?;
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
        evidence: hints.map(|file| (Evidence::new(&machine), file)),
        profile: (arguments.profile || folded.is_some()).then(|| Profile::new(&machine)),
        program: &program,
        run: Run::new(goal),
        machine,
        terminal,
    };
    let stop = session.run_to_end()?;
    let Session { mut machine, run, trace, waveform, profile, evidence, terminal, .. } = session;
    let line_is_open = terminal.line_is_open;
    drop(terminal);
    if let Some(mut file) = eeprom {
        file.write(&machine.eeprom_image(&description)?)?;
        file.finish()?;
    }
    if let Some(mut file) = snapshot {
        file.write(&machine.snapshot()?.to_file(Format::Spc)?)?;
        file.finish()?;
    }
    if let Some((profile, mut file)) = profile.as_ref().zip(folded) {
        file.write(profile.folded(&program).as_bytes())?;
        file.finish()?;
    }
    let profile = profile.filter(|_| arguments.profile);
    if let Some((evidence, mut file)) = evidence {
        file.write(evidence.hints().as_bytes())?;
        file.finish()?;
    }
    if let Some((waveform, mut file)) = waveform {
        file.write(waveform.finish(&mut machine).as_bytes())?;
        file.finish()?;
    }

    let reports_on_stdout = arguments.report.as_ref().is_some_and(|path| path.as_os_str() == "-");
    let shows_dumps = report.is_none() && !dumps.is_empty();
    if line_is_open && (reports_on_stdout || shows_dumps || profile.is_some()) {
        output::print("\n")?;
    } else if line_is_open {
        output::end_terminal_line();
    }
    if shows_dumps {
        output::print(&dumps.iter().map(|dump| dump.table(&machine)).collect::<String>())?;
    }
    if let Some(profile) = profile {
        let table = profile.finish(&machine, &program);
        if reports_on_stdout { output::message(&table) } else { output::print(&(table + "\n"))? }
    }
    if let Some(mut report) = report {
        report.write(report::json(&machine, stop, &dumps).as_bytes())?;
        report.finish()?;
    }
    if let Some((_, file)) = trace {
        file.finish()?;
    }
    report::conclude(&machine, &run, stop, &program)
}

/// A run, and everything that listens to it.
struct Session<'a> {
    machine: Machine,
    run: Run,
    program: &'a Program,
    checks: Checks,
    trace: Option<(Trace, Output)>,
    profile: Option<Profile>,
    evidence: Option<(Evidence, Output)>,
    waveform: Option<(Waveform, Output)>,
    terminal: Terminal,
}

impl Session<'_> {
    fn run_to_end(&mut self) -> Result<Stop, Failure> {
        loop {
            let slice = self.terminal.slice(&self.machine).unwrap_or(SLICE);
            let result =
                self.advance(slice).and_then(|()| if self.terminal.wants_to_quit() { Err(Stop::Quit) } else { Ok(()) });
            if let Err(stop) = result {
                self.run.finish(&mut self.machine, stop);
            }
            self.flush()?;
            match result {
                Ok(()) => self.terminal.serve(&mut self.machine),
                Err(stop) => return Ok(stop),
            }
        }
    }

    fn advance(&mut self, slice: Cycle) -> Result<(), Stop> {
        let Session { machine, run, program, trace, profile, evidence, .. } = self;
        if trace.is_none() && profile.is_none() && evidence.is_none() {
            return run.advance(machine, machine.cycles() + slice);
        }
        debug::advance_observed(run, machine, machine.cycles() + slice.min(OBSERVED_SLICE), |step, machine| {
            trace.iter_mut().for_each(|(trace, _)| trace.record(step, machine, program));
            profile.iter_mut().for_each(|profile| profile.record(step, machine));
            evidence.iter_mut().for_each(|(evidence, _)| evidence.record(machine));
        })
    }

    fn flush(&mut self) -> Result<(), Failure> {
        self.terminal.show(&self.run.take_output())?;
        if let Some((trace, file)) = &mut self.trace {
            file.write(trace.take_text().as_bytes())?;
        }
        if let Some((waveform, file)) = &mut self.waveform {
            file.write(waveform.take_text(&mut self.machine).as_bytes())?;
        }
        self.checks.review(&mut self.machine);
        for warning in self.checks.take_warnings() {
            self.terminal.message(&output::render(&warning));
        }
        Ok(())
    }
}
