//! The HD44780's instructions and memories. Headings and tables are those of the HD44780U data sheet.

use super::lcd_font;
use crate::machine::core::readout::screen::Screen;

const CELLS: u8 = 80;
const SECOND_LINE: u8 = 0x40;
/// Sets the address just past the first line. The data sheet leaves that open, so going on to the second is a choice.
const SET_ADDRESS_40: u8 = 0x80 + CELLS / 2;
/// The execution times with the oscillator at 270 kHz (Table 6). The table has no time for Clear Display, which is
/// given that of Return Home.
const SHORT_NANOSECONDS: u64 = 37_000;
const LONG_NANOSECONDS: u64 = 1_520_000;

#[derive(Clone)]
pub(super) struct Controller {
    /// The display data RAM, by address.
    text: [u8; 128],
    /// The character generator RAM: eight rows for each of eight custom characters (Table 5).
    cgram: [u8; 64],
    pub address: u8,
    addresses_cgram: bool,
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
    /// The state after power-on ("Initializing by Internal Reset Circuit").
    pub fn new() -> Controller {
        Controller {
            text: [b' '; 128],
            cgram: [0; 64],
            address: 0,
            addresses_cgram: false,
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

    /// Executes an instruction (Table 6), and returns the nanoseconds that it takes.
    pub fn execute(&mut self, instruction: u8) -> u64 {
        let bit = |number: u8| instruction >> number & 1 != 0;
        self.holds_written_byte &= !matches!(instruction, 0x01..=0x03 | 0x10..=0x17 | 0x40..);
        match instruction {
            0 => return 0,
            // Clear Display and Return Home.
            0x01..=0x03 => {
                if instruction == 0x01 {
                    self.text = [b' '; 128];
                    self.increments = true;
                }
                self.address = 0;
                self.addresses_cgram = false;
                self.shift = 0;
                return LONG_NANOSECONDS;
            }
            // Entry Mode Set.
            0x04..=0x07 => {
                self.increments = bit(1);
                self.shifts_on_write = bit(0);
            }
            // Display On/Off Control.
            0x08..=0x0F => {
                self.is_on = bit(2);
                self.has_cursor = bit(1);
                self.blinks = bit(0);
            }
            // Cursor or Display Shift (Table 7).
            0x10..=0x17 => self.step(bit(2)),
            0x18..=0x1F => self.shift_display(!bit(2)),
            // Function Set.
            0x20..=0x3F => {
                self.is_eight_bit = bit(4);
                self.has_two_lines = bit(3);
            }
            // Set CGRAM Address.
            0x40..=0x7F => {
                self.address = instruction & 0x3F;
                self.addresses_cgram = true;
            }
            // Set DDRAM Address.
            SET_ADDRESS_40 if self.has_two_lines => {
                self.address = SECOND_LINE;
                self.addresses_cgram = false;
            }
            0x80..=0xFF => {
                self.address = instruction & 0x7F;
                self.addresses_cgram = false;
            }
        }
        SHORT_NANOSECONDS
    }

    /// Writes a byte at the address, and returns the nanoseconds that it takes. Only a write to DDRAM can shift the
    /// display ("Entry Mode Set").
    pub fn write(&mut self, value: u8) -> u64 {
        let memory: &mut [u8] = if self.addresses_cgram { &mut self.cgram } else { &mut self.text };
        memory[usize::from(self.address)] = value;
        self.holds_written_byte = true;
        if self.shifts_on_write && !self.addresses_cgram {
            self.shift_display(self.increments);
        }
        self.advance()
    }

    /// Whether the data sheet allows the address (under "Set DDRAM Address").
    pub fn has_cell_at_address(&self) -> bool {
        let is_in_text = if self.has_two_lines { self.address % SECOND_LINE < CELLS / 2 } else { self.address < CELLS };
        self.addresses_cgram || is_in_text
    }

    /// The byte at the address.
    pub fn data(&self) -> u8 {
        let memory: &[u8] = if self.addresses_cgram { &self.cgram } else { &self.text };
        memory[usize::from(self.address)]
    }

    /// Moves on after a read or a write, and gives the nanoseconds that it takes.
    pub fn advance(&mut self) -> u64 {
        self.step(self.increments);
        SHORT_NANOSECONDS
    }

    /// Moves the address counter, which passes from the 40th cell of one line to the other ("Cursor or Display Shift").
    fn step(&mut self, is_up: bool) {
        let next = if is_up { self.address + 1 } else { self.address.wrapping_sub(1) };
        self.address = match (self.has_two_lines, is_up, self.address) {
            _ if self.addresses_cgram => next & 0x3F,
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
            glyphs: std::array::from_fn(|glyph| std::array::from_fn(|row| self.cgram[glyph * 8 + row] & 0x1F)),
            cursor: cursor.filter(|_| !self.addresses_cgram).map(|(row, column)| (row.into(), column.into())),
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
                controller.execute(byte as u8)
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
