//! The free-running counter TCNT and its prescaler (M68HC11RM 10.4).

use crate::machine::core::clock::Cycle;

const RANGE: u64 = 0x1_0000;

/// It counts every cycle until the prescaler is set, which can happen only once after reset (10.4.1.1).
#[derive(Clone, Copy, Default)]
pub(super) struct Counter {
    /// The power of two by which the prescaler divides.
    shift: u32,
    prescaled_from: Cycle,
}

impl Counter {
    /// Divides by 1, 4, 8 or 16 (Table 10-1), from when the prescaler's own four bits next roll over (10.7).
    pub fn prescaled(select: u8, age: Cycle) -> Counter {
        Counter { shift: [0, 2, 3, 4][usize::from(select)], prescaled_from: (age + 1).next_multiple_of(16) }
    }

    /// The counts since reset.
    fn ticks(self, age: Cycle) -> u64 {
        age.min(self.prescaled_from) + (age.saturating_sub(self.prescaled_from) >> self.shift)
    }

    fn age_at(self, ticks: u64) -> Cycle {
        ticks.min(self.prescaled_from) + (ticks.saturating_sub(self.prescaled_from) << self.shift)
    }

    pub fn value(self, age: Cycle) -> u16 {
        self.ticks(age) as u16
    }

    pub fn next_tick(self, age: Cycle) -> Cycle {
        self.age_at(self.ticks(age) + 1)
    }

    /// The first cycle from `age` on in which the counter holds `value`.
    pub fn holds(self, value: u16, age: Cycle) -> Cycle {
        let ticks = self.ticks(age);
        self.age_at(ticks + u64::from(value.wrapping_sub(ticks as u16))).max(age)
    }

    /// The first cycle after `age` in which the counter steps to `value`.
    pub fn reaches(self, value: u16, age: Cycle) -> Cycle {
        self.holds(value, self.next_tick(age))
    }

    /// Whether the counter steps to `value` in this very cycle.
    pub fn steps_to(self, value: u16, age: Cycle) -> bool {
        let ticks = self.ticks(age);
        ticks % RANGE == u64::from(value) && self.age_at(ticks) == age
    }
}
