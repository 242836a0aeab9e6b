//! What edges on the timer's pins do: captures, the holding registers and the pulse accumulators (ECT block guide 4.2).

use super::registers::*;
use super::{Timer, channels};
use crate::machine::core::clock::{Cycle, NEVER};

impl Timer {
    pub(super) fn detects_edges(&self) -> bool {
        self.word(TCTL3) != 0 || self.has(PACTL, CASCADED)
    }

    /// The pins in `changed` have just come to their `levels`.
    pub(super) fn detect_edges(&mut self, changed: u8) {
        for channel in channels(changed) {
            let is_rising = self.levels >> channel & 1 != 0;
            // Accumulator A shares PT7. PEDGE selects the edge that it counts, or that ends its gate (3.3.15).
            if channel == 7 && self.has(PACTL, CASCADED) && is_rising == self.has(PACTL, PEDGE) {
                self.registers[PAFLG] |= PAIF;
                self.accumulate(u64::from(!self.has(PACTL, PAMOD)));
            }
            // EDGxA selects rising edges, and EDGxB falling ones (Table 3-4).
            let edge_select = if is_rising { 1 } else { 2 };
            if self.pair(TCTL3, channel) & edge_select == 0 {
                continue;
            }
            // The delay counter holds an edge back for 256, 512 or 1024 cycles (Table 3-9).
            if channel < 4 && self.registers[DLYCT] != 0 {
                if self.delayed[channel].0 == NEVER {
                    self.delayed[channel] = (self.now + (128 << self.registers[DLYCT]), is_rising);
                }
            } else if channel < 4 || !self.has(ICSYS, 1 << channel) {
                self.take_edge(channel, is_rising);
            }
        }
    }

    /// Takes the edges whose pins still have the new level when the delay counter runs out (3.3.22).
    pub(super) fn end_delays(&mut self) {
        for (channel, (due, is_rising)) in self.delayed.into_iter().enumerate() {
            if due <= self.now {
                self.delayed[channel].0 = NEVER;
                if (self.levels >> channel & 1 != 0) == is_rising {
                    self.take_edge(channel, is_rising);
                }
            }
        }
    }

    fn take_edge(&mut self, channel: usize, is_rising: bool) {
        let is_counted = channel < 4 && self.count_edge(channel);
        if self.has(TSCR1, TEN) {
            self.capture(channel, is_rising);
            // SHxy makes the edge act on the channel four higher too (3.3.24).
            if channel < 4 && self.has(ICSYS, 0x10 << channel) {
                self.capture(channel + 4, is_rising);
            }
        } else if is_counted {
            // The pulse accumulators set the channel's flag too (3.3.12).
            self.registers[TFLG1] |= 1 << channel & !self.registers[TIOS];
        }
    }

    fn capture(&mut self, channel: usize, is_rising: bool) {
        let bit = 1 << channel;
        if self.has(TIOS, bit) {
            return;
        }
        // POLF is the polarity of the first edge since the capture was read (3.3.20).
        if channel < 4 && self.full & bit == 0 {
            self.registers[MCFLG] = self.registers[MCFLG] & !bit | u8::from(is_rising) << channel;
        }
        let is_queued = channel < 4 && self.buffering() == QUEUE_MODE;
        let was_held = is_queued && self.hold(channel);
        // NOVW protects a capture that has not been read (3.3.23).
        if !self.has(ICOVW, self.full & bit) {
            self.set_word(TC0 + 2 * channel, self.counter.count);
            self.full |= bit;
        }
        // With TFMOD in queue mode, only a move to the holding register sets the flag (3.3.24).
        if was_held || !(is_queued && self.has(ICSYS, TFMOD)) {
            self.registers[TFLG1] |= bit;
        }
    }

    pub(super) fn buffering(&self) -> u8 {
        self.registers[ICSYS] & BUFFERING
    }

