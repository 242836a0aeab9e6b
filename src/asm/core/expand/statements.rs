//! What dialects need whose statements are not simply lines: loops, and text that is rewritten before it is read.

use std::rc::Rc;

use super::buffer::{Buffer, Line, LineStart};
use super::expander::Expander;
use crate::asm::core::limits;
use crate::asm::core::problem::{Checked, Problem};
use crate::asm::core::source::{Sources, Span};

impl Expander<'_> {
    /// The start of the line that is being read.
    pub fn current_line(&self) -> LineStart {
        self.frames.last().map(|frame| frame.current_line).unwrap_or_default()
    }

    /// Goes back to `statement`, which is in the line at `start` of the innermost buffer.
    pub fn rewind(&mut self, start: LineStart, statement: &Line, at: Span) -> Checked {
        self.used.iterations += 1;
        if self.used.iterations > limits::ITERATIONS {
            return Err(Problem::too_many(at, "rounds of loops", limits::ITERATIONS));
        }
        let frame = self.frames.last_mut().expect("a line has just been read");
        let content = frame.buffer.content.clone();
        let loop_end = frame.next_line.offset;
        let loop_text = &content[start.offset..loop_end];
        let line_end = loop_text.find('\n').map_or(loop_end, |length| start.offset + length);
        frame.rest_of_line = Some(Line { range: start.offset..line_end, ..statement.clone() });
        frame.current_line = start;
        frame.next_line = LineStart { offset: loop_end.min(line_end + 1), number: start.number + 1 };
        self.charge(loop_text.as_bytes(), 1, at)
    }

    /// The statement that follows in the same line.
    pub fn next_in_line(&mut self, sources: &mut Sources) -> Option<Line> {
        self.frames.last()?.rest_of_line.as_ref()?;
        self.next_line(sources)
    }

    /// A line of `text` that messages place where `at` is.
    pub fn rewritten(&mut self, sources: &mut Sources, text: String, at: Span) -> Checked<Line> {
        self.charge(text.as_bytes(), 1, at)?;
        let content: Rc<str> = text.into();
        let (file, number) = sources.position(at.line);
        let text = sources.add_text(content.clone(), file, sources.origin(at.line));
        Ok(Line { id: sources.add_line(text, 0, number), range: 0..content.len(), content, start: 0 })
    }

    /// Has `text`, which was made from the line at `at`, read next, `count` times.
    pub fn repeat_text(&mut self, sources: &mut Sources, text: &str, count: usize, at: Span) -> Checked {
        let (file, number) = sources.position(at.line);
        self.repeat(sources, Buffer::whole(format!("{text}\n").into(), file, number), count, at)
    }
}
