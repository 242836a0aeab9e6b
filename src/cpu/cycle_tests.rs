//! Holds the cores, whose cycles come from their bus calls, against the instruction tables, where they are written
//! down, and holds `execute` to its promise that `Done` needs no `poll`.

use super::interface::step;
use super::*;
use crate::common::Cpu;
use crate::isa::{self, Cycles, Flow, Indexing, StackChange};

const START: u16 = 0x1000;

/// One instruction in a memory that is otherwise filled with one value.
struct Counter {
    code: [u8; isa::MAX_LENGTH + 1],
    fill: u8,
    cycles: usize,
}

impl Bus for Counter {
    fn read(&mut self, address: u16) -> u8 {
        self.idle();
        self.peek(address)
    }

    fn write(&mut self, _: u16, _: u8) {
        self.idle();
    }

    fn idle(&mut self) {
        self.cycles += 1;
    }

    fn peek(&self, address: u16) -> u8 {
        *self.code.get(usize::from(address.wrapping_sub(START))).unwrap_or(&self.fill)
    }
}

impl WordBus for Counter {
    fn read_word(&mut self, address: u16) -> u16 {
        u16::from_be_bytes([self.read(address), self.peek(address.wrapping_add(1))])
    }

    fn write_word(&mut self, _: u16, _: u16) {
        self.idle();
    }
}

/// Every opcode on every page. On the HCS12, each with every postbyte.
fn every_instruction(cpu: Cpu) -> Vec<[u8; isa::MAX_LENGTH + 1]> {
    const OPERAND: u8 = 0x41;
    let prefixes = cpu.arch().prefixes;
    let postbytes = if cpu.arch().indexing == Indexing::Postbyte { 0..=0xFF } else { OPERAND..=OPERAND };
    let mut instructions = Vec::new();
    for (opcode, postbyte) in (0..=0xFF).flat_map(|opcode| postbytes.clone().map(move |postbyte| (opcode, postbyte))) {
        if !prefixes.contains(&opcode) {
            instructions.push([opcode, postbyte, OPERAND, OPERAND, OPERAND, OPERAND, OPERAND]);
        }
        instructions
            .extend(prefixes.iter().map(|&prefix| [prefix, opcode, postbyte, OPERAND, OPERAND, OPERAND, OPERAND]));
    }
    instructions
}

/// Between them, these send every conditional branch both ways. They leave the HCS12's STOP enabled.
fn situations<C: Core>(cpu: Cpu, code: [u8; isa::MAX_LENGTH + 1]) -> [(C, Counter); 4] {
    let all_flags = if cpu == Cpu::Spc700 { 0xFF } else { 0x7F };
    [(0x00, 0x0000, 0x00), (all_flags, 0x0001, 0xFF), (0x58, 0xFFFF, 0x01), (0x50, 0x2020, 0x20)].map(
        |(status, value, fill)| {
            let mut core = C::default();
            for register in [Register::A, Register::B, Register::D, Register::X, Register::Y, Register::Sp] {
                core.set(register, value);
            }
            core.set(Register::Status, status);
            core.set(Register::Pc, START);
            (core, Counter { code, fill, cycles: 0 })
        },
    )
}

fn agrees_with_its_table<C: Core>(cpu: Cpu) {
    for code in every_instruction(cpu) {
        let Some(instruction) = isa::decode(cpu, &code, START.into()) else { continue };
        let name = format!("{} {code:02X?}", instruction.mnemonic.name());
        let (fixed, branch) = match instruction.cycles() {
            Cycles::Fixed(cycles) => (cycles + instruction.extra_cycles_before(code[instruction.length]), None),
            Cycles::Branch { taken, not_taken } => (not_taken, Some(taken)),
            Cycles::Variable => continue,
        };
        let next = START + instruction.length as u16;
        let mut ways = [false; 2];
        for (mut core, mut bus) in situations::<C>(cpu, code) {
            step(&mut core, &mut bus);
            let jumped = core.pc() != next;
            let expected = branch.filter(|_| jumped).unwrap_or(fixed);
            // A branch to the next instruction does not show which way it went.
            if instruction.target != Some(next) {
                assert_eq!(bus.cycles, usize::from(expected), "{name}");
            }
            match instruction.mnemonic.flow() {
                Flow::Next | Flow::Wait => assert!(!jumped, "{name}"),
                _ => assert!(!jumped || instruction.target.is_none_or(|target| target == core.pc()), "{name}"),
            }
            ways[usize::from(jumped)] = true;
        }
        if branch.is_some_and(|taken| taken != fixed) && instruction.target != Some(next) {
            assert_eq!(ways, [true; 2], "{name} went only one way");
        }
    }
}

