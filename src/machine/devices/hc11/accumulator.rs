//! The pulse accumulator (M68HC11RM, section 11).

use super::only_if;
use crate::machine::core::clock::Cycle;

// PACTL.
const PAEN: u8 = 0x40;
const PAMOD: u8 = 0x20;
const PEDGE: u8 = 0x10;

/// In gated mode a free-running E/64 clock drives the count (11.5, 11.7).
const GATED_CYCLES: Cycle = 64;

#[derive(Clone, Copy, Default)]
pub(super) struct Accumulator {
    control: u8,
    is_gate_open: bool,
    /// PACNT at the age `since`.
    count: u8,
    since: Cycle,
}

impl Accumulator {
    /// Reset does not affect PACNT (11.3.2).
    pub fn after_reset(self) -> Accumulator {
        Accumulator { count: self.count, ..Accumulator::default() }
    }

    /// The count at `age`, before it is cut to eight bits.
    fn total(self, age: Cycle) -> u64 {
        let ticks = if self.is_gate_open { age / GATED_CYCLES - self.since / GATED_CYCLES } else { 0 };
        u64::from(self.count) + ticks
    }

    pub fn count(self, age: Cycle) -> u8 {
        self.total(age) as u8
    }

    pub fn set_count(&mut self, count: u8, age: Cycle) {
        self.count = count;
        self.since = age;
    }

    pub fn is_enabled(self) -> bool {
        self.control & PAEN != 0
    }

    /// Whether it is in gated time accumulation mode with the gate open.
    pub fn is_gated_on(self) -> bool {
        self.is_gate_open
    }

    /// Says whether the count has overflowed.
    pub fn catch_up(&mut self, age: Cycle) -> bool {
        let total = self.total(age);
        self.set_count(total as u8, age);
        total > 0xFF
    }

    pub fn next_overflow(self) -> Cycle {
        only_if(self.is_gate_open, (self.since / GATED_CYCLES + 0x100 - u64::from(self.count)) * GATED_CYCLES)
    }

    /// Takes PACTL and the level on PAI.
    pub fn configure(&mut self, control: u8, is_high: bool, age: Cycle) {
        self.set_count(self.count(age), age);
        self.control = control;
        self.is_gate_open = control & (PAEN | PAMOD) == PAEN | PAMOD && !self.responds_to(is_high);
    }

    /// Whether an edge to this level sets PAIF. PEDGE also makes it the level that shuts the gate (11.3.2).
    pub fn responds_to(self, is_high: bool) -> bool {
        self.control & PAEN != 0 && is_high == (self.control & PEDGE != 0)
    }

    /// Counts an edge on PAI in event counting mode (11.3.2). Returns whether the count has overflowed.
    pub fn count_edge(&mut self) -> bool {
        let is_counted = self.control & PAMOD == 0;
        self.count = self.count.wrapping_add(is_counted.into());
        is_counted && self.count == 0
    }
}
