//! Moving and hiding regions, as a chip's mapping registers do, and working the tables out anew.

use std::ops::Range;

use super::{BLOCK_SIZE, BLOCKS, Cell, INDIRECT, Layer, Memory, MemoryId, MemoryKind, NO_REGION};

impl Memory {
    pub fn place(&mut self, id: MemoryId, start: u16, is_visible: bool) {
        let region = &mut self.regions[id.0];
        if region.start != start || region.is_visible != is_visible {
            region.start = start;
            region.is_visible = is_visible;
            self.remap();
        }
    }

    /// Lets a chip's own memories, once a program has moved them, hide whatever else lies there. The last is in front.
    pub fn bring_to_front(&mut self, ids: Vec<MemoryId>) {
        if self.in_front != ids {
            self.in_front = ids;
            self.remap();
        }
    }

    /// Takes one array off the bus for reads, or none.
    pub fn disconnect(&mut self, id: Option<MemoryId>) {
        let bytes = id.map_or(0..0, |id| self.array(id).bytes.clone());
        if self.disconnected != bytes {
            self.disconnected = bytes;
            self.fill_tables();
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
        let mut registers = self.regions.iter().filter(|region| region.layer == Layer::OnChipRegisters);
        registers.any(|region| region.addresses().contains(&address.wrapping_add(self.register_shift)))
    }

    pub fn shift_registers(&mut self, shift: u16) {
        let change = shift.wrapping_sub(self.register_shift);
        if change == 0 {
            return;
        }
        self.register_shift = shift;
        for region in self.regions.iter_mut().filter(|region| region.layer == Layer::OnChipRegisters) {
            region.start = region.start.wrapping_add(change);
        }
        self.remap();
    }

    /// Makes the whole blocks among `addresses` a place that a program may read and must not run.
    pub fn hold_pointers(&mut self, addresses: Range<u16>) {
        self.pointer_blocks =
            usize::from(addresses.start).div_ceil(BLOCK_SIZE)..usize::from(addresses.end) / BLOCK_SIZE;
        self.fill_tables();
    }

    #[inline]
    pub fn holds_pointers(&self, address: u16) -> bool {
        self.pointer_blocks.contains(&(usize::from(address) / BLOCK_SIZE))
    }

    /// Paints the regions over the address space from the back to the front.
    pub(super) fn remap(&mut self) {
        self.remap_count = self.remap_count.wrapping_add(1);
        let mut order: Vec<_> = self.regions.iter().zip(0..).filter(|(region, _)| region.is_visible).collect();
        order.sort_by_key(|&(region, index)| {
            let rank = self.in_front.iter().position(|id| id.0 == usize::from(index));
            (region.layer == Layer::OnChipRegisters, rank, region.layer)
        });
        let mut visible = vec![NO_REGION; 0x1_0000];
        for (region, index) in order {
            let start = usize::from(region.start);
            let end = (start + region.length as usize).min(0x1_0000);
            visible[start..end].fill(index);
        }
        self.visible_regions = visible.into();
        self.fill_tables();
    }

    fn fill_tables(&mut self) {
        for block in 0..BLOCKS {
            self.fill_entries(block);
        }
        self.fill_code_table(0..BLOCKS);
    }

    fn fill_entries(&mut self, block: usize) {
        self.read_table[block] = INDIRECT;
        self.write_table[block] = INDIRECT;
        self.direct_regions[block] = NO_REGION;

        let first = block * BLOCK_SIZE;
        let last = first + BLOCK_SIZE - 1;
        let Cell::Store { index, kind } = self.cell(first as u16) else { return };
        let region = self.visible_regions[first];
        let is_one_region = self.visible_regions[first..=last] == [region; BLOCK_SIZE];
        let is_consecutive = self.cell(last as u16) == Cell::Store { index: index + BLOCK_SIZE - 1, kind };
        if is_one_region && is_consecutive && !self.is_disconnected(index) {
            let distance = index.wrapping_sub(first) as u32;
            self.read_table[block] = distance;
            self.direct_regions[block] = region;
            if kind == MemoryKind::Ram {
                self.write_table[block] = distance;
            }
        }
    }

    /// From `read_table`. The very last block has no next one, and so stays indirect.
    pub(super) fn fill_code_table(&mut self, blocks: Range<usize>) {
        let pairs = self.read_table[blocks.start..].windows(2);
        for (entry, pair) in self.code_table[blocks].iter_mut().zip(pairs) {
            *entry = if pair[0] == pair[1] { pair[0] } else { INDIRECT };
        }
        self.code_table[self.pointer_blocks.clone()].fill(INDIRECT);
    }
}
