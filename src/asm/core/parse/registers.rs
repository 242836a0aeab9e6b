//! The names of registers in operands.

use super::parser::Parser;
use crate::asm::core::cursor::Cursor;
use crate::isa::Register;

/// In any letter case, and of any CPU.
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
    let found = LONGER_REGISTERS.iter().find(|(spelling, _)| spelling.as_bytes().eq_ignore_ascii_case(name));
    found.map(|&(_, register)| register)
}

/// Turns most symbols away before any comparison of texts.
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

impl Parser<'_> {
    /// Steps over the name of one of `choices`.
    #[inline(always)]
    pub fn register(&self, cursor: &mut Cursor, choices: &[Register]) -> Option<Register> {
        if !cursor.peek().is_some_and(could_start_register) {
            return None;
        }
        let mut ahead = *cursor;
        let name = ahead.name(&self.syntax.name_chars)?;
        let register = register_named(name.text.as_bytes()).filter(|register| choices.contains(register))?;
        *cursor = ahead;
        Some(register)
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
}
