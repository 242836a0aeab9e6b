//! Watching what the SNES's DSP writes to its echo buffer, which the run loop's watcher does not see.
//!
//! The buffer's coming addresses are known, so the CPU runs freely until the echo nears a mark, and then one
//! instruction at a time.

use crate::machine::core::clock::{Cycle, NEVER};
use crate::machine::devices::snes::{CYCLES_PER_FRAME, ECHO_FRAME_BYTES};
use crate::machine::engine::instrumentation::{HitSite, Instrumentation};
use crate::machine::systems::machine::Machine;

const FRAMES_LOOKED_AHEAD: usize = 256;
/// What is left of the longest buffer, and then all of another.
const FRAMES_OF_TWO_LAPS: usize = 2 * 0x7800 / ECHO_FRAME_BYTES as usize + 2;
/// DIV with the most wait states, by which the CPU may pass its deadline.
const LONGEST_INSTRUCTION: Cycle = 120;

fn bytes_of(frame: u16) -> impl Iterator<Item = u16> {
    (0..ECHO_FRAME_BYTES).map(move |offset| frame + offset)
}

impl Machine {
    #[inline]
    pub(in crate::machine) fn watches_echo(&self) -> bool {
        self.instrumentation.is_some() && self.has_sound()
    }

    /// The cycle up to which the CPU can run before the echo may write on a mark.
    pub(in crate::machine) fn echo_deadline(&self) -> Cycle {
        let Some(instrumentation) = self.instrumentation() else { return NEVER };
        let Some(unit) = self.system.sound_unit() else { return NEVER };
        let Some(frames) = unit.coming_echo_frames() else { return NEVER };
        let is_clear = |&frame: &u16| !bytes_of(frame).any(|address| instrumentation.wants_echo_at(address));
        // The first two may both be written within the next frame's time.
        let clear = frames.take(FRAMES_LOOKED_AHEAD).take_while(is_clear).count().saturating_sub(2);
        self.system.now + (clear as Cycle * CYCLES_PER_FRAME).saturating_sub(LONGEST_INSTRUCTION)
    }

    /// Makes hits of what the echo has written since `before`.
    pub(in crate::machine) fn note_echo_writes(&mut self, before: HitSite) {
        if self.is_asleep() {
            self.synchronise();
        }
        let Some(instrumentation) = &mut self.instrumentation else { return };
        let Some((unit, _)) = self.system.sound_unit_and_memory() else { return };
        instrumentation.note_echo_writes(unit.take_echo_writes(), unit.echo_buffer(), before);
    }

    /// The first address that the echo will write if the program leaves it alone, of those that `is_wanted`.
    fn find_coming_echo_write(&self, is_wanted: impl Fn(&Instrumentation, u16) -> bool) -> Option<u16> {
        let instrumentation = self.instrumentation().filter(|_| self.has_sound())?;
        let unit = self.system.sound_unit().filter(|unit| unit.keeps_writing_echo())?;
        let mut addresses = unit.coming_echo_frames()?.skip(1).take(FRAMES_OF_TWO_LAPS).flat_map(bytes_of);
        addresses.find(|&address| is_wanted(instrumentation, address))
    }

    /// Whether a watchpoint has yet to be hit, even if the CPU has nothing more to do.
    pub(in crate::machine) fn echo_nears_a_watchpoint(&self) -> bool {
        self.find_coming_echo_write(Instrumentation::watches_writes_to).is_some()
    }

    /// Makes a hit of a guarded byte that the echo has yet to reach. A run ends when its CPU has no more to do, but on
    /// a console the DSP goes on.
    pub(in crate::machine) fn foresee_echo_writes(&mut self) {
        let Some(address) = self.find_coming_echo_write(Instrumentation::is_guarded) else { return };
        if let Some(instrumentation) = &mut self.instrumentation
            && let Some(unit) = self.system.sound_unit()
        {
            instrumentation.echo_overwrote(address, unit.echo_buffer());
        }
    }
}
