//! An upload to the SPC700 among a program's bytes, as `spcblock` writes it and as sources write it with `dw`.
//!
//! Each block is its length, its address and its bytes. A length of zero, and the address to start at, ends it.
//! Where the loader has its own start, sources leave that address out.

use std::collections::BTreeMap;

use crate::image::Segment;

const HEADER_BYTES: u32 = 4;
const LENGTH_BYTES: u32 = 2;

#[derive(Clone, Copy)]
pub(super) struct Block {
    header: u32,
    /// Where its bytes are stored, after its header.
    stored_at: u32,
    length: u32,
    runs_at: u32,
}

impl Block {
    /// The block whose header is stored at `address`, if all of that is stored.
    fn read(stored: &[Segment], address: u32) -> Option<Block> {
        let length = word_at(stored, address)?;
        let runs_at = word_at(stored, address + LENGTH_BYTES)?;
        let block = Block { header: address, stored_at: address + HEADER_BYTES, length, runs_at };
        let is_stored = u64::from(block.end()) <= stored.last()?.end();
        (is_stored && block.runs_at + block.length <= 0x1_0000).then_some(block)
    }

    /// The block at `address`, just after another. It may be a length of zero with no address after it.
    fn read_next(stored: &[Segment], address: u32, confirmed: &BTreeMap<u32, Block>) -> Option<Block> {
        let after = address + LENGTH_BYTES;
        let has_no_address = word_at(stored, after).is_none() || confirmed.contains_key(&after);
        if word_at(stored, address)? == 0 && has_no_address {
            return Some(Block { header: address, stored_at: after, length: 0, runs_at: 0 });
        }
        Block::read(stored, address)
    }

    /// Where the byte that is stored at `address` is sent. The header's bytes are sent nowhere.
    pub fn place_of(self, address: u32) -> Option<u32> {
        Some(self.runs_at + address.checked_sub(self.stored_at)?)
    }

    fn end(self) -> u32 {
        self.stored_at + self.length
    }
}

#[derive(Default)]
pub(super) struct Upload {
    /// By the address of the header. They do not overlap, and those that end an upload are among them.
    blocks: BTreeMap<u32, Block>,
}

impl Upload {
    /// `bases` are where the source says that what it stores at one address runs at another.
    /// Four bytes are a header only if one of those bears them out, or if they are in a chain with such a header.
    pub fn find(stored: &[Segment], bases: impl Iterator<Item = (u32, u32)>) -> Upload {
        let confirmed = bases.filter_map(|(stored_at, runs_at)| {
            let block = Block::read(stored, stored_at.checked_sub(HEADER_BYTES)?)?;
            (block.runs_at == runs_at && block.length > 0).then_some((block.header, block))
        });
        let confirmed: BTreeMap<u32, Block> = confirmed.collect();
        let mut upload = Upload::default();
        // Blocks of data need no `base`, and may come first.
        for segment in stored {
            let chain: Vec<Block> = chain_from(stored, segment.address, &confirmed)
                .take_while(|block| u64::from(block.header) < segment.end())
                .collect();
            if chain.iter().any(|block| confirmed.contains_key(&block.header)) {
                upload.add(chain.into_iter());
            }
        }
        for &header in confirmed.keys() {
            upload.add(chain_from(stored, header, &confirmed));
        }
        upload
    }

    /// Stops at the first block that overlaps one which is known.
    fn add(&mut self, chain: impl Iterator<Item = Block>) {
        for block in chain {
            let below = self.blocks.range(..block.end()).next_back();
            if below.is_some_and(|(_, other)| other.end() > block.header) {
                return;
            }
            self.blocks.insert(block.header, block);
        }
    }

    /// The block whose header or bytes are stored at `address`.
    pub fn block_at(&self, address: u32) -> Option<Block> {
        self.blocks.range(..=address).next_back().map(|(_, &block)| block).filter(|block| address < block.end())
    }

    /// The address is zero where the source names no start.
    pub fn entry(&self) -> Option<u32> {
        self.blocks.values().find(|block| block.length == 0 && block.runs_at != 0).map(|block| block.runs_at)
    }
}

/// The blocks that follow one another from the header at `address`, up to and with the one that ends the upload.
fn chain_from(stored: &[Segment], address: u32, confirmed: &BTreeMap<u32, Block>) -> impl Iterator<Item = Block> {
    let next = |block: &Block| Block::read_next(stored, block.end(), confirmed).filter(|_| block.length > 0);
    std::iter::successors(Block::read(stored, address), next)
}

fn word_at(stored: &[Segment], address: u32) -> Option<u32> {
    let low = Segment::byte_at(stored, address)?;
    let high = Segment::byte_at(stored, address + 1)?;
    Some(u32::from(u16::from_le_bytes([low, high])))
}
