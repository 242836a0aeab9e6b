//! One program as the assembler has read it, and the way from its places to the editor's positions.

use std::cell::OnceCell;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::documents::Documents;
use super::entry::{Entry, Span};
use super::responses::{self, Location, Position};
use super::{requests, text};
use crate::assembler::{Analysis, Assembler, Detection, Name, NameKind};
use crate::common::text::decode_for_editing;
use crate::common::{Diagnostic, Error, Files, Place};
use crate::protocol::lenient::BadField;
use crate::protocol::uri;

pub(super) struct Project {
    pub sources: Vec<PathBuf>,
    pub analysis: Analysis,
    /// Another CPU or dialect, which has not been tried, may suit it better.
    pub is_provisional: bool,
    pub files: Vec<File>,
    index: OnceCell<Vec<Entry>>,
}

#[derive(Clone, Copy)]
pub(super) enum Effort {
    /// While the user types. It holds how the program was last read.
    Quick(Option<Detection>),
    Thorough,
}

pub(super) struct File {
    /// What the assembler calls it. A file that is included by two paths has two.
    pub names: Vec<String>,
    pub path: PathBuf,
    pub uri: String,
    pub is_open: bool,
    /// With ordinary spaces for no-break ones, as the assembler has them.
    pub lines: Vec<String>,
}

impl Project {
    pub fn read(
        assembler: &Assembler,
        sources: &[PathBuf],
        documents: &Documents,
        effort: Effort,
    ) -> Result<Project, Error> {
        let contents = sources.iter().map(|path| documents.read(path)).collect::<Result<Vec<_>, Diagnostic>>()?;
        let named: Vec<_> = sources.iter().zip(&contents).map(|(path, bytes)| (&**path, &**bytes)).collect();
        let quick = match effort {
            Effort::Quick(last) => assembler.analyze_quickly(last, &named, documents),
            Effort::Thorough => None,
        };
        let is_provisional = quick.is_some();
        let analysis = quick.map_or_else(|| assembler.analyze(&named, documents), Ok)?;
        let mut files: Vec<File> = Vec::new();
        for (name, path) in analysis.files() {
            if let Some(known) = files.iter_mut().find(|file| file.path == path) {
                known.names.push(name);
                continue;
            }
            let document = documents.0.get(path);
            let text = document.map_or_else(
                || decode_for_editing(&documents.read(path).unwrap_or_default()).into(),
                |it| it.text.clone(),
            );
            let lines = text::lines(&text).map(|line| line.replace('\u{A0}', " "));
            files.push(File {
                names: vec![name],
                path: path.to_owned(),
                uri: document.map_or_else(|| uri::of(path), |document| document.uri.clone()),
                is_open: document.is_some(),
                lines: lines.collect(),
            });
        }
        Ok(Project { sources: sources.to_vec(), analysis, is_provisional, files, index: OnceCell::new() })
    }

    pub fn file_at(&self, path: &Path) -> Option<usize> {
        self.files.iter().position(|file| file.path == path)
    }

    pub fn index(&self) -> &[Entry] {
        self.index.get_or_init(|| build_index(self))
    }

    pub fn line(&self, span: Span) -> &str {
        self.files[span.file].lines.get(span.line).map_or("", String::as_str)
    }

    pub fn text(&self, span: Span) -> &str {
        &self.line(span)[span.start..span.end]
    }

    /// All of the line of `place`, without its indentation.
    pub fn line_of(&self, place: &Place) -> Option<Span> {
        let file = self.files.iter().position(|file| file.names.contains(&place.file))?;
        let span = Span { file, line: place.line.saturating_sub(1) as usize, start: 0, end: 0 };
        let line = self.line(span).trim_end();
        Some(span.with(line.len() - line.trim_start().len()..line.len()))
    }

    /// Where `place` is written. Its text may be only the end of the line, or have a macro's arguments in it.
    pub fn locate(&self, place: &Place) -> Option<Span> {
        let span = self.line_of(place)?;
        let line = self.line(span);
        let Range { start, end } = place.span;
        let shift = if line.ends_with(&place.text) {
            Some(line.len() - place.text.len())
        } else {
            line.find(&place.text).or(line.starts_with(&place.text[..end]).then_some(0))
        };
        let moved = || text::find_word(line, &place.text[start..end], false).into_iter().next();
        Some(span.with(shift.map(|shift| start + shift..end + shift).or_else(moved)?))
    }

    pub fn position(&self, span: Span, offset: usize) -> Position {
        Position { line: span.line, character: text::column(self.line(span), offset) }
    }

    pub fn range(&self, span: Span) -> responses::Range {
        responses::Range { start: self.position(span, span.start), end: self.position(span, span.end) }
    }

    pub fn location(&self, span: Span) -> Location {
        Location { uri: self.files[span.file].uri.clone(), range: self.range(span) }
    }
}

/// The file that a request is about, within its program.
pub(super) struct View<'a> {
    pub project: Rc<Project>,
    pub file: usize,
    pub assembler: &'a Assembler,
    pub documents: &'a Documents,
}

impl View<'_> {
    pub fn cursor(&self, position: &requests::Position) -> Result<Span, BadField> {
        let line = position.line.require_count("position.line")? as usize;
        let column = position.character.require_count("position.character")? as usize;
        let span = Span { file: self.file, line, start: 0, end: 0 };
        let offset = text::offset(self.project.line(span), column);
        Ok(span.with(offset..offset))
    }

    /// What the assembler calls the file.
    pub fn name(&self) -> &str {
        &self.project.files[self.file].names[0]
    }
}

fn build_index(project: &Project) -> Vec<Entry> {
    let spans = |places: &[Place]| places.iter().filter_map(|place| project.locate(place)).collect::<Vec<_>>();
    let entries = project.analysis.names().into_iter().map(|Name { text, kind, value, definitions, uses }| {
        let definitions = spans(&definitions);
        let written = definitions.first().filter(|_| kind != NameKind::BuiltIn);
        let spelling = written.map_or(&*text, |&span| project.text(span)).to_owned();
        Entry { name: text, spelling, kind, value, definitions, uses: spans(&uses) }
    });
    entries.collect()
}
