//! Addresses in paged memory. A far address has its page in the third byte, as in `$308000`.

use std::ops::RangeInclusive;

use super::description::Description;
use super::machine::Machine;
use crate::cpu::Register;
use crate::machine::core::memory::{Cell, WindowId};

/// The memory whose window shows one page at a time.
#[derive(Clone, Debug)]
pub(crate) struct Paging {
    id: WindowId,
    pub window: RangeInclusive<u16>,
    pub pages: RangeInclusive<u8>,
}

impl Description {
    pub fn paging(&self) -> Option<Paging> {
        self.netlist.memories.iter().enumerate().find_map(|(index, part)| {
            Some(Paging { id: WindowId(index), window: part.addresses.clone(), pages: part.pages.clone()? })
        })
    }
}

impl Paging {
    /// The offset among all the pages of a far address, or of a linear one, which counts through them from page 0.
    pub fn offset_of(&self, address: u32) -> Option<usize> {
        let size = self.window.len() as u32;
        let in_window =
            (address as u16).checked_sub(*self.window.start()).filter(|_| self.window.contains(&(address as u16)));
        let readings = in_window
            .map(|offset| (address >> 16, offset.into()))
            .into_iter()
            .chain([(address / size, address % size)]);
        let mut known = readings.filter(|&(page, _)| u8::try_from(page).is_ok_and(|page| self.pages.contains(&page)));
        known
            .next()
            .filter(|_| address > 0xFFFF)
            .map(|(page, offset)| ((page - u32::from(*self.pages.start())) * size + offset) as usize)
    }

    pub fn far_address(&self, offset: usize) -> u32 {
        let (page, offset) = (offset / self.window.len(), offset % self.window.len());
        (u32::from(*self.pages.start()) + page as u32) << 16 | (u32::from(*self.window.start()) + offset as u32)
    }
}

impl Machine {
    /// `address` with the page that is seen there now, if it is in the window.
    pub fn far(&self, address: u16) -> u32 {
        match self.paging.as_ref().filter(|paging| paging.window.contains(&address)) {
            Some(paging) => paging.far_address(
                self.system.board.memory.window(paging.id).offset + usize::from(address - paging.window.start()),
            ),
            None => address.into(),
        }
    }

    /// A far address from one whose third byte is whatever PPAGE held.
    pub(in crate::machine) fn with_page(&self, address: u32) -> u32 {
        let (page, near) = ((address >> 16) as usize, address as u16);
        self.paging.as_ref().filter(|paging| paging.window.contains(&near)).map_or(near.into(), |paging| {
            paging.far_address(
                page % paging.pages.len() * paging.window.len() + usize::from(near - paging.window.start()),
            )
        })
    }

    pub fn far_pc(&self) -> u32 {
        self.far(self.pc())
    }

    /// Whether PC is at `address`. One without a page is there in any page.
    pub fn is_at(&self, address: u32) -> bool {
        address == u32::from(self.pc()) || address == self.far_pc()
    }

    pub(in crate::machine) fn far_cell(&self, address: u32) -> Cell {
        match (u16::try_from(address), &self.paging) {
            (Ok(address), _) => self.system.board.memory.cell(address),
            (_, Some(paging)) => paging
                .offset_of(address)
                .map_or(Cell::Nothing, |offset| self.system.board.memory.bank(paging.id).cell(offset)),
            (_, None) => Cell::Nothing,
        }
    }

    /// `None` beyond the 64 KiB and the pages.
    pub fn peek_far(&self, address: u32) -> Option<u8> {
        match (u16::try_from(address), self.far_cell(address)) {
            (Ok(address), _) => Some(self.peek(address)),
            (_, Cell::Store { index, .. }) => Some(self.system.board.memory.store()[index]),
            _ => None,
        }
    }

    /// Sets PC, and PPAGE for an address in a page. Says whether there is such an address.
    #[must_use]
    pub fn go_to(&mut self, address: u32) -> bool {
        let paged = self.paging.as_ref().and_then(|paging| Some(paging.far_address(paging.offset_of(address)?)));
        if let Some(far) = paged {
            self.system.board.write(self.system.board.page_register(), (far >> 16) as u8, self.system.now);
        }
        self.set(Register::Pc, paged.unwrap_or(address) as u16);
        paged.is_some() || address <= 0xFFFF
    }
}
