//! The fast path through the commonest lines in Motorola's notation: comments, labels, and instructions with one simple
//! operand at most. It leaves the same program as the full parser, to which any other line goes untouched.

use std::ops::Range;

use super::parser::{BeforeFastLine, Operation, Parser};
use super::registers::register_named;
use super::terms::short_number;
use crate::asm::core::cursor::Word;
use crate::asm::core::expression::{Binary, Term};
use crate::asm::core::limits;
use crate::asm::core::program::Mode;
use crate::asm::core::source::{LineId, Span};
use crate::isa::{self, Mnemonic, Register, Size};

/// Its ranges are bytes of the line.
#[derive(Default)]
struct FastLine {
    /// Zero if there is no label.
    label_end: usize,
    instruction: Option<(Mnemonic, Range<usize>)>,
    operand: Option<FastOperand>,
}

/// A value, or the sum or the difference of two.
struct FastOperand {
    mode: Mode,
    first: FastValue,
    second: Option<(Binary, FastValue)>,
}

struct FastValue {
    /// `None` for a symbol.
    number: Option<u32>,
    range: Range<usize>,
}

impl Parser<'_> {
    /// Reads on until a line needs the full parser, or the buffer ends.
    pub(super) fn read_fast_lines(&mut self, before_line: BeforeFastLine) {
        if self.passed_end.is_some() {
            return;
        }
        let Some(buffer) = self.expander.unread_lines() else { return };
        let mut rest = buffer.text();
        for _ in 0..self.lines_within_limits() {
            let mut scanner = Scanner { bytes: rest.as_bytes(), at: 0 };
            let mut line = FastLine::default();
            if rest.is_empty() || self.scan(rest, &mut scanner, &mut line).is_none() {
                return;
            }
            let length = scanner.line_length();
            let id = self.expander.take_line(&mut self.sources, length);
            let label = (line.label_end > 0).then(|| word(rest, id, 0..line.label_end));
            before_line(self, id, label.is_some());
            match (line.instruction, label) {
                (None, Some(label)) => self.lone_label(label),
                (None, None) => {}
                (Some((mnemonic, range)), _) => {
                    self.place_label(label);
                    let first_argument = self.builder.next_argument();
                    if let Some(operand) = line.operand {
                        self.push_fast_operand(rest, id, operand);
                    }
                    self.builder.append_instruction(mnemonic, first_argument, span(id, range));
                }
            }
            if label.is_some() && self.report.is_stopped() {
                return;
            }
            rest = rest.get(length + 1..).unwrap_or("");
        }
    }

    /// How many lines are sure to fit, each of two statements, three symbols and three terms at most.
    /// The full parser reports a limit that is passed.
    fn lines_within_limits(&self) -> usize {
        let program = &self.builder.program;
        let by_statements = limits::STATEMENTS.saturating_sub(program.statements.len()) / 2;
        let by_symbols = limits::SYMBOLS.saturating_sub(program.symbols.count()) / 3;
        let by_terms = limits::TERMS.saturating_sub(program.terms.count()) / 3;
        by_statements.min(by_symbols).min(by_terms)
    }

    /// Changes nothing of the program, and stops where the comment starts. `None` if it needs the full parser.
    #[inline(always)]
    fn scan(&mut self, text: &str, scanner: &mut Scanner, line: &mut FastLine) -> Option<()> {
        if scanner.is(LETTER) {
            line.label_end = scanner.skip(NAME).end;
            let is_label = scanner.eat(b':')
                || (scanner.is(BLANK | END) && matches!(self.operation(&text[..line.label_end]), Operation::Unknown));
            if !is_label {
                return None;
            }
        }
        scanner.skip(BLANK);
        if !scanner.is(LETTER) {
            let is_comment = scanner.is(END) || (scanner.eat(b'*') && scanner.after_blanks() != b'=');
            return is_comment.then_some(());
        }
        let name = scanner.skip(LETTER);
        let mnemonic = self.known_instruction(&scanner.bytes[name.clone()])?;
        if !scanner.is(BLANK | END) {
            return None;
        }
        line.instruction = Some((mnemonic, name));
        scanner.skip(BLANK);
        if !mnemonic.takes_operands() {
            // A lone letter may be the accumulator of `PSH A`.
            return (scanner.skip(NAME).len() != 1).then_some(());
        }
        if mnemonic.fewest_operands() > 1 || mnemonic.takes_registers() {
            return None;
        }
        let operand = line.operand.insert(scanner.operand()?);
        let is_apart = !scanner.skip(BLANK).is_empty();
        let has_stray_hash = operand.mode == Mode::Immediate && mnemonic.operation() == isa::Operation::Jump;
        let is_at_comment = scanner.is(END) || (is_apart && scanner.is(LETTER));
        (is_at_comment && !has_stray_hash).then_some(())
    }

    #[inline(always)]
    fn push_fast_operand(&mut self, text: &str, line: LineId, FastOperand { mode, first, second }: FastOperand) {
        let first_term = self.builder.begin_expression();
        let mut range = first.range.clone();
        self.push_fast_value(text, line, first);
        if let Some((operator, value)) = second {
            range.end = value.range.end;
            self.push_fast_value(text, line, value);
            self.builder.push_term(Term::Binary(operator));
        }
        let value = self.builder.end_expression(first_term, span(line, range));
        self.builder.push_argument(mode, Size::Auto, value);
    }

    #[inline(always)]
    fn push_fast_value(&mut self, text: &str, line: LineId, value: FastValue) {
        match value.number {
            Some(number) => self.builder.push_term(Term::Number(number)),
            None => self.push_symbol(word(text, line, value.range)),
        }
    }
}

