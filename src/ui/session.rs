//! What lasts from one build to the next: the files, the breakpoints, the watches and the speed.

use std::time::{Duration, Instant};

use super::drafts::Drafts;
use super::project::{Project, Source, WriteFile};
use super::requests::{Command, Request};
use super::responses::{self, Answer, Outline, Problem};
use super::simulation::{Breakpoints, Simulation};
use super::watches::Watch;
use super::{board, inspect};
use crate::common::{Diagnostic, Disk, Error};
use crate::debug::{Action, RunCommand};
use crate::launch::{self, Spec};
use crate::protocol::lenient::Lenient;

/// How often the files are looked at.
const WATCH_INTERVAL: Duration = Duration::from_millis(250);

pub(crate) struct Session<'a> {
    spec: &'a Spec,
    write: WriteFile,
    project: Project,
    /// None while the program has errors.
    simulation: Option<Simulation>,
    /// Counts the builds, so that the page is sent `outline` once for each.
    build: u64,
    outline: Outline,
    breakpoints: Breakpoints,
    watches: Vec<Watch>,
    is_flat_out: bool,
    watched_at: Instant,
}

/// What a command has to say for itself, beside the state.
#[derive(Default)]
struct Reply {
    saved: Option<String>,
    checked: Option<Vec<Problem>>,
}

