//! The instructions of the SPC700, in Sony's spelling, in asar's and in the 6502's.

use super::operands::size_prefix;
use super::{Cursor, Parser};
use crate::asm::expression::Expression;
use crate::asm::program::Mode;
use crate::asm::report::Checked;
use crate::common::Cpu;
use crate::isa::Register::{self, A, C, Psw, Sp, X, Y, Ya};
use crate::isa::{Mnemonic, Size};

/// How a dialect writes the numbers in operands.
pub(super) struct Numbers {
    /// Reads an address or an immediate value, and tells the size that its spelling asks for.
    pub value: fn(&mut Parser, &mut Cursor, &SpelledMnemonic) -> Checked<(Expression, Size)>,
    pub size_prefix: fn(&mut Cursor) -> Option<Size>,
    /// Steps over the mark of an inverted bit.
    pub inversion: fn(&mut Cursor, &SpelledMnemonic) -> bool,
}

pub(super) const SONY: Numbers = Numbers {
    value: |parser, cursor, _| Ok((super::sony::expression(parser, cursor)?, Size::Auto)),
    size_prefix: |cursor| {
        Some(if cursor.eat(b'!') { Size::Long } else { size_prefix(cursor) }).filter(|&size| size != Size::Auto)
    },
    inversion: |cursor, _| cursor.eat(b'/'),
};

/// A mnemonic, and what else its spelling says.
#[derive(Clone, Copy)]
pub(super) struct SpelledMnemonic {
    pub mnemonic: Mnemonic,
    /// The bit of an operand that names none: the 3 of `BBS3`, and so the 1 of `SET1`.
    pub bit: Option<u8>,
    /// From `.b` or `.w`.
    pub size: Option<Size>,
}

/// The instructions on one bit, without their digit.
const BIT_STEMS: &[(&str, &str)] = &[
    ("SET", "SET1"),
    ("CLR", "CLR1"),
    ("BBS", "BBS"),
    ("BBC", "BBC"),
    ("NOT", "NOT1"),
    ("MOV", "MOV1"),
    ("AND", "AND1"),
    ("OR", "OR1"),
    ("EOR", "EOR1"),
];

impl SpelledMnemonic {
    pub fn plain(mnemonic: Mnemonic) -> SpelledMnemonic {
        SpelledMnemonic { mnemonic, bit: None, size: None }
    }

