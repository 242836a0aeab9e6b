//! Skipping the laps of a loop that only waits, as most drivers do for most of the time.
//!
//! A lap that changes nothing and ends with the core as it began will repeat until a timer that it reads counts.

use crate::cpu::{Outcome, Spc700};
use crate::machine::core::clock::{Cycle, NEVER};
use crate::machine::devices::snes::{Lookout, SoundPlatform};
use crate::machine::engine::empty;
use crate::machine::engine::threaded::{self, Burst};
use crate::machine::engine::watcher::Unwatched;

/// In instructions.
const LONGEST_LAP: usize = 48;
/// After each search that finds no such loop, the next one waits twice as long, within these bounds.
const SHORTEST_PAUSE: Cycle = 32;
const LONGEST_PAUSE: Cycle = 0x4000;

impl SoundPlatform<'_> {
    /// Does what a burst that nobody watches does.
    pub fn play(&mut self, core: &mut Spc700, now: Cycle, deadline: Cycle) -> Burst {
        let mut played = Burst { end: now, instructions: 0, last: core.pc, outcome: Outcome::Done };
        let mut pause = SHORTEST_PAUSE;
        loop {
            self.unit.lookout.from = played.end + pause;
            // A loop that reads no timer is found too, but later.
            let limit = deadline.min(played.end + LONGEST_PAUSE);
            if !self.go_on(core, &mut played, limit, deadline) {
                return played;
            }
            match self.skip_laps(core, &mut played, deadline) {
                Some(true) => pause = SHORTEST_PAUSE,
                Some(false) => pause = LONGEST_PAUSE.min(2 * pause),
                None => return played,
            }
        }
    }

    /// Runs at least one instruction and at most to `limit`. Says whether more may follow.
    fn go_on(&mut self, core: &mut Spc700, played: &mut Burst, limit: Cycle, deadline: Cycle) -> bool {
        let burst = threaded::burst(core, self, Unwatched, played.end, limit);
        self.unit.lookout.from = NEVER;
        *played = Burst { instructions: played.instructions + burst.instructions, ..burst };
        let is_usual = burst.outcome == Outcome::Done && !self.unit.has_pending_test();
        burst.end < deadline && is_usual && !empty::is_empty::<Spc700>(self, core.pc)
    }

    /// Runs what may be a lap, and says whether it was one. `None` if the burst ended first.
    fn skip_laps(&mut self, core: &mut Spc700, played: &mut Burst, deadline: Cycle) -> Option<bool> {
        let (first_core, start, changes) = (core.clone(), *played, self.unit.journal_length());
        self.unit.lookout = Lookout::OFF;
        for _ in 0..LONGEST_LAP {
            self.go_on(core, played, 0, deadline).then_some(())?;
            let unit = &mut *self.unit;
            if unit.lookout.is_stirred || unit.journal_length() != changes || !unit.has_usual_timing() {
                break;
            }
            if *core == first_core {
                let lap = played.end - start.end;
                let laps =
                    unit.next_count(unit.lookout.timers, played.end).min(deadline - 1).saturating_sub(played.end) / lap;
                played.end += laps * lap;
                played.instructions += laps * (played.instructions - start.instructions);
                return Some(true);
            }
        }
        Some(false)
    }
}
