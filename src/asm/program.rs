//! What parsing leaves behind: statements that know nothing of any dialect.

use std::ops::Range;

use super::expression::{Expression, NoValue, Terms};
use super::source::Span;
use super::symbols::{SymbolId, Symbols};
use crate::chips::Chip;
use crate::isa::{
    self, EncodeError, Encoded, MAX_OPERANDS, Mnemonic, Operand, PlainForm, PlainOperand, Register, Size, Step, Value,
};

/// Lists of all statements lie end to end in a few vectors, so that a line allocates nothing.
pub(super) struct Program {
    pub statements: Vec<Statement>,
    pub arguments: Vec<Argument>,
    pub items: Vec<Item>,
    pub strings: Vec<u8>,
    pub terms: Terms,
    pub symbols: Symbols,
    pub entry: Option<Expression>,
    /// Values that steered the reading of the source, which layout must not change afterwards.
    pub assumed_values: Vec<(Expression, i64)>,
    pub messages: Vec<Message>,
    /// Origins are places in a ROM or a file, which may be larger than the CPU's memory.
    pub is_for_rom: bool,
    /// Where each macro is named by its definition.
    pub macro_names: Vec<Span>,
    /// As far as a built-in include or the user tells.
    pub chip: Option<&'static Chip>,
}

pub(super) struct Statement {
    pub kind: Kind,
    /// Of the operation, or of the name that it defines.
    pub span: Span,
    /// This and `size` are set by layout.
    pub address: u32,
    pub size: u32,
}

pub(super) enum Kind {
    Label(SymbolId),
    Equate(SymbolId),
    Origin(Expression),
    /// What becomes of the statements that follow.
    Storage(Storage),
    /// What follows runs this far from where it is stored.
    RunOffset(Expression),
    /// Reserves space up to a multiple of the value.
    Align(Expression),
    Instruction(Mnemonic, ListRange),
    /// Items of `width` bytes each.
    Data {
        width: u8,
        items: ListRange,
    },
    Block(Box<Block>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Storage {
    Bytes,
    /// Reserved space is stored too.
    BytesAndZeros,
    /// They take their addresses, but no bytes are stored.
    Space,
    /// They are checked, and then left out.
    Nothing,
}

/// `count` units of `width` bytes, filled with a value or only reserved.
pub(super) struct Block {
    pub width: u8,
    pub count: Expression,
    pub fill: Option<Expression>,
}

/// Words of the source's own, which may hold values that are only known at the end.
pub(super) struct Message {
    pub kind: MessageKind,
    pub unless: Option<Expression>,
    pub pieces: Vec<MessagePart>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub(super) enum MessageKind {
    Error,
    Warning,
    Print,
}

pub(super) enum MessagePart {
    Text(String),
    Number { value: Expression, radix: u32, width: usize },
}

/// A part of one of the program's lists.
#[derive(Clone, Copy)]
pub(super) struct ListRange {
    start: u32,
    end: u32,
}

impl ListRange {
    pub fn new(range: Range<usize>) -> ListRange {
        ListRange { start: range.start as u32, end: range.end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Copy)]
pub(super) enum Item {
    Value(Expression),
    /// In [`Program::strings`]. It is padded in front to a whole number of units.
    Text(ListRange),
}

/// An operand whose number is still an expression. One with no number has a zero, which carries its place.
#[derive(Clone, Copy)]
pub(super) struct Argument {
    pub mode: Mode,
    pub size: Size,
    pub value: Expression,
}

/// The variants of [`Operand`], without their values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Immediate,
    Address,
    Register(Register),
    Indexed(Register),
    IndexedIndirect(Register),
    Stepped(Register, Step),
    AccumulatorIndexed(Register, Register),
    AccumulatorIndirect(Register, Register),
    IndirectIndexed(Register),
    Pointer(Register),
    PointerIncrement(Register),
    /// This and `NotBit` are followed by a `BitNumber`, which is no operand of its own.
    Bit,
    NotBit,
    BitNumber,
}

impl Mode {
    pub fn plain(self) -> Option<PlainOperand> {
        match self {
            Mode::Immediate => Some(PlainOperand::Immediate),
            Mode::Address => Some(PlainOperand::Address),
            Mode::Indexed(Register::X) => Some(PlainOperand::OffsetX),
            Mode::Indexed(Register::Y) => Some(PlainOperand::OffsetY),
            _ => None,
        }
    }
}

impl Program {
    pub fn new(symbols: Symbols) -> Program {
        Program {
            statements: Vec::new(),
            arguments: Vec::new(),
            items: Vec::new(),
            strings: Vec::new(),
            terms: Terms::default(),
            symbols,
            entry: None,
            assumed_values: Vec::new(),
            messages: Vec::new(),
            is_for_rom: false,
            macro_names: Vec::new(),
            chip: None,
        }
    }

    #[inline(always)]
    pub fn evaluate(&self, expression: Expression) -> Result<i64, NoValue> {
        self.terms.evaluate(expression, &self.symbols)
    }

    /// Makes room for a file of this many lines, so that the lists are not copied as they grow.
    pub fn reserve(&mut self, lines: usize) {
        self.statements.reserve(lines + lines / 8);
        self.arguments.reserve(lines);
        self.terms.reserve(lines);
        self.symbols.reserve(lines / 8);
    }

    /// The short cut past [`Program::encode`] and its number, for most instructions whose operand has a value.
    #[inline(always)]
    pub fn plain_form(&self, mnemonic: Mnemonic, arguments: &[Argument]) -> Option<(&'static PlainForm, i64)> {
        let (operand, value) = match arguments {
            [] => (PlainOperand::Nothing, Value::new(0)),
            [only] => (only.mode.plain()?, Value { number: self.evaluate(only.value).ok()?, size: only.size }),
            _ => return None,
        };
        Some((mnemonic.plain_forms().choose(operand, value)?, value.number))
    }

    /// Encodes with the values that symbols have now, and zero for those that have none.
    pub fn encode(&self, mnemonic: Mnemonic, arguments: &[Argument], address: u32) -> Result<Encoded, EncodeError> {
        let number = |argument: &Argument| self.evaluate(argument.value).unwrap_or(0);
        let mut operands = [Operand::Register(Register::A); MAX_OPERANDS];
        let mut count = 0;
        for (index, argument) in arguments.iter().enumerate() {
            let value = Value { number: number(argument), size: argument.size };
            let operand = match argument.mode {
                Mode::Immediate => Operand::Immediate(value),
                Mode::Address => Operand::Address(value),
                Mode::Register(register) => Operand::Register(register),
                Mode::Indexed(base) => Operand::Indexed(value, base),
                Mode::IndexedIndirect(base) => Operand::IndexedIndirect(value, base),
                Mode::Stepped(base, step) => Operand::Stepped(value, base, step),
                Mode::AccumulatorIndexed(offset, base) => Operand::AccumulatorIndexed(offset, base),
                Mode::AccumulatorIndirect(offset, base) => Operand::AccumulatorIndirect(offset, base),
                Mode::IndirectIndexed(index) => Operand::IndirectIndexed(value, index),
                Mode::Pointer(register) => Operand::Pointer(register),
                Mode::PointerIncrement(register) => Operand::PointerIncrement(register),
                Mode::Bit => Operand::Bit(value, number(&arguments[index + 1])),
                Mode::NotBit => Operand::NotBit(value, number(&arguments[index + 1])),
                Mode::BitNumber => continue,
            };
            *operands.get_mut(count).ok_or(EncodeError::NoSuchForm { operand: count })? = operand;
            count += 1;
        }
        isa::encode(mnemonic, &operands[..count], address)
    }
}
