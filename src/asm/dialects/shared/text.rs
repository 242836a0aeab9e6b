//! Where comments, names and strings end, and other small steps of reading that need no parser.

use crate::asm::core::cursor::is_blank;
use crate::asm::core::parse::terms::byte_of;
use crate::asm::core::{Checked, Cursor, Problem, Word};
use crate::common::Pasted;
use crate::isa::Size;

pub(crate) fn is_in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// How many bytes at the start of `text` could be a name.
pub(crate) fn name_length(text: &str) -> usize {
    text.bytes().take_while(|&byte| is_in_name(byte)).count()
}

/// The offset of the first byte outside quotes that `is_wanted`, which is given the offset and the byte.
/// With `has_escapes`, a backslash hides the quote after it.
pub(crate) fn find_unquoted(
    text: &str,
    has_escapes: bool,
    mut is_wanted: impl FnMut(usize, u8) -> bool,
) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = 0;
    let mut is_quoted = false;
    while at < bytes.len() {
        at += match bytes[at..] {
            [b'\\', ..] if has_escapes && is_quoted => 2,
            [b'"', ..] => {
                is_quoted = !is_quoted;
                1
            }
            _ if is_quoted => 1,
            [b'\'', b'\\', _, b'\'', ..] if has_escapes => 4,
            [b'\'', _, b'\'', ..] => 3,
            _ if is_wanted(at, bytes[at]) => return Some(at),
            _ => 1,
        };
    }
    None
}

/// A statement without its comment, and without the blanks around it.
pub(crate) fn without_comment(text: &str) -> &str {
    let end = find_unquoted(text, false, |_, byte| byte == b';').unwrap_or(text.len());
    text[..end].trim_ascii()
}

/// Steps over `word` and the blanks around it, if it is the next word.
pub(crate) fn keyword(cursor: &mut Cursor, word: &str) -> bool {
    let mut ahead = cursor.after_blanks();
    let is_next = ahead.take_while(is_in_name).text.eq_ignore_ascii_case(word);
    if is_next {
        *cursor = ahead.after_blanks();
    }
    is_next
}

/// Steps over the one of `words` that is next, and gives it as `words` spells it.
pub(crate) fn one_of(cursor: &mut Cursor, words: &[&'static str]) -> Checked<&'static str> {
    let found = words.iter().copied().find(|word| keyword(cursor, word));
    found.ok_or_else(|| cursor.expected(&format!("`{}`", words.join("` or `"))))
}

/// Letters, digits and `_`, in any order.
pub(crate) fn name<'t>(cursor: &mut Cursor<'t>) -> Checked<Word<'t>> {
    cursor.skip_blanks();
    let name = cursor.take_while(is_in_name);
    if name.text.is_empty() { Err(cursor.expected("a name")) } else { Ok(name) }
}

/// `name`, `"name"`, `'name'` or `<name>`. `wanted` is what an error calls it.
pub(crate) fn word_or_quoted<'a>(cursor: &mut Cursor<'a>, wanted: &str) -> Checked<Word<'a>> {
    let is_pasted = cursor.rest().chars().next().and_then(Pasted::of).is_some();
    let closing = match cursor.peek() {
        Some(quote @ (b'"' | b'\'')) => quote,
        Some(b'<') => b'>',
        _ if cursor.at_end() || is_pasted => return Err(cursor.expected(wanted)),
        _ => return Ok(cursor.take_while(|byte| !is_blank(byte) && byte != b';')),
    };
    cursor.advance(1);
    let word = cursor.take_while(|byte| byte != closing);
    if !cursor.eat(closing) {
        return Err(Problem::error(word.span, format!("the text has no closing `{}`", char::from(closing))));
    }
    Ok(word)
}

/// A text in double quotes, in which a doubled quote stands for itself.
pub(crate) fn string(cursor: &mut Cursor) -> Checked<String> {
    let start = cursor.after_blanks();
    cursor.expect(b'"')?;
    let mut text = String::new();
    loop {
        text += cursor.take_while(|byte| byte != b'"').text;
        if !cursor.eat(b'"') {
            return Err(Problem::error(cursor.since(start), "the text has no closing `\"`"));
        }
        if !cursor.eat(b'"') {
            return Ok(text);
        }
        text.push('"');
    }
}

/// `text` without its quotes, if it is one string.
pub(crate) fn unquoted(text: &str) -> String {
    match text.strip_prefix('"').and_then(|text| text.strip_suffix('"')) {
        Some(inner) => inner.replace("\"\"", "\""),
        None => text.to_owned(),
    }
}

/// A file's name, as a [`string`] or bare.
pub(crate) fn file_name(cursor: &mut Cursor) -> Checked<String> {
    if cursor.peek() == Some(b'"') || cursor.at_end() {
        return string(cursor);
    }
    Ok(cursor.take_while(|byte| !is_blank(byte) && !matches!(byte, b';' | b':' | b',')).text.to_owned())
}

/// One character of a string, which may be an escape such as `\n` or `\x1F`.
pub(crate) fn escaped_byte(cursor: &mut Cursor) -> Checked<u8> {
    let start = *cursor;
    let character = cursor.next_char().ok_or_else(|| start.expected("a closing quote"))?;
    if character != '\\' {
        return byte_of(character, cursor.since(start));
    }
    let byte = match cursor.next_char() {
        Some('n') => Some(b'\n'),
        Some('r') => Some(b'\r'),
        Some('t') => Some(b'\t'),
        Some('0') => Some(0),
        Some(same @ ('\\' | '"' | '\'')) => Some(same as u8),
        Some('x') => hex_byte(cursor),
        _ => None,
    };
    byte.ok_or_else(|| Problem::error(cursor.since(start), "unknown escape").help("a backslash is written `\\\\`"))
}

fn hex_byte(cursor: &mut Cursor) -> Option<u8> {
    let byte = u8::from_str_radix(cursor.rest().get(..2)?, 16).ok()?;
    cursor.advance(2);
    Some(byte)
}

/// `<` before an address asks for the short form, and `>` for the long one.
pub(crate) fn size_prefix(cursor: &mut Cursor) -> Size {
    if cursor.eat(b'<') {
        Size::Short
    } else if cursor.eat(b'>') {
        Size::Long
    } else {
        Size::Auto
    }
}
