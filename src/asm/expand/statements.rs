//! What dialects need whose statements are not simply lines: separators, rewritten text and loops.

use std::rc::Rc;

use super::{Buffer, Expander, Line};
use crate::asm::limits;
use crate::asm::report::Checked;
use crate::asm::source::{FileId, LineId, Origin, Sources, Span};

/// The offset of the character that ends the first statement of a line, if another follows.
pub(in crate::asm) type Separator = fn(&str) -> Option<usize>;

/// Where a statement starts in its buffer.
#[derive(Clone, Copy, Default)]
pub(in crate::asm) struct Mark {
    pub at: usize,
    pub number: u32,
}

impl Expander<'_> {
    /// Cuts `line` at its first separator, and keeps the rest for later.
    pub(super) fn first_statement(&mut self, mut line: Line, separator: Separator) -> Line {
        if let Some(length) = separator(&line.text()[line.start..]) {
            let end = line.start + length;
            let frame = self.frames.last_mut().expect("a line has just been read");
            frame.rest_of_line = Some(Line { start: end + 1, ..line.clone() });
            line.range.end = line.range.start + end;
        }
        line
    }

    /// The start of the line that is being read.
    pub fn mark(&self) -> Mark {
        self.frames.last().map(|frame| frame.last_line).unwrap_or_default()
    }

    /// Goes back to `statement`, which is in the line at `mark` of the innermost buffer.
    pub fn rewind(&mut self, mark: Mark, statement: &Line, at: Span) -> Checked {
        self.rounds += 1;
        if self.rounds > limits::ITERATIONS {
            return Err(limits::too_many(at, "rounds of loops", limits::ITERATIONS));
        }
        let frame = self.frames.last_mut().expect("a line has just been read");
        let (content, end) = (frame.buffer.content.clone(), frame.at);
        let line_end = content[mark.at..end].find('\n').map_or(end, |length| mark.at + length);
        frame.rest_of_line = Some(Line { range: mark.at..line_end, ..statement.clone() });
        (frame.at, frame.number, frame.last_line) = (end.min(line_end + 1), mark.number + 1, mark);
        self.charge(&content.as_bytes()[mark.at..end], 1, at)
    }

    /// The statement that follows in the same line.
    pub fn next_in_line(&mut self, sources: &mut Sources) -> Option<Line> {
        self.frames.last()?.rest_of_line.as_ref()?;
        self.next_line(sources)
    }

    /// A line of `text` that messages place where `at` is.
    pub fn rewritten(&mut self, sources: &mut Sources, text: String, at: Span) -> Checked<Line> {
        self.charge(text.as_bytes(), 1, at)?;
        let (content, (file, number)): (Rc<str>, _) = (text.into(), sources.position(at.line));
        let text = sources.add_text(content.clone(), file, sources.origin(at.line));
        Ok(Line { id: sources.add_line(text, 0, number), range: 0..content.len(), content, start: 0 })
    }

    /// Reads `text`, which was made from the line at `at`, `rounds` times.
    pub fn repeat_text(&mut self, sources: &mut Sources, text: &str, rounds: usize, at: Span) -> Checked {
        let (file, number) = sources.position(at.line);
        self.repeat(sources, Buffer::whole(format!("{text}\n").into(), file, number), rounds, at)
    }

    /// Counts work that leaves no text behind against the limits on expansion.
    pub fn charge_for(&mut self, text: &[u8], at: Span) -> Checked {
        self.charge(text, 1, at)
    }

    /// The lines of `file` from the one after `opener` up to the offset `end`.
    pub fn buffer_in(sources: &mut Sources, file: FileId, opener: Mark, end: usize) -> (LineId, Buffer) {
        let (content, Mark { at, number }) = (sources.files[file as usize].text.clone(), opener);
        let text = sources.add_text(content.clone(), file, Origin::Root);
        let start = content[at..end].find('\n').map_or(end, |length| at + length + 1);
        (sources.add_line(text, at, number), Buffer { content, range: start..end, file, first_number: number + 1 })
    }
}
