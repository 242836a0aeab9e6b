//! What S-records and Intel HEX share: lines of hex digits with a count and a checksum, under an optional title.

use std::ops::Range;

use super::after_end::AfterEnd;
use super::{Image, Line, LineKind, MAX_BYTES, too_large};
use crate::common::{Diagnostic, Error, Pasted, Place, number, text};

const MAX_ERRORS: usize = 20;
/// Enough for the largest program, at the usual 16 bytes in each.
const MAX_LINES: usize = 2_000_000;
/// Twice what a count of one byte allows.
const MAX_DIGITS: usize = 1040;

/// The rules of one format.
pub(super) trait Reader: Default {
    /// What the format's lines are called.
    const NAME: &str;

    /// Whether files that have been joined, each with its end record, still make one program.
    const CAN_BE_JOINED: bool;

    /// The characters before the hex digits, if `line` starts as a record does.
    fn mark(line: &str) -> Option<&str>;

    /// Adds a record to `image`.
    fn take(&mut self, record: &Record, image: &mut Image) -> Result<RecordKind, Diagnostic>;
}

/// A record's part in the structure of its file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RecordKind {
    Header,
    /// Data, an address or a count.
    Body,
    /// It has no data. Some tools end a file with one, so text may follow it.
    Empty,
    End,
}

