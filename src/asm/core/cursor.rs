//! A position in one line, and the small steps by which every dialect reads.

use super::problem::{Checked, Problem};
use super::source::{LineId, Span};
use crate::common::Pasted;

/// A name or other part of a line, with its place.
#[derive(Clone, Copy)]
pub(crate) struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

/// The bytes that names are made of.
#[derive(Clone, Copy)]
pub(crate) struct NameChars {
    starts: [bool; 256],
    continues: [bool; 256],
}

impl NameChars {
    /// Letters and `_`, digits after the first character, and the given punctuation.
    pub const fn new(starts: &str, continues: &str) -> NameChars {
        const fn table(has_digits: bool, punctuation: &[u8]) -> [bool; 256] {
            let mut table = [false; 256];
            let mut index = 0;
            while index < 128 {
                let byte = index as u8;
                table[index] = byte.is_ascii_alphabetic() || byte == b'_' || (has_digits && byte.is_ascii_digit());
                index += 1;
            }
            index = 0;
            while index < punctuation.len() {
                table[punctuation[index] as usize] = true;
                index += 1;
            }
            table
        }
        NameChars { starts: table(false, starts.as_bytes()), continues: table(true, continues.as_bytes()) }
    }
}

/// Copy it to look ahead, and assign the copy back to accept what was read.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    text: &'a str,
    at: usize,
    line: LineId,
}

impl<'a> Cursor<'a> {
    pub fn new(line: LineId, text: &'a str) -> Cursor<'a> {
        Cursor { text, at: 0, line }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn bytes(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    pub fn advance(&mut self, bytes: usize) {
        self.at += bytes;
    }

    pub fn next_char(&mut self) -> Option<char> {
        let next = self.rest().chars().next()?;
        self.at += next.len_utf8();
        Some(next)
    }

    pub fn skip_line(&mut self) {
        self.at = self.text.len();
    }

    /// Steps over `byte` if it is next.
    pub fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.at += usize::from(is_next);
        is_next
    }

    /// Steps over `text`, in any letter case, if it is next.
    pub fn eat_text(&mut self, text: &str) -> bool {
        let is_next = self.bytes().get(..text.len()).is_some_and(|next| next.eq_ignore_ascii_case(text.as_bytes()));
        self.at += if is_next { text.len() } else { 0 };
        is_next
    }

    /// Steps over `byte` and the blanks around it, if it is the next thing.
    #[inline(always)]
    pub fn eat_spaced(&mut self, byte: u8) -> bool {
        let mut ahead = self.after_blanks();
        let is_next = ahead.eat(byte);
        if is_next {
            *self = ahead.after_blanks();
        }
        is_next
    }

    /// Steps over blanks and `byte`, which must follow them.
    pub fn expect(&mut self, byte: u8) -> Checked {
        self.skip_blanks();
        if self.eat(byte) { Ok(()) } else { Err(self.expected(&format!("`{}`", char::from(byte)))) }
    }

    /// Steps over all that is left of the line, its comment too.
    pub fn take_rest(&mut self) -> Word<'a> {
        let start = *self;
        self.skip_line();
        self.word_since(start)
    }

    /// `wanted` must treat all bytes above 127 alike, so that it cannot stop inside a character.
    #[inline(always)]
    pub fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> Word<'a> {
        let start = *self;
        self.at = self.end_of(wanted);
        self.word_since(start)
    }

    #[inline(always)]
    fn end_of(&self, wanted: impl Fn(u8) -> bool) -> usize {
        let bytes = self.text.as_bytes();
        let mut at = self.at;
        while bytes.get(at).is_some_and(|&byte| wanted(byte)) {
            at += 1;
        }
        at
    }

    /// True if there were blanks to skip.
    #[inline(always)]
    pub fn skip_blanks(&mut self) -> bool {
        let start = self.at;
        self.at = self.end_of(is_blank);
        self.at > start
    }

    #[inline(always)]
    pub fn after_blanks(mut self) -> Cursor<'a> {
        self.skip_blanks();
        self
    }

    /// True at the end of the line and at a `;`.
    pub fn at_end(&self) -> bool {
        matches!(self.peek(), None | Some(b';'))
    }

    /// True at the end of the statement, and at a blank.
    pub fn at_field_end(&self) -> bool {
        self.peek().is_none_or(|byte| byte == b';' || is_blank(byte))
    }

    #[inline(always)]
    pub fn name(&mut self, name_chars: &NameChars) -> Option<Word<'a>> {
        let start = *self;
        if !name_chars.starts[usize::from(self.peek()?)] {
            return None;
        }
        self.at += 1;
        self.at = self.end_of(|byte| name_chars.continues[usize::from(byte)]);
        Some(self.word_since(start))
    }

    /// The span from `start` up to the cursor.
    pub fn since(&self, start: Cursor) -> Span {
        Span { line: self.line, start: start.at as u32, end: self.at as u32 }
    }

    #[inline(always)]
    pub fn word_since(&self, start: Cursor) -> Word<'a> {
        Word { text: &self.text[start.at..self.at], span: self.since(start) }
    }

    /// The empty span at the cursor.
    pub fn here(&self) -> Span {
        self.since(*self)
    }

    /// An error for whatever stands here in place of `wanted`.
    pub fn expected(mut self, wanted: &str) -> Problem {
        let start = self;
        if self.at_end() {
            return Problem::error(self.here(), format!("expected {wanted}, but the statement ends here"));
        }
        let first = self.next_char().unwrap_or_default();
        if first.is_ascii_alphanumeric() {
            self.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        }
        let Word { text, span } = self.word_since(start);
        let found = |found: &str| Problem::error(span, format!("expected {wanted}, but found {found}"));
        match Pasted::of(first) {
            Some(pasted) => found(&pasted.name),
            None if matches!(first, ' ' | '\t') => found("a blank"),
            None if first.is_control() => found(&format!("the control character U+{:04X}", u32::from(first))),
            None => found(&format!("`{text}`")),
        }
    }
}

pub(crate) fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}
