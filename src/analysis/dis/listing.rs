//! The columns and comments of a source.

use std::fmt::Write;

use super::uses::Use;
use crate::common::Banked;

const LABEL_WIDTH: usize = 9;
const OPERANDS_COLUMN: usize = 16;
const COMMENT_COLUMN: usize = 41;
const WIDTH: usize = 118;

#[derive(Default)]
pub(super) struct Listing {
    pub text: String,
}

impl Listing {
    /// A label too long for its column gets a line to itself.
    pub fn statement(&mut self, label: &str, operation: &str, operands: &str, comment: &str) {
        let mut start = self.text.len();
        if !label.is_empty() {
            self.text.extend([label, ":"]);
        }
        if label.len() + 1 >= LABEL_WIDTH {
            self.text.push('\n');
            start = self.text.len();
        }
        for (column, field) in [(LABEL_WIDTH, operation), (OPERANDS_COLUMN, operands)] {
            self.pad(start + column);
            self.text.push_str(field);
        }
        self.end_line(start, comment);
    }

    pub fn equate(&mut self, name: &str, value: &str, referrers: &[(Use, Banked)]) {
        let start = self.text.len();
        self.text.extend([name, ":"]);
        self.pad(start + OPERANDS_COLUMN);
        self.text.extend(["EQU    ", value]);
        let mut lines = wrapped(referrers, WIDTH - COMMENT_COLUMN).into_iter();
        self.end_line(start, &lines.next().unwrap_or_default());
        for line in lines {
            self.end_line(self.text.len(), &line);
        }
    }

    fn pad(&mut self, end: usize) {
        let blanks = end.saturating_sub(self.text.len()).max(1);
        self.text.extend(std::iter::repeat_n(' ', blanks));
    }

    fn end_line(&mut self, start: usize, comment: &str) {
        if !comment.is_empty() {
            self.pad(start + COMMENT_COLUMN);
            self.text.extend(["; ", comment]);
        }
        self.text.truncate(self.text.trim_end_matches(' ').len());
        self.text.push('\n');
    }

    /// Whatever `text` holds, each of its lines stays a comment.
    pub fn comment(&mut self, text: &str) {
        for line in text.trim_end().lines() {
            let is_unsafe = |it: char| it.is_control() || matches!(it, '\u{2028}' | '\u{2029}' | '\u{FEFF}');
            self.text.extend([format!("; {}", line.replace(is_unsafe, " ")).trim_end(), "\n"]);
        }
    }

    pub fn referrers(&mut self, referrers: &[(Use, Banked)]) {
        for line in wrapped(referrers, WIDTH).iter() {
            self.comment(line);
        }
    }

    pub fn gap(&mut self) {
        if !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }
}

/// As in `called from C010 C024, read at C100`.
pub(super) fn wrapped(referrers: &[(Use, Banked)], width: usize) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = String::new();
    let mut last = None;
    for &(how, from) in referrers {
        let verb = match how {
            _ if last == Some(how) => "",
            Use::Call => "called from ",
            Use::Jump => "from ",
            Use::Read => "read at ",
            Use::Write => "written at ",
            Use::Mention => "used at ",
        };
        line.extend(last.filter(|&last| last != how).map(|_| ','));
        if line.len() + verb.len() + "$308000".len() > width {
            lines.push(std::mem::take(&mut line));
        }
        let _ = write!(line, "{}{verb}{from:04X}", if line.is_empty() { "" } else { " " });
        last = Some(how);
    }
    lines.extend(last.map(|_| line));
    lines
}
