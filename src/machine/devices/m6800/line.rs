//! One frame on an asynchronous serial line, as it is sent and as it is sampled.

use crate::machine::core::clock::{Clock, Cycle};

const FRACTION: u64 = 1 << 16;

/// The length of a bit, in fractions of a cycle so that rounding does not add up over a frame.
#[derive(Clone, Copy)]
pub(super) struct BitTime(u64);

impl BitTime {
    /// A bit lasts `ticks` of a clock, and at least one cycle.
    pub fn new(clock: &Clock, ticks: u64, hertz: u64) -> BitTime {
        BitTime(clock.cycles_in(ticks * FRACTION, hertz).max(FRACTION))
    }

    pub fn halves(self, count: u8) -> Cycle {
        self.0.saturating_mul(count.into()).div_ceil(2 * FRACTION)
    }

    pub fn bits(self, count: u8) -> Cycle {
        self.halves(2 * count)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Outgoing {
    start: Cycle,
    bit: BitTime,
    /// From the start bit up.
    levels: u16,
    length: u8,
}

impl Outgoing {
    /// `payload` is the `width` bits of data and parity, and `length` counts the start and stop bits too.
    pub fn new(start: Cycle, bit: BitTime, payload: u16, width: u8, length: u8) -> Outgoing {
        Outgoing { start, bit, levels: (payload | u16::MAX << width) << 1, length }
    }

    pub fn end(self) -> Cycle {
        self.start + self.bit.bits(self.length)
    }

    fn index(self, now: Cycle) -> u8 {
        (1..=self.length).take_while(|&index| self.start + self.bit.bits(index) <= now).last().unwrap_or(0)
    }

    pub fn level(self, now: Cycle) -> bool {
        self.levels >> self.index(now) & 1 != 0
    }

    /// The next change of level, or else the end.
    pub fn next_event(self, now: Cycle) -> Cycle {
        let index = self.index(now);
        let change = (index..self.length).find(|later| (self.levels >> later ^ self.levels >> index) & 1 != 0);
        self.start + self.bit.bits(change.unwrap_or(self.length))
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Sampler(Option<Incoming>);

#[derive(Clone, Copy)]
struct Incoming {
    start: Cycle,
    bit: BitTime,
    width: u8,
    levels: u16,
    taken: u8,
}

pub(super) struct Received {
    pub payload: u16,
    pub has_stop_bit: bool,
}

impl Sampler {
    /// The line has fallen, which starts a frame with `width` bits of data and parity unless one is under way.
    pub fn fell(&mut self, start: Cycle, bit: BitTime, width: u8) {
        self.0.get_or_insert(Incoming { start, bit, width, levels: 0, taken: 0 });
    }

    /// The middle of the first stop bit, if a frame is under way.
    pub fn end(self) -> Option<Cycle> {
        self.0.map(|frame| frame.start + frame.bit.halves(2 * frame.width + 3))
    }

    /// Samples the middle of each bit up to `now`. The line has been at `level` since the last call.
    pub fn advance(&mut self, now: Cycle, level: bool) -> Option<Received> {
        while let Some(frame) = self.0.as_mut().filter(|it| it.start + it.bit.halves(2 * it.taken + 1) <= now) {
            if frame.taken > frame.width {
                return self.0.take().map(|frame| Received { payload: frame.levels >> 1, has_stop_bit: level });
            }
            frame.levels |= u16::from(level) << frame.taken;
            frame.taken += 1;
            // A start bit that is gone by its middle was noise (MC6850 data sheet, "Receive").
            if frame.levels & 1 != 0 {
                self.0 = None;
            }
        }
        None
    }
}
