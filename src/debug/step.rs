//! Running one instruction at a time, for what must see each of them.

use crate::common::Banked;
use crate::cpu::Register;
use crate::isa::{self, Instruction};
use crate::machine::{Cycle, Machine, Progress, Run, Stop};

/// What one step did, and the state before it.
pub(crate) struct Step {
    pub(super) progress: Progress,
    pub(super) start: Cycle,
    pub(super) pc: Banked,
    pub(super) sp: u16,
    pub(super) code: [u8; isa::MAX_LENGTH],
    /// `None` for an interrupt, a sleep or an undefined opcode.
    pub(super) instruction: Option<Instruction>,
}

/// Runs as [`Run::advance`] does, and shows each step to `observe`.
pub(crate) fn advance_observed(
    run: &mut Run,
    machine: &mut Machine,
    pause: Cycle,
    mut observe: impl FnMut(&Step, &Machine),
) -> Result<(), Stop> {
    run.repeat(machine, pause, |run, machine| {
        let start = machine.cycles();
        let pc = machine.banked_pc();
        let sp = machine.get(Register::Sp);
        let code = machine.code_at(machine.pc());
        let progress = run.step(machine, pause)?;
        let instruction = match progress {
            Progress::Executed => isa::decode(machine.cpu(), &code, pc.near().into()),
            Progress::Interrupted { .. } | Progress::Slept => None,
        };
        observe(&Step { progress, start, pc, sp, code, instruction }, machine);
        Ok(())
    })
}
