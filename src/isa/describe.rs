//! A mnemonic's flags and forms, for people to read.

use super::arch::ByteOrder;
use super::form::{Cycles, Shape, Variant};
use super::mnemonic::Mnemonic;
use super::notation::Notation;
use super::operand::{Operand, Register, Value};
use super::postbyte::IndexClass;
use super::row::Implied;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FormDescription {
    /// As in `LDAA n9,r`.
    pub syntax: String,
    /// As in `A6 xb nn`.
    pub bytes: String,
    pub length: usize,
    pub cycles: Cycles,
    /// What the placeholders in `syntax` stand for, each as a name and its meaning.
    pub legend: Vec<(&'static str, String)>,
}

impl Mnemonic {
    /// The name of each bit of the status register, highest first, with the sign of what happens to it.
    pub fn flags(self) -> impl Iterator<Item = (char, char)> {
        let names = self.cpu().arch().flag_letters.chars();
        names.zip(self.row().flags.chars()).filter(|&(name, _)| name != '-')
    }

    /// The maker's name, with any operands that this one implies: `ASL` for `LSL`, and `MOV A, m` for `LDA`.
    pub fn stands_for(self) -> String {
        let name = self.makers_name();
        match self.implied() {
            Implied::Nothing | Implied::Optional(_) => name.to_owned(),
            Implied::First(register) => format!("{name} {register}, m"),
            Implied::Last(register) => format!("{name} m, {register}"),
            Implied::All(all) => {
                format!("{name} {}", all.iter().map(Register::to_string).collect::<Vec<_>>().join(", "))
            }
        }
    }

    pub fn forms(self) -> Vec<FormDescription> {
        let variants = self.written_forms().flat_map(|(form, shapes)| form.variants().map(move |it| (it, shapes)));
        variants.map(|(variant, shapes)| self.describe(variant, shapes)).collect()
    }

    fn describe(self, variant: Variant, written: &[Shape]) -> FormDescription {
        let is_respelled = self.name() != self.makers_name() || written.len() < variant.form.shapes.len();
        let notation = match self.cpu().arch().notation {
            Notation::Sony if is_respelled => Notation::Mos6502,
            notation => notation,
        };
        let mut legend = Vec::new();
        let mut operands = Vec::new();
        for &shape in written {
            let (name, meaning) = placeholder(shape, variant.class, notation);
            operands.push(pattern(shape, variant.class, notation, name));
            legend.extend(meaning.map(|meaning| (name, meaning)));
            if shape == Shape::Postbyte {
                legend.push(("r", "X, Y, SP or PC".to_owned()));
            }
        }
        let syntax = format!("{} {}", self.name(), operands.join(notation.separator())).trim_end().to_owned();
        FormDescription {
            syntax,
            bytes: bytes(variant, self.cpu().arch().byte_order),
            length: variant.length(),
            cycles: variant.cycles,
            legend,
        }
    }
}

/// The name that stands for the shape's value, and what it means.
fn placeholder(shape: Shape, class: IndexClass, notation: Notation) -> (&'static str, Option<String>) {
    use Shape::*;
    let is_motorola = notation == Notation::Motorola;
    let (name, meaning) = match shape {
        Immediate8 => ("i8", "a byte"),
        Immediate16 => ("i16", "a word"),
        Direct if is_motorola => ("dir", "an address from $00 to $FF"),
        Extended if is_motorola => ("ext", "any address"),
        Offset(_) => ("n8", "0 to 255"),
        Direct | DirectIndexed(_) | DirectXIndirect | DirectIndirectY | DirectBit => {
            ("dp", "$00 to $FF, in the page that P picks")
        }
        Extended | ExtendedIndexed(_) | ExtendedXIndirect => ("abs", "any address"),
        Mask => ("mask", "a byte with 1 for each bit meant"),
        Relative8 => ("rel8", "a target -128 to 127 bytes from the next instruction"),
        Relative9 => ("rel9", "a target -256 to 255 bytes from the next instruction"),
        Relative16 => ("rel16", "any target"),
        Postbyte => match class {
            IndexClass::Compact => {
                ("idx", "n,r with n from -16 to 15; A,r B,r D,r; n,+r n,-r n,r+ n,r- with n from 1 to 8")
            }
            IndexClass::Offset9 => ("n9", "-256 to 255"),
            IndexClass::Offset16 | IndexClass::Indirect16 => ("n16", "any offset"),
            IndexClass::IndirectD => return ("D", None),
        },
        Page => ("page", "a value for PPAGE"),
        Far => ("far", "an address with its page in bits 16 to 23"),
        TrapNumber => ("number", "$30 to $39, or $40 to $FF"),
        HighRegister(choices) | LowRegister(choices) => {
            let names: Vec<_> = choices.iter().map(Register::to_string).collect();
            return (if matches!(shape, HighRegister(_)) { "from" } else { "reg" }, Some(names.join(" ")));
        }
        Named(_) | Pointer(_) | PointerIncrement => return ("", None),
        MemoryBit | NotMemoryBit => ("mem", "an address from $0000 to $1FFF"),
        UpperPage => ("up", "$00 to $FF, or an address from $FF00"),
        VectorNumber => ("n", "0 to 15"),
    };
    (name, Some(meaning.to_owned()))
}

/// The shape as it is written, round the name of its value.
fn pattern(shape: Shape, class: IndexClass, notation: Notation, name: &str) -> String {
    use Shape::*;
    let any = Value::new(0);
    let operand = match (shape, class) {
        (Immediate8 | Immediate16 | Mask | TrapNumber, _) => Operand::Immediate(any),
        (Offset(base) | DirectIndexed(base) | ExtendedIndexed(base), _) => Operand::Indexed(any, base),
        (DirectXIndirect | ExtendedXIndirect, _) => Operand::IndexedIndirect(any, Register::X),
        (DirectIndirectY, _) => Operand::IndirectIndexed(any, Register::Y),
        (Named(register), _) => Operand::Register(register),
        (Pointer(register), _) => Operand::Pointer(register),
        (PointerIncrement, _) => Operand::PointerIncrement(Register::X),
        (Postbyte, IndexClass::Offset9 | IndexClass::Offset16) => return format!("{name},r"),
        (Postbyte, IndexClass::IndirectD | IndexClass::Indirect16) => return format!("[{name},r]"),
        (DirectBit | MemoryBit, _) => return format!("{name}.bit"),
        (NotMemoryBit, _) => return format!("/{name}.bit"),
        _ => Operand::Address(any),
    };
    let mark = if notation == Notation::Sony && name == "abs" { "!" } else { "" };
    notation.write(operand, &format!("{mark}{name}"))
}

/// The opcode in hexadecimal, and a placeholder for each byte after it.
fn bytes(variant: Variant, order: ByteOrder) -> String {
    use Shape::*;
    let form = variant.form;
    let [prefix, opcode] = form.opcode.to_be_bytes();
    let mut parts = if prefix == 0 { Vec::new() } else { vec![format!("{prefix:02X}")] };
    parts.push(match form.shapes {
        [TrapNumber] => "nn".to_owned(),
        [HighRegister(_), _] => format!("{opcode:02X}+eb"),
        [LowRegister(_), _] => format!("{opcode:02X}+lb"),
        [DirectBit, ..] => format!("{opcode:02X}+20*bit"),
        [VectorNumber] => format!("{opcode:02X}+10*n"),
        _ => format!("{opcode:02X}"),
    });
    let fields = form.fields().map(|(_, shape)| match (shape, shape.length(variant.class)) {
        (_, 0) => "",
        (Immediate8, _) => "ii",
        (Immediate16, _) => "ii ii",
        (Mask, _) => "mm",
        (Relative8 | Relative9, _) => "rr",
        (Relative16, _) => "rr rr",
        (Postbyte, 1) => "xb",
        (Postbyte, 2) => "xb nn",
        (Postbyte, _) => "xb nn nn",
        (Page, _) => "pp",
        (Far, _) => "hh ll pp",
        (Offset(_), _) => "nn",
        (_, 1) => "dd",
        _ if order == ByteOrder::Little => "ll hh",
        _ => "hh ll",
    });
    parts.extend(fields.filter(|field| !field.is_empty()).map(str::to_owned));
    parts.join(" ")
}
