//! Takes the sources through the stages, in as many dialects and as often as they need.

use std::path::Path;

use super::choice::{self, Attempt};
use super::dialect::{self, Dialect};
use super::link::{self, PrmChoice};
use super::parse::{Assumptions, Parsed, Parser};
use super::read::{IncludePath, InputSize, SourceFile};
use super::report::Report;
use super::{Assembler, Assembly, AssemblyError, emit, lint, list};
use crate::common::{Cpu, Diagnostic, Error, Files};
use crate::image::Image;

/// The file that messages and images name for the symbols of [`Assembler::define`].
const DEFINITIONS: &str = "<command line>";

impl Assembler {
    /// Assembles the contents of files as one program, in order. Includes are read from `files`.
    pub(crate) fn assemble_sources(
        &self,
        sources: &[(&Path, &[u8])],
        files: &dyn Files,
    ) -> Result<Assembly, AssemblyError> {
        // Each record would pass for a label, and give an empty program.
        if let Some((path, _)) = sources.iter().find(|(_, bytes)| Image::recognise("", bytes, files).is_some()) {
            let message = format!("{} is a program that has been assembled, and not a source", path.display());
            return Err(Diagnostic::error(message).help("`eclock dis` makes a source of it").into());
        }
        let Attempt { parsed, report, image, rows, .. } = self.best_attempt(sources, files)?;
        let diagnostics = report.into_diagnostics(&parsed.sources);
        match image {
            Some(image) => {
                let listing = rows.map(|rows| list::listing(&parsed, &rows));
                Ok(Assembly { image, warnings: diagnostics, listing })
            }
            None => Err(AssemblyError::Invalid(Error(diagnostics))),
        }
    }

    /// Assembles in the dialect that suits the sources best.
    pub(super) fn best_attempt(&self, sources: &[(&Path, &[u8])], files: &dyn Files) -> Result<Attempt, AssemblyError> {
        let mut input_size = InputSize::default();
        let admit = |(path, bytes): &(&Path, &[u8])| {
            let file = SourceFile::new(files, path, bytes)?;
            input_size.add_source(&file).map(|()| file)
        };
        let sources = sources.iter().map(admit).collect::<Result<Vec<_>, _>>()?;
        let chosen = self.dialect.or(self.prm.as_ref().map(|_| dialect::LINKED));
        if let Some(dialect) = chosen.filter(|dialect| self.prm.is_some() && !dialect.is_linked()) {
            return Err(Diagnostic::error(format!("a .prm file is not for the {} dialect", dialect.name)).into());
        }
        let candidates = dialect::candidates(&sources, self.cpu, chosen);
        let mut reading = choice::best_attempt(&candidates, self.search_limit, |candidate| {
            self.read(&sources, files, candidate.dialect, self.cpu.or(candidate.cpu))
        })?;
        if reading.image.is_some() {
            lint::missing_hashes(&reading.parsed, &mut reading.report);
        }
        Ok(reading)
    }

    /// Assembles in one dialect.
    fn read(
        &self,
        sources: &[SourceFile],
        files: &dyn Files,
        dialect: &'static Dialect,
        cpu: Option<Cpu>,
    ) -> Result<Attempt, AssemblyError> {
        let (cpu, parsed, mut report) = self.parse(sources, files, dialect, cpu)?;
        let mut rows = self.wants_listing.then(Vec::new);
        let image =
            (!report.is_stopped()).then(|| emit::emit(cpu, &parsed, &mut report, rows.as_mut(), self.is_stripped));
        Ok(Attempt { cpu, dialect, image: image.filter(|_| !report.has_errors()), parsed, report, rows })
    }

    /// Reads the sources until they reveal nothing that would have changed how they were read.
    fn parse(
        &self,
        sources: &[SourceFile],
        files: &dyn Files,
        dialect: &'static Dialect,
        cpu: Option<Cpu>,
    ) -> Result<(Cpu, Parsed, Report), AssemblyError> {
        let mut assumptions = Assumptions { cpu, ..Assumptions::default() };
        let definitions = (!self.definitions.is_empty()).then(|| SourceFile::synthetic(DEFINITIONS, &self.definitions));
        let prm = match (&self.prm, sources.first()) {
            (Some(path), _) => PrmChoice::demanded(files, path)?,
            (None, Some(source)) if dialect.is_linked() => PrmChoice::beside(files, source),
            _ => PrmChoice::default(),
        };
        loop {
            if let Some(cpu) = assumptions.cpu.filter(|cpu| !dialect.cpus.contains(cpu)) {
                return Err(Diagnostic::error(format!("the {} dialect is not for the {cpu}", dialect.name)).into());
            }
            let include_path = IncludePath { files, folders: &self.include_folders };
            let mut parser = Parser::new(dialect, &assumptions, include_path, Report::allowing(self.allowed));
            parser.built_ins.derivative = self.derivative;
            if dialect.is_linked() {
                link::read_project(&mut parser, sources, definitions.as_ref(), &prm);
            } else {
                definitions.iter().for_each(|file| parser.read_definitions(file.clone()));
                sources.iter().for_each(|source| parser.read_source(source.clone()));
            }
            match (parser.finish(), assumptions.cpu) {
                (Err(revised), _) => assumptions = revised,
                (Ok((parsed, report)), Some(cpu)) => return Ok((cpu, parsed, report)),
                (Ok((parsed, report)), None) if report.has_fatal_error() => {
                    return Err(AssemblyError::Invalid(Error(report.into_diagnostics(&parsed.sources))));
                }
                (Ok(_), None) => return Err(AssemblyError::NoCpu(no_cpu(sources))),
            }
        }
    }
}

fn no_cpu(sources: &[SourceFile]) -> Diagnostic {
    let name = sources.first().map_or("the source".into(), |source| source.path.to_string_lossy());
    Diagnostic::error(format!("nothing tells which CPU {name} is for"))
        .help(format!("choose one with --cpu, or with a `CPU` directive in the source: {}", Cpu::CHOICES))
}
