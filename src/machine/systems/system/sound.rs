//! Skipping the rounds of a loop that only waits, as most sound drivers do for most of the time.
//!
//! A round that changes nothing and ends with the core as it began will repeat until a timer that it reads counts.

use crate::cpu::{Outcome, Spc700};
use crate::machine::core::clock::{Cycle, NEVER};
use crate::machine::devices::snes::{IdleProbe, SoundPlatform};
use crate::machine::engine::empty;
use crate::machine::engine::threaded::{self, Burst};
use crate::machine::engine::watcher::Unwatched;

/// In instructions.
const LONGEST_ROUND: usize = 48;
/// After each search that finds no such loop, the next one comes twice as late, within these bounds.
const SHORTEST_INTERVAL: Cycle = 32;
const LONGEST_INTERVAL: Cycle = 0x4000;

/// How a search for an idle loop ended.
enum Search {
    Skipped,
    NotIdle,
    BurstEnded,
}

impl SoundPlatform<'_> {
    /// Gives the same result as [`threaded::burst`] with no watcher, but skips the idle loops.
    pub(super) fn burst_skipping_idle(&mut self, core: &mut Spc700, now: Cycle, deadline: Cycle) -> Burst {
        let mut total = Burst { end: now, instructions: 0, last: core.pc, outcome: Outcome::Done };
        let mut interval = SHORTEST_INTERVAL;
        loop {
            self.unit.idle_probe.from = total.end + interval;
            // A loop that reads no timer is found too, but later.
            let limit = deadline.min(total.end + LONGEST_INTERVAL);
            if !self.extend_burst(core, &mut total, limit, deadline) {
                return total;
            }
            interval = match self.skip_idle_loop(core, &mut total, deadline) {
                Search::Skipped => SHORTEST_INTERVAL,
                Search::NotIdle => LONGEST_INTERVAL.min(2 * interval),
                Search::BurstEnded => return total,
            };
        }
    }

    /// Runs at least one instruction and at most to `limit`, and adds that to `total`. Says whether more may follow.
    fn extend_burst(&mut self, core: &mut Spc700, total: &mut Burst, limit: Cycle, deadline: Cycle) -> bool {
        let burst = threaded::burst(core, self, Unwatched, total.end, limit);
        self.unit.idle_probe.from = NEVER;
        *total = Burst { instructions: total.instructions + burst.instructions, ..burst };
        let is_usual = burst.outcome == Outcome::Done && !self.unit.has_pending_test();
        burst.end < deadline && is_usual && !empty::is_empty::<Spc700>(self, core.pc)
    }

    /// Runs what may be one round of an idle loop. If it is, only counts the rounds that would be the same.
    fn skip_idle_loop(&mut self, core: &mut Spc700, total: &mut Burst, deadline: Cycle) -> Search {
        let first_core = core.clone();
        let start = *total;
        let journal_length = self.unit.journal_length();
        self.unit.idle_probe = IdleProbe::OFF;
        for _ in 0..LONGEST_ROUND {
            if !self.extend_burst(core, total, 0, deadline) {
                return Search::BurstEnded;
            }
            let unit = &mut *self.unit;
            if unit.idle_probe.saw_side_effect || unit.journal_length() != journal_length || !unit.has_usual_timing() {
                break;
            }
            if *core == first_core {
                let round_cycles = total.end - start.end;
                let round_instructions = total.instructions - start.instructions;
                let idle_until = unit.next_count(unit.idle_probe.timers, total.end).min(deadline - 1);
                let rounds = idle_until.saturating_sub(total.end) / round_cycles;
                total.end += rounds * round_cycles;
                total.instructions += rounds * round_instructions;
                return Search::Skipped;
            }
        }
        Search::NotIdle
    }
}
