//! The 68HC11: its registers, reset and interrupts. Sections are those of the M68HC11 Reference Manual.

mod dispatch;
mod patterns;

use super::bus::{ByteBus, Cycles};
use super::motorola::{Ccr, Datapath, FamilyPatterns, assert_fast_layout, register_access};
use super::{Activity, Bus, Core, Interrupts, Outcome, Poll, Register, Trap, TrapKind, WordBus};
use crate::common::{Cpu, RESET_VECTOR};

/// The CPU of a Motorola 68HC11, in a normal operating mode.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[repr(C)]
pub struct Hc11 {
    /// The program counter.
    pub pc: u16,
    /// The stack pointer, which addresses the next free byte.
    pub sp: u16,
    activity: Activity,
    /// Accumulator A, the high half of D.
    pub a: u8,
    /// Index register X.
    pub x: u16,
    /// Keeps B at an odd offset, for `assert_fast_layout`.
    spacer: u8,
    /// Accumulator B, the low half of D.
    pub b: u8,
    /// Index register Y.
    pub y: u16,
    flags: Ccr,
}

assert_fast_layout!(Hc11: sp, x, y);

impl Hc11 {
    /// A core with S, X and I set and every register zero.
    pub fn new() -> Hc11 {
        Hc11::default()
    }

    /// The condition code register, `SXHINZVC`.
    #[inline(always)]
    pub fn ccr(&self) -> u8 {
        self.flags.bits()
    }

    /// Loads the condition code register. Unlike a program, this can set X.
    #[inline(always)]
    pub fn set_ccr(&mut self, bits: u8) {
        self.flags = Ccr::from_bits(bits);
    }

    /// Sets S, X and I and fetches PC from `$FFFE`. The other registers keep their values.
    pub fn reset(&mut self, bus: &mut impl Bus) {
        self.reset_through(&mut ByteBus(bus), RESET_VECTOR);
    }

    /// Runs one instruction, enters one interrupt, or waits for one cycle.
    pub fn step(&mut self, bus: &mut impl Bus) {
        super::interface::step(self, &mut ByteBus(bus));
    }

    fn enter(&mut self, bus: &mut impl Bus, vector: u16) {
        self.activity = Activity::Running;
        self.flags.mask_for(vector);
        self.pc = bus.read_pair(vector);
    }
}

impl Core for Hc11 {
    const CPU: Cpu = Cpu::Hc11;
    const STACK_LOADS: &[u8] = &[0x35, 0x8E, 0x9E, 0xAE, 0xBE];

    register_access!(y);

    fn activity(&self) -> Activity {
        self.activity
    }

    fn reset_through(&mut self, bus: &mut impl WordBus, vector: u16) {
        self.set_ccr(self.ccr() | Ccr::S | Ccr::X);
        bus.idle();
        self.enter(bus, vector);
    }

    fn poll(&mut self, bus: &mut impl WordBus, interrupts: Interrupts) -> Poll {
        let vector = match (self.activity, self.flags.due(interrupts)) {
            (Activity::Running, Err(go_on)) => return go_on,
            // A masked XIRQ ends STOP without an interrupt (A.4, STOP).
            (Activity::Stopped, Err(go_on)) if interrupts.non_maskable => {
                self.activity = Activity::Running;
                return go_on;
            }
            (_, Err(_)) => return Poll::Asleep,
            (Activity::Waiting, Ok(vector)) => vector,
            (_, Ok(vector)) => {
                bus.read_pair(self.pc);
                self.stack_registers(bus);
                // Priority is resolved only now, so a request that came during the stacking can win (5.5.2).
                self.flags.admitted(bus.interrupts()).unwrap_or(vector)
            }
        };
        self.enter(bus, vector);
        Poll::Entered(vector)
    }

    #[inline(always)]
    fn fetch_opcode(&mut self, bus: &mut impl WordBus) -> u8 {
        self.fetch(bus)
    }

    #[inline(always)]
    fn perform<const OPCODE: u8>(&mut self, bus: &mut impl WordBus) -> Outcome {
        self.dispatch::<OPCODE>(bus)
    }

    fn trap(&mut self, bus: &mut impl WordBus, trap: Trap) {
        let Some(vector) = Self::trap_vector(trap.kind) else { return };
        self.inherent(bus);
        if trap.kind == TrapKind::Undefined {
            // The handler is given the address of the opcode's first byte (5.6.2).
            self.pc = self.pc.wrapping_sub(trap.length.into());
        }
        self.stack_registers(bus);
        self.enter(bus, vector);
    }
}

impl Datapath for Hc11 {
    #[inline(always)]
    fn flags(&mut self) -> &mut Ccr {
        &mut self.flags
    }
}
