//! The counter from which envelopes and noise take their 32 rates. The periods are in fullsnes, "ADSR/Gain (and Noise)
//! Rates", which does not give the phases.

/// Every period divides this.
const CYCLE: u16 = 2048 * 3 * 5;

/// Longer than any batch, for the rate that never fires.
const NEVER_FIRES: usize = 1 << 16;

#[derive(Clone, Copy)]
struct Rate {
    period: u16,
    phase: u16,
    /// The reciprocal of the period, in 32 bits of fraction. It gives a remainder without a division.
    reciprocal: u32,
}

/// Rates 1, 2 and 3 have periods of 2048, 1536 and 1280 samples, each with a phase of its own. Every three rates
/// further on the periods halve, except that the last two are 2 and 1.
static RATES: [Rate; 32] = {
    let mut rates = [Rate { period: 0, phase: 0, reciprocal: 0 }; 32];
    let mut rate = 1;
    while rate < 32 {
        let (longest, phase) = [(2048, 0), (1536, 1040), (1280, 536)][(rate - 1) % 3];
        let period = if rate < 30 { longest >> ((rate - 1) / 3) } else { 32 - rate as u16 };
        rates[rate] = Rate { period, phase, reciprocal: (u32::MAX / period as u32).wrapping_add(1) };
        rate += 1;
    }
    rates
};

/// A rate's period in samples. Here and below only the low five bits of a rate count.
pub(super) fn period(rate: u8) -> usize {
    RATES[usize::from(rate % 32)].period.into()
}

/// The global counter, which goes down by one in each sample.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rates {
    counter: u16,
}

impl Rates {
    #[inline(always)]
    pub fn pass(&mut self, samples: usize) {
        self.counter = self.counter.checked_sub(samples as u16).unwrap_or(self.counter + CYCLE - samples as u16);
    }

    /// The samples that pass before the rate fires, counted from the one that is so many `ahead`.
    #[inline(always)]
    pub fn wait(self, ahead: usize, rate: u8) -> usize {
        let Rate { period, phase, reciprocal } = RATES[usize::from(rate % 32)];
        let fraction = reciprocal.wrapping_mul(u32::from(self.counter + CYCLE + phase - ahead as u16));
        if period == 0 { NEVER_FIRES } else { ((u64::from(fraction) * u64::from(period)) >> 32) as usize }
    }

    #[inline(always)]
    pub fn fires(self, rate: u8) -> bool {
        self.wait(0, rate) == 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_rate_has_the_period_in_the_table() {
        let periods = [
            2048, 1536, 1280, 1024, 768, 640, 512, 384, 320, 256, 192, 160, 128, 96, 80, 64, 48, 40, 32, 24, 20, 16,
            12, 10, 8, 6, 5, 4, 3, 2, 1,
        ];
        let firings = |rate| (0..CYCLE).filter(|&counter| Rates { counter }.fires(rate)).collect::<Vec<_>>();
        assert!(firings(0).is_empty());
        for (period, firings) in periods.into_iter().zip((1..32).map(firings)) {
            assert_eq!(firings.len(), usize::from(CYCLE / period));
            assert!(firings.windows(2).all(|pair| pair[1] - pair[0] == period));
        }
    }
}
