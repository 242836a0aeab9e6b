//! A core as a machine drives it.

use std::marker::PhantomData;

use super::bus::{DynBus, Interrupts, WordBus};
use super::opcodes::each_opcode;
use crate::common::Cpu;
use crate::isa::CpuRegister as Register;

/// How an instruction ended. Anything but `Done` asks the run loop to leave its fast path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Done,
    /// An interrupt mask or the core's activity may have changed, so [`Core::poll`] must come before the next
    /// instruction.
    Attention,
    /// STOP did nothing, because the S bit is set.
    DisabledStop,
    /// Only the opcode has been fetched. [`Core::trap`] runs the rest, unless the machine prefers to stop.
    Trap(Trap),
}

impl Outcome {
    #[inline(always)]
    pub(super) fn trap(kind: TrapKind, length: u8, cycles: u8) -> Outcome {
        Outcome::Trap(Trap { kind, length, cycles })
    }
}

/// An instruction that hands control to a handler, which may not be there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Trap {
    pub kind: TrapKind,
    /// The opcode bytes fetched so far, by which PC has advanced.
    pub length: u8,
    /// The cycles that fetching them took.
    pub cycles: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TrapKind {
    /// SWI, or the SPC700's BRK.
    Software,
    /// An undefined opcode, or the HCS12's TRAP.
    Undefined,
    /// The HCS12's BGND.
    Background,
}

/// What a core is doing between two steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Activity {
    #[default]
    Running,
    /// After WAI, with the clocks running.
    Waiting,
    /// After STOP on the HC11 or HCS12, with the clocks stopped.
    Stopped,
    /// After the SPC700's SLEEP or STOP, which only a reset ends.
    Halted,
    /// After an opcode that hangs the 6800. PC stays on it.
    Hung,
}

/// What [`Core::poll`] decided. It decides once: asking again at the same boundary forgets a `RunOne`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Poll {
    /// Run instructions until one needs attention or the interrupt inputs change. Waking up may have taken cycles.
    Run,
    /// Run one instruction and ask again: interrupts are held off for that long.
    RunOne,
    /// The interrupt with this vector was entered, and its cycles have passed.
    Entered(u16),
    /// The core is not running, and no cycle has passed.
    Asleep,
}

/// The public `step` of each core is `poll`, then `execute`, then `trap` if need be.
pub(crate) trait Core: Clone + Default + PartialEq {
    const CPU: Cpu;
    /// The opcodes that do nothing but load SP, which may leave it as it was.
    const STACK_LOADS: &[u8];
    /// Whether blank RAM is a row of instructions that programs use.
    const ZERO_IS_NOP: bool = false;

    fn pc(&self) -> u16;

    /// Zero for a register that this core lacks.
    fn get(&self, register: Register) -> u16;

    /// Loads a register from outside, so the X bit can be set. Bits that are fixed stay so.
    fn set(&mut self, register: Register, value: u16);

    fn activity(&self) -> Activity;

    /// The vector that a trap would go through, or `None` where the chip has none for it.
    fn trap_vector(kind: TrapKind) -> Option<u16> {
        let vectors = Self::CPU.arch().vectors;
        match kind {
            TrapKind::Software => Some(vectors.software),
            TrapKind::Undefined => vectors.undefined,
            TrapKind::Background => None,
        }
    }

    /// Resets the core and fetches PC from `vector`.
    fn reset_through(&mut self, bus: &mut impl WordBus, vector: u16);

    /// Decides what happens at an instruction boundary, and enters an interrupt if one is due.
    fn poll(&mut self, bus: &mut impl WordBus, interrupts: Interrupts) -> Poll;

    fn fetch_opcode(&mut self, bus: &mut impl WordBus) -> u8;

    /// Runs the rest of the instruction whose opcode has been fetched.
    fn perform<const OPCODE: u8>(&mut self, bus: &mut impl WordBus) -> Outcome;

    /// Runs the instruction at PC, whatever the interrupts and the activity.
    #[inline]
    fn execute<B: WordBus>(&mut self, bus: &mut B) -> Outcome {
        let opcode = self.fetch_opcode(bus);
        (&Opcodes::<Self, B>::ALL)[usize::from(opcode)](self, bus)
    }

    /// As [`Core::execute`], but slower, and compiled only once for all buses.
    fn execute_on_any(&mut self, bus: &mut dyn WordBus) -> Outcome {
        self.execute(&mut DynBus(bus))
    }

    /// Finishes the instruction that gave `trap`.
    fn trap(&mut self, bus: &mut impl WordBus, trap: Trap);
}

/// Runs one instruction, enters one interrupt, or sleeps for one cycle.
pub(super) fn step(core: &mut impl Core, bus: &mut impl WordBus) {
    let interrupts = bus.interrupts();
    match core.poll(bus, interrupts) {
        Poll::Run | Poll::RunOne => {
            if let Outcome::Trap(trap) = core.execute(bus) {
                core.trap(bus, trap);
            }
        }
        Poll::Entered(_) => {}
        Poll::Asleep => bus.idle(),
    }
}

/// From an opcode that is known only at run time to the function that was compiled for it.
struct Opcodes<C: Core, B: WordBus>(PhantomData<(C, B)>);

impl<C: Core, B: WordBus> Opcodes<C, B> {
    const ALL: [fn(&mut C, &mut B) -> Outcome; 256] = each_opcode!(Self::perform);

    fn perform<const OPCODE: u8>(core: &mut C, bus: &mut B) -> Outcome {
        core.perform::<OPCODE>(bus)
    }
}
