//! The numbers, addresses, bytes and times in a test file, and what they come to in one program.

use crate::common::document::{Entry, Value};
use crate::common::{Diagnostic, number};
use crate::debug::{Program, StaticError, StaticScope};
use crate::isa::RegisterInfo;
use crate::machine::{Cycle, Machine};

/// Those of all the CPUs.
pub(super) const REGISTERS: &[&str] = &["a", "b", "d", "x", "y", "ya", "sp", "pc", "ccr", "psw"];

pub(super) fn is_register(name: &str) -> bool {
    REGISTERS.iter().chain(&["s", "cc", "ix", "iy"]).any(|known| known.eq_ignore_ascii_case(name))
}

/// Refuses what can be neither a number nor a symbol.
pub(super) fn number_or_text(value: Value) -> Result<Value, Diagnostic> {
    let is_usable = value.integer().is_some() || value.text().is_ok();
    is_usable.then_some(value).ok_or_else(|| value.expected("a whole number, or a number or symbol in quotes"))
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

pub(super) fn cycles(value: Value) -> Result<Cycle, Diagnostic> {
    value.number(0..=1 << 62).map_err(|_| value.expected("a whole number of cycles"))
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
        let items = |value| non_empty_items(value)?.into_iter().map(number_or_text).collect::<Result<Vec<_>, _>>();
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
    /// What the test loads over the program, by address.
    pub test_memory: &'a [(u32, Vec<u8>)],
    /// Whether the values are compared after the run, when RAM may hold something else.
    pub is_for_the_end: bool,
}

impl Binder<'_> {
    /// A chip's register stands for its address after reset.
    fn in_scope<T>(self, read: impl FnOnce(&StaticScope) -> T) -> T {
        let chip_register = |name: &str| self.program.register(name).map(|register| register.address);
        read(&StaticScope {
            images: &self.program.images,
            cpu: self.machine.cpu(),
            banking: self.machine.banking(),
            may_change: &|address| self.may_change(address),
            chip_register: &chip_register,
        })
    }

    fn may_change(self, address: u32) -> bool {
        let covers = |(start, bytes): &(u32, Vec<u8>)| (address.wrapping_sub(*start) as usize) < bytes.len();
        (self.is_for_the_end && !self.machine.is_rom(address)) || self.test_memory.iter().any(covers)
    }

    fn explain(self, error: StaticError) -> Diagnostic {
        match error {
            StaticError::MissingValue => self.explain(StaticError::NotANumber(String::new())),
            StaticError::NotANumber(text) => {
                Diagnostic::error(format!("`{text}` is not a number")).help("write $1F, 0x1F, %101 or decimal")
            }
            StaticError::NoSymbol(name) => Diagnostic::error(format!("the program has no symbol `{name}`"))
                .suggest(&name, self.program.symbol_names()),
            StaticError::Syntax(error) | StaticError::Evaluation(error) => error,
        }
    }

    /// Whether the address is one that moves with the chip's registers.
    pub fn names_chip_register(self, text: &str) -> bool {
        self.in_scope(|scope| scope.starts_with_chip_register(text))
    }

    fn number(self, value: Value) -> Result<i64, Diagnostic> {
        if let Some(integer) = value.integer() {
            return Ok(integer);
        }
        let text = value.text()?;
        self.in_scope(|scope| scope.value(text)).map_err(|error| value.blame(self.explain(error)))
    }

    /// A negative number is taken in two's complement.
    pub fn fitted(self, value: Value, bits: u32) -> Result<u16, Diagnostic> {
        let number = self.number(value)?;
        if !number::fits(number, bits) {
            return Err(value.error(format!("{number} does not fit in {bits} bits")));
        }
        Ok(number::truncate(number, bits))
    }

    fn in_memory(self, address: i64) -> Result<u32, Diagnostic> {
        self.machine.far_address(address).ok_or_else(|| Diagnostic::error("this is outside memory"))
    }

    fn address_in(self, text: &str) -> Result<u32, Diagnostic> {
        self.in_memory(self.in_scope(|scope| scope.address(text)).map_err(|error| self.explain(error))?)
    }

    pub fn address(self, value: Value) -> Result<u32, Diagnostic> {
        let address = match value.integer() {
            Some(integer) => self.in_memory(integer),
            None => self.address_in(value.text()?),
        };
        address.map_err(|error| value.blame(error))
    }

    pub fn register(self, name: &str) -> Result<RegisterInfo, Diagnostic> {
        let missing = || Diagnostic::error(format!("the {} has no register `{name}`", self.machine.cpu()));
        self.machine.arch().register_named(name).ok_or_else(missing)
    }

    pub fn block(self, Block { entry, contents }: &Block) -> Result<(u32, Vec<u8>), Diagnostic> {
        let start = self.address_in(entry.key).map_err(|error| entry.blame(error))?;
        let byte_order = self.machine.arch().byte_order;
        let word = |&value: &Value| self.fitted(value, 16).map(|word| byte_order.bytes(word));
        let byte = |&value: &Value| {
            let help = "a word is written { word = 1000 }, and text { text = \"Hi\" }";
            self.fitted(value, 8).map(|byte| byte as u8).map_err(|error| error.help(help))
        };
        let bytes = match contents {
            Contents::Bytes(values) => values.iter().map(byte).collect::<Result<_, _>>()?,
            Contents::Words(values) => values.iter().map(word).collect::<Result<Vec<_>, _>>()?.concat(),
            Contents::Text(bytes) => bytes.clone(),
        };
        self.in_memory(i64::from(start) + bytes.len() as i64 - 1).map_err(|error| entry.blame(error))?;
        Ok((start, bytes))
    }
}
