//! A snapshot's tags: ID666 as text or binary, then xid6 and APEv2. What is damaged is left out.

use crate::common::text;

const DATE: usize = 0x9E;
const SECONDS: usize = 0xA9;
const FADE: usize = 0xAC;
/// Of xid6, and of one text.
const MAX_TAG_BYTES: usize = 64 << 10;
const TICKS_PER_MILLISECOND: i64 = 64;
/// The longest that xid6 allows, which is just under 100 minutes.
const MAX_MILLISECONDS: i64 = 383_999_999 / TICKS_PER_MILLISECOND;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tags {
    /// Names in lower case, and their values.
    pub texts: Vec<(String, String)>,
    /// Before the fade.
    pub milliseconds: Option<u32>,
    pub fade_milliseconds: Option<u32>,
}

impl Tags {
    pub(super) fn read(header: Option<&[u8]>, trailer: &[u8]) -> Tags {
        let mut tags = Tags::default();
        if let Some(header) = header {
            tags.read_id666(header);
        }
        tags.read_xid6(trailer);
        tags.read_ape(trailer);
        tags
    }

    /// A later tag replaces an earlier one, as it is the longer or the newer.
    fn put(&mut self, name: &str, value: String) {
        match self.texts.iter_mut().find(|(known, _)| known == name) {
            _ if value.is_empty() => {}
            Some((_, known)) => *known = value,
            None => self.texts.push((name.to_owned(), value)),
        }
    }

    fn read_id666(&mut self, header: &[u8]) {
        let field = |start: usize, length: usize| string(&header[start..start + length]);
        let is_text = is_text(header);
        self.put("title", field(0x2E, 32));
        self.put("game", field(0x4E, 32));
        self.put("artist", field(if is_text { 0xB1 } else { 0xB0 }, 32));
        self.put("dumper", field(0x6E, 16));
        self.put("comment", field(0x7E, 32));
        self.put("dumped", if is_text { field(DATE, 11) } else { date(little_endian(&header[DATE..][..4])) });
        let (seconds, fade) = match is_text {
            true => (field(SECONDS, 3).parse().unwrap_or(0), field(FADE, 5).parse().unwrap_or(0)),
            false => (little_endian(&header[SECONDS..FADE]), little_endian(&header[FADE..][..4])),
        };
        self.milliseconds = duration(i64::from(seconds) * 1000).filter(|&length| length > 0);
        self.fade_milliseconds = self.milliseconds.and(duration(fade.into()));
    }

    fn read_xid6(&mut self, trailer: &[u8]) {
        let Some((size, rest)) = trailer.strip_prefix(b"xid6").and_then(|rest| rest.split_at_checked(4)) else {
            return;
        };
        let mut rest = &rest[..rest.len().min(little_endian(size) as usize).min(MAX_TAG_BYTES)];
        // The lengths of the introduction, the loop and the ending.
        let mut parts = [None; 3];
        let mut loops = 1;
        while let Some((&[id, kind, low, high], after)) = rest.split_first_chunk() {
            let length = if kind == 0 { 0 } else { usize::from(u16::from_le_bytes([low, high])) };
            let Some(data) = after.get(..length) else { break };
            let number = little_endian(if kind == 0 { &rest[2..4] } else { data });
            let milliseconds = i64::from(number as i32) / TICKS_PER_MILLISECOND;
            match id {
                0x01..=0x04 => self.put(["title", "game", "artist", "dumper"][usize::from(id - 1)], string(data)),
                0x05 => self.put("dumped", date(number)),
                0x07 => self.put("comment", string(data)),
                0x10 => self.put("soundtrack", string(data)),
                0x11 => self.put("disc", low.to_string()),
                0x12 => self.put("track", format!("{high}{}", string(&[low]))),
                0x13 => self.put("publisher", string(data)),
                0x14 => self.put("year", number.to_string()),
                0x30..=0x32 => parts[usize::from(id - 0x30)] = Some(milliseconds),
                0x33 => self.fade_milliseconds = duration(milliseconds),
                0x35 => loops = i64::from(low),
                _ => {}
            }
            // Not every writer pads an item to four bytes.
            let padding = after[length..].iter().take(length.wrapping_neg() % 4).take_while(|&&byte| byte == 0).count();
            rest = &after[length + padding..];
        }
        let [introduction, repeated, ending] = parts.map(Option::unwrap_or_default);
        self.milliseconds =
            duration(introduction + repeated * loops + ending).filter(|&length| length > 0).or(self.milliseconds);
    }

