//! Starting a machine's instrumentation, and telling it what the run loop cannot see.

use super::machine::Machine;
use super::run::Call;
use crate::common::Banked;
use crate::cpu::Register;
use crate::machine::core::interrupts::Requests;
use crate::machine::engine::instrumentation::{Entry, Frame, HitSite, Instrumentation};
use crate::machine::engine::watcher::Step;

impl Machine {
    /// Begins to watch, with no marks. Before that a machine runs a little faster.
    pub fn start_instrumentation(&mut self) -> &mut Instrumentation {
        self.report_to_instrumentation(true);
        let sp = self.stack_is_set.then(|| self.get(Register::Sp));
        let instrumentation = Instrumentation::new(self.cpu, sp, &self.system.board.memory);
        self.instrumentation.insert(Box::new(instrumentation))
    }

    pub fn stop_instrumentation(&mut self) {
        self.instrumentation = None;
        self.report_to_instrumentation(false);
    }

    fn report_to_instrumentation(&mut self, is_on: bool) {
        self.system.board.memory.count_ram_turns(is_on);
        if let Some(unit) = self.sound_unit() {
            unit.watch_echo(is_on);
        }
    }

    pub fn instrumentation(&self) -> Option<&Instrumentation> {
        self.instrumentation.as_deref()
    }

    pub fn instrumentation_mut(&mut self) -> Option<&mut Instrumentation> {
        self.instrumentation.as_deref_mut()
    }

    /// The calls and interrupts that have not returned, the outermost first.
    pub fn frames(&self) -> impl DoubleEndedIterator<Item = Frame> + ExactSizeIterator {
        let frames = self.instrumentation().map_or(&[][..], Instrumentation::frames);
        let sp = self.get(Register::Sp);
        // Each lies below the one before it.
        let live = frames.partition_point(|frame| frame.sp >= sp);
        frames[..live].iter().copied()
    }

    /// The vector of an interrupt that had no handler, and where the program was.
    pub fn take_unhandled_interrupt(&mut self) -> Option<(u16, Banked)> {
        self.unhandled_interrupt.take()
    }

    /// Whether a check has something to look at.
    pub(super) fn has_hits(&self) -> bool {
        self.unhandled_interrupt.is_some() || self.instrumentation().is_some_and(Instrumentation::has_hits)
    }

    /// The site of whatever happens next.
    pub(super) fn current_site(&self) -> HitSite {
        HitSite { address: self.pc(), start: self.system.now, sp_before: self.get(Register::Sp) }
    }

    /// What has happened to PC and SP since `before`.
    fn step_since(&self, before: HitSite) -> Step {
        let HitSite { address: from, start, sp_before } = before;
        Step { from, to: self.pc(), start, sp_before, sp: self.get(Register::Sp), loads_sp: false }
    }

    /// Makes the routine that `--call` has entered known to the instrumentation.
    pub fn note_call(&mut self, call: Call) {
        let sp_before = self.get(Register::Sp).wrapping_add(call.pushed);
        let step = self.step_since(HitSite { address: call.return_address, start: self.system.now, sp_before });
        if let Some(instrumentation) = &mut self.instrumentation {
            instrumentation.enter_call(step, &self.system.board.memory);
        }
    }

    /// Notes that a trap or a reset has led to its handler.
    pub(super) fn note_entry(&mut self, entry: Entry, before: HitSite) {
        let step = self.step_since(before);
        if let Some(instrumentation) = &mut self.instrumentation {
            instrumentation.enter(entry, step, &self.system.board.memory);
        }
    }

    /// Notes that an interrupt has been taken through `vector`.
    pub(super) fn note_interrupt(&mut self, vector: u16, before: HitSite) {
        let board = &mut self.system.board;
        let has_ended = board.take_ended(Requests::of(vector)) || board.interrupts.non_maskable;
        if !self.has_vector(vector) {
            self.unhandled_interrupt = Some((vector, self.banked(before.address)));
        }
        let step = self.step_since(before);
        if let Some(instrumentation) = &mut self.instrumentation {
            instrumentation.enter_interrupt(
                vector,
                has_ended,
                step,
                &self.system.board.memory,
                self.last_step.instruction,
            );
        }
    }

    pub(super) fn note_mapping(&mut self) {
        if let Some(instrumentation) = &mut self.instrumentation {
            instrumentation.follow_mapping(&self.system.board.memory);
        }
    }
}
