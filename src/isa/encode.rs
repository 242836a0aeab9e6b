//! From a mnemonic and its operands to bytes.

use std::ops::RangeInclusive;

use super::arch::ByteOrder;
use super::form::{Cycles, MAX_LENGTH, Shape, Variant};
use super::mnemonic::Mnemonic;
use super::operand::{Operand, Register, Size};
use super::postbyte::{self, IndexClass};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Encoded {
    bytes: [u8; MAX_LENGTH],
    length: u8,
    pub cycles: Cycles,
}

impl Encoded {
    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..usize::from(self.length)]
    }
}

/// Why there are no bytes. `operand` counts from 0. `truncated` is the instruction with the value cut to fit: its
/// length lets layout go on, and its bytes serve where truncation is only worth a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum EncodeError {
    /// No form takes these operands. `operand` is the first that does not fit, or their count if there are too few.
    NoSuchForm { operand: usize },
    /// `what` names the value, as in "a direct address".
    OutOfRange { operand: usize, what: &'static str, value: i64, range: RangeInclusive<i64>, truncated: Encoded },
    /// `distance` counts from the next instruction.
    TooFar { operand: usize, distance: i64, range: RangeInclusive<i64>, truncated: Encoded },
}

impl EncodeError {
    /// The room that the instruction takes all the same.
    pub fn length(&self) -> usize {
        match self {
            EncodeError::NoSuchForm { .. } => 0,
            EncodeError::OutOfRange { truncated, .. } | EncodeError::TooFar { truncated, .. } => {
                truncated.length.into()
            }
        }
    }
}

/// The instruction at `address`, in the shortest form that the operands' values and [`Size`]s allow.
pub(crate) fn encode(mnemonic: Mnemonic, operands: &[Operand], address: u32) -> Result<Encoded, EncodeError> {
    let mut best = None;
    let mut first_misfit = 0;
    for (form, shapes) in mnemonic.written_forms() {
        for variant in form.variants() {
            let fits = |(shape, operand): &(&Shape, &Operand)| accepts(**shape, variant.class, **operand);
            let fitting = shapes.iter().zip(operands).take_while(fits).count();
            if fitting < shapes.len().max(operands.len()) {
                first_misfit = first_misfit.max(fitting);
                continue;
            }
            let result = Writer::new(mnemonic.cpu().arch().byte_order, variant, address).instruction(operands);
            let sized = |size| {
                let asks = move |(_, operand): &(&Shape, &Operand)| operand.value().is_some_and(|it| it.size == size);
                shapes
                    .iter()
                    .zip(operands)
                    .filter(asks)
                    .map(|(&shape, _)| shape)
                    .filter(|shape| shape.has_other_widths())
            };
            let is_too_long = sized(Size::Short).any(|shape| !is_short(shape, variant.class));
            // A bad mask or target must not change the length. Of forms that are all too narrow, the longest has the
            // range that is worth reporting.
            let is_too_narrow =
                matches!(result, Err(EncodeError::OutOfRange { operand, .. }) if shapes[operand].has_other_widths());
            let prefers_long = is_too_narrow || sized(Size::Widest).next().is_some();
            let length = variant.length() as i8;
            let rank = (is_too_long, prefers_long, if prefers_long { -length } else { length });
            if best.as_ref().is_none_or(|(best_rank, _)| rank < *best_rank) {
                best = Some((rank, result));
            }
        }
    }
    best.map_or(Err(EncodeError::NoSuchForm { operand: first_misfit }), |(_, result)| result)
}

fn is_short(shape: Shape, class: IndexClass) -> bool {
    if shape == Shape::Postbyte { class == IndexClass::Offset9 } else { shape.length(class) == 1 }
}

