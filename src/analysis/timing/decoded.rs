//! An instruction with all that is worked out about it only once.

use super::effect::{Effect, Place};
use super::probe::{Probe, Values};
use super::state::Byte;
use super::writes::Patch;
use crate::analysis::space::Space;
use crate::analysis::step::Step;

pub(super) struct Decoded {
    pub step: Step,
    pub patch: Patch,
    pub effect: Effect,
    pub probe: Probe,
}

/// [`Values`], with which of their bits are known.
pub(super) type Partial = [Byte; 13];

/// The values after an instruction if it goes on to the next one, and if it branches.
pub(super) type Results = [Option<Partial>; 2];

impl Decoded {
    pub fn new(space: &Space, step: Step, patch: Patch) -> Decoded {
        let probe = Probe::new(&step.instruction, space.bytes_from(step.address));
        Decoded { step, patch, effect: Effect::of(&step.instruction), probe }
    }

    pub fn writes_operand(&self) -> bool {
        self.effect.writes.iter().any(|place| matches!(place, Place::Operand(_)))
    }

    /// Runs it on every value of the bits that are not known, and joins the results.
    pub fn try_all(&self, inputs: &Partial, operand_bytes: usize) -> Results {
        let open = |at: usize| (0..8).filter(move |bit| inputs[at].bits().1 >> bit & 1 == 0).map(move |bit| (at, bit));
        let open: Vec<(usize, u8)> = (0..inputs.len()).flat_map(open).collect();
        let mut results: Results = [None; 2];
        for choice in 0..1_u32 << open.len() {
            let mut values: Values = inputs.map(|byte| byte.bits().0);
            for (index, &(at, bit)) in open.iter().enumerate() {
                values[at] |= (choice >> index & 1) as u8 * (1 << bit);
            }
            let (after, is_taken) = self.probe.run(values, operand_bytes);
            let joined = results[usize::from(is_taken)].get_or_insert(after.map(Byte::exactly));
            for (byte, value) in joined.iter_mut().zip(after) {
                *byte = byte.join(Byte::exactly(value));
            }
        }
        results
    }
}
