//! What the language server and the debug adapter have in common.

pub(crate) mod frames;
pub(crate) mod settings;
pub(crate) mod uri;
