//! Which form an instruction takes, and which of its values are cut to fit.

use super::math::Math;
use super::rules::Rules;
use super::value::Value;
use crate::asm::core::expression::Binary::{Add, And, Equal, Subtract};
use crate::asm::core::expression::{Expression, SymbolId};
use crate::asm::core::parse::Operation;
use crate::asm::core::program::{Argument, Kind, MessageKind, MessagePart, Mode};
use crate::asm::core::{Checked, Cursor, Parser, Problem, Word};
use crate::asm::dialects::shared::spc700::mnemonics::SpelledMnemonic;
use crate::asm::dialects::shared::spc700::operands::{self, NumberSyntax};
use crate::common::Cpu;
use crate::isa::{EncodeError, Size};

const NUMBERS: NumberSyntax = NumberSyntax {
    value,
    size_prefix: |_| None,
    inversion: |cursor, spelled| {
        cursor.eat(b'/') || (matches!(spelled.mnemonic.name(), "AND1" | "OR1") && cursor.eat(b'!'))
    },
};

/// An operand's value, and the size that its spelling asks for.
fn value(parser: &mut Parser, cursor: &mut Cursor, spelled: &SpelledMnemonic) -> Checked<(Expression, Size)> {
    let start = cursor.after_blanks();
    let sizes_by_spelling = Rules::of(parser).sizes_by_spelling;
    let mut math = Math::new(parser);
    math.is_operand = true;
    math.has_bit = spelled.takes_bit();
    let value = math.expression(cursor)?;
    let size = match math.width {
        _ if !sizes_by_spelling => Size::Auto,
        0 | 1 if math.has_open_width => Size::Auto,
        0 | 1 => Size::Short,
        _ => Size::Long,
    };
    Ok((value.store(parser, cursor.since(start))?, size))
}

pub(super) fn read(parser: &mut Parser, spelled: SpelledMnemonic, word: Word, cursor: &mut Cursor) -> Checked {
    let mnemonic = spelled.mnemonic;
    // The 6502's names, and its way to leave out the accumulator, mean here that the code is the 65816's.
    if mnemonic.name() != mnemonic.makers_name() {
        return Err(not_for_spc700(word));
    }
    let first = parser.builder.next_argument();
    operands::read(parser, &spelled, &NUMBERS, cursor)?;
    parser.end_of_statement(cursor)?;
    let mut count = parser.builder.arguments(first).len();
    if count == 1 && matches!(mnemonic.name(), "ADC" | "AND" | "CMP" | "EOR" | "SBC") {
        return Err(not_for_spc700(word));
    }

    let mut instruction = Instruction { rules: Rules::of(parser), parser, spelled, first };
    let mut label_after = None;
    if count > 0 && spelled.is_branch() {
        count -= 1;
        label_after = instruction.settle_target(count)?;
    }
    for index in 0..count {
        instruction.settle_size(index)?;
    }
    parser.builder.append_instruction(mnemonic, first, word.span);
    if let Some(label) = label_after {
        parser.builder.append(Kind::Label(label), word.span);
    }
    Ok(())
}

/// Whether a statement that is no instruction of the SPC700 is one of the 65816 or the Super FX.
pub(super) fn is_for_other_cpu(word: Word, operation: Operation, operands: Cursor, is_for_spc700: bool) -> bool {
    // `REP` or `REP.B`. Without a `#`, it is asar's repetition.
    if word.text.len() <= 5 && word.text.get(..3).is_some_and(|stem| stem.eq_ignore_ascii_case("REP")) {
        return operands.after_blanks().peek() == Some(b'#');
    }
    let is_of_relative = || Cpu::Spc700.arch().relative.is_some_and(|relative| relative.has_mnemonic(word.text));
    matches!(operation, Operation::Unknown) && (!is_for_spc700 || is_of_relative())
}

pub(super) fn not_for_spc700(word: Word) -> Problem {
    Problem::error(word.span, format!("this `{}` is not the SPC700's", word.text))
        .help("code for the 65816 or the Super FX is not supported; the 6502's names belong to `--dialect sony`")
}

