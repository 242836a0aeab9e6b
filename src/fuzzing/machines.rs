//! Random programs on the built-in machines, and the debugger's expressions.

use std::cell::LazyCell;

use super::{choose, show};
use crate::assembler::Assembler;
use crate::common::Disk;
use crate::cpu::Register;
use crate::debug::{Expression, Program};
use crate::image::Image;
use crate::machine::{Cycle, Description, Goal, Machine, Run};

const CYCLES: Cycle = 20_000;
const MOST_CODE: usize = 0x600;

/// Code that writes a value to a register, given the high and the low byte of its address.
type Write = fn([u8; 2], u8) -> Vec<u8>;

/// The bytes of the few instructions that the programs are made of.
struct Snippets {
    write: Write,
    /// A second way to write, where there is one.
    other_write: Option<Write>,
    read: fn([u8; 2]) -> Vec<u8>,
    /// A loop of so many rounds.
    delay: fn(u8) -> Vec<u8>,
    /// The opcode of a jump to the address that follows it.
    jump: u8,
    /// From here up, the vectors are pointed at the program.
    first_vector: Option<u16>,
    sp: u16,
}

const M6800: Snippets = Snippets {
    write: |[high, low], value| vec![0x86, value, 0xB7, high, low],
    other_write: None,
    read: |[high, low]| vec![0xBB, high, low],
    delay: |rounds| vec![0xC6, rounds, 0x5A, 0x26, 0xFD],
    jump: 0x7E,
    first_vector: Some(0xFFD6),
    sp: 0x00EF,
};

const HCS12: Snippets = Snippets {
    write: |[high, low], value| vec![0x86, value, 0x7A, high, low],
    other_write: None,
    delay: |rounds| vec![0xC6, rounds, 0x53, 0x26, 0xFD],
    jump: 0x06,
    first_vector: Some(0xFF80),
    sp: 0x0FF0,
    ..M6800
};

/// Most writes go to the DSP, through $F2 and $F3.
const SPC700: Snippets = Snippets {
    write: |[_, register], value| vec![0x8F, register, 0xF2, 0x8F, value, 0xF3],
    other_write: Some(|[_, address], value| vec![0x8F, value, address]),
    read: |[_, address]| vec![0xE4, address],
    delay: |rounds| vec![0x8D, rounds, 0xFE, 0xFE],
    jump: 0x5F,
    first_vector: None,
    sp: 0x00EF,
};

/// A machine, its instructions, where it has room for a program, and the addresses from which its registers follow.
const BOARDS: [(&str, &Snippets, u16, &[u16]); 10] = [
    ("swtpc", &M6800, 0x0200, &[0x8000]),
    ("swtpc-pia", &M6800, 0x0200, &[0x8000]),
    ("altair680", &M6800, 0x0200, &[0xF000]),
    ("et3400", &M6800, 0xFC00, &[0xC000, 0xC100]),
    ("hc11", &M6800, 0xC000, &[0x1000, 0xB600]),
    ("hc11e9", &M6800, 0xD000, &[0x1000, 0xB600]),
    ("mc9s12c32", &HCS12, 0xC000, &[0x0000, 0x0200, 0x0100]),
    ("mc9s12dg256", &HCS12, 0xC000, &[0x0000, 0x0200, 0x0100, 0x0400]),
    ("dragon12", &HCS12, 0xC000, &[0x0000, 0x0200, 0x0100, 0x0400]),
    ("snes-apu", &SPC700, 0x0200, &[0x0000]),
];

thread_local! {
    static MACHINES: LazyCell<Vec<(Description, Machine)>> = const { LazyCell::new(|| {
        Vec::from_iter(BOARDS.map(|(name, ..)| {
            let description = Description::find(name).expect("it is built in");
            let machine = Machine::new(&description, description.cpu.expect("it names its CPU"));
            (description, machine)
        }))
    }) };
}

/// The machine must end alike whether it runs in one go or stops again and again.
pub(super) fn run(mut data: &[u8]) {
    let index = *choose(&std::array::from_fn::<_, { BOARDS.len() }, _>(|index| index), &mut data);
    let slice = *choose(&[37, 211, 1009], &mut data);
    let (_, snippets, origin, registers) = BOARDS[index];
    let mut machine = MACHINES.with(|machines| {
        let (description, blank) = &machines[index];
        let mut machine = blank.clone();
        let image = program(&mut machine, snippets, origin, registers, data);
        machine.load(description, &[image]).expect("the board has room there");
        machine
    });
    machine.set(Register::Pc, origin);
    machine.set(Register::Sp, snippets.sp);
    machine.console_mut().type_bytes(b"12\r");
    machine.console_mut().end_input();
    assert_eq!(ending(machine.clone(), 2 * CYCLES), ending(machine, slice));
}

