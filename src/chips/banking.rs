//! Banking: how more than 64 KiB of memory is seen through windows in the CPU's 16-bit addresses.
//!
//! This is only the geometry. Which page a window shows at some moment is the state of a machine.

use std::ops::RangeInclusive;

use crate::common::{Banked, Linear};

/// The windows of a chip or a machine. With none, its memory is a flat 64 KiB.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Banking {
    windows: Vec<Window>,
}

/// A range of near addresses that shows one page of a larger memory at a time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Window {
    pub addresses: RangeInclusive<u16>,
    /// The pages that exist.
    pub pages: RangeInclusive<u8>,
    pub fixed_pages: Vec<FixedPage>,
    /// Where, after reset, the register is that takes a page's number, such as the HCS12's PPAGE. `None` if pages are
    /// turned in another way, or not at all.
    pub page_register: Option<u16>,
}

/// A page that is also seen outside its window, all the time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FixedPage {
    pub page: u8,
    pub start: u16,
}

impl Banking {
    pub const FLAT: Banking = Banking { windows: Vec::new() };

    /// Where two windows could mean an address, the earlier one does.
    pub fn new(windows: Vec<Window>) -> Banking {
        Banking { windows }
    }

    /// With those of `other`'s windows that overlap none of its own.
    #[must_use]
    pub fn with_windows_of(&self, other: &Banking) -> Banking {
        let is_apart = |added: &&Window| self.windows.iter().all(|own| !own.overlaps(added));
        Banking::new(self.windows.iter().chain(other.windows.iter().filter(is_apart)).cloned().collect())
    }

    /// The highest that a source, a file or the user may write.
    pub fn highest_address(&self) -> u32 {
        if self.is_flat() { u16::MAX.into() } else { Banked::LAST.number() }
    }

    pub fn is_flat(&self) -> bool {
        self.windows.is_empty()
    }

    pub fn windows(&self) -> &[Window] {
        &self.windows
    }

    pub fn window_at(&self, near: u16) -> Option<&Window> {
        self.windows.iter().find(|window| window.contains(near))
    }

    /// What `near` means while `page` is selected. Outside every window, it has no page.
    pub fn in_page(&self, page: u8, near: u16) -> Banked {
        if self.window_at(near).is_some() { Banked::new(page, near) } else { Banked::unpaged(near) }
    }

    /// What `near` means to an instruction at `from`. In the instruction's own window, it is a place in the same page.
    /// Nothing tells which page another window shows, so there the result has none.
    pub fn seen_from(&self, from: Banked, near: u16) -> Banked {
        match self.window_at(from.near()) {
            Some(window) if window.contains(near) => from.with_near(near),
            _ => Banked::unpaged(near),
        }
    }

    /// Reads a number from a file, a symbol or the user. Up to `$FFFF` it is a near address. Above that it is a banked
    /// address if there is such a place, or else a linear one. `None` if it is neither.
    pub fn resolve(&self, number: u32) -> Option<Banked> {
        match u16::try_from(number) {
            Ok(near) => Some(Banked::unpaged(near)),
            Err(_) => self.find_in_pages(number).map(|(_, address)| address),
        }
    }

    /// As [`Banking::resolve`] for a number above `$FFFF`, with the index of the window that shows the place.
    pub fn find_in_pages(&self, number: u32) -> Option<(usize, Banked)> {
        if number <= 0xFFFF {
            return None;
        }
        let as_banked = Banked::from_number(number).and_then(|address| {
            let index = self.windows.iter().position(|window| window.has(address))?;
            Some((index, address))
        });
        as_banked.or_else(|| {
            self.windows.iter().enumerate().find_map(|(index, window)| {
                let address = window.to_banked(Linear(number))?;
                window.has(address).then_some((index, address))
            })
        })
    }

    /// Every number that means the same byte as this one: banked, linear, and near in a fixed page.
    pub fn synonyms(&self, number: u32) -> Vec<u32> {
        let place = match u16::try_from(number) {
            Ok(near) => self.through_window(near),
            Err(_) => self.resolve(number),
        };
        let mut numbers = vec![number];
        if let Some(place) = place
            && let Some(window) = self.window_at(place.near())
        {
            let Linear(first) = *window.linear_addresses().start();
            let in_pages = [place.number(), first + window.offset_of(place) as u32];
            numbers.extend(in_pages.into_iter().filter(|&other| self.resolve(other) == Some(place)));
            numbers.extend(self.fixed_address(place).map(u32::from));
        }
        numbers
    }

    /// The address outside the window of a place in a fixed page: `$4000` for the HCS12's `$3E8000`.
    pub fn fixed_address(&self, address: Banked) -> Option<u16> {
        self.windows.iter().find_map(|window| window.fixed_address(address))
    }

    /// The reverse of [`Banking::fixed_address`].
    pub fn through_window(&self, near: u16) -> Option<Banked> {
        self.windows.iter().find_map(|window| window.through_window(near))
    }
}

impl Window {
    pub fn start(&self) -> u16 {
        *self.addresses.start()
    }

    /// In bytes.
    pub fn page_size(&self) -> u32 {
        self.addresses.len() as u32
    }

    pub fn contains(&self, near: u16) -> bool {
        self.addresses.contains(&near)
    }

    fn overlaps(&self, other: &Window) -> bool {
        self.contains(other.start()) || other.contains(self.start())
    }

