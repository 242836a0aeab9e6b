//! Warnings about a running program, each given once.

use crate::common::Banked;

#[derive(Clone, Debug, Default)]
pub(crate) struct Warnings {
    /// The topics that have been warned of.
    given: Vec<Box<str>>,
    /// The warnings that nobody has taken yet.
    pending: Vec<Warning>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Warning {
    pub message: String,
    /// An address within the instruction that caused it.
    pub address: Option<Banked>,
}

impl Warnings {
    /// Gives the warning unless one on the same `topic` has been given.
    pub fn once(&mut self, topic: &str, message: impl FnOnce() -> String) {
        if !self.given.iter().any(|given| **given == *topic) {
            self.given.push(topic.into());
            self.pending.push(Warning { message: message(), address: None });
        }
    }

    /// `what` is the subject of the message, as in "the clock monitor".
    pub fn not_modelled(&mut self, what: &str) {
        self.once(what, || format!("{what} is not modelled"));
    }

    pub fn any_unplaced(&self) -> bool {
        self.pending.last().is_some_and(|warning| warning.address.is_none())
    }

    /// Blames the instruction at `address` for the warnings that have no place yet.
    pub fn place(&mut self, address: Banked) {
        for warning in &mut self.pending {
            warning.address.get_or_insert(address);
        }
    }

    pub fn take(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.pending)
    }
}
