//! The S-DSP, which makes a stereo frame in 32 steps, one for each of the CPU's cycles.
//!
//! The schedule follows the chart in fullsnes, "SNES APU Low Level Timings", where step n is T(n+1). Details that
//! fullsnes does not give rest on blargg's hardware tests (see `docs/snes.md`).

mod batch;
mod brr;
mod echo;
mod echo_writes;
mod envelope;
mod interpolate;
mod rates;
mod voice;

use std::ops::RangeInclusive;

use echo::Echo;
pub(super) use echo::EchoRange;
pub(in crate::machine) use echo::FRAME_BYTES;
use rates::Rates;
use voice::{Latches, Voice};

use super::ram::Ram;
use crate::machine::core::clock::Cycle;

pub(crate) const STEPS: Cycle = 32;
/// A sample begins with voice 0, which is ahead of the others.
const FIRST_STEP: Cycle = 30;
/// The cycles from the earliest step that latches a register until the sample that uses it. DIR is latched a sample
/// earlier still.
const LATCHED_AHEAD: Cycle = FIRST_STEP - 17 + 1;

const ENVX: usize = 0x08;
const OUTX: usize = 0x09;
const PMON: usize = 0x2D;
const NON: usize = 0x3D;
const KON: usize = 0x4C;
const EON: usize = 0x4D;
const KOFF: usize = 0x5C;
const DIR: usize = 0x5D;
pub(super) const FLG: usize = 0x6C;
const ENDX: usize = 0x7C;

#[derive(Clone)]
pub(super) struct Dsp {
    pub registers: [u8; 128],
    /// The cycle of its next step.
    now: Cycle,
    /// From then on the latches hold what the registers do.
    steady_from: Cycle,
    voices: [Voice; 8],
    latches: Latches,
    echo: Echo,
    rates: Rates,
    noise: i32,
    dry: [i32; 2],
    /// PMON, NON, EON, DIR, KON and KOFF, as they were last latched.
    modulated: u8,
    noisy: u8,
    echoing: u8,
    directory: u8,
    key_on: u8,
    key_off: u8,
    /// The internal KON: the voices that have been written and not yet keyed on.
    pending_key_on: u8,
    /// KON and KOFF are polled only in every other sample ("KON/KOFF Notes").
    polls_keys: bool,
    /// The voices that the listener has switched off.
    pub muted: u8,
    /// `None` while nobody listens.
    pub frames: Option<Vec<[i16; 2]>>,
    /// The addresses that the echo has written, or `None` while nobody watches.
    pub echo_log: Option<Vec<RangeInclusive<u16>>>,
    scratch: batch::Scratch,
}

/// Makes the function that takes some of a sample's steps, counted from its first.
macro_rules! schedule {
    ($dsp:ident, $ram:ident, $cycle:ident; $($step:literal => { $($stage:ident($($argument:expr),*))* })*) => {
        #[inline(never)]
        fn steps(&mut self, first: Cycle, end: Cycle, $ram: &mut Ram) {
            let start = self.now.wrapping_sub(first);
            let $dsp = self;
            $dsp.now += end - first;
            $({
                let place = into_sample($step);
                if place == end {
                    return;
                }
                if place >= first {
                    #[allow(unused_variables)]
                    let $cycle = start.wrapping_add(place);
                    $($dsp.$stage($($argument),*);)*
                }
            })*
        }
    };
}

/// How many of its sample's steps come before that of a cycle.
#[inline(always)]
fn into_sample(cycle: Cycle) -> Cycle {
    (cycle + STEPS - FIRST_STEP) % STEPS
}

/// The latest cycle up to this one at which the DSP can stop and go on without single steps.
pub(super) fn sample_start(cycle: Cycle) -> Cycle {
    cycle.saturating_sub(into_sample(cycle))
}

impl Dsp {
    /// At step 0, with every voice released.
    pub fn new(registers: [u8; 128]) -> Dsp {
        Dsp {
            now: 0,
            steady_from: 2 * STEPS,
            voices: Default::default(),
            latches: Latches::default(),
            echo: Echo::starting_at(&registers),
            rates: Rates::default(),
            noise: 0x4000,
            dry: [0; 2],
            modulated: 0,
            noisy: 0,
            echoing: 0,
            directory: registers[DIR],
            key_on: 0,
            key_off: 0,
            pending_key_on: registers[KON],
            polls_keys: true,
            muted: 0,
            frames: None,
            echo_log: None,
            scratch: batch::Scratch::default(),
            registers,
        }
    }

    /// Makes the steps of all cycles before `end`.
    pub fn run(&mut self, end: Cycle, ram: &mut Ram) {
        while self.now < end {
            let first = into_sample(self.now);
            let left = end - self.now;
            let samples = (left / STEPS).min(batch::MAX_SAMPLES as Cycle) as usize;
            if first != 0 || samples < batch::MIN_SAMPLES || !self.batch(samples, ram) {
                self.steps(first, STEPS.min(first + left), ram);
            }
        }
    }

