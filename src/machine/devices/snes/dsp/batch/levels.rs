//! A voice's envelope through a batch, from one change to the next.

use super::{Track, lanes};
use crate::machine::devices::snes::dsp::envelope::{Phase, RELEASE_STEP};
use crate::machine::devices::snes::dsp::voice::{SOFT_RESET, Voice};
use crate::machine::devices::snes::dsp::{Dsp, FLG, KOFF};

impl Dsp {
    /// Runs the envelope for `count` samples, and puts the level of each in `levels`. Returns false if all are zero, in
    /// which case `levels` may be stale.
    #[inline(never)]
    pub(super) fn run_envelope(
        &self,
        index: usize,
        voice: &mut Voice,
        count: usize,
        silenced: Option<usize>,
        levels: &mut Track<i16>,
    ) -> bool {
        let settings = self.envelope_settings(index);
        let mut envelope = voice.envelope;
        let silenced = if self.registers[FLG] & SOFT_RESET != 0 { 0 } else { silenced.unwrap_or(count) };
        let released = match envelope.phase {
            Phase::Release => 0,
            _ if self.registers[KOFF] >> index & 1 != 0 => usize::from(!self.polls_keys),
            _ => count,
        };
        let mut at = 0;
        let held = silenced.min(released);
        let mut is_audible = false;
        while at < held {
            let level = envelope.level;
            let end = at + envelope.hold(settings, held - at, |rate| self.rates.wait(at + 1, rate));
            lanes::fill(levels, at..end, level as i16);
            at = end;
            is_audible = is_audible || level != 0;
        }
        if held < count {
            is_audible |= envelope.level != 0;
            if is_audible {
                let fading = count.min(silenced + 1);
                let mut level = envelope.level as i16;
                for place in &mut levels[held..fading] {
                    *place = level.max(0);
                    level -= RELEASE_STEP as i16;
                }
                lanes::fill(levels, fading..count, 0);
                envelope.level = if silenced < count { 0 } else { level.max(0).into() };
            }
            envelope.phase = Phase::Release;
        }
        voice.envelope = envelope;
        voice.envx = if is_audible { (levels[count - 1] >> 4) as u8 } else { 0 };
        is_audible
    }
}
