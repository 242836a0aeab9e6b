//! Text for a serial port, with `\r` and the like.

use super::number;

pub(crate) fn read(text: &str) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let mut rest = text;
    while let Some((before, escape)) = rest.split_once('\\') {
        let hex = || escape.get(1..3).and_then(|digits| number::hex_bytes(digits).ok());
        let (byte, length) = match escape.chars().next() {
            Some('r') => (b'\r', 1),
            Some('n') => (b'\n', 1),
            Some('t') => (b'\t', 1),
            Some('e') => (0x1B, 1),
            Some('0') => (0, 1),
            Some('\\') => (b'\\', 1),
            Some('x') => (hex().ok_or("`\\x` needs two hex digits")?[0], 3),
            _ => return Err("the escapes are \\r, \\n, \\t, \\e, \\0, \\xNN and \\\\".into()),
        };
        bytes.extend(before.bytes().chain([byte]));
        rest = &escape[length..];
    }
    bytes.extend(rest.bytes());
    Ok(bytes)
}
