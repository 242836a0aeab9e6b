//! What edges on the timer's pins do: captures, the holding registers and the pulse accumulators.

use super::registers::*;
use super::{Timer, channels};
use crate::machine::core::clock::{Cycle, NEVER};

impl Timer {
    pub(super) fn hears_pins(&self) -> bool {
        self.word(TCTL3) != 0 || self.has(PACTL, CASCADED)
    }

    /// The pins in `changed` have just come to their `levels`.
    pub(super) fn hear(&mut self, changed: u8) {
        for channel in channels(changed) {
            let is_rising = self.levels >> channel & 1 != 0;
            if channel == 7 && self.has(PACTL, CASCADED) && is_rising == self.has(PACTL, PEDGE) {
                self.registers[PAFLG] |= PAIF;
                self.accumulate(u64::from(!self.has(PACTL, PAMOD)));
            }
            if self.pair(TCTL3, channel) & if is_rising { 1 } else { 2 } == 0 {
                continue;
            }
            if channel < 4 && self.registers[DLYCT] != 0 {
                if self.delayed[channel].0 == NEVER {
                    self.delayed[channel] = (self.now + (128 << self.registers[DLYCT]), is_rising);
                }
            } else if channel < 4 || !self.has(ICSYS, 1 << channel) {
                self.take_edge(channel, is_rising);
            }
        }
    }

    /// Takes the edges that have outlasted the delay counter.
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
            if channel < 4 && self.has(ICSYS, 0x10 << channel) {
                self.capture(channel + 4, is_rising);
            }
        } else if is_counted {
            self.registers[TFLG1] |= 1 << channel & !self.registers[TIOS];
        }
    }

    fn capture(&mut self, channel: usize, is_rising: bool) {
        let bit = 1 << channel;
        if self.has(TIOS, bit) {
            return;
        }
        if channel < 4 && self.full & bit == 0 {
            self.registers[MCFLG] = self.registers[MCFLG] & !bit | u8::from(is_rising) << channel;
        }
        let is_queued = channel < 4 && self.buffering() == QUEUE_MODE;
        let was_held = is_queued && self.hold(channel);
        if !self.has(ICOVW, self.full & bit) {
            self.set_word(TC0 + 2 * channel, self.counter.count);
            self.full |= bit;
        }
        if was_held || !(is_queued && self.has(ICSYS, TFMOD)) {
            self.registers[TFLG1] |= bit;
        }
    }

    pub(super) fn buffering(&self) -> u8 {
        self.registers[ICSYS] & BUFFERING
    }

    /// Moves a capture to its holding register if it may, and says whether that was one not yet read.
    fn hold(&mut self, channel: usize) -> bool {
        let bit = 1 << channel;
        if self.has(TIOS, bit) || self.has(ICOVW, self.holding_full & bit) {
            return false;
        }
        self.set_word(TC0H + 2 * channel, self.word(TC0 + 2 * channel));
        let moved = self.full & bit;
        self.full = self.full & !bit;
        self.holding_full = self.holding_full | moved;
        moved != 0
    }

    pub(super) fn hold_count(&mut self, channel: usize) {
        if self.counts_alone(channel) {
            self.registers[PA0H - channel] = std::mem::take(&mut self.registers[PACN0 - channel]);
        }
    }

    pub(super) fn latch(&mut self) {
        if self.buffering() == LATCH_MODE {
            for channel in 0..4 {
                self.hold(channel);
                self.hold_count(channel);
            }
        }
    }

    fn counts_alone(&self, channel: usize) -> bool {
        self.has(ICPAR, 1 << channel) && !self.has(if channel < 2 { PBCTL } else { PACTL }, CASCADED)
    }

    /// Says whether an accumulator took the edge.
    fn count_edge(&mut self, channel: usize) -> bool {
        let overflows = if channel == 0 && self.has(PBCTL, CASCADED) {
            self.set_word(PACN1, self.word(PACN1).wrapping_add(1));
            self.word(PACN1) == 0
        } else if self.counts_alone(channel) {
            let (count, overflows) = self.registers[PACN0 - channel].overflowing_add(1);
            self.registers[PACN0 - channel] = if overflows && self.has(ICSYS, PACMX) { 0xFF } else { count };
            overflows && channel % 2 == 1
        } else {
            return false;
        };
        self.registers[if channel < 2 { PBFLG } else { PAFLG }] |= if overflows { OVERFLOW } else { 0 };
        true
    }

    /// The cycles until the gate has let this many pulses through to accumulator A.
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
            let divisor = 1 << (2 * (self.registers[PACTL] & CLK) - 8);
            if total.is_multiple_of(divisor) {
                self.counter.count = self.counter.count.wrapping_add(1);
                let matches = self.compares(|value| value == self.counter.count);
                self.raise(matches, self.counter.count == 0);
                self.act(matches, self.counter.count == 0);
            }
        }
    }
}
