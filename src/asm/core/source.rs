//! Every line that was read, and the includes and macro calls that led to it.

use std::path::PathBuf;
use std::rc::Rc;

use super::source_file::SourceFile;
use crate::common::Place;

/// A line's rank in the order of reading. A line of a macro gets a new one at each call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct LineId(u32);

impl LineId {
    pub fn rank(self) -> u32 {
        self.0
    }
}

/// Names one reading of a file, or one expansion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TextId(u32);

/// An index into [`Sources::files`].
pub(crate) type FileId = u32;

/// Some bytes of one line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Span {
    pub line: LineId,
    pub start: u32,
    pub end: u32,
}

/// Why a text is being read. The span is that of the statement which asked for it.
#[derive(Clone, Copy)]
pub(crate) enum Origin {
    Root,
    Include(Span),
    Macro(Span),
    Repetition(Span),
}

impl Origin {
    pub fn is_file(self) -> bool {
        matches!(self, Origin::Root | Origin::Include(_))
    }

    pub fn span(self) -> Option<Span> {
        match self {
            Origin::Root => None,
            Origin::Include(span) | Origin::Macro(span) | Origin::Repetition(span) => Some(span),
        }
    }
}

/// One reading of a file, or one expansion.
struct Text {
    content: Rc<str>,
    /// The file whose lines these are, or were made from.
    file: FileId,
    origin: Origin,
    /// The outermost macro call that this text stems from.
    call: Option<LineId>,
}

struct Line {
    text: TextId,
    /// An offset in the text's content.
    start: u32,
    number: u32,
}

/// What turns a [`Span`] back into text, a file and a line number.
#[derive(Default)]
pub(crate) struct Sources {
    pub files: Vec<SourceFile>,
    /// Files that were read for their bytes.
    pub data_files: Vec<PathBuf>,
    texts: Vec<Text>,
    lines: Vec<Line>,
}

impl Sources {
    pub fn add_file(&mut self, file: SourceFile) -> FileId {
        self.files.push(file);
        self.files.len() as FileId - 1
    }

    pub fn add_text(&mut self, content: Rc<str>, file: FileId, origin: Origin) -> TextId {
        let call = match origin {
            Origin::Root | Origin::Include(_) => None,
            Origin::Macro(span) => self.text_of(span.line).call.or(Some(span.line)),
            Origin::Repetition(span) => self.text_of(span.line).call,
        };
        self.texts.push(Text { content, file, origin, call });
        TextId(self.texts.len() as u32 - 1)
    }

    /// Adds a file that is not assembly language, and so is not expanded. Gives its lines.
    pub fn add_unexpanded_file(&mut self, file: SourceFile) -> Vec<LineId> {
        let content = file.text.clone();
        let file = self.add_file(file);
        let text = self.add_text(content.clone(), file, Origin::Root);
        let mut lines = Vec::new();
        let mut start = 0;
        for (number, line) in (1..).zip(content.split_inclusive('\n')) {
            lines.push(self.add_line(text, start, number));
            start += line.len();
        }
        lines
    }

    pub fn reserve(&mut self, lines: usize) {
        self.lines.reserve(lines);
    }

    pub fn add_line(&mut self, text: TextId, start: usize, number: u32) -> LineId {
        self.lines.push(Line { text, start: start as u32, number });
        LineId(self.lines.len() as u32 - 1)
    }

    pub fn lines(&self) -> impl ExactSizeIterator<Item = LineId> + use<> {
        (0..self.lines.len() as u32).map(LineId)
    }

    /// The empty span at the start of the line that was read last, for statements that no line has written.
    /// There must be a line.
    pub fn end_of_text(&self) -> Span {
        Span { line: LineId(self.lines.len() as u32 - 1), start: 0, end: 0 }
    }

    fn text_of(&self, line: LineId) -> &Text {
        &self.texts[self.lines[line.0 as usize].text.0 as usize]
    }

    /// The line as it was parsed, with any macro arguments in place.
    pub fn line(&self, line: LineId) -> &str {
        let rest = &self.text_of(line).content[self.lines[line.0 as usize].start as usize..];
        &rest[..memchr::memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len())]
    }

    pub fn slice(&self, span: Span) -> &str {
        let start = self.lines[span.line.0 as usize].start as usize;
        &self.text_of(span.line).content[start + span.start as usize..start + span.end as usize]
    }

    pub fn origin(&self, line: LineId) -> Origin {
        self.text_of(line).origin
    }

    /// The file and line number at which the line is written.
    pub fn position(&self, line: LineId) -> (FileId, u32) {
        (self.text_of(line).file, self.lines[line.0 as usize].number)
    }

    /// The position that a debugger shows: for a line of a macro, that of the call.
    #[inline]
    pub fn position_of_call(&self, line: LineId) -> (FileId, u32) {
        self.position(self.text_of(line).call.unwrap_or(line))
    }

    pub fn file_name(&self, file: FileId) -> String {
        self.files[file as usize].path.display().to_string()
    }

    pub fn place(&self, span: Span) -> Place {
        let (file, number) = self.position(span.line);
        Place::new(self.file_name(file), number, self.line(span.line), span.start as usize..span.end as usize)
    }

    /// The calls and includes that led to `line`, the nearest first.
    pub fn chain(&self, line: LineId) -> impl Iterator<Item = (Span, &'static str)> {
        let origins = std::iter::successors(Some(self.origin(line)), |origin| Some(self.origin(origin.span()?.line)));
        origins.filter_map(|origin| match origin {
            Origin::Root => None,
            Origin::Include(span) => Some((span, "included here")),
            Origin::Macro(span) => Some((span, "in this call of the macro")),
            Origin::Repetition(span) => Some((span, "repeated here")),
        })
    }
}
