//! What makes a source be read a second time.

use std::collections::BTreeSet;

use crate::common::Cpu;

/// What must be known before the first line, though any line may reveal it.
/// When one does, the source is read again from the start.
#[derive(Clone, Default, PartialEq, Eq)]
pub(in crate::asm) struct Assumptions {
    pub cpu: Option<Cpu>,
    /// Two symbols differ only in letter case.
    pub case_matters: bool,
    /// In a dialect in which case matters, a name is used in another than that of its definition.
    pub has_wrong_case: bool,
    /// Names of built-in includes that a source defines below their first use, with the number of that source.
    pub overridden_built_ins: BTreeSet<(usize, String)>,
    /// Symbols that are spelled like registers, and win where an operand could be either.
    pub register_like_symbols: Vec<String>,
    /// Symbols of inner scopes that are used above their definitions, where an outer one could have been meant.
    pub late_symbols: BTreeSet<String>,
}
