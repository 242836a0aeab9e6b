//! Bytes that are not instructions, as lines of directives.

use std::fmt::Write;

use super::code_map::{Kind, is_printable};
use crate::isa::{Arch, Notation};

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

/// The names of the directives for data, in the maker's notation.
pub(super) struct Directives {
    bytes: &'static str,
    pub words: &'static str,
    text: &'static str,
}

pub(super) fn directives(arch: &Arch) -> Directives {
    match arch.notation {
        Notation::Motorola => Directives { bytes: "FCB", words: "FDB", text: "FCC" },
        Notation::Sony | Notation::Mos6502 => Directives { bytes: "DB", words: "DW", text: "DB" },
    }
}

/// The first line of `bytes`, which are of one `kind` and have no label among them.
pub(super) fn first_line(arch: &Arch, kind: Kind, bytes: &[u8]) -> Line {
    let repeats = |bytes: &[u8], most| bytes.iter().take(most).take_while(|&&byte| byte == bytes[0]).count();
    match kind {
        Kind::Word => words(arch, &bytes[..bytes.len().min(2 * WORDS_PER_LINE)]),
        Kind::Text if is_quotable(bytes[0]) => text(arch, bytes),
        Kind::Text => byte_line(arch, &bytes[..unquotable_length(bytes)]),
        _ if repeats(bytes, SHORTEST_FILL) == SHORTEST_FILL => {
            let value = bytes[0];
            let length = repeats(bytes, usize::MAX);
            match arch.notation {
                Notation::Motorola => Line { directive: "FILL", operands: format!("${value:02X},{length}"), length },
                Notation::Sony | Notation::Mos6502 => {
                    Line { directive: "DS", operands: format!("{length},${value:02X}"), length }
                }
            }
        }
        _ => {
            let most = bytes.len().min(BYTES_PER_LINE);
            let fill = (1..most).find(|&at| repeats(&bytes[at..], SHORTEST_FILL) == SHORTEST_FILL);
            byte_line(arch, &bytes[..fill.unwrap_or(most)])
        }
    }
}

pub(super) fn byte_line(arch: &Arch, bytes: &[u8]) -> Line {
    Line { directive: directives(arch).bytes, operands: hex(bytes, "$", ","), length: bytes.len() }
}

fn words(arch: &Arch, bytes: &[u8]) -> Line {
    let words: Vec<String> =
        bytes.as_chunks().0.iter().map(|&word| format!("${:04X}", arch.byte_order.word(word))).collect();
    Line { directive: directives(arch).words, operands: words.join(","), length: bytes.len() }
}

/// Assemblers disagree on how to write a quote in a string, and on what a backslash means.
fn is_quotable(byte: u8) -> bool {
    is_printable(byte) && !matches!(byte, b'"' | b'\\')
}

fn unquotable_length(bytes: &[u8]) -> usize {
    bytes.iter().take(BYTES_PER_LINE).take_while(|&&byte| !is_quotable(byte)).count()
}

/// A string, with the control characters that end it.
fn text(arch: &Arch, bytes: &[u8]) -> Line {
    let quoted = bytes.iter().take(CHARACTERS_PER_LINE).take_while(|&&byte| is_quotable(byte)).count();
    let length = quoted + unquotable_length(&bytes[quoted..]);
    let mut operands = format!("\"{}\"", String::from_utf8_lossy(&bytes[..quoted]));
    for byte in &bytes[quoted..length] {
        let _ = write!(operands, ",${byte:02X}");
    }
    Line { directive: directives(arch).text, operands, length }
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
