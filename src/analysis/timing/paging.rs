//! Which page the HCS12's window shows. PPAGE chooses it, and CALL and RTC write PPAGE (S12MMCV4, sections 3.1.9 and 4.3.1).

use std::ops::RangeInclusive;

use super::Reason;
use super::access::Access;
use super::state::{Byte, IS_ALIASED, PAGE, State, Word};
use super::walk::Walker;
use crate::analysis::flow::WINDOW;

pub(crate) const PPAGE: u16 = 0x30;

/// The pages of a machine that has them.
pub(crate) struct Paging {
    pub pages: RangeInclusive<u8>,
    /// The one that is shown at the start, and so holds what a file puts into the window with no page.
    pub initial: u8,
}

impl Paging {
    /// What the window shows when a routine at `address` is entered.
    pub(super) fn on_entry(&self, address: u32) -> Byte {
        match address >> 16 {
            0 => Byte::Page(WINDOW.contains(&(address as u16)).then_some(self.initial)),
            page => Byte::Page(Some(page as u8)),
        }
    }

    /// The pages repeat for as long as the register's values go on.
    fn selected_by(&self, byte: Byte) -> Byte {
        match (byte, byte.value()) {
            (Byte::Page(_), _) => byte,
            (_, Some(value)) => Byte::Page(Some(self.pages.start() + (usize::from(value) % self.pages.len()) as u8)),
            (_, None) => Byte::UNKNOWN,
        }
    }
}

impl Walker<'_> {
    /// The code that control comes to when it goes to `address`, if that is known.
    pub fn enter_page(&mut self, state: &mut State, address: u32) -> Option<u32> {
        let place = self.in_current_page(state, address)?;
        if place as u16 != address as u16 {
            self.footprint.add(IS_ALIASED);
            state.set(IS_ALIASED, Byte::exactly(1));
        }
        Some(place)
    }

    /// The place that `address` means in `state`, if that is known. Within the window, only its low 16 bits count.
    pub fn in_current_page(&mut self, state: &State, address: u32) -> Option<u32> {
        let space = self.program.space;
        let near = address as u16;
        let Some(paging) = self.program.paging_at(near) else { return Some(address) };
        self.footprint.add(PAGE);
        let is_in_page = |page: u8| space.index(u32::from(page) << 16 | u32::from(near)).is_some();
        match state.get(PAGE) {
            Byte::Page(Some(page)) if page == paging.initial && space.index(near.into()).is_some() => {
                (!is_in_page(page)).then_some(near.into())
            }
            Byte::Page(Some(page)) => Some(space.in_page(page, near)),
            // A program that has nothing else there can only mean its own code.
            Byte::Page(None) if !paging.pages.clone().any(is_in_page) => Some(near.into()),
            _ => None,
        }
    }
}

impl Access<'_, '_> {
    /// What CALL pushes. With no pages, the register's address is plain memory.
    pub fn current_page(&mut self) -> Byte {
        if self.walker.program.paging.is_some() { self.get(PAGE) } else { self.load(Word::Known(PPAGE)) }
    }

    /// As CALL and RTC do.
    pub fn select_page(&mut self, byte: Byte) {
        match &self.walker.program.paging {
            Some(paging) => self.set(PAGE, paging.selected_by(byte)),
            None => self.store(Word::Known(PPAGE), byte, false),
        }
    }

    /// As any other instruction does, which must not take its own code out of view.
    pub fn write_page_register(&mut self, byte: Byte) {
        let before = self.get(PAGE);
        self.select_page(byte);
        let is_in_window = WINDOW.contains(&(self.step.address as u16)) || self.get(IS_ALIASED) != Byte::exactly(0);
        if is_in_window && self.get(PAGE) != before {
            self.fault = Some(Reason::UnknownPage);
        }
    }
}
