//! The numbers, addresses, bytes and times in a test file, and what they come to in one program.

use crate::common::document::{Entry, Value};
use crate::common::{Cpu, Diagnostic, number};
use crate::cpu::Register;
use crate::debug::Program;
use crate::machine::Machine;

/// Those of all the CPUs.
pub(super) const REGISTERS: &[&str] = &["a", "b", "d", "x", "y", "ya", "sp", "pc", "ccr", "psw"];

pub(super) fn is_register(name: &str) -> bool {
    REGISTERS.iter().chain(&["s", "cc", "ix", "iy"]).any(|known| known.eq_ignore_ascii_case(name))
}

/// Refuses what can be neither a number nor a symbol.
pub(super) fn checked(value: Value) -> Result<Value, Diagnostic> {
    let is_term = value.integer().is_some() || value.text().is_ok();
    is_term.then_some(value).ok_or_else(|| value.expected("a whole number, or a number or symbol in quotes"))
}

/// An empty list would make a test that checks less than it seems to.
pub(super) fn non_empty_items(value: Value) -> Result<Vec<Value>, Diagnostic> {
    Some(value.items()).filter(|items| !items.is_empty()).ok_or_else(|| value.error("this list is empty"))
}

pub(super) fn non_empty_entries(value: Value) -> Result<Vec<Entry>, Diagnostic> {
    Some(value.entries()?).filter(|entries| !entries.is_empty()).ok_or_else(|| value.error("this expects nothing"))
}

/// Each character is one byte.
pub(super) fn text_bytes(value: Value) -> Result<Vec<u8>, Diagnostic> {
    let byte = |c: char| u8::try_from(c).map_err(|_| value.error(format!("`{c}` does not fit in a byte")));
    value.text()?.chars().map(byte).collect()
}

pub(super) fn non_empty_text(value: Value) -> Result<Vec<u8>, Diagnostic> {
    Some(text_bytes(value)?).filter(|bytes| !bytes.is_empty()).ok_or_else(|| value.error("this text is empty"))
}

/// In nanoseconds.
pub(super) fn time(value: Value) -> Result<u64, Diagnostic> {
    value
        .text()
        .ok()
        .and_then(number::time)
        .ok_or_else(|| value.expected("a time such as \"250us\", \"10ms\" or \"2s\""))
}

/// The name and the setting in `PA0=1@2ms`.
pub(super) fn drive(value: Value<'_>) -> Result<(&str, &str), Diagnostic> {
    let parts = value.text()?.split_once('=').and_then(|(name, rest)| {
        let (setting, time) = rest.split_once('@').unwrap_or((rest, "0s"));
        number::time(time).map(|_| (name, setting))
    });
    parts.ok_or_else(|| value.expected("a name, a value and perhaps a time, as in \"PA0=1@2ms\""))
}

/// Bytes at an address.
#[derive(Clone)]
pub(super) struct Block<'a> {
    pub entry: Entry<'a>,
    pub contents: Contents<'a>,
}

