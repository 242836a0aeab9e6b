//! A voice's way through its blocks. All its positions are worked out first, and then all the samples that they need.

use super::blocks::Blocks;
use super::{GROUP, MAX_SAMPLES, Track};
use crate::machine::core::clock::Cycle;
use crate::machine::devices::snes::dsp::brr::{self, BLOCK_FOURS, BLOCK_SAMPLES, Block, KEPT};
use crate::machine::devices::snes::dsp::interpolate::Fraction;
use crate::machine::devices::snes::dsp::voice::{self, FOUR_SAMPLES, Voice};
use crate::machine::devices::snes::dsp::{Dsp, STEPS};
use crate::machine::devices::snes::ram::Ram;

/// A voice decodes at most four samples for each that it plays.
const REACH: usize = (KEPT + 4 * MAX_SAMPLES + BLOCK_SAMPLES).next_power_of_two();

pub(super) struct Path {
    count: usize,
    /// In `samples`, and with one more for where the next batch begins.
    pub positions: Track<i32>,
    /// Those that the voice had, and then those that it decodes.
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

    #[inline(always)]
    pub fn lay(&mut self, mut position: i32, pitch: i32, modulator: Option<&Track<i16>>, count: usize) {
        self.count = count;
        if let Some(modulator) = modulator {
            for (place, &by) in self.positions[..=count].iter_mut().zip(modulator) {
                *place = position;
                position = voice::moved_on(position, voice::modulate(pitch, by.into()));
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
    pub fn surroundings(&self, position: i32) -> (&[i16], Fraction) {
        (&self.samples[(position >> 12) as usize % REACH..][..4], (position >> 4) as Fraction)
    }

    /// How many times the voice has decoded four samples by the end of a sample.
    fn fours_by(&self, at: usize) -> usize {
        self.positions[at] as usize / FOUR_SAMPLES as usize
    }

    /// How many samples have ended once it has done so that many times.
    fn samples_for(&self, fours: usize) -> usize {
        let is_short = |&position: &i32| position < fours as i32 * FOUR_SAMPLES;
        if fours == 0 { 0 } else { self.positions[..self.count].partition_point(is_short) + 1 }
    }

    /// From the last two samples that there are after that many times.
    #[inline(always)]
    fn tail(&mut self, fours: usize) -> &mut [i16] {
        &mut self.samples[KEPT - 2 + 4 * fours..][..2 + BLOCK_SAMPLES]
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
        blocks: &mut Blocks,
        ram: &Ram,
    ) -> Option<Walked> {
        let timing = Timing::of(index, self.now);
        let entry = self.loop_entry(index);
        let needed = path.fours_by(path.count - 1);
        let mut done = 0;
        let mut walked = Walked { has_ended: false, silenced: None };
        path.samples[..KEPT].copy_from_slice(&voice.samples.kept);
        loop {
            if self.may_echo_near(voice.block) {
                return None;
            }
            let fours = (BLOCK_FOURS - voice.fours).min(needed - done);
            let header = if let Some(block) = ram.unchanging(voice.block) {
                let [header, ..]: Block = block;
                if brr::silences(header) && walked.silenced.is_none() {
                    walked.silenced = Some(path.samples_for(done));
                }
                let tail = path.tail(done);
                if voice.fours == 0 {
                    let samples = blocks.whole(voice.block, block, [tail[0], tail[1]]);
                    tail[2..].copy_from_slice(samples);
                } else {
                    blocks.rest(voice.block, block, voice.fours, tail);
                }
                header
            } else {
                walk_changing_block(*voice, path, done, timing, &mut walked, ram)
            };
            done += fours;
            let loop_start = || match ram.unchanging(entry) {
                Some(bytes) => u16::from_le_bytes(bytes),
                None => ram.read_word(entry, timing.header(path.samples_for(done) - 1) - timing.directory_lead),
            };
            let is_left = voice.fours + fours == BLOCK_FOURS;
            walked.has_ended |= voice.pass_fours(fours, header, loop_start);
            if !is_left {
                break;
            }
        }
        voice.samples.replace(&path.samples[4 * needed..][..KEPT], needed);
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
        if path.fours_by(at) > done {
            let data = voice.next_data();
            let tail = path.tail(done);
            let bytes = [ram.read(data, cycle), ram.read(data.wrapping_add(1), cycle + timing.second_byte_lag)];
            let four = brr::decode(header, bytes, [tail[0], tail[1]]);
            tail[2..6].copy_from_slice(&four);
            done = done + 1;
            voice.fours = voice.fours + 1;
        }
        if voice.fours == BLOCK_FOURS {
            break;
        }
    }
    header
}
