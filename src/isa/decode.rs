//! From bytes to a mnemonic and its operands.

use std::sync::OnceLock;

use super::form::{Cycles, Form, MAX_OPERANDS, Shape, Variant};
use super::mnemonic::Mnemonic;
use super::notation::Notation;
use super::operand::{Operand, Register, Size, Value};
use super::operation::Flow;
use super::postbyte::{self, IndexClass};
use crate::common::Cpu;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Instruction {
    pub mnemonic: Mnemonic,
    pub length: usize,
    /// Where it branches, jumps or calls to, if its own bytes tell.
    pub target: Option<u16>,
    pub(super) variant: Variant,
    operands: [Operand; MAX_OPERANDS],
}

impl Instruction {
    /// A value is [`Size::Auto`] unless that would choose a shorter form, except that the SPC700's absolute addresses
    /// are all [`Size::Long`].
    pub fn operands(&self) -> &[Operand] {
        &self.operands[..self.variant.form.shapes.len()]
    }

    pub fn cycles(&self) -> Cycles {
        self.variant.cycles
    }

    /// What it takes beyond [`Instruction::cycles`] when the next instruction begins with `next_byte`.
    pub fn extra_cycles_before(&self, next_byte: u8) -> u8 {
        u8::from(self.variant.form.is_slower_before_prefix && self.mnemonic.cpu().arch().prefixes.contains(&next_byte))
    }

    /// The page that an HCS12 `CALL` names.
    pub fn page(&self) -> Option<u8> {
        let at = self.variant.form.shapes.iter().position(|&shape| shape == Shape::Page)?;
        self.operands[at].value().map(|page| page.number as u8)
    }
}

/// The instruction that `bytes` begin with, if they hold the whole of a defined one. Bits that the CPU ignores are
/// ignored, so encoding the result does not always give the same bytes.
pub(crate) fn decode(cpu: Cpu, bytes: &[u8], address: u32) -> Option<Instruction> {
    let candidates = &candidates(cpu)[usize::from(*bytes.first()?)];
    candidates.iter().find_map(|&(mnemonic, form)| read(mnemonic, form, bytes, address as u16))
}

type Candidates = [Vec<(Mnemonic, &'static Form)>; 256];

/// The forms that can begin with each byte, the most particular first: `CLC` comes before `ANDCC`.
fn candidates(cpu: Cpu) -> &'static Candidates {
    static CANDIDATES: [OnceLock<Candidates>; Cpu::ALL.len()] = [const { OnceLock::new() }; Cpu::ALL.len()];
    CANDIDATES[cpu as usize].get_or_init(|| {
        let mut candidates: Candidates = [const { Vec::new() }; 256];
        for mnemonic in Mnemonic::makers(cpu) {
            for form in mnemonic.row().forms {
                let [prefix, opcode] = form.opcode.to_be_bytes();
                let first = if prefix == 0 { opcode } else { prefix };
                let free_bits = if prefix == 0 { form.operand_bits() } else { 0 };
                for bits in (0..=free_bits).filter(|bits| bits & !free_bits == 0) {
                    candidates[usize::from(first | bits)].push((mnemonic, form));
                }
            }
        }
        for forms in &mut candidates {
            forms.sort_by_key(|(_, form)| (form.opcode_length() == 1, form.operand_bits().count_ones()));
        }
        candidates
    })
}

fn read(mnemonic: Mnemonic, form: &'static Form, bytes: &[u8], address: u16) -> Option<Instruction> {
    let opcode = *bytes.get(form.opcode_length() - 1)?;
    if opcode & !form.operand_bits() != form.opcode as u8 {
        return None;
    }
    let mut reader = Reader { mnemonic, bytes, address, opcode, length: form.opcode_length(), class: None };
    let mut operands = [Operand::Register(Register::A); MAX_OPERANDS];
    let mut target = None;
    for (at, shape) in form.fields() {
        operands[at] = reader.field(shape)?;
        let is_target = match shape {
            Shape::Relative8 | Shape::Relative9 | Shape::Relative16 | Shape::UpperPage => true,
            Shape::Direct | Shape::Extended => matches!(mnemonic.flow(), Flow::Jump | Flow::Call),
            _ => false,
        };
        if let Some(value) = operands[at].value().filter(|_| is_target) {
            target = Some(value.number as u16 | if shape == Shape::UpperPage { 0xFF00 } else { 0 });
        }
    }
    let variant = form.variants().find(|variant| reader.class.is_none_or(|it| it == variant.class))?;
    Some(Instruction { mnemonic, length: reader.length, target, variant, operands })
}

struct Reader<'a> {
    mnemonic: Mnemonic,
    bytes: &'a [u8],
    address: u16,
    /// Its last byte.
    opcode: u8,
    /// The bytes read so far.
    length: usize,
    class: Option<IndexClass>,
}

