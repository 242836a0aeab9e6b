//! The MC6800: its registers, reset and interrupts (MC6800 data sheet, "Program Flow for Interrupts", and Figure 11 for
//! WAI). `docs/cpus.md` says what is known only from the die.

mod patterns;
mod undefined;

use std::mem;

use super::bus::{ByteBus, Cycles};
use super::motorola::{Ccr, Datapath, FamilyOpcodes, FamilyPatterns, assert_fast_layout, register_access};
use super::{Activity, Bus, Core, Interrupts, Outcome, Poll, Register, Trap, TrapKind, WordBus};
use crate::common::{Cpu, RESET_VECTOR};

const NMI_VECTOR: u16 = 0xFFFC;

/// A Motorola MC6800.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[repr(C)]
pub struct M6800 {
    /// The program counter.
    pub pc: u16,
    /// The stack pointer, which addresses the next free byte.
    pub sp: u16,
    activity: Activity,
    /// Accumulator A.
    pub a: u8,
    /// The index register.
    pub x: u16,
    /// NMI's level at the last boundary, by which its edge is found.
    nmi_was_low: bool,
    /// Accumulator B.
    pub b: u8,
    /// WAI has let go of the bus, and needs one cycle more to take it back.
    bus_released: bool,
    flags: Ccr,
}

assert_fast_layout!(M6800: sp, x);

impl M6800 {
    /// A core with I set and every register zero.
    pub fn new() -> M6800 {
        M6800::default()
    }

    /// The condition code register, `11HINZVC`.
    #[inline(always)]
    pub fn ccr(&self) -> u8 {
        self.flags.bits()
    }

    /// Loads the condition code register. Its top two bits stay set.
    #[inline(always)]
    pub fn set_ccr(&mut self, bits: u8) {
        self.flags = Ccr::from_bits(bits | 0xC0);
    }

    /// Sets I and fetches PC from `$FFFE`. As on the chip, the other registers keep their values.
    pub fn reset(&mut self, bus: &mut impl Bus) {
        self.reset_through(&mut ByteBus(bus), RESET_VECTOR);
    }

    /// Runs one instruction, enters one interrupt, or waits for one cycle.
    pub fn step(&mut self, bus: &mut impl Bus) {
        super::interface::step(self, &mut ByteBus(bus));
    }

    fn enter(&mut self, bus: &mut impl Bus, vector: u16) {
        bus.idle();
        self.flags.control |= Ccr::I;
        self.pc = bus.read_pair(vector);
    }
}

impl Core for M6800 {
    const CPU: Cpu = Cpu::M6800;
    const STACK_LOADS: &[u8] = &[0x35, 0x8E, 0x9E, 0xAE, 0xBE];

    register_access!();

    fn activity(&self) -> Activity {
        self.activity
    }

    fn reset_through(&mut self, bus: &mut impl WordBus, vector: u16) {
        self.set_ccr(self.ccr() | Ccr::I);
        self.activity = Activity::Running;
        self.bus_released = false;
        self.pc = bus.read_pair(vector);
    }

    fn poll(&mut self, bus: &mut impl WordBus, interrupts: Interrupts) -> Poll {
        let nmi_fell = !mem::replace(&mut self.nmi_was_low, interrupts.non_maskable) && interrupts.non_maskable;
        let irq = self.flags.due(Interrupts { non_maskable: false, ..interrupts });
        let due = if nmi_fell { Ok(NMI_VECTOR) } else { irq };
        let vector = match (self.activity, due) {
            (Activity::Running, Err(go_on)) => return go_on,
            (Activity::Running, Ok(vector)) => {
                self.inherent(bus).inherent(bus).stack_registers(bus);
                vector
            }
            (Activity::Waiting, Ok(vector)) => {
                bus.idle_for(mem::take(&mut self.bus_released).into());
                vector
            }
            _ => {
                self.bus_released = true;
                return Poll::Asleep;
            }
        };
        self.activity = Activity::Running;
        self.enter(bus, vector);
        Poll::Entered(vector)
    }

    #[inline(always)]
    fn fetch_opcode(&mut self, bus: &mut impl WordBus) -> u8 {
        self.fetch(bus)
    }

    #[inline(always)]
    fn perform<const OPCODE: u8>(&mut self, bus: &mut impl WordBus) -> Outcome {
        match OPCODE {
            0x3C | 0x3D | 0x9D | 0xDD => self.hang(bus),
            _ => self.dispatch_shared::<OPCODE>(bus),
        }
    }

    fn trap(&mut self, bus: &mut impl WordBus, trap: Trap) {
        if trap.kind == TrapKind::Software {
            self.inherent(bus).stack_registers(bus);
            self.enter(bus, Self::CPU.arch().vectors.software);
        } else {
            self.undefined(bus, bus.peek(self.pc.wrapping_sub(1)));
        }
    }
}

impl Datapath for M6800 {
    #[inline(always)]
    fn flags(&mut self) -> &mut Ccr {
        &mut self.flags
    }
}