/// The core and the table agree on which opcodes are undefined.
fn traps_where_its_table_has_nothing<C: Core>(cpu: Cpu) {
    for code in every_instruction(cpu) {
        let [(mut core, mut bus), ..] = situations::<C>(cpu, code);
        let outcome = core.execute(&mut bus);
        if let Outcome::Trap(trap) = outcome {
            assert_eq!((core.pc() - START, bus.cycles), (trap.length.into(), trap.cycles.into()), "{code:02X?}");
        }
        let undefined = matches!(outcome, Outcome::Trap(Trap { kind: TrapKind::Undefined, .. }));
        match isa::decode(cpu, &code, START.into()) {
            Some(known) => assert_eq!(undefined, matches!(known.mnemonic.name(), "TEST" | "TRAP"), "{code:02X?}"),
            // The HCS12 has no trap for a postbyte that its instruction does not allow.
            None => assert!(undefined || core.activity() == Activity::Hung || cpu == Cpu::Hcs12, "{code:02X?}"),
        }
    }
}

fn asks_for_attention_whenever_it_unmasks_or_sleeps<C: Core>(cpu: Cpu) {
    let masked = Interrupts::new(cpu != Cpu::M6800, Some(0xFFF2));
    for code in every_instruction(cpu) {
        for (mut core, mut bus) in situations::<C>(cpu, code) {
            // REV and REVW find no end in this memory, which makes them too slow to try 256 times.
            if cpu == Cpu::Hcs12 && matches!(code, [0x18, 0x3A | 0x3B, 1..=0xFF, ..]) {
                continue;
            }
            core.set(Register::Status, core.get(Register::Status) | 0x50);
            if core.execute(&mut bus) == Outcome::Done {
                let before = core.clone();
                assert!(core.poll(&mut bus, masked) == Poll::Run && core == before, "{code:02X?}");
            }
        }
    }
}

fn lists_the_opcodes_that_only_load_sp<C: Core>(cpu: Cpu) {
    let only_loads_sp = |opcode: &u8| {
        let mut instructions =
            (0..=0xFF).filter_map(|next| isa::decode(cpu, &[*opcode, next, 0, 0, 0, 0], 0)).peekable();
        instructions.peek().is_some() && instructions.all(|it| it.stack_change() == StackChange::Loaded)
    };
    assert_eq!(Vec::from_iter((0..=0xFF).filter(only_loads_sp)), C::STACK_LOADS);
}

macro_rules! for_each_core {
    ($($check:ident),*) => {$(
        mod $check {
            use super::*;

            #[test]
            fn m6800() {
                $check::<M6800>(Cpu::M6800);
            }

            #[test]
            fn hc11() {
                $check::<Hc11>(Cpu::Hc11);
            }

            #[test]
            fn hcs12() {
                $check::<Hcs12>(Cpu::Hcs12);
            }

            #[test]
            fn spc700() {
                $check::<Spc700>(Cpu::Spc700);
            }
        }
    )*};
}

for_each_core!(
    agrees_with_its_table,
    lists_the_opcodes_that_only_load_sp,
    traps_where_its_table_has_nothing,
    asks_for_attention_whenever_it_unmasks_or_sleeps
);
