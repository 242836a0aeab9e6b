//! File names as text. Old archives hold names that are not UTF-8, and each stray byte of one is written `\xFC`.

use std::path::{Path, PathBuf};

/// In any letter case.
pub(crate) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension)))
}

/// A text from which [`unescape`] gives the path back.
#[cfg(unix)]
pub(crate) fn to_text(path: impl AsRef<Path>) -> String {
    let chunks = path.as_ref().as_os_str().as_encoded_bytes().utf8_chunks();
    let escaped = |chunk: std::str::Utf8Chunk| {
        let stray: String = chunk.invalid().iter().map(|byte| format!(r"\x{byte:02X}")).collect();
        // A name that only looks escaped must not be taken for the one that is.
        chunk.valid().replace(r"\x", r"\x5Cx") + &stray
    };
    chunks.map(escaped).collect()
}

/// The path that [`to_text`] writes as `name`, or `None` if `name` has no escapes.
#[cfg(unix)]
pub(super) fn unescape(name: &Path) -> Option<PathBuf> {
    use std::os::unix::ffi::OsStringExt;

    let mut rest = name.as_os_str().as_encoded_bytes();
    if !rest.contains(&b'\\') {
        return None;
    }
    let mut bytes = Vec::new();
    while let Some(&first) = rest.first() {
        let digits = rest.strip_prefix(br"\x").and_then(|after| str::from_utf8(after.get(..2)?).ok());
        let escape = digits.and_then(|digits| u8::from_str_radix(digits, 16).ok());
        let escape = escape.filter(|&byte| !byte.is_ascii() || byte == b'\\');
        bytes.push(escape.unwrap_or(first));
        rest = &rest[if escape.is_some() { r"\xFC".len() } else { 1 }..];
    }
    Some(std::ffi::OsString::from_vec(bytes).into())
}

#[cfg(not(unix))]
pub(crate) fn to_text(path: impl AsRef<Path>) -> String {
    path.as_ref().to_string_lossy().into_owned()
}

#[cfg(not(unix))]
pub(super) fn unescape(_: &Path) -> Option<PathBuf> {
    None
}
