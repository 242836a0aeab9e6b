//! A voice's envelope: ADSR and GAIN (fullsnes, "SNES APU DSP ADSR/Gain Envelope").

use super::rates::Rates;

const MAX_LEVEL: i32 = 0x7FF;
pub(super) const RELEASE_STEP: i32 = 8;
const EVERY_SAMPLE: u8 = 31;
const USES_ADSR: u8 = 0x80;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Phase {
    #[default]
    Release,
    Attack,
    Decay,
    Sustain,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Envelope {
    pub phase: Phase,
    pub level: i32,
    /// The level that was last worked out, whether or not the rate applied it. GAIN's bent increase chooses its step by
    /// this value ("Misc Notes").
    pub proposed: i32,
}

impl Envelope {
    #[inline(always)]
    pub fn step(&mut self, settings: [u8; 3], rates: Rates) {
        if self.phase == Phase::Release {
            self.level = (self.level - RELEASE_STEP).max(0);
        } else if rates.fires(self.propose(settings)) {
            self.level = self.proposed.clamp(0, MAX_LEVEL);
        }
    }

    /// For a batch, in any phase but the release: makes up to `most` steps that all begin at the same level, and
    /// returns how many. `wait` tells how many samples pass before a rate fires.
    #[inline(always)]
    pub fn hold(&mut self, settings: [u8; 3], most: usize, wait: impl FnOnce(u8) -> usize) -> usize {
        let before = (self.phase, self.is_bent());
        let wait = wait(self.propose(settings));
        let next = self.proposed.clamp(0, MAX_LEVEL);
        let proposes_the_same = before == (self.phase, self.is_bent());
        let steps = match proposes_the_same {
            false => 1,
            true if next == self.level => most,
            true => most.min(wait + 1),
        };
        self.level = if wait < steps { next } else { self.level };
        steps
    }

    /// The bent increase slows from 32 to 8 at $600, and a negative level counts as above that ("Misc Notes").
    #[inline(always)]
    fn is_bent(&self) -> bool {
        !(0..0x600).contains(&self.proposed)
    }

    /// In any phase but the release, works out the next level and phase. Returns the rate at which the level applies.
    #[inline(always)]
    fn propose(&mut self, [adsr1, adsr2, gain]: [u8; 3]) -> u8 {
        let level = self.level;
        let falling = level - 1 - ((level - 1) >> 8);
        let (next, rate) = match (self.phase, adsr1 & USES_ADSR != 0) {
            (Phase::Attack, true) if adsr1 & 0x0F == 0x0F => (level + 1024, EVERY_SAMPLE),
            (Phase::Attack, true) => (level + 32, (adsr1 & 0x0F) * 2 + 1),
            (Phase::Decay, true) => (falling, (adsr1 >> 4 & 7) * 2 + 16),
            (_, true) => (falling, adsr2),
            // GAIN: direct, linear decrease, exponential decrease, bent increase or linear increase.
            (_, false) => match gain >> 5 {
                0..4 => (i32::from(gain) * 16, EVERY_SAMPLE),
                4 => (level - 32, gain),
                5 => (falling, gain),
                7 if self.is_bent() => (level + 8, gain),
                _ => (level + 32, gain),
            },
        };
        // The phases go on under GAIN, whose top bits are then taken for the sustain level ("Gain Notes").
        let sustain = if adsr1 & USES_ADSR != 0 { adsr2 } else { gain } >> 5;
        self.phase = match self.phase {
            Phase::Decay if next >> 8 == i32::from(sustain) => Phase::Sustain,
            Phase::Attack if !(0..=MAX_LEVEL).contains(&next) => Phase::Decay,
            phase => phase,
        };
        self.proposed = next;
        rate
    }
}
