//! What the user knows about an image: the hints files of `docs/hints.md`.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::analysis::space::Space;
use crate::analysis::step::Exit;
use crate::common::Banked;
use crate::common::Diagnostic;
use crate::common::document::{Document, Table, Value};

const VERSION: u32 = 1;

#[derive(Default)]
pub(crate) struct Hints {
    pub entries: Vec<Banked>,
    pub(super) executed: Vec<Banked>,
    pub(super) names: BTreeMap<Banked, String>,
    pub(super) comments: BTreeMap<Banked, Vec<String>>,
    pub(super) ranges: Vec<Range>,
    pub(super) routines: FxHashMap<Banked, Routine>,
    pub(super) jumps: FxHashMap<Banked, Vec<Banked>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Range {
    pub first: Banked,
    pub last: Banked,
    pub data_type: DataType,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DataType {
    Bytes,
    Words,
    Text,
    /// To code.
    Pointers,
    /// Of data.
    Addresses,
}

impl DataType {
    pub fn size(self) -> usize {
        if matches!(self, DataType::Bytes | DataType::Text) { 1 } else { 2 }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Routine {
    pub inline: Inline,
    pub returns: bool,
}

/// The data after a call: `count` bytes, and then all up to the `end`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Inline {
    pub count: usize,
    pub end: Option<End>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    Byte(u8),
    HighBit,
}

impl Inline {
    /// `None` if `bytes` end first.
    pub fn length(self, bytes: &[u8]) -> Option<usize> {
        let mut rest = bytes.get(self.count..)?.iter();
        let last = match self.end {
            None => return Some(self.count),
            Some(End::Byte(end)) => rest.position(|&byte| byte == end),
            Some(End::HighBit) => rest.position(|&byte| byte >= 0x80),
        };
        Some(self.count + last? + 1)
    }
}

impl Hints {
    /// `files` are names with their contents.
    pub fn read(files: &[(String, String)], space: &Space) -> Result<Hints, Diagnostic> {
        let documents = files.iter().map(|(name, text)| Document::parse(name, text)).collect::<Result<Vec<_>, _>>()?;
        let mut reader = Reader {
            space,
            hints: Hints::default(),
            is_recorded: false,
            code: Vec::new(),
            ranges: BTreeMap::new(),
            named: FxHashMap::default(),
            names: FxHashMap::default(),
            routines: FxHashMap::default(),
        };
        for document in &documents {
            document.root().table(|root| reader.file(root))?;
        }
        for &(address, value) in &reader.code {
            if let Some((_, range)) = reader.range_over(address, address) {
                return Err(conflict(value, format!("${address:04X} is given as code, but lies in data"), range));
            }
        }
        Ok(Hints { ranges: reader.ranges.into_values().map(|(range, _)| range).collect(), ..reader.hints })
    }

    pub fn address_of(&self, name: &str) -> Option<Banked> {
        self.names.iter().find(|&(_, given)| given == name).map(|(&address, _)| address)
    }

    pub fn is_data(&self, address: Banked) -> bool {
        self.ranges.iter().any(|range| (range.first..=range.last).contains(&address))
    }
}

/// Beside each hint it keeps the place that gave it, to show in a conflict.
struct Reader<'a> {
    space: &'a Space,
    hints: Hints,
    /// Whether the file that is being read tells of a run.
    is_recorded: bool,
    code: Vec<(Banked, Value<'a>)>,
    /// By their first addresses.
    ranges: BTreeMap<Banked, (Range, Value<'a>)>,
    named: FxHashMap<Banked, Value<'a>>,
    names: FxHashMap<&'a str, (Banked, Value<'a>)>,
    routines: FxHashMap<Banked, Value<'a>>,
}

fn conflict(value: Value, message: String, other: Value) -> Diagnostic {
    let places = other.error("").places.into_iter().map(|place| place.labelled("it conflicts with this"));
    places.fold(value.error(message), Diagnostic::at)
}

impl<'a> Reader<'a> {
    fn file(&mut self, root: &Table<'a>) -> Result<(), Diagnostic> {
        root.check_version(VERSION)?;
        self.is_recorded = root.get("executed").is_some();
        for value in root.items("entry") {
            let address = self.code_address(value)?;
            self.hints.entries.push(address);
        }
        for value in root.items("executed") {
            let address = self.address(value)?;
            if self.space.has(address) {
                self.hints.executed.push(address);
            }
        }
        type Read<'a> = fn(&mut Reader<'a>, &Table<'a>) -> Result<(), Diagnostic>;
        let sections: [(&str, Read<'a>); 4] =
            [("label", Self::label), ("data", Self::data), ("routine", Self::routine), ("jump", Self::jump)];
        for (key, read) in sections {
            root.items(key).into_iter().try_for_each(|item| item.table(|table| read(self, table)))?;
        }
        Ok(())
    }

    fn address(&self, value: Value) -> Result<Banked, Diagnostic> {
        Ok(self.space.locate(value.number(0..=self.space.banking.highest_address())?))
    }

    fn address_in_image(&self, value: Value) -> Result<Banked, Diagnostic> {
        let address = self.address(value)?;
        if self.space.has(address) { Ok(address) } else { Err(value.error(missing(address))) }
    }

    fn code_address(&mut self, value: Value<'a>) -> Result<Banked, Diagnostic> {
        let address = self.address_in_image(value)?;
        self.code.push((address, value));
        Ok(address)
    }

    fn range_over(&self, first: Banked, last: Banked) -> Option<(Range, Value<'a>)> {
        self.ranges.range(..=last).next_back().map(|(_, &found)| found).filter(|(range, _)| range.last >= first)
    }

    fn label(&mut self, table: &Table<'a>) -> Result<(), Diagnostic> {
        let address = self.address(table.need("address")?)?;
        if table.get("comment").is_none() {
            table.need("name")?;
        }
        self.name_and_comment(table, address)
    }

    fn name_and_comment(&mut self, table: &Table<'a>, address: Banked) -> Result<(), Diagnostic> {
        if let Some(comment) = table.optional("comment", Value::text)? {
            self.hints.comments.entry(address).or_default().push(comment.to_owned());
        }
        let Some(value) = table.get("name") else { return Ok(()) };
        let name = value.text()?.trim();
        if name.is_empty() {
            return Err(value.error("the name is empty"));
        }
        let &mut (holder, first) = self.names.entry(name).or_insert((address, value));
        if holder != address {
            return Err(conflict(value, format!("`{name}` is already the name of ${holder:04X}"), first));
        }
        let old = self.hints.names.entry(address).or_insert(name.into());
        let first = self.named.entry(address).or_insert(value);
        if old != name {
            return Err(conflict(value, format!("${address:04X} already has the name `{old}`"), *first));
        }
        Ok(())
    }

    fn data(&mut self, table: &Table<'a>) -> Result<(), Diagnostic> {
        use DataType::*;
        let start = table.need("start")?;
        let end = table.need("end")?;
        let kinds =
            [("bytes", Bytes), ("words", Words), ("text", Text), ("pointers", Pointers), ("addresses", Addresses)];
        let data_type = table.optional("kind", |value| value.choice(&kinds))?.unwrap_or(Bytes);
        let first = self.address_in_image(start)?;
        let last = self.address_in_image(end)?;
        if last < first {
            return Err(end.error(format!("the range ends at ${last:04X}, before its start at ${first:04X}")));
        }
        if let Some(hole) = self.space.hole_between(first, last) {
            return Err(end.error(missing(hole)).help("give a range for each part"));
        }
        let length = last - first + 1;
        if !length.is_multiple_of(data_type.size()) {
            let error = end.error(format!("the range has {length} bytes, which is not a whole number of words"));
            return Err(error.help("`end` is the address of the last byte"));
        }
        let range = Range { first, last, data_type };
        if let Some((other, place)) = self.range_over(first, last).filter(|(other, _)| *other != range) {
            let message = format!("${first:04X} to ${last:04X} overlaps ${:04X} to ${:04X}", other.first, other.last);
            return Err(conflict(start, message, place));
        }
        self.ranges.insert(first, (range, start));
        self.name_and_comment(table, first)
    }

    fn routine(&mut self, table: &Table<'a>) -> Result<(), Diagnostic> {
        let value = table.need("address")?;
        let address = self.address(value)?;
        if self.space.has(address) {
            self.code.push((address, value));
            self.hints.entries.push(address);
        }
        let count = table.optional("inline", |count| count.number(0..=0xFFFF_usize))?;
        let end = table.optional("inline_until", |end| match end.text() {
            Ok(text) if text.eq_ignore_ascii_case("high-bit") => Ok(End::HighBit),
            _ => end.number(0..=0xFF).map(End::Byte).map_err(|_| end.expected("a byte, or \"high-bit\"")),
        })?;
        let returns = table.optional("returns", Value::flag)?;
        let is_described = count.is_some() || end.is_some() || returns.is_some();
        let inline = Inline { count: count.unwrap_or(0), end };
        let routine = Routine { inline, returns: returns.unwrap_or(true) };
        if is_described {
            let first = *self.routines.entry(address).or_insert(value);
            if *self.hints.routines.entry(address).or_insert(routine) != routine {
                return Err(conflict(value, format!("the routine at ${address:04X} is described in two ways"), first));
            }
        }
        self.name_and_comment(table, address)
    }

    /// A run records jumps in all its memory, so one outside the image is no mistake. Nor is one in code that the run
    /// had put in the place of the image's.
    fn jump(&mut self, table: &Table<'a>) -> Result<(), Diagnostic> {
        let value = table.need("address")?;
        let address = self.address(value)?;
        let targets = table.need("targets")?.items().into_iter().map(|target| self.address(target));
        let targets = targets.collect::<Result<Vec<_>, _>>()?;
        if let Some(step) = self.space.step(address).filter(|step| step.exit == Exit::Next) {
            if self.is_recorded {
                return Ok(());
            }
            let name = step.instruction.mnemonic.name();
            return Err(value.error(format!("the instruction at ${address:04X} is `{name}`, which does not jump")));
        }
        self.hints.jumps.entry(address).or_default().extend(targets);
        Ok(())
    }
}

fn missing(address: Banked) -> String {
    format!("the image has no byte at ${address:04X}")
}
