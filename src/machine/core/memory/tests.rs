//! The page table against the windows that it stands for.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

fn range() -> impl Strategy<Value = RangeInclusive<u16>> {
    (any::<u16>(), any::<u16>(), prop_oneof![Just(0), Just(0x3F)])
        .prop_map(|(a, b, align)| a.min(b) & !align..=a.max(b) | align)
}

fn memory() -> impl Strategy<Value = Memory> {
    let part = (range(), any::<bool>(), prop_oneof![1..200_usize, Just(128), Just(0x4_0000)]);
    (prop::collection::vec(part, 1..5), any::<u16>()).prop_map(|(parts, device)| {
        let (mut banks, mut windows) = (Vec::<Bank>::new(), Vec::new());
        for (addresses, is_ram, size) in parts {
            let (base, kind) = (banks.last().map_or(0, |last| last.bytes.end), [MemoryKind::Rom, MemoryKind::Ram]);
            windows.push(Window::new(addresses, Onto::Bank(banks.len()), Layer::Memory));
            banks.push(Bank { kind: kind[usize::from(is_ram)], bytes: base..base + size, controller: None });
        }
        windows.push(Window::new(device..=device, Onto::Device(0), Layer::OnChipRegisters));
        Memory::new(banks, windows)
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn the_page_table_agrees_with_the_windows(mut memory in memory(), shift: u16, pages in any::<[u8; 2]>()) {
        memory.shift_registers(shift);
        pages.iter().for_each(|&page| memory.turn_to_page(WindowId(0), page.into()));
        for address in 0..=u16::MAX {
            let (read, write) = (locate(&memory.read_table, address), locate(&memory.write_table, address));
            if read < memory.store.len() {
                let agrees = matches!(memory.cell(address), Cell::Store { index, .. } if index == read);
                prop_assert!(agrees);
            }
            if memory.code(address).is_some() {
                let start = locate(&memory.code_table, address);
                prop_assert!((0..8).all(|offset| locate(&memory.read_table, address + offset) == start + usize::from(offset)));
            }
            if write < memory.store.len() {
                prop_assert_eq!(memory.cell(address), Cell::Store { index: write, kind: MemoryKind::Ram });
            }
        }
    }
}
