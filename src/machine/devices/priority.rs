//! The order in which Motorola's chips take their interrupts.

use crate::cpu::Interrupts;
use crate::machine::core::interrupts::{InterruptController, Requests};

/// A higher vector is more urgent, except for the one that HPRIO has promoted (M68HC11RM 5.5.2, and the S12's INT block
/// guide 4.1.2).
pub(in crate::machine) struct VectorPriority;

impl InterruptController for VectorPriority {
    fn resolve(&self, requests: Requests, promoted: Requests) -> Interrupts {
        let maskable = requests.without(Requests::NON_MASKABLE);
        let candidates = if maskable.has(promoted) { promoted } else { maskable };
        Interrupts::new(requests.has(Requests::NON_MASKABLE), candidates.highest_vector())
    }
}
