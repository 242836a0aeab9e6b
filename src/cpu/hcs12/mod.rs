//! The HCS12's CPU12: its registers, reset and interrupts.
//!
//! Sections are those of the S12CPUV2 Reference Manual, and comments give the access strings that its section 6.6
//! explains. `P`, `O` and `f` cycles refill the instruction queue or do nothing, and
//! are idle here; the other letters move data, a byte in lower case and a word in upper case.

mod addressing;
mod arithmetic;
mod dispatch;
mod flow;
mod fuzzy;
mod patterns;
mod transfer;

use std::mem;

use super::bus::Cycles;
use super::motorola::{Ccr, Datapath, assert_fast_layout, register_access};
use super::{Activity, Core, Interrupts, Outcome, Poll, Register, Trap, WordBus};
use crate::common::{Cpu, RESET_VECTOR};

/// The bytes that an interrupt stacks (7.5.3).
const FRAME_SIZE: u16 = 9;

/// The CPU of a Freescale HCS12.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[repr(C)]
pub struct Hcs12 {
    /// The program counter.
    pub pc: u16,
    /// The stack pointer, which addresses the last byte pushed.
    pub sp: u16,
    activity: Activity,
    /// Accumulator A, the high half of D.
    pub a: u8,
    /// Index register X.
    pub x: u16,
    /// RTI has found another interrupt pending, which will reuse the frame that it has just pulled.
    frame_intact: bool,
    /// Accumulator B, the low half of D.
    pub b: u8,
    /// Index register Y.
    pub y: u16,
    flags: Ccr,
    /// TFR and EXG can write the internal register TMP2 and read TMP3.
    tmp2: u16,
    tmp3: u16,
}

assert_fast_layout!(Hcs12: sp, x, y);

impl Hcs12 {
    /// A core with S, X and I set and every register zero.
    pub fn new() -> Hcs12 {
        Hcs12::default()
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
    pub fn reset(&mut self, bus: &mut impl WordBus) {
        self.reset_through(bus, RESET_VECTOR);
    }

    /// Runs one instruction, enters one interrupt, or waits for one cycle.
    pub fn step(&mut self, bus: &mut impl WordBus) {
        super::interface::step(self, bus);
    }

    /// `VSPSSPSsP` (7.8.3)
    fn stack_and_enter(&mut self, bus: &mut impl WordBus, vector: u16) {
        let handler = bus.read_word(vector);
        self.stack_registers(bus, 1);
        self.flags.mask_for(vector);
        self.pc = handler;
    }

    /// `VfPPP`, with nothing to stack.
    fn enter(&mut self, bus: &mut impl WordBus, vector: u16) {
        self.activity = Activity::Running;
        self.flags.mask_for(vector);
        self.pc = bus.read_word(vector);
        bus.idle_for(4);
    }
}

impl Core for Hcs12 {
    const CPU: Cpu = Cpu::Hcs12;
    const STACK_LOADS: &[u8] = &[0xCF, 0xDF, 0xEF, 0xFF];

    register_access!(y);

    fn activity(&self) -> Activity {
        self.activity
    }

    fn reset_through(&mut self, bus: &mut impl WordBus, vector: u16) {
        self.set_ccr(self.ccr() | Ccr::S | Ccr::X);
        self.frame_intact = false;
        self.enter(bus, vector);
    }

    fn poll(&mut self, bus: &mut impl WordBus, interrupts: Interrupts) -> Poll {
        let after_rti = mem::take(&mut self.frame_intact);
        match (self.activity, self.flags.due(interrupts)) {
            (Activity::Running, Ok(vector)) if !after_rti => {
                self.stack_and_enter(bus, vector);
                Poll::Entered(vector)
            }
            // `fVfPPP`: the frame is already there, from WAI, STOP or the last interrupt (7.5.5).
            (_, Ok(vector)) => {
                if after_rti {
                    self.sp = self.sp.wrapping_sub(FRAME_SIZE);
                }
                bus.idle();
                self.enter(bus, vector);
                Poll::Entered(vector)
            }
            (Activity::Running, Err(go_on)) => {
                if after_rti {
                    // The request has gone away, so RTI ends with its usual `PPP`.
                    bus.idle_for(3);
                }
                go_on
            }
            // `ff`: a masked XIRQ ends STOP without an interrupt (6.7, STOP).
            (Activity::Stopped, Err(go_on)) if interrupts.non_maskable => {
                self.activity = Activity::Running;
                self.sp = self.sp.wrapping_add(FRAME_SIZE);
                bus.idle_for(2);
                go_on
            }
            (_, Err(_)) => Poll::Asleep,
        }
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
        match Self::trap_vector(trap.kind) {
            Some(vector) => self.stack_and_enter(bus, vector),
            // BGND, `VfPPP`. Its vector is in the BDM ROM, whose firmware returns at once when BDM is disabled.
            None => bus.idle_for(5),
        }
    }
}

impl Datapath for Hcs12 {
    #[inline(always)]
    fn flags(&mut self) -> &mut Ccr {
        &mut self.flags
    }
}
