//! How far a jump table reaches, and where its entries lead.

use super::dispatch::{Dispatch, Path};
use super::map::{Kind, Map, is_printable};
use super::probe;
use crate::analysis::flow::Exit;
use crate::common::Cpu;

const MOST_ENTRIES: usize = 256;
const LONGEST_RECORD: usize = 8;
const LONGEST_KEYWORD: usize = 16;
/// Fewer entries, where the code does not say that they are, may be chance.
const CONVINCING: usize = 3;
/// All of a snapshot's memory is in the image, so only nearness tells an address from any other word.
const SPC700_REACH: u32 = 0x3000;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// The address of its record, which may begin with a key.
    pub record: u32,
    /// Where the pointer is, if it is a word.
    pub slot: Option<u32>,
    pub target: u32,
}

impl Entry {
    fn bare(target: u32) -> Entry {
        Entry { record: target, slot: None, target }
    }

    pub fn claim(&self, map: &mut Map) {
        let Some(slot) = self.slot else { return };
        for address in self.record..slot {
            let is_letter = is_printable(map.space.bytes_from(address).first().copied().unwrap_or(0));
            map.claim(address, 1, if is_letter { Kind::Text } else { Kind::Byte });
        }
        map.claim_pointer(slot, self.target);
    }
}

pub(super) fn entries(path: &Path, dispatch: Dispatch) -> Vec<Entry> {
    match dispatch {
        Dispatch::Constant(target) => vec![Entry::bare(target)],
        Dispatch::Variable(address) => pointers(path, address, 0, 2, Some(1)),
        Dispatch::Jumps(table) => {
            let jumps = jumps(path.map, table);
            let bound = jumps.get(1).and_then(|second| path.bound((second - table) as usize));
            jumps.into_iter().take(bound.unwrap_or(MOST_ENTRIES)).map(Entry::bare).collect()
        }
        Dispatch::Split { low, high } => {
            let [lows, highs] = [low, high].map(|table| path.map.space.bytes_from(table));
            let targets = lows.iter().zip(highs).map(|(&low, &high)| u32::from(u16::from_le_bytes([low, high])));
            let count = path.bound(1).unwrap_or(MOST_ENTRIES).min(low.abs_diff(high) as usize);
            targets.take(count).take_while(|&target| is_routine(path, target)).map(Entry::bare).collect()
        }
        Dispatch::Pointers { table, offset } => {
            let sizes = offset as usize + pointer_size(path)..=LONGEST_RECORD;
            let readings = sizes.rev().map(|size| pointers(path, table, offset, size, path.bound(size)));
            // Records of the wrong size hit a pointer now and then, with rubbish between.
            let worth = |entry: &Entry| if path.map.kind(entry.target).is_some() { 3 } else { -1 };
            let even = readings.max_by_key(|entries| entries.iter().map(worth).sum::<i32>()).unwrap_or_default();
            let other = match even.iter().map(worth).sum::<i32>().max(0).unsigned_abs().div_ceil(3) as usize {
                CONVINCING.. => None,
                0 => keywords(path, table).or_else(|| biased(path, table)),
                _ => keywords(path, table),
            };
            other.unwrap_or(even)
        }
    }
}

/// An indirect `CALL` finds a page after the address.
fn pointer_size(path: &Path) -> usize {
    let instruction = path.steps[0].instruction;
    let is_far = path.map.space.cpu == Cpu::Hcs12 && instruction.mnemonic.name() == "CALL";
    if is_far && instruction.page().is_none() { 3 } else { 2 }
}

fn target(path: &Path, slot: u32) -> Option<u32> {
    let map = path.map;
    let jump = path.steps[0];
    let word = map.space.word(slot).filter(|_| map.is_free(slot, 2) || map.kind(slot) == Some(Kind::Pointer))?;
    let page = match pointer_size(path) {
        3 => Some(*map.space.bytes_from(slot).get(2)?),
        _ => jump.instruction.page(),
    };
    Some(page.map_or_else(|| map.resolve(jump.address, word), |page| map.space.in_page(page, word)))
}

fn is_routine(path: &Path, target: u32) -> bool {
    let is_near = path.map.space.cpu != Cpu::Spc700 || target.abs_diff(path.steps[0].address) < SPC700_REACH;
    is_near && target != 0 && probe::read(path.map, target).is_some()
}

/// A table ends at its bound, at other code or data, at code that it points at, or with an entry that leads to none.
fn pointers(path: &Path, table: u32, offset: u32, size: usize, bound: Option<usize>) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut end = u32::MAX;
    let mut sound = 0;
    for record in (table..).step_by(size).take(bound.unwrap_or(MOST_ENTRIES).min(MOST_ENTRIES)) {
        let slot = record + offset;
        let is_other_data = record != table && bound.is_none() && path.map.mentioned.contains(&record);
        let Some(target) = target(path, slot).filter(|_| slot + 2 <= end && !is_other_data) else { break };
        // An entry may be empty, or lead into a ROM that the image lacks, but only others can show that it is one.
        let is_elsewhere = target == 0 || path.map.kind(target).is_none();
        if !is_elsewhere && (!is_routine(path, target) || (table..slot + 2).contains(&target)) {
            break;
        }
        if target > slot {
            end = end.min(target);
        }
        entries.push(Entry { record, slot: Some(slot), target });
        if !is_elsewhere {
            sound = entries.len();
        } else if bound.is_none() && entries.len() > sound + 2 {
            break;
        }
    }
    let is_whole = sound > 0 && Some(entries.len()) == bound;
    entries.truncate(if is_whole { entries.len() } else { sound });
    entries
}

/// Where indexes do not start at 0, the code names an address before the table.
fn biased(path: &Path, table: u32) -> Option<Vec<Entry>> {
    let starts = (table..table + 0x100).step_by(2).filter(|&start| path.map.is_free(start, 2));
    starts.map(|start| pointers(path, start, 0, 2, None)).find(|entries| entries.len() >= CONVINCING)
}

/// A monitor's commands: each is a word, with its length before it or a mark at its end, and then a pointer.
fn keywords(path: &Path, table: u32) -> Option<Vec<Entry>> {
    let entry = |record: u32| {
        let bytes = path.map.space.bytes_from(record);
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
        lengths.map(|length| record + length as u32).find_map(|slot| {
            let target = target(path, slot).filter(|&target| is_routine(path, target))?;
            Some(Entry { record, slot: Some(slot), target })
        })
    };
    let all = std::iter::successors(entry(table), |last| entry(last.slot? + 2)).take(MOST_ENTRIES);
    Some(all.collect::<Vec<_>>()).filter(|entries| entries.len() >= CONVINCING)
}

/// The addresses of the jumps of one length that stand in a row at `table`, each perhaps with a `NOP` after it.
pub(super) fn jumps(map: &Map, table: u32) -> Vec<u32> {
    let mut addresses = Vec::new();
    let mut address = table;
    let mut length = None;
    while let Some(step) = map.decode(address).filter(|_| addresses.len() < MOST_ENTRIES) {
        let Exit::Jump(Some(target)) = step.exit else { break };
        let is_sound = map.kind(target).is_none() || probe::read(map, target).is_some();
        if !is_sound || *length.get_or_insert(step.instruction.length) != step.instruction.length {
            break;
        }
        addresses.push(address);
        let padding = map.decode(step.next).filter(|next| next.instruction.mnemonic.name() == "NOP");
        address += (step.instruction.length + usize::from(padding.is_some())) as u32;
    }
    addresses
}
