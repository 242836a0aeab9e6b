//! Showing memory, as numbers, text or instructions.

use super::{Session, state};
use crate::cli::Failure;
use crate::common::Diagnostic;
use crate::debug::inspect::{Disassembled, instructions};
use crate::debug::{Evaluated, Location};

const DISASSEMBLED: usize = 10;
const MAX_UNITS: usize = 0x1_0000;
const LONGEST_STRING: usize = 200;

/// What `x` showed last, and where it goes on.
#[derive(Clone, Copy)]
pub(super) struct Examined {
    address: u32,
    count: usize,
    format: char,
    is_word: bool,
}

impl Default for Examined {
    fn default() -> Examined {
        Examined { address: 0, count: 1, format: 'x', is_word: false }
    }
}

impl Examined {
    /// Takes in gdb's `4xb`.
    fn with(mut self, letters: &str) -> Result<Examined, Diagnostic> {
        let (digits, letters) =
            letters.split_at(letters.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(letters.len()));
        self.count = if digits.is_empty() { 1 } else { digits.parse().unwrap_or(MAX_UNITS).min(MAX_UNITS) };
        for letter in letters.chars() {
            match letter {
                'b' | 'h' | 'w' => self.is_word = letter != 'b',
                'x' | 'd' | 'u' | 't' | 'c' | 's' | 'i' => self.format = letter,
                _ => {
                    return Err(Diagnostic::error(format!("`{letter}` is no format or size"))
                        .help("the formats are x, d, u, t, c, s and i, and the sizes b and h"));
                }
            }
        }
        Ok(self)
    }
}

pub(super) fn examine(session: &mut Session, text: &str) -> Result<(), Failure> {
    let (letters, place) = state::split_format(text);
    let mut it = if text.is_empty() { session.examined } else { session.examined.with(letters)? };
    if !place.is_empty() {
        it.address = session.address(place)?;
    }
    let (mut rows, mut left) = (String::new(), it.count);
    while left > 0 && session.machine().peek_far(it.address).is_some() {
        let ((row, length), units) = match it.format {
            'i' => (instruction_row(session, it.address), 1),
            's' => (string_row(session, it.address), 1),
            _ => (number_row(session, it, left.min(8)), left.min(8)),
        };
        rows += &(row + "\n");
        (it.address, left) = (it.address + length, left - units);
    }
    session.examined = it;
    session.say(&rows)
}

/// Each of these gives a row, and the bytes that it covers.
fn number_row(session: &Session, Examined { address, format, is_word, .. }: Examined, units: usize) -> (String, u32) {
    let size = 1 + u32::from(is_word);
    let holders = (0..units as u32).map(|index| Location::Memory { address: address + index * size, is_word });
    let values = holders.map_while(|location| {
        Some(state::formatted(Evaluated::Lvalue(location).read(session.machine()).ok()?, location.bits(), format))
    });
    (
        format!("{}:  {}", session.program().describe(address), values.collect::<Vec<_>>().join("  ")),
        units as u32 * size,
    )
}

/// Motorola's monitors end a string with EOT, and others with NUL.
fn string_row(session: &Session, address: u32) -> (String, u32) {
    let bytes = (address..)
        .map_while(|address| session.machine().peek_far(address).filter(|byte| ![0x00, 0x04].contains(byte)));
    let bytes: Vec<u8> = bytes.take(LONGEST_STRING).collect();
    (
        format!("{}:  \"{}\"", session.program().describe(address), bytes.escape_ascii()),
        bytes.len() as u32 + u32::from(bytes.len() < LONGEST_STRING),
    )
}

pub(super) fn instruction_row(session: &Session, address: u32) -> (String, u32) {
    let (machine, program) = (session.machine(), session.program());
    let Some(Disassembled { bytes, text, .. }) = instructions(machine, program, address).next() else {
        return (format!("   {address:04X}  (outside memory)"), 1);
    };
    let (length, bytes) = (bytes.len(), String::from_iter(bytes.iter().map(|byte| format!("{byte:02X} "))));
    let (arrow, label) =
        (if machine.is_at(address) { "=>" } else { "  " }, program.label_at(address).unwrap_or_default());
    (format!("{arrow} {address:04X}  {bytes:15} {label:10} {text}").trim_end().to_owned(), length as u32)
}

pub(super) fn disassemble(session: &mut Session, range: &str) -> Result<(), Failure> {
    let (start, end) = range.split_once(',').map_or((range, None), |(start, end)| (start, Some(end.trim())));
    let mut address = if start.is_empty() { session.machine().far_pc() } else { session.address(start)? };
    let end = end.map(|end| match end.strip_prefix('+') {
        Some(length) => session.count(length, 0).map(|length| u64::from(address) + length),
        None => session.address(end).map(u64::from),
    });
    let (end, mut rows) = (end.transpose()?, Vec::new());
    while end.map_or(rows.len() < DISASSEMBLED, |end| u64::from(address) < end)
        && session.machine().peek_far(address).is_some()
    {
        let (row, length) = instruction_row(session, address);
        rows.push(row);
        address += length;
    }
    session.say(&rows.join("\n"))
}
