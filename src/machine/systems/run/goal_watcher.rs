//! Stopping the run loop at a goal, and at an instruction that branches to itself.

use crate::machine::core::memory::Memory;
use crate::machine::core::platform::Platform;
use crate::machine::engine::watcher::{Step, Watcher};

/// The run ends there.
pub(super) const GOAL: u8 = 1;
/// The instruction there can branch to itself, but has been seen to make progress by that, as a count does.
pub(super) const LOOP_ADVANCES: u8 = 2;

/// For a run that need not stop anywhere.
pub(super) static NO_MARKS: [u8; 0x1_0000] = [LOOP_ADVANCES; 0x1_0000];

pub(super) struct GoalWatcher<'a, W> {
    pub marks: &'a [u8; 0x1_0000],
    /// A further watcher, which is told everything.
    pub inner: W,
}

impl<W> GoalWatcher<'_, W> {
    #[inline(always)]
    fn stops_after(&self, step: Step) -> bool {
        let marks = self.marks[usize::from(step.to)];
        marks & GOAL != 0 || (step.from == step.to && marks & LOOP_ADVANCES == 0)
    }
}

impl<W: Watcher> Watcher for GoalWatcher<'_, W> {
    const FOLLOWS_STACK: bool = W::FOLLOWS_STACK;

    #[inline(always)]
    fn read(&mut self, address: u16, memory: Option<&Memory>) -> bool {
        self.inner.read(address, memory)
    }

    #[inline(always)]
    fn wrote(&mut self, address: u16, memory: Option<&Memory>) -> bool {
        self.inner.wrote(address, memory)
    }

    #[inline(always)]
    fn watches_read(&self, address: u16) -> bool {
        self.inner.watches_read(address)
    }

    #[inline(always)]
    fn may_pause(&self, step: Step) -> bool {
        self.inner.may_pause(step) || self.stops_after(step)
    }

    #[inline(always)]
    fn pauses(&mut self, step: Step, platform: &impl Platform) -> bool {
        self.inner.pauses(step, platform) || self.stops_after(step)
    }
}
