//! What a check has found.

pub(super) struct Finding {
    /// The check's name, which reports give.
    pub check: &'static str,
    pub message: String,
    /// What to do about it.
    pub help: String,
}

impl Finding {
    pub fn new(check: &'static str, message: impl Into<String>, help: impl Into<String>) -> Finding {
        Finding { check, message: message.into(), help: help.into() }
    }
}
