//! What a test expects, as its file says it.

use std::ops::RangeInclusive;

use super::values::{self, Block, non_empty_entries, non_empty_items};
use super::wave::Wave;
use crate::common::Diagnostic;
use crate::common::document::{Entry, Value};
use crate::machine::Cycle;

const KEYS: &[&str] =
    &["flags", "unchanged", "memory", "output", "output_contains", "lcd", "leds", "digits", "pins", "cycles"];

#[derive(Clone)]
pub(super) enum Expectation<'a> {
    Register(Entry<'a>),
    Flag(Entry<'a>, bool),
    Unchanged(Value<'a>),
    Memory(Block<'a>),
    Output(Vec<u8>),
    OutputContains(Vec<u8>),
    /// A row, counted from 0.
    Lcd(usize, Value<'a>),
    Leds(Value<'a>, u32),
    Digits(Value<'a>),
    Level(Entry<'a>, bool),
    Wave(Entry<'a>, Wave),
    Cycles(RangeInclusive<Cycle>),
}

impl Expectation<'_> {
    pub fn size(&self) -> usize {
        match self {
            Expectation::Memory(block) => block.size(),
            Expectation::Output(text) | Expectation::OutputContains(text) => text.len().max(1),
            _ => 1,
        }
    }
}

pub(super) fn read(table: Value) -> Result<Vec<Expectation>, Diagnostic> {
    Ok(table.entries()?.into_iter().map(under_key).collect::<Result<Vec<_>, _>>()?.concat())
}

fn under_key(entry: Entry) -> Result<Vec<Expectation>, Diagnostic> {
    let value = entry.value;
    match entry.key {
        "flags" => non_empty_entries(value)?.into_iter().map(flag).collect(),
        "unchanged" => non_empty_items(value)?.into_iter().map(unchanged).collect(),
        "memory" => non_empty_entries(value)?.into_iter().map(memory).collect(),
        "pins" => non_empty_entries(value)?.into_iter().map(pin).collect(),
        "lcd" => non_empty_items(value)?.into_iter().enumerate().map(lcd_row).collect(),
        "output_contains" => non_empty_items(value)?.into_iter().map(output_part).collect(),
        "output" => Ok(vec![Expectation::Output(values::text_bytes(value)?)]),
        "leds" => Ok(vec![Expectation::Leds(value, value.number(0..=0xFF)?)]),
        "digits" => Ok(vec![Expectation::Digits(checked_text(value)?)]),
        "cycles" => Ok(vec![Expectation::Cycles(range(value)?)]),
        name if values::is_register(name) => {
            values::number_or_text(value)?;
            Ok(vec![Expectation::Register(entry)])
        }
        _ => Err(entry.unknown(&[values::REGISTERS, KEYS].concat())),
    }
}

fn flag(entry: Entry) -> Result<Expectation, Diagnostic> {
    Ok(Expectation::Flag(entry, bit(entry.value)?))
}

fn memory(entry: Entry) -> Result<Expectation, Diagnostic> {
    Ok(Expectation::Memory(Block::read(entry)?))
}

fn lcd_row((row, text): (usize, Value)) -> Result<Expectation, Diagnostic> {
    Ok(Expectation::Lcd(row, checked_text(text)?))
}

fn output_part(text: Value) -> Result<Expectation, Diagnostic> {
    Ok(Expectation::OutputContains(values::non_empty_text(text)?))
}

/// The value is kept in place of its text, since a later error may need its place.
fn checked_text(value: Value) -> Result<Value, Diagnostic> {
    value.text()?;
    Ok(value)
}

fn bit(value: Value) -> Result<bool, Diagnostic> {
    value.flag().or_else(|_| value.number(0..=1_u8).map(|bit| bit == 1)).map_err(|_| value.expected("0 or 1"))
}

fn unchanged(name: Value) -> Result<Expectation, Diagnostic> {
    if !values::is_register(name.text()?) || name.text()?.eq_ignore_ascii_case("pc") {
        return Err(name.expected("a list of registers, without pc"));
    }
    Ok(Expectation::Unchanged(name))
}

fn pin(entry: Entry) -> Result<Expectation, Diagnostic> {
    match entry.value.entries() {
        Ok(_) => Ok(Expectation::Wave(entry, Wave::read(entry.value)?)),
        Err(_) => Ok(Expectation::Level(entry, bit(entry.value)?)),
    }
}

fn range(value: Value) -> Result<RangeInclusive<Cycle>, Diagnostic> {
    match value.items().into_iter().map(values::cycles).collect::<Result<Vec<_>, _>>()?[..] {
        [exact] => Ok(exact..=exact),
        [least, most] if least <= most => Ok(least..=most),
        _ => Err(value.expected("a number, or the least and the most, as in [10, 20]")),
    }
}
