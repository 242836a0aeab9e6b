//! What the index of a program is made of: names, and spans of its text.

use std::ops::Range;

use crate::assembler::NameKind;

/// One name of the program.
pub(super) struct Entry {
    pub name: String,
    /// As at its definition: `.loop` for `main_loop`.
    pub spelling: String,
    pub kind: NameKind,
    pub value: Option<i64>,
    pub definitions: Vec<Span>,
    /// Those that the assembler has resolved.
    pub uses: Vec<Span>,
}

/// Some bytes of a line of one of a project's files. Lines are counted from 0.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Span {
    pub file: usize,
    pub line: usize,
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn with(self, Range { start, end }: Range<usize>) -> Span {
        Span { start, end, ..self }
    }

    /// A cursor at either end counts.
    pub fn holds(self, other: Span) -> bool {
        (self.file, self.line) == (other.file, other.line) && self.start <= other.start && other.end <= self.end
    }
}
