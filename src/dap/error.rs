//! Why a request fails.

use crate::common::Diagnostic;
use crate::protocol::lenient::BadField;

pub(super) type Answer<T> = Result<T, RequestError>;

pub(super) struct RequestError {
    pub id: Cause,
    pub message: String,
}

/// An error's `id`.
#[derive(Clone, Copy)]
pub(super) enum Cause {
    Other = 1,
    /// An editor can ask the user which it is.
    NoCpu = 2,
}

impl RequestError {
    pub fn new(message: impl Into<String>) -> RequestError {
        RequestError { id: Cause::Other, message: message.into() }
    }
}

impl From<BadField> for RequestError {
    fn from(BadField(message): BadField) -> RequestError {
        RequestError::new(message)
    }
}

impl From<Diagnostic> for RequestError {
    fn from(diagnostic: Diagnostic) -> RequestError {
        RequestError::new([vec![diagnostic.message], diagnostic.help].concat().join("; "))
    }
}
