//! Bytes that are not instructions, as lines of directives.

use std::fmt::Write;

use super::map::{Kind, is_printable};
use crate::common::Cpu;

const BYTES_PER_LINE: usize = 8;
const WORDS_PER_LINE: usize = 4;
const CHARACTERS_PER_LINE: usize = 60;
/// So many equal bytes are written as a fill.
const SHORTEST_FILL: usize = 16;

pub(super) struct Line {
    pub directive: &'static str,
    pub operands: String,
    pub length: usize,
}

pub(super) fn words_directive(cpu: Cpu) -> &'static str {
    if cpu == Cpu::Spc700 { "DW" } else { "FDB" }
}

/// The first line of `bytes`, which are of one `kind` and have no label among them.
pub(super) fn first_line(cpu: Cpu, kind: Kind, bytes: &[u8]) -> Line {
    let repeats = |bytes: &[u8], most| bytes.iter().take(most).take_while(|&&byte| byte == bytes[0]).count();
    match kind {
        Kind::Word => words(cpu, &bytes[..bytes.len().min(2 * WORDS_PER_LINE)]),
        Kind::Text if is_quotable(bytes[0]) => text(cpu, bytes),
        Kind::Text => plain(cpu, &bytes[..unquotable_length(bytes)]),
        _ if repeats(bytes, SHORTEST_FILL) == SHORTEST_FILL => {
            let value = bytes[0];
            let length = repeats(bytes, usize::MAX);
            match cpu {
                Cpu::Spc700 => Line { directive: "DS", operands: format!("{length},${value:02X}"), length },
                _ => Line { directive: "FILL", operands: format!("${value:02X},{length}"), length },
            }
        }
        _ => {
            let most = bytes.len().min(BYTES_PER_LINE);
            let fill = (1..most).find(|&at| repeats(&bytes[at..], SHORTEST_FILL) == SHORTEST_FILL);
            plain(cpu, &bytes[..fill.unwrap_or(most)])
        }
    }
}

pub(super) fn plain(cpu: Cpu, bytes: &[u8]) -> Line {
    Line {
        directive: if cpu == Cpu::Spc700 { "DB" } else { "FCB" },
        operands: hex(bytes, "$", ","),
        length: bytes.len(),
    }
}

fn words(cpu: Cpu, bytes: &[u8]) -> Line {
    let (high, low) = if cpu == Cpu::Spc700 { (1, 0) } else { (0, 1) };
    let words: Vec<String> = bytes.chunks(2).map(|word| format!("${:02X}{:02X}", word[high], word[low])).collect();
    Line { directive: words_directive(cpu), operands: words.join(","), length: bytes.len() }
}

/// Assemblers disagree on how to write a quote in a string, and on what a backslash means.
fn is_quotable(byte: u8) -> bool {
    is_printable(byte) && !matches!(byte, b'"' | b'\\')
}

fn unquotable_length(bytes: &[u8]) -> usize {
    bytes.iter().take(BYTES_PER_LINE).take_while(|&&byte| !is_quotable(byte)).count()
}

/// A string, with the control characters that end it.
fn text(cpu: Cpu, bytes: &[u8]) -> Line {
    let quoted = bytes.iter().take(CHARACTERS_PER_LINE).take_while(|&&byte| is_quotable(byte)).count();
    let length = quoted + unquotable_length(&bytes[quoted..]);
    let mut operands = format!("\"{}\"", String::from_utf8_lossy(&bytes[..quoted]));
    for byte in &bytes[quoted..length] {
        let _ = write!(operands, ",${byte:02X}");
    }
    Line { directive: if cpu == Cpu::Spc700 { "DB" } else { "FCC" }, operands, length }
}

pub(super) fn hex(bytes: &[u8], prefix: &str, separator: &str) -> String {
    let mut text = String::with_capacity(4 * bytes.len());
    for &byte in bytes {
        text.push_str(if text.is_empty() { "" } else { separator });
        text.push_str(prefix);
        text.extend([byte >> 4, byte & 15].map(|digit| char::from(b"0123456789ABCDEF"[usize::from(digit)])));
    }
    text
}
