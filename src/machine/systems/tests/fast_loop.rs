//! Every short cut of the run loop is held against running one instruction at a time, a bus call for each cycle.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{RngSeed, TestRunner};

use crate::assembler::Assembler;
use crate::common::Cpu;
use crate::common::seed::seed;
use crate::image::Image;
use crate::isa::Notation;
use crate::machine::engine::threaded::reference::IS_REFERENCE_MODE;
use crate::machine::{Cycle, Description, Goal, Machine, Run, mark};

/// A machine that takes interrupts if it can, and lines for its programs. `@` is an address among those lines, so
/// they change and call each other. The code lies across the end of direct memory, or of a page.
struct Setting {
    machine: &'static str,
    cpu: Cpu,
    origin: u16,
    prologue: &'static str,
    lines: &'static [&'static str],
    epilogue: &'static str,
}

const SETTINGS: [Setting; 4] = [
    Setting {
        machine: "swtpc",
        cpu: Cpu::M6800,
        origin: 0x7F70,
        prologue: " LDS #$1FF\n LDAA #3\n STAA $8004\n LDAA #$35\n STAA $8004\n CLI",
        lines: &[
            " STAA @",
            " STX @",
            " INC @",
            " JSR @",
            " CLI\n SEI",
            " TAP",
            " STAB $8005",
            " LDAA $8004",
            " LDX #300\n DEX\n BNE *-1",
            " TST 1\n BEQ *-3",
        ],
        epilogue: " ORG $100\ntick INC 1\n STAA $8005\n RTI\n ORG $FFF8\n FDB tick,tick,tick",
    },
    Setting {
        machine: "hc11",
        cpu: Cpu::Hc11,
        origin: 0x0F70,
        prologue: " LDS #$1FF\n LDAA #$40\n STAA $1024\n CLI",
        lines: &[
            " STAA @",
            " STY @",
            " INC @",
            " JSR @",
            " SEI\n CLI",
            " TAP",
            " WAI",
            " ADDD $100E",
            " LDY #300\n DEY\n BNE *-2",
            " CLR 1\n TST 1\n BEQ *-3",
        ],
        epilogue: " ORG $100\ntick LDAA #$40\n STAA $1025\n INC 1\n RTI\n ORG $FFF0\n FDB tick,tick,tick,tick,tick",
    },
    Setting {
        machine: "mc9s12dg256",
        cpu: Cpu::Hcs12,
        origin: 0x3F70,
        prologue: " LDS #$2000\n MOVB #$80,$46\n MOVB #$80,$38\n MOVB #$11,$3B\n CLI",
        lines: &[
            " STAA @",
            " MOVW @,@",
            " BSET @,#$11",
            " CALL $8000,$30",
            " CALL $BFFD,$31",
            " STAB $30\n JSR $8000",
            " PSHC\n SEI\n PULC",
            " WAI",
            " ADDD $44",
            " LDX #300\n DBNE X,*",
            " CLR $1000\n BRCLR $1000,#1,*",
            " ADDA 5,PC",
        ],
        epilogue: " ORG $C100\ntick MOVB #$80,$37\n INC $1000\n RTI\n ORG $FFF0\n FDB tick,tick,tick,tick,tick\n\
            \x20ORG $308000\n INCA\n MOVB #$31,$30\n DECB\n RTC\n ORG $318000\n COMA\n MOVB #$30,$30\n INCB\n RTC\n\
            \x20ORG $31BFFD\n INX\n FCB $C3,$12\n ORG $C000\n FCB $34\n RTC",
    },
    Setting {
        machine: "snes-apu",
        cpu: Cpu::Spc700,
        origin: 0x0060,
        prologue: " MOV $FA,#3\n MOV $F1,#$81",
        lines: &[
            " MOV !@,A",
            " INC !@",
            " CALL !@",
            " DBNZ *+2,*+3",
            " ADC A,$FD",
            " MOV $F2,#$6C\n MOV $F3,A",
            " MOV $F0,#$5A",
            " MOV $F0,#$0A",
            " DBNZ Y,*",
            " MOV A,$FD\n BEQ *-2",
            " MOV $FC,A\n MOV $F1,#$85\n MOV Y,$FF\n PUSH Y\n POP X\n BEQ *-4",
            " MOV A,$FD\n OR A,$FF\n CMP A,#2\n BCC *-6",
        ],
        epilogue: "",
    },
];

