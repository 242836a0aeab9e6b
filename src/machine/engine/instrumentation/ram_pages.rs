//! The checks' marks for the pages of RAM that are out of view.
//!
//! Marks go by near address, but what has been written differs from page to page. So when a page is turned away its
//! marks are put aside, and they come back with it. The user's marks stay where they are.

use std::sync::Arc;

use super::mark;
use crate::common::Banked;
use crate::machine::core::memory::Memory;

#[derive(Clone)]
pub(super) struct RamPages {
    /// The memory's count of turns when it was last looked at.
    turn_count: Option<u32>,
    /// One for each window onto RAM.
    windows: Vec<WindowMarks>,
}

#[derive(Clone)]
struct WindowMarks {
    /// The page whose marks are in place.
    page: u8,
    /// By page, counted from the first.
    pages: Vec<PageMarks>,
}

#[derive(Clone)]
enum PageMarks {
    /// It has not been turned away since the checks laid its marks, or has never been shown.
    Unknown,
    /// It has no marks, as when the checks are off.
    Clear,
    /// Shared, so that a copy of the machine costs little.
    Saved(Arc<[u8]>),
}

impl RamPages {
    pub fn new(memory: &Memory) -> RamPages {
        let windows = memory.ram_windows();
        let windows =
            windows.map(|(window, page)| WindowMarks { page, pages: vec![PageMarks::Unknown; window.pages.len()] });
        RamPages { turn_count: memory.ram_turn_count(), windows: windows.collect() }
    }

    /// Puts in place the marks of the pages that are shown now. Says whether one of them is shown for the first time.
    #[inline]
    pub fn follow_turns(&mut self, memory: &Memory, marks: &mut [u8; 0x1_0000]) -> bool {
        if self.turn_count == memory.ram_turn_count() {
            return false;
        }
        self.turn_count = memory.ram_turn_count();
        let mut has_new_page = false;
        for (state, (window, page)) in self.windows.iter_mut().zip(memory.ram_windows()) {
            if state.page == page {
                continue;
            }
            let marks = &mut marks[usize::from(window.start())..][..window.addresses.len()];
            state.pages[usize::from(state.page - window.pages.start())].take_from(marks);
            let shown = &state.pages[usize::from(page - window.pages.start())];
            shown.put_into(marks);
            has_new_page |= matches!(shown, PageMarks::Unknown);
            state.page = page;
        }
        if has_new_page {
            // The checks will lay their marks afresh, in every window.
            for (state, (window, page)) in self.windows.iter_mut().zip(memory.ram_windows()) {
                state.pages[usize::from(page - window.pages.start())] = PageMarks::Unknown;
            }
        }
        has_new_page
    }

    /// Clears the marks that a write to `place` ends: at each address that shows it, or among those put aside.
    pub fn note_write(&mut self, place: Banked, memory: &Memory, marks: &mut [u8; 0x1_0000]) {
        let mut windows = self.windows.iter_mut().zip(memory.ram_windows());
        let Some((state, (window, _))) = windows.find(|(_, (window, _))| window.has(place)) else { return };
        if state.page == place.page() {
            marks[usize::from(place.near())] &= !mark::UNTIL_WRITTEN;
        } else if let PageMarks::Saved(saved) = &mut state.pages[usize::from(place.page() - window.pages.start())] {
            Arc::make_mut(saved)[usize::from(place.near() - window.start())] &= !mark::UNTIL_WRITTEN;
        }
        for mirror in memory.mirrors_of(place).filter(|&mirror| memory.place_in_pages(mirror) == Some(place)) {
            marks[usize::from(mirror)] &= !mark::UNTIL_WRITTEN;
        }
    }

    /// In bytes.
    pub fn footprint(&self) -> usize {
        let pages = self.windows.iter().flat_map(|window| &window.pages);
        pages.map(|page| if let PageMarks::Saved(saved) = page { saved.len() } else { 0 }).sum()
    }
}

impl PageMarks {
    fn take_from(&mut self, marks: &mut [u8]) {
        if matches!(self, PageMarks::Unknown) {
            let is_clear = marks.iter().all(|marks| marks & !mark::USERS == 0);
            *self = if is_clear { PageMarks::Clear } else { PageMarks::Saved(vec![0; marks.len()].into()) };
        }
        if let PageMarks::Saved(saved) = self {
            for (saved, marks) in Arc::make_mut(saved).iter_mut().zip(marks) {
                *saved = *marks & !mark::USERS;
                *marks &= mark::USERS;
            }
        }
    }

    fn put_into(&self, marks: &mut [u8]) {
        if let PageMarks::Saved(saved) = self {
            for (marks, saved) in marks.iter_mut().zip(saved.iter()) {
                *marks |= saved;
            }
        }
    }
}