    /// Moves a capture to its holding register unless NOVW forbids it (4.2.1.2). Returns whether an unread capture
    /// moved.
    fn hold(&mut self, channel: usize) -> bool {
        let bit = 1 << channel;
        if self.has(TIOS, bit) || self.has(ICOVW, self.holding_full & bit) {
            return false;
        }
        self.set_word(TC0H + 2 * channel, self.word(TC0 + 2 * channel));
        let moved = self.full & bit;
        self.full &= !bit;
        self.holding_full |= moved;
        moved != 0
    }

    /// Moves an 8-bit accumulator to its holding register, and clears it (4.2.2.1).
    pub(super) fn hold_count(&mut self, channel: usize) {
        if self.is_8_bit_accumulator(channel) {
            self.registers[PA0H - channel] = std::mem::take(&mut self.registers[PACN0 - channel]);
        }
    }

    /// In latch mode, moves all four captures and accumulators to their holding registers (3.3.24).
    pub(super) fn latch(&mut self) {
        if self.buffering() == LATCH_MODE {
            for channel in 0..4 {
                self.hold(channel);
                self.hold_count(channel);
            }
        }
    }

    /// Whether an 8-bit accumulator is enabled, and not half of a 16-bit one (3.3.21).
    fn is_8_bit_accumulator(&self, channel: usize) -> bool {
        self.has(ICPAR, 1 << channel) && !self.has(if channel < 2 { PBCTL } else { PACTL }, CASCADED)
    }

    /// Says whether an accumulator took the edge.
    fn count_edge(&mut self, channel: usize) -> bool {
        let overflows = if channel == 0 && self.has(PBCTL, CASCADED) {
            self.set_word(PACN1, self.word(PACN1).wrapping_add(1));
            self.word(PACN1) == 0
        } else if self.is_8_bit_accumulator(channel) {
            let (count, overflows) = self.registers[PACN0 - channel].overflowing_add(1);
            // PACMX stops the count at $FF (3.3.24). Only PAC3 and PAC1 have overflow flags (3.3.16, 3.3.27).
            self.registers[PACN0 - channel] = if overflows && self.has(ICSYS, PACMX) { 0xFF } else { count };
            overflows && channel % 2 == 1
        } else {
            return false;
        };
        if overflows {
            let flags = if channel < 2 { PBFLG } else { PAFLG };
            self.registers[flags] |= OVERFLOW;
        }
        true
    }

    /// The cycles until the gate has let this many pulses through to accumulator A. They come every 64 cycles from the
    /// timer's prescaler, and so need TEN (3.3.15).
    pub(super) fn until_gated(&self, pulses: u64) -> Cycle {
        let is_gated = self.has(PACTL, CASCADED) && self.has(PACTL, PAMOD) && self.has(TSCR1, TEN);
        let is_open = is_gated && (self.levels & 0x80 != 0) != self.has(PACTL, PEDGE);
        if is_open { 64 * pulses - self.age % 64 } else { NEVER }
    }

    pub(super) fn is_clocked_by_accumulator(&self) -> bool {
        self.has(PACTL, CASCADED) && self.has(PACTL, CLK)
    }

    /// Counts in accumulator A. When that clocks the timer, the pulses must come one at a time.
    pub(super) fn accumulate(&mut self, pulses: u64) {
        let total = u64::from(self.word(PACN3)) + pulses;
        self.set_word(PACN3, total as u16);
        self.registers[PAFLG] |= if total > 0xFFFF { OVERFLOW } else { 0 };
        if pulses != 0 && self.is_clocked_by_accumulator() && self.has(TSCR1, TEN) {
            // CLK clocks TCNT with PACLK divided by 1, 256 or 65536 (Table 3-7).
            let divisor = 1 << (2 * (self.registers[PACTL] & CLK) - 8);
            if total.is_multiple_of(divisor) {
                self.counter.count = self.counter.count.wrapping_add(1);
                let matches = self.compares(|value| value == self.counter.count);
                self.set_flags(matches, self.counter.count == 0);
                self.apply_output_actions(matches, self.counter.count == 0);
            }
        }
    }
}
