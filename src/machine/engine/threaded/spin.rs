//! Passing over a loop that only waits for an interrupt.

use super::{Counts, Runner};
use crate::cpu::{Core, Outcome};
use crate::machine::core::clock::Cycle;
use crate::machine::core::platform::Platform;
use crate::machine::engine::watcher::Watcher;

/// In instructions.
const LONGEST_SPIN: u64 = 12;

impl<C: Core, W: Watcher> Runner<C, W> {
    /// Runs a few instructions. If they write nothing, touch no device and leave the core as it was, they will do just
    /// the same until `deadline`, so all their whole rounds before it are only counted.
    #[inline(never)]
    pub(super) fn skip_spin(
        &mut self,
        platform: &mut impl Platform,
        (start, count): Counts,
        deadline: Cycle,
    ) -> Counts {
        let before = self.core.clone();
        let accesses = platform.device_accesses();
        let mut now = start;
        let mut length = 0;
        loop {
            if self.pauses_in_empty_memory(platform, count + length) {
                return (now, count + length);
            }
            let (end, has_written) = self.step_through_bus(platform, now);
            now = end;
            length += 1;
            self.notify_watcher(platform);
            self.is_paused |= self.outcome != Outcome::Done;
            let is_busy = has_written || accesses.is_none() || accesses != platform.device_accesses();
            if self.is_paused || now >= self.deadline || is_busy || length > LONGEST_SPIN {
                return (now, count + length);
            }
            if self.core == before {
                let rounds = (deadline - 1 - start) / (now - start);
                return (start + rounds * (now - start), count + rounds * length);
            }
        }
    }
}
