//! The kinds of warning, and which of them are turned off.

use super::wording::sentence;
use crate::common::Diagnostic;

/// What a comment says before the names. Other assemblers pass over it.
const MARK: &str = "eclock: allow";

macro_rules! warnings {
    ($($kind:ident = $name:literal,)*) => {
        #[derive(Clone, Copy)]
        pub(crate) enum Warning { $($kind,)* }
        const NAMES: &[&str] = &[$($name,)*];
    };
}

warnings! {
    AfterEnd = "after-end",
    Cpu = "cpu",
    CutOperand = "cut-operand",
    Dialect = "dialect",
    Entry = "entry",
    LeftOut = "left-out",
    LostData = "lost-data",
    MissingHash = "missing-hash",
    MnemonicLabel = "mnemonic-label",
    OpenText = "open-text",
    Overlap = "overlap",
    Pasted = "pasted",
    Print = "print",
    Prm = "prm",
    Quote = "quote",
    StrayHash = "stray-hash",
    TrailingComma = "trailing-comma",
    Truncated = "truncated",
    UnusedSection = "unused-section",
    User = "user",
}

impl Warning {
    pub fn name(self) -> &'static str {
        NAMES[self as usize]
    }
}

/// A set of warnings that are not given.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Allowed(u64);

impl Allowed {
    pub fn named(name: &str) -> Result<Allowed, Diagnostic> {
        match NAMES.iter().position(|known| known.eq_ignore_ascii_case(name)) {
            Some(index) => Ok(Allowed(1 << index)),
            None if name.eq_ignore_ascii_case("all") => Ok(Allowed(u64::MAX)),
            None => {
                let names: Vec<_> = NAMES.iter().chain(&["all"]).map(|&name| name.to_owned()).collect();
                Err(Diagnostic::error(format!("unknown warning `{name}`: choose {}", sentence(&names, "or"))))
            }
        }
    }

    /// Those named after the mark, up to the first word that is no warning.
    pub fn in_line(line: &str) -> Allowed {
        let names = line.split_once(MARK).map_or("", |(_, names)| names).split([' ', '\t', ',']);
        let named = names.filter(|name| !name.is_empty()).map_while(|name| Allowed::named(name).ok());
        named.fold(Allowed::default(), Allowed::and)
    }

    /// Those named in comments that have a line to themselves.
    pub fn in_file(text: &str) -> Allowed {
        let comments = text.lines().filter(|line| line.trim_start().starts_with([';', '*']));
        comments.map(Allowed::in_line).fold(Allowed::default(), Allowed::and)
    }

    pub fn and(self, other: Allowed) -> Allowed {
        Allowed(self.0 | other.0)
    }

    pub fn has(self, kind: Warning) -> bool {
        self.0 & (1 << kind as u32) != 0
    }
}
