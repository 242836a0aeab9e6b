//! The program at the addresses where it runs, for a source that stores it elsewhere with `base` or `spcblock`.
//!
//! Such a source makes a file for something else to put into memory: the console's main CPU, or the program itself.
//! An upload says where its blocks go. Of any other `base` nothing tells who copies it, so it is loaded in both places.

use super::emitter::Emitter;
use super::sound_ram::{Loader, Pass};
use super::upload::Upload;
use crate::asm::core::limits::UNBANKED_SPACE;
use crate::asm::core::problem::Problem;
use crate::asm::core::program::{Kind, Statement};
use crate::asm::core::report::Report;
use crate::common::Diagnostic;
use crate::image::{Image, Line, LineKind};

/// The direct page ends with the registers, so a file is put below this only if its code is.
const LOWEST_FILE_ADDRESS: u32 = 0x100;

/// Statements that are stored one after another, and run at one distance from there.
struct Part<'a> {
    statements: Vec<&'a Statement>,
    stored_at: u32,
    /// From where it is stored to where it runs.
    offset: u32,
}

impl Part<'_> {
    fn runs_at(&self) -> u32 {
        self.stored_at.wrapping_add(self.offset)
    }

    /// Where it is stored.
    fn first_instruction(&self) -> Option<u32> {
        let first = self.statements.iter().find(|statement| matches!(statement.kind, Kind::Instruction(..)));
        first.map(|statement| statement.address)
    }

    /// Whether all of it lies in RAM from `lowest` on, when it is `offset` from where it is stored.
    fn fits_at(&self, offset: u32, lowest: u32) -> bool {
        let start = self.stored_at.wrapping_add(offset);
        let length: u32 = self.statements.iter().map(|statement| statement.size).sum();
        start >= lowest && start.saturating_add(length) <= UNBANKED_SPACE
    }
}

/// How far from its `org` the file as a whole is put: so that its first code can run, or not at all if other code
/// runs where it is stored and could copy the first.
fn file_offset(parts: &[Part]) -> u32 {
    let mut code = parts.iter().filter(|part| part.first_instruction().is_some());
    let Some(first) = code.next() else { return 0 };
    if first.fits_at(0, LOWEST_FILE_ADDRESS) && code.any(|part| part.offset == 0) { 0 } else { first.offset }
}

impl<'a> Emitter<'a> {
    /// `None` if everything runs where it is stored.
    pub(super) fn at_run_addresses(&self, as_stored: &Image) -> Option<Box<Image>> {
        if !self.program.is_for_rom || self.report.has_errors() {
            return None;
        }
        let parts = self.parts();
        let stored = as_stored.segments();
        let upload = Upload::find(&stored, parts.iter().map(|part| (part.stored_at, part.runs_at())));
        let is_uploaded = |part: &Part| upload.block_at(part.stored_at).is_some();
        if parts.iter().all(|part| part.offset == 0 && !is_uploaded(part)) {
            return None;
        }
        let file_offset = file_offset(&parts);
        let start = parts.iter().find_map(|part| Some(part.first_instruction()?.wrapping_add(part.offset)));
        // Such a part may be copied by the program itself, so it is loaded both where it runs and where it is stored.
        let has_two_places = |part: &Part| {
            let is_apart = part.offset != 0 && part.offset != file_offset && !is_uploaded(part);
            is_apart && start.is_some_and(|start| part.fits_at(file_offset, start.min(LOWEST_FILE_ADDRESS)))
        };
        // Code that runs at its `org` has the file around it. Otherwise `base` is the better sign of what is needed.
        let is_stored_first = |part: &Part| has_two_places(part) && file_offset == 0;

        let mut loader = Loader::new(&stored, &upload);
        let mut lines = Vec::new();
        for part in &parts {
            let offset = if is_stored_first(part) { file_offset } else { part.offset };
            for statement in &part.statements {
                let has_room = loader.load(statement, offset, Pass::First);
                if has_room && !self.is_stripped {
                    lines.extend(self.line_at_run_address(statement, part.offset, &upload));
                }
            }
        }
        for part in parts.iter().filter(|part| has_two_places(part)) {
            let (offset, pass) =
                if is_stored_first(part) { (part.offset, Pass::WhereItRuns) } else { (file_offset, Pass::WhereStored) };
            for statement in &part.statements {
                loader.load(statement, offset, pass);
            }
        }

        Some(Box::new(Image {
            cpu: as_stored.cpu,
            segments: loader.segments(),
            entry: upload.entry().or(as_stored.entry).or(start),
            symbols: as_stored.symbols.clone(),
            files: as_stored.files.clone(),
            data_files: as_stored.data_files.clone(),
            lines,
            warnings: self.diagnostics(loader.collisions()),
            left_out: self.diagnostics(loader.left_out()),
            ..Image::default()
        }))
    }

    /// These are kept in the image, to be shown only if it is loaded.
    fn diagnostics(&self, problems: impl IntoIterator<Item = Problem>) -> Vec<Diagnostic> {
        let mut report = Report::allowing(self.report.allowed());
        for problem in problems {
            report.add(self.sources, problem);
        }
        report.into_diagnostics(self.sources)
    }

    /// Cuts the program at each change of its origin or its run offset.
    fn parts(&self) -> Vec<Part<'a>> {
        let mut parts: Vec<Part> = Vec::new();
        let mut offset = 0;
        let mut is_new = true;
        for statement in &self.program.statements {
            match statement.kind {
                Kind::RunOffset(distance) => {
                    offset = self.program.evaluate(distance).unwrap_or(0) as u32;
                    is_new = true;
                }
                Kind::Origin(_) => is_new = true,
                _ if statement.size == 0 => {}
                _ => {
                    if std::mem::take(&mut is_new) {
                        parts.push(Part { statements: Vec::new(), stored_at: statement.address, offset });
                    }
                    parts.last_mut().expect("the first statement starts one").statements.push(statement);
                }
            }
        }
        parts
    }

    /// A line is where it runs, even if the program has yet to copy it there.
    fn line_at_run_address(&self, statement: &Statement, offset: u32, upload: &Upload) -> Option<Line> {
        let address = match upload.block_at(statement.address) {
            Some(block) if offset == 0 => block.place_of(statement.address)?,
            _ => statement.address.wrapping_add(offset),
        };
        let kind = if matches!(statement.kind, Kind::Instruction(..)) { LineKind::Instruction } else { LineKind::Data };
        let (file, number) = self.sources.position_of_call(statement.span.line);
        Some(Line { address, length: statement.size, file, number, kind })
    }
}
