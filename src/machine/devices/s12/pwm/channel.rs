//! One PWM channel's counter, in ticks of its own clock (PWM block guide 4.2).

/// A period and a duty.
pub(super) type PeriodAndDuty = [u64; 2];

#[derive(Clone, Copy, Default)]
pub(super) struct Channel {
    pub count: u64,
    pub is_counting_down: bool,
    pub is_centred: bool,
    pub is_wide: bool,
    /// Period and duty are double-buffered: a new value is latched when the period ends, the counter is written or the
    /// channel is disabled (4.2.3).
    pub buffered: PeriodAndDuty,
    pub latched: PeriodAndDuty,
}

impl Channel {
    fn size(&self) -> u64 {
        if self.is_wide { 0x1_0000 } else { 0x100 }
    }

    /// Clears the counter, sets it to count up, and latches the period and the duty (4.2.4).
    pub fn restart(&mut self) {
        self.count = 0;
        self.is_counting_down = false;
        self.latched = self.buffered;
    }

    /// The ticks until the count matches the period. A count that is already past it wraps round first.
    fn until_top(&self) -> u64 {
        (self.latched[0] + self.size() - self.count - 1) % self.size() + 1
    }

    /// The ticks until the period ends. A centre-aligned counter goes up and then down again (4.2.5, 4.2.6).
    pub fn until_end(&self) -> u64 {
        match self.latched[0] {
            0 => 1,
            _ if self.is_counting_down => self.count,
            period => self.until_top() + if self.is_centred { period } else { 0 },
        }
    }

    /// Counts on by `ticks`, and returns whether a period ended.
    pub fn run(&mut self, mut ticks: u64) -> bool {
        let rest = ticks.checked_sub(self.until_end());
        if let Some(rest) = rest {
            self.restart();
            ticks = rest % self.until_end();
        }
        if self.is_counting_down {
            self.count -= ticks;
        } else if let Some(descent) = ticks.checked_sub(self.until_top()) {
            self.count = self.latched[0] - descent;
            self.is_counting_down = true;
        } else {
            self.count = (self.count + ticks) % self.size();
        }
        rest.is_some()
    }

    /// Whether the output is at the level that the polarity bit gives. It always is if the duty is at least the period
    /// (Table 4-3).
    pub fn is_in_duty(&self) -> bool {
        let [period, duty] = self.latched;
        duty >= period || self.count < duty + u64::from(self.is_counting_down)
    }

    /// The output does not change in fewer ticks than this.
    pub fn until_edge(&self) -> Option<u64> {
        let [period, duty] = self.latched;
        if duty == 0 || duty >= period {
            return (self.buffered != self.latched).then(|| self.until_end());
        }
        Some(match (self.is_counting_down, self.is_in_duty()) {
            (true, true) => self.count,
            (true, false) => self.count - duty,
            (false, true) => duty - self.count,
            (false, false) if self.count >= period => self.size() - self.count,
            (false, false) => self.until_end() - if self.is_centred { duty } else { 0 },
        })
    }
}
