//! Watching what the SNES's DSP writes to its echo buffer, which the run loop's watcher does not see.
//!
//! The buffer's coming addresses are known, so the CPU runs freely until the echo nears a mark, and then one
//! instruction at a time.

use std::sync::Arc;

use super::{Hit, HitSite, Instrumentation, mark};
use crate::machine::Machine;
use crate::machine::clock::{Cycle, NEVER};
use crate::machine::devices::snes::{CYCLES_PER_FRAME, ECHO_FRAME_BYTES};

const FRAMES_LOOKED_AHEAD: usize = 256;
/// What is left of the longest buffer, and then all of another.
const FRAMES_OF_TWO_LAPS: usize = 2 * 0x7800 / ECHO_FRAME_BYTES as usize + 2;
/// DIV with the most wait states, by which the CPU may pass its deadline.
const LONGEST_INSTRUCTION: Cycle = 120;

fn bytes_of(frame: u16) -> impl Iterator<Item = u16> {
    (0..ECHO_FRAME_BYTES).map(move |offset| frame + offset)
}

impl Instrumentation {
    /// Names the bytes that the echo should not overwrite, with one flag for each address.
    pub fn guard_from_echo(&mut self, guarded: Vec<bool>) {
        self.echo_guard = Arc::new(guarded);
    }

    fn is_guarded(&self, address: u16) -> bool {
        self.echo_guard.get(usize::from(address)) == Some(&true)
    }

    fn minds_echo_at(&self, address: u16) -> bool {
        self.marks[usize::from(address)] & (mark::WATCH_WRITE | mark::FRESH) != 0 || self.is_guarded(address)
    }

    /// One hit is enough for a buffer, so the rest of it is no longer guarded.
    fn echo_overwrote(&mut self, address: u16, (start, length): (u16, u16)) {
        let guard = Arc::make_mut(&mut self.echo_guard);
        for address in (0..length).map(|offset| start.wrapping_add(offset)).chain(bytes_of(address & !3)) {
            guard[usize::from(address)] = false;
        }
        self.hit(Hit::EchoOverwrote { address, start, end: start.wrapping_add(length - 1) });
    }
}

impl Machine {
    #[inline]
    pub(in crate::machine) fn watches_echo(&self) -> bool {
        self.instrumentation.is_some() && self.has_sound()
    }

    /// The cycle up to which the CPU can run before the echo may write on a mark.
    pub(in crate::machine) fn echo_deadline(&self) -> Cycle {
        let (Some(instrumentation), Some(unit)) = (self.instrumentation(), self.board.sound_unit_ref()) else {
            return NEVER;
        };
        let Some(frames) = unit.coming_echo_frames() else { return NEVER };
        let is_clear = |&frame: &u16| !bytes_of(frame).any(|address| instrumentation.minds_echo_at(address));
        // The first two may both be written within the next frame's time.
        let clear = frames.take(FRAMES_LOOKED_AHEAD).take_while(is_clear).count().saturating_sub(2);
        self.now + (clear as Cycle * CYCLES_PER_FRAME).saturating_sub(LONGEST_INSTRUCTION)
    }

    /// Makes hits of what the echo has written since `before`.
    pub(in crate::machine) fn note_echo_writes(&mut self, before: HitSite) {
        if self.is_asleep() {
            self.synchronise();
        }
        let (Some(instrumentation), Some((unit, _))) = (&mut self.instrumentation, self.board.sound_unit()) else {
            return;
        };
        let had_hits = instrumentation.has_hits();
        for address in unit.take_echo_writes().into_iter().flatten() {
            let marks = &mut instrumentation.marks[usize::from(address)];
            *marks &= !(mark::FRESH | mark::UNWRITTEN);
            if *marks & mark::WATCH_WRITE != 0 {
                instrumentation.hit(Hit::EchoWrote(address));
            }
            if instrumentation.is_guarded(address) {
                instrumentation.echo_overwrote(address, unit.echo_buffer());
            }
        }
        if !had_hits && instrumentation.has_hits() {
            instrumentation.site = before;
        }
    }

    /// The first address that the echo will write if the program leaves it alone, of those that `is_wanted`.
    fn find_coming_echo_write(&self, is_wanted: impl Fn(&Instrumentation, u16) -> bool) -> Option<u16> {
        let instrumentation = self.instrumentation().filter(|_| self.has_sound())?;
        let unit = self.board.sound_unit_ref().filter(|unit| unit.keeps_writing_echo())?;
        let mut addresses = unit.coming_echo_frames()?.skip(1).take(FRAMES_OF_TWO_LAPS).flat_map(bytes_of);
        addresses.find(|&address| is_wanted(instrumentation, address))
    }

    /// Whether a watchpoint has yet to be hit, even if the CPU has nothing more to do.
    pub(in crate::machine) fn echo_nears_a_watchpoint(&self) -> bool {
        let is_watched = |instrumentation: &Instrumentation, address| {
            instrumentation.marks[usize::from(address)] & mark::WATCH_WRITE != 0
        };
        self.find_coming_echo_write(is_watched).is_some()
    }

    /// A run ends when its CPU has no more to do, but on a console the DSP goes on.
    pub(in crate::machine) fn foresee_echo_writes(&mut self) {
        let Some(address) = self.find_coming_echo_write(Instrumentation::is_guarded) else { return };
        if let (Some(instrumentation), Some(unit)) = (&mut self.instrumentation, self.board.sound_unit_ref()) {
            instrumentation.echo_overwrote(address, unit.echo_buffer());
        }
    }
}
