//! TOML files that users write. Every mistake, a misspelt key included, is reported with its line.

use std::cell::RefCell;
use std::fmt::UpperHex;
use std::ops::{Range, RangeInclusive};

use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use super::{Diagnostic, Pasted, Place, nearest, number, text};

/// The parser takes some hundred bytes of memory for each one of a file that is all short items.
const MAX_BYTES: usize = 2 << 20;
/// The parser's own limit on arrays, tables and the parts of a key.
const MAX_NESTING: usize = 80;

pub(crate) struct Document<'a> {
    file: &'a str,
    text: &'a str,
    root: Spanned<DeValue<'a>>,
}

impl<'a> Document<'a> {
    pub fn parse(file: &'a str, text: &'a str) -> Result<Document<'a>, Diagnostic> {
        if text::is_binary(text.as_bytes()) {
            return Err(Diagnostic::error(format!("{file} is not a text file")));
        }
        if text.len() > MAX_BYTES {
            let limit = MAX_BYTES >> 20;
            return Err(Diagnostic::error(format!("{file} is larger than the limit of {limit} MiB for TOML")));
        }
        let root = DeTable::parse(text).map_err(|error| syntax_error(file, text, &error))?;
        Ok(Document { file, text, root: Spanned::new(0..0, DeValue::Table(root.into_inner())) })
    }

    pub fn root(&'a self) -> Value<'a> {
        Value { document: self, key: "", value: &self.root }
    }

    fn error(&self, span: Range<usize>, message: impl Into<String>) -> Diagnostic {
        self.blame(span, Diagnostic::error(message))
    }

    fn blame(&self, span: Range<usize>, error: Diagnostic) -> Diagnostic {
        if error.places.is_empty() {
            error.at(Place::in_file(self.file, self.text, span)).naming_pasted()
        } else {
            error
        }
    }
}

/// A value that knows its key and its place in the file.
#[derive(Clone, Copy)]
pub(crate) struct Value<'a> {
    document: &'a Document<'a>,
    key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
}

impl<'a> Value<'a> {
    pub fn error(self, message: impl Into<String>) -> Diagnostic {
        self.document.error(self.value.span(), message)
    }

    /// Gives this place to an error that has none.
    pub fn blame(self, error: Diagnostic) -> Diagnostic {
        self.document.blame(self.value.span(), error)
    }

    pub fn expected(self, what: &str) -> Diagnostic {
        self.error(format!("`{}` must be {what}", self.key))
    }

    pub fn text(self) -> Result<&'a str, Diagnostic> {
        self.value.get_ref().as_str().ok_or_else(|| self.expected("text in quotes"))
    }

    pub fn flag(self) -> Result<bool, Diagnostic> {
        self.value.get_ref().as_bool().ok_or_else(|| self.expected("true or false"))
    }

    pub fn integer(self) -> Option<i64> {
        self.value
            .get_ref()
            .as_integer()
            .and_then(|integer| i64::from_str_radix(integer.as_str(), integer.radix()).ok())
    }

    /// With or without a fraction.
    pub fn real(self) -> Option<f64> {
        let fraction = self.value.get_ref().as_float().and_then(|float| float.as_str().parse().ok());
        fraction.or(self.integer().map(|integer| integer as f64))
    }

    /// An integer, or text such as `"$E000"`.
    pub fn number<T: TryFrom<u64> + PartialOrd + UpperHex>(self, range: RangeInclusive<T>) -> Result<T, Diagnostic> {
        let number = match self.value.get_ref() {
            DeValue::Integer(integer) => u64::from_str_radix(integer.as_str(), integer.radix()).ok(),
            DeValue::String(text) => number::parse(text),
            _ => None,
        };
        number
            .and_then(|number| T::try_from(number).ok())
            .filter(|number| range.contains(number))
            .ok_or_else(|| self.expected(&format!("a number from {:#X} to {:#X}", range.start(), range.end())))
    }

    /// In hertz.
    pub fn frequency(self) -> Result<u64, Diagnostic> {
        let hertz = self.text().ok().and_then(|text| number::quantity(text, number::HERTZ));
        let hertz = hertz.filter(|hertz| (1..=1_000_000_000).contains(hertz));
        hertz.ok_or_else(|| self.expected("a frequency from \"1 Hz\" to \"1000 MHz\", with its unit"))
    }

    pub fn choice<T: Copy>(self, choices: &[(&str, T)]) -> Result<T, Diagnostic> {
        let text = self.text()?;
        choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)).map(|&(_, choice)| choice).ok_or_else(|| {
            let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
            self.error(format!("unknown {} `{text}`", self.key)).help(suggestion(text, &names))
        })
    }

    /// The items of an array. A lone value counts as an array of one.
    pub fn items(self) -> Vec<Value<'a>> {
        match self.value.get_ref().as_array() {
            Some(array) => array.iter().map(|value| Value { value, ..self }).collect(),
            None => vec![self],
        }
    }

    /// Those of a table whose keys the user chooses, in the order of the file.
    pub fn entries(self) -> Result<Vec<Entry<'a>>, Diagnostic> {
        let table = self.value.get_ref().as_table().ok_or_else(|| self.expected("a table"))?;
        let entry = |(name, value): (&'a Spanned<DeString<'a>>, _)| {
            let key = name.get_ref().as_ref();
            Entry { key, value: Value { key, value, ..self }, key_start: name.span().start, key_end: name.span().end }
        };
        let mut entries: Vec<Entry> = table.iter().map(entry).collect();
        entries.sort_by_key(|entry| entry.key_start);
        Ok(entries)
    }

    /// Hands a table to `read`, and then refuses any key that `read` did not ask for.
    pub fn table<T>(self, read: impl FnOnce(&Table<'a>) -> Result<T, Diagnostic>) -> Result<T, Diagnostic> {
        let entries = self.value.get_ref().as_table().ok_or_else(|| self.expected("a table"))?;
        let table = Table { whole: self, entries, asked: RefCell::default() };
        let result = read(&table)?;
        let asked = table.asked.into_inner();
        match entries.keys().find(|key| !asked.contains(&key.get_ref().as_ref())) {
            Some(key) => Err(self
                .document
                .error(key.span(), format!("unknown key `{key}`"))
                .help(suggestion(key.get_ref(), &asked))),
            None => Ok(result),
        }
    }
}

