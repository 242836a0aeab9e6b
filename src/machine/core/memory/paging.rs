//! Which page each window shows, and turning to another.

use std::ops::Range;
use std::sync::Arc;

use super::{BLOCK_SIZE, Cell, Memory, MemoryId, MemoryKind, Region, WindowState};
use crate::chips::{Banking, Window};
use crate::common::Banked;

impl Memory {
    /// `memories` has the paged memory of each window. Each begins by showing its first page.
    #[must_use]
    pub fn with_banking(self, banking: Banking, memories: impl Iterator<Item = MemoryId>) -> Memory {
        let windows = banking.windows().iter().zip(memories);
        let window_states =
            windows.map(|(window, memory)| WindowState { memory, page: *window.pages.start() }).collect();
        Memory { banking: Arc::new(banking), window_states, ..self }
    }

    pub fn banking(&self) -> &Banking {
        &self.banking
    }

    /// Shows the page that `value` selects, as [`Window::page_selected_by`] says.
    ///
    /// Every far call and return comes here, so only the window's own entries in the tables are touched.
    pub fn turn_page(&mut self, id: MemoryId, value: u8) {
        let array = self.array(id);
        let array_size = array.bytes.len();
        let is_ram = array.kind == MemoryKind::Ram;
        let region = &mut self.regions[id.0];
        let page_size = region.length as usize;
        let old_offset = region.offset;
        let new_offset = usize::from(value) * page_size % array_size;
        region.offset = new_offset;
        let blocks = usize::from(region.start) / BLOCK_SIZE..usize::from(*region.addresses().end()) / BLOCK_SIZE + 1;

        if let Some(index) = self.window_states.iter().position(|state| state.memory == id) {
            self.window_states[index].page = self.banking.windows()[index].page_selected_by(value);
        }
        // Where the array repeats within the region, other blocks may be direct than before.
        if old_offset.max(new_offset) + page_size > array_size {
            return self.remap();
        }
        let change = new_offset.wrapping_sub(old_offset) as u32;
        self.shift_entries(blocks, id, change, is_ram);
        if is_ram && let Some(count) = &mut self.ram_turn_count {
            *count = count.wrapping_add(1);
        }
    }

    /// Adds `change` to the entries of those among `blocks` that show the memory directly.
    fn shift_entries(&mut self, blocks: Range<usize>, id: MemoryId, change: u32, is_ram: bool) {
        let region = id.0 as u8;
        let Range { start, end } = blocks;
        // Usually nothing hides any of the window, and then all its entries are alike. A fold is quicker than `all`.
        if self.direct_regions[start..end].iter().fold(true, |is_whole, &direct| is_whole & (direct == region)) {
            let entry = self.read_table[start].wrapping_add(change);
            self.read_table[start..end].fill(entry);
            if is_ram {
                self.write_table[start..end].fill(entry);
            }
            self.code_table[start..end - 1].fill(entry);
            // Code can run on into the window, and out of it.
            self.fill_code_table(start.saturating_sub(1)..start);
            self.fill_code_table(end - 1..end);
            return;
        }
        for block in start..end {
            if self.direct_regions[block] == region {
                self.read_table[block] = self.read_table[block].wrapping_add(change);
                if is_ram {
                    self.write_table[block] = self.read_table[block];
                }
            }
        }
        self.fill_code_table(start.saturating_sub(1)..end);
    }

    /// Shows `page` in a window that has no page register, by the window's index.
    pub fn show_page(&mut self, window: usize, page: u8) {
        let first_page = *self.banking.windows()[window].pages.start();
        self.turn_page(self.window_states[window].memory, page - first_page);
    }

    /// Starts or ends the counting of turns of RAM, for someone who keeps notes on each of its bytes.
    pub fn count_ram_turns(&mut self, is_counted: bool) {
        self.ram_turn_count = is_counted.then_some(0);
    }

    pub fn ram_turn_count(&self) -> Option<u32> {
        self.ram_turn_count
    }

    /// Each window onto RAM, with the page that it shows.
    pub fn ram_windows(&self) -> impl Iterator<Item = (&Window, u8)> {
        let onto_ram = self.windows().filter(|(_, state)| self.array(state.memory).kind == MemoryKind::Ram);
        onto_ram.map(|(window, state)| (window, state.page))
    }

    /// `near` with the page that is shown there now, if it is in a window.
    #[inline]
    pub fn banked(&self, near: u16) -> Banked {
        let mut windows = self.windows();
        windows
            .find(|(window, _)| window.contains(near))
            .map_or(near.into(), |(_, state)| Banked::new(state.page, near))
    }

    /// The place in a page that an access to `near` would reach now, whether through a window or a mirror.
    pub fn place_in_pages(&self, near: u16) -> Option<Banked> {
        let Cell::Store { index, .. } = self.cell(near) else { return None };
        self.windows().find_map(|(window, state)| {
            let bytes = &self.array(state.memory).bytes;
            bytes.contains(&index).then(|| window.address_at(index - bytes.start))
        })
    }

    /// The addresses outside its window at which a place in a page is seen, unless something hides it there.
    pub fn mirrors_of(&self, place: Banked) -> impl Iterator<Item = u16> {
        let own_window = self.windows().find(|(window, _)| window.has(place));
        own_window.into_iter().flat_map(move |(window, state)| {
            let paged = self.region(state.memory);
            let size = self.array(state.memory).bytes.len();
            let offset = window.offset_of(place) % size;
            let is_mirror = move |region: &&Region| region.target == paged.target && !std::ptr::eq(*region, paged);
            self.regions.iter().filter(is_mirror).flat_map(move |mirror| {
                // An array repeats for as long as a region goes on.
                let first = (offset + size - mirror.offset % size) % size;
                mirror.addresses().skip(first).step_by(size)
            })
        })
    }

    /// What answers to a near, a banked or a linear address. A page need not be shown for this.
    pub fn far_cell(&self, address: u32) -> Cell {
        if let Ok(near) = u16::try_from(address) {
            return self.cell(near);
        }
        let Some((index, banked)) = self.banking.find_in_pages(address) else { return Cell::Nothing };
        let offset = self.banking.windows()[index].offset_of(banked);
        self.array(self.window_states[index].memory).cell(offset)
    }

    fn windows(&self) -> impl Iterator<Item = (&Window, &WindowState)> {
        self.banking.windows().iter().zip(&self.window_states)
    }
}