    /// `mov.b`, `bbs3`, `tset`, and the plain names.
    pub fn find(word: &str) -> Option<SpelledMnemonic> {
        let (word, size) = match word.split_once('.') {
            Some((word, "b" | "B")) => (word, Some(Size::Short)),
            Some((word, "w" | "W")) => (word, Some(Size::Long)),
            _ => (word, None),
        };
        let stem = word.strip_suffix(|last| matches!(last, '0'..='7'));
        let named = |names: &[(&str, &'static str)], word: &str| {
            names.iter().find(|(spelling, _)| spelling.eq_ignore_ascii_case(word)).map(|&(_, name)| name)
        };
        let (name, bit) = match stem.and_then(|stem| named(BIT_STEMS, stem)) {
            Some(name) => (name, Some(word.as_bytes()[word.len() - 1] - b'0')),
            None => (
                named(&[("TSET", "TSET1"), ("TCLR", "TCLR1"), ("RET1", "RETI")], word)
                    .or(named(&BIT_STEMS[..5], word))
                    .unwrap_or(word),
                None,
            ),
        };
        Some(SpelledMnemonic { mnemonic: Mnemonic::find(Cpu::Spc700, name)?, bit, size })
    }

    pub fn takes_bit(&self) -> bool {
        BIT_STEMS.iter().any(|&(_, name)| name == self.mnemonic.name())
    }
}

pub(in crate::asm) fn read(parser: &mut Parser, mnemonic: Mnemonic, cursor: &mut Cursor) -> Checked<Mnemonic> {
    operands(parser, &SpelledMnemonic::plain(mnemonic), &SONY, cursor).map(|()| mnemonic)
}

pub(super) fn operands(
    parser: &mut Parser,
    spelled: &SpelledMnemonic,
    numbers: &Numbers,
    cursor: &mut Cursor,
) -> Checked {
    let mnemonic = spelled.mnemonic;
    let first = parser.program.arguments.len();
    if mnemonic.takes_operands() && !cursor.at_end() {
        // `STA $44,X` is indexed, where `MOV $44,X` stores X.
        let index_marks: &[u8] = if mnemonic.implies_registers() { b"+," } else { b"+" };
        let mut reader = Reader { parser, spelled, numbers, index_marks, bit: spelled.bit };
        reader.operand(cursor)?;
        while cursor.eat_spaced(b',') {
            reader.operand(cursor)?;
        }
    }
    // Registers that an instruction always uses may be written or not.
    match (&parser.program.arguments[first..], mnemonic.name()) {
        ([_, last], "TSET1" | "TCLR1") if last.mode == Mode::Register(A) => {
            parser.program.arguments.truncate(first + 1)
        }
        ([carry, _, _], "NOT1") if carry.mode == Mode::Register(C) => drop(parser.program.arguments.remove(first)),
        ([], "XCN" | "DAA" | "DAS") => parser.push_bare_argument(Mode::Register(A), cursor.here()),
        _ => {}
    }
    Ok(())
}

/// True before the `+X` of `$44+X`, which is no addition.
pub(in crate::asm) fn is_at_index(mut cursor: Cursor) -> bool {
    cursor.eat_spaced(b'+')
        && matches!(cursor.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_').text, "X" | "x" | "Y" | "y")
}

struct Reader<'r, 'p> {
    parser: &'r mut Parser<'p>,
    spelled: &'r SpelledMnemonic,
    numbers: &'r Numbers,
    index_marks: &'r [u8],
    /// The mnemonic's bit, until an operand has taken it.
    bit: Option<u8>,
}

impl Reader<'_, '_> {
    fn operand(&mut self, cursor: &mut Cursor) -> Checked {
        let start = *cursor;
        // Where only a target can stand, `a` is a label.
        let name = self.spelled.mnemonic.name();
        let is_target = name.starts_with('B') || name == "CALL";
        if !is_target && let Some(mode) = self.register_or_pointer(cursor) {
            self.parser.push_bare_argument(mode, cursor.since(start));
            return Ok(());
        }
        if cursor.eat(b'#') {
            let (value, _) = (self.numbers.value)(self.parser, cursor, self.spelled)?;
            self.parser.push_argument(Mode::Immediate, Size::Auto, value);
            return Ok(());
        }
        if self.indirect(cursor)? {
            return Ok(());
        }
        let is_inverted = (self.numbers.inversion)(cursor, self.spelled);
        let (address, size) = self.address(cursor)?;
        let bit = match (cursor.eat(b'.'), self.bit.take()) {
            (true, _) => self.parser.single_term(cursor)?,
            (false, Some(bit)) => self.parser.program.terms.constant(bit.into(), address.span),
            _ if is_inverted => return Err(cursor.expected("a dot and the number of a bit")),
            _ => {
                let mode = self.index(self.index_marks, cursor).map_or(Mode::Address, Mode::Indexed);
                self.parser.push_argument(mode, size, address);
                return Ok(());
            }
        };
        self.parser.push_argument(if is_inverted { Mode::NotBit } else { Mode::Bit }, size, address);
        self.parser.push_argument(Mode::BitNumber, Size::Auto, bit);
        Ok(())
    }

    fn address(&mut self, cursor: &mut Cursor) -> Checked<(Expression, Size)> {
        let prefix = (self.numbers.size_prefix)(cursor);
        let (address, size) = (self.numbers.value)(self.parser, cursor, self.spelled)?;
        Ok((address, prefix.or(self.spelled.size).unwrap_or(size)))
    }

    /// `A`, `(X)`, and `(X)+` or `(X+)`, with either kind of bracket.
    fn register_or_pointer(&self, cursor: &mut Cursor) -> Option<Mode> {
        let mut ahead = *cursor;
        let mode = if let Some(closing) = open_bracket(&mut ahead) {
            let register = self.parser.register(&mut ahead, &[X, Y])?;
            let steps_inside = ahead.eat_spaced(b'+');
            ahead.eat_spaced(closing).then_some(())?;
            if steps_inside || ahead.eat(b'+') { Mode::PointerIncrement(register) } else { Mode::Pointer(register) }
        } else {
            let is_flags =
                |ahead: &mut Cursor| matches!(self.spelled.mnemonic.name(), "PUSH" | "POP") && ahead.eat_text("P");
            let register = self.parser.register(&mut ahead, &[A, X, Y, Ya, Sp, Psw, C]);
            let register = register.or_else(|| is_flags(&mut ahead).then_some(Psw))?;
            (ahead.after_blanks().at_end() || ahead.after_blanks().peek() == Some(b','))
                .then_some(Mode::Register(register))?
        };
        *cursor = ahead;
        Some(mode)
    }

    /// `[$44+X]` and `[$44]+Y`, with either kind of bracket. False where round brackets only group an expression.
    fn indirect(&mut self, cursor: &mut Cursor) -> Checked<bool> {
        let mut ahead = *cursor;
        let Some(closing) = open_bracket(&mut ahead) else { return Ok(false) };
        let (address, size) = self.address(&mut ahead)?;
        let inner = self.index(b"+,", &mut ahead);
        ahead.expect(closing)?;
        let mode = match (inner, inner.is_none().then(|| self.index(self.index_marks, &mut ahead)).flatten()) {
            (Some(inner), _) => Mode::IndexedIndirect(inner),
            (None, Some(outer)) if outer == Y || closing == b']' => Mode::IndirectIndexed(outer),
            _ if closing == b')' => return Ok(false),
            _ => return Err(ahead.expected("`+Y`").help("the indirect forms are `[dp+X]` and `[dp]+Y`")),
        };
        self.parser.push_argument(mode, size, address);
        *cursor = ahead;
        Ok(true)
    }

    /// One of `marks`, and then X or Y.
    fn index(&self, marks: &[u8], cursor: &mut Cursor) -> Option<Register> {
        let mut ahead = *cursor;
        marks.iter().find(|&&mark| ahead.eat_spaced(mark))?;
        let register = self.parser.register(&mut ahead, &[X, Y])?;
        *cursor = ahead;
        Some(register)
    }
}

/// Steps over a bracket, and gives the one that closes it.
fn open_bracket(cursor: &mut Cursor) -> Option<u8> {
    [(b'(', b')'), (b'[', b']')].into_iter().find(|&(opening, _)| cursor.eat_spaced(opening)).map(|pair| pair.1)
}