/// A key that the user has chosen, and its value.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub key: &'a str,
    pub value: Value<'a>,
    key_start: usize,
    key_end: usize,
}

impl Entry<'_> {
    /// Gives the key's place to an error that has none.
    pub fn blame(self, error: Diagnostic) -> Diagnostic {
        self.value.document.blame(self.key_start..self.key_end, error)
    }

    pub fn unknown(self, known: &[&str]) -> Diagnostic {
        self.blame(Diagnostic::error(format!("unknown key `{}`", self.key)).help(suggestion(self.key, known)))
    }
}

fn syntax_error(file: &str, text: &str, error: &toml::de::Error) -> Diagnostic {
    let place = Place::in_file(file, text, error.span().unwrap_or(0..0));
    if error.message().contains("recurs") {
        return Diagnostic::error(format!("this is nested deeper than the limit of {MAX_NESTING}")).at(place);
    }
    // A quote that does not close its text shows only at the end of the line.
    let pasted = Pasted::first_in(&place.text[place.span.start..]).or_else(|| Pasted::first_in(&place.text));
    Diagnostic::error(error.message()).at(place).naming(pasted)
}

fn suggestion(word: &str, known: &[&str]) -> String {
    match nearest(word, known.iter().copied()) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("the choices are {}", known.join(", ")),
    }
}

/// A table with fixed keys. It notes which are asked for, so that the others can be refused.
pub(crate) struct Table<'a> {
    whole: Value<'a>,
    entries: &'a DeTable<'a>,
    asked: RefCell<Vec<&'a str>>,
}

impl<'a> Table<'a> {
    pub fn get(&self, key: &'a str) -> Option<Value<'a>> {
        self.asked.borrow_mut().push(key);
        self.entries.get(key).map(|value| Value { key, value, ..self.whole })
    }

    pub fn need(&self, key: &'a str) -> Result<Value<'a>, Diagnostic> {
        self.get(key).ok_or_else(|| {
            let near = nearest(key, self.entries.keys().map(|key| key.get_ref().as_ref()));
            match near.and_then(|near| self.entries.get_key_value(near)) {
                Some((near, _)) => {
                    self.whole.document.error(near.span(), format!("`{key}` is missing: is `{near}` meant for it?"))
                }
                None => self.whole.error(format!("`{key}` is missing")),
            }
        })
    }

    pub fn optional<T>(
        &self,
        key: &'a str,
        read: impl FnOnce(Value<'a>) -> Result<T, Diagnostic>,
    ) -> Result<Option<T>, Diagnostic> {
        self.get(key).map(read).transpose()
    }

    /// The items under `key`, or none if it is absent.
    pub fn items(&self, key: &'a str) -> Vec<Value<'a>> {
        self.get(key).map_or_else(Vec::new, Value::items)
    }

    /// Refuses a file that was written for a later release.
    pub fn check_version(&self, newest: u32) -> Result<(), Diagnostic> {
        let value = self.need("version").map_err(|error| error.help(format!("begin with `version = {newest}`")))?;
        match value.number(1..=u32::MAX)? {
            version if version <= newest => Ok(()),
            version => {
                Err(value.error(format!("version {version} needs a newer eclock: this one reads up to {newest}")))
            }
        }
    }
}
