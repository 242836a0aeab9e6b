//! The three timers (fullsnes, "SNES APU SPC700 I/O Ports"). Their time is a count of the cycles that have begun.

use crate::machine::core::clock::Cycle;

/// Two run at 8 kHz and one at 64 kHz.
const PRESCALER_BITS: [u32; 3] = [7, 7, 4];

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Timer {
    pub is_enabled: bool,
    /// TnDIV, in which zero means 256.
    pub target: u8,
    divider: u8,
    /// TnOUT, which has four bits.
    pub output: u8,
    /// The prescaler's ticks so far.
    ticks: u64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Timers {
    timers: [Timer; 3],
    /// Whether TEST has stopped the timers.
    is_held: bool,
}

/// The prescalers tick in the first cycle, as their square wave falls.
fn half_periods(index: usize, time: Cycle) -> u64 {
    (time + (1 << PRESCALER_BITS[index]) - 1) >> (PRESCALER_BITS[index] - 1)
}

impl Timers {
    /// One of them, brought up to date.
    #[inline]
    pub fn at(&mut self, index: usize, time: Cycle) -> &mut Timer {
        let timer = &mut self.timers[index];
        let ticks = half_periods(index, time) / 2;
        if ticks > timer.ticks {
            let fresh = ticks - std::mem::replace(&mut timer.ticks, ticks);
            timer.count(if self.is_held { 0 } else { fresh });
        }
        timer
    }

    /// The first time from this one on at which its output is not zero, if it is left alone.
    pub fn next_count(&mut self, index: usize, time: Cycle) -> Option<Cycle> {
        let timer = *self.at(index, time);
        if timer.output != 0 {
            return Some(time);
        }
        let ticks_before = timer.ticks + timer.ticks_from(timer.divider) - 1;
        (timer.is_enabled && !self.is_held).then_some((ticks_before << PRESCALER_BITS[index]) + 1)
    }

    /// Holding forces the square waves low, so one that is high ticks once more.
    pub fn hold(&mut self, is_held: bool, time: Cycle) {
        for index in 0..3 {
            let falls = is_held && !self.is_held && half_periods(index, time) % 2 == 1;
            self.at(index, time).count(falls.into());
        }
        self.is_held = is_held;
    }
}

impl Timer {
    /// Enabling a timer clears its divider and its output. fullsnes has disabling do that.
    pub fn enable(&mut self, is_enabled: bool) {
        if is_enabled && !self.is_enabled {
            self.divider = 0;
            self.output = 0;
        }
        self.is_enabled = is_enabled;
    }

    /// The ticks until the next count. The divider is compared for equality, so one that is past its target wraps round
    /// first.
    fn ticks_from(&self, divider: u8) -> u64 {
        u64::from(self.target.wrapping_sub(divider).wrapping_sub(1)) + 1
    }

    fn count(&mut self, ticks: u64) {
        if !self.is_enabled {
            return;
        }
        match ticks.checked_sub(self.ticks_from(self.divider)) {
            None => self.divider = self.divider.wrapping_add(ticks as u8),
            Some(rest) => {
                self.output = (u64::from(self.output) + 1 + rest / self.ticks_from(0)) as u8 & 0x0F;
                self.divider = (rest % self.ticks_from(0)) as u8;
            }
        }
    }
}
