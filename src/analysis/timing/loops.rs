//! How often a loop goes round: by following it, by trying every value of a counter, or as a comment says.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Reason;
use super::cost::Cost;
use super::state::{A, B, Byte, FLAGS, SP, Slot, State, Word, X, Y};
use super::walk::{Goal, Region, Walker, Way, Ways};
use crate::common::Cpu;

/// Passes in a row with no known test of the loop's end, after which following it is no use. Shifting a word out
/// takes sixteen.
const MOST_BLIND_PASSES: u32 = 17;
/// Enough for any 16-bit counter.
const MOST_PASSES: u32 = 0x1_0001;
/// For a loop that has no worst time anyway, and is followed for the sake of the best.
const MOST_HOPELESS_PASSES: u32 = 256;
/// For a loop that nothing but its counter can end.
const MOST_CERTAIN_PASSES: u32 = 1 << 20;

/// One pass, from one value of a counter.
struct Turn {
    next: Option<(u16, Cost)>,
    exits: Vec<(Goal, Cost)>,
    /// The turns that lead to this one and are still to be added up.
    waiting: u32,
    arrival: Option<Cost>,
}

impl Walker<'_> {
    /// The ways out of a loop that is entered in `entry`.
    pub fn repeat(&mut self, first: u32, last: u32, entry: &State) -> Ways {
        let region = Region::Loop { first, last };
        let bounds = self.program.bounds;
        let is_innermost = self.graph.loop_ends(first).first().is_none_or(|&end| end >= last);
        let is_inner_end = first != last && self.graph.loop_ends(first).contains(&first);
        let on_first = bounds.get(&first).filter(|_| is_innermost && !is_inner_end);
        let bound = bounds.get(&last).filter(|_| self.graph.loop_ends(first).contains(&last)).or(on_first).copied();
        let mut exits = Ways::default();
        let mut way = Way { goal: Goal::At(first), state: entry.clone(), cost: Cost::ZERO };
        let mut passes = 0;
        let mut blind = 0;
        let mut is_hopeless = false;
        let pointer_stores = self.pointer_stores;
        while blind < MOST_BLIND_PASSES && passes < if exits.0.is_empty() { MOST_CERTAIN_PASSES } else { MOST_PASSES } {
            let before = (passes < 4 || passes.is_power_of_two()).then(|| way.state.clone());
            let mut pass = self.pass(region, way.state, way.cost);
            for exit in pass.exits.0 {
                exits.add(exit);
            }
            passes += 1;
            let Some(again) = pass.again.0.pop() else { return exits };
            // A comment that no run can keep to is not believed.
            if bound == Some(passes) && !exits.0.is_empty() {
                return exits;
            }
            way = again;
            blind = if pass.decided == 0 { blind + 1 } else { 0 };
            is_hopeless = exits.0.iter().chain([&way]).any(|way| way.cost.worst.is_err());
            let is_enough = is_hopeless && (blind > 0 || passes >= MOST_HOPELESS_PASSES);
            // A survey wants the stores that a counter allows, and not those of a buffer that might overflow.
            let is_uncounted = !exits.0.is_empty() && blind > 0;
            let is_surveyed = self.survey.is_none() && (is_uncounted || self.pointer_stores == pointer_stores);
            if is_enough || is_surveyed || before.is_some_and(|before| before == way.state) {
                break;
            }
        }
        let left = bound.and_then(|bound| bound.checked_sub(passes + 1));
        if let Some(counted) =
            (left.is_none() && !is_hopeless && self.survey.is_some()).then(|| self.count(region, entry)).flatten()
        {
            return counted;
        }
        let settled = self.settle(region, way.state.clone());
        let pass = self.pass(region, settled, Cost::ZERO);
        match (left, pass.again.0.first()) {
            (_, None) => {}
            (Some(left), Some(again)) if !pass.exits.0.is_empty() => {
                way.cost = self.paths.after_up_to(way.cost, again.cost, left);
            }
            _ => {
                let reason = if pass.exits.0.is_empty() && exits.0.is_empty() { Reason::Endless } else { Reason::Loop };
                // What stopped an earlier pass is more likely to be the cause.
                let earlier = exits.0.iter().find_map(|exit| exit.cost.worst.err());
                way.cost = earlier.map_or(way.cost, |obstacle| way.cost.blocked(obstacle));
                way = way.blocked(Goal::Endless, last, reason);
                exits.add(way.clone());
            }
        }
        for exit in pass.exits.0 {
            exits.add(Way { cost: self.paths.after(way.cost, exit.cost), ..exit });
        }
        exits
    }

    /// What holds at the start of every pass from `state` on.
    fn settle(&mut self, region: Region, mut state: State) -> State {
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
    fn count(&mut self, region: Region, entry: &State) -> Option<Ways> {
        let settled = self.settle(region, entry.clone());
        let decided = self.pass(region, settled.clone(), Cost::ZERO).decided;
        let is_open = |slot: &Slot| settled.get(*slot).value().is_none();
        let is_data = |slot: &Slot| !matches!(*slot, Slot::Register(at) if at >= SP[0].min(FLAGS));
        let slots: Vec<Slot> = self.footprint.slots().filter(is_data).filter(is_open).take(24).collect();
        let is_word = |pair: &&[Slot]| match **pair {
            [Slot::Register(high), Slot::Register(low)] => [[A, B], X, Y].contains(&[high, low]),
            [Slot::Ram(high), Slot::Ram(low)] => high + 1 == low,
            [Slot::Stack(high), Slot::Stack(low)] => high.wrapping_add(1) == low,
            _ => false,
        };
        let ya = [Slot::Register(Y[1]), Slot::Register(A)];
        let ya = (self.program.space.cpu == Cpu::Spc700 && ya.iter().all(|it| slots.contains(it))).then_some(&ya[..]);
        let mut counters = slots.chunks(1).chain(slots.windows(2).filter(is_word)).chain(ya);
        counters.find_map(|counter| {
            let trial = self.pass(region, with(&settled, counter, 0x0303), Cost::ZERO);
            (trial.decided > decided).then(|| self.count_with(region, entry, &settled, counter))?
        })
    }

    fn count_with(&mut self, region: Region, entry: &State, settled: &State, counter: &[Slot]) -> Option<Ways> {
        let (value, known) = counter.iter().fold((0_u16, 0xFFFF_u16), |(value, known), &slot| {
            let bits = entry.get(slot).bits();
            (value << 8 | u16::from(bits.0), known << 8 | u16::from(bits.1))
        });
        let mut turns: FxHashMap<u16, Turn> = FxHashMap::default();
        let mut ends = Ways::default();
        for start in (0..=u16::MAX).filter(|start| start & known == value) {
            let mut at = Some(start);
            while let Some(count) = at.filter(|count| !turns.contains_key(count)) {
                let mut pass = self.pass(region, with(settled, counter, count), Cost::ZERO);
                let next = match pass.again.0.pop() {
                    Some(again) => Some((read(&again.state, counter).filter(|&next| next != count)?, again.cost)),
                    None => None,
                };
                if self.budget <= 0 {
                    return None;
                }
                let exits = pass.exits.0.iter().map(|exit| (exit.goal, exit.cost)).collect();
                for exit in pass.exits.0 {
                    ends.add(exit);
                }
                let arrival = (count & known == value).then_some(Cost::ZERO);
                turns.insert(count, Turn { next, exits, waiting: 0, arrival });
                at = next.map(|(next, _)| next);
            }
        }
        let costs = self.add_up(turns)?;
        for end in ends.0.iter_mut() {
            end.cost = costs[&end.goal];
        }
        Some(ends)
    }

    /// The cost of reaching each goal, unless some values of the counter lead back to themselves.
    fn add_up(&mut self, mut turns: FxHashMap<u16, Turn>) -> Option<BTreeMap<Goal, Cost>> {
        for next in turns.values().filter_map(|turn| turn.next.map(|next| next.0)).collect::<Vec<_>>() {
            turns.get_mut(&next)?.waiting += 1;
        }
        let mut ready: Vec<u16> = turns.iter().filter(|(_, turn)| turn.waiting == 0).map(|(&at, _)| at).collect();
        let mut costs = BTreeMap::new();
        while let Some(count) = ready.pop() {
            let turn = turns.remove(&count)?;
            let arrival = turn.arrival?;
            for (goal, cost) in turn.exits {
                let cost = self.paths.after(arrival, cost);
                costs.entry(goal).and_modify(|other: &mut Cost| *other = other.either(cost)).or_insert(cost);
            }
            if let Some((next, cost)) = turn.next {
                let cost = self.paths.after(arrival, cost);
                let later = turns.get_mut(&next)?;
                later.arrival = Some(later.arrival.map_or(cost, |other| other.either(cost)));
                later.waiting -= 1;
                ready.extend((later.waiting == 0).then_some(next));
            }
        }
        turns.is_empty().then_some(costs)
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
