//! A form: one way of using a mnemonic, with its opcode, the shapes of its operands and its cycles.

use std::fmt;

use super::operand::Register;
use super::postbyte::IndexClass;

/// The bytes of the longest instruction on any of the CPUs.
pub(crate) const MAX_LENGTH: usize = 6;
/// As in `BRSET 4,X,#1,there`, where `4,X` is one operand.
pub(crate) const MAX_OPERANDS: usize = 3;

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

#[derive(Clone, Copy, Debug)]
pub(super) struct Form {
    /// One byte, or two if above `$FF`. Bits that operands fill in are zero.
    pub opcode: u16,
    /// In the order they are written.
    pub shapes: &'static [Shape],
    /// The operands' bytes come in the opposite order.
    pub is_reversed: bool,
    /// It changes no flag, whatever its row says of the other forms.
    pub keeps_flags: bool,
    /// It takes a cycle more if the next opcode begins with a prefix.
    pub is_slower_before_prefix: bool,
    pub timing: Timing,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Timing {
    Single(Cycles),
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
    /// `n,X`: an unsigned byte added to a register that holds an address.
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
    /// `dp+X`: an address in the direct page, to which a register is added.
    DirectIndexed(Register),
    ExtendedIndexed(Register),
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
        use Shape::*;
        matches!(self, Direct | Extended | Offset(_) | DirectIndexed(_) | ExtendedIndexed(_) | Postbyte)
    }

    /// The bytes that it adds after the opcode.
    pub fn length(self, class: IndexClass) -> usize {
        use Shape::*;
        match self {
            TrapNumber | HighRegister(_) | LowRegister(_) | Named(_) | Pointer(_) | PointerIncrement => 0,
            VectorNumber => 0,
            Immediate8 | Direct | Offset(_) | Mask | Relative8 | Relative9 | Page => 1,
            DirectIndexed(_) | DirectXIndirect | DirectIndirectY | DirectBit | UpperPage => 1,
            Immediate16 | Extended | Relative16 => 2,
            ExtendedIndexed(_) | ExtendedXIndirect | MemoryBit | NotMemoryBit => 2,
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
    pub const fn new(shapes: &'static [Shape], opcode: u16, timing: Timing) -> Form {
        Form { opcode, shapes, is_reversed: false, keeps_flags: false, is_slower_before_prefix: false, timing }
    }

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
        let count = if matches!(self.timing, Timing::Single(_)) { 1 } else { IndexClass::ALL.len() };
        (0..count).filter_map(move |at| {
            let cycles = match self.timing {
                Timing::Single(cycles) => cycles,
                Timing::ByIndexClass(cycles) if cycles[at] == 0 => return None,
                Timing::ByIndexClass(cycles) => Cycles::Fixed(cycles[at]),
            };
            Some(Variant { form: self, class: IndexClass::ALL[at], cycles })
        })
    }
}
