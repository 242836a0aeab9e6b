//! The DSP's fast path, which makes many samples at once, a voice at a time. While no register changes and no note is
//! starting, the voices meet only in the mix, so the order of the 32 steps does not matter. A test compares this with
//! the step-by-step reference.

mod blocks;
mod echo;
mod lanes;
mod levels;
mod walk;

use blocks::BlockCache;
use walk::Path;

use super::voice::{self, Voice};
use super::{Dsp, ENDX, ENVX, FLG, KOFF, OUTX, STEPS, next_noise};
use crate::machine::core::clock::Cycle;
use crate::machine::devices::snes::ram::Ram;

/// For fewer samples than this, single steps are faster.
pub(super) const MIN_SAMPLES: usize = 3;
pub(super) const MAX_SAMPLES: usize = 256;
/// Vectors work in groups of this many samples, and so past the end, on values that nothing reads.
const GROUP: usize = 16;
/// A batch that has failed would most likely fail again within this many samples.
const PAUSE_SAMPLES: Cycle = 32;

type Track<T> = [T; MAX_SAMPLES + GROUP];
/// Left and right.
type Frame = [i16; 2];

/// The buffers for batches, allocated on first use. No result depends on their contents, so a clone starts empty.
#[derive(Default)]
pub(super) struct Scratch(Option<Box<Buffers>>);

impl Clone for Scratch {
    fn clone(&self) -> Scratch {
        Scratch(None)
    }
}

struct Buffers {
    blocks: BlockCache,
    noise: Track<i16>,
    // Of the latest voice.
    path: Path,
    levels: Track<i16>,
    output: Track<i16>,
    // Of all voices so far.
    dry: Track<Frame>,
    send: Track<Frame>,
    echo_input: echo::EchoInput,
}

impl Buffers {
    #[cold]
    fn new() -> Box<Buffers> {
        Box::new(Buffers {
            blocks: BlockCache::new(),
            noise: [0; _],
            path: Path::new(),
            levels: [0; _],
            output: [0; _],
            dry: [[0; 2]; _],
            send: [[0; 2]; _],
            echo_input: [[0; 2]; _],
        })
    }
}

struct Played {
    /// If false, the output buffer is stale and stands for zeros.
    is_audible: bool,
    has_ended: bool,
}

const SILENT: Played = Played { is_audible: false, has_ended: false };

impl Dsp {
    /// Makes up to [`MAX_SAMPLES`] from the first step of a sample. Returns false, with nothing changed, if it cannot.
    #[inline(never)]
    pub(super) fn batch(&mut self, count: usize, ram: &mut Ram) -> bool {
        if !self.is_steady(ram) {
            return false;
        }
        let count = count.min(MAX_SAMPLES);
        let mut work = self.scratch.0.take().unwrap_or_else(Buffers::new);
        let is_made = self.play_voices(count, &mut work, ram).is_some();
        if is_made {
            self.echo_batch(count, &mut work, ram);
            self.finish_batch(count, ram);
        } else {
            self.steady_from = self.now + PAUSE_SAMPLES * STEPS;
        }
        self.scratch.0 = Some(work);
        is_made
    }

    /// Whether a batch may start. No note may be starting, and the bytes that voice 0 has prefetched must be those that
    /// it would fetch now.
    fn is_steady(&self, ram: &Ram) -> bool {
        let is_keying =
            || self.pending_key_on | self.key_on != 0 || self.voices.iter().any(|voice| voice.key_on_delay > 0);
        self.now >= self.steady_from && !is_keying() && self.is_fetched_ahead(ram, self.now)
    }

    /// Runs and mixes all eight voices. Returns `None`, with nothing changed, if one reads what the echo writes.
    fn play_voices(&mut self, count: usize, work: &mut Buffers, ram: &Ram) -> Option<()> {
        let noise = self.make_noise(count, &mut work.noise);
        let rounded = count.next_multiple_of(GROUP);
        let mut voices = self.voices;
        let mut ended = 0;
        let mut last_outputs = [0; 8];
        let mut played = SILENT;
        work.dry[..rounded].fill([0; 2]);
        work.send[..rounded].fill([0; 2]);
        for (index, voice) in voices.iter_mut().enumerate() {
            let is_modulated = played.is_audible && self.modulated >> index & 1 != 0;
            played = self.play(index, voice, is_modulated, count, work, ram)?;
            ended |= u8::from(played.has_ended) << index;
            if played.is_audible {
                last_outputs[index] = work.output[count - 1];
            }
            if played.is_audible && self.muted >> index & 1 == 0 {
                let send = (self.echoing >> index & 1 != 0).then_some(&mut work.send[..]);
                lanes::mix(&work.output[..rounded], self.stereo(16 * index + voice::VOLUME, 1), &mut work.dry, send);
            }
        }
        self.voices = voices;
        self.noise = noise;
        self.registers[ENDX] |= ended;
        for (index, output) in last_outputs.into_iter().enumerate() {
            self.registers[16 * index + ENVX] = self.voices[index].envx;
            self.registers[16 * index + OUTX] = (output >> 8) as u8;
        }
        Some(())
    }

    /// A register for the left channel, and the one `apart` from it for the right.
    fn stereo(&self, left: usize, apart: usize) -> [i32; 2] {
        [self.signed(left), self.signed(left + apart)]
    }

    /// Fills `track` with the noise for each sample, and returns the generator's last state.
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

    /// Runs one voice. `work.output` holds the voice before, for pitch modulation, and is replaced with this one.
    #[inline(always)]
    fn play(
        &self,
        index: usize,
        voice: &mut Voice,
        is_modulated: bool,
        count: usize,
        work: &mut Buffers,
        ram: &Ram,
    ) -> Option<Played> {
        let pitch = self.pitch(index);
        if pitch == 0 && voice.is_idle() {
            voice.envx = 0;
            return Some(SILENT);
        }
        work.path.fill_positions(voice.position, pitch, is_modulated.then_some(&work.output), count);
        let walked = self.walk(index, voice, &mut work.path, &mut work.blocks, ram)?;
        let is_audible = self.run_envelope(index, voice, count, walked.silenced, &mut work.levels);
        let output = &mut work.output[..count.next_multiple_of(GROUP)];
        if is_audible && self.noisy >> index & 1 != 0 {
            lanes::apply_levels(output, &work.noise, &work.levels);
        } else if is_audible {
            lanes::interpolate(output, &work.path, &work.levels);
        }
        Some(Played { is_audible, has_ended: walked.has_ended })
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
