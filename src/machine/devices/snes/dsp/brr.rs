//! Decoding bit-rate reduction: blocks of a header and sixteen four-bit samples (fullsnes, "SNES APU DSP BRR Samples").

use super::clamp;

pub(super) const BLOCK_BYTES: u16 = 9;
pub(super) const BLOCK_SAMPLES: usize = 16;
/// Samples are decoded four at a time.
pub(super) const BLOCK_GROUPS: usize = BLOCK_SAMPLES / 4;
pub(super) type Block = [u8; BLOCK_BYTES as usize];

/// The flags in a block's header.
pub(super) const END: u8 = 0x01;
const LOOP: u8 = 0x02;

/// The size of a voice's ring of decoded samples.
pub(super) const RING_SAMPLES: usize = 12;
/// How much of the last sample each filter adds, in 64ths, and of the one before, in 16ths.
const FILTERS: [[i32; 2]; 4] = [[0, 0], [60, 0], [122, -15], [115, -13]];

/// An end block without the loop flag silences its voice as soon as it begins (code 1, "End+Mute").
#[inline(always)]
pub(super) fn silences(header: u8) -> bool {
    header & (END | LOOP) == END
}

/// Decodes the four samples in two bytes of a block, given the two before them. All are 15-bit values, doubled.
#[inline(always)]
pub(super) fn decode(header: u8, bytes: [u8; 2], before: [i16; 2]) -> [i16; 4] {
    let filter = FILTERS[usize::from(header >> 2 & 3)];
    // A shift past twelve keeps only the sign.
    let (dropped, shift) = if header >> 4 <= 12 { (0, header >> 4) } else { (3, 12) };
    let [mut older, mut old] = before.map(i32::from);
    let mut four = [0; 4];
    for (index, sample) in four.iter_mut().enumerate() {
        let nibble = i32::from(i16::from_be_bytes(bytes) << (4 * index) >> 12);
        let change = (nibble >> dropped << shift) >> 1;
        let predicted = ((filter[0] * old) >> 7) + ((filter[1] * older) >> 5);
        // Clamped to sixteen bits, of which the top one is then lost.
        *sample = (clamp(change + predicted) << 1) as i16;
        older = old;
        old = (*sample).into();
    }
    four
}

/// A voice's last twelve samples.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Samples {
    /// Oldest first.
    pub kept: [i16; RING_SAMPLES],
    /// The chip keeps them in a ring, where the oldest has this place.
    oldest: usize,
}

impl Samples {
    /// A new note starts at the top of the ring, and its filter sees whatever was left at the bottom.
    pub fn rewind(&mut self) {
        self.kept.rotate_right(std::mem::take(&mut self.oldest));
    }

    /// Four samples in a row, starting at `first`, which is one of the eight oldest.
    #[inline(always)]
    pub fn four(&self, first: usize) -> [i16; 4] {
        self.kept[first % 8..].first_chunk().copied().unwrap_or_default()
    }

    /// Replaces the four oldest with those in two bytes of a block.
    #[inline(always)]
    pub fn decode(&mut self, header: u8, bytes: [u8; 2]) {
        let four = decode(header, bytes, [self.kept[RING_SAMPLES - 2], self.kept[RING_SAMPLES - 1]]);
        self.kept.copy_within(4.., 0);
        self.kept[RING_SAMPLES - 4..].copy_from_slice(&four);
        self.oldest = (self.oldest + 4) % RING_SAMPLES;
    }

    /// Replaces the ring with the samples that are left once `groups` more groups have been decoded.
    #[inline(always)]
    pub fn replace(&mut self, kept: &[i16], groups: usize) {
        self.kept.copy_from_slice(kept);
        self.oldest = (self.oldest + 4 * groups) % RING_SAMPLES;
    }
}
