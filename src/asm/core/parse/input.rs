//! How a dialect steers the stream of lines: includes, repetitions, rewritten text, and leaving a file early.

use std::path::PathBuf;
use std::rc::Rc;

use super::parser::{Body, Parser, PassedEnd};
use crate::asm::core::cursor::Word;
use crate::asm::core::expand::{Buffer, Line, LineStart};
use crate::asm::core::problem::Checked;
use crate::asm::core::source::{FileId, LineId, Origin, Span};

impl Parser<'_> {
    /// Has the named file read next.
    pub fn include(&mut self, name: Word) -> Checked {
        let result = self.expander.include(&mut self.sources, name.text, name.span);
        self.has_unread_lines |= result.is_err();
        result
    }

    /// The identity of the file that [`Parser::include`] would read, if there is one.
    pub fn locate(&mut self, name: Word) -> Checked<Option<PathBuf>> {
        Ok(self.expander.locate(&self.sources, name.text, name.span)?.map(PathBuf::from))
    }

    /// The bytes of a file, which is looked for as an include is.
    pub fn read_binary(&mut self, name: Word) -> Checked<Rc<[u8]>> {
        self.expander.binary(&mut self.sources, name.text, name.span)
    }

    /// How many files, macro calls and repetitions are being read, one inside the other.
    pub fn depth(&self) -> usize {
        self.expander.depth()
    }

    /// Takes the next statement, for one that is continued there.
    pub fn next_line(&mut self) -> Option<Line> {
        self.expander.next_line(&mut self.sources)
    }

    /// Takes the statement that follows in the same line.
    pub fn next_in_line(&mut self) -> Option<Line> {
        self.expander.next_in_line(&mut self.sources)
    }

    /// A line of `text` for the caller to read, which messages place where `at` is.
    pub fn rewritten_line(&mut self, text: String, at: Span) -> Checked<Line> {
        self.expander.rewritten(&mut self.sources, text, at)
    }

    /// Has `text`, which was made from the line at `at`, read next, `count` times.
    pub fn repeat_text(&mut self, text: &str, count: usize, at: Span) -> Checked {
        self.expander.repeat_text(&mut self.sources, text, count, at)
    }

    /// Has the lines of a block read next, `count` times.
    pub fn repeat(&mut self, body: Body, count: usize) -> Checked {
        self.expander.repeat(&mut self.sources, body.lines, count, body.opener)
    }

    /// See [`Buffer::block_in`].
    pub fn block_in(&mut self, file: FileId, opener: LineStart, end: usize) -> (LineId, Buffer) {
        Buffer::block_in(&mut self.sources, file, opener, end)
    }

    /// Counts text that the dialect has made or searched by itself against the limits on expansion.
    pub fn charge_for(&mut self, text: impl AsRef<[u8]>, at: Span) -> Checked {
        self.expander.charge(text.as_ref(), 1, at)
    }

    /// Stops reading the innermost file, macro or repetition that `is_wanted`. False if there is none.
    pub fn leave(&mut self, is_wanted: impl Fn(Origin) -> bool) -> bool {
        let Some(depth) = self.expander.cut_short(is_wanted) else { return false };
        self.conditions.retain(|condition| condition.depth < depth);
        true
    }

    /// For an `END` that does not end its file at once, but at the first line after it that is no statement.
    pub fn end_at_first_text(&mut self, end: Span) {
        self.passed_end = Some(PassedEnd { span: end, depth: self.depth() });
    }
}
