//! Random programs on the built-in machines, and the debugger's expressions.

use std::cell::LazyCell;

use super::{choose, show};
use crate::asm::Assembler;
use crate::common::{Cpu, Disk};
use crate::cpu::Register;
use crate::debug::{Expression, Program};
use crate::image::Image;
use crate::machine::{Cycle, Description, Goal, Machine, Run};

const CYCLES: Cycle = 20_000;
const MOST_CODE: usize = 0x600;

/// A machine, where it has room for a program, and the addresses from which its registers follow.
const BOARDS: [(&str, u16, &[u16]); 10] = [
    ("swtpc", 0x0200, &[0x8000]),
    ("swtpc-pia", 0x0200, &[0x8000]),
    ("altair680", 0x0200, &[0xF000]),
    ("et3400", 0xFC00, &[0xC000, 0xC100]),
    ("hc11", 0xC000, &[0x1000, 0xB600]),
    ("hc11e9", 0xD000, &[0x1000, 0xB600]),
    ("mc9s12c32", 0xC000, &[0x0000, 0x0200, 0x0100]),
    ("mc9s12dg256", 0xC000, &[0x0000, 0x0200, 0x0100, 0x0400]),
    ("dragon12", 0xC000, &[0x0000, 0x0200, 0x0100, 0x0400]),
    ("snes-apu", 0x0200, &[0x0000]),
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
    let (_, origin, registers) = BOARDS[index];
    let mut machine = MACHINES.with(|machines| {
        let (description, mut machine) = (&machines[index].0, machines[index].1.clone());
        let image = program(&mut machine, origin, registers, data);
        machine.load(description, &[image]).expect("the board has room there");
        machine
    });
    machine.set(Register::Pc, origin);
    machine.set(Register::Sp, if machine.cpu() == Cpu::Hcs12 { 0x0FF0 } else { 0x00EF });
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
    let registers = Vec::from_iter(machine.registers().iter().map(|&(_, register, _)| machine.get(register)));
    let low = Vec::from_iter((0..0x100).map(|address| machine.peek(address)));
    let counts = (machine.cycles(), machine.instructions());
    format!("{:?}", (stop, counts, registers, low, run.take_output(), machine.final_looks(stop)))
}

/// Mostly accesses to registers, which plain random bytes would seldom make. Inputs are scheduled on the way.
fn program(machine: &mut Machine, origin: u16, registers: &[u16], data: &[u8]) -> Image {
    let (cpu, mut code) = (machine.cpu(), Vec::new());
    let room = MOST_CODE.min(0xFF70 - usize::from(origin));
    for &[kind, offset, value] in data.as_chunks().0.iter().take(room / 6 - 1) {
        let [high, low] = (registers[usize::from(kind >> 3) % registers.len()] + u16::from(offset)).to_be_bytes();
        let store = if cpu == Cpu::Hcs12 { 0x7A } else { 0xB7 };
        match (kind % 8, cpu) {
            (0..3, Cpu::Spc700) => code.extend([0x8F, offset, 0xF2, 0x8F, value, 0xF3]),
            (3, Cpu::Spc700) => code.extend([0x8F, value, offset]),
            (4, Cpu::Spc700) => code.extend([0xE4, offset]),
            (5, Cpu::Spc700) => code.extend([0x8D, value, 0xFE, 0xFE]),
            (0..4, _) => code.extend([0x86, value, store, high, low]),
            (4, _) => code.extend([0xBB, high, low]),
            (5, Cpu::Hcs12) => code.extend([0xC6, value, 0x53, 0x26, 0xFD]),
            (5, _) => code.extend([0xC6, value, 0x5A, 0x26, 0xFD]),
            (6, _) => code.extend([offset, value]),
            _ => drive(machine, kind >> 3, offset, value),
        }
    }
    let [high, low] = origin.to_be_bytes();
    code.extend(match cpu {
        Cpu::Spc700 => [0x5F, low, high],
        Cpu::Hcs12 => [0x06, high, low],
        _ => [0x7E, high, low],
    });
    let mut image = Image::default();
    image.push(origin.into(), &code);
    let vectors = if cpu == Cpu::Hcs12 { 0xFF80..0x1_0000 } else { 0xFFD6..0x1_0000 };
    if cpu != Cpu::Spc700 {
        image.push(vectors.start, &[high, low].repeat(vectors.len() / 2));
    }
    image
}

fn drive(machine: &mut Machine, time: u8, which: u8, value: u8) {
    let (ports, bit) = (["A", "B", "C", "D", "E", "T", "S", "H", "J", "M", "P"], which % 8);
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
