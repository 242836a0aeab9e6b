//! The HD44780's instructions and memories.

use super::lcd_font;
use crate::machine::core::readout::screen::Screen;

const CELLS: u8 = 80;
const SECOND_LINE: u8 = 0x40;
/// Sets the address just past the first line. The data sheet leaves that open, so going on to the second is a choice.
const SET_ADDRESS_40: u8 = 0x80 + CELLS / 2;
/// With the oscillator at its typical 270 kHz.
const SHORT_NANOSECONDS: u64 = 37_000;
const LONG_NANOSECONDS: u64 = 1_520_000;

#[derive(Clone)]
pub(super) struct Controller {
    /// By address.
    text: [u8; 128],
    glyphs: [u8; 64],
    pub address: u8,
    addresses_glyphs: bool,
    /// The data register holds what was last written, and not yet the byte at the address.
    pub holds_written_byte: bool,
    /// How many places the display has moved to the left.
    shift: u8,
    increments: bool,
    shifts_on_write: bool,
    is_on: bool,
    has_cursor: bool,
    blinks: bool,
    pub is_eight_bit: bool,
    has_two_lines: bool,
}

impl Controller {
    /// As its own reset circuit leaves it.
    pub fn new() -> Controller {
        Controller {
            text: [b' '; 128],
            glyphs: [0; 64],
            address: 0,
            addresses_glyphs: false,
            holds_written_byte: false,
            shift: 0,
            increments: true,
            shifts_on_write: false,
            is_on: false,
            has_cursor: false,
            blinks: false,
            is_eight_bit: true,
            has_two_lines: false,
        }
    }

    /// Gives the nanoseconds that it takes.
    pub fn obey(&mut self, instruction: u8) -> u64 {
        let bit = |number: u8| instruction >> number & 1 != 0;
        self.holds_written_byte &= !matches!(instruction, 0x01..=0x03 | 0x10..=0x17 | 0x40..);
        match instruction {
            0 => return 0,
            0x01..=0x03 => {
                if instruction == 0x01 {
                    self.text = [b' '; 128];
                    self.increments = true;
                }
                self.address = 0;
                self.addresses_glyphs = false;
                self.shift = 0;
                return LONG_NANOSECONDS;
            }
            0x04..=0x07 => (self.increments, self.shifts_on_write) = (bit(1), bit(0)),
            0x08..=0x0F => (self.is_on, self.has_cursor, self.blinks) = (bit(2), bit(1), bit(0)),
            0x10..=0x17 => self.step(bit(2)),
            0x18..=0x1F => self.shift_display(!bit(2)),
            0x20..=0x3F => (self.is_eight_bit, self.has_two_lines) = (bit(4), bit(3)),
            0x40..=0x7F => (self.address, self.addresses_glyphs) = (instruction & 0x3F, true),
            SET_ADDRESS_40 if self.has_two_lines => (self.address, self.addresses_glyphs) = (SECOND_LINE, false),
            0x80..=0xFF => (self.address, self.addresses_glyphs) = (instruction & 0x7F, false),
        }
        SHORT_NANOSECONDS
    }

    /// Gives the nanoseconds that it takes.
    pub fn write(&mut self, value: u8) -> u64 {
        let memory: &mut [u8] = if self.addresses_glyphs { &mut self.glyphs } else { &mut self.text };
        memory[usize::from(self.address)] = value;
        self.holds_written_byte = true;
        if self.shifts_on_write && !self.addresses_glyphs {
            self.shift_display(self.increments);
        }
        self.advance()
    }

    /// Whether the data sheet allows the address (under "Set DDRAM Address").
    pub fn has_cell_at_address(&self) -> bool {
        let is_in_text = if self.has_two_lines { self.address % SECOND_LINE < CELLS / 2 } else { self.address < CELLS };
        self.addresses_glyphs || is_in_text
    }

    /// The byte at the address.
    pub fn data(&self) -> u8 {
        let memory: &[u8] = if self.addresses_glyphs { &self.glyphs } else { &self.text };
        memory[usize::from(self.address)]
    }

