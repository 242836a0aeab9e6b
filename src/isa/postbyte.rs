//! The HCS12's postbytes: the one that picks an indexed mode (S12CPUV2 Reference Manual, section 3.9), and the codes
//! of registers in transfers and loops.

use std::ops::RangeInclusive;

use super::operand::{Operand, Register, Size, Step, Value};

/// The indexed modes, grouped by length and timing as the manual groups them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum IndexClass {
    /// IDX: a 5-bit offset, a step, or an accumulator.
    Compact,
    /// IDX1
    Offset9,
    /// IDX2
    Offset16,
    /// `[D,IDX]`
    IndirectD,
    /// `[IDX2]`
    Indirect16,
}

use IndexClass::*;

/// A postbyte is `rr0nnnnn` for a 5-bit offset, `rr1pnnnn` for a step, and `111rrmmm` for the other modes, where `rr`
/// is the base. The last takes the place of stepping the PC.
const ESCAPE: u8 = 0b1110_0000;

/// In the order of their codes.
const BASES: [Register; 4] = [Register::X, Register::Y, Register::Sp, Register::Pc];
const ACCUMULATORS: [Register; 3] = [Register::A, Register::B, Register::D];

fn base_code(base: Register) -> Option<u8> {
    let base = if base == Register::Pcr { Register::Pc } else { base };
    BASES.iter().position(|&known| known == base).map(|code| code as u8)
}

impl IndexClass {
    pub const ALL: [IndexClass; 5] = [Compact, Offset9, Offset16, IndirectD, Indirect16];

    pub fn of(postbyte: u8) -> IndexClass {
        match (postbyte >= ESCAPE, postbyte & 0b111) {
            (true, 0b000 | 0b001) => Offset9,
            (true, 0b010) => Offset16,
            (true, 0b011) => Indirect16,
            (true, 0b111) => IndirectD,
            _ => Compact,
        }
    }

    /// The postbyte and the offset after it.
    pub fn length(self) -> usize {
        match self {
            Compact | IndirectD => 1,
            Offset9 => 2,
            Offset16 | Indirect16 => 3,
        }
    }

    pub fn accepts(self, operand: Operand) -> bool {
        let is_fixed_base = |base| BASES.contains(&base);
        match (self, operand) {
            (Compact | Offset9, Operand::Indexed(offset, base)) => {
                offset.size != Size::Long && base_code(base).is_some()
            }
            (Offset16, Operand::Indexed(_, base)) => base_code(base).is_some(),
            (Indirect16, Operand::IndexedIndirect(_, base)) => base_code(base).is_some(),
            (Compact, Operand::Stepped(_, base, _)) => is_fixed_base(base) && base != Register::Pc,
            (Compact, Operand::AccumulatorIndexed(offset, base)) => {
                ACCUMULATORS.contains(&offset) && is_fixed_base(base)
            }
            (IndirectD, Operand::AccumulatorIndirect(Register::D, base)) => is_fixed_base(base),
            _ => false,
        }
    }

    /// What the number in an accepted operand is called, and what it may be.
    pub fn range(self, operand: Operand) -> (&'static str, RangeInclusive<i64>) {
        match (self, operand) {
            (_, Operand::Stepped(..)) => ("a step", 1..=8),
            (Compact, _) => ("a 5-bit offset", -16..=15),
            (Offset9, _) => ("a 9-bit offset", -256..=255),
            _ => ("a 16-bit offset", -0x8000..=0xFFFF),
        }
    }

    /// The postbyte of an accepted operand, whose offset or step is `number`.
    pub fn encode(self, operand: Operand, number: i64) -> u8 {
        let code = |base| base_code(base).unwrap_or(0);
        let escaped = |base, mode: u8| ESCAPE | code(base) << 3 | mode;
        match (self, operand) {
            (Compact, Operand::Indexed(_, base)) => code(base) << 6 | number as u8 & 0x1F,
            (Offset9, Operand::Indexed(_, base)) => escaped(base, u8::from(number < 0)),
            (_, Operand::Indexed(_, base)) => escaped(base, 0b010),
            (_, Operand::IndexedIndirect(_, base)) => escaped(base, 0b011),
            (_, Operand::AccumulatorIndexed(Register::A, base)) => escaped(base, 0b100),
            (_, Operand::AccumulatorIndexed(Register::B, base)) => escaped(base, 0b101),
            (_, Operand::AccumulatorIndexed(_, base)) => escaped(base, 0b110),
            (_, Operand::AccumulatorIndirect(_, base)) => escaped(base, 0b111),
            (_, Operand::Stepped(_, base, step)) => {
                let is_after = matches!(step, Step::PostIncrement | Step::PostDecrement);
                let is_up = matches!(step, Step::PreIncrement | Step::PostIncrement);
                let amount = if is_up { (number as u8).wrapping_sub(1) } else { (number as u8).wrapping_neg() };
                code(base) << 6 | 0x20 | u8::from(is_after) << 4 | amount & 0x0F
            }
            _ => 0,
        }
    }
}

/// The operand of a postbyte and of the bytes after it, taken as one number. An offset that would have fitted a
/// shorter class is marked with the size that keeps it in this one.
pub(super) fn decode(postbyte: u8, extension: u16) -> Operand {
    let base = BASES[usize::from(if postbyte >= ESCAPE { postbyte >> 3 & 3 } else { postbyte >> 6 })];
    let offset =
        |number: i64, is_padded: bool, size| Value::new(number).sized(if is_padded { size } else { Size::Auto });
    match IndexClass::of(postbyte) {
        Offset9 => {
            let number = i64::from(extension) - i64::from(postbyte & 1) * 0x100;
            Operand::Indexed(offset(number, (-16..=15).contains(&number), Size::Short), base)
        }
        Offset16 => {
            let is_padded = (-256..=255).contains(&(extension as i16));
            Operand::Indexed(offset(extension.into(), is_padded, Size::Long), base)
        }
        Indirect16 => Operand::IndexedIndirect(Value::new(extension), base),
        IndirectD => Operand::AccumulatorIndirect(Register::D, base),
        Compact if postbyte >= ESCAPE => Operand::AccumulatorIndexed(ACCUMULATORS[usize::from(postbyte & 3)], base),
        Compact if postbyte & 0x20 == 0 => Operand::Indexed(Value::new((postbyte << 3) as i8 >> 3), base),
        Compact => {
            let up = Value::new((postbyte & 7) + 1);
            let down = Value::new(8 - (postbyte & 7));
            match postbyte >> 3 & 3 {
                0b00 => Operand::Stepped(up, base, Step::PreIncrement),
                0b01 => Operand::Stepped(down, base, Step::PreDecrement),
                0b10 => Operand::Stepped(up, base, Step::PostIncrement),
                _ => Operand::Stepped(down, base, Step::PostDecrement),
            }
        }
    }
}

pub(super) fn register_code(register: Register) -> u8 {
    match register {
        Register::A => 0,
        Register::B => 1,
        Register::Ccr => 2,
        Register::D => 4,
        Register::X => 5,
        Register::Y => 6,
        Register::Sp => 7,
        // TMP2 and TMP3: the tables allow no other.
        _ => 3,
    }
}
