//! Devices that catch up must behave as if they had been stepped through every cycle.

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

use crate::common::Cpu;
use crate::common::seed::seed;
use crate::cpu::Interrupts;
use crate::machine::core::board::Board;
use crate::machine::core::clock::Cycle;
use crate::machine::core::inputs::Input;
use crate::machine::core::memory::Cell;
use crate::machine::core::pins::PinChange;
use crate::machine::systems::description::{BUILT_IN, Description};
use crate::machine::systems::system::System;

#[derive(Clone, Copy, Debug)]
enum Action {
    Read(u16),
    Write(u16, u8),
    Input(Input),
    Wait(Cycle),
}

/// All that a program or a user could notice.
#[derive(Debug, Default, PartialEq)]
struct Record {
    reads: Vec<u8>,
    interrupts: Vec<(Cycle, Interrupts)>,
    resets: Vec<Cycle>,
    pins: Vec<PinChange>,
    sent: Vec<u8>,
    registers: Vec<u8>,
}

fn play(mut board: Board, registers: &[u16], actions: &[Action], steps_every_cycle: bool) -> Record {
    let mut record = Record::default();
    let mut now = 0;
    board.pins.recording = Some(Vec::new());
    record.interrupts.push((0, board.interrupts));
    for &action in actions {
        let mut cycles = 1;
        match action {
            Action::Read(address) => record.reads.push(board.read(address, now)),
            Action::Write(address, value) => board.write(address, value, now),
            Action::Input(input) => board.schedule(board.clock.nanoseconds_at(now), input),
            Action::Wait(wait) => cycles = wait,
        }
        let end = now + cycles;
        while now < end {
            now = if steps_every_cycle { now + 1 } else { board.next_event.clamp(now + 1, end) };
            if steps_every_cycle {
                board.synchronise(now)
            } else {
                board.catch_up(now)
            }
            if record.interrupts.last().map(|last| last.1) != Some(board.interrupts) {
                record.interrupts.push((now, board.interrupts));
            }
            if board.chip_control.reset.is_some() {
                record.resets.push(now);
                board.reset(now);
            }
        }
    }
    board.synchronise(now);
    record.registers = registers.iter().map(|&address| board.peek(address)).collect();
    // Of several changes at one time, only the outcome counts.
    let pins = board.pins.recording.take().unwrap();
    record.pins = pins.chunk_by(|a, b| a.nanoseconds == b.nanoseconds).map(|same| same[same.len() - 1]).collect();
    record.pins.dedup_by_key(|change| change.levels);
    Record { sent: board.console.take_output(), ..record }
}

fn actions(board: &Board, registers: Vec<u16>) -> impl Strategy<Value = Vec<Action>> + use<> {
    let register = prop::sample::select(registers);
    let value = prop_oneof![any::<u8>(), 0..4_u8, Just(0xFF)];
    let levels = board.pins.names.all().flat_map(|(_, pin)| [false, true].map(|high| Input::Level(pin, Some(high))));
    let inputs = prop::sample::select(levels.map(Action::Input).chain([Action::Wait(1)]).collect::<Vec<_>>());
    let action = prop_oneof![
        8 => (register.clone(), value).prop_map(|(address, value)| Action::Write(address, value)),
        3 => register.prop_map(Action::Read),
        2 => inputs,
        2 => prop_oneof![4 => 1..40_u64, 1 => 1..3000_u64].prop_map(Action::Wait),
    ];
    prop::collection::vec(action, 1..300)
}

/// Each device's first addresses. Those that move the registers themselves would leave nothing to test.
fn registers_by_device(description: &Description, board: &Board) -> Vec<Vec<u16>> {
    let moves_registers = |register: &&crate::chips::Register| ["INIT", "INITRG"].contains(&register.name.as_str());
    let named = description.chip.map(|chip| chip.registers()).unwrap_or_default();
    let spared: Vec<u16> = named.iter().filter(moves_registers).map(|register| register.address).collect();
    let mut registers = vec![Vec::new(); description.netlist.devices.len()];
    for address in (0..=u16::MAX).filter(|address| !spared.contains(address)) {
        if let Cell::Device { device, offset: ..0x100 } = board.memory.cell(address) {
            registers[device].push(address);
        }
    }
    registers.retain(|addresses| !addresses.is_empty());
    registers
}

#[test]
fn catching_up_gives_the_same_as_stepping_one_cycle_at_a_time() {
    for (name, _) in BUILT_IN {
        let description = Description::find(name).unwrap();
        let board = System::new(&description, description.cpu.unwrap_or(Cpu::M6800)).board;
        let by_device = registers_by_device(&description, &board);
        let all = by_device.concat();
        for (number, registers) in
            (0..).zip(by_device.into_iter().chain([all.clone()])).filter(|(_, it)| !it.is_empty())
        {
            let mut config = ProptestConfig { rng_seed: RngSeed::Fixed(seed(number)), ..ProptestConfig::default() };
            config.cases /= 64;
            config.failure_persistence = None;
            config.max_shrink_iters = 2000;
            let result = TestRunner::new(config).run(&actions(&board, registers), |actions| {
                prop_assert_eq!(play(board.clone(), &all, &actions, false), play(board.clone(), &all, &actions, true));
                Ok(())
            });
            result.unwrap_or_else(|error| panic!("{name}: {error}"));
        }
    }
}
