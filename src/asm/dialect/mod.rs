//! How one family of assemblers writes things. A dialect is data and a few hooks, in a file of its own.

mod as12;
mod asar;
mod codewarrior;
mod evidence;
mod miniide;
mod motorola;
mod sony;
mod spc700_signs;
mod spcasm;
#[cfg(test)]
mod tests;

use std::fmt;

pub(super) use self::evidence::{Candidate, Evidence, SampleLine, candidates};
use super::expand::macros::Substitute;
use super::expand::statements::Separator;
use super::parse::{Cursor, Directive, ExpressionSyntax, Head, NameChars, Parser};
use super::report::Checked;
use super::source::LineId;
use crate::common::{Cpu, Diagnostic};
use crate::isa::Mnemonic;

/// Where the evidence is even, the earlier one is taken.
pub(super) const ALL: &[&Dialect] =
    &[&motorola::MOTOROLA, &as12::AS12, &miniide::MINIIDE, LINKED, &sony::SONY, &asar::ASAR, &spcasm::SPCASM];

/// The one whose sources each have their own symbols, and are joined by `link`.
pub(super) const LINKED: &Dialect = &codewarrior::CODEWARRIOR;

pub(super) struct Dialect {
    pub name: &'static str,
    pub cpus: &'static [Cpu],
    pub forward_references: ForwardReferences,
    pub columns: Columns,
    /// What symbols are made of.
    pub name_chars: NameChars,
    pub expressions: ExpressionSyntax,
    /// Names in capitals, which may also be written after a dot. An earlier table overrides a later one.
    pub directives: &'static [&'static [(&'static str, Directive)]],

    /// Reads a line's label and operation. It also sees lines that are being skipped, so it must change nothing.
    pub head: for<'a> fn(&mut Parser, &mut Cursor<'a>) -> Checked<Head<'a>>,
    /// Reads an instruction's operands into [`Parser::push_argument`], and gives the mnemonic that they belong to.
    pub operands: fn(&mut Parser, Mnemonic, &mut Cursor) -> Checked<Mnemonic>,
    pub macro_parameter: Substitute,
    /// `None` where a statement is a line, with one plain label at most.
    pub statements: Option<&'static Statements>,
    /// `Some` where `parse::fast_lines` reads the commonest lines as `head` and `operands` would.
    pub fast_lines: Option<BeforeFastLine>,
    /// What a line says for this dialect, before any dialect is chosen. It sees every line, so it must be quick.
    pub evidence: fn(&SampleLine) -> Evidence,
}

/// What the dialect does before any line, when told whether it has a label.
pub(super) type BeforeFastLine = fn(&mut Parser, LineId, bool);

/// How a dialect reads statements that need more than a `head`.
pub(super) struct Statements {
    pub case_matters: bool,
    pub separator: Option<Separator>,
    pub read: fn(&mut Parser, &mut Cursor) -> Checked,
    /// Runs after the last line of the last source.
    pub finish: fn(&mut Parser),
}

/// Which form an instruction gets when its address is defined further down.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ForwardReferences {
    /// The longest, as in an assembler of two passes.
    Long,
    /// The longest at first, and then the shortest that fits.
    Shortened,
    /// The shortest at first, and then what it needs. This also finds a short form that fits only because it is short.
    Grown,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Columns {
    /// Blanks separate fields: the first column is for labels, and what follows the operands is a comment.
    Fields,
    /// Blanks mean nothing, and a comment needs its `;`.
    Free,
}

impl Dialect {
    pub fn named(name: &str) -> Result<&'static Dialect, Diagnostic> {
        ALL.iter().copied().find(|dialect| dialect.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names: Vec<_> = ALL.iter().map(|dialect| dialect.name.to_owned()).collect();
            Diagnostic::error(format!("unknown dialect `{name}`: choose {}", super::report::sentence(&names, "or")))
        })
    }

    pub fn is_linked(&self) -> bool {
        std::ptr::eq(self, LINKED)
    }

    pub fn all_directives(&self) -> impl Iterator<Item = &'static (&'static str, Directive)> + use<> {
        self.directives.iter().copied().flatten()
    }
}

impl fmt::Debug for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}
