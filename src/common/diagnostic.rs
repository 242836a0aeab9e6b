//! What went wrong, where, and the way out.

use std::fmt;
use std::ops::Range;

use super::Pasted;

/// Bytes of a line that are kept from the start of its mark on.
const MAX_QUOTED_BYTES: usize = 1000;
/// In bytes. Only a message that quotes a runaway word is longer.
const LONGEST_MESSAGE: usize = 4000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning,
    Note,
}

/// A marked span of one line. It holds the line, so it can be shown after the file is gone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub file: String,
    /// Counted from 1.
    pub line: u32,
    /// A very long line loses its end.
    pub text: String,
    /// Bytes of `text`, on character boundaries.
    pub span: Range<usize>,
    /// Shown beside the mark; may be empty.
    pub label: String,
}

impl Place {
    /// `span` is pulled inside `text` and onto its character boundaries.
    pub fn new(file: impl Into<String>, line: u32, text: &str, span: Range<usize>) -> Place {
        let text = &text[..boundary(text, span.start.saturating_add(MAX_QUOTED_BYTES))];
        let span = boundary(text, span.start)..boundary(text, span.end.max(span.start));
        Place { file: file.into(), line, text: text.to_owned(), span, label: String::new() }
    }

    /// The place of `span`, given in bytes of a whole file whose lines end in LF.
    pub fn in_file(file: impl Into<String>, contents: &str, span: Range<usize>) -> Place {
        let before = &contents.as_bytes()[..span.start.min(contents.len())];
        let start = memchr::memrchr(b'\n', before).map_or(0, |at| at + 1);
        let line = memchr::memchr_iter(b'\n', before).count() as u32 + 1;
        let text = contents[start..].lines().next().unwrap_or("");
        Place::new(file, line, text, span.start - start..span.end.saturating_sub(start))
    }

    /// A whole line whose text is not at hand. [`Place::quote`] fills it in.
    pub fn of_line(file: &str, number: u32) -> Option<Place> {
        (number > 0).then(|| Place::new(file, number, "", 0..0))
    }

    pub fn labelled(mut self, label: impl Into<String>) -> Place {
        self.label = label.into();
        self
    }

    /// Counted from 1, in characters.
    pub fn column(&self) -> usize {
        self.text[..self.span.start].chars().count() + 1
    }

    /// The marked text, with the rest of the words that it touches.
    fn words(&self) -> &str {
        let start = self.text[..self.span.start].rfind([' ', '\t']).map_or(0, |at| at + 1);
        let end = self.text[self.span.end..].find([' ', '\t', ';']).map_or(self.text.len(), |at| self.span.end + at);
        &self.text[start..end]
    }
}

/// The last boundary of a character that is not past `at`.
fn boundary(text: &str, at: usize) -> usize {
    (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// Leaves out the middle of a message that is too long to read.
fn shortened(message: String) -> String {
    const KEPT: usize = 120;
    if message.len() <= LONGEST_MESSAGE {
        return message;
    }
    format!("{}...{}", &message[..boundary(&message, KEPT)], &message[boundary(&message, message.len() - KEPT)..])
}

/// One error or warning. It displays as `file:line:column: error: message`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    pub(crate) severity: Severity,
    /// The name by which a warning is turned off.
    pub(crate) name: Option<&'static str>,
    pub(crate) message: String,
    /// The fault's own place, and then those that explain it.
    pub(crate) places: Vec<Place>,
    pub(crate) help: Vec<String>,
}

impl Diagnostic {
    pub(crate) fn new(severity: Severity, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity, name: None, message: shortened(message.into()), places: Vec::new(), help: Vec::new() }
    }

    pub(crate) fn error(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Error, message)
    }

    pub(crate) fn warning(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Warning, message)
    }

    pub(crate) fn at(mut self, place: Place) -> Diagnostic {
        self.places.push(place);
        self
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help.push(shortened(help.into()));
        self
    }

    /// Points out a curly quote or the like at the fault's place, where the eye would pass over it.
    pub(crate) fn naming_pasted(self) -> Diagnostic {
        let pasted = self.places.first().and_then(|place| Pasted::first_in(place.words()));
        self.naming(pasted)
    }

    /// Puts the advice about a pasted character before any other.
    pub(super) fn naming(mut self, pasted: Option<Pasted>) -> Diagnostic {
        let advice = pasted.map(|Pasted { name, remedy }| match self.message.contains(&name) {
            true => remedy.to_owned(),
            false => format!("this has {name}: {remedy}"),
        });
        self.help.splice(..0, advice);
        self
    }

    /// Adds "did you mean", if `word` is like one of the candidates.
    pub(crate) fn suggest<'a>(self, word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Diagnostic {
        self.suggest_or(word, candidates, |error| error)
    }

    /// As [`Diagnostic::suggest`], with other advice for a word that is like none.
    pub(crate) fn suggest_or<'a>(
        self,
        word: &str,
        candidates: impl IntoIterator<Item = &'a str>,
        otherwise: impl FnOnce(Diagnostic) -> Diagnostic,
    ) -> Diagnostic {
        match super::nearest(word, candidates) {
            Some(near) => self.help(format!("did you mean `{near}`?")),
            None => otherwise(self),
        }
    }

    /// False for a warning or a note.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The file, line and column, the last two counted from 1.
    pub fn location(&self) -> Option<(&str, u32, u32)> {
        self.places.first().map(|place| (place.file.as_str(), place.line, place.column() as u32))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((file, line, column)) = self.location() {
            write!(f, "{file}:{line}:{column}: ")?;
        }
        let severity = match self.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        };
        write!(f, "{severity}: {}", self.message)?;
        let labels = self.places.iter().take(1).map(|place| &place.label).filter(|label| !label.is_empty());
        for line in labels.chain(&self.help).flat_map(|text| text.lines()) {
            write!(f, "\n  {line}")?;
        }
        Ok(())
    }
}

/// Why an input was refused: one or more [`Diagnostic`]s.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error(pub(crate) Vec<Diagnostic>);

impl Error {
    /// The errors, with any warnings that were found beside them.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Error {
        Error(vec![diagnostic])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for Error {}
