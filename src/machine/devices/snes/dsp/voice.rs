//! The stages through which each voice passes once a sample. They hand values on in latches that all eight share.
//! Headings are those of fullsnes.

use super::brr::{self, Samples};
use super::envelope::{Envelope, Phase};
use super::interpolate::{WEIGHTS, interpolate};
use super::{Dsp, ENDX, ENVX, FLG, OUTX, clamp, wrap};
use crate::machine::core::clock::Cycle;
use crate::machine::devices::snes::ram::Ram;

// A voice's registers, from sixteen times its number.
pub(super) const VOLUME: usize = 0;
const PITCH_LOW: usize = 2;
const PITCH_HIGH: usize = 3;
const SOURCE: usize = 4;
const ADSR1: usize = 5;
const ADSR2: usize = 6;
const GAIN: usize = 7;

pub(super) const SOFT_RESET: u8 = 0x80;
/// The empty samples between a key-on and its sound ("SNES APU DSP Control Registers", under KON).
const KEY_ON_DELAY: u8 = 5;
/// In a position, whose low twelve bits are a fraction.
pub(super) const FOUR_SAMPLES: i32 = 0x4000;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Voice {
    pub samples: Samples,
    pub position: i32,
    pub block: u16,
    /// How many fours of the block's samples have been decoded.
    pub groups: usize,
    pub key_on_delay: u8,
    pub envelope: Envelope,
    /// The level at which it last sounded, for ENVX.
    pub envx: u8,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Latches {
    source: u8,
    directory_entry: u16,
    next_block: u16,
    adsr1: u8,
    pitch: i32,
    header: u8,
    first_byte: u8,
    output: i32,
    /// The voice's bit, if it has just left a last block.
    ended: u8,
    pub endx: u8,
    pub envx: u8,
    pub outx: u8,
}

impl Dsp {
    #[inline(always)]
    fn voice_register(&self, voice: usize, register: usize) -> u8 {
        self.registers[16 * voice + register]
    }

    /// Latches this voice's SRCN, after working out the directory entry of the voice whose SRCN was in the latch.
    #[inline(always)]
    pub(super) fn read_source(&mut self, voice: usize) {
        self.latches.directory_entry =
            (u16::from(self.directory) << 8).wrapping_add(4 * u16::from(self.latches.source));
        self.latches.source = self.voice_register(voice, SOURCE);
    }

    #[inline(always)]
    pub(super) fn read_directory(&mut self, voice: usize, ram: &Ram, cycle: Cycle) {
        // An entry has the start address and then the loop address ("SNES APU DSP BRR Samples", under DIR).
        let start_or_loop = if self.voices[voice].key_on_delay > 0 { 0 } else { 2 };
        self.latches.next_block = ram.read_word(self.latches.directory_entry.wrapping_add(start_or_loop), cycle);
        self.latches.adsr1 = self.voice_register(voice, ADSR1);
        self.latches.pitch = self.voice_register(voice, PITCH_LOW).into();
    }

    #[inline(always)]
    pub(super) fn read_pitch(&mut self, voice: usize) {
        self.latches.pitch += i32::from(self.voice_register(voice, PITCH_HIGH) & 0x3F) << 8;
    }

    #[inline(always)]
    pub(super) fn read_block(&mut self, voice: usize, ram: &Ram, cycle: Cycle) {
        self.latches.header = ram.read(self.voices[voice].block, cycle);
        self.latches.first_byte = ram.read(self.voices[voice].next_data(), cycle);
    }

    /// Works out the voice's sample, and then takes keys and moves the envelope on.
    #[inline(always)]
    pub(super) fn sound(&mut self, index: usize) {
        let settings = [self.latches.adsr1, self.voice_register(index, ADSR2), self.voice_register(index, GAIN)];
        let voice = &mut self.voices[index];
        let latches = &mut self.latches;
        let bit = 1 << index;
        if self.modulated & bit != 0 {
            latches.pitch = modulate(latches.pitch, latches.output);
        }
        if voice.key_on_delay > 0 {
            voice.start(latches);
        }
        latches.output = voice.sound((self.noisy & bit != 0).then_some(self.noise));

        // A soft reset acts in every sample, and KON wins over KOFF ("KON/KOFF Notes").
        if self.registers[FLG] & SOFT_RESET != 0 || brr::silences(latches.header) {
            voice.envelope.phase = Phase::Release;
            voice.envelope.level = 0;
        }
        if self.polls_keys && self.key_on & bit != 0 {
            voice.envelope.phase = Phase::Attack;
            voice.key_on_delay = KEY_ON_DELAY;
        } else if self.polls_keys && self.key_off & bit != 0 {
            voice.envelope.phase = Phase::Release;
        }
        if voice.key_on_delay == 0 {
            voice.envelope.step(settings, self.rates);
        }
    }

    /// Moves on by the pitch, decoding four samples if they are needed, and mixes the left channel.
    #[inline(always)]
    pub(super) fn advance(&mut self, index: usize, ram: &Ram, cycle: Cycle) {
        let voice = &mut self.voices[index];
        let latches = &mut self.latches;
        latches.ended = 0;
        if voice.needs_samples() {
            let bytes = [latches.first_byte, ram.read(voice.next_data().wrapping_add(1), cycle)];
            voice.samples.decode(latches.header, bytes);
            latches.ended = u8::from(voice.pass_groups(1, latches.header, || latches.next_block)) << index;
        }
        voice.position = advance_position(voice.position & (FOUR_SAMPLES - 1), latches.pitch);
        self.mix(index, 0);
    }

    /// Mixes the right channel, and works out ENDX.
    #[inline(always)]
    pub(super) fn finish(&mut self, voice: usize) {
        self.mix(voice, 1);
        let keyed_on = u8::from(self.voices[voice].key_on_delay == KEY_ON_DELAY) << voice;
        self.latches.endx = (self.registers[ENDX] | self.latches.ended) & !keyed_on;
    }

    #[inline(always)]
    fn mix(&mut self, voice: usize, channel: usize) {
        if self.latches.output == 0 || self.muted >> voice & 1 != 0 {
            return;
        }
        let share = (self.latches.output * self.signed(16 * voice + VOLUME + channel)) >> 7;
        self.dry[channel] = clamp(self.dry[channel] + share);
        if self.echoing >> voice & 1 != 0 {
            self.echo.send[channel] = clamp(self.echo.send[channel] + share);
        }
    }

    #[inline(always)]
    pub(super) fn latch_outx(&mut self) {
        self.latches.outx = (self.latches.output >> 8) as u8;
    }

    #[inline(always)]
    pub(super) fn store_endx(&mut self, voice: usize) {
        self.registers[ENDX] = self.latches.endx;
        self.latches.envx = self.voices[voice].envx;
    }

    #[inline(always)]
    pub(super) fn store_outx(&mut self, voice: usize) {
        self.registers[16 * voice + OUTX] = self.latches.outx;
    }

    #[inline(always)]
    pub(super) fn store_envx(&mut self, voice: usize) {
        self.registers[16 * voice + ENVX] = self.latches.envx;
    }
}

/// What a batch needs, which takes its values straight from the registers.
impl Dsp {
    pub(super) fn pitch(&self, voice: usize) -> i32 {
        u16::from_le_bytes([self.voice_register(voice, PITCH_LOW), self.voice_register(voice, PITCH_HIGH) & 0x3F])
            .into()
    }

    pub(super) fn envelope_settings(&self, voice: usize) -> [u8; 3] {
        [ADSR1, ADSR2, GAIN].map(|register| self.voice_register(voice, register))
    }

    /// Where the directory has the voice's loop address.
    pub(super) fn loop_entry(&self, voice: usize) -> u16 {
        (u16::from(self.directory) << 8).wrapping_add(4 * u16::from(self.voice_register(voice, SOURCE)) + 2)
    }

    /// Does the stages of voices 0 and 1 that come before the sample which begins in `cycle`.
    pub(super) fn fetch_ahead(&mut self, ram: &Ram, cycle: Cycle) {
        self.read_source(0);
        self.read_source(1);
        self.read_directory(0, ram, cycle - 9);
        self.read_pitch(0);
        self.read_block(0, ram, cycle - 5);
    }

    pub(super) fn is_fetched_ahead(&self, ram: &Ram, cycle: Cycle) -> bool {
        let Latches { next_block, header, first_byte, .. } = self.latches;
        let voice = &self.voices[0];
        let bytes = [voice.block, voice.next_data()].map(|address| ram.read(address, cycle - 5));
        !self.may_echo_near(self.loop_entry(0))
            && (next_block, [header, first_byte]) == (ram.read_word(self.loop_entry(0), cycle - 9), bytes)
    }
}

/// Scales the pitch by 0 to 2, by the output of the voice before ("Pitch Counter").
#[inline(always)]
pub(super) fn modulate(pitch: i32, by: i32) -> i32 {
    pitch + (((by >> 5) * pitch) >> 10)
}

/// Adds the pitch to a position. It stops at the end of the next four samples, since only four are decoded at a time.
#[inline(always)]
pub(super) fn advance_position(position: i32, pitch: i32) -> i32 {
    (position + pitch).min((position | (FOUR_SAMPLES - 1)) + FOUR_SAMPLES)
}

impl Voice {
    /// Its sample at the envelope's level, or the noise in its place.
    #[inline(always)]
    pub fn sound(&mut self, noise: Option<i32>) -> i32 {
        let level = self.envelope.level;
        let (samples, weights) = self.window();
        self.envx = (level >> 4) as u8;
        let sample = match noise {
            _ if level == 0 => return 0,
            None => interpolate(samples, weights),
            Some(noise) => wrap(noise << 1),
        };
        ((sample * level) >> 11) & !1
    }

    /// The four samples around its position, and their weights.
    #[inline(always)]
    fn window(&self) -> ([i16; 4], [i16; 4]) {
        (self.samples.four((self.position >> 12) as usize), WEIGHTS[usize::from((self.position >> 4) as u8)])
    }

    #[inline(always)]
    pub fn needs_samples(&self) -> bool {
        self.position >= FOUR_SAMPLES
    }

    #[inline(always)]
    pub fn next_data(&self) -> u16 {
        self.block.wrapping_add(1 + 2 * self.groups as u16)
    }

    /// Moves past samples of its block that have been decoded. Says whether that was the end of a last block.
    #[inline(always)]
    pub fn pass_groups(&mut self, groups: usize, header: u8, loop_start: impl FnOnce() -> u16) -> bool {
        self.groups += groups;
        if self.groups < brr::BLOCK_GROUPS {
            return false;
        }
        let has_ended = header & brr::END != 0;
        self.block = if has_ended { loop_start() } else { self.block.wrapping_add(brr::BLOCK_BYTES) };
        self.groups = 0;
        has_ended
    }

    /// Whether it would stay just as it is at a pitch of zero.
    pub fn is_idle(&self) -> bool {
        self.envelope.phase == Phase::Release && self.envelope.level == 0 && !self.needs_samples()
    }

    /// One of the silent samples after a key-on. The middle three fill the ring.
    #[cold]
    fn start(&mut self, latches: &mut Latches) {
        if self.key_on_delay == KEY_ON_DELAY {
            self.block = latches.next_block;
            self.groups = 0;
            latches.header = 0;
            self.samples.rewind();
        }
        self.key_on_delay -= 1;
        self.position = if (1..=3).contains(&self.key_on_delay) { FOUR_SAMPLES } else { 0 };
        self.envelope.level = 0;
        self.envelope.proposed = 0;
        latches.pitch = 0;
    }
}
