//! Watching a program run: checks, traces and profiles, and the debugger with its history.

mod checks;
mod debugger;
mod expression;
mod hint_recorder;
pub(crate) mod inspect;
mod pace;
mod points;
mod prepared;
mod profile;
mod program;
pub(crate) mod scenario;
mod timeline;
mod trace;
mod waveform;

pub(crate) use checks::{Checking, Checks};
pub(crate) use debugger::{Debugger, RunCommand, StopReason};
pub(crate) use expression::{Evaluated, Expression, Location};
pub(crate) use hint_recorder::HintRecorder;
pub(crate) use pace::Pace;
pub(crate) use points::{Point, Trigger};
pub(crate) use prepared::Prepared;
pub(crate) use profile::Profile;
pub(crate) use program::{Program, SourceLine};
pub(crate) use timeline::Action;
pub(crate) use trace::{Trace, register_line};
pub(crate) use waveform::Waveform;

use crate::cpu::Register;
use crate::isa::{self, Instruction};
use crate::machine::{Cycle, Machine, Progress, Run, Stop};

/// What one step did, and the state before it.
pub(crate) struct Step {
    progress: Progress,
    start: Cycle,
    pc: u32,
    sp: u16,
    code: [u8; isa::MAX_LENGTH],
    instruction: Option<Instruction>,
}

/// Runs as [`Run::advance`] does, and shows each step to `observe`.
pub(crate) fn advance_observed(
    run: &mut Run,
    machine: &mut Machine,
    pause: Cycle,
    mut observe: impl FnMut(&Step, &Machine),
) -> Result<(), Stop> {
    run.repeat(machine, pause, |run, machine| {
        let (start, pc, sp) = (machine.cycles(), machine.far_pc(), machine.get(Register::Sp));
        let code = machine.code_at(machine.pc());
        let progress = run.step(machine, pause)?;
        let instruction =
            (progress == Progress::Executed).then(|| isa::decode(machine.cpu(), &code, pc & 0xFFFF)).flatten();
        observe(&Step { progress, start, pc, sp, code, instruction }, machine);
        Ok(())
    })
}
