//! Runs one instruction from a made-up state, and records what it did.

use std::collections::BTreeMap;

use crate::common::Cpu;
use crate::cpu::interface::step;
use crate::cpu::{AnyCore, Bus, Register, WordBus, with_core};
use crate::isa::{self, Indexing, Instruction, MAX_LENGTH, Operand};

pub const START: u16 = 0x1000;
/// How often each mnemonic is run, over all its forms.
const RUNS: usize = 400;
/// Each way of indexing, with each base where that changes what is read or written.
const POSTBYTES: [u8; 20] = [
    0x03, 0x5E, 0x81, 0xC9, 0x21, 0x6E, 0xAF, 0x30, 0x7D, 0xB1, 0xE0, 0xF1, 0xEA, 0xE3, 0xFB, 0xE4, 0xED, 0xF6, 0xE7,
    0xFF,
];

pub type Code = [u8; MAX_LENGTH];

/// A generator of bytes that gives the edges of each range far more often than chance would.
pub struct Bytes(pub u64);

impl Bytes {
    pub fn next(&mut self) -> u8 {
        self.0 = self.0.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(1);
        let [choice, any, ..] = (self.0 ^ self.0 >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9).to_be_bytes();
        *[0x00, 0x00, 0x01, 0x7F, 0x80, 0xFE, 0xFE, 0xFF, 0xFF, 0xFF].get(usize::from(choice % 15)).unwrap_or(&any)
    }

    pub fn word(&mut self) -> u16 {
        u16::from_be_bytes([self.next(), self.next()])
    }
}

#[derive(Clone, Copy)]
pub enum Memory {
    /// Each byte is made from this seed and its address.
    Scattered(u64),
    Filled(u8),
}

#[derive(Clone)]
pub struct State {
    pub core: AnyCore,
    pub code: Code,
    pub memory: Memory,
    /// One byte of memory that is changed by this mask.
    pub flipped: Option<(u16, u8)>,
}

pub struct Run {
    pub core: AnyCore,
    /// Apart from the instruction's own bytes.
    pub reads: Vec<u16>,
    pub writes: BTreeMap<u16, u8>,
}

impl State {
    pub fn run(&self) -> Run {
        let mut bus = Recorder { state: self, reads: Vec::new(), writes: BTreeMap::new() };
        let mut core = self.core.clone();
        with_core!(&mut core, core => step(core, &mut bus));
        Run { core, reads: bus.reads, writes: bus.writes }
    }
}

/// Calls `check` with every mnemonic's instructions, each in several states.
pub fn for_each_case(cpu: Cpu, seed: u64, mut check: impl FnMut(&Instruction, &State, &mut Bytes)) {
    let mut bytes = Bytes(seed);
    for codes in codes_by_mnemonic(cpu).into_values() {
        for &code in codes.iter().cycle().take(RUNS.max(2 * codes.len())) {
            let mut core = AnyCore::new(cpu);
            for info in cpu.arch().registers {
                core.set(info.register, bytes.word());
            }
            core.set(Register::Pc, START);
            let state = State { core, code, memory: Memory::Scattered(bytes.0), flipped: None };
            check(&isa::decode(cpu, &code, START.into()).unwrap(), &state, &mut bytes);
        }
    }
}

fn codes_by_mnemonic(cpu: Cpu) -> BTreeMap<&'static str, Vec<Code>> {
    let arch = cpu.arch();
    let mut codes: BTreeMap<_, Vec<Code>> = BTreeMap::new();
    let pages = [None].into_iter().chain(arch.prefixes.iter().copied().map(Some));
    for (prefix, opcode) in pages.flat_map(|prefix| (0..=0xFF).map(move |opcode| (prefix, opcode))) {
        for next in 0..=0xFF {
            let bytes = Vec::from_iter(prefix.into_iter().chain([opcode, next, 0x41, 0x22, 0x13, 0x55]));
            let code = *bytes.first_chunk().unwrap();
            let Some(instruction) = isa::decode(cpu, &code, START.into()) else { continue };
            let is_prefix = prefix.is_none() && arch.prefixes.contains(&opcode);
            // On the HCS12 the next byte may be part of the opcode, or name registers.
            let is_selector = arch.indexing == Indexing::Postbyte
                && instruction.length > 1 + usize::from(prefix.is_some())
                && matches!(instruction.operands(), [] | [Operand::Register(_), ..]);
            if !is_prefix && (is_selector || POSTBYTES.contains(&next)) {
                codes.entry(instruction.mnemonic.name()).or_default().push(code);
            }
        }
    }
    assert_eq!(codes.len(), isa::Mnemonic::makers(cpu).count(), "{cpu} has mnemonics that are not tried");
    codes
}

struct Recorder<'a> {
    state: &'a State,
    reads: Vec<u16>,
    writes: BTreeMap<u16, u8>,
}

impl Bus for Recorder<'_> {
    fn read(&mut self, address: u16) -> u8 {
        if usize::from(address.wrapping_sub(START)) >= MAX_LENGTH && !self.reads.contains(&address) {
            self.reads.push(address);
        }
        self.peek(address)
    }

    fn write(&mut self, address: u16, value: u8) {
        self.writes.insert(address, value);
    }

    fn idle(&mut self) {}

    fn peek(&self, address: u16) -> u8 {
        if let Some(&byte) = self.state.code.get(usize::from(address.wrapping_sub(START))) {
            return byte;
        }
        let byte = match self.state.memory {
            Memory::Scattered(seed) => Bytes(seed ^ u64::from(address) << 20).next(),
            Memory::Filled(byte) => byte,
        };
        self.state.flipped.filter(|&(at, _)| at == address).map_or(byte, |(_, mask)| byte ^ mask)
    }
}

impl WordBus for Recorder<'_> {
    fn read_word(&mut self, address: u16) -> u16 {
        u16::from_be_bytes([self.read(address), self.read(address.wrapping_add(1))])
    }

    fn write_word(&mut self, address: u16, value: u16) {
        let [high, low] = value.to_be_bytes();
        self.write(address, high);
        self.write(address.wrapping_add(1), low);
    }
}
