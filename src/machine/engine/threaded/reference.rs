//! The switch with which a test turns the short cuts off, to compare.

use std::cell::Cell;

use super::{Counts, Runner};
use crate::cpu::Core;
use crate::machine::core::clock::Cycle;
use crate::machine::core::platform::Platform;
use crate::machine::engine::watcher::Watcher;

thread_local! {
    pub(crate) static IS_REFERENCE_MODE: Cell<bool> = const { Cell::new(false) };
}

impl<C: Core, W: Watcher> Runner<C, W> {
    pub(super) fn step_and_stop(&mut self, platform: &mut impl Platform, now: Cycle, count: u64) -> Counts {
        let (end, _) = self.step_through_bus(platform, now);
        self.notify_watcher(platform);
        self.is_paused = true;
        (end, count + 1)
    }
}
