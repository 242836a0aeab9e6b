//! Where a value that an instruction reads from memory can have been put. Programs use a few variables for every
//! pointer in turn, and a store just before the read hides all the earlier ones.

use rustc_hash::{FxHashMap, FxHashSet};

use super::use_map::UseMap;
use crate::analysis::step::Exit;
use crate::analysis::timing::decoded::Decoded;
use crate::analysis::timing::effect::Place;
use crate::analysis::timing::record::UseKind;
use crate::analysis::timing::state::Word;
use crate::common::Banked;
use crate::isa::Operand;

/// After going back over this many instructions, the value is taken to come from anywhere.
const LONGEST: usize = 300;

pub(super) struct ReachingStores<'a> {
    pub map: &'a UseMap<'a>,
    /// The instructions that can come just before each. One that unseen code can come before has no entry.
    before: FxHashMap<Banked, Vec<Banked>>,
    known: FxHashMap<(Banked, u16), Option<FxHashSet<Banked>>>,
}

impl<'a> ReachingStores<'a> {
    pub fn new(map: &'a UseMap<'a>) -> ReachingStores<'a> {
        let mut before: FxHashMap<Banked, Vec<Banked>> = FxHashMap::default();
        let mut open = map.taken_code.clone();
        for step in map.instructions.values().map(|decoded| &decoded.step) {
            let successors = match step.exit {
                Exit::Next => [Some(step.next), None],
                Exit::Branch(target) => [Some(step.next), Some(target)],
                Exit::Jump(target) => [target, None],
                Exit::Call(Some(target)) if map.instructions.contains_key(&target) => [Some(target), None],
                Exit::Call(target) | Exit::Trap(target) => {
                    open.push(step.next);
                    [target, None]
                }
                Exit::Return | Exit::Stop => [None; 2],
            };
            for successor in successors.into_iter().flatten() {
                before.entry(successor).or_default().push(step.address);
            }
        }
        for (&exit, sites) in &map.return_sites {
            for &site in sites {
                before.entry(site).or_default().push(exit);
            }
            // What a computed jump leads to returns there too.
            if map.instructions.get(&exit).is_none_or(|decoded| decoded.step.exit != Exit::Return) {
                open.extend(sites);
            }
        }
        for address in open {
            before.remove(&address);
        }
        ReachingStores { map, before, known: FxHashMap::default() }
    }

    /// Whether what is at `address` when the instruction `start` begins can last until `reader`.
    pub fn lasts(&mut self, address: u16, start: Banked, reader: Banked) -> bool {
        if !self.known.contains_key(&(reader, address)) {
            self.known.insert((reader, address), self.since_last_store(address, reader));
        }
        self.known[&(reader, address)].as_ref().is_none_or(|instructions| instructions.contains(&start))
    }

    /// The instructions from the last stores to `address` up to `reader`, if every path back meets such a store.
    fn since_last_store(&self, address: u16, reader: Banked) -> Option<FxHashSet<Banked>> {
        let mut between = FxHashSet::from_iter([reader]);
        let mut pending = vec![reader];
        while let Some(instruction) = pending.pop() {
            for &earlier in self.before.get(&instruction).filter(|_| between.len() < LONGEST)? {
                if !self.overwrites(&self.map.instructions[&earlier], address) && between.insert(earlier) {
                    pending.push(earlier);
                }
            }
        }
        Some(between)
    }

    fn overwrites(&self, decoded: &Decoded, address: u16) -> bool {
        decoded.effect.writes.iter().any(|&place| {
            let Place::Operand(index) = place else { return false };
            let size = decoded.effect.size_of(place) as u16;
            let covers = |first: &Word| matches!(first, Word::Known(first) if address.wrapping_sub(*first) < size);
            let firsts = self.map.addresses(decoded.step.address, UseKind::Operand(index));
            matches!(decoded.step.operands()[index], Operand::Address(_))
                && !firsts.contains(&Word::Unknown)
                && firsts.iter().any(covers)
        })
    }
}