fn source(setting: &'static Setting) -> impl Strategy<Value = String> {
    let line = prop_oneof![
        3 => (select(setting.lines), 0..0xA0_u16).prop_map(|(line, at)| line.replace('@', &(setting.origin + at).to_string())),
        1 => any::<[u8; 2]>().prop_map(|[opcode, operand]| format!(" FCB {opcode},{operand}")),
    ];
    prop::collection::vec(line, 1..16).prop_map(move |lines| {
        let Setting { origin, prologue, epilogue, cpu, .. } = setting;
        let (jump, data) = if cpu.arch().notation == Notation::Sony { ("JMP !", "DB") } else { ("JMP ", "FCB") };
        let body = lines.join("\n").replace("FCB", data);
        format!(" ORG {origin}\n{prologue}\nagain\n{body}\n {jump}again\n{epilogue}\n")
    })
}

/// All that can be observed after each call of `advance`.
fn history(mut machine: Machine, goal: &Goal, marks: &[(u16, u8)], is_reference_mode: bool) -> (Vec<String>, Vec<u8>) {
    IS_REFERENCE_MODE.set(is_reference_mode);
    if !marks.is_empty() {
        let instrumentation = machine.start_instrumentation();
        for &(address, mark) in marks {
            instrumentation.marks[usize::from(address)] |= mark;
        }
    }
    let mut run = Run::new(goal.clone());
    let mut states = Vec::new();
    while states.len() < 40 {
        let result = run.advance(&mut machine, Cycle::MAX / 2);
        let (hits, site) =
            machine.instrumentation_mut().map(|instrumentation| instrumentation.take_hits()).unwrap_or_default();
        let mut hits = Vec::from_iter(hits.iter().map(|hit| format!("{hit:?} {site:?}")));
        hits.sort_unstable();
        hits.dedup();
        let registers = Vec::from_iter(machine.arch().registers.iter().map(|info| machine.get(info.register)));
        let counts = (machine.cycles(), machine.instructions(), machine.take_unhandled_interrupt());
        states.push(format!(
            "{:?}",
            (result, counts, registers, hits, Vec::from_iter(machine.frames()), run.take_output())
        ));
        if result.is_err() {
            break;
        }
    }
    machine.synchronise();
    (states, machine.system.board.memory.store().to_vec())
}

#[test]
fn the_threaded_loop_does_what_the_reference_one_does() {
    for setting in &SETTINGS {
        let description = Description::find(setting.machine).unwrap();
        let near = || (0..0xA0_u16).prop_map(|offset| setting.origin + offset);
        let kinds = vec![mark::BREAK, mark::WATCH_READ, mark::WATCH_WRITE, mark::UNWRITTEN | mark::FRESH];
        let marks = prop_oneof![Just(Vec::new()), prop::collection::vec((near(), select(kinds)), 1..3)];
        let cases = (source(setting), marks, prop::option::weighted(0.3, near()), 1..30_000_u64, any::<bool>());
        let mut config = ProptestConfig { rng_seed: RngSeed::Fixed(seed(1)), ..ProptestConfig::default() };
        config.cases /= 2;
        config.failure_persistence = None;
        let result = TestRunner::new(config).run(&cases, |(source, marks, until, limit, counts_steps)| {
            let images: [Image; 1] = [Assembler::new().cpu(setting.cpu).assemble("p", &source).unwrap().into_image()];
            let mut machine = Machine::new(&description, setting.cpu);
            machine.load(&description, &images).unwrap();
            machine.console_mut().end_input();
            assert!(machine.go_to(setting.origin.into()));
            let steps = counts_steps.then_some(limit / 3);
            let until = until.map(u32::from);
            let goal = Goal { cycles: Some(limit), steps, until, ..Goal::default() };
            let [threaded, reference] =
                [false, true].map(|is_reference_mode| history(machine.clone(), &goal, &marks, is_reference_mode));
            prop_assert_eq!(threaded.0, reference.0);
            prop_assert!(threaded.1 == reference.1, "memory differs");
            Ok(())
        });
        result.unwrap_or_else(|error| panic!("{}: {error}", setting.machine));
    }
}
