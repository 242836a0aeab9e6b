//! What a machine can do if it has a sound unit: take up and give snapshots, and play.

mod echo;
pub(crate) mod snes_apu;

use super::machine::Machine;
use crate::common::Diagnostic;
use crate::cpu::{Activity, Outcome, Register};
use crate::image::Image;
use crate::image::spc::{Snapshot, Tags};
use crate::machine::core::clock::Cycle;
use crate::machine::devices::snes::{BOOT_ADDRESS, CYCLES_PER_FRAME, SoundUnit};
use crate::machine::engine::watcher::Unwatched;

/// In the order of a snapshot.
const SAVED_REGISTERS: [Register; 5] = [Register::A, Register::X, Register::Y, Register::Status, Register::Sp];

impl Machine {
    pub(in crate::machine) fn sound_unit(&mut self) -> Option<&mut SoundUnit> {
        Some(self.system.sound_unit_and_memory()?.0)
    }

    pub fn has_sound(&self) -> bool {
        self.system.sound_ram().is_some()
    }

    /// The place in the store of the RAM that lies under every address of a sound unit.
    pub(in crate::machine) fn sound_ram_index(&self, address: u16) -> Option<usize> {
        self.system.board.memory.array(self.system.sound_ram()?).bytes.clone().nth(address.into())
    }

    /// A byte as the debugger's expressions show it: a register that reads as zero gives what was written to it.
    pub fn inspect(&self, address: u32) -> Option<u8> {
        if let Some(unit) = self.system.sound_unit()
            && let Ok(near) = u16::try_from(address)
            && let Some(value) = unit.write_only_register(near)
        {
            return Some(value);
        }
        self.peek_far(address)
    }

    /// Does what loading into RAM leaves undone. Bytes for the top 64 addresses alone also replace the boot ROM's.
    pub(in crate::machine) fn load_sound_state(&mut self, image: &Image) {
        let Some(unit) = self.sound_unit() else { return };
        for segment in image.segments.iter().filter(|segment| segment.address >= BOOT_ADDRESS.into()) {
            let places = unit.boot_rom.iter_mut().skip((segment.address - u32::from(BOOT_ADDRESS)) as usize);
            for (place, &byte) in places.zip(&segment.bytes) {
                *place = byte;
            }
        }
        if let Some(snapshot) = &image.snapshot {
            unit.restore(snapshot, &image.segments[0].bytes);
            for (register, value) in SAVED_REGISTERS.into_iter().zip(snapshot.registers) {
                self.set(register, value.into());
            }
        }
    }

    pub fn snapshot(&mut self) -> Result<Image, Diagnostic> {
        let now = self.system.now;
        let registers = SAVED_REGISTERS.map(|register| self.get(register) as u8);
        // A snapshot has no place for a sleeping CPU, so it goes to sleep again.
        let pc = self.pc().wrapping_sub((self.system.core.activity() == Activity::Halted).into());
        let saved = self.system.sound_unit_and_memory().and_then(|(unit, memory)| unit.save(memory, now));
        let (ram, dsp) = saved.ok_or_else(|| Diagnostic::error("only the SNES sound unit has snapshots"))?;
        Ok(Image::from_snapshot(Snapshot { registers, dsp, tags: Tags::default() }, pc, &ram))
    }

    /// Silences the voices whose bits are set. The program cannot tell, except from what is missing in the echo buffer.
    pub fn mute(&mut self, voices: u8) {
        if let Some(unit) = self.sound_unit() {
            unit.mute(voices);
        }
    }

    /// Left and right, at 32 kHz, since the last call. The first call starts the recording.
    pub fn take_frames(&mut self) -> Vec<[i16; 2]> {
        self.sound_unit().map(SoundUnit::take_frames).unwrap_or_default()
    }

    /// Ends the recording of the sound and of the pins.
    pub fn stop_recording(&mut self) {
        if let Some(unit) = self.sound_unit() {
            unit.stop_recording();
        }
        self.system.board.pins.recording = None;
    }

    /// Plays until the DSP has made so many frames since the start, or a little more.
    pub fn play_frames(&mut self, frames: u64) {
        self.play(frames * CYCLES_PER_FRAME);
    }

    /// Runs to the first instruction boundary at or past `end` as the hardware would, stopping for nothing.
    pub(in crate::machine) fn play(&mut self, end: Cycle) {
        while self.system.now < end {
            self.system.board.catch_up(self.system.now);
            let deadline = end.min(self.system.board.next_event);
            if self.system.core.activity() != Activity::Running {
                self.system.now = deadline;
                continue;
            }
            let burst = self.system.burst(deadline, Unwatched);
            self.instructions += burst.instructions;
            if let Outcome::Trap(trap) = burst.outcome {
                self.system.trap(trap);
            }
        }
        self.synchronise();
    }
}
