//! A voice's progress through its BRR blocks in a batch. All its positions are worked out first, and then all the
//! samples that they need are decoded.

use super::blocks::BlockCache;
use super::{GROUP, MAX_SAMPLES, Track};
use crate::machine::core::clock::Cycle;
use crate::machine::devices::snes::dsp::brr::{self, BLOCK_GROUPS, BLOCK_SAMPLES, Block, RING_SAMPLES};
use crate::machine::devices::snes::dsp::interpolate::Fraction;
use crate::machine::devices::snes::dsp::voice::{self, FOUR_SAMPLES, Voice};
use crate::machine::devices::snes::dsp::{Dsp, STEPS};
use crate::machine::devices::snes::ram::Ram;

/// A voice decodes at most four samples for each that it plays.
const REACH: usize = (RING_SAMPLES + 4 * MAX_SAMPLES + BLOCK_SAMPLES).next_power_of_two();

pub(super) struct Path {
    count: usize,
    /// The voice's place in `samples` for each output sample, and one more for where the next batch begins.
    pub positions: Track<i32>,
    /// The samples that the voice had, and then those that it decodes.
    samples: [i16; REACH + 3],
}

pub(super) struct Walked {
    /// Whether it has left a last block.
    pub has_ended: bool,
    /// The first sample in which a header silenced it.
    pub silenced: Option<usize>,
}

impl Path {
    pub fn new() -> Path {
        Path { count: 0, positions: [0; _], samples: [0; _] }
    }

    /// Works out the positions for `count` samples at this pitch.
    #[inline(always)]
    pub fn fill_positions(&mut self, mut position: i32, pitch: i32, modulator: Option<&Track<i16>>, count: usize) {
        self.count = count;
        if let Some(modulator) = modulator {
            for (place, &by) in self.positions[..=count].iter_mut().zip(modulator) {
                *place = position;
                position = voice::advance_position(position, voice::modulate(pitch, by.into()));
            }
        } else {
            // Only modulation can take a voice to its speed limit.
            let mut group: [i32; GROUP] = std::array::from_fn(|at| position + at as i32 * pitch);
            for places in &mut self.positions.as_chunks_mut().0[..=count / GROUP] {
                *places = group;
                group = group.map(|position| position + GROUP as i32 * pitch);
            }
        }
    }

    /// The four samples around a position, and where it lies between the middle two.
    #[inline(always)]
    pub fn window(&self, position: i32) -> (&[i16], Fraction) {
        (&self.samples[(position >> 12) as usize % REACH..][..4], (position >> 4) as Fraction)
    }

    /// How many times the voice has decoded four samples by the end of a sample.
    fn groups_by(&self, at: usize) -> usize {
        self.positions[at] as usize / FOUR_SAMPLES as usize
    }

    /// How many output samples have ended once the voice has decoded this many groups of four.
    fn samples_for(&self, groups: usize) -> usize {
        let is_short = |&position: &i32| position < groups as i32 * FOUR_SAMPLES;
        if groups == 0 { 0 } else { self.positions[..self.count].partition_point(is_short) + 1 }
    }

    /// The part of `samples` that starts with the last two of this many decoded groups.
    #[inline(always)]
    fn tail(&mut self, groups: usize) -> &mut [i16] {
        &mut self.samples[RING_SAMPLES - 2 + 4 * groups..][..2 + BLOCK_SAMPLES]
    }
}

/// When a voice reads RAM.
#[derive(Clone, Copy)]
struct Timing {
    /// In the first sample of the batch.
    first_header: Cycle,
    directory_lead: Cycle,
    second_byte_lag: Cycle,
}

impl Timing {
    fn of(voice: usize, now: Cycle) -> Timing {
        match voice {
            0 => Timing { first_header: now - 5, directory_lead: 4, second_byte_lag: 6 },
            _ => Timing { first_header: now + 3 * voice as Cycle, directory_lead: 1, second_byte_lag: 1 },
        }
    }

    fn header(self, at: usize) -> Cycle {
        self.first_header + at as Cycle * STEPS
    }
}

impl Dsp {
    /// Moves the voice to the end of its path. `None` if it reads what the echo writes.
    #[inline(never)]
    pub(super) fn walk(
        &self,
        index: usize,
        voice: &mut Voice,
        path: &mut Path,
        blocks: &mut BlockCache,
        ram: &Ram,
    ) -> Option<Walked> {
        let timing = Timing::of(index, self.now);
        let entry = self.loop_entry(index);
        let needed = path.groups_by(path.count - 1);
        let mut done = 0;
        let mut walked = Walked { has_ended: false, silenced: None };
        path.samples[..RING_SAMPLES].copy_from_slice(&voice.samples.kept);
        loop {
            if self.may_echo_near(voice.block) {
                return None;
            }
            let groups = (BLOCK_GROUPS - voice.groups).min(needed - done);
            let header = if let Some(block) = ram.unchanging(voice.block) {
                let [header, ..]: Block = block;
                if brr::silences(header) && walked.silenced.is_none() {
                    walked.silenced = Some(path.samples_for(done));
                }
                let tail = path.tail(done);
                if voice.groups == 0 {
                    let samples = blocks.whole(voice.block, block, [tail[0], tail[1]]);
                    tail[2..].copy_from_slice(samples);
                } else {
                    blocks.rest(voice.block, block, voice.groups, tail);
                }
                header
            } else {
                walk_changing_block(*voice, path, done, timing, &mut walked, ram)
            };
            done += groups;
            let loop_start = || match ram.unchanging(entry) {
                Some(bytes) => u16::from_le_bytes(bytes),
                None => ram.read_word(entry, timing.header(path.samples_for(done) - 1) - timing.directory_lead),
            };
            let is_left = voice.groups + groups == BLOCK_GROUPS;
            walked.has_ended |= voice.pass_groups(groups, header, loop_start);
            if !is_left {
                break;
            }
        }
        voice.samples.replace(&path.samples[4 * needed..][..RING_SAMPLES], needed);
        voice.position = path.positions[path.count] - needed as i32 * FOUR_SAMPLES;
        (!walked.has_ended || !self.may_echo_near(entry)).then_some(walked)
    }
}

/// Reads each byte in its own cycle, for a block that the CPU has written to. Gives the last header that it read.
#[cold]
fn walk_changing_block(
    mut voice: Voice,
    path: &mut Path,
    mut done: usize,
    timing: Timing,
    walked: &mut Walked,
    ram: &Ram,
) -> u8 {
    let mut header = 0;
    for at in path.samples_for(done)..path.count {
        let cycle = timing.header(at);
        header = ram.read(voice.block, cycle);
        walked.silenced = walked.silenced.or(brr::silences(header).then_some(at));
        if path.groups_by(at) > done {
            let data = voice.next_data();
            let tail = path.tail(done);
            let bytes = [ram.read(data, cycle), ram.read(data.wrapping_add(1), cycle + timing.second_byte_lag)];
            let four = brr::decode(header, bytes, [tail[0], tail[1]]);
            tail[2..6].copy_from_slice(&four);
            done += 1;
            voice.groups += 1;
        }
        if voice.groups == BLOCK_GROUPS {
            break;
        }
    }
    header
}
