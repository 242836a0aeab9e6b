//! Why a command did not succeed, and the exit status for each cause.

use super::messages;
use crate::common::{Diagnostic, Error};
use crate::launch::{LaunchError, Outcome};

pub(super) enum Failure {
    /// The input is at fault: exit status 1.
    Input(Error),
    /// The input is at fault, and the user has been told why: exit status 1.
    Reported,
    /// The command line is at fault: exit status 2.
    Usage(Diagnostic),
    /// Whoever read the output has gone, which is no fault.
    ClosedPipe,
}

impl Failure {
    /// Tells the user, and gives the exit status.
    pub fn show(self) -> u8 {
        let status = match self {
            Failure::ClosedPipe => 0,
            Failure::Input(_) | Failure::Reported => 1,
            Failure::Usage(_) => 2,
        };
        messages::show(&self.into_diagnostics());
        status
    }

    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        match self {
            Failure::Input(Error(diagnostics)) => diagnostics,
            Failure::Usage(diagnostic) => vec![diagnostic],
            Failure::Reported | Failure::ClosedPipe => Vec::new(),
        }
    }
}

/// Shows the warnings of a launch, and leaves its error to the caller.
pub(super) fn show_warnings<T>(outcome: Outcome<T>) -> Result<T, LaunchError> {
    messages::show(&outcome.warnings);
    outcome.result
}

impl From<LaunchError> for Failure {
    fn from(error: LaunchError) -> Failure {
        match error {
            LaunchError::Input(error) => Failure::Input(error),
            LaunchError::Usage(diagnostic) | LaunchError::NoCpu(diagnostic) => Failure::Usage(diagnostic),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::Input(error)
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Failure {
        Failure::Input(diagnostic.into())
    }
}
