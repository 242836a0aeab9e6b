//! The SPC700: its registers and reset. It has no interrupt inputs (fullsnes, "SNES APU SPC700 CPU Overview").

mod alu;
mod dispatch;
mod flow;
mod patterns;

use alu::Psw;

use super::bus::ByteBus;
use super::{Activity, Bus, Core, Interrupts, Outcome, Poll, Register, Trap, WordBus};
use crate::common::{Cpu, RESET_VECTOR};

/// A Sony SPC700, the CPU of the SNES sound unit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Spc700 {
    /// The program counter.
    pub pc: u16,
    /// The stack pointer, which addresses the next free byte of page 1.
    pub sp: u8,
    /// The accumulator, the low half of YA.
    pub a: u8,
    /// Index register X.
    pub x: u8,
    /// Index register Y, the high half of YA.
    pub y: u8,
    flags: Psw,
    activity: Activity,
}

impl Spc700 {
    /// A core with SP at `$EF`, where the boot ROM puts it, and every other register zero.
    pub fn new() -> Spc700 {
        Spc700 { pc: 0, sp: 0xEF, a: 0, x: 0, y: 0, flags: Psw::from_bits(0), activity: Activity::Running }
    }

    /// The program status word, `NVPBHIZC`.
    #[inline(always)]
    pub fn psw(&self) -> u8 {
        self.flags.bits()
    }

    /// Loads the program status word.
    #[inline(always)]
    pub fn set_psw(&mut self, bits: u8) {
        self.flags = Psw::from_bits(bits);
    }

    /// Clears P, B and I and fetches PC from `$FFFE`. The other registers keep their values.
    pub fn reset(&mut self, bus: &mut impl Bus) {
        self.reset_through(&mut ByteBus(bus), RESET_VECTOR);
    }

    /// Runs one instruction, or idles for one cycle after SLEEP or STOP.
    pub fn step(&mut self, bus: &mut impl Bus) {
        super::interface::step(self, &mut ByteBus(bus));
    }

    #[inline(always)]
    fn ya(&self) -> u16 {
        u16::from_le_bytes([self.a, self.y])
    }

    #[inline(always)]
    fn set_ya(&mut self, value: u16) {
        [self.a, self.y] = value.to_le_bytes();
    }
}

impl Default for Spc700 {
    fn default() -> Spc700 {
        Spc700::new()
    }
}

impl Core for Spc700 {
    const CPU: Cpu = Cpu::Spc700;
    const STACK_LOADS: &[u8] = &[0xBD];
    const ZERO_IS_NOP: bool = true;

    #[inline(always)]
    fn pc(&self) -> u16 {
        self.pc
    }

    #[inline(always)]
    fn get(&self, register: Register) -> u16 {
        match register {
            Register::Pc => self.pc,
            Register::Sp => self.sp.into(),
            Register::A => self.a.into(),
            Register::B => 0,
            Register::D => self.ya(),
            Register::X => self.x.into(),
            Register::Y => self.y.into(),
            Register::Status => self.psw().into(),
        }
    }

    #[inline(always)]
    fn set(&mut self, register: Register, value: u16) {
        match register {
            Register::Pc => self.pc = value,
            Register::Sp => self.sp = value as u8,
            Register::A => self.a = value as u8,
            Register::B => {}
            Register::D => self.set_ya(value),
            Register::X => self.x = value as u8,
            Register::Y => self.y = value as u8,
            Register::Status => self.set_psw(value as u8),
        }
    }

    fn activity(&self) -> Activity {
        self.activity
    }

    fn reset_through(&mut self, bus: &mut impl WordBus, vector: u16) {
        self.flags.p = false;
        self.flags.b = false;
        self.flags.i = false;
        self.activity = Activity::Running;
        self.jump_through(bus, vector);
    }

    fn poll(&mut self, _: &mut impl WordBus, _: Interrupts) -> Poll {
        if self.activity == Activity::Running { Poll::Run } else { Poll::Asleep }
    }

    #[inline(always)]
    fn fetch_opcode(&mut self, bus: &mut impl WordBus) -> u8 {
        self.fetch(bus)
    }

    #[inline(always)]
    fn perform<const OPCODE: u8>(&mut self, bus: &mut impl WordBus) -> Outcome {
        self.dispatch::<OPCODE>(bus)
    }

    /// BRK is the only trap: all 256 opcodes are defined.
    fn trap(&mut self, bus: &mut impl WordBus, _: Trap) {
        self.implied(bus).push_pc(bus);
        self.push(bus, self.psw());
        bus.idle();
        self.flags.b = true;
        self.flags.i = false;
        self.jump_through(bus, Self::CPU.arch().vectors.software);
    }
}
