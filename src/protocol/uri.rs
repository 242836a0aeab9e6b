//! `file:` URIs and paths.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'.').remove(b'-').remove(b'_');

/// A text that is in no file, such as `untitled:1`, has its URI for a path.
pub(crate) fn path(uri: &str) -> PathBuf {
    decode(uri, cfg!(windows)).into()
}

pub(crate) fn of(path: &Path) -> String {
    encode(&path.to_string_lossy(), cfg!(windows))
}

fn decode(uri: &str, is_windows: bool) -> String {
    let Some(rest) = uri.strip_prefix("file:") else { return uri.to_owned() };
    let rest = percent_decode_str(rest).decode_utf8_lossy();
    let local = ["//localhost", "//"].iter().find_map(|host| rest.strip_prefix(host).filter(|it| it.starts_with('/')));
    let path = local.unwrap_or(&rest);
    match path.as_bytes() {
        [b'/', drive, b':', ..] if is_windows => format!("{}{}", drive.to_ascii_uppercase() as char, &path[2..]),
        _ => path.to_owned(),
    }
}

fn encode(path: &str, is_windows: bool) -> String {
    let mut path = path.to_owned();
    if is_windows {
        path = path.replace(r"\\?\UNC\", r"\\").replace(r"\\?\", "").replace('\\', "/");
    }
    let start = match path.as_bytes() {
        [b'/', b'/', ..] => "file:",
        [b'/', ..] => "file://",
        _ => "file:///",
    };
    format!("{start}{}", utf8_percent_encode(&path, ESCAPED))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spaces_drives_and_shares_survive() {
        assert_eq!(decode("file:///c%3A/Lab%201/caf%C3%A9.asm", true), "C:/Lab 1/café.asm");
        assert_eq!(decode("file://server/share/a.asm", true), "//server/share/a.asm");
        assert_eq!(decode("file://localhost/a%20b/c.asm", false), "/a b/c.asm");
        assert_eq!(encode(r"\\?\C:\Lab 1\café.asm", true), "file:///C:/Lab%201/caf%C3%A9.asm");
        assert_eq!(encode(r"\\?\UNC\server\share\a.asm", true), "file://server/share/a.asm");
        assert_eq!(encode("/lab #1/100%.asm", false), "file:///lab%20%231/100%25.asm");
    }
}
