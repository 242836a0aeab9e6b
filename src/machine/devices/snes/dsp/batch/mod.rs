//! Many samples at once, a voice at a time. While the registers hold still and no note is starting, the voices meet
//! only in the mix, so the order of the 32 steps does not matter. A test holds this against the steps.

mod blocks;
mod echo;
mod lanes;
mod levels;
mod walk;

use blocks::Blocks;
use walk::Path;

use super::voice::{self, Voice};
use super::{Dsp, ENDX, ENVX, FLG, KOFF, OUTX, STEPS, next_noise};
use crate::machine::core::clock::Cycle;
use crate::machine::devices::snes::ram::Ram;

/// Fewer are made sooner in steps.
pub(super) const MIN_SAMPLES: usize = 3;
pub(super) const MAX_SAMPLES: usize = 256;
/// Vectors work in groups of this many samples, and so past the end, on values that nothing reads.
const GROUP: usize = 16;
/// A batch that has failed would most likely fail again within this many samples.
const PAUSE_SAMPLES: Cycle = 32;

type Track<T> = [T; MAX_SAMPLES + GROUP];
/// Left and right.
type Frame = [i16; 2];

/// Room for batches, made when the first needs it. No result depends on what it holds, so a copy starts without.
#[derive(Default)]
pub(super) struct Room(Option<Box<Work>>);

impl Clone for Room {
    fn clone(&self) -> Room {
        Room(None)
    }
}

struct Work {
    blocks: Blocks,
    noise: Track<i16>,
    // Of the latest voice.
    path: Path,
    levels: Track<i16>,
    output: Track<i16>,
    // Of all voices so far.
    dry: Track<Frame>,
    send: Track<Frame>,
    returned: echo::Returned,
}

impl Work {
    #[cold]
    fn new() -> Box<Work> {
        Box::new(Work {
            blocks: Blocks::new(),
            noise: [0; _],
            path: Path::new(),
            levels: [0; _],
            output: [0; _],
            dry: [[0; 2]; _],
            send: [[0; 2]; _],
            returned: [[0; 2]; _],
        })
    }
}

struct Played {
    /// If not, the output is stale and stands for zeros.
    is_heard: bool,
    has_ended: bool,
}

const SILENT: Played = Played { is_heard: false, has_ended: false };

impl Dsp {
    /// Makes up to [`MAX_SAMPLES`] from the first step of a sample, or else changes nothing and says so.
    #[inline(never)]
    pub(super) fn batch(&mut self, count: usize, ram: &mut Ram) -> bool {
        if !self.is_steady(ram) {
            return false;
        }
        let count = count.min(MAX_SAMPLES);
        let mut work = self.room.0.take().unwrap_or_else(Work::new);
        let is_made = self.play_voices(count, &mut work, ram).is_some();
        if is_made {
            self.echo_batch(count, &mut work, ram);
            self.finish_batch(count, ram);
        } else {
            self.steady_from = self.now + PAUSE_SAMPLES * STEPS;
        }
        self.room.0 = Some(work);
        is_made
    }

    /// Voice 0 has fetched its next bytes already, and they must be what it would fetch now.
    fn is_steady(&self, ram: &Ram) -> bool {
        let is_keying = || self.waiting_keys | self.key_on != 0 || self.voices.iter().any(|voice| voice.warm_up > 0);
        self.now >= self.steady_from && !is_keying() && self.is_fetched_ahead(ram, self.now)
    }

    /// `None`, with nothing changed, if a voice reads what the echo writes.
    fn play_voices(&mut self, count: usize, work: &mut Work, ram: &Ram) -> Option<()> {
        let noise = self.make_noise(count, &mut work.noise);
        let rounded = count.next_multiple_of(GROUP);
        let mut voices = self.voices;
        let mut ended = 0;
        let mut last_outputs = [0; 8];
        let mut played = SILENT;
        work.dry[..rounded].fill([0; 2]);
        work.send[..rounded].fill([0; 2]);
        for (index, voice) in voices.iter_mut().enumerate() {
            let is_modulated = played.is_heard && self.modulated >> index & 1 != 0;
            played = self.play(index, voice, is_modulated, count, work, ram)?;
            ended |= u8::from(played.has_ended) << index;
            if played.is_heard {
                last_outputs[index] = work.output[count - 1];
            }
            if played.is_heard && self.muted >> index & 1 == 0 {
                let send = (self.echoing >> index & 1 != 0).then_some(&mut work.send[..]);
                lanes::mix(&work.output[..rounded], self.stereo(16 * index + voice::VOLUME, 1), &mut work.dry, send);
            }
        }
        self.voices = voices;
        self.noise = noise;
        self.registers[ENDX] |= ended;
        for (index, output) in last_outputs.into_iter().enumerate() {
            self.registers[16 * index + ENVX] = self.voices[index].shown_level;
            self.registers[16 * index + OUTX] = (output >> 8) as u8;
        }
        Some(())
    }

    /// A register for the left channel, and the one `apart` from it for the right.
    fn stereo(&self, left: usize, apart: usize) -> [i32; 2] {
        [self.signed(left), self.signed(left + apart)]
    }

    /// Gives the generator's last state.
    fn make_noise(&self, count: usize, track: &mut Track<i16>) -> i32 {
        let mut noise = self.noise;
        let mut at = 0;
        let mut wait = self.rates.wait(1, self.registers[FLG]);
        loop {
            let change = count.min(at + wait);
            if self.noisy != 0 {
                lanes::fill(track, at..change, (noise << 1) as i16);
            }
            if change == count {
                return noise;
            }
            noise = next_noise(noise);
            at = change;
            wait = super::rates::period(self.registers[FLG]);
        }
    }

    /// Replaces the output of the voice before with this one's.
    #[inline(always)]
    fn play(
        &self,
        index: usize,
        voice: &mut Voice,
        is_modulated: bool,
        count: usize,
        work: &mut Work,
        ram: &Ram,
    ) -> Option<Played> {
        let pitch = self.pitch(index);
        if pitch == 0 && voice.is_at_rest() {
            voice.shown_level = 0;
            return Some(SILENT);
        }
        work.path.lay(voice.position, pitch, is_modulated.then_some(&work.output), count);
        let walked = self.walk(index, voice, &mut work.path, &mut work.blocks, ram)?;
        let is_heard = self.shape(index, voice, count, walked.silenced, &mut work.levels);
        let output = &mut work.output[..count.next_multiple_of(GROUP)];
        if is_heard && self.noisy >> index & 1 != 0 {
            lanes::apply_levels(output, &work.noise, &work.levels);
        } else if is_heard {
            lanes::interpolate(output, &work.path, &work.levels);
        }
        Some(Played { is_heard, has_ended: walked.has_ended })
    }

    /// Leaves the counters and the latches as the steps would have.
    fn finish_batch(&mut self, count: usize, ram: &Ram) {
        self.now += count as Cycle * STEPS;
        self.key_off = self.registers[KOFF];
        self.polls_keys ^= count % 2 == 1;
        self.rates.pass(count);
        self.fetch_ahead(ram, self.now);
    }
}
