//! What a machine's parts show.

use super::machine::Machine;
use super::stop::Stop;
use crate::machine::core::readout::{PERSISTENCE_NANOSECONDS, Readout};

impl Machine {
    /// What the parts show when a run has ended. A program that has halted stays so, and its lamps and speakers are
    /// taken a moment later, when what it last did has faded and only what the timers keep up is left.
    pub fn final_readouts(&self, stop: Stop) -> Vec<(&str, Readout)> {
        let mut readouts = self.readouts();
        if matches!(stop, Stop::Halt(_)) && readouts.iter().any(|(_, readout)| readout.has_persistence()) {
            let mut board = self.system.board.clone();
            board.forget_inputs();
            board.synchronise(self.clock().cycle_at(self.nanoseconds().saturating_add(PERSISTENCE_NANOSECONDS)));
            for ((_, readout), (_, later)) in readouts.iter_mut().zip(board.readouts()) {
                if later.has_persistence() {
                    *readout = later;
                }
            }
        }
        readouts
    }
}
