//! How far a jump table reaches, and where its entries lead.

use super::code_map::{CodeMap, Kind, is_null, is_printable};
use super::dispatch::{Dispatch, Slice};
use super::plausibility;
use crate::analysis::step::Exit;
use crate::common::Banked;
use crate::isa::Operation;

const MOST_ENTRIES: usize = 256;
const LONGEST_RECORD: usize = 8;
const LONGEST_KEYWORD: usize = 16;
/// Fewer entries, where the code does not say that they are, may be chance.
const CONVINCING: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// The address of its record, which may begin with a key.
    pub record: Banked,
    /// Where the pointer is, if it is a word.
    pub slot: Option<Banked>,
    pub target: Banked,
}

impl Entry {
    fn bare(target: Banked) -> Entry {
        Entry { record: target, slot: None, target }
    }

    pub fn claim(&self, map: &mut CodeMap) {
        let Some(slot) = self.slot else { return };
        for address in self.record.span(slot - self.record) {
            let is_letter = is_printable(map.space.bytes_from(address).first().copied().unwrap_or(0));
            map.claim(address, 1, if is_letter { Kind::Text } else { Kind::Byte });
        }
        map.claim_pointer(slot, self.target);
    }
}

pub(super) fn entries(slice: &Slice, dispatch: Dispatch) -> Vec<Entry> {
    match dispatch {
        Dispatch::Constant(target) => vec![Entry::bare(target)],
        Dispatch::Variable(address) => pointers(slice, address, 0, 2, Some(1)),
        Dispatch::Jumps(table) => {
            let jumps = jumps(slice.map, table);
            let bound = jumps.get(1).and_then(|second| slice.bound(*second - table));
            jumps.into_iter().take(bound.unwrap_or(MOST_ENTRIES)).map(Entry::bare).collect()
        }
        Dispatch::Split { low, high } => {
            let [lows, highs] = [low, high].map(|table| slice.map.space.bytes_from(table));
            let targets = lows.iter().zip(highs).map(|(&low, &high)| Banked::unpaged(u16::from_le_bytes([low, high])));
            let count = slice.bound(1).unwrap_or(MOST_ENTRIES).min(low.abs_diff(high));
            targets.take(count).take_while(|&target| is_routine(slice, target)).map(Entry::bare).collect()
        }
        Dispatch::Pointers { table, offset } => {
            let sizes = offset + pointer_size(slice)..=LONGEST_RECORD;
            let candidates = sizes.rev().map(|size| pointers(slice, table, offset, size, slice.bound(size)));
            // Records of the wrong size hit a pointer now and then, with rubbish between.
            let worth = |entry: &Entry| if slice.map.kind(entry.target).is_some() { 3 } else { -1 };
            let even = candidates.max_by_key(|entries| entries.iter().map(worth).sum::<i32>()).unwrap_or_default();
            let other = match even.iter().map(worth).sum::<i32>().max(0).unsigned_abs().div_ceil(3) as usize {
                CONVINCING.. => None,
                0 => keywords(slice, table).or_else(|| biased(slice, table)),
                _ => keywords(slice, table),
            };
            other.unwrap_or(even)
        }
    }
}

/// An indirect `CALL` finds a page after the address.
fn pointer_size(slice: &Slice) -> usize {
    let instruction = slice.steps[0].instruction;
    if instruction.operation() == Operation::CallFar && instruction.page().is_none() { 3 } else { 2 }
}

fn target(slice: &Slice, slot: Banked) -> Option<Banked> {
    let map = slice.map;
    let jump = slice.steps[0];
    let word = map.space.word(slot).filter(|_| map.is_free(slot, 2) || map.kind(slot) == Some(Kind::Pointer))?;
    let page = match pointer_size(slice) {
        3 => Some(*map.space.bytes_from(slot).get(2)?),
        _ => jump.instruction.page(),
    };
    Some(page.map_or_else(|| map.resolve(jump.address, word), |page| map.space.in_page(page, word)))
}

