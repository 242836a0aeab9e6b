//! Columns and words of a line, as far as they can be told without parsing it.

use std::ops::Range;

/// Lines end in LF, CRLF or CR.
pub(super) fn lines(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let end = memchr::memchr2(b'\r', b'\n', text.as_bytes());
        let end = end.map_or(text.len(), |at| at + if text[at..].starts_with("\r\n") { 2 } else { 1 });
        let (line, rest) = text.split_at(end);
        text = rest;
        (!line.is_empty()).then(|| line.trim_end_matches(['\r', '\n']))
    })
}

/// The protocol counts columns in units of UTF-16.
pub(super) fn column(line: &str, offset: usize) -> usize {
    line[..offset].encode_utf16().count()
}

pub(super) fn offset(line: &str, column: usize) -> usize {
    let mut units = 0;
    let found = line.char_indices().find(|(_, character)| {
        units += character.len_utf16();
        units > column
    });
    found.map_or(line.len(), |(offset, _)| offset)
}

pub(super) fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '.' | '$' | '@' | '?' | '`')
}

/// The word that `offset` is in or beside, which may be empty.
pub(super) fn word_at(line: &str, offset: usize) -> Range<usize> {
    line[..offset].trim_end_matches(is_in_word).len()..line.len() - line[offset..].trim_start_matches(is_in_word).len()
}

/// Whether what follows `before` is in no comment and no string.
pub(super) fn is_code(before: &str) -> bool {
    let mut characters = before.chars();
    while let Some(character) = characters.next() {
        let rest = characters.as_str();
        match (character, rest.find(character)) {
            (';', _) | ('"', None) => return false,
            // A character constant needs no closing quote.
            ('\'', None) if characters.next().is_none() => return false,
            ('"' | '\'', Some(end)) => characters = rest[end + 1..].chars(),
            _ => {}
        }
    }
    !before.trim_start().starts_with('*') && !before.trim_start().starts_with("//")
}

/// Whether what follows `before` is where an instruction or a directive stands.
pub(super) fn is_operation(before: &str) -> bool {
    let after_label = before.trim_start_matches(|it| is_in_word(it) || it == '+' || it == '-');
    after_label.trim().is_empty() || before.trim_end().ends_with(':')
}

/// Where `word` stands by itself outside comments and strings.
pub(super) fn find_word(line: &str, word: &str, ignores_case: bool) -> Vec<Range<usize>> {
    let ranges = line.char_indices().map(|(start, _)| start..start + word.len());
    let matches = ranges.filter(|range| {
        line.get(range.clone()).is_some_and(|it| it == word || (ignores_case && it.eq_ignore_ascii_case(word)))
            && !line[..range.start].ends_with(is_in_word)
            && !line[range.end..].starts_with(is_in_word)
            && is_code(&line[..range.start])
    });
    matches.collect()
}
