//! The address space: what lies where, and tables that reach RAM and ROM directly.
//!
//! The tables divide the 64 KiB into *blocks*. A block is *direct* if all of it shows consecutive bytes of one array,
//! so that an access needs no device and no search. A *page* is always what a banking window shows.

mod layout;
mod paging;
mod remapping;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use self::layout::{Array, BLANK, Cell, Layer, MemoryId, MemoryKind, Region, Target};
use crate::chips::Banking;

/// Small enough that 64 registers at address zero leave the rest of the direct page direct.
pub(crate) const BLOCK_SIZE: usize = 64;
const BLOCKS: usize = 0x1_0000 / BLOCK_SIZE;
/// Added to any address, this falls outside the store, so the bounds check is also the test for a device.
const INDIRECT: u32 = 1 << 31;
const NO_REGION: u8 = u8::MAX;

#[derive(Clone, Debug)]
pub(crate) struct Memory {
    /// Every array, end to end.
    store: Vec<u8>,
    /// For each block, what to add to an address to find its byte in the store.
    read_table: [u32; BLOCKS],
    write_table: [u32; BLOCKS],
    /// As `read_table`, but only where the next block follows on in the store, so that code can be read eight bytes at
    /// a time.
    code_table: [u32; BLOCKS],
    /// Which bytes of the store came from a file.
    loaded: Arc<Vec<bool>>,
    arrays: Vec<Array>,
    regions: Vec<Region>,
    /// The regions that hide all but the chip's registers, whatever their layers. The last is in front.
    in_front: Vec<MemoryId>,
    /// For each address, the region that is seen there.
    visible_regions: Arc<Vec<u8>>,
    /// For each direct block, its region.
    direct_regions: [u8; BLOCKS],
    register_shift: u16,
    /// Counts the changes to what lies where, other than by turning a page.
    pub remap_count: u32,
    banking: Arc<Banking>,
    /// One for each of the banking's windows.
    window_states: Vec<WindowState>,
    /// Counts the turns of pages of RAM, from [`Memory::count_ram_turns`] on.
    ram_turn_count: Option<u32>,
    /// The part of the store that the CPU cannot read, because it is being programmed.
    disconnected: Range<usize>,
    /// The blocks that hold a monitor's table of pointers. They are left out of `code_table`.
    pointer_blocks: Range<usize>,
}

#[derive(Clone, Copy, Debug)]
struct WindowState {
    memory: MemoryId,
    /// The page that is shown.
    page: u8,
}

impl Memory {
    /// With no banking. There must be fewer than 255 regions.
    pub fn new(arrays: Vec<Array>, regions: Vec<Region>) -> Memory {
        let mut store = Vec::new();
        for array in &arrays {
            store.resize(array.bytes.end, array.kind.blank());
        }
        let mut memory = Memory {
            loaded: vec![false; store.len()].into(),
            store,
            read_table: [INDIRECT; BLOCKS],
            write_table: [INDIRECT; BLOCKS],
            code_table: [INDIRECT; BLOCKS],
            arrays,
            regions,
            in_front: Vec::new(),
            visible_regions: Arc::default(),
            direct_regions: [NO_REGION; BLOCKS],
            register_shift: 0,
            remap_count: 0,
            banking: Arc::default(),
            window_states: Vec::new(),
            ram_turn_count: None,
            disconnected: 0..0,
            pointer_blocks: 0..0,
        };
        memory.remap();
        memory
    }

    /// The byte at `address`, if it can be read directly.
    #[inline(always)]
    pub fn direct(&self, address: u16) -> Option<u8> {
        self.store.get(store_index(&self.read_table, address)).copied()
    }

    /// The byte at `address`, if it can be written directly.
    #[inline(always)]
    pub fn direct_mut(&mut self, address: u16) -> Option<&mut u8> {
        self.store.get_mut(store_index(&self.write_table, address))
    }

    /// The eight bytes from `address` on, the first lowest, if they are well inside direct memory.
    #[inline(always)]
    pub fn code(&self, address: u16) -> Option<u64> {
        let index = store_index(&self.code_table, address);
        Some(u64::from_le_bytes(self.store.get(index..index + 8)?.try_into().ok()?))
    }

