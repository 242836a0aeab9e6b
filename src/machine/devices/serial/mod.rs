//! The working parts of Motorola's SCI and SPI. They know nothing of any chip's registers or pins.
//!
//! Section numbers are those of the M68HC11 Reference Manual (M68HC11RM), unless they name the S12's SCI guide.

mod receiver;
mod sci;
mod spi;
mod transmitter;

pub(super) use sci::{Sci, SciControl};
pub(super) use spi::{Spi, SpiInputs, SpiMode};

use crate::machine::core::clock::Cycle;

const SAMPLES_PER_BIT: u32 = 16;

/// The speed and the frame format that both directions of an SCI share.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    /// The cycles in a sixteenth of a bit, at least one.
    pub sample_time: Cycle,
    /// The bits between one start bit and one stop bit.
    pub data_bits: u32,
    /// If the last of those is a parity bit, whether it makes the ones odd.
    pub odd_parity: Option<bool>,
    /// ILT: the ones at the end of a character do not count towards an idle line (SCI guide 1.3.2.2).
    pub idles_after_stop_bit: bool,
    /// BRK13: a break is three bits longer (SCI guide 1.3.2.5).
    pub has_long_breaks: bool,
    pub generation: Generation,
}

/// The S12's SCI loads its shifter a sample later (SCI guide 1.4.3.2), and clears TC as soon as it has something to
/// send (SCI guide 1.3.2.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Generation {
    Hc11,
    S12,
}

impl Line {
    /// Eight bits with no parity, at full speed.
    pub const fn new(generation: Generation) -> Line {
        Line {
            sample_time: 1,
            data_bits: 8,
            odd_parity: None,
            idles_after_stop_bit: false,
            has_long_breaks: false,
            generation,
        }
    }

    /// The data with its parity bit in place.
    fn with_parity(self, data: u16) -> u16 {
        let Some(is_odd) = self.odd_parity else { return data };
        let data = self.without_parity(data);
        data | u16::from((data.count_ones() % 2 == 1) != is_odd) << (self.data_bits - 1)
    }

    fn without_parity(self, data: u16) -> u16 {
        data & !(u16::MAX << (self.data_bits - u32::from(self.odd_parity.is_some())))
    }

    fn bit_time(self) -> Cycle {
        self.sample_time * Cycle::from(SAMPLES_PER_BIT)
    }

    fn frame_bits(self) -> u32 {
        self.data_bits + 2
    }

    fn frame_time(self) -> Cycle {
        self.bit_time() * Cycle::from(self.frame_bits())
    }
}

/// The first edge after `time` of a clock that has run freely since cycle zero.
fn edge_after(time: Cycle, period: Cycle) -> Cycle {
    time - time % period + period
}

/// Flags that an access clears only if the program has first seen them set in the status register (8.6.3, 9.4.5).
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Flags {
    raised: u8,
    armed: u8,
}

impl Flags {
    pub fn bits(self) -> u8 {
        self.raised
    }

    pub fn any(self, mask: u8) -> bool {
        self.raised & mask != 0
    }

    pub fn raise(&mut self, mask: u8) {
        self.raised |= mask;
    }

    /// The first step of the clearing sequence: the program reads the status register.
    pub fn arm(&mut self) {
        self.armed = self.raised;
    }

    /// The second step: clears the flags in `mask` that were set at that read.
    pub fn clear_armed(&mut self, mask: u8) {
        self.raised &= !(self.armed & mask);
        self.armed &= !mask;
    }
}
