//! Expressions in options and test files, which are worked out before the program runs.
//!
//! A name is an address or a constant, as in the assembler. Only the bytes of the program's files can be read: a
//! variable or a CPU register would give its first value where the writer may well mean its last. So a CPU register's
//! name means nothing here, a missing variable `x` is an error, and `$A` is ten.

use super::evaluate::{self, Names, Scope};
use super::location::{Evaluated, Location, outside_memory};
use super::parse::{Node, Unary, parse};
use crate::chips::Banking;
use crate::common::{Cpu, Diagnostic, number};
use crate::image::{Image, Symbol};

pub(crate) struct StaticScope<'a> {
    pub images: &'a [Image],
    /// For the order of a word's bytes.
    pub cpu: Cpu,
    /// For the other addresses at which a file may have put a byte.
    pub banking: &'a Banking,
    /// Whether a byte may have changed by the time that the value is used, though a file has filled it.
    pub may_change: &'a dyn Fn(u32) -> bool,
    /// The address of the chip's register that has this name.
    pub chip_register: &'a dyn Fn(&str) -> Option<u16>,
}

/// Why an expression has no value. The caller words the first three, since its advice depends on where the text was.
pub(crate) enum StaticError {
    MissingValue,
    NotANumber(String),
    NoSymbol(String),
    Syntax(Diagnostic),
    /// Such as a division by zero.
    Evaluation(Diagnostic),
}

impl From<Diagnostic> for StaticError {
    fn from(error: Diagnostic) -> StaticError {
        StaticError::Evaluation(error)
    }
}

impl StaticScope<'_> {
    pub fn value(&self, text: &str) -> Result<i64, StaticError> {
        evaluate::value(self, &self.parse(text)?, Names::AsAddresses)
    }

    /// For where an address is wanted. The caller checks that its machine has it.
    pub fn address(&self, text: &str) -> Result<i64, StaticError> {
        let root = self.parse(text)?;
        if matches!(root, Node::Unary(Unary::WordAt, _)) {
            let error =
                Diagnostic::error(format!("`{}` may mean the word's own address, or the one in it", text.trim()));
            return Err(StaticError::Syntax(error.help("for the first, leave `word` out; for the second, add `+0`")));
        }
        evaluate::address(self, &root)
    }

    /// Whether the expression begins with one of the chip's registers, and with no symbol that hides it.
    pub fn starts_with_chip_register(&self, text: &str) -> bool {
        let Ok(root) = self.parse(text) else { return false };
        leading_name(&root).is_some_and(|name| self.symbol(name).is_none() && (self.chip_register)(name).is_some())
    }

    fn parse(&self, text: &str) -> Result<Node, StaticError> {
        parse(text, Some(&|name| self.symbol(name).is_some())).map_err(StaticError::Syntax)
    }

    fn symbol(&self, name: &str) -> Option<&Symbol> {
        self.images.iter().find_map(|image| image.symbol(name))
    }

    /// A later file loads over an earlier one.
    fn byte(&self, address: u32) -> Result<u8, StaticError> {
        let synonyms = self.banking.synonyms(address);
        let in_image = |image: &Image| synonyms.iter().find_map(|&address| image.byte_at(address));
        let byte = self.images.iter().rev().find_map(in_image);
        let byte = byte.ok_or_else(|| not_known_yet(&format!("${address:04X}")))?;
        if synonyms.iter().any(|&address| (self.may_change)(address)) {
            let error = Diagnostic::error(format!("${address:04X} may not keep the byte that the program loads there"));
            return Err(error.help("`expect` can read only ROM, and no key can read what `memory` loads").into());
        }
        Ok(byte)
    }
}

impl Scope for StaticScope<'_> {
    type Error = StaticError;

    const SATURATES: bool = true;

    fn name(&self, name: &str, names: Names) -> Result<Evaluated, StaticError> {
        if let Some(number) = number::parse(name) {
            return Ok(Evaluated::Constant(i64::try_from(number).unwrap_or(i64::MAX)));
        }
        let (value, is_variable) = match self.symbol(name) {
            Some(symbol) => (symbol.number(), symbol.is_label),
            None => ((self.chip_register)(name).ok_or_else(|| unknown(name))?.into(), true),
        };
        // Between square brackets the debugger would read the variable.
        if names == Names::AsValues && is_variable {
            return Err(not_known_yet(&format!("`{name}`")));
        }
        Ok(Evaluated::Constant(value))
    }

    fn read(&self, location: Evaluated) -> Result<i64, StaticError> {
        match location {
            Evaluated::Constant(value) => Ok(value),
            Evaluated::Lvalue(Location::Memory { address, is_word: false }) => Ok(self.byte(address)?.into()),
            Evaluated::Lvalue(Location::Memory { address, is_word: true }) => {
                let bytes = [self.byte(address)?, self.byte(address.wrapping_add(1))?];
                Ok(self.cpu.arch().byte_order.word(bytes).into())
            }
            Evaluated::Lvalue(Location::Register(..)) | Evaluated::Bit(..) => Err(not_known_yet("a register")),
        }
    }

    fn checked_address(&self, number: i64) -> Result<u32, StaticError> {
        u32::try_from(number).map_err(|_| outside_memory(number).into())
    }
}

fn unknown(name: &str) -> StaticError {
    match name.chars().next() {
        None => StaticError::MissingValue,
        Some('0'..='9' | '$' | '%') => StaticError::NotANumber(name.to_owned()),
        Some(_) => StaticError::NoSymbol(name.to_owned()),
    }
}

fn not_known_yet(what: &str) -> StaticError {
    let error = Diagnostic::error(format!("what {what} holds is not known before the program runs"));
    error.help("only the bytes that the program's files fill can be read here").into()
}

fn leading_name(node: &Node) -> Option<&str> {
    match node {
        Node::Name(name) => Some(name),
        Node::Chain(first, _) | Node::Index { base: first, .. } => leading_name(first),
        Node::Unary(Unary::AddressOf | Unary::ByteAt | Unary::WordAt, operand) => leading_name(operand),
        Node::Unary(..) | Node::Number(_) => None,
    }
}
