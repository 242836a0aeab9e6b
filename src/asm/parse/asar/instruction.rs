//! Which form an instruction takes. spcasm goes by an address's value, and asar by how it is written.

use super::math::Math;
use super::value::Value;
use super::{messages, place};
use crate::asm::expression::Binary::{Add, And, Equal, Subtract};
use crate::asm::expression::Expression;
use crate::asm::parse::spc700_operands::{self, Numbers, SpelledMnemonic};
use crate::asm::parse::{Cursor, Operation, Parser, Word};
use crate::asm::program::{Argument, Kind, ListRange, MessageKind, MessagePart, Mode};
use crate::asm::report::{Checked, Problem};
use crate::asm::symbols::SymbolId;
use crate::common::Cpu;
use crate::isa::{EncodeError, Mnemonic, Size};

const NUMBERS: Numbers = Numbers {
    value,
    size_prefix: |_| None,
    inversion: |cursor, spelled| {
        cursor.eat(b'/') || (matches!(spelled.mnemonic.name(), "AND1" | "OR1") && cursor.eat(b'!'))
    },
};

fn value(parser: &mut Parser, cursor: &mut Cursor, spelled: &SpelledMnemonic) -> Checked<(Expression, Size)> {
    let start = cursor.after_blanks();
    let mut math = Math { is_operand: true, has_bit: spelled.takes_bit(), ..Math::new(parser) };
    let value = math.expression(cursor)?;
    let size = match math.width {
        _ if math.parser.asar.is_spcasm => Size::Auto,
        0 | 1 if math.has_open_width => Size::Auto,
        0 | 1 => Size::Short,
        _ => Size::Long,
    };
    Ok((parser.store(value, cursor.since(start))?, size))
}

pub(super) fn read(parser: &mut Parser, spelled: SpelledMnemonic, word: Word, cursor: &mut Cursor) -> Checked {
    let mnemonic = spelled.mnemonic;
    if !place::is_for_spc700(parser) || mnemonic.name() != mnemonic.makers_name() {
        return Err(not_for_spc700(word));
    }
    let first = parser.program.arguments.len();
    spc700_operands::operands(parser, &spelled, &NUMBERS, cursor)?;
    parser.end_of_statement(cursor)?;
    let mut end = parser.program.arguments.len();
    if end == first + 1 && matches!(mnemonic.name(), "ADC" | "AND" | "CMP" | "EOR" | "SBC") {
        return Err(not_for_spc700(word));
    }
    let arguments = ListRange::new(first..end);
    let mut next = None;
    if end > first && is_branch(mnemonic) {
        end -= 1;
        next = aim(parser, end, mnemonic)?;
    }
    for index in first..end {
        fit(parser, &spelled, arguments, index)?;
    }
    parser.append(Kind::Instruction(mnemonic, arguments), word.span);
    next.into_iter().for_each(|next| parser.append(Kind::Label(next), word.span));
    Ok(())
}

/// Whether a statement that is no instruction of the SPC700 is one of the 65816 or the Super FX.
pub(super) fn is_for_other_cpu(parser: &Parser, word: Word, operation: Operation, operands: Cursor) -> bool {
    match operation {
        // Without a `#`, it is asar's repetition.
        _ if word.text.get(..3).is_some_and(|stem| stem.eq_ignore_ascii_case("REP")) && word.text.len() <= 5 => {
            operands.after_blanks().peek() == Some(b'#')
        }
        Operation::Unknown => {
            !place::is_for_spc700(parser) || Cpu::Spc700.arch().relative.is_some_and(|it| it.has_mnemonic(word.text))
        }
        _ => false,
    }
}

pub(super) fn not_for_spc700(word: Word) -> Problem {
    Problem::error(word.span, format!("this `{}` is not the SPC700's", word.text))
        .help("code for the 65816 or the Super FX is not supported; the 6502's names belong to `--dialect sony`")
}