impl Reader<'_> {
    fn field(&mut self, shape: Shape) -> Option<Operand> {
        use Shape::*;
        let with_code =
            |choices: &[Register], code| choices.iter().copied().find(|&it| postbyte::register_code(it) == code);
        Some(match shape {
            Immediate8 | Mask => Operand::Immediate(Value::new(self.byte()?)),
            Immediate16 => Operand::Immediate(Value::new(self.word()?)),
            Direct | Page | UpperPage => Operand::Address(Value::new(self.byte()?)),
            Extended => Operand::Address(self.extended()?),
            Offset(register) | DirectIndexed(register) => Operand::Indexed(Value::new(self.byte()?), register),
            Relative8 => self.byte().map(|distance| self.relative((distance as i8).into()))?,
            Relative9 => self.byte().map(|low| self.relative(i16::from(low) - i16::from(self.opcode & 0x10) * 0x10))?,
            Relative16 => self.word().map(|distance| self.relative(distance as i16))?,
            Postbyte => self.postbyte()?,
            // Its bytes are those of an extended address and a page, and are read as such.
            Far => return None,
            TrapNumber if matches!(self.opcode, 0x30..=0x39 | 0x40..) => Operand::Immediate(Value::new(self.opcode)),
            TrapNumber => return None,
            HighRegister(choices) => Operand::Register(with_code(choices, self.opcode >> 4 & 7)?),
            LowRegister(choices) => Operand::Register(with_code(choices, self.opcode & 7)?),
            Named(register) => Operand::Register(register),
            Pointer(register) => Operand::Pointer(register),
            PointerIncrement => Operand::PointerIncrement(Register::X),
            ExtendedIndexed(register) => Operand::Indexed(self.extended()?, register),
            DirectXIndirect => Operand::IndexedIndirect(Value::new(self.byte()?), Register::X),
            DirectIndirectY => Operand::IndirectIndexed(Value::new(self.byte()?), Register::Y),
            ExtendedXIndirect => Operand::IndexedIndirect(self.extended()?, Register::X),
            DirectBit => Operand::Bit(Value::new(self.byte()?), (self.opcode >> 5).into()),
            MemoryBit => self.word().map(|word| Operand::Bit(Value::new(word & 0x1FFF), (word >> 13).into()))?,
            NotMemoryBit => self.word().map(|word| Operand::NotBit(Value::new(word & 0x1FFF), (word >> 13).into()))?,
            VectorNumber => Operand::Address(Value::new(self.opcode >> 4)),
        })
    }

    fn extended(&mut self) -> Option<Value> {
        let address = self.word()?;
        let has_direct_form = || self.mnemonic.row().forms.iter().any(|form| form.shapes.contains(&Shape::Direct));
        // Sony marks every absolute address, and Motorola only one that could pass for direct.
        let is_always_marked = self.mnemonic.cpu().arch().notation == Notation::Sony;
        let is_long = is_always_marked || address <= 0xFF && has_direct_form();
        Some(Value::new(address).sized(if is_long { Size::Long } else { Size::Auto }))
    }

    /// A distance is always an instruction's last field, so the next instruction begins here.
    fn relative(&self, distance: i16) -> Operand {
        Operand::Address(Value::new(self.address.wrapping_add(self.length as u16).wrapping_add_signed(distance)))
    }

    fn postbyte(&mut self) -> Option<Operand> {
        let postbyte = self.byte()?;
        let class = IndexClass::of(postbyte);
        // The two postbytes of a move must both be of the one class that moves have.
        if *self.class.get_or_insert(class) != class {
            return None;
        }
        let extension = match class.length() {
            2 => self.byte()?.into(),
            3 => self.word()?,
            _ => 0,
        };
        Some(postbyte::decode(postbyte, extension))
    }

    fn word(&mut self) -> Option<u16> {
        let bytes = [self.byte()?, self.byte()?];
        Some(self.mnemonic.cpu().arch().byte_order.word(bytes))
    }

    fn byte(&mut self) -> Option<u8> {
        self.length += 1;
        self.bytes.get(self.length - 1).copied()
    }
}
