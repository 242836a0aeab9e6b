//! The results of `eclock run` that need to see every instruction.

use crate::cli::output::Output;
use crate::debug::{HintRecorder, Profile, Program, Step, Trace};
use crate::launch::Observer;
use crate::machine::Machine;

pub(super) struct Observers<'a> {
    pub program: &'a Program,
    pub trace: Option<(Trace, Output)>,
    pub profile: Option<Profile>,
    pub hints: Option<(HintRecorder, Output)>,
}

impl Observer for Observers<'_> {
    fn is_active(&self) -> bool {
        let is_tracing = self.trace.as_ref().is_some_and(|(_, file)| file.is_open());
        is_tracing || self.profile.is_some() || self.hints.is_some()
    }

    #[inline]
    fn observe(&mut self, step: &Step, machine: &Machine) {
        if let Some((trace, file)) = &mut self.trace
            && file.is_open()
        {
            trace.record(step, machine, self.program);
        }
        if let Some(profile) = &mut self.profile {
            profile.record(step, machine);
        }
        if let Some((recorder, _)) = &mut self.hints {
            recorder.record(step, machine);
        }
    }
}
