//! The texts that the expander reads, and their lines.

use std::ops::Range;
use std::rc::Rc;

use crate::asm::core::cursor::Cursor;
use crate::asm::core::source::{FileId, LineId, Origin, Sources};

/// Whole lines of some text: a file, or the body of a macro or a repetition.
#[derive(Clone)]
pub(crate) struct Buffer {
    pub(super) content: Rc<str>,
    /// The part of `content` that belongs to it.
    pub(super) range: Range<usize>,
    /// Where its first line is written.
    pub(super) file: FileId,
    pub(super) first_number: u32,
}

/// A line, which keeps its text alive while the parser changes everything else.
#[derive(Clone)]
pub(crate) struct Line {
    pub id: LineId,
    pub(super) content: Rc<str>,
    /// The part of `content` from the start of the line to the end of its statement.
    pub(super) range: Range<usize>,
    /// The column at which its statement starts, which is past any earlier ones in the line.
    pub(super) start: usize,
}

/// Where a line starts in its buffer's content.
#[derive(Clone, Copy, Default)]
pub(crate) struct LineStart {
    pub offset: usize,
    pub number: u32,
}

impl Buffer {
    pub(super) fn whole(content: Rc<str>, file: FileId, first_number: u32) -> Buffer {
        Buffer { range: 0..content.len(), content, file, first_number }
    }

    /// A block of `file` that is found by a search and not by reading: its opening line, and the lines from there up
    /// to the offset `end`.
    pub fn block_in(sources: &mut Sources, file: FileId, opener: LineStart, end: usize) -> (LineId, Buffer) {
        let content = sources.files[file as usize].text.clone();
        let text = sources.add_text(content.clone(), file, Origin::Root);
        let line = sources.add_line(text, opener.offset, opener.number);
        let start = content[opener.offset..end].find('\n').map_or(end, |length| opener.offset + length + 1);
        (line, Buffer { content, range: start..end, file, first_number: opener.number + 1 })
    }

    pub fn text(&self) -> &str {
        &self.content[self.range.clone()]
    }

    /// Drops `line`, which is one of its own, and all that follows.
    pub fn end_before(&mut self, line: &Line) {
        self.range.end = line.range.start.max(self.range.start);
    }

    pub(super) fn first_line(&self) -> LineStart {
        LineStart { offset: self.range.start, number: self.first_number }
    }
}

impl Line {
    /// At the start of its statement.
    pub fn cursor(&self) -> Cursor<'_> {
        let mut cursor = Cursor::new(self.id, self.text());
        cursor.advance(self.start);
        cursor
    }

    pub(super) fn text(&self) -> &str {
        &self.content[self.range.clone()]
    }
}
