//! What the operands of all the CPUs have in common.

use super::{Cursor, Parser};
use crate::asm::expression::Expression;
use crate::asm::program::{Argument, Mode};
use crate::asm::source::Span;
use crate::isa::{Register, Size};

#[inline(always)]
pub(super) fn register_named(name: &[u8]) -> Option<Register> {
    if let [letter] = name {
        return match letter.to_ascii_uppercase() {
            b'X' => Some(Register::X),
            b'Y' => Some(Register::Y),
            b'A' => Some(Register::A),
            b'B' => Some(Register::B),
            b'C' => Some(Register::C),
            b'D' => Some(Register::D),
            _ => None,
        };
    }
    if name.len() > 4 || !could_start_register(name[0]) {
        return None;
    }
    LONGER_REGISTERS
        .iter()
        .find(|(spelling, _)| spelling.as_bytes().eq_ignore_ascii_case(name))
        .map(|&(_, register)| register)
}

fn could_start_register(first: u8) -> bool {
    matches!(first.to_ascii_uppercase(), b'A'..=b'D' | b'P' | b'S' | b'T' | b'X' | b'Y')
}

const LONGER_REGISTERS: [(&str, Register); 8] = [
    ("SP", Register::Sp),
    ("PC", Register::Pc),
    ("YA", Register::Ya),
    ("PCR", Register::Pcr),
    ("CCR", Register::Ccr),
    ("PSW", Register::Psw),
    ("TMP2", Register::Tmp2),
    ("TMP3", Register::Tmp3),
];

/// `<` asks for the short form, and `>` for the long one.
pub(in crate::asm) fn size_prefix(cursor: &mut Cursor) -> Size {
    if cursor.eat(b'<') {
        Size::Short
    } else if cursor.eat(b'>') {
        Size::Long
    } else {
        Size::Auto
    }
}

impl Parser<'_> {
    /// Steps over the name of one of `choices`.
    #[inline(always)]
    pub fn register(&self, cursor: &mut Cursor, choices: &[Register]) -> Option<Register> {
        cursor.peek().filter(|&first| could_start_register(first))?;
        let mut ahead = *cursor;
        let name = ahead.name(&self.dialect.name_chars)?.text;
        let register = register_named(name.as_bytes())?;
        choices.contains(&register).then(|| {
            *cursor = ahead;
            register
        })
    }

    /// Decides for a register's name that stands where a symbol could: it is the register unless it is ever defined.
    pub fn means_register(&mut self, name: &str) -> bool {
        if self.assumptions.register_like_symbols.iter().any(|symbol| symbol == name) {
            return false;
        }
        if !self.taken_for_registers.iter().any(|taken| taken == name) {
            self.taken_for_registers.push(name.to_owned());
        }
        true
    }

    pub fn push_argument(&mut self, mode: Mode, size: Size, value: Expression) {
        self.program.arguments.push(Argument { mode, size, value });
    }

    /// Adds an operand that is written without a number.
    pub fn push_bare_argument(&mut self, mode: Mode, span: Span) {
        let zero = self.program.terms.constant(0, span);
        self.push_argument(mode, Size::Auto, zero);
    }
}