fn is_routine(slice: &Slice, target: Banked) -> bool {
    // Where all of memory is in the image, only nearness tells an address from any other word.
    let reach = slice.map.space.arch().conventions.jump_table_reach;
    let is_near = reach.is_none_or(|reach| target.abs_diff(slice.steps[0].address) < reach);
    is_near && !is_null(target) && plausibility::read(slice.map, target).is_some()
}

/// A table ends at its bound, at other code or data, at code that it points at, or with an entry that leads to none.
fn pointers(slice: &Slice, table: Banked, offset: usize, size: usize, bound: Option<usize>) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut end = Banked::LAST;
    let mut valid = 0;
    for record in table.span(size * bound.unwrap_or(MOST_ENTRIES).min(MOST_ENTRIES)).step_by(size) {
        let slot = record + offset;
        let is_other_data = record != table && bound.is_none() && slice.map.mentioned.contains(&record);
        let Some(target) = target(slice, slot).filter(|_| slot + 2 <= end && !is_other_data) else { break };
        // An entry may be empty, or lead into a ROM that the image lacks, but only others can show that it is one.
        let is_elsewhere = is_null(target) || slice.map.kind(target).is_none();
        if !is_elsewhere && (!is_routine(slice, target) || (table..slot + 2).contains(&target)) {
            break;
        }
        if target > slot {
            end = end.min(target);
        }
        entries.push(Entry { record, slot: Some(slot), target });
        if !is_elsewhere {
            valid = entries.len();
        } else if bound.is_none() && entries.len() > valid + 2 {
            break;
        }
    }
    let is_whole = valid > 0 && Some(entries.len()) == bound;
    entries.truncate(if is_whole { entries.len() } else { valid });
    entries
}

/// Where indexes do not start at 0, the code names an address before the table.
fn biased(slice: &Slice, table: Banked) -> Option<Vec<Entry>> {
    let starts = table.span(0x100).step_by(2).filter(|&start| slice.map.is_free(start, 2));
    starts.map(|start| pointers(slice, start, 0, 2, None)).find(|entries| entries.len() >= CONVINCING)
}

/// A monitor's commands: each is a word, with its length before it or a mark at its end, and then a pointer.
fn keywords(slice: &Slice, table: Banked) -> Option<Vec<Entry>> {
    let entry = |record: Banked| {
        let bytes = slice.map.space.bytes_from(record);
        let is_keyword = |key: &[u8]| match key {
            [count, letters @ ..] if *count < b' ' => {
                letters.len() == usize::from(*count) && letters.iter().all(|&byte| is_printable(byte))
            }
            [letters @ .., last] => {
                letters.iter().all(|&byte| is_printable(byte)) && (*last == 0 || is_printable(last & 0x7F))
            }
            [] => false,
        };
        let lengths = (1..=LONGEST_KEYWORD.min(bytes.len())).filter(|&length| is_keyword(&bytes[..length]));
        lengths.map(|length| record + length).find_map(|slot| {
            let target = target(slice, slot).filter(|&target| is_routine(slice, target))?;
            Some(Entry { record, slot: Some(slot), target })
        })
    };
    let all = std::iter::successors(entry(table), |last| entry(last.slot? + 2)).take(MOST_ENTRIES);
    Some(all.collect::<Vec<_>>()).filter(|entries| entries.len() >= CONVINCING)
}

/// The addresses of the jumps of one length that stand in a row at `table`, each perhaps with a `NOP` after it.
pub(super) fn jumps(map: &CodeMap, table: Banked) -> Vec<Banked> {
    let mut addresses = Vec::new();
    let mut address = table;
    let mut length = None;
    while let Some(step) = map.decode(address).filter(|_| addresses.len() < MOST_ENTRIES) {
        let Exit::Jump(Some(target)) = step.exit else { break };
        let is_valid = map.kind(target).is_none() || plausibility::read(map, target).is_some();
        if !is_valid || *length.get_or_insert(step.instruction.length) != step.instruction.length {
            break;
        }
        addresses.push(address);
        let padding = map.decode(step.next).filter(|next| next.operation() == Operation::Nop);
        address += step.instruction.length + usize::from(padding.is_some());
    }
    addresses
}
