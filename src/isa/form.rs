//! What the tables are made of: a row for each mnemonic, and a form for each way of using it.

use std::fmt;

use super::Register;
use super::postbyte::IndexClass;

/// A mnemonic of one CPU.
#[derive(Debug)]
pub(super) struct Row {
    pub meaning: Meaning,
    /// A character for each bit of the status register, highest first: `-` kept, `*` set by the result, `0` cleared,
    /// `1` set, `v` can be cleared but not set, `^` can be set but not cleared, `?` undefined.
    pub flags: &'static str,
    pub forms: &'static [Form],
    /// What is peculiar to it on this CPU; may be empty.
    pub note: &'static str,
}

#[derive(Debug)]
pub(super) struct Meaning {
    pub name: &'static str,
    pub summary: &'static str,
    pub operation: &'static str,
    pub flow: Flow,
}

/// Where execution goes after an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flow {
    Next,
    /// To the target or to the next instruction.
    Branch,
    Jump,
    Call,
    /// From a routine or from an interrupt.
    Return,
    /// To a handler, which may return to the next instruction.
    Trap,
    /// To the next instruction, once something has woken the CPU.
    Wait,
    /// Nowhere until reset.
    Stop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cycles {
    Fixed(u8),
    Branch {
        taken: u8,
        not_taken: u8,
    },
    /// Decided by the data, or by when the CPU is woken.
    Variable,
}

/// `3`, or `3/1` for taken and not taken, or `var`.
impl fmt::Display for Cycles {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Cycles::Fixed(cycles) => cycles.fmt(f),
            Cycles::Branch { taken, not_taken } => f.pad(&format!("{taken}/{not_taken}")),
            Cycles::Variable => f.pad("var"),
        }
    }
}

#[derive(Debug)]
pub(super) struct Form {
    /// One byte, or two if above `$FF`. Bits that operands fill in are zero.
    pub opcode: u16,
    /// In the order they are written.
    pub shapes: &'static [Shape],
    /// The operands' bytes come in the opposite order.
    pub is_reversed: bool,
    pub timing: Timing,
}

#[derive(Debug)]
pub(super) enum Timing {
    Plain(Cycles),
    /// In the order of [`IndexClass::ALL`], with zero for a class that the form lacks.
    ByIndexClass([u8; 5]),
}

/// What an operand may be, and where its bits go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Immediate8,
    Immediate16,
    Direct,
    Extended,
    /// An unsigned byte added to a register: Motorola's `n,X` and Sony's `dp+X`.
    Offset(Register),
    /// Written with or without `#`.
    Mask,
    Relative8,

    // The HCS12's.
    Postbyte,
    Relative9,
    Relative16,
    Page,
    /// An address with its page in the third byte.
    Far,
    TrapNumber,
    /// One of these registers, with its code in the high half of the opcode's last byte.
    HighRegister(&'static [Register]),
    LowRegister(&'static [Register]),

    // The SPC700's.
    Named(Register),
    Pointer(Register),
    PointerIncrement,
    ExtendedOffset(Register),
    DirectXIndirect,
    DirectIndirectY,
    ExtendedXIndirect,
    /// The bit's number is in the opcode.
    DirectBit,
    /// Thirteen bits of address under three of bit number.
    MemoryBit,
    NotMemoryBit,
    /// An address in page `$FF`.
    UpperPage,
    VectorNumber,
}

impl Shape {
    /// The bits of the opcode's last byte that the operand fills in.
    pub fn opcode_bits(self) -> u8 {
        match self {
            Shape::Relative9 => 0x10,
            Shape::TrapNumber => 0xFF,
            Shape::HighRegister(_) => 0x70,
            // Bit 3 is ignored.
            Shape::LowRegister(_) => 0x0F,
            Shape::DirectBit => 0xE0,
            Shape::VectorNumber => 0xF0,
            _ => 0,
        }
    }

    pub fn may_be_immediate(self) -> bool {
        matches!(self, Shape::Immediate8 | Shape::Immediate16 | Shape::Mask | Shape::Page | Shape::TrapNumber)
    }

    /// Whether a [`Size`](super::Size) can choose between this and another shape.
    pub fn has_other_widths(self) -> bool {
        matches!(self, Shape::Direct | Shape::Extended | Shape::Offset(_) | Shape::ExtendedOffset(_) | Shape::Postbyte)
    }

    /// The bytes that it adds after the opcode.
    pub fn length(self, class: IndexClass) -> usize {
        use Shape::*;
        match self {
            TrapNumber | HighRegister(_) | LowRegister(_) | Named(_) | Pointer(_) | PointerIncrement => 0,
            VectorNumber => 0,
            Immediate8 | Direct | Offset(_) | Mask | Relative8 | Relative9 | Page => 1,
            DirectXIndirect | DirectIndirectY | DirectBit | UpperPage => 1,
            Immediate16 | Extended | Relative16 => 2,
            ExtendedOffset(_) | ExtendedXIndirect | MemoryBit | NotMemoryBit => 2,
            Far => 3,
            Postbyte => class.length(),
        }
    }
}

/// A form with its index class chosen, which fixes its length and its cycles.
#[derive(Clone, Copy, Debug)]
pub(super) struct Variant {
    pub form: &'static Form,
    pub class: IndexClass,
    pub cycles: Cycles,
}

impl Variant {
    pub fn length(self) -> usize {
        self.form.opcode_length() + self.form.shapes.iter().map(|shape| shape.length(self.class)).sum::<usize>()
    }
}

impl Form {
    pub fn opcode_length(&self) -> usize {
        if self.opcode > 0xFF { 2 } else { 1 }
    }

    pub fn operand_bits(&self) -> u8 {
        self.shapes.iter().fold(0, |bits, shape| bits | shape.opcode_bits())
    }

    /// The shapes in the order of their bytes, each with its place among the operands.
    pub fn fields(&self) -> impl Iterator<Item = (usize, Shape)> {
        let count = self.shapes.len();
        (0..count).map(move |at| if self.is_reversed { count - 1 - at } else { at }).map(|at| (at, self.shapes[at]))
    }

    pub fn variants(&'static self) -> impl Iterator<Item = Variant> {
        let count = if matches!(self.timing, Timing::Plain(_)) { 1 } else { IndexClass::ALL.len() };
        (0..count).filter_map(move |at| {
            let cycles = match self.timing {
                Timing::Plain(cycles) => cycles,
                Timing::ByIndexClass(cycles) if cycles[at] == 0 => return None,
                Timing::ByIndexClass(cycles) => Cycles::Fixed(cycles[at]),
            };
            Some(Variant { form: self, class: IndexClass::ALL[at], cycles })
        })
    }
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