/// What becomes of the records that follow an end record.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum AfterEndRecord {
    /// They may be a second file, or what is left of an older one.
    Judged,
    Loaded,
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

    /// The bytes with the checksum, whether that is right or not.
    pub fn unverified(&self) -> Option<Vec<u8>> {
        number::hex_bytes(&self.line[self.digits.clone()]).ok()
    }

    /// The bytes without the checksum. The count leaves out `uncounted` of them, and all of them add up to `sum`.
    pub fn verified(&self, uncounted: usize, sum: u8) -> Result<Vec<u8>, Diagnostic> {
        let digits = &self.line[self.digits.clone()];
        if digits.len() > MAX_DIGITS {
            return Err(self.error(0..2, "the record is longer than the limit of 255 bytes".into()));
        }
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
        Diagnostic::error(message).at(Place::new(self.file, self.number, self.line, span)).naming_pasted()
    }

    pub fn warn(&self, image: &mut Image, warning: Diagnostic) {
        if image.warnings.len() < MAX_ERRORS {
            image.warnings.push(warning.at(Place::new(self.file, self.number, self.line, self.digits.clone())));
        }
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

/// Paper tape leaves NULs, rubouts and reader controls round each record, and a web page what cannot be seen.
fn is_padding(c: char) -> bool {
    c.is_whitespace() || c.is_control() || Pasted::is_invisible(c)
}

/// Whether `line` is surely meant as a record, even a damaged one.
pub(super) fn is_record<R: Reader>(line: &str) -> bool {
    let line = line.trim_matches(is_padding);
    R::mark(line).is_some_and(|mark| {
        let digits = &line.as_bytes()[mark.len()..line.len().min(MAX_DIGITS)];
        let wrong = String::from_utf8_lossy(digits).chars().filter(|c| !c.is_ascii_hexdigit()).count();
        // A label such as `S2DECADE` has no count and address in front.
        let has_head =
            digits.get(..6).is_some_and(|head| head[0].is_ascii_digit() && head.iter().all(u8::is_ascii_hexdigit));
        digits.len() >= 8 && (wrong == 0 || has_head && wrong <= 2 || wrong * 16 <= digits.len())
    })
}

/// Whether `text` is in this format: records begin under at most a page of title.
pub(super) fn recognises<R: Reader>(text: &str) -> bool {
    text.lines().filter(|line| !line.trim_matches(is_padding).is_empty()).take(60).any(is_record::<R>)
}

/// `is_record_of_any_format` tells a record in another format, which is worth a warning, from other text.
pub(super) fn read<R: Reader>(
    file: &str,
    contents: &[u8],
    policy: AfterEndRecord,
    is_record_of_any_format: fn(&str) -> bool,
) -> Result<Image, Error> {
    let mut image = read_text::<R>(file, &text::decode_in_place(contents), policy, is_record_of_any_format)?;
    let padding = String::from_utf8_lossy(&contents[text::without_padding(contents).len()..]);
    if padding.split(['\n', '\r']).any(is_record_of_any_format) {
        let warning = Diagnostic::warning(format!("{file} has records after a Ctrl-Z, which are not loaded"));
        image.warn_of_dropped_records(warning.help("a Ctrl-Z ends a file: take it out if these are one program"));
    }
    Ok(image)
}

fn read_text<R: Reader>(
    file: &str,
    text: &str,
    policy: AfterEndRecord,
    is_record_of_any_format: fn(&str) -> bool,
) -> Result<Image, Error> {
    if memchr::memchr_iter(b'\n', text.as_bytes()).count() > MAX_LINES {
        return Err(Diagnostic::error(format!("{file} has more lines than the limit of {MAX_LINES}")).into());
    }
    let mut image = Image { files: vec![file.to_owned()], ..Image::default() };
    let mut reader = R::default();
    let mut errors = Vec::new();
    let mut after_end: Option<AfterEnd> = None;
    let mut first_foreign: Option<Place> = None;
    let mut inside_block = false;
    let mut total = 0;
    for (line, number) in text.lines().zip(1..) {
        let content = line.trim_matches(is_padding);
        let is_comment = content.is_empty() || content.starts_with(['*', ';', '#']);
        if is_comment {
            continue;
        }
        let start = line.len() - line.trim_start_matches(is_padding).len();
        let end = start + content.len();
        let place = || Place::new(file, number, line, start..end);
        if !inside_block && !is_record::<R>(line) {
            first_foreign = first_foreign.or_else(|| is_record_of_any_format(line).then(place));
            continue;
        }
        let target = after_end.as_mut().map_or(&mut image, |after_end| &mut after_end.image);
        let records = target.lines.len();
        let taken = match R::mark(content) {
            Some(mark) => reader.take(&Record { file, number, line, digits: start + mark.len()..end, mark }, target),
            None => Err(Diagnostic::error(format!("this line is not {}", R::NAME)).at(place())),
        };
        let loaded = target.lines.get(records).map_or(0, |loaded| loaded.length as usize);
        total += loaded;
        inside_block = !matches!(taken, Ok(RecordKind::Empty | RecordKind::End));
        match (taken, &mut after_end) {
            // Damage does no harm in what is never loaded.
            (Err(_), Some(_)) if !R::CAN_BE_JOINED => {}
            (Err(error), _) => errors.push(error),
            (Ok(RecordKind::End), None) if policy == AfterEndRecord::Judged => after_end = Some(AfterEnd::new(place())),
            (Ok(kind), Some(after_end)) if after_end.first_data.is_none() => {
                after_end.has_header |= kind == RecordKind::Header;
                after_end.first_data = (loaded > 0).then(place);
            }
            (Ok(_), _) => {}
        }
        if total > MAX_BYTES {
            errors.push(Diagnostic::error(too_large(file)).at(place()));
            break;
        }
        if errors.len() == MAX_ERRORS {
            errors.push(Diagnostic::error(format!("{file} is read no further than the limit of {MAX_ERRORS} errors")));
            break;
        }
    }
    if !errors.is_empty() {
        return Err(Error(errors));
    }
    if let Some(after_end) = after_end {
        after_end.join_or_drop(&mut image, R::CAN_BE_JOINED);
    }
    if let Some(place) = first_foreign {
        let warning = Diagnostic::warning("the records in another format are not loaded").at(place);
        image.warn_of_dropped_records(warning.help("put them in a file of their own, and give that as a second FILE"));
    }
    Ok(image)
}

/// Appends a line: `mark`, then `bytes` and the checksum that makes them add up to `sum`.
pub(super) fn write(text: &mut String, mark: &str, bytes: &[u8], sum: u8) {
    text.push_str(mark);
    for &byte in bytes {
        number::push_hex(text, byte);
    }
    number::push_hex(text, checksum(bytes, sum));
    text.push('\n');
}

pub(super) fn big_endian(bytes: &[u8]) -> u32 {
    bytes.iter().fold(0, |value, &byte| value << 8 | u32::from(byte))
}
