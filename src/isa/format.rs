//! A decoded instruction as text that assembles to it again.

use std::fmt;

use super::decode::Instruction;
use super::form::Shape;
use super::notation::Notation;
use super::operand::{Operand, Size, Value};
use super::operation::Flow;

/// Which spelling of the SPC700 to write. The other CPUs have only their maker's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Syntax {
    #[default]
    Maker,
    /// The 6502's, for the instructions that it has too.
    Mos6502,
}

/// What an operand's number is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// Where a branch, jump or call goes.
    Target,
    Address,
    /// What a Motorola CPU adds to an index register.
    Offset,
    /// An immediate byte or a mask.
    Byte,
    Word,
    Other,
}

/// It displays with one space between its parts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Text {
    pub mnemonic: &'static str,
    pub operands: String,
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(format!("{} {}", self.mnemonic, self.operands).trim_end())
    }
}

impl Instruction {
    /// Each operand, with what its number is.
    pub fn roles(&self) -> impl Iterator<Item = (Role, Operand)> {
        use Shape::*;
        let role = |shape: &Shape| match shape {
            Relative8 | Relative9 | Relative16 | UpperPage => Role::Target,
            Direct | Extended if matches!(self.mnemonic.flow(), Flow::Jump | Flow::Call) => Role::Target,
            Direct | Extended | DirectIndexed(_) | ExtendedIndexed(_) | ExtendedXIndirect => Role::Address,
            DirectXIndirect | DirectIndirectY | DirectBit | MemoryBit | NotMemoryBit => Role::Address,
            Offset(_) | Postbyte => Role::Offset,
            Immediate8 | Mask => Role::Byte,
            Immediate16 => Role::Word,
            _ => Role::Other,
        };
        self.variant.form.shapes.iter().map(role).zip(self.operands().iter().copied())
    }

    /// Whether an operand is a bare address of one byte.
    pub fn is_direct(&self) -> bool {
        self.variant.form.shapes.contains(&Shape::Direct)
    }

    /// `name_of` may give a name for each address that an operand refers to.
    pub fn text<Name: fmt::Display>(&self, syntax: Syntax, name_of: impl Fn(u16) -> Option<Name>) -> Text {
        self.text_with(syntax, |at| {
            let address = match self.roles().nth(at)? {
                (Role::Target, _) => self.target?,
                (Role::Address, operand) => operand.value()?.number as u16,
                _ => return None,
            };
            name_of(address).map(|name| name.to_string())
        })
    }

    /// `expression_for` may give, by an operand's place, what to write for its number.
    pub fn text_with(&self, syntax: Syntax, expression_for: impl Fn(usize) -> Option<String>) -> Text {
        let arch = self.mnemonic.cpu().arch();
        let all: Vec<(Shape, usize)> = self.variant.form.shapes.iter().copied().zip(0..).collect();
        let spellings = match syntax {
            Syntax::Maker => &[],
            Syntax::Mos6502 => arch.instructions.spellings_6502,
        };
        let respellings = spellings.iter().filter(|alias| alias.row == self.mnemonic.name()).filter_map(|alias| {
            let written = alias.implied.strip(&all, |&(shape, _)| shape)?;
            Some((alias.name, Notation::Mos6502, written))
        });
        // `INX`, and not `INC X`.
        let respelled = respellings.min_by_key(|(.., written)| written.len());
        let (mnemonic, notation, written) = respelled.unwrap_or((self.mnemonic.name(), arch.notation, &all));
        let write = |&(shape, at): &(Shape, usize)| {
            let operand = self.operands()[at];
            let number = operand.value().map(|value| {
                let number = expression_for(at).unwrap_or_else(|| digits(shape, operand, value));
                format!("{}{number}", notation.size_mark(value))
            });
            notation.write(operand, &number.unwrap_or_default())
        };
        Text { mnemonic, operands: written.iter().map(write).collect::<Vec<_>>().join(notation.separator()) }
    }
}

/// Counts and the HCS12's signed offsets are in decimal; all else is in hexadecimal, as wide as its field.
fn digits(shape: Shape, operand: Operand, Value { number, size }: Value) -> String {
    use Shape::*;
    let is_word = number > 0xFF || size == Size::Long || matches!(operand, Operand::IndexedIndirect(..));
    match shape {
        VectorNumber => number.to_string(),
        Postbyte if !is_word => number.to_string(),
        Immediate8 | Mask | Direct | Offset(_) | Page | TrapNumber | UpperPage => format!("${number:02X}"),
        DirectIndexed(_) | DirectXIndirect | DirectIndirectY | DirectBit => format!("${number:02X}"),
        _ => format!("${number:04X}"),
    }
}
