//! The past must not change, whatever the user does to the machine and in whichever direction it is run.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{RngSeed, TestRunner};

use super::*;
use crate::assembler::Assembler;
use crate::common::seed::seed;
use crate::common::{Cpu, Disk};
use crate::cpu::Register;
use crate::isa::RegisterInfo;
use crate::machine::{BUILT_IN, ControlValues, Description, Input, RegionKind, Run};

/// A program that mixes what it reads into memory and its output, and the things that a user may change under it.
struct Subject {
    origin: &'static str,
    set_up: String,
    poll: String,
    handler: &'static str,
    vector: &'static str,
    /// Device registers and variables, to be set to anything.
    targets: &'static [u32],
    /// The pins whose edges it times.
    timed_pins: &'static [&'static str],
}

const SOUND_DRIVER: &str = " ORG $200\n MOV $FA,#3\n MOV $F1,#1\n MOV $F2,#$6C\n MOV $F3,#$1F\n\
    loop ADC A,$FD\n ADC A,$F4\n MOV !$400+X,A\n INC X\n BRA loop\n";

fn subject(name: &str, cpu: Cpu) -> Subject {
    let acia = if name == "altair680" { "$F000" } else { "$8004" };
    match cpu {
        Cpu::Spc700 => Subject {
            origin: "",
            set_up: String::new(),
            poll: String::new(),
            handler: "",
            vector: "",
            targets: &[0xF1, 0xF4, 0xFA, 0x400],
            timed_pins: &[],
        },
        Cpu::M6800 => Subject {
            origin: "$20",
            set_up: format!("LDS #$FF\n LDAA #$15\n STAA {acia}"),
            poll: format!("LDAB {acia}\n ADDA {acia}+1\n STAA {acia}+1"),
            handler: "INC 1",
            vector: "$FFF8",
            targets: &[1, 0x8005, 0xF001],
            timed_pins: &[],
        },
        Cpu::Hc11 => Subject {
            origin: "$60",
            set_up: "LDS #$3F\n LDAA #$0C\n STAA $102D\n LDAA #$40\n STAA $1024\n LDAA #$3F\n STAA $1021".into(),
            poll: "LDAB $102E\n ADDA $102F\n ADDA $1000\n ADDA $1015\n ADDA $1013\n STAA $102F".into(),
            handler: "LDAA #$40\n STAA $1025\n INC 1",
            vector: "$FFF0",
            targets: &[1, 0x1004, 0x1017, 0x1020, 0x1026, 0x102F, 0x1030],
            timed_pins: &["PA0", "PA1", "PA7"],
        },
        Cpu::Hcs12 => Subject {
            origin: "$4000",
            set_up: format!(
                "LDS #{}\n MOVB #$80,$46\n MOVB #$80,$38\n MOVB #$17,$3B\n MOVW #13,$C8\n MOVB #$0C,$CB\n\
                \x20MOVB #$FF,$03\n MOVB #$FF,$4B",
                if name == "mc9s12c32" { "$0F00" } else { "$3B00" }
            ),
            poll: "LDAB $CC\n ADDA $CF\n ADDA $00\n ADDA $51\n ADDA $53\n STAA $CF\n STAA $01".into(),
            handler: "MOVB #$80,$37\n INC 1,SP",
            vector: "$FFF0",
            targets: &[0x01, 0x3B, 0x4D, 0x60, 0x82, 0x85, 0xA0, 0xCF],
            timed_pins: &["PT0", "PT1", "PT7"],
        },
    }
}

/// How the program passes the time between two polls. The last two need interrupts.
const PAUSES: [&str; 4] = [
    "LDX #40\nspin DEX\n BNE spin",
    "LDX #4000\nspin DEX\n BNE spin",
    "WAI",
    "LDX #9000\nspin DEX\n BNE spin\n PSHA\n TPA\n ANDA #$7F\n TAP\n PULA\n STOP",
];

