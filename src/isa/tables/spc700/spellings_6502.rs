//! The names that the 6502 has for the SPC700's instructions.

use crate::isa::operand::Register as R;
use crate::isa::row::Alias;
use crate::isa::row::Implied::{self, All, First, Last, Optional};
use crate::isa::tables::shorthand::alias;

const fn implying(name: &'static str, row: &'static str, implied: Implied) -> Alias {
    Alias { name, row, implied }
}

pub(super) static SPELLINGS_6502: &[Alias] = &[
    implying("ADC", "ADC", First(R::A)),
    implying("AND", "AND", First(R::A)),
    implying("ASL", "ASL", Optional(R::A)),
    alias("CLC", "CLRC"),
    alias("CLI", "EI"),
    alias("CLV", "CLRV"),
    implying("CMP", "CMP", First(R::A)),
    implying("CPX", "CMP", First(R::X)),
    implying("CPY", "CMP", First(R::Y)),
    implying("DEC", "DEC", Optional(R::A)),
    implying("DEX", "DEC", All(&[R::X])),
    implying("DEY", "DEC", All(&[R::Y])),
    implying("EOR", "EOR", First(R::A)),
    implying("INC", "INC", Optional(R::A)),
    implying("INX", "INC", All(&[R::X])),
    implying("INY", "INC", All(&[R::Y])),
    alias("JMP", "JMP"),
    alias("JSR", "CALL"),
    implying("LDA", "MOV", First(R::A)),
    implying("LDX", "MOV", First(R::X)),
    implying("LDY", "MOV", First(R::Y)),
    implying("LSR", "LSR", Optional(R::A)),
    implying("ORA", "OR", First(R::A)),
    implying("PHA", "PUSH", All(&[R::A])),
    implying("PHP", "PUSH", All(&[R::Psw])),
    implying("PHX", "PUSH", All(&[R::X])),
    implying("PHY", "PUSH", All(&[R::Y])),
    implying("PLA", "POP", All(&[R::A])),
    implying("PLP", "POP", All(&[R::Psw])),
    implying("PLX", "POP", All(&[R::X])),
    implying("PLY", "POP", All(&[R::Y])),
    implying("ROL", "ROL", Optional(R::A)),
    implying("ROR", "ROR", Optional(R::A)),
    alias("RTI", "RETI"),
    alias("RTS", "RET"),
    implying("SBC", "SBC", First(R::A)),
    alias("SEC", "SETC"),
    alias("SEI", "DI"),
    implying("STA", "MOV", Last(R::A)),
    alias("STP", "STOP"),
    implying("STX", "MOV", Last(R::X)),
    implying("STY", "MOV", Last(R::Y)),
    implying("TAX", "MOV", All(&[R::X, R::A])),
    implying("TAY", "MOV", All(&[R::Y, R::A])),
    alias("TRB", "TCLR1"),
    alias("TSB", "TSET1"),
    implying("TSX", "MOV", All(&[R::X, R::Sp])),
    implying("TXA", "MOV", All(&[R::A, R::X])),
    implying("TXS", "MOV", All(&[R::Sp, R::X])),
    implying("TYA", "MOV", All(&[R::A, R::Y])),
    alias("WAI", "SLEEP"),
];
