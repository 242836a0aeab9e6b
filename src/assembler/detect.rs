//! What a glance at the sources tells of their dialect and their CPU. Each dialect knows its own signs.

use crate::asm::core::dialect::{Dialect, Evidence, SampleLine};
use crate::asm::core::source_file::SourceFile;
use crate::asm::dialects;
use crate::common::Cpu;

/// A source shows its idioms early, and a wrong guess is mended by trying the other dialects.
const LINES_SAMPLED: usize = 2000;
/// What the dialects call the directive that names the CPU.
const CPU_DIRECTIVES: &[&str] = &["CPU", "PROCESSOR", "ARCH"];

/// All the evidence for one dialect.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub dialect: &'static Dialect,
    proofs: u32,
    hints: u32,
    /// Some line may get other bytes from it than from the rest.
    pub is_ambiguous: bool,
    /// The CPU that its evidence tells, for a source with no directive that does.
    pub cpu: Option<Cpu>,
}

impl Candidate {
    fn new(dialect: &'static Dialect) -> Candidate {
        Candidate { dialect, proofs: 0, hints: 0, is_ambiguous: false, cpu: None }
    }

    /// One proof outweighs any number of hints.
    pub fn weight(&self) -> (u32, u32) {
        (self.proofs, self.hints)
    }

    pub fn lacks_proof_of(&self, other: &Candidate) -> bool {
        self.proofs == 0 && other.proofs > 0
    }

    /// True too if the CPU is not known.
    fn is_for(&self, cpu: Option<Cpu>) -> bool {
        cpu.is_none_or(|cpu| self.dialect.cpus.contains(&cpu))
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

/// The dialects that the sources could be in, the likeliest first, and in the order of [`dialects::ALL`] among equals.
/// `cpu` and `chosen` are what the user has said. There is at least one candidate, and only `chosen` if there is such.
pub(super) fn candidates(sources: &[SourceFile], cpu: Option<Cpu>, chosen: Option<&'static Dialect>) -> Vec<Candidate> {
    let mut candidates: Vec<Candidate> = match chosen {
        Some(dialect) => vec![Candidate::new(dialect)],
        None => dialects::ALL.iter().map(|dialect| Candidate::new(dialect)).filter(|it| it.is_for(cpu)).collect(),
    };
    if chosen.is_some() && cpu.is_some() {
        return candidates;
    }
    let mut named_cpu = None;
    let lines = sources.iter().flat_map(|source| source.text.lines().take(LINES_SAMPLED));
    for mut line in lines.filter_map(SampleLine::new) {
        if cpu.or(named_cpu).is_none()
            && let Some(name) = line.operand_of(CPU_DIRECTIVES)
        {
            named_cpu = Cpu::from_name(name.trim_matches(['"', '\'']));
            candidates.retain(|candidate| chosen.is_some() || candidate.is_for(named_cpu));
        }
        line.cpu = cpu.or(named_cpu);
        for candidate in &mut candidates {
            candidate.weigh(&line);
        }
    }
    for candidate in &mut candidates {
        if let [only] = *candidate.dialect.cpus
            && (chosen.is_some() || candidate.proofs > 0 || named_cpu.is_some())
        {
            candidate.cpu = Some(only);
        } else if named_cpu.is_some() {
            // The directive may be in code that is switched off, so it is left to the parser.
            candidate.cpu = None;
        }
    }
    candidates.sort_by_key(|candidate| std::cmp::Reverse(candidate.weight()));
    candidates
}