fn machine(description: &Description, pause: usize) -> (Machine, Arc<Program>) {
    let cpu = description.cpu.unwrap_or(Cpu::M6800);
    let mut machine = Machine::new(description, cpu);
    let Subject { origin, set_up, poll, handler, vector, .. } = subject(&description.name, cpu);
    let pause = PAUSES[if cpu == Cpu::M6800 { pause % 2 } else { pause }];
    let mut text = format!(
        " ORG {origin}\nstart {set_up}\n CLI\nloop BSR poll\n {pause}\n BRA loop\npoll {poll}\n RTS\n\
        tick {handler}\n RTI\n ORG {vector}\n FDB tick,tick\n END start\n"
    );
    if cpu == Cpu::Spc700 {
        text = SOUND_DRIVER.to_owned();
    } else if machine.region_kind(0xFFF0) == RegionKind::Nothing {
        // The A1 has nowhere to keep a vector, so its interrupts are left masked.
        text = text.replace("CLI", "SEI").replace("FDB tick,tick", "");
    }
    let images = vec![Assembler::new().cpu(cpu).assemble("p.asm", &text).unwrap().into_image()];
    machine.load(description, &images).unwrap();
    assert!(machine.go_to(machine.start_address(&images).unwrap()));
    machine.console_mut().type_bytes(b"some keys");
    if let Some((_, pin)) = { machine.pin_names().all().next() } {
        for edge in 0..40 {
            machine.schedule(edge * 7_100_000, Input::Level(pin, Some(edge % 2 == 0)));
        }
    }
    (machine, Arc::new(Program::new(images, description.chip, std::sync::Arc::new(Disk))))
}

/// Everything that a program or a user could see.
fn state(machine: &Machine) -> String {
    let mut machine = machine.clone();
    machine.settle();
    let registers: Vec<u16> =
        machine.arch().registers.iter().map(|&RegisterInfo { register, .. }| machine.get(register)).collect();
    let memory =
        (0..=u16::MAX).fold(0_u64, |hash, address| hash.wrapping_mul(31).wrapping_add(machine.peek(address).into()));
    let counts = (machine.cycles(), machine.instructions(), machine.nanoseconds());
    format!("{:?}", (counts, registers, memory, machine.pin_levels(), machine.readouts()))
}