fn is_branch(mnemonic: Mnemonic) -> bool {
    let name = mnemonic.name();
    (name.starts_with('B') && name != "BRK") || matches!(name, "CBNE" | "DBNZ")
}

/// Settles an argument's size, and cuts its value where the source asks for that.
fn fit(parser: &mut Parser, spelled: &SpelledMnemonic, arguments: ListRange, index: usize) -> Checked {
    let Argument { mode, size, value } = parser.program.arguments[index];
    let is_asar = !parser.asar.is_spcasm;
    let (size, bytes_kept) = match mode {
        Mode::Register(_) | Mode::Pointer(_) | Mode::PointerIncrement(_) | Mode::BitNumber => return Ok(()),
        Mode::Bit | Mode::NotBit => (Size::Auto, None),
        _ if matches!(spelled.mnemonic.name(), "TCALL" | "PCALL") => (Size::Auto, None),
        Mode::Immediate => {
            let is_to_memory = parser.program.arguments[arguments.range().start].mode == Mode::Address;
            (size, (spelled.size == Some(Size::Short) || (is_asar && is_to_memory)).then_some(1))
        }
        _ => {
            let [long, short] = [Size::Long, Size::Short].map(|size| length(parser, spelled, arguments, index, size));
            let is_asked_short = spelled.size == Some(Size::Short);
            match size {
                _ if long == 0 => (Size::Short, is_asked_short.then_some(1)),
                _ if long == short => (Size::Long, is_asar.then_some(2)),
                Size::Long => (size, is_asar.then_some(2)),
                _ => (size, is_asked_short.then_some(1)),
            }
        }
    };
    let value = match bytes_kept {
        Some(count) => parser.store(parser.stored(value).low_bytes(count), value.span)?,
        None => value,
    };
    parser.program.arguments[index] = Argument { mode, size, value };
    Ok(())
}

/// Of the instruction, if the argument at `index` has `size`. Zero if there is no such form.
fn length(parser: &mut Parser, spelled: &SpelledMnemonic, arguments: ListRange, index: usize, size: Size) -> usize {
    parser.program.arguments[index].size = size;
    match parser.program.encode(spelled.mnemonic, &parser.program.arguments[arguments.range()], 0) {
        Ok(encoded)
        | Err(EncodeError::OutOfRange { truncated: encoded, .. } | EncodeError::TooFar { truncated: encoded, .. }) => {
            encoded.bytes().len()
        }
        Err(EncodeError::NoSuchForm { .. }) => 0,
    }
}

/// A target that is a plain number may be out of reach, and asar takes one of a byte for the offset itself.
/// Gives the label that must then be placed after the instruction.
fn aim(parser: &mut Parser, index: usize, mnemonic: Mnemonic) -> Checked<Option<SymbolId>> {
    let Argument { mode, size, value } = parser.program.arguments[index];
    parser.program.arguments[index].size = Size::Widest;
    let (written, span) = (parser.stored(value), value.span);
    if mode != Mode::Address || parser.program.terms.symbols(value).next().is_some() {
        return Ok(None);
    }
    let id = parser.program.symbols.temporary_label(span);
    let next = Value::symbol(id, span);
    let is_offset = size == Size::Short && !parser.asar.is_spcasm && !matches!(mnemonic.name(), "BBS" | "BBC");
    let distance = if is_offset { written } else { written.with(Subtract, next.clone()) };
    let wrapped = distance.clone().with(Add, 0x80).with(And, 0xFF).with(Subtract, 0x80);
    if !is_offset {
        let words = vec![MessagePart::Text("the target is out of reach, and the branch goes elsewhere".into())];
        let error = distance.with(Subtract, wrapped.clone()).low_bytes(2);
        messages::require(parser, error.with(Equal, 0), MessageKind::Warning, words, span)?;
    }
    parser.program.arguments[index].value = parser.store(next.with(Add, wrapped), span)?;
    Ok(Some(id))
}
