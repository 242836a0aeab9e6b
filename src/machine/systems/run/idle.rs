//! Telling when nothing more can happen, so that a run with no limit can end.

use crate::cpu::{Activity, Outcome, Poll};
use crate::isa::{Flag, Flow};
use crate::machine::core::clock::NEVER;
use crate::machine::engine::watcher::Unwatched;
use crate::machine::systems::machine::Machine;
use crate::machine::systems::stop::Halt;

/// The longest loop that is recognised, in instructions.
const LONGEST_LOOP: usize = 200;

/// Whether a device may yet interrupt the CPU, or has something to finish.
pub(super) fn has_pending_activity(machine: &Machine) -> bool {
    let board = &machine.system.board;
    let pending_activity = board.pending_activity();
    let coming = board.resolve(pending_activity.in_time);
    let is_maskable = coming.maskable.or(board.interrupts.maskable).is_some() && !machine.masks_interrupts();
    let is_non_maskable = coming.non_maskable && !machine.is_flag_set(Flag::XirqMask);
    let may_interrupt = (is_maskable || is_non_maskable) && machine.system.core.activity() != Activity::Halted;
    pending_activity.busy || may_interrupt || machine.echo_nears_a_watchpoint()
}

/// Runs a copy of the machine, to see if it comes back to the very same state with nothing new from a device.
pub(super) fn endless_loop(machine: &Machine, is_goal: impl Fn(u16) -> bool) -> Option<Halt> {
    let mut trial = machine.clone();
    let mut touched_a_device = false;
    for length in 1..=LONGEST_LOOP {
        let system = &mut trial.system;
        if system.is_in_empty_memory() || !matches!(system.poll(system.board.interrupts), Poll::Run | Poll::RunOne) {
            return None;
        }
        let burst = system.burst(0, Unwatched);
        let board = &mut system.board;
        touched_a_device |= board.accesses != machine.system.board.accesses;
        board.catch_up(burst.end);
        let may_differ = board.volatile_accesses != machine.system.board.volatile_accesses
            || (touched_a_device && board.next_event != NEVER);
        if may_differ
            || matches!(burst.outcome, Outcome::Trap(_))
            || is_goal(trial.pc())
            || has_pending_activity(&trial)
        {
            return None;
        }
        // The SNES's echo changes memory whatever the CPU does.
        let only_jumps =
            length == 1 && machine.instruction_at(machine.pc()).is_some_and(|it| it.mnemonic.flow() == Flow::Jump);
        if trial.system.core == machine.system.core
            && (only_jumps || trial.system.board.memory.store() == machine.system.board.memory.store())
        {
            return Some(match length {
                _ if touched_a_device && machine.console().was_polled_after_input_ended() => Halt::InputEnded,
                1 => Halt::BranchToItself,
                _ => Halt::EndlessLoop,
            });
        }
    }
    None
}
