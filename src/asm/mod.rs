//! Text to an [`Image`], in six stages: `read`, `expand`, `parse`, `layout`, `emit` and `list`.
//!
//! Only `parse` consults the [`Dialect`] for syntax. It reads each line once and leaves a `Program`, whose
//! statements and expressions are the same for every dialect. What the instructions are, only `isa` knows.

mod choice;
mod cross_reference;
mod dialect;
mod emit;
mod expand;
mod expression;
mod layout;
mod limits;
mod link;
mod lint;
mod list;
mod name_map;
mod parse;
mod program;
mod read;
mod report;
mod source;
mod survey;
mod symbols;
mod warning;

use std::path::{Path, PathBuf};

use self::choice::{Effort, Reading};
use self::dialect::Dialect;
use self::link::PrmChoice;
pub(crate) use self::link::{is_part_of_project, sources_in};
use self::parse::{Parsed, Parser, Premises};
pub(crate) use self::read::{Disk, Files};
use self::read::{Finder, SourceFile};
use self::report::Report;
pub(crate) use self::survey::{Choice, Name, NameKind, Survey};
use self::warning::Allowed;
use crate::chips::{self, Chip};
use crate::common::{Cpu, Diagnostic, Error, text};
use crate::image::Image;

/// The name that messages and [`Image::files`] give to the symbols of [`Assembler::define`].
const DEFINITIONS: &str = "<command line>";

/// Turns source text into a program.
///
/// ```
/// use eclock::{Assembler, Cpu};
///
/// let assembly = Assembler::new().cpu(Cpu::Hc11).assemble("seven.asm", " ORG $C000\n LDAA #7\n")?;
/// let segments = assembly.image().segments();
/// assert_eq!((segments[0].address, &segments[0].bytes[..]), (0xC000, &[0x86, 0x07][..]));
/// # Ok::<(), eclock::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Assembler {
    cpu: Option<Cpu>,
    dialect: Option<&'static Dialect>,
    include_folders: Vec<PathBuf>,
    /// Lines of the form `NAME=VALUE`.
    definitions: String,
    wants_listing: bool,
    is_stripped: bool,
    allowed: Allowed,
    prm: Option<PathBuf>,
    derivative: Option<&'static Chip>,
    effort: Effort,
}

/// What a source without errors assembles to.
#[derive(Clone, Debug)]
pub struct Assembly {
    image: Image,
    warnings: Vec<Diagnostic>,
    listing: Option<String>,
}

/// Why there is no [`Assembly`].
pub(crate) enum Refusal {
    /// Neither the caller nor the source names the CPU.
    NoCpu(Diagnostic),
    Faults(Error),
}

impl From<Diagnostic> for Refusal {
    fn from(diagnostic: Diagnostic) -> Refusal {
        Refusal::Faults(diagnostic.into())
    }
}

impl Assembler {
    /// An assembler that recognises the dialect from the source, and takes the CPU from it too.
    pub fn new() -> Assembler {
        Assembler::default()
    }

    /// Assembles for `cpu`, whatever the source says.
    #[must_use]
    pub fn cpu(mut self, cpu: Cpu) -> Assembler {
        self.cpu = Some(cpu);
        self
    }

    /// Reads sources as the named dialect, such as `motorola` or `sony`.
    ///
    /// # Errors
    ///
    /// If there is no such dialect.
    pub fn dialect(mut self, name: &str) -> Result<Assembler, Error> {
        self.dialect = Some(Dialect::named(name)?);
        Ok(self)
    }

    /// Adds a folder in which to look for includes that are not beside the source.
    #[must_use]
    pub fn include_folder(mut self, folder: impl Into<PathBuf>) -> Assembler {
        self.include_folders.push(folder.into());
        self
    }

    /// Defines a symbol before the first line. `value` is an expression, such as `1` or `$C000`.
    #[must_use]
    pub fn define(mut self, name: &str, value: &str) -> Assembler {
        self.definitions += &format!("{name}={value}\n");
        self
    }

    /// Turns off the warning that has this name, such as `truncated`, or every one with `all`.
    ///
    /// # Errors
    ///
    /// If there is no such warning.
    pub fn allow(mut self, name: &str) -> Result<Assembler, Error> {
        self.allowed = self.allowed.and(Allowed::named(name)?);
        Ok(self)
    }

    /// Places the sections of a CodeWarrior source as the `.prm` file at `path` says.
    #[must_use]
    pub fn prm(mut self, path: impl Into<PathBuf>) -> Assembler {
        self.prm = Some(path.into());
        self
    }

    /// Lets `derivative.inc` stand for the chip that has this name, if there is one.
    pub(crate) fn derivative(mut self, name: &str) -> Assembler {
        self.derivative = chips::named(name);
        self
    }

    /// Leaves the lines and the symbols out of the image, which is quicker.
    pub(crate) fn stripped(mut self) -> Assembler {
        self.is_stripped = true;
        self
    }

    pub(crate) fn has_prm(&self) -> bool {
        self.prm.is_some()
    }

    /// Makes [`Assembly::listing`] available.
    #[must_use]
    pub fn with_listing(mut self) -> Assembler {
        self.wants_listing = true;
        self
    }

