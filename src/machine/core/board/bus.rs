//! The board as a core sees it. Only an access that is not to direct memory leaves the run loop.

use super::Board;
use crate::cpu::{Bus, Interrupts, WordBus};
use crate::machine::core::clock::Cycle;
use crate::machine::core::memory::{Cell, Memory};
use crate::machine::core::platform::{Contents, Platform, TimedBus};

pub(crate) struct BoardBus<'a> {
    pub board: &'a mut Board,
    pub now: Cycle,
    /// When the run loop stops. An access to a device may bring it forward.
    pub deadline: &'a mut Cycle,
}

impl Board {
    #[inline(always)]
    pub(in crate::machine) fn page_register(&self) -> u16 {
        self.page_register.wrapping_add(self.memory.register_shift())
    }
}

impl Platform for Board {
    #[inline(always)]
    fn bus<'a>(&'a mut self, now: Cycle, deadline: &'a mut Cycle) -> impl TimedBus {
        BoardBus { board: self, now, deadline }
    }

    #[inline(always)]
    fn code(&self, address: u16) -> Option<u64> {
        self.memory.code(address)
    }

    fn next_event(&self) -> Cycle {
        self.next_event
    }

    fn has_no_requests(&self) -> bool {
        self.interrupts == Interrupts::default()
    }

    fn device_accesses(&self) -> Option<u64> {
        Some(self.accesses)
    }

    #[inline(always)]
    fn peek(&self, address: u16) -> u8 {
        match self.memory.direct(address) {
            Some(value) => value,
            None => Board::peek(self, address),
        }
    }

    #[inline]
    fn contents(&self, address: u16) -> Contents {
        match self.memory.cell(address) {
            _ if self.memory.holds_pointers(address) => Contents::NoCode,
            Cell::Store { index, .. } if self.memory.is_loaded(index) => Contents::Loaded,
            Cell::Store { index, .. } => Contents::Unloaded(self.memory.store()[index]),
            Cell::Device { .. } | Cell::Nothing => Contents::NoCode,
        }
    }

    #[inline(always)]
    fn memory(&self) -> Option<&Memory> {
        Some(&self.memory)
    }
}

impl TimedBus for BoardBus<'_> {
    #[inline(always)]
    fn now(&self) -> Cycle {
        self.now
    }

    #[inline(always)]
    fn count_fetch(&mut self) {
        self.now += 1;
    }

    #[inline(always)]
    fn memory(&self) -> Option<&Memory> {
        Some(&self.board.memory)
    }
}

/// Accesses that take no cycle of their own, so that a word can be two of them.
impl BoardBus<'_> {
    #[inline(always)]
    fn load(&mut self, address: u16) -> u8 {
        if let Some(value) = self.board.memory.direct(address) {
            return value;
        }
        let value = self.board.read(address, self.now);
        *self.deadline = self.board.next_event.min(*self.deadline);
        value
    }

    #[inline(always)]
    fn store(&mut self, address: u16, value: u8) {
        if let Some(cell) = self.board.memory.direct_mut(address) {
            *cell = value;
        } else {
            self.board.write(address, value, self.now);
            *self.deadline = self.board.next_event.min(*self.deadline);
        }
    }
}

impl Bus for BoardBus<'_> {
    #[inline(always)]
    fn read(&mut self, address: u16) -> u8 {
        let value = self.load(address);
        self.now += 1;
        value
    }

    #[inline(always)]
    fn write(&mut self, address: u16, value: u8) {
        self.store(address, value);
        self.now += 1;
    }

    #[inline(always)]
    fn idle(&mut self) {
        self.now += 1;
    }

    #[inline(always)]
    fn peek(&self, address: u16) -> u8 {
        Platform::peek(self.board, address)
    }

    #[inline(always)]
    fn interrupts(&mut self) -> Interrupts {
        if self.now >= self.board.next_event {
            self.board.catch_up(self.now);
            *self.deadline = 0;
        }
        self.board.interrupts
    }
}

impl WordBus for BoardBus<'_> {
    #[inline(always)]
    fn page_register(&self) -> u16 {
        self.board.page_register()
    }

    #[inline(always)]
    fn read_word(&mut self, address: u16) -> u16 {
        u16::from_be_bytes([self.load(address), self.read(address.wrapping_add(1))])
    }

    #[inline(always)]
    fn write_word(&mut self, address: u16, value: u16) {
        let [high, low] = value.to_be_bytes();
        self.store(address, high);
        self.write(address.wrapping_add(1), low);
    }
}
