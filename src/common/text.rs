//! Files as people save them. Every reader gets its bytes and its text from here.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::Diagnostic;

const MAX_FILE_BYTES: u64 = 64 << 20;
const END_OF_FILE: char = '\x1A';

/// The text of a file that has been read before. It is empty if the file has gone, or was a pipe.
pub(crate) fn reread(path: &str) -> String {
    decode(&Path::new(path).is_file().then(|| read_file(Path::new(path)).ok()).flatten().unwrap_or_default())
}

/// Reads a whole file, refusing one so large that it cannot be meant.
pub(crate) fn read_file(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| {
            bytes.reserve_exact(file.metadata().map_or(0, |it| it.len().min(MAX_FILE_BYTES) as usize + 1));
            file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)
        })
        .map_err(|error| Diagnostic::error(format!("cannot read {}: {error}", path.display())))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        let limit = MAX_FILE_BYTES >> 20;
        return Err(Diagnostic::error(format!("{} is larger than the limit of {limit} MiB", path.display())));
    }
    Ok(bytes)
}

/// Decodes any common encoding into lines that end in LF, without the mark or the DOS end-of-file padding.
pub(crate) fn decode(bytes: &[u8]) -> String {
    decode_in_place(bytes).into_owned()
}

/// The same, with no copy where the bytes are already that text.
pub(crate) fn decode_in_place(bytes: &[u8]) -> Cow<'_, str> {
    match encoding_of(bytes).decode(bytes).0 {
        Cow::Borrowed(text) => with_line_feeds(without_padding(text)),
        Cow::Owned(text) => with_line_feeds(without_padding(&text)).into_owned().into(),
    }
}

fn without_padding(text: &str) -> &str {
    let text = text.trim_end_matches('\0');
    match memchr::memchr(END_OF_FILE as u8, text.as_bytes()) {
        // What follows Ctrl-Z at the start of a line is the rest of a disk sector.
        Some(end) if end == 0 || text[..end].ends_with(['\n', '\r']) => &text[..end],
        _ => text.trim_end_matches([END_OF_FILE, '\r', '\n']),
    }
}

fn with_line_feeds(text: &str) -> Cow<'_, str> {
    let (mut changed, mut start) = (String::new(), 0);
    for at in memchr::memchr_iter(b'\r', text.as_bytes()) {
        changed.reserve(text.len() - start);
        changed.push_str(&text[start..at]);
        start = at + 1;
        if !text[start..].starts_with('\n') {
            changed.push('\n');
        }
    }
    if start == 0 { text.into() } else { (changed + &text[start..]).into() }
}

/// Whether `bytes` have too many control characters, or too little plain ASCII, to be text.
pub(crate) fn is_binary(bytes: &[u8]) -> bool {
    let sample = &bytes[..bytes.len().min(4096)];
    let (text, ..) = encoding_of(sample).decode(sample);
    let text = text.split("\n\x1A").next().unwrap_or("").trim_end_matches(['\0', END_OF_FILE]);
    let controls = text.bytes().filter(|c| c.is_ascii_control() && !c.is_ascii_whitespace()).count();
    let plain = text.bytes().filter(u8::is_ascii).count() - controls;
    controls * 25 > plain || plain * 10 < text.chars().count() || (text.is_empty() && sample.len() > 8)
}

/// The encoding that `bytes` were most likely saved in.
pub(crate) fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return encoding;
    }
    let sample = &bytes[..bytes.len().min(256)];
    let is_half_zeros = |zero: usize| {
        let pairs = sample.chunks_exact(2).filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0);
        pairs.count() * 3 > sample.len()
    };
    if is_half_zeros(1) {
        UTF_16LE
    } else if is_half_zeros(0) {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        // It is slow, and lines of plain ASCII tell it nothing.
        for line in bytes[..bytes.len().min(1 << 18)].split_inclusive(|&byte| matches!(byte, b'\n' | b'\r')) {
            if !line.is_ascii() {
                detector.feed(line, false);
            }
        }
        detector.guess(None, Utf8Detection::Deny)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn machine_code_is_not_text() {
        assert!(is_binary(&[0x86, 0x07, 0x39]) && is_binary(&[0xFF; 256]) && is_binary(&[0; 256]));
        assert!(!is_binary(b"\x0C* caf\xE9\r\n NOP\r\n\x1A\x1A") && !is_binary(b"N\0O\0P\0") && !is_binary(b""));
    }

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let utf16: Vec<u8> = "a NOP\r\nb RTS".encode_utf16().flat_map(u16::to_le_bytes).collect();
        let marked = [&[0xFF, 0xFE], &utf16[..]].concat();
        for saved in [&b"a NOP\rb RTS\r"[..], b"\xEF\xBB\xBFa NOP\r\nb RTS\x1A\x1A", &utf16, &marked] {
            assert_eq!(decode(saved), "a NOP\nb RTS");
        }
        assert_eq!(decode(b"a NOP\r\n\x1Aold sector"), "a NOP\n");
        assert_eq!(decode(b"* a\xF1o del caf\xE9"), "* a\u{F1}o del caf\u{E9}");
    }
}
