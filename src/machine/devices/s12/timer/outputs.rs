//! What compares and overflows do to the timer's flags and pins (ECT block guide 3.3).

use super::registers::*;
use super::{Timer, channels};

impl Timer {
    /// The compare channels whose value passes a test.
    pub(super) fn compares(&self, test: impl Fn(u16) -> bool) -> u8 {
        let passing = channels(self.registers[TIOS]).filter(|channel| test(self.word(TC0 + 2 * channel)));
        passing.fold(0, |bits, channel| bits | 1 << channel)
    }

    /// The pins that the timer drives: compares with OM or OL set (3.3.8), or with their bit in OC7M (3.3.3).
    pub(super) fn connected(&self) -> u8 {
        let with_action = channels(self.registers[TIOS]).filter(|&channel| self.pair(TCTL1, channel) != 0);
        with_action.fold(self.registers[OC7M] & self.registers[TIOS], |bits, channel| bits | 1 << channel)
    }

    pub(super) fn set_flags(&mut self, matches: u8, overflows: bool) {
        self.registers[TFLG1] |= matches;
        self.registers[TFLG2] |= if overflows { TOF } else { 0 };
    }

    pub(super) fn apply_output_actions(&mut self, matches: u8, overflows: bool) {
        self.outputs = self.outputs_after(matches, overflows);
    }

    /// Channel 7 overrides an overflow (3.3.7), which overrides a channel's own action (Table 3-2).
    pub(super) fn outputs_after(&self, matches: u8, overflows: bool) -> u8 {
        let own = channels(matches).fold(self.outputs, |levels, channel| match self.pair(TCTL1, channel) {
            0 => levels,
            1 => levels ^ 1 << channel,
            2 => levels & !(1 << channel),
            _ => levels | 1 << channel,
        });
        let toggled = if overflows { self.registers[TTOV] & self.connected() } else { 0 };
        let overridden = if matches & 0x80 == 0 { 0 } else { self.registers[OC7M] & self.registers[TIOS] };
        (own & !toggled | !self.outputs & toggled) & !overridden | self.registers[OC7D] & overridden
    }
}