#[derive(Clone, Debug)]
enum Command {
    Forward(Cycle),
    /// To a cycle at which the machine has been at rest.
    Revisit(Index),
    Back(Cycle),
    Step,
    StepBack,
    DrivePin(Index, &'static str),
    DriveTimedPin(Index, &'static str),
    Operate(Index, Index),
    Input(Vec<u8>),
    SetByte(Index, u8),
    SetA(u8),
}

fn command() -> impl Strategy<Value = Command> {
    let level = || prop::sample::select(vec!["0", "high", "z", "2kHz", "1.5V"]);
    prop_oneof![
        6 => prop_oneof![4 => 1..300_u64, 4 => 1..40_000_u64, 1 => 1..1_200_000_u64].prop_map(Command::Forward),
        3 => any::<Index>().prop_map(Command::Revisit),
        1 => (1..20_000_u64).prop_map(Command::Back),
        1 => Just(Command::Step),
        2 => Just(Command::StepBack),
        1 => (any::<Index>(), level()).prop_map(|(pin, level)| Command::DrivePin(pin, level)),
        3 => (any::<Index>(), level()).prop_map(|(pin, level)| Command::DriveTimedPin(pin, level)),
        2 => any::<(Index, Index)>().prop_map(|(control, setting)| Command::Operate(control, setting)),
        2 => prop::collection::vec(any::<u8>(), 1..4).prop_map(Command::Input),
        2 => any::<(Index, u8)>().prop_map(|(target, value)| Command::SetByte(target, value)),
        1 => any::<u8>().prop_map(Command::SetA),
    ]
}

/// `None` for a move, and where the machine has nothing of the kind.
fn action(command: &Command, machine: &Machine, subject: &Subject) -> Option<Action> {
    fn choose<T: Clone>(index: &Index, choices: &[T]) -> Option<T> {
        (!choices.is_empty()).then(|| index.get(choices).clone())
    }
    let drive = |pin: &str, level| machine.parse_input(pin, level).ok().map(Action::Input);
    match command {
        Command::DrivePin(pin, level) => {
            drive(choose(pin, &Vec::from_iter(machine.pin_names().all().map(|(name, _)| name)))?, level)
        }
        Command::DriveTimedPin(pin, level) => drive(choose(pin, &[subject.timed_pins, &["IRQ"]].concat())?, level),
        Command::Operate(control, setting) => {
            let (id, control) = choose(control, &machine.controls())?;
            let settings = match control.settings {
                ControlValues::Words(words) => words.len(),
                ControlValues::Number(most) => most as usize + 1,
                ControlValues::Volts => 5_000_000,
            };
            Some(Action::Input(Input::Operate(id, setting.index(settings) as u32)))
        }
        Command::Input(keys) => Some(Action::Type(keys.clone())),
        Command::SetByte(target, value) => Some(Action::SetByte(choose(target, subject.targets)?, *value)),
        Command::SetA(value) => Some(Action::SetRegister(Register::A, (*value).into())),
        _ => None,
    }
}

fn run(debugger: &mut Debugger, command: RunCommand) {
    debugger.start(command).unwrap();
    // A step into a sleep that nothing ends is cut short, as by Ctrl-C.
    let slices = if matches!(command, RunCommand::Step { .. }) { 3 } else { usize::MAX };
    if (0..slices).all(|_| debugger.advance(77_777).is_none()) {
        debugger.pause();
    }
}

/// A run with no debugger, no snapshots and no pauses but those for the actions.
fn fresh(mut machine: Machine, actions: &[(Cycle, Action)], end: Cycle) -> Machine {
    let run_to = |machine: &mut Machine, cycle| {
        let mut run = Run::new(Goal { cycles: Some(cycle), ..Goal::default() });
        while run.advance(machine, Cycle::MAX).is_ok() {}
    };
    for (cycle, action) in actions {
        run_to(&mut machine, *cycle);
        action.apply(&mut machine);
    }
    run_to(&mut machine, end);
    machine
}

fn check_history(description: &Description, pause: usize, commands: &[Command]) -> Result<(), TestCaseError> {
    let (machine, program) = machine(description, pause);
    let subject = subject(&description.name, machine.cpu());
    let mut debugger = Debugger::new(machine.clone(), program, None, Checking::All);
    let mut seen = BTreeMap::from([(0, state(&machine))]);
    let mut actions = Vec::new();
    let step = RunCommand::Step { by_line: false, over: false };
    for command in commands {
        let now = debugger.machine().cycles();
        let frontier = debugger.frontier();
        if let Some(action) = action(command, debugger.machine(), &subject) {
            seen.split_off(&now);
            actions.retain(|&(cycle, _)| cycle <= now);
            actions.push((now, action.clone()));
            debugger.act(action);
        }
        debugger.take_output();
        match command {
            Command::Forward(cycles) => run(&mut debugger, RunCommand::ToCycle(now + cycles)),
            Command::Back(cycles) => run(&mut debugger, RunCommand::ToCycle(now.saturating_sub(*cycles))),
            Command::Revisit(index) => {
                run(&mut debugger, RunCommand::ToCycle(*seen.keys().nth(index.index(seen.len())).unwrap()));
            }
            Command::Step => run(&mut debugger, step),
            Command::StepBack => _ = debugger.reverse(step, &|| false).unwrap(),
            _ => {}
        }
        let now = debugger.machine().cycles();
        let state = state(debugger.machine());
        prop_assert_eq!(&state, &*seen.entry(now).or_insert(state.clone()), "after {:?}", command);
        prop_assert!(now >= frontier || debugger.take_output().is_empty(), "the past sent its output again");
    }
    for (&cycle, first_seen) in seen.iter().rev() {
        run(&mut debugger, RunCommand::ToCycle(cycle));
        prop_assert_eq!(&state(debugger.machine()), first_seen, "back at cycle {}", cycle);
    }
    let (&end, last_seen) = seen.last_key_value().unwrap();
    actions.retain(|&(cycle, _)| cycle <= end);
    prop_assert_eq!(&state(&fresh(machine, &actions, end)), last_seen, "in a fresh run");
    Ok(())
}

#[test]
fn each_cycle_keeps_its_state_through_inputs_and_moves_in_both_directions() {
    for (number, (name, _)) in (0..).zip(BUILT_IN) {
        let description = Description::find(name).unwrap();
        let mut config = ProptestConfig { rng_seed: RngSeed::Fixed(seed(number)), ..ProptestConfig::default() };
        // PROPTEST_CASES scales this, for a longer search.
        config.cases /= 64;
        config.failure_persistence = None;
        config.max_shrink_iters = 200;
        let cases = (0..PAUSES.len(), prop::collection::vec(command(), 10..40));
        let result =
            TestRunner::new(config).run(&cases, |(pause, commands)| check_history(&description, pause, &commands));
        result.unwrap_or_else(|error| panic!("{name}: {error}"));
    }
}