    /// Whether the address is in the window, and in a page that exists.
    pub fn has(&self, address: Banked) -> bool {
        self.contains(address.near()) && self.pages.contains(&address.page())
    }

    /// The first and the last address of a page.
    pub fn page_addresses(&self, page: u8) -> RangeInclusive<Banked> {
        Banked::new(page, self.start())..=Banked::new(page, *self.addresses.end())
    }

    /// The pages that are not fixed, and so are seen only through the window.
    pub fn switched_pages(&self) -> impl Iterator<Item = u8> {
        self.pages.clone().filter(|&page| self.fixed_pages.iter().all(|fixed| fixed.page != page))
    }

    /// The page that is shown when the page register holds `value`. The pages repeat for as long as its values go on.
    pub fn page_selected_by(&self, value: u8) -> u8 {
        self.pages.start() + (usize::from(value) % self.pages.len()) as u8
    }

    /// `None` beyond page `$FF`. The page need not exist.
    pub fn to_banked(&self, Linear(address): Linear) -> Option<Banked> {
        let page = u8::try_from(address / self.page_size()).ok()?;
        Some(Banked::new(page, self.start() + (address % self.page_size()) as u16))
    }

    /// The linear addresses of the pages that exist.
    pub fn linear_addresses(&self) -> RangeInclusive<Linear> {
        let first = u32::from(*self.pages.start()) * self.page_size();
        let end = (u32::from(*self.pages.end()) + 1) * self.page_size();
        Linear(first)..=Linear(end - 1)
    }

    /// How far an address that the window [has](Window::has) is from the start of its first page.
    pub fn offset_of(&self, address: Banked) -> usize {
        let pages_before = usize::from(address.page() - self.pages.start());
        pages_before * self.addresses.len() + usize::from(address.near() - self.start())
    }

    /// The reverse of [`Window::offset_of`].
    pub fn address_at(&self, offset: usize) -> Banked {
        let page = self.pages.start() + (offset / self.addresses.len()) as u8;
        Banked::new(page, self.start() + (offset % self.addresses.len()) as u16)
    }

    fn offset_in_page(&self, near: u16) -> Option<u16> {
        self.contains(near).then(|| near - self.start())
    }

    fn fixed_address(&self, address: Banked) -> Option<u16> {
        let fixed = self.fixed_pages.iter().find(|fixed| fixed.page == address.page())?;
        fixed.start.checked_add(self.offset_in_page(address.near())?)
    }

    fn through_window(&self, near: u16) -> Option<Banked> {
        self.fixed_pages.iter().find_map(|fixed| {
            let offset = near.checked_sub(fixed.start).filter(|&offset| u32::from(offset) < self.page_size())?;
            Some(Banked::new(fixed.page, self.start() + offset))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chips::usual_banking;
    use crate::common::Cpu;

    fn two_windows() -> Banking {
        let window = |addresses, pages| Window { addresses, pages, fixed_pages: Vec::new(), page_register: None };
        Banking::new(vec![window(0x2000..=0x3FFF, 1..=4), window(0x8000..=0xBFFF, 2..=9)])
    }

    #[test]
    fn a_number_is_near_banked_or_linear() {
        let banking = usual_banking(Cpu::Hcs12);
        assert_eq!(banking.resolve(0x8000), Some(Banked::unpaged(0x8000)));
        assert_eq!(banking.resolve(0x30_8001), Some(Banked::new(0x30, 0x8001)));
        assert_eq!(banking.resolve(0x0C_0001), Some(Banked::new(0x30, 0x8001)));
        assert_eq!(banking.resolve(0x30_4000), None);
        assert_eq!(usual_banking(Cpu::Hc11).resolve(0x30_8001), None);
        let window = &banking.windows()[0];
        assert_eq!(window.to_banked(Linear(0x0C_0001)), Some(Banked::new(0x30, 0x8001)));
        assert_eq!(window.linear_addresses(), Linear(0x08_0000)..=Linear(0x0F_FFFF));
    }

    #[test]
    fn a_fixed_page_has_two_addresses() {
        let banking = usual_banking(Cpu::Hcs12);
        for (banked, near) in [(Banked::new(0x3E, 0x8000), 0x4000), (Banked::new(0x3F, 0xBFFF), 0xFFFF)] {
            assert_eq!(banking.fixed_address(banked), Some(near));
            assert_eq!(banking.through_window(near), Some(banked));
        }
        assert_eq!(banking.fixed_address(Banked::new(0x3D, 0x8000)), None);
        assert_eq!(banking.through_window(0x8000), None);
    }

    #[test]
    fn each_window_has_its_own_pages() {
        let banking = two_windows();
        assert_eq!(banking.find_in_pages(0x01_2000), Some((0, Banked::new(1, 0x2000))));
        assert_eq!(banking.find_in_pages(0x09_8000), Some((1, Banked::new(9, 0x8000))));
        assert_eq!(banking.resolve(0x09_2000), None);
        let from = Banked::new(3, 0x8000);
        assert_eq!(banking.seen_from(from, 0x9000), Banked::new(3, 0x9000));
        assert_eq!(banking.seen_from(from, 0x2000), Banked::unpaged(0x2000));
        assert_eq!(banking.in_page(3, 0x2000), Banked::new(3, 0x2000));
        assert_eq!(banking.in_page(3, 0x4000), Banked::unpaged(0x4000));
    }
}
