//! How a launch ends.

use crate::common::{Diagnostic, Error};

pub(crate) enum LaunchError {
    /// The files are at fault.
    Input(Error),
    /// The `Spec` is at fault, and no change to the files would mend it.
    Usage(Diagnostic),
    /// Nothing tells which CPU is meant. A front end can ask the user.
    NoCpu(Diagnostic),
}

impl LaunchError {
    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        match self {
            LaunchError::Input(Error(diagnostics)) => diagnostics,
            LaunchError::Usage(diagnostic) | LaunchError::NoCpu(diagnostic) => vec![diagnostic],
        }
    }
}

impl From<Error> for LaunchError {
    fn from(error: Error) -> LaunchError {
        LaunchError::Input(error)
    }
}

impl From<Diagnostic> for LaunchError {
    fn from(diagnostic: Diagnostic) -> LaunchError {
        LaunchError::Input(diagnostic.into())
    }
}

/// A result, with the warnings that came before it. A step that fails keeps those of the steps before.
#[must_use]
pub(crate) struct Outcome<T> {
    pub warnings: Vec<Diagnostic>,
    pub result: Result<T, LaunchError>,
}

impl<T> Outcome<T> {
    pub(super) fn of(work: impl FnOnce(&mut Vec<Diagnostic>) -> Result<T, LaunchError>) -> Outcome<T> {
        let mut warnings = Vec::new();
        let result = work(&mut warnings);
        Outcome { warnings, result }
    }

    /// Moves the warnings to the end of a list.
    pub fn warn_into(self, warnings: &mut Vec<Diagnostic>) -> Result<T, LaunchError> {
        warnings.extend(self.warnings);
        self.result
    }

    /// The value if there is one, and the warnings followed by any errors.
    pub fn into_parts(self) -> (Option<T>, Vec<Diagnostic>) {
        match self.result {
            Ok(value) => (Some(value), self.warnings),
            Err(error) => (None, [self.warnings, error.into_diagnostics()].concat()),
        }
    }
}