fn span(line: LineId, range: Range<usize>) -> Span {
    Span { line, start: range.start as u32, end: range.end as u32 }
}

#[inline(always)]
fn word(text: &str, line: LineId, range: Range<usize>) -> Word<'_> {
    Word { text: &text[range.clone()], span: span(line, range) }
}

// Classes of bytes, as bits.
const BLANK: u8 = 1;
/// A newline or a `;`.
const END: u8 = 2;
const LETTER: u8 = 4;
const NAME: u8 = 8;

const CLASSES: [u8; 256] = {
    let mut classes = [0; 256];
    let mut index = 0;
    while index < classes.len() {
        classes[index] = match index as u8 {
            b' ' | b'\t' => BLANK,
            b'\n' | b';' => END,
            b'A'..=b'Z' | b'a'..=b'z' => LETTER | NAME,
            b'0'..=b'9' | b'_' => NAME,
            _ => 0,
        };
        index += 1;
    }
    classes
};

/// A position in the first of some lines. Unlike a cursor, it need not know where that line ends.
struct Scanner<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl Scanner<'_> {
    fn peek(&self) -> u8 {
        self.bytes.get(self.at).copied().unwrap_or(b'\n')
    }

    fn is(&self, classes: u8) -> bool {
        CLASSES[usize::from(self.peek())] & classes != 0
    }

    fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == byte;
        self.at += usize::from(is_next);
        is_next
    }

    #[inline(always)]
    fn skip(&mut self, class: u8) -> Range<usize> {
        let start = self.at;
        while self.at < self.bytes.len() && CLASSES[usize::from(self.bytes[self.at])] & class != 0 {
            self.at += 1;
        }
        start..self.at
    }

    fn after_blanks(&mut self) -> u8 {
        self.skip(BLANK);
        self.peek()
    }

    /// Of the whole line, without its newline.
    #[inline(always)]
    fn line_length(&self) -> usize {
        if self.peek() == b'\n' {
            return self.at;
        }
        memchr::memchr(b'\n', &self.bytes[self.at..]).map_or(self.bytes.len(), |length| self.at + length)
    }

    #[inline(always)]
    fn operand(&mut self) -> Option<FastOperand> {
        let mut mode = if self.eat(b'#') { Mode::Immediate } else { Mode::Address };
        let first = self.value()?;
        let second = match self.peek() {
            sign @ (b'+' | b'-') => {
                self.at += 1;
                Some((if sign == b'+' { Binary::Add } else { Binary::Subtract }, self.value()?))
            }
            _ => None,
        };
        if mode == Mode::Address && self.eat(b',') {
            mode = Mode::Indexed(match self.peek() {
                b'X' | b'x' => Register::X,
                b'Y' | b'y' => Register::Y,
                _ => return None,
            });
            self.at += 1;
        }
        Some(FastOperand { mode, first, second })
    }

    /// A symbol that is not spelled like a register, or a few digits.
    #[inline(always)]
    fn value(&mut self) -> Option<FastValue> {
        if self.is(LETTER) {
            let range = self.skip(NAME);
            return register_named(&self.bytes[range.clone()]).is_none().then_some(FastValue { number: None, range });
        }
        let (number, length) = short_number(&self.bytes[self.at..])?;
        self.at += length;
        Some(FastValue { number: Some(number), range: self.at - length..self.at })
    }
}
