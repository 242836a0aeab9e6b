//! The linear sweep: each instruction is taken to begin where the last one ended.

use rustc_hash::FxHashSet;

use super::Hints;
use super::map::Map;
use crate::analysis::flow::Exit;

/// A byte that begins no whole instruction is data, and the sweep goes on from the next. No instruction reaches over
/// an entry point.
pub(super) fn sweep<'a>(mut map: Map<'a>, hints: &Hints) -> Map<'a> {
    let entries: FxHashSet<u32> = hints.entries.iter().chain(&hints.executed).copied().collect();
    for run in map.space.runs() {
        let mut address = run.address;
        let mut previous = None;
        while ((address - run.address) as usize) < run.length {
            let is_whole = |length| !(1..length as u32).any(|offset| entries.contains(&(address + offset)));
            let Some(step) = map.decode(address).filter(|step| is_whole(step.instruction.length)) else {
                address = address + 1;
                previous = None;
                continue;
            };
            map.add(step, previous);
            (address, previous) = (address + step.instruction.length as u32, Some(address));
            if matches!(step.exit, Exit::Call(_) | Exit::Trap(_))
                && let Some(routine) = map.target(&step).and_then(|target| hints.routines.get(&target))
            {
                map.claim_inline(address, routine.inline);
            }
        }
    }
    map
}
