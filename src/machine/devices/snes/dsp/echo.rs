//! The echo buffer with its FIR filter, and the final mix (fullsnes, "SNES APU DSP Echo Registers").

use std::ops::Range;

use super::{Dsp, FLG, clamp, wrap};
use crate::machine::core::clock::Cycle;
use crate::machine::devices::snes::ram::Ram;

// The right channel's are sixteen further on, and so is each further tap.
pub(super) const MAIN_VOLUME: usize = 0x0C;
pub(super) const ECHO_VOLUME: usize = 0x2C;
pub(super) const FIR: usize = 0x0F;
pub(super) const FEEDBACK: usize = 0x0D;
const ESA: usize = 0x6D;
const EDL: usize = 0x7D;

pub(super) const MUTE: u8 = 0x40;
const WRITES_OFF: u8 = 0x20;
pub(in crate::machine) const FRAME_BYTES: u16 = 4;
pub(super) const TAPS: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Echo {
    /// What goes into the buffer.
    pub send: [i32; 2],
    filtered: [i32; 2],
    /// The last frames from the buffer, oldest first.
    pub history: [[i16; 2]; TAPS],
    page: u8,
    pub length: u16,
    pub offset: u16,
    pub address: u16,
    pub may_write: bool,
}

/// All that the echo may write to until a register changes: a length, from either of two pages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::machine::devices::snes) struct EchoRange {
    pub pages: [u8; 2],
    pub length: u16,
}

impl Echo {
    pub fn starting_at(registers: &[u8; 128]) -> Echo {
        Echo { page: registers[ESA], ..Echo::default() }
    }

    #[inline(always)]
    pub fn next_address(&self) -> u16 {
        (u16::from(self.page) << 8).wrapping_add(self.offset)
    }

    /// A new EDL counts only from the start of the buffer ("Echo Buffer Notes").
    #[inline(always)]
    pub fn latch_length(&mut self, registers: &[u8; 128]) {
        if self.offset == 0 {
            self.length = length_in(registers);
        }
    }

    #[inline(always)]
    pub fn advance(&mut self, registers: &[u8; 128]) {
        self.page = registers[ESA];
        self.latch_length(registers);
        let next = self.offset + FRAME_BYTES;
        self.offset = if next < self.length { next } else { 0 };
    }
}

/// EDL gives the length in steps of 2 KiB. With zero the buffer is one frame.
#[inline(always)]
fn length_in(registers: &[u8; 128]) -> u16 {
    u16::from(registers[EDL] & 0x0F) << 11
}

impl Dsp {
    /// Whether a register has a say in where the echo writes.
    pub fn moves_echo_buffer(register: usize) -> bool {
        [ESA, EDL, FLG].contains(&register)
    }

    #[inline(always)]
    pub fn allows_echo_writes(&self) -> bool {
        self.registers[FLG] & WRITES_OFF == 0
    }

    pub fn echo_range(&self) -> EchoRange {
        if !self.echo.may_write && !self.allows_echo_writes() {
            return EchoRange::default();
        }
        EchoRange {
            pages: [self.echo.page, self.registers[ESA]],
            length: self.echo.length.max(length_in(&self.registers)).max(FRAME_BYTES),
        }
    }

    /// The frame that is on its way, which may lie in a buffer that has just been left.
    pub fn echo_address(&self) -> u16 {
        self.echo.address
    }

    /// Whether a block at `address` may lie where the echo writes, once the registers have settled.
    #[inline(always)]
    pub(super) fn may_echo_near(&self, address: u16) -> bool {
        const MARGIN: u16 = 16;
        let is_near = |start: u16, length: u16| address.wrapping_add(MARGIN).wrapping_sub(start) < length + MARGIN;
        let length = self.echo.length.max(length_in(&self.registers)).max(FRAME_BYTES);
        self.echo.may_write
            && (is_near(u16::from(self.echo.page) << 8, length) || is_near(self.echo.address, FRAME_BYTES))
    }

    #[inline(always)]
    pub(super) fn point_echo(&mut self) {
        self.echo.address = self.echo.next_address();
    }

    #[inline(always)]
    pub(super) fn begin_echo(&mut self) {
        self.point_echo();
        self.echo.filtered = [0; 2];
        self.echo.history.copy_within(1.., 0);
    }

    #[inline(always)]
    pub(super) fn read_echo(&mut self, channel: usize, ram: &Ram, cycle: Cycle) {
        self.echo.history[TAPS - 1][channel] =
            ram.read_word(self.echo.address | (2 * channel as u16), cycle) as i16 >> 1;
    }

    #[inline(always)]
    fn tap(&self, tap: usize, channel: usize) -> i32 {
        (i32::from(self.echo.history[tap][channel]) * self.signed(FIR + 16 * tap)) >> 6
    }

    #[inline(always)]
    pub(super) fn filter(&mut self, taps: Range<usize>) {
        for channel in 0..2 {
            self.echo.filtered[channel] += taps.clone().map(|tap| self.tap(tap, channel)).sum::<i32>();
        }
    }

    /// The sum of the first seven taps wraps, and only the addition of the last saturates (under "FIRx").
    #[inline(always)]
    pub(super) fn finish_filter(&mut self) {
        self.filter(6..7);
        self.echo.filtered =
            [0, 1].map(|channel| clamp(wrap(self.echo.filtered[channel]) + wrap(self.tap(7, channel))) & !1);
    }

    #[inline(always)]
    pub(super) fn apply_volume(&mut self, channel: usize) {
        let scale = |sample: i32, volume: usize| wrap((sample * self.signed(volume + 16 * channel)) >> 7);
        self.dry[channel] =
            clamp(scale(self.dry[channel], MAIN_VOLUME) + scale(self.echo.filtered[channel], ECHO_VOLUME));
    }

    #[inline(always)]
    pub(super) fn feed_back(&mut self) {
        let feedback = self.echo.filtered.map(|sample| wrap((sample * self.signed(FEEDBACK)) >> 7));
        self.echo.send = [0, 1].map(|channel| clamp(self.echo.send[channel] + feedback[channel]) & !1);
    }

    /// MUTE silences the output, and the echo goes on ("SNES APU DSP Control Registers", under FLG).
    #[inline(always)]
    pub(super) fn output(&mut self) {
        let frame = std::mem::take(&mut self.dry).map(|sample| sample as i16);
        if let Some(frames) = &mut self.frames {
            frames.push(if self.registers[FLG] & MUTE == 0 { frame } else { [0; 2] });
        }
    }

    #[inline(always)]
    pub(super) fn latch_echo_writes(&mut self) {
        self.echo.may_write = self.allows_echo_writes();
    }

    #[inline(always)]
    pub(super) fn move_echo(&mut self) {
        self.echo.advance(&self.registers);
    }

    #[inline(always)]
    pub(super) fn write_echo(&mut self, channel: usize, ram: &mut Ram) {
        let sample = std::mem::take(&mut self.echo.send[channel]) as i16;
        if self.echo.may_write {
            let address = usize::from(self.echo.address & !3) + 2 * channel;
            ram.bytes[address..address + 2].copy_from_slice(&sample.to_le_bytes());
            self.log_echo_write(address as u16, 2);
        }
    }
}
