//! Things that a running program should hear about, once each.

#[derive(Clone, Debug, Default)]
pub(crate) struct Warnings {
    given: Vec<Box<str>>,
    fresh: Vec<Warning>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Warning {
    pub message: String,
    /// An address within the instruction that caused it.
    pub address: Option<u32>,
}

impl Warnings {
    /// Gives the warning unless one on the same `topic` has been given.
    pub fn once(&mut self, topic: &str, message: impl FnOnce() -> String) {
        if !self.given.iter().any(|given| **given == *topic) {
            self.given.push(topic.into());
            self.fresh.push(Warning { message: message(), address: None });
        }
    }

    /// `what` starts a sentence.
    pub fn not_modelled(&mut self, what: &str) {
        self.once(what, || format!("{what} is not modelled"));
    }

    pub fn any_unplaced(&self) -> bool {
        self.fresh.last().is_some_and(|warning| warning.address.is_none())
    }

    /// Blames the instruction at `address` for the warnings that have no place yet.
    pub fn place(&mut self, address: u32) {
        for warning in &mut self.fresh {
            warning.address.get_or_insert(address);
        }
    }

    pub fn take(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.fresh)
    }
}
