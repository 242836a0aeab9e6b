//! A row of an instruction table: one mnemonic of one CPU, and the other names that it goes by.

use super::form::{Form, Shape};
use super::operand::Register;
use super::operation::Operation;
use super::postbyte::IndexClass;
use super::registers::Flag;

#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    pub meaning: Meaning,
    /// A character for each bit of the status register, highest first: `-` kept, `*` set by the result, `0` cleared,
    /// `1` set, `v` can be cleared but not set, `^` can be set but not cleared, `?` undefined.
    pub flags: &'static str,
    pub forms: &'static [Form],
    /// What is peculiar to it on this CPU; may be empty.
    pub note: &'static str,
}

/// What a mnemonic does. The CPUs of one maker share these.
pub(super) type Meaning = &'static Semantics;

#[derive(Debug)]
pub(super) struct Semantics {
    pub name: &'static str,
    pub operation: Operation,
    /// The values that it uses, in the order of the operation's operands. What forms an address is not among them.
    pub reads: &'static [Term],
    pub writes: &'static [Term],
    /// The bytes of an operand in memory.
    pub width: u8,
    pub help: Help,
}

/// Text for people. No analysis reads it.
#[derive(Debug)]
pub(super) struct Help {
    pub summary: &'static str,
    pub formula: &'static str,
}

/// Something that a row reads or writes. For one instruction, each becomes a [`Location`](super::Location).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Term {
    Register(Register),
    Flag(Flag),
    /// By its position. It may be a register, memory or an immediate value.
    Operand(u8),
    Address,
    Stack,
    /// The flags and the registers that an interrupt stacks.
    InterruptFrame,
    PageRegister,
    Table,
}

/// Another name for a row.
#[derive(Debug)]
pub(super) struct Alias {
    pub name: &'static str,
    pub row: &'static str,
    pub implied: Implied,
}

/// The operands that an alias stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Implied {
    Nothing,
    /// `LDA m` is `MOV A,m`.
    First(Register),
    /// `STA m` is `MOV m,A`.
    Last(Register),
    /// `TXA` is `MOV A,X`.
    All(&'static [Register]),
    /// `INC` alone is `INC A`, and `INC m` is itself.
    Optional(Register),
}

impl Implied {
    /// Of a form's operands, those that are left to be written; `None` if the alias cannot stand for the form.
    pub fn strip<T>(self, operands: &[T], shape_of: impl Fn(&T) -> Shape) -> Option<&[T]> {
        // The 6502 has no `LDA X` and no `LDA (X)`.
        let has_bytes = |operand| shape_of(operand).length(IndexClass::Compact) > 0;
        let is_pair = |register, implied, other| shape_of(implied) == Shape::Named(register) && has_bytes(other);
        let are_all =
            |registers: &[Register]| operands.iter().map(&shape_of).eq(registers.iter().map(|&it| Shape::Named(it)));
        match (self, operands) {
            (Implied::Nothing, _) => Some(operands),
            (Implied::First(register), [first, last]) if is_pair(register, first, last) => Some(&operands[1..]),
            (Implied::Last(register), [first, last]) if is_pair(register, last, first) => Some(&operands[..1]),
            (Implied::All(registers), _) if are_all(registers) => Some(&[]),
            (Implied::Optional(register), _) => Some(if are_all(&[register]) { &[] } else { operands }),
            _ => None,
        }
    }
}
