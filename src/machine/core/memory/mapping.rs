//! What a chip's mapping registers and programming logic do to the address space.

use super::{Bank, Layer, Memory, MemoryKind, Onto, PAGE_SIZE, Window, WindowId};

impl Memory {
    pub fn window(&self, id: WindowId) -> &Window {
        &self.windows[id.0]
    }

    pub fn bank(&self, id: WindowId) -> &Bank {
        let (Onto::Bank(bank) | Onto::Device(bank)) = self.window(id).onto;
        &self.banks[bank]
    }

    /// All the bytes of the bank that the window looks onto.
    pub fn bytes(&self, id: WindowId) -> &[u8] {
        &self.store[self.bank(id).bytes.clone()]
    }

    pub fn bytes_mut(&mut self, id: WindowId) -> &mut [u8] {
        self.bytes_with_origin(id).0
    }

    /// The bank's bytes, and for each whether it came from a file.
    pub fn bytes_with_origin(&mut self, id: WindowId) -> (&mut [u8], &[bool]) {
        let bytes = self.bank(id).bytes.clone();
        (&mut self.store[bytes.clone()], &self.loaded[bytes])
    }

    pub fn place(&mut self, id: WindowId, start: u16, is_visible: bool) {
        let window = &mut self.windows[id.0];
        if (window.start, window.is_visible) != (start, is_visible) {
            (window.start, window.is_visible) = (start, is_visible);
            self.map();
        }
    }

    /// Lets a chip's own memories, once a program has moved them, hide whatever else lies there. The last is in front.
    pub fn bring_to_front(&mut self, ids: Vec<WindowId>) {
        if self.in_front != ids {
            self.in_front = ids;
            self.map();
        }
    }

    /// Takes one bank off the bus for reads, or none.
    pub fn disconnect(&mut self, id: Option<WindowId>) {
        let bytes = id.map_or(0..0, |id| self.bank(id).bytes.clone());
        if std::mem::replace(&mut self.disconnected, bytes) != self.disconnected {
            self.map_pages();
        }
    }

    pub fn is_disconnected(&self, index: usize) -> bool {
        self.disconnected.contains(&index)
    }

    /// How far the chip's own registers are from where the description has them.
    pub fn register_shift(&self) -> u16 {
        self.register_shift
    }

    pub fn is_register_after_reset(&self, address: u16) -> bool {
        let mut registers = self.windows.iter().filter(|window| window.layer == Layer::OnChipRegisters);
        registers.any(|window| window.addresses().contains(&address.wrapping_add(self.register_shift)))
    }

    pub fn shift_registers(&mut self, shift: u16) {
        let change = shift.wrapping_sub(std::mem::replace(&mut self.register_shift, shift));
        if change != 0 {
            let registers = self.windows.iter_mut().filter(|window| window.layer == Layer::OnChipRegisters);
            registers.for_each(|window| window.start = window.start.wrapping_add(change));
            self.map();
        }
    }

    /// Shows another page of the bank through the window. Every CALL and RTC comes here, so it spares the full mapping.
    pub fn turn_to_page(&mut self, id: WindowId, page: usize) {
        let (size, is_ram) = (self.bank(id).bytes.len(), self.bank(id).kind == MemoryKind::Ram);
        self.page = page as u8;
        let window = &mut self.windows[id.0];
        let length = window.length as usize;
        let offset = page * length % size;
        let before = std::mem::replace(&mut window.offset, offset);
        if is_ram || offset.max(before) + length > size {
            return self.map();
        }
        let change = offset.wrapping_sub(before) as u32;
        let pages = usize::from(window.start) / PAGE_SIZE..(usize::from(*window.addresses().end()) / PAGE_SIZE + 1);
        for (entry, &through) in self.read_table[pages.clone()].iter_mut().zip(&self.plain_through[pages.clone()]) {
            *entry = entry.wrapping_add(if through == id.0 as u8 { change } else { 0 });
        }
        self.map_code(pages.start.saturating_sub(1)..pages.end);
    }
}
