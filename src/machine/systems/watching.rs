//! Starting a machine's instrumentation, and telling it what the run loop cannot see.

use super::machine::Machine;
use super::run::Call;
use crate::cpu::Register;
use crate::machine::core::interrupts::Requests;
use crate::machine::engine::instrumentation::{Entry, Frame, HitSite, Instrumentation};
use crate::machine::engine::watcher::Move;

impl Machine {
    /// Begins to watch, with no marks. Before that a machine runs a little faster.
    pub fn start_instrumentation(&mut self) -> &mut Instrumentation {
        let sp = self.stack_is_set.then(|| self.get(Register::Sp));
        let instrumentation = Instrumentation::new(self.cpu, sp, self.system.board.memory.mappings);
        if let Some(unit) = self.sound_unit() {
            unit.watch_echo(true);
        }
        self.instrumentation.insert(Box::new(instrumentation))
    }

    pub fn stop_monitor(&mut self) {
        self.instrumentation = None;
        if let Some(unit) = self.sound_unit() {
            unit.watch_echo(false);
        }
    }

    pub fn instrumentation(&self) -> Option<&Instrumentation> {
        self.instrumentation.as_deref()
    }

    pub fn instrumentation_mut(&mut self) -> Option<&mut Instrumentation> {
        self.instrumentation.as_deref_mut()
    }

    /// Whether a check has something to look at.
    pub(in crate::machine) fn has_news(&self) -> bool {
        self.unhandled_interrupt.is_some() || self.instrumentation().is_some_and(Instrumentation::has_hits)
    }

    /// The vector of an interrupt that had no handler, and where the program was.
    pub fn take_unhandled_interrupt(&mut self) -> Option<(u16, u32)> {
        self.unhandled_interrupt.take()
    }

    pub(in crate::machine) fn here(&self) -> HitSite {
        HitSite { address: self.pc(), start: self.system.now, sp_before: self.get(Register::Sp) }
    }

    /// Notes what the run loop's own watcher cannot see: an interrupt, a trap or a reset through `vector`.
    pub(in crate::machine) fn note_entry(&mut self, entry: Entry, before: HitSite) {
        let (sp, to, page) = (self.get(Register::Sp), self.pc(), self.system.board.memory.page);
        let step =
            Move { from: before.address, to, start: before.start, sp_before: before.sp_before, sp, loads_sp: false };
        let Entry::Interrupt(vector) = entry else {
            return self
                .instrumentation
                .iter_mut()
                .for_each(|instrumentation| instrumentation.enter(entry, step, page));
        };
        let has_ended = self.system.board.take_ended(Requests::of(vector)) || self.system.board.interrupts.non_maskable;
        if !self.has_vector(vector) {
            self.unhandled_interrupt = Some((vector, self.far(before.address)));
        }
        if let Some(instrumentation) = &mut self.instrumentation {
            instrumentation.enter_interrupt(vector, has_ended, step, page, self.trail.instruction);
        }
    }

    pub(in crate::machine) fn note_mapping(&mut self) {
        if let Some(instrumentation) = &mut self.instrumentation {
            instrumentation.note_mappings(self.system.board.memory.mappings);
        }
    }

    /// The outermost first.
    pub fn frames(&self) -> impl DoubleEndedIterator<Item = Frame> + ExactSizeIterator {
        let (sp, frames) = (self.get(Register::Sp), self.instrumentation().map_or(&[][..], Instrumentation::frames));
        // Each lies below the one before it.
        let live = &frames[..frames.partition_point(|frame| frame.sp >= sp)];
        live.iter().map(|&frame| Frame {
            caller: self.with_page(frame.caller),
            routine: self.with_page(frame.routine),
            ..frame
        })
    }

    /// Makes the routine that `--call` has entered known to the instrumentation.
    pub fn note_call(&mut self, call: Call) {
        let from = call.return_address;
        let (to, sp, start, page) = (self.pc(), self.get(Register::Sp), self.system.now, self.system.board.memory.page);
        if let Some(instrumentation) = &mut self.instrumentation {
            let sp_before = sp.wrapping_add(call.pushed);
            instrumentation.enter_call(Move { from, to, start, sp_before, sp, loads_sp: false }, page);
        }
    }
}
