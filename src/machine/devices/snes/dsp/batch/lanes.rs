//! A batch's SIMD arithmetic, on eight samples at a time. Every x86-64 and 64-bit ARM has such vectors, and `wide`
//! falls back to scalars elsewhere.

use std::array::from_fn;
use std::ops::Range;

use wide::i16x8;

use super::walk::Path;
use super::{Frame, GROUP, Track};
use crate::machine::devices::snes::dsp::interpolate::WEIGHTS;

/// Factors for the left and the right channel, split so that each part of a product takes one instruction.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    whole: i16x8,
    /// The fractional part, in 65536ths and signed.
    fraction: i16x8,
}

impl Scale {
    #[inline(always)]
    pub fn new(factors: [i32; 2], fraction_bits: u32) -> Scale {
        let factors = i16x8::new(from_fn(|lane| factors[lane % 2] as i16));
        let half = i16x8::splat(1 << (fraction_bits - 1));
        Scale { whole: (factors + half) >> fraction_bits, fraction: factors << (16 - fraction_bits) }
    }

    /// Multiplies the samples by the factors. The products round down and wrap, as the chip's do.
    #[inline(always)]
    pub fn of(self, samples: i16x8) -> i16x8 {
        samples * self.whole + i16x8::mul_keep_high(samples, self.fraction)
    }
}

/// Multiplies by factors from 0 to 2047, in 2048ths. A factor from 1024 up turns negative when it is shifted to the top
/// of its lane, which loses one whole sample, so that is added back.
#[inline(always)]
fn weigh(samples: i16x8, factors: i16x8) -> i16x8 {
    let factors: i16x8 = factors << 5;
    i16x8::mul_keep_high(samples, factors) + (samples & (factors >> 15))
}

/// Clears the low bit, since the chip's samples have fifteen.
#[inline(always)]
pub(super) fn even(samples: i16x8) -> i16x8 {
    samples & i16x8::splat(!1)
}

/// Loads the first four frames.
#[inline(always)]
pub(super) fn load(frames: &[Frame]) -> i16x8 {
    i16x8::from_slice_unaligned(frames[..4].as_flattened())
}

#[inline(always)]
pub(super) fn store(frames: &mut [Frame], four: i16x8) {
    frames[..4].as_flattened_mut().copy_from_slice(four.as_array_ref());
}

/// Fills a range with `value`, in whole groups, so it may write past the end of the range.
#[inline(always)]
pub(super) fn fill(track: &mut Track<i16>, Range { mut start, end }: Range<usize>, value: i16) {
    while start < end {
        track[start..start + GROUP].copy_from_slice(&[value; GROUP]);
        start += GROUP;
    }
}

/// Interpolates the voice's samples at each of its positions, and applies the envelope's levels.
#[inline(never)]
pub(super) fn interpolate(output: &mut [i16], path: &Path, levels: &Track<i16>) {
    let groups = path.positions.as_chunks::<GROUP>().0.iter().zip(levels.as_chunks::<GROUP>().0);
    for (output, (positions, levels)) in output.as_chunks_mut::<GROUP>().0.iter_mut().zip(groups) {
        let mut terms = [i16x8::ZERO; 8];
        for (at, terms) in terms.iter_mut().enumerate() {
            let [early, late] = [path.window(positions[at]), path.window(positions[at + 8])];
            let weights = |fraction: u8| &WEIGHTS[usize::from(fraction)][..];
            *terms = weigh(join(early.0, late.0), join(weights(early.1), weights(late.1)));
        }
        // After the transpose, vectors 0 to 3 hold the four terms of the early samples, and 4 to 7 those of the late
        // ones.
        let terms = i16x8::transpose(terms);
        for half in 0..2 {
            let [first, second, third, last] = from_fn(|term| terms[4 * half + term]);
            let samples = even((first + second + third).saturating_add(last));
            let levels = i16x8::from_slice_unaligned(&levels[8 * half..]);
            output[8 * half..][..8].copy_from_slice(even(weigh(samples, levels)).as_array_ref());
        }
    }
}

/// Joins two groups of four samples into one vector. As 64-bit numbers they take one load each.
#[inline(always)]
fn join(low: &[i16], high: &[i16]) -> i16x8 {
    bytemuck::cast([low, high].map(|four| bytemuck::pod_read_unaligned::<u64>(bytemuck::cast_slice(four))))
}

pub(super) fn apply_levels(output: &mut [i16], samples: &[i16], levels: &[i16]) {
    let eights = samples.as_chunks::<8>().0.iter().zip(levels.as_chunks::<8>().0);
    for (output, (&samples, &levels)) in output.as_chunks_mut::<8>().0.iter_mut().zip(eights) {
        *output = even(weigh(samples.into(), levels.into())).to_array();
    }
}

/// Adds a voice to the main mix, and to the echo's if `send` is given. Its share always fits in sixteen bits.
#[inline(never)]
pub(super) fn mix(output: &[i16], volumes: [i32; 2], dry: &mut [Frame], send: Option<&mut [Frame]>) {
    let volumes = Scale::new(volumes, 7);
    let shares = output.as_chunks::<4>().0.iter().map(|four| volumes.of(i16x8::new(from_fn(|lane| four[lane / 2]))));
    let add = |sums: &mut [Frame; 4], share: i16x8| *sums = bytemuck::cast(load(sums).saturating_add(share));
    let dry = dry.as_chunks_mut().0.iter_mut().zip(shares);
    match send {
        None => {
            for (dry, share) in dry {
                add(dry, share);
            }
        }
        Some(send) => {
            for ((dry, share), send) in dry.zip(send.as_chunks_mut().0) {
                add(dry, share);
                add(send, share);
            }
        }
    }
}
