//! A cache of decoded BRR blocks. An entry is keyed by the block's bytes and the two samples that lead into it.
//! Decoding depends on nothing else, so no write to RAM can make an entry stale.

use crate::machine::devices::snes::dsp::brr::{self, BLOCK_SAMPLES, Block};

/// One for every eight addresses, so that the blocks of a sound never displace each other.
const ENTRIES: usize = 0x1_0000 / 8;

/// Zeros decode to zeros, so an entry that was never filled is valid too.
#[derive(Clone, Copy, Default)]
struct Decoded {
    block: Block,
    /// The two samples before the block, and then its own sixteen.
    samples: [i16; 2 + BLOCK_SAMPLES],
}

pub(super) struct BlockCache(Box<[Decoded]>);

impl BlockCache {
    pub fn new() -> BlockCache {
        BlockCache(vec![Decoded::default(); ENTRIES].into())
    }

    /// The samples of the block at `address`.
    #[inline(always)]
    pub fn whole(&mut self, address: u16, block: Block, before: [i16; 2]) -> &[i16] {
        let entry = &mut self.0[usize::from(address / 8)];
        if entry.block != block || entry.samples[..2] != before {
            entry.block = block;
            entry.samples[..2].copy_from_slice(&before);
            decode(block, 0, &mut entry.samples);
        }
        &entry.samples[2..]
    }

    /// Decodes the rest of a block of which `done` groups of four are decoded already. `samples` starts with the two
    /// samples before that point, and the new ones are put after them.
    pub fn rest(&self, address: u16, block: Block, done: usize, samples: &mut [i16]) {
        let entry = &self.0[usize::from(address / 8)];
        let rest = &entry.samples[4 * done..];
        if entry.block == block && rest[..2] == samples[..2] {
            samples[..rest.len()].copy_from_slice(rest);
        } else {
            decode(block, done, samples);
        }
    }
}

#[inline(never)]
fn decode([header, data @ ..]: Block, done: usize, samples: &mut [i16]) {
    let mut before = [samples[0], samples[1]];
    for (four, &bytes) in samples[2..].as_chunks_mut().0.iter_mut().zip(&data.as_chunks().0[done..]) {
        *four = brr::decode(header, bytes, before);
        before = [four[2], four[3]];
    }
}
