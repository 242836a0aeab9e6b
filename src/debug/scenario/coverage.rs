//! Which lines ran and which way each branch went, in lcov's format.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;

use rustc_hash::FxHashMap;

use crate::common::Banked;
use crate::debug::{Program, SourceLine, Step};
use crate::image::LineKind;
use crate::isa::{self, Flow};
use crate::machine::Machine;

#[derive(Clone, Copy, Default)]
struct Tally {
    runs: u64,
    /// How often it went elsewhere than to the next instruction.
    jumps: u64,
}

impl Tally {
    fn add(&mut self, other: Tally) {
        self.runs += other.runs;
        self.jumps += other.jumps;
    }
}

/// What ran, by address.
#[derive(Default)]
pub(crate) struct Counts(FxHashMap<Banked, Tally>);

impl Counts {
    pub fn record(&mut self, step: &Step, machine: &Machine) {
        if let Some(instruction) = step.instruction {
            let has_jumped = machine.pc() != step.pc.near().wrapping_add(instruction.length as u16);
            self.0.entry(step.pc).or_default().add(Tally { runs: 1, jumps: has_jumped.into() });
        }
    }
}

/// Each file's lines, and each line's instructions with whether they are branches.
#[derive(Default)]
pub(crate) struct Coverage(BTreeMap<String, BTreeMap<u32, Vec<(bool, Tally)>>>);

impl Coverage {
    /// `machine` has `program` loaded, and has not run.
    pub fn add<'a>(&mut self, program: &Program, machine: &Machine, counts: impl Iterator<Item = &'a Counts>) {
        let mut tallies = FxHashMap::<u32, Tally>::default();
        for (&address, &tally) in counts.flat_map(|counts| &counts.0) {
            let has_page = program.line_at(address).is_some_and(|it| it.line.address > 0xFFFF);
            tallies.entry(if has_page { address.number() } else { address.near().into() }).or_default().add(tally);
        }
        // A line in a macro or a loop is met several times. This counts its instructions so far.
        let mut seen = FxHashMap::<(&str, u32), usize>::default();
        for SourceLine { file, line } in program.lines().filter(|it| it.line.kind == LineKind::Instruction) {
            let identity = program.files.identify(Path::new(file));
            let path = identity.as_deref().and_then(|path| path.to_str()).unwrap_or(file).to_owned();
            let sites = self.0.entry(path).or_default().entry(line.number).or_default();
            let mut address = line.address;
            while address - line.address < line.length {
                let code: Vec<u8> = (address..).take(isa::MAX_LENGTH).map_while(|at| machine.peek_far(at)).collect();
                let instruction = isa::decode(machine.cpu(), &code, address & 0xFFFF);
                let index = seen.entry((file, line.number)).or_default();
                if *index == sites.len() {
                    sites.push((instruction.is_some_and(|it| it.mnemonic.flow() == Flow::Branch), Tally::default()));
                }
                sites[*index].1.add(tallies.get(&address).copied().unwrap_or_default());
                *index += 1;
                address += instruction.map_or(1, |instruction| instruction.length as u32);
            }
        }
    }

    /// Of a branch's two outcomes, the first is that it was taken.
    pub fn lcov(&self) -> String {
        let mut text = String::new();
        for (file, lines) in &self.0 {
            let _ = writeln!(text, "TN:\nSF:{}", file.replace(char::is_control, "?"));
            let mut outcomes = 0;
            let mut outcomes_hit = 0;
            let mut lines_hit = 0;
            for (number, sites) in lines {
                let runs = sites.iter().map(|(_, tally)| tally.runs).max().unwrap_or(0);
                lines_hit += usize::from(runs > 0);
                let _ = writeln!(text, "DA:{number},{runs}");
                for (block, (_, tally)) in sites.iter().filter(|(is_branch, _)| *is_branch).enumerate() {
                    for (way, count) in [tally.jumps, tally.runs - tally.jumps].into_iter().enumerate() {
                        outcomes += 1;
                        outcomes_hit += usize::from(count > 0);
                        let count = if runs == 0 { "-".to_owned() } else { count.to_string() };
                        let _ = writeln!(text, "BRDA:{number},{block},{way},{count}");
                    }
                }
            }
            let _ =
                writeln!(text, "BRF:{outcomes}\nBRH:{outcomes_hit}\nLF:{}\nLH:{lines_hit}\nend_of_record", lines.len());
        }
        text
    }
}
