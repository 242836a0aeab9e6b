//! The listing, which has the address, the bytes and the cycles beside each line.

use std::fmt::Write;

use super::cross_reference;
use super::parsed::Parsed;
use super::source::{LineId, Origin, Sources};
use crate::common::number::hex_text;
use crate::isa::Cycles;

const BYTES_IN_ROW: usize = 6;
/// A long fill is cut short, since its rows are all alike.
const ROWS_OF_FILL: usize = 4;

/// What one statement came to.
pub(crate) struct Row {
    pub line: LineId,
    /// For an equate, its value.
    pub address: i64,
    pub bytes: Vec<u8>,
    pub cycles: Option<Cycles>,
}

/// `rows` are in the order of their lines.
pub(crate) fn listing(parsed: &Parsed, rows: &[Row]) -> String {
    let sources = &parsed.sources;
    let mut listing = Listing { text: String::new(), address_digits: 4 };
    if rows.iter().any(|row| !row.bytes.is_empty() && row.address > 0xFFFF) {
        listing.address_digits = 6;
    }
    listing.add("Line", ' ', "Addr", "Bytes", "Cycles", "Source");
    let mut by_line = rows.chunk_by(|a, b| a.line == b.line).peekable();
    let mut last_file = None;
    for line in sources.lines() {
        let (file, _) = sources.position_of_call(line);
        if last_file.replace(file) != Some(file) {
            listing.add("", ' ', "", "", "", &format!("; {}", sources.file_name(file)));
        }
        // A line's labels come before the statement that matters.
        let row = by_line.next_if(|rows| rows[0].line == line).and_then(<[Row]>::last);
        listing.line(sources, line, row);
    }
    listing.text + &cross_reference::table(parsed)
}

struct Listing {
    text: String,
    address_digits: usize,
}

impl Listing {
    fn line(&mut self, sources: &Sources, line: LineId, row: Option<&Row>) {
        let number = sources.position(line).1.to_string();
        let mark = if matches!(sources.origin(line), Origin::Macro(_) | Origin::Repetition(_)) { '+' } else { ' ' };
        let Some(Row { address, bytes, cycles, .. }) = row else {
            return self.add(&number, mark, "", "", "", sources.line(line));
        };
        let cycles = cycles.map(|cycles| cycles.to_string()).unwrap_or_default();
        let mut chunks = bytes.chunks(BYTES_IN_ROW);
        let first = hex_text(chunks.next().unwrap_or_default(), " ");
        self.add(&number, mark, &self.address(*address), &first, &cycles, sources.line(line));
        let is_fill = bytes.iter().all(|&byte| byte == bytes[0]);
        for (index, chunk) in (1..).zip(chunks) {
            if is_fill && index == ROWS_OF_FILL {
                return self.add("", ' ', "", "...", "", "");
            }
            self.add("", ' ', &self.address(address + (index * BYTES_IN_ROW) as i64), &hex_text(chunk, " "), "", "");
        }
    }

    fn address(&self, value: i64) -> String {
        let value = if (-0x8000..0).contains(&value) { u32::from(value as u16) } else { value as u32 };
        format!("{value:0digits$X}", digits = self.address_digits)
    }

    fn add(&mut self, number: &str, mark: char, address: &str, bytes: &str, cycles: &str, source: &str) {
        // The source starts at column 40, so that its tabs line up as they do in its file.
        let _ = write!(self.text, "{number:>5}{mark} {address:6} {bytes:17} {cycles:>6}  {source}");
        self.text.truncate(self.text.trim_end_matches([' ', '\t']).len());
        self.text.push('\n');
    }
}
