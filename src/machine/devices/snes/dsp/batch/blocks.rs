//! Blocks that have been decoded before. Each is known by its bytes and the two samples that lead into it, which are
//! all that decoding depends on, so no write to RAM can make one stale.

use crate::machine::devices::snes::dsp::brr::{self, BLOCK_SAMPLES, Block};

/// One for every eight addresses, so that the blocks of a sound never displace each other.
const PLACES: usize = 0x1_0000 / 8;

/// Zeros decode to zeros, so an unused one is true too.
#[derive(Clone, Copy, Default)]
struct Decoded {
    block: Block,
    /// The two before the block, and its own.
    samples: [i16; 2 + BLOCK_SAMPLES],
}

pub(super) struct Blocks(Box<[Decoded]>);

impl Blocks {
    pub fn new() -> Blocks {
        Blocks(vec![Decoded::default(); PLACES].into())
    }

    /// The samples of the block at `address`.
    #[inline(always)]
    pub fn whole(&mut self, address: u16, block: Block, before: [i16; 2]) -> &[i16] {
        let known = &mut self.0[usize::from(address / 8)];
        if known.block != block || known.samples[..2] != before {
            known.block = block;
            known.samples[..2].copy_from_slice(&before);
            decode(block, 0, &mut known.samples);
        }
        &known.samples[2..]
    }

    /// Continues the two `samples` at the start with those of the block, less the fours that are `done`.
    pub fn rest(&self, address: u16, block: Block, done: usize, samples: &mut [i16]) {
        let known = &self.0[usize::from(address / 8)];
        let rest = &known.samples[4 * done..];
        if known.block == block && rest[..2] == samples[..2] {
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