/// Whether the operand is of the right kind, whatever its value.
fn accepts(shape: Shape, class: IndexClass, operand: Operand) -> bool {
    use Shape::*;
    let is_long = operand.value().is_some_and(|value| value.size == Size::Long);
    match (shape, operand) {
        (_, Operand::Immediate(_)) => shape.may_be_immediate(),
        (Extended | Far | Relative8 | Relative9 | Relative16, Operand::Address(_)) => true,
        (Mask | Page | TrapNumber | UpperPage | VectorNumber, Operand::Address(_)) => true,
        (MemoryBit, Operand::Bit(..)) | (NotMemoryBit, Operand::NotBit(..)) => true,
        (Direct, Operand::Address(_)) | (DirectBit, Operand::Bit(..)) => !is_long,
        (DirectXIndirect, Operand::IndexedIndirect(_, Register::X)) => !is_long,
        (DirectIndirectY, Operand::IndirectIndexed(_, Register::Y)) => !is_long,
        (DirectIndexed(wanted), Operand::Indexed(_, register)) => register == wanted && !is_long,
        (Offset(wanted) | ExtendedIndexed(wanted), Operand::Indexed(_, register)) => register == wanted,
        (Named(wanted), Operand::Register(register)) | (Pointer(wanted), Operand::Pointer(register)) => {
            register == wanted
        }
        (ExtendedXIndirect, Operand::IndexedIndirect(_, Register::X)) => true,
        (PointerIncrement, Operand::PointerIncrement(Register::X)) => true,
        (HighRegister(choices) | LowRegister(choices), Operand::Register(register)) => choices.contains(&register),
        (Postbyte, _) => class.accepts(operand),
        _ => false,
    }
}

/// Lays out one variant, going on after a value that does not fit.
struct Writer {
    byte_order: ByteOrder,
    variant: Variant,
    /// The bits of the instruction's address above the sixteenth.
    page: i64,
    /// The address of the next instruction.
    next: i64,
    encoded: Encoded,
    operand: usize,
    fault: Option<EncodeError>,
}

impl Writer {
    fn new(byte_order: ByteOrder, variant: Variant, address: u32) -> Writer {
        let encoded = Encoded { bytes: [0; MAX_LENGTH], length: 0, cycles: variant.cycles };
        let page = i64::from(address >> 16);
        let next = i64::from(address) + variant.length() as i64;
        Writer { byte_order, variant, page, next, encoded, operand: 0, fault: None }
    }

    fn instruction(mut self, operands: &[Operand]) -> Result<Encoded, EncodeError> {
        let form = self.variant.form;
        if form.opcode_length() == 2 {
            self.byte(i64::from(form.opcode >> 8));
        }
        self.byte(i64::from(form.opcode));
        // An alias leaves out named registers, which add no bits.
        let left_out_first =
            usize::from(operands.len() < form.shapes.len() && matches!(form.shapes[0], Shape::Named(_)));
        for (at, shape) in form.fields().filter(|(_, shape)| !matches!(shape, Shape::Named(_))) {
            self.operand = at - left_out_first;
            self.field(shape, operands[self.operand]);
        }
        if let Some(EncodeError::OutOfRange { truncated, .. } | EncodeError::TooFar { truncated, .. }) = &mut self.fault
        {
            *truncated = self.encoded;
        }
        self.fault.map_or(Ok(self.encoded), Err)
    }