    /// Assembles `text`. `name` is its path in messages, and its includes are looked for beside that path.
    ///
    /// # Errors
    ///
    /// All the errors in the source, in its order, with the warnings among them.
    pub fn assemble(&self, name: &str, text: &str) -> Result<Assembly, Error> {
        self.assemble_sources(&[(Path::new(name), text.as_bytes())], &Disk).map_err(|refusal| match refusal {
            Refusal::NoCpu(diagnostic) => diagnostic.into(),
            Refusal::Faults(error) => error,
        })
    }

    /// Assembles the contents of files as one program, in order. Includes are read from `files`.
    pub(crate) fn assemble_sources(&self, sources: &[(&Path, &[u8])], files: &dyn Files) -> Result<Assembly, Refusal> {
        let Reading { parsed, report, image, rows, .. } = self.best_reading(sources, files)?;
        let diagnostics = report.into_diagnostics(&parsed.sources);
        match image {
            Some(image) => {
                let listing = rows.map(|rows| list::listing(&parsed, &rows));
                Ok(Assembly { image, warnings: diagnostics, listing })
            }
            None => Err(Refusal::Faults(Error(diagnostics))),
        }
    }

    /// Assembles in the dialect that suits the sources best.
    fn best_reading(&self, sources: &[(&Path, &[u8])], files: &dyn Files) -> Result<Reading, Refusal> {
        if let Some((path, _)) = sources.iter().find(|(_, bytes)| text::is_binary(bytes)) {
            return Err(Diagnostic::error(format!("{} is not a text file", path.display())).into());
        }
        let sources: Vec<_> = sources.iter().map(|(path, bytes)| SourceFile::new(files, path, bytes)).collect();
        let chosen = self.dialect.or(self.prm.as_ref().map(|_| dialect::LINKED));
        if let Some(dialect) = chosen.filter(|dialect| self.prm.is_some() && !dialect.is_linked()) {
            return Err(Diagnostic::error(format!("a .prm file is not for the {} dialect", dialect.name)).into());
        }
        let candidates = dialect::candidates(&sources, self.cpu, chosen);
        let mut reading = choice::best_reading(&candidates, self.effort, |candidate| {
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
    ) -> Result<Reading, Refusal> {
        let (cpu, parsed, mut report) = self.parse(sources, files, dialect, cpu)?;
        let mut rows = self.wants_listing.then(Vec::new);
        let image =
            (!report.is_stopped()).then(|| emit::emit(cpu, &parsed, &mut report, rows.as_mut(), self.is_stripped));
        Ok(Reading { cpu, dialect, image: image.filter(|_| !report.has_errors()), parsed, report, rows })
    }

    /// Reads the sources until they reveal nothing that would have changed how they were read.
    fn parse(
        &self,
        sources: &[SourceFile],
        files: &dyn Files,
        dialect: &'static Dialect,
        cpu: Option<Cpu>,
    ) -> Result<(Cpu, Parsed, Report), Refusal> {
        let mut premises = Premises { cpu, ..Premises::default() };
        let text = self.definitions.as_str().into();
        let definitions = Some(SourceFile { path: DEFINITIONS.into(), identity: None, text });
        let definitions = definitions.filter(|_| !self.definitions.is_empty());
        let prm = match (&self.prm, sources.first()) {
            (Some(path), _) => PrmChoice::demanded(files, path)?,
            (None, Some(source)) if dialect.is_linked() => PrmChoice::beside(files, source),
            _ => PrmChoice::default(),
        };
        loop {
            if let Some(cpu) = premises.cpu.filter(|cpu| !dialect.cpus.contains(cpu)) {
                return Err(Diagnostic::error(format!("the {} dialect is not for the {cpu}", dialect.name)).into());
            }
            let finder = Finder { files, folders: &self.include_folders };
            let mut parser = Parser::new(dialect, &premises, finder, Report::allowing(self.allowed));
            parser.built_ins.derivative = self.derivative;
            if dialect.is_linked() {
                link::read_project(&mut parser, sources, definitions.as_ref(), &prm);
            } else {
                definitions.iter().for_each(|file| parser.read_definitions(file.clone()));
                sources.iter().for_each(|source| parser.read_source(source.clone()));
            }
            match (parser.finish(), premises.cpu) {
                (Err(revised), _) => premises = revised,
                (Ok((parsed, report)), Some(cpu)) => return Ok((cpu, parsed, report)),
                (Ok((parsed, report)), None) if report.has_fatal_error() => {
                    return Err(Refusal::Faults(Error(report.into_diagnostics(&parsed.sources))));
                }
                (Ok(_), None) => return Err(Refusal::NoCpu(no_cpu(sources))),
            }
        }
    }
}

fn no_cpu(sources: &[SourceFile]) -> Diagnostic {
    let name = sources.first().map_or("the source".into(), |source| source.path.to_string_lossy());
    Diagnostic::error(format!("nothing tells which CPU {name} is for"))
        .help(format!("choose one with --cpu, or with a `CPU` directive in the source: {}", Cpu::CHOICES))
}

impl Assembly {
    /// The program, with its entry point, symbols and lines.
    pub fn image(&self) -> &Image {
        &self.image
    }

    /// Gives up the rest, and keeps the program.
    pub fn into_image(self) -> Image {
        self.image
    }

    /// What assembled, but may not be what was meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Each line with its address, bytes and cycles, if [`Assembler::with_listing`] asked for it.
    pub fn listing(&self) -> Option<&str> {
        self.listing.as_deref()
    }
}
