//! The addresses at which the run loop must look up: goals, and branches to themselves.

use crate::machine::core::memory::Memory;
use crate::machine::core::platform::Platform;
use crate::machine::engine::watcher::{Move, Watcher};

/// The run ends there.
pub(super) const GOAL: u8 = 1;
/// The instruction there can branch to itself, but has been seen to get somewhere by it.
pub(super) const USEFUL_LOOP: u8 = 2;

/// The goal's marks, and a further watcher.
pub(super) struct Marks<'a, W>(pub &'a [u8; 0x1_0000], pub W);

impl<W> Marks<'_, W> {
    #[inline(always)]
    fn stop(&self, step: Move) -> bool {
        let marks = self.0[usize::from(step.to)];
        marks & GOAL != 0 || (step.from == step.to && marks & USEFUL_LOOP == 0)
    }
}

impl<W: Watcher> Watcher for Marks<'_, W> {
    const FOLLOWS_STACK: bool = W::FOLLOWS_STACK;

    #[inline(always)]
    fn read(&mut self, address: u16, memory: Option<&Memory>) -> bool {
        self.1.read(address, memory)
    }

    #[inline(always)]
    fn wrote(&mut self, address: u16, memory: Option<&Memory>) -> bool {
        self.1.wrote(address, memory)
    }

    #[inline(always)]
    fn minds_read(&self, address: u16) -> bool {
        self.1.minds_read(address)
    }

    #[inline(always)]
    fn may_pause(&self, step: Move) -> bool {
        self.1.may_pause(step) || self.stop(step)
    }

    #[inline(always)]
    fn pauses(&mut self, step: Move, platform: &impl Platform) -> bool {
        self.1.pauses(step, platform) || self.stop(step)
    }
}

pub(super) static NO_MARKS: [u8; 0x1_0000] = [USEFUL_LOOP; 0x1_0000];
