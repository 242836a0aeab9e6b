//! How operands are punctuated.

use super::operand::{Operand, Size, Step, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    Motorola,
    Sony,
    Mos6502,
}

impl Notation {
    pub fn separator(self) -> &'static str {
        if self == Notation::Sony { ", " } else { "," }
    }

    /// The operand, with `number` written where its value goes.
    pub fn write(self, operand: Operand, number: &str) -> String {
        let plus = if self == Notation::Sony { '+' } else { ',' };
        let (open, close) = if self == Notation::Mos6502 { ('(', ')') } else { ('[', ']') };
        match operand {
            Operand::Immediate(_) => format!("#{number}"),
            Operand::Address(_) => number.to_owned(),
            Operand::Register(register) => register.to_string(),
            Operand::Indexed(_, base) => format!("{number}{plus}{base}"),
            Operand::IndexedIndirect(_, base) => format!("{open}{number}{plus}{base}{close}"),
            Operand::IndirectIndexed(_, index) => format!("{open}{number}{close}{plus}{index}"),
            Operand::Stepped(_, base, Step::PreIncrement) => format!("{number},+{base}"),
            Operand::Stepped(_, base, Step::PreDecrement) => format!("{number},-{base}"),
            Operand::Stepped(_, base, Step::PostIncrement) => format!("{number},{base}+"),
            Operand::Stepped(_, base, Step::PostDecrement) => format!("{number},{base}-"),
            Operand::AccumulatorIndexed(offset, base) => format!("{offset},{base}"),
            Operand::AccumulatorIndirect(offset, base) => format!("[{offset},{base}]"),
            Operand::Pointer(register) => format!("({register})"),
            Operand::PointerIncrement(register) => format!("({register})+"),
            Operand::Bit(_, bit) => format!("{number}.{bit}"),
            Operand::NotBit(_, bit) => format!("/{number}.{bit}"),
        }
    }

    /// What stands before a number to choose the width of its field.
    pub fn size_mark(self, value: Value) -> &'static str {
        match (self, value.size) {
            (Notation::Motorola, Size::Short) => "<",
            (Notation::Motorola, Size::Long) => ">",
            (Notation::Sony, Size::Long) => "!",
            (Notation::Mos6502, Size::Long) if value.number <= 0xFF => "!",
            _ => "",
        }
    }
}
