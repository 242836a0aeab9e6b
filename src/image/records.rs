//! What S-records and Intel HEX share: lines of hex digits with a count and a checksum, under an optional title.

use std::ops::Range;

use super::{Image, Line, LineKind};
use crate::common::{Diagnostic, Error, Place, number};

const MAX_ERRORS: usize = 20;

/// The rules of one format.
pub(super) trait Reader: Default {
    /// What the format's lines are called.
    const NAME: &str;

    /// The characters before the hex digits, if `line` starts as a record does.
    fn mark(line: &str) -> Option<&str>;

    /// Adds a record to `image`, and says whether it was the last of its block.
    fn take(&mut self, record: &Record, image: &mut Image) -> Result<bool, Diagnostic>;
}

pub(super) struct Record<'a> {
    file: &'a str,
    number: u32,
    line: &'a str,
    /// Where the digits lie in `line`.
    digits: Range<usize>,
    pub mark: &'a str,
}

impl Record<'_> {
    pub fn digit_count(&self) -> usize {
        self.digits.len()
    }

    /// The bytes without the checksum. The count leaves out `uncounted` of them, and all of them add up to `sum`.
    pub fn verified(&self, uncounted: usize, sum: u8) -> Result<Vec<u8>, Diagnostic> {
        let digits = &self.line[self.digits.clone()];
        let mut bytes = number::hex_bytes(digits).map_err(|at| match digits[at..].chars().next() {
            Some(wrong) => self.error(at..at + wrong.len_utf8(), format!("{wrong:?} is not a hex digit")),
            None => self.error(at - 1..at, "the record has an odd number of digits".into()),
        })?;
        let expected = bytes.first().map_or(0, |&count| usize::from(count)) + uncounted;
        if bytes.len() != expected {
            let fault = if bytes.len() < expected { "cut short" } else { "too long" };
            let message = format!("the record is {fault}: its count calls for {expected} bytes, not {}", bytes.len());
            return Err(self.error(0..2, message));
        }
        let found = bytes.pop().unwrap_or_default();
        let right = checksum(&bytes, sum);
        if found != right {
            let message = format!("wrong checksum: the record has ${found:02X}, but its bytes give ${right:02X}");
            return Err(self.error(digits.len() - 2..digits.len(), message));
        }
        Ok(bytes)
    }

    /// `span` counts from the first digit.
    pub fn error(&self, span: Range<usize>, message: String) -> Diagnostic {
        let span = self.digits.start + span.start..self.digits.start + span.end;
        Diagnostic::error(message).at(Place::new(self.file, self.number, self.line, span))
    }

    pub fn load(&self, image: &mut Image, address: u32, bytes: &[u8]) -> Result<(), Diagnostic> {
        let length = bytes.len() as u32;
        if address.checked_add(length).is_none() {
            return Err(self.error(0..self.digits.len(), "the record runs past the highest address".into()));
        }
        image.push(address, bytes);
        image.lines.push(Line { address, length, file: 0, number: self.number, kind: LineKind::Record });
        Ok(())
    }
}

fn checksum(bytes: &[u8], sum: u8) -> u8 {
    bytes.iter().fold(sum, |rest, &byte| rest.wrapping_sub(byte))
}

/// Paper tape leaves NULs, rubouts and reader controls round each record.
fn is_padding(c: char) -> bool {
    c.is_whitespace() || c.is_control() || c == '\u{FEFF}'
}

/// Whether `line` is surely meant as a record, even a damaged one.
fn is_record<R: Reader>(line: &str) -> bool {
    let line = line.trim_matches(is_padding);
    R::mark(line).is_some_and(|mark| {
        let digits = &line[mark.len()..];
        let wrong = digits.chars().filter(|c| !c.is_ascii_hexdigit()).count();
        // A label such as `S2DECADE` has no count and address in front.
        let has_head = digits.bytes().take(6).filter(u8::is_ascii_hexdigit).count() == 6
            && digits.starts_with(|c: char| c.is_ascii_digit());
        digits.len() >= 8 && (wrong == 0 || has_head && wrong <= 2 || wrong * 16 <= digits.len())
    })
}

/// Whether `text` is in this format: records begin under at most a page of title.
pub(super) fn recognises<R: Reader>(text: &str) -> bool {
    text.lines().filter(|line| !line.trim_matches(is_padding).is_empty()).take(60).any(is_record::<R>)
}

pub(super) fn read<R: Reader>(file: &str, text: &str) -> Result<Image, Error> {
    let mut image = Image { files: vec![file.to_owned()], ..Image::default() };
    let mut reader = R::default();
    let mut errors = Vec::new();
    let mut inside_block = false;
    for (line, number) in text.lines().zip(1..) {
        let content = line.trim_matches(is_padding);
        let is_comment = content.is_empty() || content.starts_with(['*', ';', '#']);
        if is_comment || !(inside_block || is_record::<R>(line)) {
            continue;
        }
        let start = line.len() - line.trim_start_matches(is_padding).len();
        let end = start + content.len();
        let taken = match R::mark(content) {
            Some(mark) => {
                reader.take(&Record { file, number, line, digits: start + mark.len()..end, mark }, &mut image)
            }
            None => Err(Diagnostic::error(format!("this line is not {}", R::NAME)).at(Place::new(
                file,
                number,
                line,
                start..end,
            ))),
        };
        inside_block = !matches!(taken, Ok(true));
        errors.extend(taken.err());
        if errors.len() == MAX_ERRORS {
            errors.push(Diagnostic::error(format!("gave up on {file} after {MAX_ERRORS} errors")));
            break;
        }
    }
    if errors.is_empty() { Ok(image) } else { Err(Error(errors)) }
}

/// Appends a line: `mark`, then `bytes` and the checksum that makes them add up to `sum`.
pub(super) fn write(text: &mut String, mark: &str, bytes: &[u8], sum: u8) {
    let digits = |byte: u8| [byte >> 4, byte & 0xF].map(|digit| b"0123456789ABCDEF"[usize::from(digit)]);
    let mut line = Vec::with_capacity(2 * bytes.len() + 2);
    line.extend(bytes.iter().flat_map(|&byte| digits(byte)));
    line.extend(digits(checksum(bytes, sum)));
    text.extend([mark, str::from_utf8(&line).expect("digits are ASCII"), "\n"]);
}

pub(super) fn big_endian(bytes: &[u8]) -> u32 {
    bytes.iter().fold(0, |value, &byte| value << 8 | u32::from(byte))
}
