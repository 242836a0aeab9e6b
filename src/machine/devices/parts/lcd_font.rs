//! The HD44780's characters as Unicode (HD44780U data sheet, Table 4).

/// Codes $E0 to $FF in the HD44780's usual character ROM, A00.
const SYMBOLS: &str = "αäβεμσρg√¹jˣ¢£ñöpqθ∞ΩüΣπxy???÷ █";

/// A custom character is its number, as a subscript.
pub(super) fn character(code: u8) -> Option<char> {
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