impl<'a> Session<'a> {
    /// Errors end it only if there is no source in which to mend them.
    pub fn open(spec: &'a Spec, write: WriteFile) -> Result<Session<'a>, Error> {
        let mut session = Session {
            spec,
            write,
            project: Project::default(),
            simulation: None,
            build: 0,
            outline: Outline::default(),
            breakpoints: Breakpoints::new(),
            watches: Vec::new(),
            is_flat_out: false,
            watched_at: Instant::now(),
        };
        let diagnostics = session.rebuild();
        if session.simulation.is_none() && session.project.sources.is_empty() {
            Err(Error(diagnostics))
        } else {
            Ok(session)
        }
    }

    fn rebuild(&mut self) -> Vec<Diagnostic> {
        self.project.take_change();
        let (built, diagnostics) = launch::build(self.spec, &Disk).into_parts();
        let used = built.iter().flat_map(|built| &built.images).flat_map(|image| &image.files);
        let blamed = diagnostics.iter().flat_map(|diagnostic| &diagnostic.places).map(|place| &place.file);
        self.project.read(self.spec.files.iter().map(|file| without_address(file)).chain(used.chain(blamed).cloned()));
        self.simulation = built.map(Simulation::new);
        if let Some(simulation) = &self.simulation {
            for watch in &mut self.watches {
                watch.renew(simulation.debugger());
            }
        }
        self.install_points();
        let source = |Source { name, text, version }: &Source| {
            let listing = self
                .simulation
                .as_ref()
                .map(|simulation| inspect::listing(simulation.machine(), simulation.program(), name));
            responses::Source {
                name: name.clone(),
                text: text.clone(),
                version: version.clone(),
                listing: listing.unwrap_or_default(),
            }
        };
        self.outline = Outline {
            sources: self.project.sources.iter().map(source).collect(),
            problems: diagnostics.iter().map(inspect::problem).collect(),
            machine: self.simulation.as_ref().map(Simulation::outline),
        };
        self.build += 1;
        diagnostics
    }

    fn install_points(&mut self) {
        if let Some(simulation) = &mut self.simulation {
            simulation.set_points(&self.breakpoints, &self.watches);
        }
    }

    /// Does what is due, and says how long it is until more is.
    pub(super) fn work(&mut self) -> Duration {
        if self.watched_at.elapsed() >= WATCH_INTERVAL {
            self.watched_at = Instant::now();
            if self.project.take_change() {
                self.rebuild();
            }
        }
        self.simulation.as_mut().and_then(|simulation| simulation.work(self.is_flat_out)).unwrap_or(WATCH_INTERVAL)
    }

    pub(super) fn answer(&mut self, Request { command, mut view }: Request) -> Answer {
        let (Reply { saved, checked }, error) = match command.map(|command| self.execute(command)) {
            None => (Reply::default(), None),
            Some(Ok(reply)) => (reply, None),
            Some(Err(error)) => (Reply::default(), Some(error.message)),
        };
        let is_new_build = view.build.0 != Some(self.build);
        if is_new_build {
            // The output that the page has is from an earlier build.
            view.serial = Lenient(None);
        }
        let watches = match &self.simulation {
            Some(simulation) => self.watches.iter().map(|watch| watch.row(simulation.debugger())).collect(),
            None => Vec::new(),
        };
        Answer {
            error,
            saved,
            checked,
            watches,
            build: self.build,
            outline: is_new_build.then(|| self.outline.clone()),
            breakpoints: self.breakpoints.iter().cloned().collect(),
            is_flat_out: self.is_flat_out,
            state: self.simulation.as_mut().map(|simulation| simulation.state(&view)),
        }
    }

    fn simulation(&mut self) -> Result<&mut Simulation, Diagnostic> {
        self.simulation.as_mut().ok_or_else(|| Diagnostic::error("the program has errors"))
    }

    fn execute(&mut self, command: Command) -> Result<Reply, Diagnostic> {
        let step = |by_instruction: Lenient<bool>, over| RunCommand::Step { by_line: !by_instruction.or(false), over };
        let mut reply = Reply::default();
        match command {
            Command::Save { file, version, text, lines } => {
                let file = required(&file, "save", "file")?;
                let version = required(&version, "save", "version")?;
                reply.saved = Some(self.project.save(self.write, file, version, required(&text, "save", "text")?)?);
                self.set_breakpoints(file, lines.items());
                self.rebuild();
            }
            Command::Check { drafts } => {
                let mut files = Drafts(Vec::new());
                for (name, text) in drafts.0.iter().flatten() {
                    files.0.push((self.project.path(name)?, text.text().unwrap_or("")));
                }
                let (_, diagnostics) = launch::build(self.spec, &files).into_parts();
                reply.checked = Some(diagnostics.iter().map(inspect::problem).collect());
            }
            Command::Watch { kind, text } => {
                let kind = required(&kind, "watch", "kind")?;
                let watch = Watch::new(kind, required(&text, "watch", "text")?, self.simulation()?.debugger())?;
                self.watches.push(watch);
                self.install_points();
            }
            Command::Unwatch { index } => {
                let index = index.0.filter(|&index| index < self.watches.len());
                self.watches.remove(index.ok_or_else(|| Diagnostic::error("there is no such watch"))?);
                self.install_points();
            }
            Command::Breakpoints { file, lines } => {
                self.set_breakpoints(required(&file, "breakpoints", "file")?, lines.items())
            }
            Command::Reset => _ = self.rebuild(),
            Command::Speed { is_flat_out } => self.is_flat_out = is_flat_out.or(false),
            Command::Run => self.simulation()?.go(RunCommand::Continue)?,
            Command::Step { by_instruction } => self.simulation()?.go(step(by_instruction, false))?,
            Command::Over { by_instruction } => self.simulation()?.go(step(by_instruction, true))?,
            Command::Out => self.simulation()?.go(RunCommand::Finish)?,
            Command::Back { by_instruction } => self.simulation()?.go_back(step(by_instruction, false))?,
            Command::Reverse => self.simulation()?.go_back(RunCommand::Continue)?,
            Command::Seek { cycle } => self.simulation()?.go_back(RunCommand::ToCycle(cycle.or(0)))?,
            Command::Pause => self.simulation()?.pause(),
            Command::Type { text } => self.simulation()?.act(Action::Type(text.0.unwrap_or_default().into())),
            Command::Operate { control, value } => {
                let simulation = self.simulation()?;
                simulation.act(Action::Input(board::input(simulation.machine(), control.or(0), value.or(0))?));
            }
            Command::Set { target, value } => {
                self.simulation()?.assign(target.text().unwrap_or(""), value.text().unwrap_or(""))?;
            }
            Command::Unknown(verb) => {
                self.simulation()?;
                return Err(Diagnostic::error(format!("there is no command `{verb}`")));
            }
        }
        Ok(reply)
    }

    fn set_breakpoints(&mut self, file: &str, lines: &[Lenient<u32>]) {
        self.breakpoints.retain(|(known, _)| known != file);
        self.breakpoints.extend(lines.iter().filter_map(|line| Some((file.to_owned(), line.0?))));
        self.install_points();
    }
}

fn required<'a>(field: &'a Lenient<String>, verb: &str, key: &str) -> Result<&'a str, Diagnostic> {
    field.text().ok_or_else(|| Diagnostic::error(format!("`{verb}` needs `{key}`")))
}

/// The path in `rom.bin@0xE000`.
fn without_address(file: &str) -> String {
    launch::split_address(&Disk, file).map_or(file, |(path, _)| path).to_owned()
}
