//! The ways into a handler: interrupts, traps and resets.

use super::stop::{Fault, Halt, Stop};
use super::stray::Arrival;
use super::{Progress, Run, idle};
use crate::common::Cpu;
use crate::cpu::{Activity, Poll, Register, Trap, TrapKind};
use crate::machine::Machine;
use crate::machine::clock::Cycle;
use crate::machine::instrumentation::{Entry, HitSite};

impl Machine {
    pub(super) fn masks_interrupts(&self) -> bool {
        self.get(Register::Status) & idle::INTERRUPT_MASK != 0
    }

    /// For after anything that writes, since the stack may lie over a device's registers too.
    #[inline]
    pub(super) fn answer_devices(&mut self) {
        if self.board.chip_control.asks_for_interrupt_mask {
            self.board.tell_interrupt_mask(self.masks_interrupts(), self.now);
        }
    }

    /// Holds the chip's own devices for as long as the CPU is in STOP.
    #[inline]
    pub(in crate::machine) fn follow_stop_mode(&mut self) {
        self.board.set_stopped(self.engine.activity() == Activity::Stopped, self.now);
    }

    /// Lets the core enter an interrupt or wake up, and tells the devices if it does.
    pub(super) fn poll(&mut self) -> Poll {
        let mut interrupts = self.board.interrupts;
        if self.engine.activity() == Activity::Stopped
            && (interrupts.non_maskable || (interrupts.maskable.is_some() && !self.masks_interrupts()))
        {
            self.now += self.board.chip_control.wake_cycles;
            self.board.set_stopped(false, self.now);
            // A more urgent request may have come while the clocks started.
            interrupts.maskable = self.board.interrupts.maskable.or(interrupts.maskable);
        }
        let poll = self.engine.poll_for(interrupts, &mut self.board, &mut self.now);
        if poll != Poll::Asleep {
            self.board.set_stopped(false, self.now);
        }
        if let Poll::Entered(vector) = poll {
            self.board.acknowledge(vector, self.now);
            self.check_for_kept_vector(vector);
            self.answer_devices();
        }
        poll
    }
}

impl Run {
    pub(super) fn reset(&mut self, machine: &mut Machine, vector: u16) -> Result<Progress, Stop> {
        if !machine.has_handler(vector) {
            return Err(Stop::Fault(Fault::Reset { vector }));
        }
        let before = machine.here();
        machine.board.reset(machine.now);
        machine.engine.reset(&mut machine.board, &mut machine.now, vector);
        machine.trail.arrival = Arrival::Vector(vector);
        machine.note_entry(Entry::Reset, before);
        machine.note_mapping();
        Ok(Progress::Interrupted { vector })
    }

    pub(super) fn hold_in_reset(
        &mut self,
        machine: &mut Machine,
        limit: Cycle,
        until: Cycle,
    ) -> Result<Progress, Stop> {
        if let Some(vector) = machine.board.chip_control.reset {
            machine.board.reset(machine.now);
            // Through a wire, the reset can itself let go of the pin.
            if !machine.board.chip_control.is_held_in_reset {
                return self.reset(machine, vector);
            }
        }
        self.sleep(machine, limit, limit.min(until).min(machine.board.next_event))
    }

    pub(super) fn trap(&mut self, machine: &mut Machine, trap: Trap) -> Result<(), Stop> {
        let address = machine.trail.instruction;
        let opcode = if trap.length == 2 { machine.peek_word(address) } else { machine.peek(address).into() };
        let vector = machine.engine.trap_vector(trap.kind);
        let is_handled = vector.is_some_and(|vector| machine.has_handler(vector));
        let in_firmware = machine.firmware.as_ref().and_then(|it| it.stop_at(address, machine.trail.interrupt));
        let stop = match trap.kind {
            _ if in_firmware.is_some() => in_firmware,
            // Whoever counts steps wants to see this one happen, and nothing follows it.
            _ if is_handled || self.steps_left(machine) == 0 => None,
            TrapKind::Software => {
                Some(Stop::Halt(Halt::NoHandler(if machine.cpu == Cpu::Spc700 { "BRK" } else { "SWI" })))
            }
            TrapKind::Background => Some(Stop::Halt(Halt::NoHandler("BGND"))),
            TrapKind::Undefined => vector.map(|_| Stop::Fault(Fault::UndefinedOpcode { opcode })),
        };
        if let Some(stop) = stop {
            machine.set(Register::Pc, address);
            machine.now -= Cycle::from(trap.cycles);
            machine.instructions -= 1;
            return Err(stop);
        }
        if trap.kind == TrapKind::Undefined && vector.is_none() {
            let message =
                || format!("the program ran the undefined opcode ${opcode:02X}, which chips may treat differently");
            machine.board.warnings.once("undefined opcode", message);
        }
        let before = HitSite { address, start: machine.now - Cycle::from(trap.cycles), ..machine.here() };
        machine.engine.trap(&mut machine.board, &mut machine.now, trap);
        machine.answer_devices();
        if let Some(vector) = vector {
            machine.trail.arrival = Arrival::Vector(vector);
            machine.note_entry(Entry::Trap(vector), before);
        }
        Ok(())
    }
}
