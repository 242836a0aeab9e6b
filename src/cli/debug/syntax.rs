//! What several commands share: splitting their operands, and gdb's format letters.

/// The command's word, and the rest.
pub(super) fn split(line: &str) -> (&str, &str) {
    let (word, rest) = line.trim().split_at(line.trim().find([' ', '\t', '/']).unwrap_or(line.trim().len()));
    (word, rest.trim())
}

/// The letters of a leading `/x`, and the rest.
pub(super) fn split_format(text: &str) -> (&str, &str) {
    let Some(after_slash) = text.strip_prefix('/') else { return ("", text) };
    let (letters, rest) = after_slash.split_once(' ').unwrap_or((after_slash, ""));
    (letters, rest.trim())
}

/// `format` is gdb's letter: `d` signed, `u` unsigned, `t` binary, `c` a character, and else hex.
pub(super) fn formatted(value: i64, bits: u32, format: char) -> String {
    let unsigned = value as u64 & (u64::MAX >> (64 - bits));
    match format {
        'd' => (value << (64 - bits) >> (64 - bits)).to_string(),
        'u' => unsigned.to_string(),
        't' => format!("%{unsigned:00$b}", bits as usize),
        'c' => format!("'{}'", (value as u8).escape_ascii()),
        _ => format!("${unsigned:00$X}", bits as usize / 4),
    }
}
