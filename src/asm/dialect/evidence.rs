//! What a glance at the source tells of its dialect and its CPU. Each dialect knows its own signs.

use super::{ALL, Dialect};
use crate::asm::read::SourceFile;
use crate::common::Cpu;

/// A source shows its idioms early, and a wrong guess is mended by trying the other dialects.
const LINES_SEEN: usize = 2000;

/// A line that is no comment, split at blanks before anything is known of its syntax.
pub(in crate::asm) struct SampleLine<'a> {
    /// The line up to its first `;`, without blanks around it.
    pub text: &'a str,
    pub is_indented: bool,
    /// The first three words, or empty. The first may be a label.
    pub words: [&'a str; 3],
    /// As far as the user or the lines above have told.
    pub cpu: Option<Cpu>,
}

/// What one line says for one dialect.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::asm) enum Evidence {
    None,
    /// This dialect may give the line other bytes than the rest do, so a tie is worth a second reading.
    Ambiguous,
    /// An idiom of this dialect's users. It decides unless there is proof, or more hints, for another.
    Hint,
    /// Something that only this dialect has.
    Proof,
    /// The same, and it tells the CPU too, as the include of a device file does.
    ProofFor(Cpu),
}

impl<'a> SampleLine<'a> {
    fn new(line: &'a str) -> Option<SampleLine<'a>> {
        let text = line[..memchr::memchr(b';', line.as_bytes()).unwrap_or(line.len())].trim_ascii();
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
        ((!self.is_indented || first.ends_with(':')) && is_named(second)).then_some(third)
    }

    #[inline(always)]
    pub fn has_operation(&self, names: &[&str]) -> bool {
        self.operand_of(names).is_some()
    }
}

/// All the evidence for one dialect.
#[derive(Clone, Copy)]
pub(in crate::asm) struct Candidate {
    pub dialect: &'static Dialect,
    proofs: u32,
    hints: u32,
    pub is_ambiguous: bool,
    /// The CPU that its evidence tells, for a source with no directive that does.
    pub cpu: Option<Cpu>,
}

impl Candidate {
    pub fn weight(&self) -> (u32, u32) {
        (self.proofs, self.hints)
    }

    pub fn lacks_proof_of(&self, other: &Candidate) -> bool {
        self.proofs == 0 && other.proofs > 0
    }

    fn weigh(&mut self, line: &SampleLine) {
        match (self.dialect.evidence)(line) {
            Evidence::None => {}
            Evidence::Ambiguous => self.is_ambiguous = true,
            Evidence::Hint => self.hints += 1,
            Evidence::Proof => self.proofs += 1,
            Evidence::ProofFor(cpu) => {
                self.proofs += 1;
                self.cpu.get_or_insert(cpu);
            }
        }
    }
}

/// The dialects that the sources could be in, the likeliest first, and in the order of [`ALL`] among equals.
/// There is at least one, and only `chosen` if there is such.
pub(in crate::asm) fn candidates(
    sources: &[SourceFile],
    cpu: Option<Cpu>,
    chosen: Option<&'static Dialect>,
) -> Vec<Candidate> {
    let blank = |dialect| Candidate { dialect, proofs: 0, hints: 0, is_ambiguous: false, cpu: None };
    let fits = |dialect: &Dialect, cpu: Option<Cpu>| cpu.is_none_or(|cpu| dialect.cpus.contains(&cpu));
    let mut candidates: Vec<_> = match chosen {
        Some(dialect) => vec![blank(dialect)],
        None => ALL.iter().copied().filter(|dialect| fits(dialect, cpu)).map(blank).collect(),
    };
    if chosen.is_some() && cpu.is_some() {
        return candidates;
    }
    let mut named = None;
    for mut line in sources.iter().flat_map(|source| source.text.lines().take(LINES_SEEN)).filter_map(SampleLine::new) {
        if cpu.or(named).is_none() {
            let name = line.operand_of(&["CPU", "PROCESSOR", "ARCH"]);
            named = name.and_then(|name| Cpu::from_name(name.trim_matches(['"', '\''])));
            candidates.retain(|candidate| chosen.is_some() || fits(candidate.dialect, named));
        }
        line.cpu = cpu.or(named);
        candidates.iter_mut().for_each(|candidate| candidate.weigh(&line));
    }
    for candidate in &mut candidates {
        if let [only] = *candidate.dialect.cpus
            && (chosen.is_some() || candidate.proofs > 0 || named.is_some())
        {
            candidate.cpu = Some(only);
        } else if named.is_some() {
            candidate.cpu = None;
        }
    }
    candidates.sort_by_key(|candidate| std::cmp::Reverse(candidate.weight()));
    candidates
}
