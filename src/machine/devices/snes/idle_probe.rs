//! What the bus notes while the system searches for a loop that only waits.

use crate::machine::core::clock::{Cycle, NEVER};

/// What the bus notes for the search.
#[derive(Clone, Copy)]
pub(in crate::machine) struct IdleProbe {
    /// From this cycle on, reading a timer that has not counted ends the burst.
    pub from: Cycle,
    /// A bit for each timer that has been read.
    pub timers: u8,
    /// Whether the CPU has changed a register, read a count, or met the DSP.
    pub saw_side_effect: bool,
}

impl IdleProbe {
    pub const OFF: IdleProbe = IdleProbe { from: NEVER, timers: 0, saw_side_effect: false };
}
