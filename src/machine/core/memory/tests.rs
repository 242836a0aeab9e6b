//! The tables against the regions that they stand for, and the quick turn of a page against mapping everything anew.

use std::ops::RangeInclusive;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::chips::Window;
use crate::common::Banked;
use crate::common::seed::seed;

fn range() -> impl Strategy<Value = RangeInclusive<u16>> {
    (any::<u16>(), any::<u16>(), prop_oneof![1 => Just(0), 3 => Just(0x3F)])
        .prop_map(|(a, b, align)| a.min(b) & !align..=a.max(b) | align)
}

#[derive(Clone, Debug)]
enum Size {
    Bytes(usize),
    Pages(RangeInclusive<u8>),
}

/// Two to four memories that may overlap, and one byte of registers. Those with pages are the banking's windows.
fn memory(size: impl Strategy<Value = Size>) -> impl Strategy<Value = Memory> {
    let kind = prop_oneof![Just(MemoryKind::Ram), Just(MemoryKind::Rom)];
    (prop::collection::vec((range(), kind, size), 2..5), any::<u16>()).prop_map(|(parts, device)| {
        let mut arrays = Vec::<Array>::new();
        let mut regions = Vec::new();
        let mut windows = Vec::new();
        let mut paged = Vec::new();
        for (index, (addresses, kind, size)) in parts.into_iter().enumerate() {
            regions.push(Region::new(addresses.clone(), Target::Array(index), Layer::Memory));
            let length = match size {
                Size::Bytes(length) => length,
                Size::Pages(pages) => {
                    let length = addresses.len() * pages.len();
                    windows.push(Window { addresses, pages, fixed_pages: Vec::new(), page_register: None });
                    paged.push(MemoryId(index));
                    length
                }
            };
            let base = arrays.last().map_or(0, |last| last.bytes.end);
            arrays.push(Array { kind, bytes: base..base + length, controller: None });
        }
        regions.push(Region::new(device..=device, Target::Device(0), Layer::OnChipRegisters));
        Memory::new(arrays, regions).with_banking(Banking::new(windows), paged.into_iter())
    })
}

fn unpaged_size() -> impl Strategy<Value = Size> {
    prop_oneof![1..200_usize, Just(128), Just(0x4_0000)].prop_map(Size::Bytes)
}

fn paged_size() -> impl Strategy<Value = Size> {
    (1..200_u8, 0..6_u8).prop_map(|(first, more)| Size::Pages(first..=first + more))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(seed(1)), ..ProptestConfig::default() })]

    #[test]
    fn the_tables_agree_with_the_regions(mut memory in memory(unpaged_size()), shift: u16, values: [u8; 2]) {
        memory.shift_registers(shift);
        for value in values {
            memory.turn_page(MemoryId(0), value);
        }
        for address in 0..=u16::MAX {
            let read = store_index(&memory.read_table, address);
            if read < memory.store.len() {
                let agrees = matches!(memory.cell(address), Cell::Store { index, .. } if index == read);
                prop_assert!(agrees);
            }
            if memory.code(address).is_some() {
                let start = store_index(&memory.code_table, address);
                for offset in 0..8 {
                    prop_assert_eq!(store_index(&memory.read_table, address + offset), start + usize::from(offset));
                }
            }
            let write = store_index(&memory.write_table, address);
            if write < memory.store.len() {
                prop_assert_eq!(memory.cell(address), Cell::Store { index: write, kind: MemoryKind::Ram });
            }
        }
    }

    #[test]
    fn a_quick_turn_leaves_the_tables_as_a_full_mapping_does(
        mut memory in memory(paged_size()),
        turns in prop::collection::vec((0..2_usize, any::<u8>()), 1..6),
    ) {
        let remap_count = memory.remap_count;
        for (index, value) in turns {
            memory.turn_page(MemoryId(index), value);
            prop_assert_eq!(memory.remap_count, remap_count, "the turn was not the quick one");

            let mut remapped = memory.clone();
            remapped.remap();
            prop_assert!(memory.read_table == remapped.read_table);
            prop_assert!(memory.write_table == remapped.write_table);
            prop_assert!(memory.code_table == remapped.code_table);

            let window = &memory.banking.windows()[index];
            if memory.visible_regions[usize::from(window.start())] == index as u8 {
                let shown = Banked::new(window.page_selected_by(value), window.start());
                prop_assert_eq!(memory.place_in_pages(window.start()), Some(shown));
            }
        }
    }
}
