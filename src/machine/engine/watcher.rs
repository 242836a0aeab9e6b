//! The hooks through which something can watch a program from inside the run loop.

use crate::cpu::{Bus, Interrupts, WordBus};
use crate::machine::core::clock::Cycle;
use crate::machine::core::memory::Memory;
use crate::machine::core::platform::{Platform, TimedBus};

/// What one instruction did.
#[derive(Clone, Copy, Default)]
pub(crate) struct Step {
    pub from: u16,
    pub to: u16,
    /// The cycle in which it began.
    pub start: Cycle,
    pub sp_before: u16,
    pub sp: u16,
    /// Whether it loads SP, which may leave it as it was.
    pub loads_sp: bool,
}

impl Step {
    #[inline(always)]
    pub fn touches_sp(self) -> bool {
        self.loads_sp || self.sp != self.sp_before
    }
}

/// Looks at each access, and at each instruction as it ends. Being a type parameter, [`Unwatched`] costs nothing.
pub(crate) trait Watcher {
    /// Whether it needs more of a [`Step`] than `from` and `to`.
    const FOLLOWS_STACK: bool = false;
    /// Whether instructions may be skipped without its being told.
    const IS_UNWATCHED: bool = false;

    /// Called just before a read. Says whether it may want to pause for it.
    fn read(&mut self, _address: u16, _memory: Option<&Memory>) -> bool {
        false
    }

    /// Called just before a write. Says whether it may want to pause for it.
    fn wrote(&mut self, _address: u16, _memory: Option<&Memory>) -> bool {
        false
    }

    /// False if [`Watcher::read`] would do nothing.
    fn watches_read(&self, _address: u16) -> bool {
        false
    }

    /// False if [`Watcher::pauses`] would do nothing and say no, unless for an access.
    fn may_pause(&self, _step: Step) -> bool {
        false
    }

    /// Whether to leave the loop.
    fn pauses(&mut self, _step: Step, _platform: &impl Platform) -> bool {
        false
    }
}

pub(crate) struct Unwatched;

impl Watcher for Unwatched {
    const IS_UNWATCHED: bool = true;
}

/// The bus of one instruction, which reports its accesses to a watcher. The compiler sees through all of its fields.
pub(crate) struct WatchedBus<'a, B, W> {
    pub bus: B,
    watcher: &'a mut W,
    /// The eight bytes from `start` on, the first lowest. They hold until something is written.
    code: Option<u64>,
    start: u16,
    /// How many of them have been fetched.
    fetched: u8,
    /// Whether the watcher watches reads of any of those.
    has_watched_fetch: bool,
    /// Whether it may want to pause for some other access.
    pub has_watched_access: bool,
    pub has_written: bool,
}

impl<'a, B: TimedBus, W: Watcher> WatchedBus<'a, B, W> {
    #[inline(always)]
    pub fn new(bus: B, watcher: &'a mut W) -> Self {
        WatchedBus {
            bus,
            watcher,
            code: None,
            start: 0,
            fetched: 0,
            has_watched_fetch: false,
            has_watched_access: false,
            has_written: false,
        }
    }

    #[inline(always)]
    pub fn with_code(bus: B, watcher: &'a mut W, start: u16, code: u64) -> Self {
        WatchedBus { code: Some(code), start, ..WatchedBus::new(bus, watcher) }
    }

    /// How many bytes from the start on were fetched without the watcher's being told, if it wants to be.
    #[inline(always)]
    pub fn unreported_fetches(&self) -> u8 {
        if self.has_watched_fetch { self.fetched } else { 0 }
    }

    #[inline(always)]
    fn prefetched(&self, address: u16) -> Option<u8> {
        // No instruction reaches further, and the mask lets the compiler know that.
        Some((self.code.filter(|_| !self.has_written)? >> (8 * (address.wrapping_sub(self.start) & 7))) as u8)
    }

    #[inline(always)]
    fn note_write(&mut self, address: u16) {
        self.has_written = true;
        self.has_watched_access |= self.watcher.wrote(address, self.bus.memory());
    }
}

impl<B: TimedBus, W: Watcher> Bus for WatchedBus<'_, B, W> {
    #[inline(always)]
    fn fetch(&mut self, address: u16) -> u8 {
        let Some(byte) = self.prefetched(address) else { return self.read(address) };
        self.fetched = address.wrapping_sub(self.start) as u8 + 1;
        self.has_watched_fetch |= self.watcher.watches_read(address);
        self.bus.count_fetch();
        byte
    }

    #[inline(always)]
    fn read(&mut self, address: u16) -> u8 {
        self.has_watched_access |= self.watcher.read(address, self.bus.memory());
        self.bus.read(address)
    }

    #[inline(always)]
    fn write(&mut self, address: u16, value: u8) {
        self.note_write(address);
        self.bus.write(address, value);
    }

    #[inline(always)]
    fn idle(&mut self) {
        self.bus.idle();
    }

    #[inline(always)]
    fn peek(&self, address: u16) -> u8 {
        self.bus.peek(address)
    }

    #[inline(always)]
    fn interrupts(&mut self) -> Interrupts {
        self.bus.interrupts()
    }
}

impl<B: TimedBus, W: Watcher> WordBus for WatchedBus<'_, B, W> {
    #[inline(always)]
    fn queued(&self, address: u16) -> u8 {
        match self.prefetched(address) {
            Some(byte) => byte,
            None => self.peek(address),
        }
    }

    #[inline(always)]
    fn page_register(&self) -> u16 {
        self.bus.page_register()
    }

    #[inline(always)]
    fn read_word(&mut self, address: u16) -> u16 {
        self.has_watched_access |= self.watcher.read(address, self.bus.memory());
        self.has_watched_access |= self.watcher.read(address.wrapping_add(1), self.bus.memory());
        self.bus.read_word(address)
    }

    #[inline(always)]
    fn write_word(&mut self, address: u16, value: u16) {
        self.note_write(address);
        self.note_write(address.wrapping_add(1));
        self.bus.write_word(address, value);
    }
}