    /// Moves on after a read or a write, and gives the nanoseconds that it takes.
    pub fn advance(&mut self) -> u64 {
        self.step(self.increments);
        SHORT_NANOSECONDS
    }

    fn step(&mut self, is_up: bool) {
        let next = if is_up { self.address + 1 } else { self.address.wrapping_sub(1) };
        self.address = match (self.has_two_lines, is_up, self.address) {
            _ if self.addresses_glyphs => next & 0x3F,
            (true, true, 0x27) => SECOND_LINE,
            (true, false, SECOND_LINE) => 0x27,
            (true, true, 0x67) | (false, true, 0x4F) => 0,
            (true, false, 0) => 0x67,
            (false, false, 0) => 0x4F,
            _ => next & 0x7F,
        };
    }

    fn shift_display(&mut self, is_left: bool) {
        self.shift = (self.shift + if is_left { 1 } else { CELLS - 1 }) % CELLS;
    }

    /// The third and fourth rows of a module carry on from the first and second.
    pub fn screen(&self, columns: u8, rows: u8) -> Screen {
        let line_length = if self.has_two_lines { CELLS / 2 } else { CELLS };
        let address_at = |row: u8, column: u8| {
            let is_shown = self.is_on && (self.has_two_lines || row.is_multiple_of(2));
            is_shown.then(|| row % 2 * SECOND_LINE + (row / 2 * columns + column + self.shift) % line_length)
        };
        let code_at = |row, column| address_at(row, column).map_or(b' ', |address| self.text[usize::from(address)]);
        let mut places = (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)));
        let cursor = places.find(|&(row, column)| address_at(row, column) == Some(self.address));
        let codes: Vec<Vec<u8>> =
            (0..rows).map(|row| (0..columns).map(|column| code_at(row, column)).collect()).collect();
        let text_of = |row: &Vec<u8>| row.iter().map(|&code| lcd_font::character(code).unwrap_or(' ')).collect();
        Screen {
            rows: codes.iter().map(text_of).collect(),
            codes,
            glyphs: std::array::from_fn(|glyph| std::array::from_fn(|row| self.glyphs[glyph * 8 + row] & 0x1F)),
            cursor: cursor.filter(|_| !self.addresses_glyphs).map(|(row, column)| (row.into(), column.into())),
            underlines_cursor: self.has_cursor,
            blinks_cursor: self.blinks,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Bytes from $100 up are instructions.
    fn after(bytes: &[u16]) -> Screen {
        let mut controller = Controller::new();
        for &byte in [0x138, 0x10E].iter().chain(bytes) {
            if byte > 0xFF {
                controller.obey(byte as u8)
            } else {
                controller.write(byte as u8)
            };
        }
        controller.screen(4, 2)
    }

    #[test]
    fn addresses_entry_modes_and_shifts() {
        let cases: [(&[u16], [&str; 2]); 9] = [
            (&[0x1A7, 0x41, 0x42], ["    ", "B   "]),
            (&[0x1A8, 0x41, 0x42], ["    ", "AB  "]),
            (&[0x1E7, 0x41, 0x42], ["B   ", "    "]),
            (&[0x182, 0x104, 0x41, 0x42], [" BA ", "    "]),
            (&[0x184, 0x107, 0x41, 0x42], ["  AB", "    "]),
            (&[0x1A7, 0x41, 0x42, 0x11C], ["A   ", " B  "]),
            (&[0x41, 0x118, 0x102, 0x114, 0x42], ["AB  ", "    "]),
            (&[0x41, 0x108], ["    ", "    "]),
            (&[0x41, 0x1C0, 0x42, 0x130], ["A   ", "    "]),
        ];
        for (bytes, rows) in cases {
            assert_eq!(after(bytes).text(), rows, "{bytes:X?}");
        }
    }

    #[test]
    fn custom_characters_and_the_cursor() {
        let screen = after(&[0x148, 0xFF, 0x11, 0x1C0, 0x09, 0xDF]);
        assert_eq!(screen.glyphs[1], [0x1F, 0x11, 0, 0, 0, 0, 0, 0]);
        assert_eq!((screen.text()[1].as_str(), screen.cursor), ("₁°  ", Some((1, 2))));
    }
}
