//! Where X and Y hold the same number on every path, as after `LDX #$1000`.

use super::code_map::CodeMap;
use super::routines::{self, Routines};
use crate::analysis::step::Exit;
use crate::isa::Register;

/// X and Y.
pub(super) type Known = [Option<u16>; 2];

/// What is known before each of the map's steps.
pub(super) fn find(map: &CodeMap) -> Vec<Known> {
    let mut routines = Routines::default();
    let mut known: Vec<Option<Known>> = vec![None; map.steps.len()];
    // Steps are in the order of their finding, so one that no earlier step has led to is a start.
    for start in 0..map.steps.len() {
        let mut pending = Vec::from_iter(known[start].is_none().then_some((start, [None; 2])));
        while let Some((number, arriving)) = pending.pop() {
            let before = known[number].map_or(arriving, |old| common(old, arriving));
            if known[number].replace(before) == Some(before) {
                continue;
            }
            let step = &map.steps[number];
            let loaded = routines::constant_loaded(step);
            let after = [(0, Register::X), (1, Register::Y)].map(|(at, register)| match loaded {
                Some((to, value)) if to == register => Some(value),
                _ => before[at].filter(|_| !routines::writes(step, register)),
            });
            let mut go = |address, values| pending.extend(map.number(address).map(|number| (number, values)));
            let target = map.target(step);
            for &address in target.iter().chain(map.destinations_of(step.address)) {
                go(address, after);
            }
            match (step.exit, target) {
                (Exit::Next | Exit::Branch(_) | Exit::Trap(_), _) => go(step.next, after),
                (Exit::Call(_), Some(target)) if after != [None; 2] => {
                    let keeps = routines.summary(map.space, target).keeps;
                    go(step.next, [0, 1].map(|at| after[at].filter(|_| keeps[at])));
                }
                (Exit::Call(_), _) => go(step.next, [None; 2]),
                _ => {}
            }
        }
    }
    known.into_iter().map(Option::unwrap_or_default).collect()
}

/// What holds on both paths.
fn common(one: Known, other: Known) -> Known {
    [0, 1].map(|at| one[at].filter(|_| one[at] == other[at]))
}
