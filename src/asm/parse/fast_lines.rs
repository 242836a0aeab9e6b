//! A short cut through the commonest lines of a Motorola source: comments, labels, and instructions with one simple
//! operand at most. It leaves the same program as the full parser, to which any other line goes untouched.

use std::ops::Range;

use super::operands::register_named;
use super::terms::short_number;
use super::{Operation, Parser, Word};
use crate::asm::dialect::BeforeFastLine;
use crate::asm::expression::{Binary, Term};
use crate::asm::limits;
use crate::asm::program::{ListRange, Mode};
use crate::asm::source::{LineId, Span};
use crate::common::Cpu;
use crate::isa::{Mnemonic, Register, Size};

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
    /// Reads on until a line is not plain, or the buffer ends.
    pub(super) fn read_fast_lines(&mut self, before_line: BeforeFastLine) {
        let Some(buffer) = self.expander.unread_lines().filter(|_| self.passed_end.is_none()) else { return };
        let mut rest = buffer.text();
        // The full parser tells of the limits.
        let room = (limits::STATEMENTS.saturating_sub(self.program.statements.len()) / 2)
            .min(limits::SYMBOLS.saturating_sub(self.program.symbols.count()) / 3)
            .min(limits::TERMS.saturating_sub(self.program.terms.count()) / 3);
        for _ in 0..room {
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
                    let first = self.program.arguments.len();
                    if let Some(operand) = line.operand {
                        self.push_fast_operand(rest, id, operand);
                    }
                    let arguments = ListRange::new(first..self.program.arguments.len());
                    self.layout.append_instruction(&mut self.program, mnemonic, arguments, span(id, range));
                }
            }
            if label.is_some() && self.report.is_stopped() {
                return;
            }
            rest = rest.get(length + 1..).unwrap_or("");
        }
    }

    /// Changes nothing of the program, and stops where the comment starts. `None` if the line is not plain.
    #[inline(always)]
    fn scan(&mut self, text: &str, scanner: &mut Scanner, line: &mut FastLine) -> Option<()> {
        if scanner.is(LETTER) {
            line.label_end = scanner.skip(NAME).end;
            let is_label = scanner.eat(b':')
                || (scanner.is(BLANK | END)
                    && matches!(self.operations.find(&text[..line.label_end]), Operation::Unknown));
            is_label.then_some(())?;
        }
        scanner.skip(BLANK);
        if !scanner.is(LETTER) {
            let is_comment = scanner.is(END) || (scanner.eat(b'*') && scanner.after_blanks() != b'=');
            return is_comment.then_some(());
        }
        let name = scanner.skip(LETTER);
        let mnemonic =
            self.operations.known_instruction(&scanner.bytes[name.clone()]).filter(|_| scanner.is(BLANK | END))?;
        line.instruction = Some((mnemonic, name));
        scanner.skip(BLANK);
        if !mnemonic.takes_operands() {
            // A lone letter may be the accumulator of `PSH A`.
            return (scanner.skip(NAME).len() != 1).then_some(());
        }
        if mnemonic.fewest_operands() > 1 || (mnemonic.cpu() == Cpu::Hcs12 && mnemonic.takes_registers()) {
            return None;
        }
        let operand = line.operand.insert(scanner.operand()?);
        let is_apart = !scanner.skip(BLANK).is_empty();
        let has_stray_hash = operand.mode == Mode::Immediate && mnemonic.name() == "JMP";
        (!has_stray_hash && (scanner.is(END) || (is_apart && scanner.is(LETTER)))).then_some(())
    }

    #[inline(always)]
    fn push_fast_operand(&mut self, text: &str, line: LineId, FastOperand { mode, first, second }: FastOperand) {
        let (opening, mut range) = (self.program.terms.open(), first.range.clone());
        self.push_fast_value(text, line, first);
        if let Some((operator, value)) = second {
            range.end = value.range.end;
            self.push_fast_value(text, line, value);
            self.program.terms.push(Term::Binary(operator));
        }
        let value = self.program.terms.close(opening, span(line, range));
        self.push_argument(mode, Size::Auto, value);
    }

    #[inline(always)]
    fn push_fast_value(&mut self, text: &str, line: LineId, value: FastValue) {
        match value.number {
            Some(number) => self.program.terms.push(Term::Number(number)),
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
/// Of the statement.
const END: u8 = 2;
const LETTER: u8 = 4;
const NAME: u8 = 8;

const CLASSES: [u8; 256] = {
    let (mut classes, mut index) = ([0; 256], 0);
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use crate::asm::Assembler;
    use crate::asm::dialect::{ALL, Dialect};
    use crate::common::Cpu;

    const LABEL: &str = "(|||||||||||[g-z]{5}|[g-z]{5}:|one|Two:|ab::|nop|nop:|lda|x|10\\$|a`|\\*|\\* =|;)";
    const OPERATION: &str = "( |\t|  | |)(ldaa|LDX|staa|Jmp|bra|inc|nop|rts|asl|clc|psh|bset|tfr|fcb|equ|end|mac|lda|)";
    const OPERAND: &str = "( | |\t|)#?(one|TWO|far|near|[0-9]{1,3}|\\$[0-9a-fA-F]{1,4}|4294967296|a|B|x|sp|1h|10\\$|a`|\\*|)\
                           (||||\\+1|-near|\\+x|\\*2|\\+1\\+1|:)(||||,x|,Y|,x\\+|,sp|,xy| ,x|,)";
    const COMMENT: &str = "(||| |;c| ; c| word| a| b c| \\+1| \\$1| \\* c|é| é)";

    proptest! {
        #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn the_short_cut_agrees_with_the_full_parser(
            lines in prop::collection::vec((LABEL, OPERATION, OPERAND, COMMENT), 1..4),
        ) {
            let lines: String = lines.iter().map(|(a, b, c, d)| format!("{a}{b}{c}{d}\n")).collect();
            // Only a mnemonic that has been met before is plain.
            let met = " ldaa 0\n ldx 0\n staa 0\n jmp 0\n bra *\n inc 0\n nop\n rts\n asl 0\n clc\n";
            let source = format!("near equ $10\n org $80\n{met}one nop\n{lines}far rts\ntwo equ 2");
            for &dialect in ALL.iter().filter(|dialect| dialect.fast_lines.is_some()) {
                let full: &'static Dialect = Box::leak(Box::new(Dialect { fast_lines: None, ..*dialect }));
                for &cpu in dialect.cpus.iter().filter(|&&cpu| cpu != Cpu::Spc700) {
                    let [quick, full] = [dialect, full].map(|dialect| {
                        let assembler = Assembler { dialect: Some(dialect), ..Assembler::new().cpu(cpu).with_listing() };
                        format!("{:?}", assembler.assemble("a.asm", &source))
                    });
                    prop_assert_eq!(quick, full);
                }
            }
        }
    }
}
