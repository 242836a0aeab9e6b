//! Which page the window shows. The page register chooses it, and far calls and returns write that register (for the
//! HCS12's PPAGE, S12MMCV4, sections 3.1.9 and 4.3.1).

use super::executor::Executor;
use super::interpreter::Interpreter;
use super::program::Paging;
use super::result::Reason;
use super::state::{Byte, IS_ALIASED, PAGE, State, Word};
use crate::common::Banked;

impl Paging {
    /// What the window shows when a routine at `address` is entered.
    pub(super) fn on_entry(&self, address: Banked) -> Byte {
        if address.has_page() {
            return Byte::Page(Some(address.page()));
        }
        Byte::Page(self.window.contains(address.near()).then_some(self.initial))
    }

    fn selected_by(&self, byte: Byte) -> Byte {
        match (byte, byte.value()) {
            (Byte::Page(_), _) => byte,
            (_, Some(value)) => Byte::Page(Some(self.window.page_selected_by(value))),
            (_, None) => Byte::UNKNOWN,
        }
    }
}

impl Interpreter<'_> {
    /// The code that control comes to when it goes to `address`, if that is known.
    pub fn enter_page(&mut self, state: &mut State, address: Banked) -> Option<Banked> {
        let place = self.in_current_page(state, address)?;
        if place.near() != address.near() {
            self.footprint.add(IS_ALIASED);
            state.set(IS_ALIASED, Byte::exactly(1));
        }
        Some(place)
    }

    /// The place that `address` means in `state`, if that is known. Within the window, only its low 16 bits count.
    pub fn in_current_page(&mut self, state: &State, address: Banked) -> Option<Banked> {
        let space = self.program.space;
        let near = address.near();
        let Some(paging) = self.program.paging_at(near) else { return Some(address) };
        self.footprint.add(PAGE);
        let is_in_page = |page: u8| space.has(Banked::new(page, near));
        match state.get(PAGE) {
            Byte::Page(Some(page)) if page == paging.initial && space.has(near.into()) => {
                (!is_in_page(page)).then_some(near.into())
            }
            Byte::Page(Some(page)) => Some(space.in_page(page, near)),
            // A program that has nothing else there can only mean its own code.
            Byte::Page(None) if !paging.window.pages.clone().any(is_in_page) => Some(near.into()),
            _ => None,
        }
    }
}

impl Executor<'_, '_> {
    fn page_register(&self) -> Word {
        self.arch().page_register.map_or(Word::Unknown, Word::Known)
    }

    /// What CALL pushes. With no pages, the register's address is ordinary memory.
    pub fn current_page(&mut self) -> Byte {
        if self.interpreter.program.paging.is_some() { self.get(PAGE) } else { self.load(self.page_register()) }
    }

    /// As CALL and RTC do.
    pub fn select_page(&mut self, byte: Byte) {
        match &self.interpreter.program.paging {
            Some(paging) => self.set(PAGE, paging.selected_by(byte)),
            None => self.store(self.page_register(), byte, false),
        }
    }

    /// As any other instruction does, which must not take its own code out of view.
    pub fn write_page_register(&mut self, byte: Byte) {
        let before = self.get(PAGE);
        self.select_page(byte);
        let is_in_window = self.interpreter.program.paging_at(self.step.address.near()).is_some()
            || self.get(IS_ALIASED) != Byte::exactly(0);
        if is_in_window && self.get(PAGE) != before {
            self.fault = Some(Reason::UnknownPage);
        }
    }
}