/// An instruction whose operands have been pushed, and can still be changed.
struct Instruction<'i, 'p> {
    parser: &'i mut Parser<'p>,
    rules: Rules,
    spelled: SpelledMnemonic,
    /// Its first argument in the builder.
    first: usize,
}

impl Instruction<'_, '_> {
    fn arguments(&mut self) -> &mut [Argument] {
        self.parser.builder.arguments_mut(self.first)
    }

    /// Settles an argument's size, and cuts its value where the source asks for that.
    fn settle_size(&mut self, index: usize) -> Checked {
        let Argument { mode, size, value } = self.arguments()[index];
        let truncates = self.rules.truncates_silently;
        let is_asked_short = self.spelled.size == Some(Size::Short);
        let (size, bytes_kept) = match mode {
            Mode::Register(_) | Mode::Pointer(_) | Mode::PointerIncrement(_) | Mode::BitNumber => return Ok(()),
            Mode::Bit | Mode::NotBit => (Size::Auto, None),
            _ if matches!(self.spelled.mnemonic.name(), "TCALL" | "PCALL") => (Size::Auto, None),
            Mode::Immediate => {
                let is_to_memory = self.arguments()[0].mode == Mode::Address;
                (size, (is_asked_short || (truncates && is_to_memory)).then_some(1))
            }
            _ => {
                let long = self.length_with(index, Size::Long);
                // Where there is only one form, the spelling does not matter.
                if long == 0 {
                    (Size::Short, is_asked_short.then_some(1))
                } else if size == Size::Long || long == self.length_with(index, Size::Short) {
                    (Size::Long, truncates.then_some(2))
                } else {
                    (size, is_asked_short.then_some(1))
                }
            }
        };
        let value = match bytes_kept {
            Some(count) => Value::load(self.parser, value).low_bytes(count).store(self.parser, value.span)?,
            None => value,
        };
        self.arguments()[index] = Argument { mode, size, value };
        Ok(())
    }

    /// The instruction's length, if the argument at `index` has `size`. Zero if there is no such form.
    fn length_with(&mut self, index: usize, size: Size) -> usize {
        self.arguments()[index].size = size;
        let builder = &self.parser.builder;
        match builder.program().encode(self.spelled.mnemonic, builder.arguments(self.first), 0) {
            Ok(encoded) => encoded.bytes().len(),
            Err(EncodeError::OutOfRange { truncated, .. } | EncodeError::TooFar { truncated, .. }) => {
                truncated.bytes().len()
            }
            Err(EncodeError::NoSuchForm { .. }) => 0,
        }
    }

    /// A branch's target that is only a number may be out of reach, or may be the offset itself. It becomes a distance
    /// from a new label, which the caller must place after the instruction.
    fn settle_target(&mut self, index: usize) -> Checked<Option<SymbolId>> {
        let Argument { mode, size, value } = self.arguments()[index];
        self.arguments()[index].size = Size::Widest;
        if mode != Mode::Address || self.parser.builder.program().terms.symbols(value).next().is_some() {
            return Ok(None);
        }
        let span = value.span;
        let written = Value::load(self.parser, value);
        let label = self.parser.builder.temporary_label(span);
        let next = Value::symbol(label, span);
        let is_offset = size == Size::Short
            && self.rules.takes_byte_for_offset
            && !matches!(self.spelled.mnemonic.name(), "BBS" | "BBC");
        let distance = if is_offset { written } else { written.apply(Subtract, next.clone()) };
        // Its low byte, with a sign.
        let wrapped = distance.clone().apply(Add, 0x80).apply(And, 0xFF).apply(Subtract, 0x80);
        if !is_offset {
            let message = vec![MessagePart::Text("the target is out of reach, and the branch goes elsewhere".into())];
            let is_reached = distance.apply(Subtract, wrapped.clone()).low_bytes(2).apply(Equal, 0);
            is_reached.require(self.parser, MessageKind::Warning, message, span)?;
        }
        self.arguments()[index].value = next.apply(Add, wrapped).store(self.parser, span)?;
        Ok(Some(label))
    }
}
