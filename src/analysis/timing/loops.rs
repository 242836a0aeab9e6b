//! How often a loop goes round: by following it, by trying every value of a counter, or as a comment says.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::cost::Cost;
use super::effect::accumulator_pair;
use super::interpreter::{Destination, Interpreter, Path, PathSet, Region};
use super::result::Reason;
use super::state::{A, B, Byte, FLAGS, SP, Slot, State, Word, X, Y};
use crate::common::Banked;

/// Passes in a row with no known test of the loop's end, after which following it is no use. Shifting a word out
/// takes sixteen.
const MOST_UNDECIDED_PASSES: u32 = 17;
/// Enough for any 16-bit counter.
const MOST_PASSES: u32 = 0x1_0001;
/// For a loop that has no worst time anyway, and is followed for the sake of the best.
const MOST_UNBOUNDED_PASSES: u32 = 256;
/// For a loop that nothing but its counter can end.
const MOST_CERTAIN_PASSES: u32 = 1 << 20;

/// One pass, from one value of a counter.
struct Iteration {
    next: Option<(u16, Cost)>,
    exits: Vec<(Destination, Cost)>,
    /// The iterations that lead to this one and are still to be added up.
    waiting: u32,
    arrival: Option<Cost>,
}

impl Interpreter<'_> {
    /// The paths out of a loop that is entered in `entry`.
    pub fn repeat(&mut self, first: Banked, last: Banked, entry: &State) -> PathSet {
        let region = Region::Loop { first, last };
        let bounds = self.program.bounds;
        let is_innermost = self.graph.loop_ends(first).first().is_none_or(|&end| end >= last);
        let is_inner_end = first != last && self.graph.loop_ends(first).contains(&first);
        let on_first = bounds.get(&first).filter(|_| is_innermost && !is_inner_end);
        let bound = bounds.get(&last).filter(|_| self.graph.loop_ends(first).contains(&last)).or(on_first).copied();
        let mut exits = PathSet::default();
        let mut path = Path { destination: Destination::At(first), state: entry.clone(), cost: Cost::ZERO };
        let mut passes = 0;
        let mut undecided = 0;
        let mut is_unbounded = false;
        let pointer_stores = self.pointer_stores;
        while undecided < MOST_UNDECIDED_PASSES
            && passes < if exits.0.is_empty() { MOST_CERTAIN_PASSES } else { MOST_PASSES }
        {
            let before = (passes < 4 || passes.is_power_of_two()).then(|| path.state.clone());
            let mut pass = self.pass(region, path.state, path.cost);
            for exit in pass.exits.0 {
                exits.add(exit);
            }
            passes += 1;
            let Some(again) = pass.again.0.pop() else { return exits };
            // A comment that no run can keep to is not believed.
            if bound == Some(passes) && !exits.0.is_empty() {
                return exits;
            }
            path = again;
            undecided = if pass.decided == 0 { undecided + 1 } else { 0 };
            is_unbounded = exits.0.iter().chain([&path]).any(|path| path.cost.worst.is_err());
            let is_enough = is_unbounded && (undecided > 0 || passes >= MOST_UNBOUNDED_PASSES);
            // A survey wants the stores that a counter allows, and not those of a buffer that might overflow.
            let is_uncounted = !exits.0.is_empty() && undecided > 0;
            let is_surveyed = self.is_surveying() && (is_uncounted || self.pointer_stores == pointer_stores);
            if is_enough || is_surveyed || before.is_some_and(|before| before == path.state) {
                break;
            }
        }
        let left = bound.and_then(|bound| bound.checked_sub(passes + 1));
        if let Some(counted) =
            (left.is_none() && !is_unbounded && !self.is_surveying()).then(|| self.count(region, entry)).flatten()
        {
            return counted;
        }
        let invariant = self.fixed_point(region, path.state.clone());
        let pass = self.pass(region, invariant, Cost::ZERO);
        match (left, pass.again.0.first()) {
            (_, None) => {}
            (Some(left), Some(again)) if !pass.exits.0.is_empty() => {
                path.cost = self.worst_paths.after_up_to(path.cost, again.cost, left);
            }
            _ => {
                let reason = if pass.exits.0.is_empty() && exits.0.is_empty() { Reason::Endless } else { Reason::Loop };
                // What stopped an earlier pass is more likely to be the cause.
                let earlier = exits.0.iter().find_map(|exit| exit.cost.worst.err());
                path.cost = earlier.map_or(path.cost, |obstacle| path.cost.blocked(obstacle));
                path = path.blocked(Destination::Endless, last, reason);
                exits.add(path.clone());
            }
        }
        for exit in pass.exits.0 {
            exits.add(Path { cost: self.worst_paths.after(path.cost, exit.cost), ..exit });
        }
        exits
    }

    /// What holds at the start of every pass from `state` on.
    fn fixed_point(&mut self, region: Region, mut state: State) -> State {
        loop {
            let before = state.clone();
            for again in self.pass(region, before.clone(), Cost::ZERO).again.0.iter() {
                state.join(&again.state);
            }
            if state == before {
                return state;
            }
        }
    }

    /// Looks for a counter that ends the loop whatever it starts from.
    fn count(&mut self, region: Region, entry: &State) -> Option<PathSet> {
        let invariant = self.fixed_point(region, entry.clone());
        let decided = self.pass(region, invariant.clone(), Cost::ZERO).decided;
        let is_open = |slot: &Slot| invariant.get(*slot).value().is_none();
        let is_data = |slot: &Slot| !matches!(*slot, Slot::Register(at) if at >= SP[0].min(FLAGS));
        let slots: Vec<Slot> = self.footprint.slots().filter(is_data).filter(is_open).take(24).collect();
        let is_word = |pair: &&[Slot]| match **pair {
            [Slot::Register(high), Slot::Register(low)] => [[A, B], X, Y].contains(&[high, low]),
            [Slot::Ram(high), Slot::Ram(low)] => high + 1 == low,
            [Slot::Stack(high), Slot::Stack(low)] => high.wrapping_add(1) == low,
            _ => false,
        };
        // The halves of the CPU's pair need not be neighbours among the slots.
        let pair = accumulator_pair(self.program.space.arch()).map(Slot::Register);
        let is_apart = !is_word(&&pair[..]) && pair.iter().all(|half| slots.contains(half));
        let mut counters = slots.chunks(1).chain(slots.windows(2).filter(is_word)).chain(is_apart.then_some(&pair[..]));
        counters.find_map(|counter| {
            let trial = self.pass(region, with(&invariant, counter, 0x0303), Cost::ZERO);
            (trial.decided > decided).then(|| self.count_with(region, entry, &invariant, counter))?
        })
    }

    fn count_with(&mut self, region: Region, entry: &State, invariant: &State, counter: &[Slot]) -> Option<PathSet> {
        let (value, known) = counter.iter().fold((0_u16, 0xFFFF_u16), |(value, known), &slot| {
            let bits = entry.get(slot).bits();
            (value << 8 | u16::from(bits.0), known << 8 | u16::from(bits.1))
        });
        let mut iterations: FxHashMap<u16, Iteration> = FxHashMap::default();
        let mut ends = PathSet::default();
        for start in (0..=u16::MAX).filter(|start| start & known == value) {
            let mut at = Some(start);
            while let Some(count) = at.filter(|count| !iterations.contains_key(count)) {
                let mut pass = self.pass(region, with(invariant, counter, count), Cost::ZERO);
                let next = match pass.again.0.pop() {
                    Some(again) => Some((read(&again.state, counter).filter(|&next| next != count)?, again.cost)),
                    None => None,
                };
                if self.budget <= 0 {
                    return None;
                }
                let exits = pass.exits.0.iter().map(|exit| (exit.destination, exit.cost)).collect();
                for exit in pass.exits.0 {
                    ends.add(exit);
                }
                let arrival = (count & known == value).then_some(Cost::ZERO);
                iterations.insert(count, Iteration { next, exits, waiting: 0, arrival });
                at = next.map(|(next, _)| next);
            }
        }
        let costs = self.add_up(iterations)?;
        for end in ends.0.iter_mut() {
            end.cost = costs[&end.destination];
        }
        Some(ends)
    }

    /// The cost of reaching each destination, unless some values of the counter lead back to themselves.
    fn add_up(&mut self, mut iterations: FxHashMap<u16, Iteration>) -> Option<BTreeMap<Destination, Cost>> {
        for next in iterations.values().filter_map(|iteration| iteration.next.map(|next| next.0)).collect::<Vec<_>>() {
            iterations.get_mut(&next)?.waiting += 1;
        }
        let mut ready: Vec<u16> =
            iterations.iter().filter(|(_, iteration)| iteration.waiting == 0).map(|(&at, _)| at).collect();
        let mut costs = BTreeMap::new();
        while let Some(count) = ready.pop() {
            let iteration = iterations.remove(&count)?;
            let arrival = iteration.arrival?;
            for (destination, cost) in iteration.exits {
                let cost = self.worst_paths.after(arrival, cost);
                costs.entry(destination).and_modify(|other: &mut Cost| *other = other.either(cost)).or_insert(cost);
            }
            if let Some((next, cost)) = iteration.next {
                let cost = self.worst_paths.after(arrival, cost);
                let later = iterations.get_mut(&next)?;
                later.arrival = Some(later.arrival.map_or(cost, |other| other.either(cost)));
                later.waiting -= 1;
                if later.waiting == 0 {
                    ready.push(next);
                }
            }
        }
        iterations.is_empty().then_some(costs)
    }
}

fn with(state: &State, counter: &[Slot], count: u16) -> State {
    let mut state = state.clone();
    for (&slot, byte) in counter.iter().rev().zip(count.to_le_bytes()) {
        state.set(slot, Byte::exactly(byte));
    }
    state
}

fn read(state: &State, counter: &[Slot]) -> Option<u16> {
    let bytes: Vec<Byte> = counter.iter().map(|&slot| state.get(slot)).collect();
    if let Word::Known(count) = Word::of(&bytes) { Some(count) } else { None }
}
