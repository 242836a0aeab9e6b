//! What every machine is made of: time, memory, pins, and a board that keeps its devices in step.
//!
//! Nothing here knows a particular chip or CPU.

pub(super) mod board;
pub(super) mod clock;
pub(super) mod console;
pub(super) mod device;
pub(super) mod inputs;
pub(super) mod interrupts;
pub(super) mod memory;
pub(super) mod netlist;
pub(super) mod pins;
pub(super) mod platform;
pub(super) mod readout;
pub(super) mod warnings;