    /// Its footer is the file's last 32 bytes, and gives the size of the items and itself.
    fn read_ape(&mut self, trailer: &[u8]) -> Option<()> {
        const MAX_ITEMS: usize = 100;
        const IS_NOT_TEXT: u8 = 0x06;
        let (before, footer) =
            trailer.split_last_chunk::<32>().filter(|(_, footer)| footer.starts_with(b"APETAGEX"))?;
        let mut rest = before.get(trailer.len().checked_sub(little_endian(&footer[12..16]) as usize)?..)?;
        for _ in 0..MAX_ITEMS {
            let (head, after) = rest.split_first_chunk::<8>()?;
            let (key, after) = after.split_at(after.iter().position(|&byte| byte == 0)? + 1);
            let value;
            (value, rest) = after.split_at_checked(little_endian(&head[..4]) as usize)?;
            if head[4] & IS_NOT_TEXT == 0 {
                self.put(&string(key).to_lowercase(), string(value));
            }
        }
        None
    }
}

/// Nothing says which layout a tag has, but in the text one the times are digits and the date is not a number.
fn is_text(header: &[u8]) -> bool {
    let up_to_nul =
        |start: usize, length: usize| header[start..start + length].split(|&byte| byte == 0).next().unwrap_or_default();
    let [seconds, fade, date] = [(SECONDS, 3), (FADE, 5), (DATE, 11)].map(|(start, length)| up_to_nul(start, length));
    let is_digits = |field: &[u8]| field.trim_ascii().iter().all(u8::is_ascii_digit);
    // A binary artist begins where the fade's fifth digit would be.
    let has_early_artist = fade.len() < 5 && !matches!(header[0xB0], 0 | b'0'..=b'9') && seconds.len() < 2;
    let is_lone_byte = seconds.len() == 1 && fade.is_empty() && date.is_empty() && header[0xB1] == 0;
    is_digits(seconds)
        && is_digits(fade)
        && date.iter().all(|byte| (b' '..=b'~').contains(byte))
        && !has_early_artist
        && !is_lone_byte
}

/// Up to its NUL, and without what could steer a terminal.
fn string(field: &[u8]) -> String {
    let end = field.iter().position(|&byte| byte == 0).unwrap_or(field.len()).min(MAX_TAG_BYTES);
    text::decode(&field[..end]).replace(char::is_control, " ").trim().to_owned()
}

fn little_endian(bytes: &[u8]) -> u32 {
    bytes.iter().take(4).rfold(0, |value, &byte| value << 8 | u32::from(byte))
}

fn duration(milliseconds: i64) -> Option<u32> {
    (0..=MAX_MILLISECONDS).contains(&milliseconds).then_some(milliseconds as u32)
}

/// Some writers store the decimal number YYYYMMDD, and others a day, a month and a year of two bytes.
fn date(number: u32) -> String {
    let readings =
        [(number / 10_000, number / 100 % 100, number % 100), (number >> 16, number >> 8 & 0xFF, number & 0xFF)];
    let is_date = |&(year, month, day): &(u32, u32, u32)| {
        (1990..2100).contains(&year) && (1..=12).contains(&month) && (1..=31).contains(&day)
    };
    readings
        .into_iter()
        .find(is_date)
        .map(|(year, month, day)| format!("{year}-{month:02}-{day:02}"))
        .unwrap_or_default()
}