fn ending(mut machine: Machine, slice: Cycle) -> String {
    let mut run = Run::new(Goal { cycles: Some(CYCLES), ..Goal::default() });
    let stop = loop {
        let pause = machine.cycles() + slice;
        if let Err(stop) = run.advance(&mut machine, pause) {
            break stop;
        }
    };
    run.finish(&mut machine, stop);
    let registers = Vec::from_iter(machine.arch().registers.iter().map(|info| machine.get(info.register)));
    let low = Vec::from_iter((0..0x100).map(|address| machine.peek(address)));
    let counts = (machine.cycles(), machine.instructions());
    format!("{:?}", (stop, counts, registers, low, run.take_output(), machine.final_readouts(stop)))
}

/// Mostly accesses to registers, which wholly random bytes would seldom make. Inputs are scheduled on the way.
fn program(machine: &mut Machine, snippets: &Snippets, origin: u16, registers: &[u16], data: &[u8]) -> Image {
    let mut code = Vec::new();
    let room = MOST_CODE.min(0xFF70 - usize::from(origin));
    for &[kind, offset, value] in data.as_chunks().0.iter().take(room / 6 - 1) {
        let register = (registers[usize::from(kind >> 3) % registers.len()] + u16::from(offset)).to_be_bytes();
        match kind % 8 {
            0..3 => code.extend((snippets.write)(register, value)),
            3 => code.extend(snippets.other_write.unwrap_or(snippets.write)(register, value)),
            4 => code.extend((snippets.read)(register)),
            5 => code.extend((snippets.delay)(value)),
            6 => code.extend([offset, value]),
            _ => drive(machine, kind >> 3, offset, value),
        }
    }
    let start = machine.arch().byte_order.bytes(origin);
    code.push(snippets.jump);
    code.extend(start);
    let mut image = Image::default();
    image.push(origin.into(), &code);
    if let Some(first) = snippets.first_vector {
        image.push(first.into(), &start.repeat((first..=0xFFFF).len() / 2));
    }
    image
}

fn drive(machine: &mut Machine, time: u8, which: u8, value: u8) {
    let ports = ["A", "B", "C", "D", "E", "T", "S", "H", "J", "M", "P"];
    let bit = which % 8;
    let name = match usize::from(which / 8) {
        port @ 0..11 => format!("P{}{bit}", ports[port]),
        11 => format!("AN{bit}"),
        _ => ["IRQ", "XIRQ", "RESET", "NMI", "SW5", "keypad", "PORT0", "STRA"][usize::from(bit)].to_owned(),
    };
    let value = ["0", "1", "z", "2.5", "down", "7", "50kHz", "3kHz"][usize::from(value % 8)];
    if let Ok(input) = machine.parse_input(&name, value) {
        machine.schedule(u64::from(time) * 100_000, input);
    }
}

pub(super) fn evaluate(mut data: &[u8]) {
    thread_local! {
        static PROGRAMS: LazyCell<[(Machine, Program); 3]> = const { LazyCell::new(|| ["hc11", "dragon12", "snes-apu"].map(loaded)) };
    }
    PROGRAMS.with(|programs| {
        let (machine, program) = choose(&**programs, &mut data);
        match Expression::parse(&String::from_utf8_lossy(data)) {
            Ok(expression) => {
                show(&expression.value(machine, program).err());
                show(&expression.address(machine, program).err());
            }
            Err(error) => show([&error]),
        }
    });
}

fn loaded(name: &str) -> (Machine, Program) {
    let description = Description::find(name).expect("it is built in");
    let cpu = description.cpu.expect("it names its CPU");
    let source = "size EQU 3\n ORG $2000\ncount DS 1\ntotal DS 2\nlist DB 1,2,3\n ORG $C000\nstart NOP\n";
    let images = vec![Assembler::new().cpu(cpu).assemble("a.asm", source).expect("any CPU takes it").into_image()];
    let mut machine = Machine::new(&description, cpu);
    machine.load(&description, &images).expect("the board has room there");
    (machine, Program::new(images, description.chip, std::sync::Arc::new(Disk)))
}
