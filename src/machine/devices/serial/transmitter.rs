//! An SCI's transmitter. It loads its shift register in the middle of a bit time, and shifts at the end of one
//! (M68HC11RM 9.8.2).

use super::{Generation, Line, edge_after};
use crate::machine::core::clock::{Cycle, NEVER};

#[derive(Clone, Debug, Default)]
pub(super) struct Transmitter {
    is_enabled: bool,
    sends_breaks: bool,
    queued_preamble: bool,
    queued_break: bool,
    /// The data register, while it is full.
    pub queued_data: Option<u16>,
    /// The bits that follow the one on the line, from the lowest up.
    shifter: u16,
    bits_left: u32,
    /// The character in the shifter, and the one whose stop bit is on the line.
    shifting: Option<u8>,
    ending: Option<u8>,
    is_in_frame: bool,
    /// A break has been sent, and the high bit that must follow it has not.
    needs_mark_bit: bool,
    /// What it drives, while it has the pin.
    pub level: Option<bool>,
}

/// What came of one edge of the bit clock.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Progress {
    pub sent: Option<u8>,
    pub has_finished: bool,
}

impl Transmitter {
    /// Takes TE and SBK. Setting TE queues an idle character (9.5.4), and SBK queues a break (9.5.3).
    pub fn control(&mut self, is_enabled: bool, sends_breaks: bool) {
        self.queued_preamble |= is_enabled && !self.is_enabled;
        self.queued_break |= sends_breaks && is_enabled;
        self.is_enabled = is_enabled;
        self.sends_breaks = sends_breaks;
    }

    pub fn has_work(&self) -> bool {
        self.is_enabled
            && (self.queued_preamble || self.queued_break || self.needs_mark_bit || self.queued_data.is_some())
    }

    pub fn is_busy(&self) -> bool {
        self.is_in_frame || self.bits_left > 0 || self.has_work() || self.level.is_some() != self.is_enabled
    }

    /// Whether it will come to an end by itself.
    pub fn will_finish(&self) -> bool {
        let is_endless = self.is_enabled && self.sends_breaks;
        self.is_busy() && (!is_endless || self.shifting.or(self.ending).is_some())
    }

    /// The first edge after `time` at which it has something to do.
    pub fn next_edge(&self, time: Cycle, line: Line) -> Cycle {
        if self.bits_left == 0 && self.has_work() && self.level.is_some() {
            // The HC11 loads 8/16 of the way through the stop bit (9.8.2), and the S12 9/16 (SCI guide 1.4.3.2).
            let load_point = line.sample_time * if line.generation == Generation::Hc11 { 8 } else { 9 };
            let phase = time % line.bit_time();
            time - phase + if phase < load_point { load_point } else { line.bit_time() }
        } else if self.is_busy() {
            edge_after(time, line.bit_time())
        } else {
            NEVER
        }
    }

    pub fn clock(&mut self, edge: Cycle, line: Line) -> Progress {
        if !edge.is_multiple_of(line.bit_time()) {
            self.load(line);
            return Progress::default();
        }
        if self.level.is_none() && self.is_enabled {
            self.load(line);
        }
        let sent = self.ending.take();
        self.is_in_frame = self.bits_left > 0;
        if self.is_in_frame {
            self.level = Some(self.shifter & 1 != 0);
            self.shifter >>= 1;
            self.bits_left -= 1;
            self.ending = self.shifting.take_if(|_| self.bits_left == 0);
        } else if self.is_enabled {
            self.level = Some(true);
        } else {
            // With TE clear it gives up the pin after the character in progress, and the queue is lost (9.5.5).
            *self = Transmitter::default();
        }
        Progress { sent, has_finished: !self.is_busy() }
    }

    fn load(&mut self, line: Line) {
        self.bits_left = line.frame_bits();
        if std::mem::take(&mut self.queued_preamble) {
            self.shifter = u16::MAX;
            self.needs_mark_bit = false;
        } else if self.queued_break {
            self.shifter = 0;
            self.needs_mark_bit = true;
            self.queued_break = self.sends_breaks;
            self.bits_left += if line.has_long_breaks { 3 } else { 0 };
        } else if std::mem::take(&mut self.needs_mark_bit) {
            // Without this bit after a break, the next start bit would have no edge (9.5.3).
            self.shifter = 1;
            self.bits_left = 1;
        } else if let Some(data) = self.queued_data.take() {
            self.shifter = (line.with_parity(data) | u16::MAX << line.data_bits) << 1;
            self.shifting = Some(line.without_parity(data) as u8);
        }
    }

    /// Gives up the characters that it has yet to finish.
    pub fn drain(&mut self) -> impl Iterator<Item = u8> + use<> {
        let queued = self.queued_data.take_if(|_| self.is_enabled).map(|data| data as u8);
        [self.ending.take(), self.shifting.take(), queued].into_iter().flatten()
    }
}
