//! The linear sweep: each instruction is taken to begin where the last one ended.

use rustc_hash::FxHashSet;

use super::code_map::CodeMap;
use super::hints::Hints;
use crate::analysis::step::Exit;
use crate::common::Banked;

/// A byte that begins no whole instruction is data, and the sweep goes on from the next. No instruction reaches over
/// an entry point.
pub(super) fn sweep<'a>(mut map: CodeMap<'a>, hints: &Hints) -> CodeMap<'a> {
    let entries: FxHashSet<Banked> = hints.entries.iter().chain(&hints.executed).copied().collect();
    for run in map.space.runs() {
        let mut address = run.address;
        let mut previous = None;
        while address < run.end() {
            let is_whole = |length| !address.span(length).skip(1).any(|inside| entries.contains(&inside));
            let Some(step) = map.decode(address).filter(|step| is_whole(step.instruction.length)) else {
                address += 1;
                previous = None;
                continue;
            };
            map.add(step, previous);
            previous = Some(address);
            address = step.end();
            if matches!(step.exit, Exit::Call(_) | Exit::Trap(_))
                && let Some(routine) = map.target(&step).and_then(|target| hints.routines.get(&target))
            {
                map.claim_inline(address, routine.inline);
            }
        }
    }
    map
}
