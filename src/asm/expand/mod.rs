//! Stage 2: the stream of lines, through includes, macro calls and repetitions.
//!
//! It runs in step with the parser, which tells it what to enter, because a condition may test any symbol so far.

mod files;
pub(super) mod macros;
pub(super) mod statements;

use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::files::Search;
use self::statements::{Mark, Separator};
use super::limits;
use super::parse::Cursor;
use super::read::{IncludePath, InputSize};
use super::report::{Checked, Problem};
use super::source::{FileId, LineId, Origin, Sources, Span, TextId};

/// Whole lines of some text: a file, or the body of a macro or a repetition.
#[derive(Clone)]
pub(super) struct Buffer {
    content: Rc<str>,
    range: Range<usize>,
    file: FileId,
    first_number: u32,
}

impl Buffer {
    fn whole(content: Rc<str>, file: FileId, first_number: u32) -> Buffer {
        Buffer { range: 0..content.len(), content, file, first_number }
    }

    pub fn text(&self) -> &str {
        &self.content[self.range.clone()]
    }

    /// `line` is one of its own.
    pub fn end_before(&mut self, line: &Line) {
        self.range.end = line.range.start.max(self.range.start);
    }
}

/// A line, which keeps its text alive while the parser changes everything else.
#[derive(Clone)]
pub(super) struct Line {
    pub id: LineId,
    content: Rc<str>,
    range: Range<usize>,
    /// Where its statement starts, which is past any earlier ones in the line.
    start: usize,
}

impl Line {
    pub fn cursor(&self) -> Cursor<'_> {
        let mut cursor = Cursor::new(self.id, self.text());
        cursor.advance(self.start);
        cursor
    }

    pub fn text(&self) -> &str {
        &self.content[self.range.clone()]
    }
}

/// A buffer that is being read.
struct Frame {
    buffer: Buffer,
    text: TextId,
    origin: Origin,
    at: usize,
    number: u32,
    rounds_left: usize,
    last_line: Mark,
    rest_of_line: Option<Line>,
}

pub(super) struct Expander<'a> {
    include_path: IncludePath<'a>,
    frames: Vec<Frame>,
    includes: usize,
    input_size: InputSize,
    /// What each name has led to, from each chain of open files.
    searches: FxHashMap<(String, Vec<FileId>), Search>,
    rounds: usize,
    expanded_lines: usize,
    expanded_bytes: usize,
    pub separator: Option<Separator>,
    binaries: FxHashMap<PathBuf, Rc<[u8]>>,
}

