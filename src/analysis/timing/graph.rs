//! The shape of the code: which instructions belong to a routine, and where its loops are.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::space::Space;
use crate::analysis::step::{Exit, Step};
use crate::common::Banked;

/// The instructions that `entry` leads to without going into calls, leaving out those in `seen`, which gains them.
pub(super) fn body(space: &Space, entry: Banked, seen: &mut FxHashSet<Banked>) -> BTreeMap<Banked, Step> {
    let mut steps = BTreeMap::new();
    let mut pending = vec![entry];
    while let Some(address) = pending.pop() {
        let Some(step) = seen.insert(address).then(|| space.step(address)).flatten() else { continue };
        match step.exit {
            Exit::Next | Exit::Call(_) | Exit::Trap(Some(_)) => pending.push(step.next),
            Exit::Branch(target) => pending.extend([step.next, target]),
            Exit::Jump(target) => pending.extend(target),
            Exit::Trap(None) | Exit::Return | Exit::Stop => {}
        }
        steps.insert(address, step);
    }
    steps
}

fn target(step: &Step) -> Option<Banked> {
    if let Exit::Branch(target) | Exit::Jump(Some(target)) = step.exit { Some(target) } else { None }
}

#[derive(Default)]
pub(super) struct Graph {
    seen: FxHashSet<Banked>,
    /// The address of every byte of an instruction.
    pub code: FxHashSet<Banked>,
    /// For the first instruction of a loop, the last of each loop that begins there, innermost first.
    loops: FxHashMap<Banked, Vec<Banked>>,
}

impl Graph {
    /// Takes in what `entry` leads to, and says how many instructions were new.
    pub fn explore(&mut self, space: &Space, entry: Banked) -> usize {
        if self.seen.contains(&entry) {
            return 0;
        }
        let steps = body(space, entry, &mut self.seen);
        let mut backward: BTreeMap<Banked, Vec<Banked>> = BTreeMap::new();
        for (&address, step) in &steps {
            self.code.extend(step.byte_addresses());
            if let Some(first) = target(step).filter(|&first| first <= address) {
                backward.entry(first).or_default().push(address);
            }
        }
        for (first, ends) in backward {
            // A branch back that something else jumps past is a `continue`, and not the end of an inner loop.
            let is_closed = |&last: &Banked| steps.range(first..last).take(256).all(|(_, it)| target(it) <= Some(last));
            let loops = self.loops.entry(first).or_default();
            loops.extend(ends.iter().copied().filter(is_closed).chain(ends.last().copied()));
            loops.sort_unstable();
            loops.dedup();
        }
        steps.len()
    }

    pub fn loop_ends(&self, first: Banked) -> &[Banked] {
        self.loops.get(&first).map_or(&[], Vec::as_slice)
    }
}
