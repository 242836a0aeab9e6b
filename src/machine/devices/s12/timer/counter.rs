//! TCNT and its prescaler (ECT block guide 3.3.11). Times count from the cycle up to which it has been run.

use crate::machine::core::clock::{Cycle, NEVER};

#[derive(Clone, Copy, Default)]
pub(super) struct Counter {
    pub count: u16,
    /// The prescaler divides by two this many times.
    pub shift: u8,
    /// The cycles for which it has had this count.
    pub phase: Cycle,
    /// Whether the prescaler clocks it.
    pub is_running: bool,
    /// TC7, when TCRE is set. That count lasts for one bus cycle, whatever the prescaler (Figure 3-12).
    pub top: Option<u16>,
}

impl Counter {
    fn until_counted(self, value: u16) -> Cycle {
        let counts = Cycle::from(value.wrapping_sub(self.count).wrapping_sub(1)) + 1;
        if self.is_running { (counts << self.shift) - self.phase } else { NEVER }
    }

    fn until_restart(self) -> Cycle {
        self.top.map_or(NEVER, |top| if top == self.count { 1 } else { self.until_counted(top).saturating_add(1) })
    }

    /// The cycles until the count next becomes `value`.
    pub fn until(self, value: u16) -> Cycle {
        let counted = self.until_counted(value);
        let restart = self.until_restart();
        match self.top {
            _ if counted < restart => counted,
            Some(top) if value == 0 || (self.is_running && value <= top) => {
                restart.saturating_add(Cycle::from(value) << self.shift)
            }
            _ => NEVER,
        }
    }

    /// A reset by TC7 is no overflow, even from $FFFF (3.3.11).
    pub fn until_overflow(self) -> Cycle {
        let cycles = self.until_counted(0);
        if cycles < self.until_restart() { cycles } else { NEVER }
    }

    #[must_use]
    pub fn after(mut self, mut cycles: Cycle) -> Counter {
        if let (Some(top), Some(rest)) = (self.top, cycles.checked_sub(self.until_restart())) {
            self.count = 0;
            self.phase = 0;
            cycles = rest % ((Cycle::from(top) << self.shift) + 1);
        }
        if self.is_running {
            cycles += self.phase;
            self.count = self.count.wrapping_add((cycles >> self.shift) as u16);
            self.phase = cycles & ((1 << self.shift) - 1);
        }
        self
    }
}
