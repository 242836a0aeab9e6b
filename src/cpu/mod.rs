//! The cores. They do no I/O and no allocation, and each bus call is one cycle.
//!
//! Everything that [`Core::perform`] reaches is `#[inline(always)]`, and takes its register, addressing mode and
//! operation as constants. Each opcode thus compiles to one small function of its own. A debug build leaves the bus
//! patterns out of line, which is quicker to compile.

mod any_core;
mod branch;
mod bus;
#[cfg(test)]
mod cycle_tests;
#[cfg(test)]
mod effect_tests;
mod hc11;
mod hcs12;
mod interface;
mod m6800;
mod motorola;
mod opcodes;
mod sign_zero;
mod spc700;

pub(crate) use any_core::{AnyCore, with_core};
pub use bus::{Bus, Interrupts, WordBus};
pub use hc11::Hc11;
pub use hcs12::Hcs12;
pub(crate) use interface::{Activity, Core, Outcome, Poll, Trap, TrapKind};
pub use m6800::M6800;
pub(crate) use opcodes::each_opcode;
pub use spc700::Spc700;

pub(crate) use crate::isa::CpuRegister as Register;
