//! What a run is to reach.

use crate::cpu::Register;
use crate::machine::core::clock::Cycle;
use crate::machine::systems::machine::Machine;

/// When to stop. Limits count from the start of the machine.
#[derive(Clone, Debug, Default)]
pub(crate) struct Goal {
    pub steps: Option<u64>,
    pub cycles: Option<Cycle>,
    pub nanoseconds: Option<u64>,
    pub until: Option<u32>,
    pub output: Option<Vec<u8>>,
    pub call: Option<Call>,
}

impl Goal {
    pub fn is_limited(&self) -> bool {
        self.steps.is_some() || self.cycles.is_some() || self.nanoseconds.is_some()
    }
}

/// A routine that has been entered with a made-up return address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Call {
    pub(in crate::machine) return_address: u16,
    /// The bytes that a call would have pushed.
    pub(in crate::machine) pushed: u16,
    pub(in crate::machine) entry_sp: u16,
}

impl Call {
    /// A program that merely runs on to the return address still has it on the stack.
    pub(in crate::machine) fn has_returned(self, machine: &Machine) -> bool {
        machine.pc() == self.return_address && machine.get(Register::Sp) != self.entry_sp
    }
}
