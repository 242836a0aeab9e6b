//! A machine's addresses beyond the 64 KiB.
//!
//! Where the CPU is or has been is a [`Banked`] address. A *far* address is a number as images, symbols and users have
//! it, which the machine has yet to interpret: near up to `$FFFF`, and banked or linear above.

use super::machine::Machine;
use crate::chips::Banking;
use crate::common::Banked;
use crate::cpu::Register;
use crate::machine::core::memory::Cell;

impl Machine {
    pub fn banking(&self) -> &Banking {
        self.system.board.memory.banking()
    }

    /// `address` with the page that is shown there now, if it is in a window.
    pub fn banked(&self, address: u16) -> Banked {
        self.system.board.memory.banked(address)
    }

    pub fn banked_pc(&self) -> Banked {
        self.banked(self.pc())
    }

    /// A linear address as a banked one. Any other stays as it is.
    pub fn without_linear(&self, address: u32) -> u32 {
        self.banking().resolve(address).map_or(address, Banked::number)
    }

    /// The place in a page that `address` means: itself if it has a page, or else the one that it mirrors now. An
    /// address in a window that has no page means no one place.
    pub fn place_in_pages(&self, address: Banked) -> Option<Banked> {
        if address.has_page() {
            return Some(address);
        }
        let is_in_window = self.banking().window_at(address.near()).is_some();
        self.system.board.memory.place_in_pages(address.near()).filter(|_| !is_in_window)
    }

    /// The addresses outside its window at which a place in a page may be seen.
    pub fn mirrors_of(&self, place: Banked) -> impl Iterator<Item = u16> {
        self.system.board.memory.mirrors_of(place)
    }

    /// Whether PC is at `address`, which is near or banked. One without a page is there in any page.
    pub fn is_at(&self, address: u32) -> bool {
        address == u32::from(self.pc()) || address == self.banked_pc().number()
    }

    /// `None` beyond the 64 KiB and the pages.
    pub fn peek_far(&self, address: u32) -> Option<u8> {
        if let Ok(near) = u16::try_from(address) {
            return Some(self.peek(near));
        }
        let memory = &self.system.board.memory;
        let Cell::Store { index, .. } = memory.far_cell(address) else { return None };
        Some(memory.store()[index])
    }

    /// `number` as a far address, if the machine has that address.
    pub fn far_address(&self, number: i64) -> Option<u32> {
        u32::try_from(number).ok().filter(|&address| self.peek_far(address).is_some())
    }

    /// Sets PC, and shows the page of an address that has one. Says whether there is such an address.
    #[must_use]
    pub fn go_to(&mut self, address: u32) -> bool {
        let Some((window, banked)) = self.banking().find_in_pages(address) else {
            self.set(Register::Pc, address as u16);
            return address <= 0xFFFF;
        };
        match self.banking().windows()[window].page_register {
            // The program may read the register back, so it must hold the page too.
            Some(register) => self.write_from_outside(self.register_address(register), banked.page()),
            None => {
                self.system.board.memory.show_page(window, banked.page());
                self.note_mapping();
            }
        }
        self.set(Register::Pc, banked.near());
        true
    }
}