#[derive(Clone)]
pub(super) enum Contents<'a> {
    Bytes(Vec<Value<'a>>),
    Words(Vec<Value<'a>>),
    Text(Vec<u8>),
}

impl<'a> Block<'a> {
    pub fn read(entry: Entry<'a>) -> Result<Block<'a>, Diagnostic> {
        let items = |value| non_empty_items(value)?.into_iter().map(checked).collect::<Result<Vec<_>, _>>();
        let contents = match entry.value.entries().as_deref() {
            Err(_) => Contents::Bytes(items(entry.value)?),
            Ok([Entry { key: "word", value, .. }]) => Contents::Words(items(*value)?),
            Ok([Entry { key: "text", value, .. }]) => Contents::Text(non_empty_text(*value)?),
            Ok([other]) => return Err(other.unknown(&["word", "text"])),
            Ok(_) => return Err(entry.value.expected("bytes, or a table with either `word` or `text`")),
        };
        Ok(Block { entry, contents })
    }

    pub fn size(&self) -> usize {
        match &self.contents {
            Contents::Bytes(values) | Contents::Words(values) => values.len(),
            Contents::Text(bytes) => bytes.len(),
        }
    }
}

/// Gives names the meaning that they have in one program on one machine.
#[derive(Clone, Copy)]
pub(super) struct Binder<'a> {
    pub machine: &'a Machine,
    pub program: &'a Program,
}

impl Binder<'_> {
    /// A character in quotes, or numbers and symbols joined by `+` and `-`. A CPU register's name means nothing
    /// here, so that a missing variable `x` is an error.
    fn sum(self, text: &str) -> Result<i64, Diagnostic> {
        if let [b'\'', character, b'\''] = text.as_bytes() {
            return Ok((*character).into());
        }
        let signed = text.trim().replace('-', "+-");
        signed.strip_prefix('+').unwrap_or(&signed).split('+').try_fold(0_i64, |sum, term| {
            Ok(match term.strip_prefix('-') {
                Some(term) => sum.saturating_sub(self.term(term.trim())?),
                None => sum.saturating_add(self.term(term.trim())?),
            })
        })
    }

    fn term(self, text: &str) -> Result<i64, Diagnostic> {
        let value = number::parse(text)
            .or_else(|| self.program.symbol(text).map(|symbol| symbol.value.into()))
            .or_else(|| self.program.register(text).map(|register| register.address.into()));
        value.map(|value| i64::try_from(value).unwrap_or(i64::MAX)).ok_or_else(|| {
            if text.is_empty() || text.starts_with(|c: char| c.is_ascii_digit() || "$%".contains(c)) {
                return Diagnostic::error(format!("`{text}` is not a number")).help("write $1F, 0x1F, %101 or decimal");
            }
            Diagnostic::error(format!("the program has no symbol `{text}`")).suggest(text, self.program.symbol_names())
        })
    }

    /// Whether a sum begins with one of the chip's registers, and with no symbol that hides it.
    pub fn names_chip_register(self, text: &str) -> bool {
        let first = text.split(['+', '-']).next().unwrap_or_default().trim();
        self.program.symbol(first).is_none() && self.program.register(first).is_some()
    }

    fn number(self, value: Value) -> Result<i64, Diagnostic> {
        value.integer().map_or_else(|| self.sum(value.text()?).map_err(|error| value.blame(error)), Ok)
    }

    /// A negative number is taken in two's complement.
    pub fn fitted(self, value: Value, bits: u32) -> Result<u16, Diagnostic> {
        let number = self.number(value)?;
        if !number::fits(number, bits) {
            return Err(value.error(format!("{number} does not fit in {bits} bits")));
        }
        Ok((number & ((1 << bits) - 1)) as u16)
    }

    fn inside(self, address: i64) -> Result<u32, Diagnostic> {
        let found = u32::try_from(address).ok().filter(|&address| self.machine.peek_far(address).is_some());
        found.ok_or_else(|| Diagnostic::error("this is outside memory"))
    }

    pub fn address(self, value: Value) -> Result<u32, Diagnostic> {
        self.inside(self.number(value)?).map_err(|error| value.blame(error))
    }

    pub fn register(self, name: &str) -> Result<(Register, u32), Diagnostic> {
        let missing = || Diagnostic::error(format!("the {} has no register `{name}`", self.machine.cpu()));
        self.machine.register_named(name).ok_or_else(missing)
    }

    pub fn block(self, Block { entry, contents }: &Block) -> Result<(u32, Vec<u8>), Diagnostic> {
        let start = self.sum(entry.key).and_then(|start| self.inside(start)).map_err(|error| entry.blame(error))?;
        let in_order = if self.machine.cpu() == Cpu::Spc700 { u16::to_le_bytes } else { u16::to_be_bytes };
        let byte = |&value: &Value| {
            let help = "a word is written { word = 1000 }, and text { text = \"Hi\" }";
            self.fitted(value, 8).map(|byte| byte as u8).map_err(|error| error.help(help))
        };
        let bytes = match contents {
            Contents::Bytes(values) => values.iter().map(byte).collect::<Result<_, _>>()?,
            Contents::Words(values) => {
                values.iter().map(|&it| self.fitted(it, 16).map(in_order)).collect::<Result<Vec<_>, _>>()?.concat()
            }
            Contents::Text(bytes) => bytes.clone(),
        };
        self.inside(i64::from(start) + bytes.len() as i64 - 1).map_err(|error| entry.blame(error))?;
        Ok((start, bytes))
    }
}