    #[inline]
    pub fn cell(&self, address: u16) -> Cell {
        let visible = self.visible_regions[usize::from(address)];
        let Some(region) = self.regions.get(usize::from(visible)) else { return Cell::Nothing };
        let offset = usize::from(address - region.start) + region.offset;
        match region.target {
            Target::Array(array) => self.arrays[array].cell(offset),
            Target::Device(device) => Cell::Device { device, offset: offset as u16 },
        }
    }

    pub fn region(&self, id: MemoryId) -> &Region {
        &self.regions[id.0]
    }

    /// For a mirror, this is the array of the memory that it mirrors.
    pub fn array(&self, id: MemoryId) -> &Array {
        let (Target::Array(array) | Target::Device(array)) = self.region(id).target;
        &self.arrays[array]
    }

    /// All the bytes of [`Memory::array`].
    pub fn bytes(&self, id: MemoryId) -> &[u8] {
        &self.store[self.array(id).bytes.clone()]
    }

    pub fn bytes_mut(&mut self, id: MemoryId) -> &mut [u8] {
        self.bytes_with_origin(id).0
    }

    /// The array's bytes, and for each whether it came from a file.
    pub fn bytes_with_origin(&mut self, id: MemoryId) -> (&mut [u8], &[bool]) {
        let bytes = self.array(id).bytes.clone();
        (&mut self.store[bytes.clone()], &self.loaded[bytes])
    }

    /// The device that controls a byte of the store, and the byte's offset in its array.
    pub fn controller(&self, index: usize) -> Option<(usize, usize)> {
        let array = self.arrays.iter().find(|array| array.bytes.contains(&index))?;
        Some((array.controller?, index - array.bytes.start))
    }

    pub fn store(&self) -> &[u8] {
        &self.store
    }

    pub fn set(&mut self, index: usize, value: u8) {
        self.store[index] = value;
    }

    /// Sets a byte, and notes that it came from a file.
    pub fn load(&mut self, index: usize, value: u8) {
        self.store[index] = value;
        Arc::make_mut(&mut self.loaded)[index] = true;
    }

    pub fn is_loaded(&self, index: usize) -> bool {
        self.loaded[index]
    }

    /// Whether neither a file nor the program has put anything at `address`.
    pub fn is_untouched(&self, address: u16) -> bool {
        match self.cell(address) {
            Cell::Store { index, kind } => !self.loaded[index] && self.store[index] == kind.blank(),
            Cell::Device { .. } => false,
            Cell::Nothing => true,
        }
    }

    /// The opposite of [`Memory::is_untouched`] for each byte of the block that begins at `first`, if that is direct.
    pub fn filled_in_block(&self, first: u16) -> Option<impl Iterator<Item = bool>> {
        self.direct(first)?;
        let Cell::Store { index, kind } = self.cell(first) else { return None };
        let bytes = self.store[index..][..BLOCK_SIZE].iter().zip(&self.loaded[index..][..BLOCK_SIZE]);
        Some(bytes.map(move |(&byte, &is_loaded)| is_loaded | (byte != kind.blank())))
    }

    /// The addresses of RAM that no file has filled, in order.
    pub fn unloaded_ram(&self) -> impl DoubleEndedIterator<Item = u16> {
        // The two tables differ only for a block that is all ROM.
        let may_have_ram = |&block: &usize| self.read_table[block] == self.write_table[block];
        let blocks = (0..BLOCKS).filter(may_have_ram);
        let addresses = blocks.flat_map(|block| block * BLOCK_SIZE..(block + 1) * BLOCK_SIZE);
        addresses.map(|address| address as u16).filter(|&address| {
            matches!(self.cell(address), Cell::Store { index, kind: MemoryKind::Ram } if !self.loaded[index])
        })
    }
}

#[inline(always)]
fn store_index(table: &[u32; BLOCKS], address: u16) -> usize {
    table[usize::from(address) / BLOCK_SIZE].wrapping_add(u32::from(address)) as usize
}
