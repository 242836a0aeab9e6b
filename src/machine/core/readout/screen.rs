//! What a character LCD shows.

/// Codes $E0 to $FF in the HD44780's usual character ROM, A00.
const SYMBOLS: &str = "αäβεμσρg√¹jˣ¢£ñöpqθ∞ΩüΣπxy???÷ █";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Screen {
    /// The character codes, row by row. Codes 0 to 7, and 8 to 15 again, show `glyphs`.
    pub codes: Vec<Vec<u8>>,
    /// The custom characters' dots from the top down, with the leftmost in bit 4.
    pub glyphs: [[u8; 8]; 8],
    /// The row and column of the next write, if that is in view.
    pub cursor: Option<(usize, usize)>,
    pub underlines_cursor: bool,
    pub blinks_cursor: bool,
}

impl Screen {
    /// Each row, with one character for each place. A custom character is its number, as a subscript.
    pub fn text(&self) -> Vec<String> {
        self.codes.iter().map(|row| row.iter().map(|&code| character(code).unwrap_or(' ')).collect()).collect()
    }
}

fn character(code: u8) -> Option<char> {
    match code {
        0x00..=0x0F => char::from_u32(u32::from('₀') + u32::from(code & 7)),
        0x5C => Some('¥'),
        0x7E => Some('→'),
        0x7F => Some('←'),
        0x20..=0x7D => Some(code.into()),
        0xDF => Some('°'),
        0xA1..=0xDE => char::from_u32(u32::from('｡') + u32::from(code - 0xA1)),
        0xE0..=0xFF => SYMBOLS.chars().nth(usize::from(code - 0xE0)),
        _ => None,
    }
}
