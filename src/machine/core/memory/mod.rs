//! The address space: what lies where, and a page table that reaches plain memory without asking.

mod mapping;

#[cfg(test)]
mod tests;

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

/// Small enough that an HC11's registers leave the rest of page zero plain.
pub(crate) const PAGE_SIZE: usize = 64;
const PAGES: usize = 0x1_0000 / PAGE_SIZE;
/// Added to any address, this falls outside the store, so the bounds check is also the test for a device.
const NOT_PLAIN: u32 = 1 << 31;
const NO_WINDOW: u8 = u8::MAX;
/// What an erased ROM and an empty bus read as.
pub(crate) const BLANK: u8 = 0xFF;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MemoryKind {
    Ram,
    Rom,
    /// It keeps what a device programs into it, also from one run to the next.
    Eeprom,
}

/// A RAM, ROM or EEPROM.
#[derive(Clone, Debug)]
pub(crate) struct Bank {
    pub kind: MemoryKind,
    /// Its place in the store.
    pub bytes: Range<usize>,
    /// The device that hears of the program's writes.
    pub controller: Option<usize>,
}

/// A range of addresses, and what is seen through it.
#[derive(Clone, Debug)]
pub(crate) struct Window {
    pub start: u16,
    pub length: u32,
    pub onto: Onto,
    /// What its first address shows, counted from the start of the bank or the device.
    pub offset: usize,
    /// Where two overlap, the higher layer is seen, and within a layer the later window.
    pub layer: Layer,
    pub is_visible: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Onto {
    Bank(usize),
    Device(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Layer {
    Behind,
    Memory,
    Device,
    OnChipRegisters,
}

/// The window of a `[[memory]]` table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct WindowId(pub usize);

/// What answers at an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cell {
    Store { index: usize, kind: MemoryKind },
    Device { device: usize, offset: u16 },
    Nothing,
}

#[derive(Clone, Debug)]
pub(crate) struct Memory {
    /// Every bank, end to end.
    store: Vec<u8>,
    /// For each page, what to add to an address to find it in the store.
    read_table: [u32; PAGES],
    write_table: [u32; PAGES],
    /// The same as for reads, where the next page follows on in the store, so that code can be taken in whole words.
    code_table: [u32; PAGES],
    /// Which bytes of the store came from a file.
    loaded: Arc<Vec<bool>>,
    banks: Vec<Bank>,
    windows: Vec<Window>,
    /// Those that hide all but the chip's registers, whatever their layers. The last is in front.
    in_front: Vec<WindowId>,
    /// For each address, the window that is seen there.
    seen: Arc<Vec<u8>>,
    /// For each page, the window through which it is plain memory.
    plain_through: [u8; PAGES],
    register_shift: u16,
    /// Counts the changes to what lies where, other than by turning a page.
    pub mappings: u32,
    /// The page that was last turned to.
    pub page: u8,
    /// The part of the store that the CPU cannot read, because it is being programmed.
    disconnected: Range<usize>,
    /// The pages that hold a monitor's pointers, from which no code is taken the quick way.
    pointer_pages: Range<usize>,
}

impl Memory {
    /// There are fewer than 255 windows.
    pub fn new(banks: Vec<Bank>, windows: Vec<Window>) -> Memory {
        let mut store = Vec::new();
        banks.iter().for_each(|bank| store.resize(bank.bytes.end, blank(bank.kind)));
        let mut memory = Memory {
            loaded: vec![false; store.len()].into(),
            store,
            read_table: [NOT_PLAIN; PAGES],
            write_table: [NOT_PLAIN; PAGES],
            code_table: [NOT_PLAIN; PAGES],
            banks,
            windows,
            in_front: Vec::new(),
            seen: Arc::default(),
            plain_through: [NO_WINDOW; PAGES],
            register_shift: 0,
            mappings: 0,
            page: 0,
            disconnected: 0..0,
            pointer_pages: 0..0,
        };
        memory.map();
        memory
    }

    fn map(&mut self) {
        self.mappings = self.mappings.wrapping_add(1);
        let mut order: Vec<_> = self.windows.iter().zip(0..).filter(|(window, _)| window.is_visible).collect();
        order.sort_by_key(|&(window, index)| {
            let rank = self.in_front.iter().position(|id| id.0 == usize::from(index));
            (window.layer == Layer::OnChipRegisters, rank, window.layer)
        });
        let mut seen = vec![NO_WINDOW; 0x1_0000];
        for (window, index) in order {
            let start = usize::from(window.start);
            seen[start..(start + window.length as usize).min(0x1_0000)].fill(index);
        }
        self.seen = seen.into();
        self.map_pages();
    }

    fn map_pages(&mut self) {
        (0..PAGES).for_each(|page| self.map_page(page));
        self.map_code(0..PAGES);
    }

    fn map_code(&mut self, pages: Range<usize>) {
        for (entry, pair) in self.code_table[pages.clone()].iter_mut().zip(self.read_table[pages.start..].windows(2)) {
            *entry = if pair[0] == pair[1] { pair[0] } else { NOT_PLAIN };
        }
        self.code_table[self.pointer_pages.clone()].fill(NOT_PLAIN);
    }

    /// Makes the whole pages among `addresses` a place that a program may read and must not run.
    pub fn hold_pointers(&mut self, addresses: Range<u16>) {
        self.pointer_pages = usize::from(addresses.start).div_ceil(PAGE_SIZE)..usize::from(addresses.end) / PAGE_SIZE;
        self.map_pages();
    }

    #[inline]
    pub fn holds_pointers(&self, address: u16) -> bool {
        self.pointer_pages.contains(&(usize::from(address) / PAGE_SIZE))
    }

    fn map_page(&mut self, page: usize) {
        let (first, last) = (page * PAGE_SIZE, page * PAGE_SIZE + PAGE_SIZE - 1);
        let window = self.seen[first];
        (self.read_table[page], self.write_table[page], self.plain_through[page]) =
            match (self.cell(first as u16), self.cell(last as u16)) {
                (Cell::Store { index, kind }, Cell::Store { index: end, .. })
                    if end == index + PAGE_SIZE - 1
                        && self.seen[first..=last] == [window; PAGE_SIZE]
                        && !self.is_disconnected(index) =>
                {
                    let offset = index.wrapping_sub(first) as u32;
                    (offset, if kind == MemoryKind::Ram { offset } else { NOT_PLAIN }, window)
                }
                _ => (NOT_PLAIN, NOT_PLAIN, NO_WINDOW),
            };
    }

    #[inline(always)]
    pub fn plain(&self, address: u16) -> Option<u8> {
        self.store.get(locate(&self.read_table, address)).copied()
    }

    #[inline(always)]
    pub fn plain_mut(&mut self, address: u16) -> Option<&mut u8> {
        self.store.get_mut(locate(&self.write_table, address))
    }

    /// The eight bytes from `address` on, the first lowest, if they are well inside plain memory.
    #[inline(always)]
    pub fn code(&self, address: u16) -> Option<u64> {
        let index = locate(&self.code_table, address);
        Some(u64::from_le_bytes(self.store.get(index..index + 8)?.try_into().ok()?))
    }

    #[inline]
    pub fn cell(&self, address: u16) -> Cell {
        let Some(window) = self.windows.get(usize::from(self.seen[usize::from(address)])) else { return Cell::Nothing };
        let offset = usize::from(address - window.start) + window.offset;
        match window.onto {
            Onto::Bank(bank) => self.banks[bank].cell(offset),
            Onto::Device(device) => Cell::Device { device, offset: offset as u16 },
        }
    }

    /// The addresses of RAM that no file has filled, in order.
    pub fn unloaded_ram(&self) -> impl DoubleEndedIterator<Item = u16> {
        let may_have_ram = |&page: &usize| self.read_table[page] == self.write_table[page];
        let addresses = (0..PAGES).filter(may_have_ram).flat_map(|page| page * PAGE_SIZE..(page + 1) * PAGE_SIZE);
        addresses.map(|address| address as u16).filter(|&address| {
            matches!(self.cell(address), Cell::Store { index, kind: MemoryKind::Ram } if !self.loaded[index])
        })
    }

    /// The device that controls a byte of the store, and the byte's offset in its bank.
    pub fn controller(&self, index: usize) -> Option<(usize, usize)> {
        let bank = self.banks.iter().find(|bank| bank.bytes.contains(&index))?;
        Some((bank.controller?, index - bank.bytes.start))
    }

    pub fn store(&self) -> &[u8] {
        &self.store
    }

    pub fn set(&mut self, index: usize, value: u8) {
        self.store[index] = value;
    }

    pub fn load(&mut self, index: usize, value: u8) {
        self.store[index] = value;
        Arc::make_mut(&mut self.loaded)[index] = true;
    }

    pub fn is_loaded(&self, index: usize) -> bool {
        self.loaded[index]
    }

    /// The opposite of [`Memory::is_untouched`] for each byte of the page that begins at `first`, if that is plain.
    pub fn filled_in_page(&self, first: u16) -> Option<impl Iterator<Item = bool>> {
        let Cell::Store { index, kind } = self.plain(first).map(|_| self.cell(first))? else { return None };
        let bytes = self.store[index..][..PAGE_SIZE].iter().zip(&self.loaded[index..][..PAGE_SIZE]);
        Some(bytes.map(move |(&byte, &is_loaded)| is_loaded | (byte != blank(kind))))
    }

    /// Whether neither a file nor the program has put anything at `address`.
    pub fn is_untouched(&self, address: u16) -> bool {
        match self.cell(address) {
            Cell::Store { index, kind } => !self.loaded[index] && self.store[index] == blank(kind),
            Cell::Device { .. } => false,
            Cell::Nothing => true,
        }
    }
}

#[inline(always)]
fn locate(table: &[u32; PAGES], address: u16) -> usize {
    table[usize::from(address) / PAGE_SIZE].wrapping_add(u32::from(address)) as usize
}

fn blank(kind: MemoryKind) -> u8 {
    if kind == MemoryKind::Ram { 0 } else { BLANK }
}

impl Bank {
    /// A bank repeats for as long as a window goes on.
    pub fn cell(&self, offset: usize) -> Cell {
        let offset = if offset < self.bytes.len() { offset } else { offset % self.bytes.len() };
        Cell::Store { index: self.bytes.start + offset, kind: self.kind }
    }
}

impl Window {
    pub fn new(addresses: RangeInclusive<u16>, onto: Onto, layer: Layer) -> Window {
        Window { start: *addresses.start(), length: addresses.len() as u32, onto, offset: 0, layer, is_visible: true }
    }

    pub fn addresses(&self) -> RangeInclusive<u16> {
        self.start..=self.start.saturating_add((self.length - 1) as u16)
    }
}