impl<'a> Expander<'a> {
    pub fn new(include_path: IncludePath<'a>) -> Expander<'a> {
        Expander {
            include_path,
            frames: Vec::new(),
            includes: 0,
            input_size: InputSize::default(),
            searches: FxHashMap::default(),
            rounds: 0,
            expanded_lines: 0,
            expanded_bytes: 0,
            separator: None,
            binaries: FxHashMap::default(),
        }
    }

    /// How many buffers are open.
    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    /// The next line of the innermost buffer, or `None` at its end.
    #[inline(always)]
    pub fn next_line(&mut self, sources: &mut Sources) -> Option<Line> {
        let line = self.frames.last_mut()?.rest_of_line.take().or_else(|| self.whole_line(sources))?;
        Some(match self.separator {
            Some(separator) => self.first_statement(line, separator),
            None => line,
        })
    }

    #[inline(always)]
    fn whole_line(&mut self, sources: &mut Sources) -> Option<Line> {
        let frame = self.frames.last_mut()?;
        let rest = &frame.buffer.content.as_bytes()[frame.at..frame.buffer.range.end];
        if rest.is_empty() {
            return None;
        }
        let range = frame.at..frame.at + memchr::memchr(b'\n', rest).unwrap_or(rest.len());
        let content = frame.buffer.content.clone();
        Some(Line { id: self.take_line(sources, range.len()), content, range, start: 0 })
    }

    /// Steps over the next line of the innermost buffer, which has `length` bytes before its end.
    #[inline(always)]
    pub fn take_line(&mut self, sources: &mut Sources, length: usize) -> LineId {
        let frame = self.frames.last_mut().expect("a passage is open");
        let id = sources.add_line(frame.text, frame.at, frame.number);
        frame.last_line = Mark { at: frame.at, number: frame.number };
        frame.at = frame.buffer.range.end.min(frame.at + length + 1);
        frame.number += 1;
        id
    }

    /// The rest of the innermost buffer, unless a line is only partly read.
    pub fn unread_lines(&self) -> Option<Buffer> {
        self.frames.last()?.rest_of_line.is_none().then(|| self.rest_of_buffer())
    }

    /// Moves on from the end of the innermost buffer: to its next round, or back to what entered it.
    pub fn finish_buffer(&mut self) {
        match self.frames.last_mut() {
            Some(frame) if frame.rounds_left > 0 => {
                frame.rounds_left -= 1;
                (frame.at, frame.number) = (frame.buffer.range.start, frame.buffer.first_number);
            }
            _ => drop(self.frames.pop()),
        }
    }

    /// Drops what is left of the innermost buffer that `is_wanted`, and of those inside it. Gives its depth.
    pub fn cut_short(&mut self, is_wanted: impl Fn(Origin) -> bool) -> Option<usize> {
        let index = self.frames.iter().rposition(|frame| is_wanted(frame.origin))?;
        for frame in &mut self.frames[index..] {
            (frame.at, frame.rounds_left, frame.rest_of_line) = (frame.buffer.range.end, 0, None);
        }
        Some(index + 1)
    }

    /// The lines of the innermost buffer that have not been read yet.
    pub fn rest_of_buffer(&self) -> Buffer {
        let frame = self.frames.last().expect("a line has just been read");
        Buffer { range: frame.at..frame.buffer.range.end, first_number: frame.number, ..frame.buffer.clone() }
    }

    fn enter(&mut self, sources: &mut Sources, buffer: Buffer, origin: Origin, rounds: usize) {
        let text = sources.add_text(buffer.content.clone(), buffer.file, origin);
        let (at, number) = (buffer.range.start, buffer.first_number);
        self.frames.push(Frame {
            buffer,
            text,
            origin,
            at,
            number,
            rounds_left: rounds - 1,
            last_line: Mark::default(),
            rest_of_line: None,
        });
    }

    pub fn repeat(&mut self, sources: &mut Sources, body: Buffer, rounds: usize, at: Span) -> Checked {
        self.check_nesting(at, "repetitions")?;
        self.charge(body.text().as_bytes(), rounds, at)?;
        if rounds > 0 && !body.range.is_empty() {
            self.enter(sources, body, Origin::Repetition(at), rounds);
        }
        Ok(())
    }

    fn check_nesting(&self, at: Span, what: &str) -> Checked {
        if self.frames.len() <= limits::NESTING { Ok(()) } else { Err(limits::too_deep(at, what, limits::NESTING)) }
    }

    /// Counts `text`, read `rounds` times, against the limits on expansion.
    fn charge(&mut self, text: &[u8], rounds: usize, at: Span) -> Checked {
        let lines = memchr::memchr_iter(b'\n', text).count();
        self.expanded_lines = self.expanded_lines.saturating_add(lines.saturating_mul(rounds));
        self.expanded_bytes = self.expanded_bytes.saturating_add(text.len().saturating_mul(rounds));
        let limit = if self.expanded_lines > limits::EXPANDED_LINES {
            format!("{} lines", limits::EXPANDED_LINES)
        } else if self.expanded_bytes > limits::EXPANDED_BYTES {
            format!("{} MiB", limits::EXPANDED_BYTES >> 20)
        } else {
            return Ok(());
        };
        Err(Problem::limit(at, format!("the source expands to more than the limit of {limit}")))
    }
}
