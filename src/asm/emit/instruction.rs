//! An instruction's bytes, or the reason that it has none, in the user's terms.

use std::ops::RangeInclusive;

use super::values::out_of_range;
use super::{Emitter, Output};
use crate::asm::limits;
use crate::asm::program::{Argument, Kind, Mode, Statement, Storage};
use crate::asm::report::Problem;
use crate::asm::source::Span;
use crate::common::Cpu;
use crate::image::LineKind;
use crate::isa::{EncodeError, Encoded, Mnemonic, Size};

/// AS11 cuts the `$1004` of `PORTB,X` to 4, and sources count on it.
const HC11_REGISTERS: RangeInclusive<i64> = 0x1000..=0x107F;
/// The range of a byte of data, which may be signed or not.
const ANY_BYTE: RangeInclusive<i64> = -0x80..=0xFF;

impl Emitter<'_> {
    /// Lays down the plain instructions and the labels that `statements` start with, and gives the rest.
    /// They only add to the last segment, and have nothing to report.
    pub(super) fn emit_fast<'s>(&self, statements: &'s [Statement], output: &mut Output) -> &'s [Statement] {
        let (Some(segment), Some(top)) = (output.image.segments.last_mut(), output.top) else { return statements };
        if self.storage != Storage::Bytes || self.rows.is_some() {
            return statements;
        }
        let (start, mut end) = (segment.end(), segment.end());
        let limit = u64::from(top).min(start + limits::OUTPUT_BYTES.saturating_sub(output.total));
        let mut rest = statements;
        while let [statement, later @ ..] = rest {
            match statement.kind {
                Kind::Label(_) => {}
                Kind::Instruction(mnemonic, run) => {
                    let &Statement { address, size, .. } = statement;
                    let Some((form, number)) = self.program.plain_form(mnemonic, &self.program.arguments[run.range()])
                    else {
                        break;
                    };
                    let Some(bytes) = form.encode(number, address.wrapping_add(self.run_offset)) else { break };
                    if end != u64::from(address) || size != u32::from(form.length) || end + u64::from(size) > limit {
                        break;
                    }
                    end += u64::from(size);
                    // Copying a fixed number of bytes takes no call.
                    segment.bytes.extend_from_slice(&bytes);
                    segment.bytes.truncate((end - u64::from(segment.address)) as usize);
                    self.note_line(statement, LineKind::Instruction, &mut output.image.lines);
                }
                _ => break,
            }
            rest = later;
        }
        output.total += end - start;
        rest
    }

    pub(super) fn instruction(
        &mut self,
        statement: &Statement,
        mnemonic: Mnemonic,
        arguments: &[Argument],
    ) -> Option<Encoded> {
        let unknown = arguments.iter().filter(|argument| self.value(argument.value).is_none()).count();
        let error = match self.program.encode(mnemonic, arguments, statement.address.wrapping_add(self.run_offset)) {
            Ok(encoded) => return Some(encoded),
            Err(error) => error,
        };
        let argument = |operand: usize| arguments.iter().filter(|it| it.mode != Mode::BitNumber).nth(operand);
        let span = |operand: usize| argument(operand).map_or(statement.span, |it| it.value.span);
        let problem = match error {
            EncodeError::NoSuchForm { operand } => no_such_form(mnemonic, span(operand), argument(operand).is_none()),
            _ if unknown > 0 || self.storage == Storage::Nothing => return None,
            EncodeError::TooFar { operand, distance, range, .. } => too_far(mnemonic, span(operand), distance, &range),
            EncodeError::OutOfRange { operand, what, value, range, truncated } => {
                match argument(operand).and_then(|it| Some((it.value, self.bits_kept(it, value, &range)?))) {
                    Some((expression, bits)) => {
                        self.warn_of_truncation(expression, value, bits);
                        return Some(truncated);
                    }
                    None => {
                        let problem = Problem::error(span(operand), out_of_range(what, value, &range));
                        let is_address = operand == 0 && arguments[0].mode == Mode::Address;
                        if is_address { through_index(problem, mnemonic, value) } else { problem }
                    }
                }
            }
        };
        self.report(problem);
        None
    }

    /// How many bits to keep of a value that is too large, where existing sources expect it to be cut.
    fn bits_kept(&self, argument: &Argument, value: i64, range: &RangeInclusive<i64>) -> Option<u32> {
        match argument.mode {
            _ if *range == ANY_BYTE => Some(8),
            Mode::Immediate if *range.end() == 0xFFFF => Some(16),
            Mode::Address if argument.size == Size::Short && *range == (0..=0xFF) => Some(8),
            _ if self.cpu == Cpu::Spc700 && argument.size == Size::Short && *range == (0..=0xFF) => Some(8),
            Mode::Address | Mode::Indexed(_) if self.cpu == Cpu::Hcs12 && *range.end() == 0xFFFF => {
                // An address in a page of flash is reached through the window.
                (value >> 24 == 0 && value & 0xC000 == 0x8000).then_some(16)
            }
            Mode::Indexed(_) if self.cpu == Cpu::Hc11 && HC11_REGISTERS.contains(&value) => Some(8),
            _ => None,
        }
    }
}

fn no_such_form(mnemonic: Mnemonic, span: Span, lacks_operand: bool) -> Problem {
    let (name, cpu) = (mnemonic.name(), mnemonic.cpu());
    let message = if lacks_operand {
        format!("`{name}` lacks an operand")
    } else {
        format!("`{name}` cannot take this operand on the {cpu}")
    };
    let forms = mnemonic.forms();
    let syntaxes: Vec<_> = forms.iter().map(|form| format!("`{}`", form.syntax)).collect();
    let rows: Vec<_> = syntaxes.chunks(4).map(|row| row.join(", ")).collect();
    let mut ranges = Vec::new();
    for range in forms.iter().flat_map(|form| &form.legend).map(|(name, meaning)| format!("`{name}`: {meaning}")) {
        if !ranges.contains(&range) {
            ranges.push(range);
        }
    }
    let problem = Problem::error(span, message).help(format!("its forms are {}", rows.join(",\n")));
    if ranges.is_empty() { problem } else { problem.help(ranges.join("\n")) }
}

/// The HC11's bit instructions have no extended form, which is the first thing that its registers are tried with.
fn through_index(problem: Problem, mnemonic: Mnemonic, address: i64) -> Problem {
    let name = mnemonic.name();
    if mnemonic.cpu() != Cpu::Hc11 || !(0x100..=0xFFFF).contains(&address) || mnemonic.operand_counts().all(|n| n < 2) {
        return problem;
    }
    let (base, offset) = (address & 0xFF00, address & 0xFF);
    problem.help(format!("reach it through an index register: `LDX #${base:04X}`, and then `{name} ${offset:02X},X`"))
}

fn too_far(mnemonic: Mnemonic, span: Span, distance: i64, range: &RangeInclusive<i64>) -> Problem {
    let (direction, reach) = if distance < 0 { ("back", range.start()) } else { ("ahead", range.end()) };
    let (name, distance, reach) = (mnemonic.name(), distance.unsigned_abs(), reach.unsigned_abs());
    let message =
        format!("the branch is out of range: its target is {distance} bytes {direction}, and `{name}` reaches {reach}");
    Problem::error(span, message).help(match Mnemonic::find(mnemonic.cpu(), &format!("L{name}")) {
        Some(long) => format!("`{}` reaches any address", long.name()),
        None => "move the target nearer, or reach it through a jump".to_owned(),
    })
}
