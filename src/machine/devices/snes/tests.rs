use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::SoundUnit;
use crate::common::seed::seed;
use crate::cpu::{Bus, Spc700};
use crate::machine::core::memory::{Array, Layer, Memory, MemoryId, MemoryKind, Region, Target};
use crate::machine::core::platform::TimedBus;

#[derive(Clone, Copy, Debug)]
enum Access {
    Read(u16),
    Write(u16, u8),
    Idle(u16),
}

/// All within a few pages, so that the CPU, the voices and the echo keep meeting.
fn accesses() -> impl Strategy<Value = Vec<Access>> {
    let address = || (0..4_u16, 0..24_u16).prop_map(|(page, offset)| page << 8 | offset);
    let byte = || prop_oneof![any::<u8>(), 0..4_u8];
    let register = prop_oneof![0..0x80_u8, prop::sample::select(vec![0x4C, 0x6C, 0x7D])];
    let dsp_write =
        prop_oneof![(register, byte()), (prop::sample::select(vec![0x5D, 0x6D]), prop_oneof![0..4_u8, Just(0x40)])];
    let group = prop_oneof![
        dsp_write.prop_map(|(register, value)| vec![
            Access::Write(0xF2, register),
            Access::Write(0xF3, value),
            Access::Read(0xF3)
        ]),
        prop::collection::vec((address(), byte()).prop_map(|(address, value)| Access::Write(address, value)), 1..40),
        address().prop_map(|address| vec![Access::Read(address)]),
        prop_oneof![0..100_u16, 0..3000_u16].prop_map(|cycles| vec![Access::Idle(cycles)]),
    ];
    prop::collection::vec(group, 100..400).prop_map(|groups| groups.concat())
}

fn play(accesses: &[Access], in_lockstep: bool) -> (Vec<u8>, Vec<[i16; 2]>, Vec<u8>) {
    let ram = Array { kind: MemoryKind::Ram, bytes: 0..0x1_0000, controller: None };
    let memory = &mut Memory::new(vec![ram], vec![Region::new(0..=0xFFFF, Target::Array(0), Layer::Memory)]);
    let mut unit = SoundUnit::new(MemoryId(0));
    let loud = std::array::from_fn(|register| {
        [0x40, 0x40, 0x80, 0x18, 0, 0, 0, 0x7F, 0, 0, 0, 0, 0x40, 0, 0, 0x20][register % 16]
    });
    unit.dsp = super::Dsp::new(loud);
    unit.update_traps();
    unit.take_frames();
    let mut platform = unit.platform(memory).unwrap();
    let mut deadline = 0;
    let mut bus = platform.sound_bus(0, &mut deadline);
    let mut reads = Vec::new();
    for &access in accesses {
        let cycles = if let Access::Idle(cycles) = access { cycles } else { 1 };
        for _ in 0..cycles {
            if in_lockstep {
                bus.unit.run_dsp(bus.now() + 1, bus.ram);
            }
            match access {
                Access::Read(address) => reads.push(bus.read(address)),
                Access::Write(address, value) => bus.write(address, value),
                Access::Idle(_) => bus.idle(),
            }
        }
    }
    let end = bus.now();
    platform.finish(&Spc700::new(), end);
    (reads, unit.take_frames(), memory.store().to_vec())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(seed(1)), ..ProptestConfig::default() })]

    #[test]
    fn a_dsp_that_follows_the_cpu_does_what_one_in_lockstep_does(accesses in accesses()) {
        prop_assert!(play(&accesses, false) == play(&accesses, true));
    }
}
