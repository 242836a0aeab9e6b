//! The fast path to the bytes of the commonest instructions: those with no operand, or with one number that fits.
//!
//! It is read from the same tables as the search in `encode`, which takes whatever is not settled here.

use super::form::{Form, Shape, Variant};
use super::operand::{Operand, Register, Size, Value};
use super::postbyte::IndexClass;

/// The kinds of operand that have a fast path.
#[derive(Clone, Copy, Debug)]
pub(crate) enum FastOperand {
    Nothing,
    Immediate,
    Address,
    OffsetX,
    OffsetY,
}

/// A mnemonic's forms, by [`FastOperand`].
#[derive(Debug, Default)]
pub(crate) struct FastForms {
    /// For a value that fits, if its size is left open.
    narrow: [Option<FastForm>; 5],
    usual: [Option<FastForm>; 5],
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct FastForm {
    /// The bytes as one number, with zeros where the operand goes.
    code: u32,
    field: Field,
    pub length: u8,
}

/// The lowest bits of an instruction, and what they can hold.
#[derive(Clone, Copy, Debug)]
struct Field {
    mask: u16,
    least: i16,
    most: u16,
    is_relative: bool,
}

const NOTHING: Field = Field { mask: 0, least: 0, most: 0, is_relative: false };
const ANY_BYTE: Field = Field { mask: 0xFF, least: -0x80, most: 0xFF, ..NOTHING };
const UNSIGNED_BYTE: Field = Field { least: 0, ..ANY_BYTE };
const WORD: Field = Field { mask: 0xFFFF, most: 0xFFFF, ..NOTHING };
const BRANCH: Field = Field { most: 0x7F, is_relative: true, ..ANY_BYTE };
const FIVE_BITS: Field = Field { mask: 0x1F, least: -16, most: 15, ..NOTHING };

impl Field {
    fn holds(self, number: i64) -> bool {
        (self.least.into()..=self.most.into()).contains(&number)
    }
}

impl FastForms {
    /// `forms` are those of a Motorola CPU. One with an operand of any other shape leaves them all to the search.
    pub(super) fn new(forms: &'static [Form]) -> FastForms {
        use FastOperand::*;
        let FastForms { mut narrow, mut usual } = FastForms::default();
        for variant in forms.iter().flat_map(Form::variants) {
            let add = |forms: &mut [Option<FastForm>], operand: FastOperand, field, postbyte| {
                forms[operand as usize].get_or_insert(FastForm::new(variant, field, postbyte));
            };
            match variant.form.shapes {
                [] => add(&mut usual, Nothing, NOTHING, 0),
                [Shape::Immediate8] => add(&mut usual, Immediate, ANY_BYTE, 0),
                [Shape::Immediate16] => add(&mut usual, Immediate, WORD, 0),
                [Shape::Direct] => add(&mut narrow, Address, UNSIGNED_BYTE, 0),
                [Shape::Extended] => add(&mut usual, Address, WORD, 0),
                [Shape::Relative8] => add(&mut usual, Address, BRANCH, 0),
                [Shape::Offset(Register::X)] => add(&mut usual, OffsetX, UNSIGNED_BYTE, 0),
                [Shape::Offset(Register::Y)] => add(&mut usual, OffsetY, UNSIGNED_BYTE, 0),
                [Shape::Postbyte] if variant.class == IndexClass::Compact => {
                    for (operand, base) in [(OffsetX, Register::X), (OffsetY, Register::Y)] {
                        let postbyte = variant.class.encode(Operand::Indexed(Value::new(0), base), 0);
                        add(&mut narrow, operand, FIVE_BITS, postbyte);
                    }
                }
                [Shape::Postbyte] => {}
                _ => return FastForms::default(),
            }
        }
        FastForms { narrow, usual }
    }

    /// The form that the search would choose, whether or not the value fits it.
    #[inline(always)]
    pub fn choose(&self, operand: FastOperand, value: Value) -> Option<&FastForm> {
        match (&self.narrow[operand as usize], value.size) {
            (Some(form), Size::Auto) if form.field.holds(value.number) => Some(form),
            (_, Size::Short) => None,
            _ => self.usual[operand as usize].as_ref(),
        }
    }
}

impl FastForm {
    fn new(variant: Variant, field: Field, postbyte: u8) -> FastForm {
        let length = variant.length();
        let code =
            u32::from(variant.form.opcode) << (8 * (length - variant.form.opcode_length())) | u32::from(postbyte);
        FastForm { code, field, length: length as u8 }
    }

    /// The bytes, with zeros after them. `None` if the number does not fit as it stands.
    #[inline(always)]
    pub fn encode(&self, number: i64, address: u32) -> Option<[u8; 4]> {
        let next = i64::from(address) + i64::from(self.length);
        let number = number.wrapping_sub(if self.field.is_relative { next } else { 0 });
        let code = self.code | u32::from(number as u16 & self.field.mask);
        self.field.holds(number).then_some((code << (32 - 8 * self.length)).to_be_bytes())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::common::Cpu;
    use crate::isa::{EncodeError, Mnemonic, encode};

    #[test]
    fn the_fast_path_agrees_with_the_search() {
        let edges = [0, 16, 0x80, 0x100, 0xF82, 0x1002, 0x1082, 0x8000, 0x1_0000, 0x30_8000];
        let numbers = edges.into_iter().flat_map(|edge: i64| (edge - 2..edge + 3).flat_map(|it| [it, -it]));
        let sizes = [Size::Auto, Size::Short, Size::Long, Size::Widest];
        let values: Vec<_> = numbers.flat_map(|number| sizes.map(|size| Value { number, size })).collect();
        let mut taken = 0;
        for mnemonic in Cpu::ALL.into_iter().flat_map(Mnemonic::all) {
            taken += compare(mnemonic, FastOperand::Nothing, Value::new(0), &[]);
            for &value in &values {
                taken += compare(mnemonic, FastOperand::Immediate, value, &[Operand::Immediate(value)])
                    + compare(mnemonic, FastOperand::Address, value, &[Operand::Address(value)])
                    + compare(mnemonic, FastOperand::OffsetX, value, &[Operand::Indexed(value, Register::X)])
                    + compare(mnemonic, FastOperand::OffsetY, value, &[Operand::Indexed(value, Register::Y)]);
            }
        }
        assert!(taken > 100_000, "{taken}");
    }

    /// Gives the number of addresses at which the fast path had the bytes.
    fn compare(mnemonic: Mnemonic, operand: FastOperand, value: Value, operands: &[Operand]) -> usize {
        let Some(form) = mnemonic.fast_forms().choose(operand, value) else { return 0 };
        let has_bytes = |&address: &u32| {
            let found = encode(mnemonic, operands, address);
            let bytes = form.encode(value.number, address);
            let case = (mnemonic.cpu(), mnemonic.name(), operands, address);
            assert_eq!(
                found.as_ref().map_or_else(EncodeError::length, |it| it.bytes().len()),
                usize::from(form.length),
                "{case:?}"
            );
            if let Some(bytes) = bytes {
                assert_eq!(found.unwrap().bytes(), &bytes[..form.length.into()], "{case:?}");
            }
            bytes.is_some()
        };
        [0, 0x1000, 0xFFFE, 0x30_8000].into_iter().filter(has_bytes).count()
    }
}
