//! What is known of the loaded programs: their names for addresses, and their source lines.
//!
//! These are kept by the numbers that the files give. So an address may be asked for as a near one, a banked one, or such
//! a number.

use std::collections::BTreeMap;
use std::path::Path;

use crate::chips::{self, Chip};
use crate::common::{Diagnostic, Place, SharedFiles};
use crate::image::{Image, Line, LineKind, SourceMap, Symbol};

/// How far past a label an address is still named after it.
const LABEL_REACH: u32 = 0x400;

/// A line with its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SourceLine<'a> {
    pub file: &'a str,
    pub line: Line,
}

pub(crate) struct Program {
    pub images: Vec<Image>,
    pub chip: Option<&'static Chip>,
    /// Where the sources are read again, to show their lines.
    pub files: SharedFiles,
    lines: SourceMap,
    /// By address, the index of the image and that of the symbol in it.
    labels: BTreeMap<u32, (usize, usize)>,
    registers: std::sync::OnceLock<Vec<chips::Register>>,
}

impl Program {
    pub fn new(images: Vec<Image>, chip: Option<&'static Chip>, files: SharedFiles) -> Program {
        let mut lines = SourceMap::default();
        let mut labels = Vec::new();
        for (index, image) in images.iter().enumerate() {
            lines.add(image);
            let own_labels = image.symbols.iter().enumerate().filter(|(_, symbol)| symbol.is_label);
            labels.extend(own_labels.map(|(at, symbol)| (symbol.value, (index, at))));
        }
        // Reversed, so that the first of several labels on one address is kept.
        let labels = labels.into_iter().rev().collect();
        Program { images, chip, files, lines, labels, registers: std::sync::OnceLock::new() }
    }

    /// By address.
    pub fn lines(&self) -> impl Iterator<Item = SourceLine<'_>> {
        self.lines.lines().map(|entry| self.source_line(entry))
    }

    fn source_line(&self, (image, line): (usize, Line)) -> SourceLine<'_> {
        SourceLine { file: self.images[image].files.get(line.file as usize).map_or("", String::as_str), line }
    }

    /// A line with no page also serves a far address.
    pub fn line_at(&self, address: impl Into<u32>) -> Option<SourceLine<'_>> {
        self.lines.line_at(address.into()).map(|entry| self.source_line(entry))
    }

    pub fn place_of(&self, address: impl Into<u32>) -> Option<Place> {
        let SourceLine { file, line } = self.line_at(address)?;
        Some(Place::of_line(file, line.number)?.quote(&*self.files))
    }

    /// The nearest label at or below `address`, and the distance from it.
    pub fn label_before(&self, address: impl Into<u32>) -> Option<(&str, u32)> {
        let address = address.into();
        [address, address & 0xFFFF].into_iter().find_map(|address| {
            let (start, &(image, index)) =
                self.labels.range(address.saturating_sub(LABEL_REACH)..=address).next_back()?;
            Some((self.images[image].symbols[index].name.as_str(), address - start))
        })
    }

    pub fn label_at(&self, address: impl Into<u32>) -> Option<&str> {
        self.label_before(address).filter(|&(_, offset)| offset == 0).map(|(name, _)| name)
    }

    /// `$C012 (loop+3)`.
    pub fn describe(&self, address: impl Into<u32>) -> String {
        let address = address.into();
        match self.label_before(address) {
            Some((name, 0)) => format!("${address:04X} ({name})"),
            Some((name, offset)) if self.line_at(address).is_some() => format!("${address:04X} ({name}+{offset})"),
            _ => format!("${address:04X}"),
        }
    }

    pub fn symbol(&self, name: &str) -> Option<&Symbol> {
        self.images.iter().find_map(|image| image.symbol(name))
    }

    pub fn symbol_names(&self) -> impl Iterator<Item = &str> {
        self.images.iter().flat_map(|image| &image.symbols).map(|symbol| symbol.name.as_str())
    }

    /// The chip's registers, where they are after reset.
    pub fn registers(&self) -> &[chips::Register] {
        self.registers.get_or_init(|| self.chip.map(Chip::registers).unwrap_or_default())
    }

    pub fn register(&self, name: &str) -> Option<&chips::Register> {
        self.registers().iter().find(|register| register.is_named(name))
    }

    pub fn vector_name(&self, address: u16) -> String {
        let named = self.chip.and_then(|chip| chip.vectors().find(|vector| vector.address == address));
        named.map_or(format!("${address:04X}"), |vector| format!("${address:04X} ({})", vector.name))
    }

    /// A source by its path, or by the end of that.
    pub fn file_named(&self, file: &str) -> Result<&str, Diagnostic> {
        let whole = self.files.identify(Path::new(file));
        let is_meant = |known: &&String| {
            Path::new(known).ends_with(file) || (whole.is_some() && self.files.identify(Path::new(known)) == whole)
        };
        let files = || self.images.iter().flat_map(|image| &image.files);
        let Some(known) = files().find(is_meant) else {
            let error = Diagnostic::error(format!("the program has no source `{file}`"));
            let names = files().filter_map(|known| Path::new(known).file_name()?.to_str());
            return Err(error.suggest(file, names));
        };
        Ok(known)
    }

    /// The first line with code from `number` on, and each place where that code begins.
    pub fn code_from(&self, file: &str, number: u32) -> Result<(u32, Vec<u32>), Diagnostic> {
        let known = self.file_named(file)?;
        let code =
            || self.lines().filter(|it| it.file == known && it.line.kind == LineKind::Instruction).map(|it| it.line);
        let found = code().map(|line| line.number).filter(|&found| found >= number).min();
        let found = found.ok_or_else(|| Diagnostic::error(format!("{file} has no code from line {number} on")))?;
        let pieces: Vec<Line> = code().filter(|line| line.number == found).collect();
        let runs = pieces.chunk_by(|line, next| line.address + line.length == next.address);
        Ok((found, runs.map(|run| run[0].address).collect()))
    }
}
