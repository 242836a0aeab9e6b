//! An instruction's bytes, or the reason that it has none, in the user's terms.

use std::ops::RangeInclusive;

use super::emitter::{Emitter, Output};
use super::values::out_of_range;
use crate::asm::core::limits;
use crate::asm::core::problem::Problem;
use crate::asm::core::program::{Argument, Kind, Mode, Statement, Storage};
use crate::asm::core::source::Span;
use crate::common::Banked;
use crate::image::LineKind;
use crate::isa::{EncodeError, Encoded, Indexing, Mnemonic, Size};

/// AS11 cuts the `$1004` of `PORTB,X` to 4, and sources count on it.
const INDEXED_REGISTERS: RangeInclusive<i64> = 0x1000..=0x107F;
/// The range of a byte of data, which may be signed or not.
const ANY_BYTE: RangeInclusive<i64> = -0x80..=0xFF;

impl Emitter<'_> {
    /// The fast path: stores the simple instructions and the labels that `statements` start with, and gives the rest.
    /// It stops at the first that would do more than add to the last segment, or has something to report.
    pub(super) fn emit_fast<'s>(&self, statements: &'s [Statement], output: &mut Output) -> &'s [Statement] {
        let (Some(segment), Some(top)) = (output.image.segments.last_mut(), output.top) else { return statements };
        if self.storage != Storage::Bytes || self.rows.is_some() {
            return statements;
        }
        let start = segment.end();
        let mut end = start;
        let limit = u64::from(top).min(start + limits::OUTPUT_BYTES.saturating_sub(output.total));
        let mut rest = statements;
        while let [statement, later @ ..] = rest {
            match statement.kind {
                Kind::Label(_) => {}
                Kind::Instruction(mnemonic, operands) => {
                    let &Statement { address, size, .. } = statement;
                    let Some((form, number)) =
                        self.program.fast_form(mnemonic, &self.program.arguments[operands.range()])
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

    /// `None` after an error.
    pub(super) fn instruction(
        &mut self,
        statement: &Statement,
        mnemonic: Mnemonic,
        arguments: &[Argument],
    ) -> Option<Encoded> {
        // Each argument is looked at, since that is what reports its undefined symbols.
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
                if let Some(argument) = argument(operand)
                    && let Some(bits) = self.bits_kept(argument, value, &range)
                {
                    self.warn_of_truncation(argument.value, value, bits);
                    return Some(truncated);
                }
                let problem = Problem::error(span(operand), out_of_range(what, value, &range));
                let is_address = operand == 0 && arguments[0].mode == Mode::Address;
                if is_address { suggest_indexing(problem, mnemonic, value) } else { problem }
            }
        };
        self.report(problem);
        None
    }

    /// How many bits to keep of a value that is too large, where existing sources expect it to be cut.
    fn bits_kept(&self, argument: &Argument, value: i64, range: &RangeInclusive<i64>) -> Option<u32> {
        let arch = self.cpu.arch();
        let is_forced_direct = argument.size == Size::Short && *range == (0..=0xFF);
        let is_word = *range.end() == 0xFFFF;
        match argument.mode {
            _ if *range == ANY_BYTE => Some(8),
            Mode::Immediate if is_word => Some(16),
            Mode::Address if is_forced_direct => Some(8),
            // Where the index is the byte, the number in an indexed operand is an address too.
            _ if is_forced_direct && arch.indexing == Indexing::ByteIndex => Some(8),
            Mode::Address | Mode::Indexed(_) if is_word && self.is_in_window(value) => Some(16),
            Mode::Indexed(_) if arch.conventions.indexes_chip_registers && INDEXED_REGISTERS.contains(&value) => {
                Some(8)
            }
            _ => None,
        }
    }

    /// Whether a value is an address in a page, which an instruction reaches through the page's window.
    fn is_in_window(&self, value: i64) -> bool {
        let address = u32::try_from(value).ok().and_then(Banked::from_number);
        address.is_some_and(|address| self.banking.window_at(address.near()).is_some())
    }
}

fn no_such_form(mnemonic: Mnemonic, span: Span, lacks_operand: bool) -> Problem {
    let name = mnemonic.name();
    let cpu = mnemonic.cpu();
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
fn suggest_indexing(problem: Problem, mnemonic: Mnemonic, address: i64) -> Problem {
    let has_mask = mnemonic.operand_counts().any(|count| count >= 2);
    if !mnemonic.cpu().arch().conventions.indexes_chip_registers || !has_mask || !(0x100..=0xFFFF).contains(&address) {
        return problem;
    }
    let name = mnemonic.name();
    let base = address & 0xFF00;
    let offset = address & 0xFF;
    problem.help(format!("reach it through an index register: `LDX #${base:04X}`, and then `{name} ${offset:02X},X`"))
}

fn too_far(mnemonic: Mnemonic, span: Span, distance: i64, range: &RangeInclusive<i64>) -> Problem {
    let (direction, reach) = if distance < 0 { ("back", range.start()) } else { ("ahead", range.end()) };
    let name = mnemonic.name();
    let distance = distance.unsigned_abs();
    let reach = reach.unsigned_abs();
    let message =
        format!("the branch is out of range: its target is {distance} bytes {direction}, and `{name}` reaches {reach}");
    Problem::error(span, message).help(match mnemonic.long_branch() {
        Some(long) => format!("`{}` reaches any address", long.name()),
        None => "move the target nearer, or reach it through a jump".to_owned(),
    })
}
