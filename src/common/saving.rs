//! Edited text back to bytes, in the way in which its file was saved.

use std::borrow::Cow;
use std::collections::VecDeque;

use encoding_rs::{UTF_8, UTF_16LE};
use rustc_hash::FxHashMap;

use super::encoding::{self, Encoding, UTF_8_MARK};
use super::text::without_padding;

/// The bytes of `text`, which is an edit of what `text::decode_for_editing` made of `old`. A line that has not
/// changed keeps its own bytes and its own end. The error names an encoding that lacks one of the new characters.
pub(crate) fn encode_like(old: &[u8], text: &str) -> Result<Vec<u8>, &'static str> {
    let Some(wide) = encoding::utf_16(old) else {
        return with_old_lines(old, Encoding::of(without_padding(old)), text);
    };
    let narrow = with_old_lines(wide.decode_without_bom_handling(old).0.as_bytes(), Encoding::Standard(UTF_8), text)?;
    let order = if wide == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
    Ok(String::from_utf8_lossy(&narrow).encode_utf16().flat_map(order).collect())
}

fn with_old_lines(old: &[u8], encoding: Encoding, text: &str) -> Result<Vec<u8>, &'static str> {
    let (body, padding) = old.split_at(without_padding(old).len());
    let (mark, body) = body.split_at(if body.starts_with(UTF_8_MARK) { UTF_8_MARK.len() } else { 0 });
    let usual_end = lines(body).next().map(|(_, end)| end).filter(|end| !end.is_empty()).unwrap_or(b"\n");
    let mut kept: FxHashMap<Cow<str>, VecDeque<_>> = FxHashMap::default();
    for (content, end) in lines(body) {
        kept.entry(encoding.decode(content)).or_default().push_back((content, end));
    }
    let mut bytes = mark.to_vec();
    for line in text.split_inclusive('\n') {
        let content = line.strip_suffix('\n').unwrap_or(line);
        let same = kept.get_mut(content).and_then(VecDeque::pop_front);
        match same {
            Some((old, _)) => bytes.extend_from_slice(old),
            None => bytes.extend_from_slice(&encoding.encode(content).ok_or(encoding.name())?),
        }
        if content.len() < line.len() {
            let end = same.map(|(_, end)| end).filter(|end| !end.is_empty()).unwrap_or(usual_end);
            // The end of an empty line must not join the CR before it.
            bytes.extend_from_slice(if bytes.ends_with(b"\r") && end.ends_with(b"\n") { b"\r" } else { end });
        }
    }
    Ok([&bytes, padding].concat())
}

/// Each line and its end.
fn lines(mut rest: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])> {
    std::iter::from_fn(move || {
        let (line, after) = rest.split_at(memchr::memchr2(b'\r', b'\n', rest).unwrap_or(rest.len()));
        let length = [&b"\r\r\n"[..], b"\r\n"].into_iter().find(|end| after.starts_with(end)).map_or(1, <[u8]>::len);
        let (end, next) = after.split_at(length.min(after.len()));
        rest = next;
        (!line.is_empty() || !end.is_empty()).then_some((line, end))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::common::text::decode_for_editing;

    #[test]
    fn only_what_was_edited_changes() {
        let in_utf_16 = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
        for (before, after) in [
            (&b"\xEF\xBB\xBF; \xC3\xA9\r\n; it\x92s\n "[..], &b"\r\n\x0C\xC2\xA0RTS\r\r\n\n\x1A\xFFrest"[..]),
            (b"; \xC9\xCD\xCD\xCD\xCD\xBB\r\r ; \xB3\xFF", b"\r\0\0"),
            (b"; \x83|\x81[\x83g\x95\\\n\n ", b""),
        ] {
            let old = [before, b"NOP", after].concat();
            let edited = decode_for_editing(&old).replace("NOP", "CLC");
            assert_eq!(encode_like(&old, &edited), Ok([before, b"CLC", after].concat()));
        }
        assert_eq!(encode_like(&in_utf_16("\u{FEFF}é\r\nb"), "é\nc\nb"), Ok(in_utf_16("\u{FEFF}é\r\nc\r\nb")));
    }

    #[test]
    fn a_character_that_the_encoding_lacks_is_refused() {
        assert_eq!(encode_like(b"; caf\xE9", "; 表"), Err("windows-1252"));
    }
}