    schedule! { dsp, ram, cycle;
        30 => { poll_keys() tick() sound(0) write_echo(1, ram) }
        31 => { advance(0, ram, cycle) read_source(2) }
        0 => { finish(0) read_directory(1, ram, cycle) }
        1 => { latch_outx() read_and_sound(1, ram, cycle) }
        2 => { store_endx(0) read_source(3) advance(1, ram, cycle) }
        3 => { store_outx(0) finish(1) read_directory(2, ram, cycle) }
        4 => { store_envx(0) latch_outx() read_and_sound(2, ram, cycle) }
        5 => { store_endx(1) read_source(4) advance(2, ram, cycle) }
        6 => { store_outx(1) finish(2) read_directory(3, ram, cycle) }
        7 => { store_envx(1) latch_outx() read_and_sound(3, ram, cycle) }
        8 => { store_endx(2) read_source(5) advance(3, ram, cycle) }
        9 => { store_outx(2) finish(3) read_directory(4, ram, cycle) }
        10 => { store_envx(2) latch_outx() read_and_sound(4, ram, cycle) }
        11 => { store_endx(3) read_source(6) advance(4, ram, cycle) }
        12 => { store_outx(3) finish(4) read_directory(5, ram, cycle) }
        13 => { store_envx(3) latch_outx() read_and_sound(5, ram, cycle) }
        14 => { store_endx(4) read_source(7) advance(5, ram, cycle) }
        15 => { store_outx(4) finish(5) read_directory(6, ram, cycle) }
        16 => { store_envx(4) latch_outx() read_and_sound(6, ram, cycle) }
        17 => { store_endx(5) read_source(0) advance(6, ram, cycle) }
        18 => { store_outx(5) finish(6) read_directory(7, ram, cycle) }
        19 => { store_envx(5) latch_outx() read_and_sound(7, ram, cycle) }
        20 => { store_endx(6) read_source(1) advance(7, ram, cycle) }
        21 => { store_outx(6) finish(7) read_directory(0, ram, cycle) }
        22 => { store_envx(6) latch_outx() read_pitch(0) begin_echo() read_echo(0, ram, cycle) filter(0..1) }
        23 => { store_endx(7) read_echo(1, ram, cycle) filter(1..3) }
        24 => { store_outx(7) filter(3..6) }
        25 => { store_envx(7) read_block(0, ram, cycle) finish_filter() }
        26 => { apply_volume(0) feed_back() }
        27 => { apply_volume(1) output() latch_modulation() }
        28 => { latch_routing() latch_echo_writes() }
        29 => { retire_keys() move_echo() write_echo(0, ram) latch_echo_writes() }
    }

    /// The three stages that are spread out for voice 0, and one step for the others.
    #[inline(always)]
    fn read_and_sound(&mut self, voice: usize, ram: &Ram, cycle: Cycle) {
        self.read_pitch(voice);
        self.read_block(voice, ram, cycle);
        self.sound(voice);
    }

    /// PMON's bit 0 is unused, since voice 0 has no voice before it ("SNES APU DSP BRR Pitch").
    #[inline(always)]
    fn latch_modulation(&mut self) {
        self.modulated = self.registers[PMON] & !1;
    }

    #[inline(always)]
    fn latch_routing(&mut self) {
        self.noisy = self.registers[NON];
        self.echoing = self.registers[EON];
        self.directory = self.registers[DIR];
    }

    /// A KON bit that has been acted on is cleared only just before the next poll, even if it was written again.
    #[inline(always)]
    fn retire_keys(&mut self) {
        self.polls_keys = !self.polls_keys;
        if self.polls_keys {
            self.pending_key_on &= !self.key_on;
        }
    }

    #[inline(always)]
    fn poll_keys(&mut self) {
        if self.polls_keys {
            self.key_on = self.pending_key_on;
            self.key_off = self.registers[KOFF];
        }
    }

    #[inline(always)]
    fn tick(&mut self) {
        self.rates.pass(1);
        if self.rates.fires(self.registers[FLG]) {
            self.noise = next_noise(self.noise);
        }
    }

    #[inline(always)]
    fn signed(&self, register: usize) -> i32 {
        (self.registers[register] as i8).into()
    }

    /// False if the write would change nothing, however far behind the DSP is.
    pub fn is_affected_by_write(&self, register: usize, value: u8) -> bool {
        match register {
            KON => value | self.pending_key_on | self.registers[KON] != 0,
            _ => Dsp::fills(register) || value != self.registers[register],
        }
    }

    /// Whether the DSP itself writes to the register.
    pub fn fills(register: usize) -> bool {
        register == ENDX || matches!(register % 16, ENVX | OUTX)
    }

    /// A write to a register that the DSP itself fills also replaces the value that is on its way there.
    pub fn write(&mut self, register: usize, value: u8) {
        let delay = if register == DIR { LATCHED_AHEAD + STEPS } else { LATCHED_AHEAD };
        self.steady_from = self.steady_from.max(self.now + delay);
        self.registers[register] = value;
        match (register, register % 16) {
            (KON, _) => self.pending_key_on = value,
            // Any write clears all of ENDX ("SNES APU DSP Control Registers").
            (ENDX, _) => {
                self.registers[ENDX] = 0;
                self.latches.endx = 0;
            }
            (_, ENVX) => self.latches.envx = value,
            (_, OUTX) => self.latches.outx = value,
            _ => {}
        }
    }

    /// The registers for a snapshot, in which KON stands for the notes that are to sound.
    pub fn saved_registers(&self) -> [u8; 128] {
        let is_held = |voice: &Voice| voice.envelope.phase != envelope::Phase::Release;
        let mut registers = self.registers;
        registers[KON] =
            self.pending_key_on | self.voices.iter().rfold(0, |bits, voice| bits << 1 | u8::from(is_held(voice)));
        registers
    }
}

/// The noise generator is a 15-bit shift register ("SNES APU DSP Control Registers", under NON).
#[inline(always)]
fn next_noise(noise: i32) -> i32 {
    noise >> 1 | ((noise ^ noise >> 1) & 1) << 14
}

#[inline(always)]
fn clamp(value: i32) -> i32 {
    value.clamp(i16::MIN.into(), i16::MAX.into())
}

#[inline(always)]
fn wrap(value: i32) -> i32 {
    (value as i16).into()
}
