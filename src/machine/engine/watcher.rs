//! Looking on from inside the run loop.

use crate::cpu::{Bus, Interrupts, WordBus};
use crate::machine::core::clock::Cycle;
use crate::machine::core::memory::Memory;
use crate::machine::core::platform::{Platform, Timed};

/// What one instruction did.
#[derive(Clone, Copy, Default)]
pub(crate) struct Move {
    pub from: u16,
    pub to: u16,
    pub start: Cycle,
    pub sp_before: u16,
    pub sp: u16,
    pub loads_sp: bool,
}

impl Move {
    #[inline(always)]
    pub fn touches_sp(self) -> bool {
        self.loads_sp || self.sp != self.sp_before
    }
}

/// Looks at each access, and at each instruction as it ends. Being a type parameter, [`Unwatched`] costs nothing.
pub(crate) trait Watcher {
    /// Whether it needs more of a [`Move`] than `from` and `to`.
    const FOLLOWS_STACK: bool = false;
    /// Whether instructions may be passed over without its hearing of them.
    const IS_ABSENT: bool = false;

    /// Says whether it may want to pause for this, as does [`Watcher::wrote`].
    fn read(&mut self, _address: u16, _memory: Option<&Memory>) -> bool {
        false
    }

    fn wrote(&mut self, _address: u16, _memory: Option<&Memory>) -> bool {
        false
    }

    /// False if [`Watcher::read`] would do nothing.
    fn minds_read(&self, _address: u16) -> bool {
        false
    }

    /// False if [`Watcher::pauses`] would do nothing and say no, unless for an access.
    fn may_pause(&self, _step: Move) -> bool {
        false
    }

    /// Whether to leave the loop.
    fn pauses(&mut self, _step: Move, _platform: &impl Platform) -> bool {
        false
    }
}

pub(crate) struct Unwatched;

impl Watcher for Unwatched {
    const IS_ABSENT: bool = true;
}

/// The bus of one instruction, whose accesses a watcher hears of. The compiler sees through all of its fields.
pub(crate) struct Watched<'a, B, W> {
    pub bus: B,
    watcher: &'a mut W,
    /// The eight bytes from `start` on, the first lowest. They hold until something is written.
    code: Option<u64>,
    start: u16,
    fetched: u8,
    /// Whether the watcher minds any of those that were fetched.
    is_minded: bool,
    /// Whether it may want to pause for some other access.
    pub is_noticed: bool,
    pub has_written: bool,
}

impl<'a, B: Timed, W: Watcher> Watched<'a, B, W> {
    #[inline(always)]
    pub fn new(bus: B, watcher: &'a mut W) -> Self {
        Watched {
            bus,
            watcher,
            code: None,
            start: 0,
            fetched: 0,
            is_minded: false,
            is_noticed: false,
            has_written: false,
        }
    }

    #[inline(always)]
    pub fn with_code(bus: B, watcher: &'a mut W, start: u16, code: u64) -> Self {
        Watched { code: Some(code), start, ..Watched::new(bus, watcher) }
    }

    /// How many bytes from the start on were fetched without the watcher's being told, if it wants to be.
    #[inline(always)]
    pub fn unheard(&self) -> u8 {
        if self.is_minded { self.fetched } else { 0 }
    }

    #[inline(always)]
    fn known(&self, address: u16) -> Option<u8> {
        // No instruction reaches further, and the mask lets the compiler know that.
        Some((self.code.filter(|_| !self.has_written)? >> (8 * (address.wrapping_sub(self.start) & 7))) as u8)
    }

    #[inline(always)]
    fn note_write(&mut self, address: u16) {
        self.has_written = true;
        self.is_noticed |= self.watcher.wrote(address, self.bus.memory());
    }
}

impl<B: Timed, W: Watcher> Bus for Watched<'_, B, W> {
    #[inline(always)]
    fn fetch(&mut self, address: u16) -> u8 {
        let Some(byte) = self.known(address) else { return self.read(address) };
        self.fetched = address.wrapping_sub(self.start) as u8 + 1;
        self.is_minded |= self.watcher.minds_read(address);
        self.bus.pass();
        byte
    }

    #[inline(always)]
    fn read(&mut self, address: u16) -> u8 {
        self.is_noticed |= self.watcher.read(address, self.bus.memory());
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

impl<B: Timed, W: Watcher> WordBus for Watched<'_, B, W> {
    #[inline(always)]
    fn queued(&self, address: u16) -> u8 {
        match self.known(address) {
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
        self.is_noticed |= self.watcher.read(address, self.bus.memory());
        self.is_noticed |= self.watcher.read(address.wrapping_add(1), self.bus.memory());
        self.bus.read_word(address)
    }

    #[inline(always)]
    fn write_word(&mut self, address: u16, value: u16) {
        self.note_write(address);
        self.note_write(address.wrapping_add(1));
        self.bus.write_word(address, value);
    }
}
