//! Showing memory, as numbers, text or instructions.

use super::session::{Examined, Session};
use super::syntax::{formatted, split_format};
use crate::cli::Failure;
use crate::common::Diagnostic;
use crate::debug::Location;
use crate::debug::inspect::{Disassembled, instructions};

const DISASSEMBLED: usize = 10;
const MAX_UNITS: usize = 0x1_0000;
const LONGEST_STRING: usize = 200;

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
    let (letters, place) = split_format(text);
    let mut examined = if text.is_empty() { session.examined } else { session.examined.with(letters)? };
    if !place.is_empty() {
        examined.address = session.address(place)?;
    }
    let mut rows = String::new();
    let mut left = examined.count;
    while left > 0 && session.machine().peek_far(examined.address).is_some() {
        let ((row, length), units) = match examined.format {
            'i' => (instruction_row(session, examined.address), 1),
            's' => (string_row(session, examined.address), 1),
            _ => (number_row(session, examined, left.min(8)), left.min(8)),
        };
        rows += &(row + "\n");
        examined.address += length;
        left -= units;
    }
    session.examined = examined;
    session.say(&rows)
}

/// Each of these gives a row, and the bytes that it covers.
fn number_row(session: &Session, Examined { address, format, is_word, .. }: Examined, units: usize) -> (String, u32) {
    let size = 1 + u32::from(is_word);
    let locations = (0..units as u32).map(|index| Location::Memory { address: address + index * size, is_word });
    let values = locations
        .map_while(|location| Some(formatted(location.read(session.machine()).ok()?, location.bits(), format)));
    let row = format!("{}:  {}", session.program().describe(address), Vec::from_iter(values).join("  "));
    (row, units as u32 * size)
}

/// Motorola's monitors end a string with EOT, and others with NUL.
fn string_row(session: &Session, address: u32) -> (String, u32) {
    let bytes = (address..)
        .map_while(|address| session.machine().peek_far(address).filter(|byte| ![0x00, 0x04].contains(byte)));
    let bytes: Vec<u8> = bytes.take(LONGEST_STRING).collect();
    let row = format!("{}:  \"{}\"", session.program().describe(address), bytes.escape_ascii());
    let terminator = u32::from(bytes.len() < LONGEST_STRING);
    (row, bytes.len() as u32 + terminator)
}

pub(super) fn instruction_row(session: &Session, address: u32) -> (String, u32) {
    let machine = session.machine();
    let program = session.program();
    let Some(Disassembled { bytes, text, .. }) = instructions(machine, program, address).next() else {
        return (format!("   {address:04X}  (outside memory)"), 1);
    };
    let length = bytes.len();
    let bytes = String::from_iter(bytes.iter().map(|byte| format!("{byte:02X} ")));
    let arrow = if machine.is_at(address) { "=>" } else { "  " };
    let label = program.label_at(address).unwrap_or_default();
    (format!("{arrow} {address:04X}  {bytes:15} {label:10} {text}").trim_end().to_owned(), length as u32)
}

pub(super) fn disassemble(session: &mut Session, range: &str) -> Result<(), Failure> {
    let (start, end) = range.split_once(',').map_or((range, None), |(start, end)| (start, Some(end.trim())));
    let mut address = if start.is_empty() { session.machine().banked_pc().number() } else { session.address(start)? };
    let end = end.map(|end| match end.strip_prefix('+') {
        Some(length) => session.count(length, 0).map(|length| u64::from(address) + length),
        None => session.address(end).map(u64::from),
    });
    let end = end.transpose()?;
    let mut rows = Vec::new();
    while end.map_or(rows.len() < DISASSEMBLED, |end| u64::from(address) < end)
        && session.machine().peek_far(address).is_some()
    {
        let (row, length) = instruction_row(session, address);
        rows.push(row);
        address += length;
    }
    session.say(&rows.join("\n"))
}
