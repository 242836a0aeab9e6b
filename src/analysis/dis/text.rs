//! Text among the bytes that are not code.

use rustc_hash::FxHashSet;

use super::code_map::{CodeMap, Kind, is_printable};
use super::numbers;
use crate::common::Banked;

/// So many characters in a row are seldom chance, if they are mostly those of words.
const SURE: usize = 7;
/// Enough to judge by.
const SAMPLE: usize = 32;
/// A longer table is judged in pieces.
const LONGEST_TABLE: usize = 256;
/// NUL, the EOT of Motorola's monitors, and the ends of lines.
const ENDS: [u8; 4] = [0x00, 0x04, b'\n', b'\r'];

/// How many free bytes at `address` read as text, up to a few dozen; 0 if they do not.
pub(super) fn length_at(map: &CodeMap, address: Banked) -> usize {
    let bytes = map.space.bytes_from(address);
    let length = printable_length(map, address, SAMPLE);
    let text = &bytes[..length];
    let is_ended = bytes.get(length).is_some_and(|end| ENDS.contains(end));
    let count = |is_counted: fn(&u8) -> bool| text.iter().filter(|&byte| is_counted(byte)).count();
    let is_text = match length {
        0..2 => false,
        _ if map.mentioned.contains(&address) && is_ended && text.iter().any(u8::is_ascii_alphabetic) => true,
        2 => false,
        3..SURE => is_words(text) && (is_ended || length > 4 || map.mentioned.contains(&address)),
        _ => {
            let is_rule = count(|byte| b" -=*".contains(byte)) == length && (is_ended || length < SAMPLE);
            let is_wordy = count(|byte| byte.is_ascii_alphanumeric() || b" .,:-".contains(byte)) * 4 >= length * 3;
            // Sound samples and tables are often printable too, but they repeat themselves and have no blanks.
            let repeats = text.windows(2).filter(|it| it[0] == it[1] && it[0].is_ascii_alphanumeric()).count();
            let is_joined = text.contains(&b' ') || is_ended || is_words(text) || map.mentioned.contains(&address);
            let is_varied = text.iter().any(|&byte| byte != text[0]) && repeats * 4 < length && is_joined;
            let changes_of_case = text.windows(2).filter(|it| it[0].is_ascii_lowercase() && it[1].is_ascii_uppercase());
            is_rule || is_wordy && is_varied && changes_of_case.count() * 7 < length
        }
    };
    if is_text { length } else { 0 }
}

fn printable_length(map: &CodeMap, address: Banked, most: usize) -> usize {
    let bytes = map.space.bytes_from(address).iter().zip(map.kinds_from(address)).take(most);
    bytes.take_while(|&(&byte, &kind)| is_printable(byte) && kind == Kind::Unknown).count()
}

/// Letters in one case, or with a capital first, and perhaps a mark at the end.
fn is_words(text: &[u8]) -> bool {
    let end = text.iter().rposition(|byte| !b" .:?!=>".contains(byte)).map_or(0, |last| last + 1);
    let [first, rest @ ..] = text[..end].trim_ascii_start() else { return false };
    let are_all = |is_in_case: fn(&u8) -> bool| rest.iter().all(|byte| is_in_case(byte) || *byte == b' ');
    let is_one_case = are_all(u8::is_ascii_lowercase) || first.is_ascii_uppercase() && are_all(u8::is_ascii_uppercase);
    first.is_ascii_alphabetic() && rest.iter().any(|byte| byte != first) && is_one_case
}

/// A short text such as `CMD> `, `ROOM 1` or `PWM10`, whose few codes may well rise and fall as a curve's do.
fn is_prompt(text: &[u8]) -> bool {
    let text = text.trim_ascii();
    let has_letter = text.iter().any(u8::is_ascii_alphabetic);
    let is_spelled = text.contains(&b' ') || text.last().is_some_and(|last| b":?!=>".contains(last));
    let digits = text.iter().rev().take(2).take_while(|byte| byte.is_ascii_digit()).count();
    text.len() < numbers::LONG_CURVE && has_letter && (is_spelled || is_words(&text[..text.len() - digits]))
}

/// How many of the `length` printable bytes at `address` come before the next that the code names.
fn item_length(map: &CodeMap, address: Banked, length: usize) -> usize {
    (1..length).find(|&at| map.mentioned.contains(&(address + at))).unwrap_or(length)
}

/// How many printable bytes at `address` are numbers; 0 if they may be text.
fn numbers_at(map: &CodeMap, address: Banked, read_singly: &FxHashSet<Banked>) -> usize {
    let bytes = map.space.bytes_from(address);
    let (item, after) = bytes.split_at(item_length(map, address, printable_length(map, address, LONGEST_TABLE)));
    let is_ended = after.first().is_some_and(|end| ENDS.contains(end));
    // A slip such as `LDX message`, without the `#`, reads the start of a text.
    let is_sentence = item.len() >= SURE && item.contains(&b' ') && is_words(item) && is_ended;
    // The upper half of a table's range is the small letters.
    let is_scrap =
        item.len() < SURE && item.iter().all(u8::is_ascii_lowercase) && !is_ended && !map.mentioned.contains(&address);
    if read_singly.contains(&address) && !is_sentence {
        1
    } else if is_scrap || (numbers::is_curve(item) && !(is_ended && is_prompt(item))) {
        item.len()
    } else {
        0
    }
}

pub(super) fn find(map: &mut CodeMap) {
    let read_singly = numbers::read_singly(map);
    for run in map.space.runs() {
        let mut address = run.address;
        let end = run.end();
        while address < end {
            if length_at(map, address) == 0 {
                // The end of a table must not pass for a word.
                let is_named = map.mentioned.contains(&address);
                address += if is_named { numbers_at(map, address, &read_singly).max(1) } else { 1 };
                continue;
            }
            let numbers = numbers_at(map, address, &read_singly);
            if numbers > 0 {
                address += numbers;
                continue;
            }
            let is_text_at = |&at: &Banked| {
                let is_other_item = map.mentioned.contains(&at) && at != address;
                printable_length(map, at, 1) == 1 && !(is_other_item && numbers_at(map, at, &read_singly) > 0)
            };
            let length = address.span(end - address).take_while(is_text_at).count();
            let after = &map.space.bytes_from(address)[length..];
            let breaks = after.iter().take(8).take_while(|byte| b"\r\n".contains(byte)).count();
            let ending = breaks + usize::from(after.get(breaks).is_some_and(|byte| ENDS.contains(byte)));
            for _ in 0..length + ending {
                map.claim(address, 1, Kind::Text);
                address += 1;
            }
        }
    }
}
