//! What lasts from one build to the next: the files, the breakpoints, the watches and the speed.

use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::drafts::Drafts;
use super::inspect;
use super::project::{Project, Source, WriteFile};
use super::simulation::{Breakpoints, Simulation};
use super::watches::Watch;
use crate::common::{Diagnostic, Disk, Error, Files};
use crate::launch::{self, Spec};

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
    outline: Value,
    breakpoints: Breakpoints,
    watches: Vec<Watch>,
    is_flat_out: bool,
    watched_at: Instant,
}

impl<'a> Session<'a> {
    /// Errors end it only if there is no source in which to mend them.
    pub fn open(spec: &'a Spec, write: WriteFile) -> Result<Session<'a>, Error> {
        let (project, simulation, build, outline, breakpoints, watches, is_flat_out) = Default::default();
        let watched_at = Instant::now();
        let mut session =
            Session { spec, write, project, simulation, build, outline, breakpoints, watches, is_flat_out, watched_at };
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
            self.watches.iter_mut().for_each(|watch| watch.renew(simulation.debugger()));
        }
        self.install_points();
        let source = |Source { name, text, version }: &Source| {
            let listing = self
                .simulation
                .as_ref()
                .map(|simulation| inspect::listing(simulation.machine(), simulation.program(), name));
            json!({"name": name, "text": text, "version": version, "listing": listing.unwrap_or_default()})
        };
        self.outline = json!({
            "sources": Value::from_iter(self.project.sources.iter().map(source)),
            "problems": Value::from_iter(diagnostics.iter().map(inspect::problem)),
            "machine": self.simulation.as_ref().map(Simulation::outline),
        });
        self.build += 1;
        diagnostics
    }

    fn install_points(&mut self) {
        self.simulation.iter_mut().for_each(|simulation| simulation.set_points(&self.breakpoints, &self.watches));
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

    pub(super) fn answer(&mut self, request: &Value) -> Value {
        let result = self.execute(&request["command"]);
        let mut view = request["view"].as_object().cloned().unwrap_or_default();
        let is_new = view.get("build").and_then(Value::as_u64) != Some(self.build);
        if is_new {
            view.remove("serial");
        }
        let watches = self
            .simulation
            .iter()
            .flat_map(|simulation| self.watches.iter().map(|watch| watch.row(simulation.debugger())));
        json!({
            "error": result.as_ref().err().map(|error| &error.message),
            "saved": result.as_ref().ok().map(|outcome| &outcome["saved"]),
            "checked": result.as_ref().ok().map(|outcome| &outcome["checked"]),
            "watches": Value::from_iter(watches),
            "build": self.build,
            "outline": is_new.then_some(&self.outline),
            "breakpoints": self.breakpoints,
            "isFlatOut": self.is_flat_out,
            "state": self.simulation.as_mut().map(|simulation| simulation.state(&view.into())),
        })
    }

    fn simulation(&mut self) -> Result<&mut Simulation, Diagnostic> {
        self.simulation.as_mut().ok_or_else(|| Diagnostic::error("the program has errors"))
    }

    /// Gives the new version of a file that it has `saved`, or the problems of the texts that it has `checked`.
    fn execute(&mut self, command: &Value) -> Result<Value, Diagnostic> {
        let Some(verb) = command["do"].as_str() else { return Ok(Value::Null) };
        let text = |key| command[key].as_str().ok_or_else(|| Diagnostic::error(format!("`{verb}` needs `{key}`")));
        match verb {
            "save" => {
                let version = self.project.save(self.write, text("file")?, text("version")?, text("text")?)?;
                self.place_breakpoints(text("file")?, &command["lines"]);
                self.rebuild();
                return Ok(json!({"saved": version}));
            }
            "check" => {
                let drafts = command["drafts"].as_object().into_iter().flatten();
                let drafts = drafts.map(|(name, text)| Ok((self.project.path(name)?, text.as_str().unwrap_or(""))));
                let (_, problems) =
                    launch::build(self.spec, &Drafts(drafts.collect::<Result<_, Diagnostic>>()?)).into_parts();
                return Ok(json!({"checked": Value::from_iter(problems.iter().map(inspect::problem))}));
            }
            "watch" => {
                let watch = Watch::new(text("kind")?, text("text")?, self.simulation()?.debugger())?;
                self.watches.push(watch);
                self.install_points();
            }
            "unwatch" => {
                let index = command["index"].as_u64().filter(|&index| index < self.watches.len() as u64);
                self.watches.remove(index.ok_or_else(|| Diagnostic::error("there is no such watch"))? as usize);
                self.install_points();
            }
            "breakpoints" => self.place_breakpoints(text("file")?, &command["lines"]),
            "reset" => _ = self.rebuild(),
            "speed" => self.is_flat_out = command["isFlatOut"] == true,
            _ => self.simulation()?.execute(command)?,
        }
        Ok(Value::Null)
    }

    fn place_breakpoints(&mut self, file: &str, lines: &Value) {
        self.breakpoints.retain(|(known, _)| known != file);
        let lines = lines.as_array().into_iter().flatten().filter_map(|line| u32::try_from(line.as_u64()?).ok());
        self.breakpoints.extend(lines.map(|line| (file.to_owned(), line)));
        self.install_points();
    }
}

/// The path in `rom.bin@0xE000`.
fn without_address(file: &str) -> String {
    match file.rsplit_once('@') {
        Some((path, _)) if Disk.kind(std::path::Path::new(file)).is_none() => path.to_owned(),
        _ => file.to_owned(),
    }
}
