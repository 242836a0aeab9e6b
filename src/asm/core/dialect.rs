//! What describes a dialect: its name, its syntax, and how to recognise it.

use std::fmt;

use super::parse::Syntax;
use crate::common::Cpu;

#[derive(Clone, Copy)]
pub(crate) struct Dialect {
    /// As `--dialect` takes it.
    pub name: &'static str,
    pub cpus: &'static [Cpu],
    pub syntax: Syntax,
    /// Each source is a unit with symbols of its own, and the linker joins them.
    pub is_linked: bool,
    /// An unsupported CPU whose sources can pass for this dialect's, because it has instructions of the same names.
    pub lookalike_cpu: Option<&'static str>,
    /// What a line says for this dialect, before any dialect is chosen. It sees many lines, so it must be quick.
    pub evidence: fn(&SampleLine) -> Evidence,
}

impl fmt::Debug for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// What one line says for one dialect.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Evidence {
    None,
    /// This dialect may give the line other bytes than the rest do, so a tie is worth a second reading.
    Ambiguous,
    /// An idiom of this dialect's users. It decides unless there is proof, or more hints, for another.
    Hint,
    /// Something that only this dialect has.
    Proof,
    /// Proof that tells the CPU too, as the include of a device file does.
    ProofFor(Cpu),
}

/// A line that is no comment, split at blanks before anything is known of its syntax.
pub(crate) struct SampleLine<'a> {
    /// The line up to its first `;`, without blanks around it.
    pub text: &'a str,
    pub is_indented: bool,
    /// The first three words, or empty. The first may be a label.
    pub words: [&'a str; 3],
    /// As far as the user or the lines above have told.
    pub cpu: Option<Cpu>,
}

impl<'a> SampleLine<'a> {
    /// `None` for an empty line or a comment.
    pub fn new(line: &'a str) -> Option<SampleLine<'a>> {
        let comment_start = memchr::memchr(b';', line.as_bytes()).unwrap_or(line.len());
        let text = line[..comment_start].trim_ascii();
        if text.is_empty() || text.starts_with('*') {
            return None;
        }
        let mut words = text.split_ascii_whitespace();
        let words = std::array::from_fn(|_| words.next().unwrap_or(""));
        Some(SampleLine { text, is_indented: line.starts_with([' ', '\t']), words, cpu: None })
    }

    /// If the operation is one of `names`, in any letter case and with or without a dot: the word after it.
    /// A word in the first column counts unless it ends with `:`, though it may be a label.
    #[inline(always)]
    pub fn operand_of(&self, names: &[&str]) -> Option<&'a str> {
        let is_named = |word: &str| {
            let word = word.strip_prefix('.').unwrap_or(word);
            names.iter().any(|name| name.eq_ignore_ascii_case(word))
        };
        let [first, second, third] = self.words;
        if is_named(first) {
            return Some(second);
        }
        let may_have_label = !self.is_indented || first.ends_with(':');
        (may_have_label && is_named(second)).then_some(third)
    }

    #[inline(always)]
    pub fn has_operation(&self, names: &[&str]) -> bool {
        self.operand_of(names).is_some()
    }
}
