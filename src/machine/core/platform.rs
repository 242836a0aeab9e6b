//! What the run loop needs of whatever a core is wired to.

use super::clock::Cycle;
use super::memory::Memory;
use crate::cpu::WordBus;

/// What a core runs on.
pub(crate) trait Platform {
    /// An access may bring `deadline` forward, so that the run loop stops at the next instruction boundary.
    fn bus<'a>(&'a mut self, now: Cycle, deadline: &'a mut Cycle) -> impl TimedBus;

    /// The eight bytes from `address` on, the first lowest, if reading them takes a cycle each and does nothing else.
    fn code(&self, address: u16) -> Option<u64>;

    /// The run loop stops at the first instruction boundary at or after this cycle.
    fn next_event(&self) -> Cycle;

    /// Whether no interrupt is being requested.
    fn has_no_requests(&self) -> bool {
        true
    }

    /// How many accesses to devices there have been. `None` if the platform does not count them.
    fn device_accesses(&self) -> Option<u64> {
        None
    }

    /// A byte of code or of the stack, read with no effect.
    fn peek(&self, address: u16) -> u8;

    fn contents(&self, address: u16) -> Contents;

    /// For finding pages. `None` where the core does not go through a [`Memory`].
    fn memory(&self) -> Option<&Memory> {
        None
    }
}

/// A bus that counts the cycles.
pub(crate) trait TimedBus: WordBus {
    fn now(&self) -> Cycle;

    /// Counts the cycle of a fetch whose byte is known already.
    fn count_fetch(&mut self);

    /// As [`Platform::memory`].
    fn memory(&self) -> Option<&Memory> {
        None
    }
}

/// Where the byte at an address came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Contents {
    Loaded,
    /// No file gave it, so the program wrote it or nobody did.
    Unloaded(u8),
    /// A device's register, a monitor's table of pointers, or an address at which nothing answers.
    NoCode,
}
