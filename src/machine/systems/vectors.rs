//! Whether a vector leads to a handler of the program's, or only to the firmware or nowhere.

use super::machine::Machine;
use crate::common::RESET_VECTOR;
use crate::cpu::{Outcome, Register};
use crate::machine::engine::watcher::Unwatched;

/// The most instructions that firmware takes to pass an interrupt on.
const LONGEST_DISPATCH: usize = 8;

impl Machine {
    /// Whether a file or the program has given `vector` somewhere to point.
    pub(super) fn has_handler(&self, vector: u16) -> bool {
        self.has_vector(vector) && !self.is_left_to_firmware(vector)
    }

    /// Whether anything has given `vector` somewhere to point, the firmware included.
    pub(super) fn has_vector(&self, vector: u16) -> bool {
        let memory = &self.system.board.memory;
        if let Some(index) = self.sound_ram_index(vector) {
            return memory.is_loaded(index) || memory.store().iter().skip(index).take(2).any(|&byte| byte != 0);
        }
        let is_untouched = memory.is_untouched(vector) && memory.is_untouched(vector + 1);
        !is_untouched && self.peek_word(vector) != 0xFFFF
    }

    /// Warns if an interrupt has been taken through a vector that the real monitor keeps for itself.
    pub(in crate::machine) fn check_for_kept_vector(&mut self, vector: u16) {
        let Some(firmware) = self.firmware.as_ref().filter(|it| it.kept_vector == Some(vector)) else { return };
        if firmware.own_handler(vector) == Some(self.peek_word(vector)) {
            self.system.board.warnings.once("kept vector", || {
                format!(
                    "the monitor keeps the interrupt at ${vector:04X} for itself, so a real board may not pass it on"
                )
            });
        }
    }

    pub fn is_in_firmware(&self, address: u16) -> bool {
        self.firmware.as_ref().is_some_and(|firmware| firmware.body.contains(&address))
    }

    /// Whether `vector` is still the firmware's, and leads to nothing of the program's.
    pub(in crate::machine) fn is_left_to_firmware(&self, vector: u16) -> bool {
        let handler = self.peek_word(vector);
        let Some(firmware) = self.firmware.as_ref().filter(|it| it.own_handler(vector) == Some(handler)) else {
            return false;
        };
        if vector == RESET_VECTOR {
            return true;
        }
        // Each monitor has its own kind of table in RAM, so a copy of the machine finds the way through it.
        let mut trial = self.system.clone();
        trial.core.set(Register::Pc, handler);
        for _ in 0..LONGEST_DISPATCH {
            let burst = trial.burst(0, Unwatched);
            if burst.outcome != Outcome::Done {
                return burst.last == firmware.unhandled;
            }
        }
        false
    }
}
