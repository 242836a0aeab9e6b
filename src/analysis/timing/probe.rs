//! Asks a core what one instruction makes of given values.

use super::state::{A, B, SP, X, Y};
use crate::common::Cpu;
use crate::cpu::{AnyCore, Bus, Core, Register, WordBus, with_core};
use crate::isa::{Instruction, MAX_LENGTH};

/// Where the instruction is put: the first of these that its operands do not name.
const ORIGINS: [u16; 2] = [0x8000, 0x4000];

/// Values before or after an instruction, laid out as the register slots, then [`STATUS`], then [`MEMORY`].
pub(super) type Values = [u8; 13];
pub(super) const STATUS: usize = 8;
/// Before, the bytes that it reads, in the order of reading; after, those that it wrote.
pub(super) const MEMORY: usize = 9;

#[derive(Clone, Copy, Debug)]
pub(super) struct Probe {
    cpu: Cpu,
    code: [u8; MAX_LENGTH],
    origin: u16,
    length: u16,
    /// A bit for each read, set if it is of the instruction itself.
    fetches: Option<u32>,
    /// All that it reads besides its own bytes. The operands come last, after any pointers.
    reads: usize,
}

impl Probe {
    pub fn new(instruction: &Instruction, bytes: &[u8]) -> Probe {
        let code = std::array::from_fn(|at| bytes.get(at).copied().unwrap_or(0));
        let mut numbers = instruction.operands().iter().filter_map(|operand| operand.value());
        let origin = ORIGINS[usize::from(numbers.any(|value| value.number.abs_diff(ORIGINS[0].into()) < 0x100))];
        let cpu = instruction.mnemonic.cpu();
        let length = instruction.length as u16;
        let probe = Probe { cpu, code, origin, length, fetches: None, reads: 0 };
        let (trial, _) = probe.execute([0; 13], 0);
        Probe { reads: trial.reads, fetches: Some(trial.fetches), ..probe }
    }

    /// The values after it, and whether it branched. `operand_bytes` of [`MEMORY`] are given.
    pub fn run(&self, values: Values, operand_bytes: usize) -> (Values, bool) {
        let (bus, pc) = self.execute(values, operand_bytes);
        (bus.after, pc != self.origin + self.length)
    }

    fn execute(&self, before: Values, operand_bytes: usize) -> (ProbeBus, u16) {
        let skipped = self.reads.saturating_sub(operand_bytes);
        let mut bus =
            ProbeBus { probe: *self, before, after: before, fetches: 0, turn: 0, skipped, reads: 0, writes: 0 };
        let pc = with_core!(AnyCore::new(self.cpu), core => bus.drive(core));
        (bus, pc)
    }
}

/// A bus that serves operands by their order, so that their addresses need not be known.
struct ProbeBus {
    probe: Probe,
    before: Values,
    after: Values,
    fetches: u32,
    /// The reads so far, of any kind.
    turn: u32,
    skipped: usize,
    reads: usize,
    writes: usize,
}

impl ProbeBus {
    fn drive(&mut self, mut core: impl Core) -> u16 {
        let bytes = [(Register::A, usize::from(A)), (Register::B, usize::from(B)), (Register::Status, STATUS)];
        let words = [(Register::X, X), (Register::Y, Y), (Register::Sp, SP)].map(|(it, at)| (it, at.map(usize::from)));
        core.set(Register::Pc, self.probe.origin);
        for &(register, at) in bytes.iter() {
            core.set(register, self.before[at].into());
        }
        for &(register, at) in words.iter() {
            core.set(register, u16::from_be_bytes(at.map(|at| self.before[at])));
        }
        core.execute(self);
        for &(register, at) in bytes.iter() {
            self.after[at] = core.get(register) as u8;
        }
        for (register, [high, low]) in words {
            [self.after[high], self.after[low]] = core.get(register).to_be_bytes();
        }
        core.pc()
    }
}

impl Bus for ProbeBus {
    #[inline(never)]
    fn read(&mut self, address: u16) -> u8 {
        let Probe { cpu, origin, length, fetches, .. } = self.probe;
        let turn = 1_u32.checked_shl(self.turn).unwrap_or(0);
        self.turn += 1;
        // A CPU that fetches over the bus also reads the byte after the instruction. One with a queue only peeks.
        let is_near = cpu.arch().dummy_reads.after_opcode && address.wrapping_sub(origin) <= length;
        if fetches.map_or(is_near, |fetches| fetches & turn != 0) {
            self.fetches |= turn;
            return self.peek(address);
        }
        self.reads += 1;
        // A lone byte may be read twice.
        let at =
            if self.probe.reads == self.skipped + 1 { Some(0) } else { (self.reads - 1).checked_sub(self.skipped) };
        at.and_then(|at| self.before.get(MEMORY + at).copied()).unwrap_or(0)
    }

    #[inline(never)]
    fn write(&mut self, _: u16, value: u8) {
        if let Some(place) = self.after.get_mut(MEMORY + self.writes) {
            *place = value;
        }
        self.writes += 1;
    }

    fn idle(&mut self) {}

    #[inline(never)]
    fn peek(&self, address: u16) -> u8 {
        self.probe.code.get(usize::from(address.wrapping_sub(self.probe.origin))).copied().unwrap_or(0)
    }
}

impl WordBus for ProbeBus {
    fn read_word(&mut self, address: u16) -> u16 {
        u16::from_be_bytes([self.read(address), self.read(address.wrapping_add(1))])
    }

    fn write_word(&mut self, address: u16, value: u16) {
        for byte in value.to_be_bytes() {
            self.write(address, byte);
        }
    }
}