    fn field(&mut self, shape: Shape, operand: Operand) {
        use Shape::*;
        let number = operand.value().map_or(0, |value| value.number);
        match (shape, operand) {
            (Immediate8 | Mask, _) => self.checked_byte("a byte", number, -0x80..=0xFF),
            (Immediate16, _) => self.checked_word("a word", self.in_this_page(number)),
            (Offset(_), _) => self.checked_byte("an index offset", number, 0..=0xFF),
            (Direct | DirectIndexed(_) | DirectXIndirect | DirectIndirectY, _) => self.direct(number),
            (Extended, _) if self.variant.form.shapes.contains(&Page) => self.paged_address(number),
            (Extended | ExtendedIndexed(_) | ExtendedXIndirect, _) => {
                self.checked_word("an address", self.in_this_page(number));
            }
            (Relative8 | Relative9, _) => {
                let reach = if shape == Relative8 { 0x80 } else { 0x100 };
                let distance = self.branch(number, -reach..=reach - 1);
                self.add_to_opcode(if distance < 0 { shape.opcode_bits() } else { 0 });
                self.byte(distance);
            }
            (Relative16, _) => {
                let distance = self.branch(number, -0x8000..=0x7FFF);
                self.word(distance);
            }
            (Postbyte, _) => self.postbyte(operand, number),
            (Page, _) => self.checked_byte("a page", number, 0..=0xFF),
            (Far, _) => {
                self.paged_address(number);
                self.byte(number >> 16);
            }
            (TrapNumber, _) => {
                // $3A to $3F are instructions.
                let range = if number < 0x3D { 0x30..=0x39 } else { 0x40..=0xFF };
                self.check("a trap number ($30 to $39, or $40 to $FF)", number, range);
                self.add_to_opcode(number as u8);
            }
            (HighRegister(_), Operand::Register(register)) => {
                self.add_to_opcode(postbyte::register_code(register) << 4)
            }
            (LowRegister(_), Operand::Register(register)) => self.add_to_opcode(postbyte::register_code(register)),
            (DirectBit, Operand::Bit(_, bit)) => {
                self.check("a bit number", bit, 0..=7);
                self.add_to_opcode((bit as u8) << 5);
                self.direct(number);
            }
            (MemoryBit | NotMemoryBit, Operand::Bit(_, bit) | Operand::NotBit(_, bit)) => {
                self.check("the address of a bit", number, 0..=0x1FFF);
                self.check("a bit number", bit, 0..=7);
                self.word((bit & 7) << 13 | number & 0x1FFF);
            }
            (UpperPage, _) if number > 0xFF => self.checked_byte("an address in the top page", number, 0xFF00..=0xFFFF),
            (UpperPage, _) => self.checked_byte("an offset into the top page", number, 0..=0xFF),
            (VectorNumber, _) => {
                self.check("a vector number", number, 0..=15);
                self.add_to_opcode((number as u8) << 4);
            }
            _ => {}
        }
    }

    fn postbyte(&mut self, operand: Operand, number: i64) {
        let class = self.variant.class;
        let offset = match operand {
            Operand::Indexed(_, Register::Pcr) | Operand::IndexedIndirect(_, Register::Pcr) => self.distance(number),
            _ => self.in_this_page(number),
        };
        let (what, range) = class.range(operand);
        self.check(what, offset, range);
        self.byte(class.encode(operand, offset).into());
        match class.length() {
            2 => self.byte(offset),
            3 => self.word(offset),
            _ => {}
        }
    }

    /// Code in a bank reaches the same bank through sixteen bits.
    fn in_this_page(&self, address: i64) -> i64 {
        if address >> 16 == self.page { address & 0xFFFF } else { address }
    }

    /// From the next instruction, the shorter way round 64 KiB.
    fn distance(&self, target: i64) -> i64 {
        let distance = target.saturating_sub(self.next);
        if (0..=0xFFFF).contains(&self.in_this_page(target)) { (distance as i16).into() } else { distance }
    }

    fn branch(&mut self, target: i64, range: RangeInclusive<i64>) -> i64 {
        let distance = self.distance(target);
        if !range.contains(&distance) {
            self.fault.get_or_insert(EncodeError::TooFar {
                operand: self.operand,
                distance,
                range,
                truncated: self.encoded,
            });
        }
        distance
    }

    fn check(&mut self, what: &'static str, value: i64, range: RangeInclusive<i64>) {
        if !range.contains(&value) {
            let operand = self.operand;
            let truncated = self.encoded;
            self.fault.get_or_insert(EncodeError::OutOfRange { operand, what, value, range, truncated });
        }
    }

    fn paged_address(&mut self, address: i64) {
        self.check("a paged address", address, 0..=0xFF_FFFF);
        self.word(address);
    }

    fn direct(&mut self, address: i64) {
        self.checked_byte("a direct address", address, 0..=0xFF);
    }

    fn checked_byte(&mut self, what: &'static str, value: i64, range: RangeInclusive<i64>) {
        self.check(what, value, range);
        self.byte(value);
    }

    fn checked_word(&mut self, what: &'static str, value: i64) {
        self.check(what, value, -0x8000..=0xFFFF);
        self.word(value);
    }

    fn add_to_opcode(&mut self, bits: u8) {
        self.encoded.bytes[self.variant.form.opcode_length() - 1] |= bits;
    }

    fn word(&mut self, value: i64) {
        for byte in self.byte_order.bytes(value as u16) {
            self.byte(byte.into());
        }
    }

    fn byte(&mut self, value: i64) {
        self.encoded.bytes[usize::from(self.encoded.length)] = value as u8;
        self.encoded.length += 1;
    }
}
