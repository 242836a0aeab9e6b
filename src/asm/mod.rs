//! Text to an [`Image`], in six stages: `read`, `expand`, `parse`, `layout`, `emit` and `list`.
//!
//! Only `parse` consults the [`Dialect`] for syntax. It reads each line once and leaves a `Program`, whose
//! statements and expressions are the same for every dialect. What the instructions are, only `isa` knows.

mod analysis;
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
mod stages;
mod symbols;
mod warning;

use std::path::{Path, PathBuf};

pub(crate) use self::analysis::{Analysis, Detection, Name, NameKind};
use self::choice::SearchLimit;
use self::dialect::Dialect;
pub(crate) use self::link::{is_part_of_project, sources_in};
use self::warning::Allowed;
use crate::chips::{self, Chip};
use crate::common::{Cpu, Diagnostic, Disk, Error, Files};
use crate::image::Image;

/// What tells a source from other text, where only its name can.
pub(crate) const SOURCE_EXTENSIONS: &[&str] = &["asm", "s"];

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
#[non_exhaustive]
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
    search_limit: SearchLimit,
}

/// What a source without errors assembles to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assembly {
    image: Image,
    warnings: Vec<Diagnostic>,
    listing: Option<String>,
}

/// Why there is no [`Assembly`].
pub(crate) enum AssemblyError {
    /// Neither the caller nor the source names the CPU.
    NoCpu(Diagnostic),
    Invalid(Error),
}

impl From<Diagnostic> for AssemblyError {
    fn from(diagnostic: Diagnostic) -> AssemblyError {
        AssemblyError::Invalid(diagnostic.into())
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
            AssemblyError::NoCpu(diagnostic) => diagnostic.into(),
            AssemblyError::Invalid(error) => error,
        })
    }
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
