//! The addresses that a file's data may hold, and the instructions that can read them through pointers.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::propagation::Propagation;
use super::reaching_stores::ReachingStores;
use super::use_map::UseMap;
use crate::analysis::space::Space;
use crate::analysis::timing::decoded::Decoded;
use crate::analysis::timing::record::{Constant, Holder, IN_FILE};
use crate::common::Banked;

/// This many printable bytes in a row are text, and hold no address.
const SHORTEST_TEXT: usize = 5;
/// How many tables deep an address may lie.
const DEEPEST: usize = 2;

/// An unbroken span of data.
pub(super) struct Block {
    /// As the CPU sees them, with no page.
    addresses: Range<u32>,
    /// Every two bytes of it that are not text.
    pub words: Vec<Constant>,
}

pub(super) fn blocks(space: &Space, instructions: &FxHashMap<Banked, Rc<Decoded>>) -> Vec<Block> {
    let code = FxHashSet::from_iter(instructions.values().flat_map(|decoded| decoded.step.byte_addresses()));
    let mut blocks = Vec::new();
    for run in space.runs() {
        let addresses = Vec::from_iter(run.address.span(run.length));
        let spans = addresses.chunk_by(|one, other| code.contains(one) == code.contains(other));
        blocks.extend(spans.filter(|it| !code.contains(&it[0])).map(|it| block(space, it[0], it.len())));
    }
    blocks
}

fn block(space: &Space, first: Banked, length: usize) -> Block {
    let is_printable = |byte: &u8| (b' '..=b'~').contains(byte);
    let pieces = space.bytes_from(first)[..length].chunk_by(|one, other| is_printable(one) && is_printable(other));
    let is_text = Vec::from_iter(pieces.flat_map(|it| std::iter::repeat_n(it.len() >= SHORTEST_TEXT, it.len())));
    let word_at = |address: Banked| {
        // Zero is what a variable holds before it is set.
        let value = space.word(address).filter(|&value| value != 0)?;
        let high = address.near().wrapping_add(space.arch().byte_order.high_byte_offset());
        Some(Constant { value, is_byte: false, is_split: false, holder: Holder::Memory(high), next: IN_FILE })
    };
    let starts = first.span(length).zip(is_text.windows(2)).filter(|(_, pair)| *pair != [true, true]);
    let first_seen = u32::from(first.near());
    let words = starts.filter_map(|(address, _)| word_at(address)).collect();
    Block { addresses: first_seen..first_seen + length as u32, words }
}

/// A read through an unknown pointer may give any word of a block whose address can reach it.
pub(super) fn find_readers(map: &mut UseMap, blocks: &[Block], constants: &[Constant], budget: &mut i64) {
    let mut words = Vec::from_iter(constants.iter().copied().filter(|constant| !constant.is_byte));
    words.sort_unstable();
    let position = |address: u32| words.partition_point(|word| u32::from(word.value) < address);
    let mut known = FxHashSet::default();
    for _ in 0..DEEPEST {
        let mut found = Vec::new();
        let mut reaching_stores = ReachingStores::new(map);
        for (index, block) in blocks.iter().enumerate().filter(|(_, block)| !block.words.is_empty()) {
            let pointers = &words[position(block.addresses.start)..position(block.addresses.end)];
            let reached = Propagation::run(&mut reaching_stores, pointers, false, budget).readers;
            let readers = map.wild_readers.iter().filter(|reader| reached.contains(reader));
            found.extend(readers.filter(|&&reader| known.insert((index, reader))).map(|&reader| (block, reader)));
        }
        for (block, (instruction, kind)) in found {
            for address in block.addresses.clone() {
                map.add_reader(address as u16, instruction, kind);
            }
        }
    }
}
