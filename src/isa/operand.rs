//! Operands as values, free of any assembler's way of writing them.

use std::fmt;

use super::registers::CpuRegister;

/// One operand. The examples are in Motorola's spelling, then Sony's, then the 6502's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    /// `#5`
    Immediate(Value),
    /// A bare number: an address or a branch target, and also a mask, a page or the number of a `TCALL`.
    Address(Value),
    Register(Register),
    /// `5,X`; `$44+X`; `$44,X`. With [`Register::Pcr`] the value is the address meant, not the offset to it.
    Indexed(Value, Register),
    /// `[5,X]`; `[$44+X]`; `($44,X)`
    IndexedIndirect(Value, Register),
    /// `2,X+`
    Stepped(Value, Register, Step),
    /// `B,X`: the accumulator, then the base.
    AccumulatorIndexed(Register, Register),
    /// `[D,X]`
    AccumulatorIndirect(Register, Register),
    /// Sony's `[$44]+Y`; `($44),Y`
    IndirectIndexed(Value, Register),
    /// Sony's `(X)`
    Pointer(Register),
    /// Sony's `(X)+`
    PointerIncrement(Register),
    /// Sony's `$44.3`: the address, then the bit.
    Bit(Value, i64),
    /// Sony's `/$44.3`
    NotBit(Value, i64),
}

impl Operand {
    /// The operand's number, if it has one.
    pub fn value(self) -> Option<Value> {
        use Operand::*;
        match self {
            Immediate(value) | Address(value) | Indexed(value, _) | IndexedIndirect(value, _) => Some(value),
            Stepped(value, ..) | IndirectIndexed(value, _) | Bit(value, _) | NotBit(value, _) => Some(value),
            Register(_) | AccumulatorIndexed(..) | AccumulatorIndirect(..) | Pointer(_) | PointerIncrement(_) => None,
        }
    }

    /// The register that the operand moves on as it is used, and by how much.
    pub fn step(self) -> Option<(Register, i64)> {
        match self {
            Operand::Stepped(amount, base, Step::PreIncrement | Step::PostIncrement) => Some((base, amount.number)),
            Operand::Stepped(amount, base, Step::PreDecrement | Step::PostDecrement) => Some((base, -amount.number)),
            Operand::PointerIncrement(base) => Some((base, 1)),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Value {
    pub number: i64,
    pub size: Size,
}

impl Value {
    /// A number that takes the shortest form it fits.
    pub fn new(number: impl Into<i64>) -> Value {
        Value { number: number.into(), size: Size::Auto }
    }

    pub fn sized(self, size: Size) -> Value {
        Value { size, ..self }
    }
}

/// How to choose between forms that differ only in the width of an address or an index offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Size {
    /// The shortest that holds the value.
    Auto,
    /// A direct address or a 9-bit offset, wherever the instruction has such a form.
    Short,
    /// An extended address or a 16-bit offset.
    Long,
    /// The longest that the instruction has: for a value that is not yet known, or was not when room was made for it.
    Widest,
}

/// When and which way an HCS12 index register moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    PreIncrement,
    PreDecrement,
    PostIncrement,
    PostDecrement,
}

/// What an operand can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Register {
    A,
    B,
    D,
    X,
    Y,
    Sp,
    Pc,
    /// The PC, as the base of an offset that is yet to be worked out from an address.
    Pcr,
    Ccr,
    /// The HCS12's hidden registers, which `TFR` and `EXG` can name: TMP3 first and TMP2 second.
    Tmp2,
    Tmp3,
    Ya,
    Psw,
    /// The SPC700's carry flag.
    C,
}

impl Register {
    /// The core's register that holds it. The hidden ones cannot be reached from outside.
    pub fn in_core(self) -> Option<CpuRegister> {
        match self {
            Register::A => Some(CpuRegister::A),
            Register::B => Some(CpuRegister::B),
            Register::D | Register::Ya => Some(CpuRegister::D),
            Register::X => Some(CpuRegister::X),
            Register::Y => Some(CpuRegister::Y),
            Register::Sp => Some(CpuRegister::Sp),
            Register::Pc | Register::Pcr => Some(CpuRegister::Pc),
            Register::Ccr | Register::Psw | Register::C => Some(CpuRegister::Status),
            Register::Tmp2 | Register::Tmp3 => None,
        }
    }
}

impl fmt::Display for Register {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Register::A => "A",
            Register::B => "B",
            Register::D => "D",
            Register::X => "X",
            Register::Y => "Y",
            Register::Sp => "SP",
            Register::Pc => "PC",
            Register::Pcr => "PCR",
            Register::Ccr => "CCR",
            Register::Tmp2 => "TMP2",
            Register::Tmp3 => "TMP3",
            Register::Ya => "YA",
            Register::Psw => "PSW",
            Register::C => "C",
        })
    }
}
