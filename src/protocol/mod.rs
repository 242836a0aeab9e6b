//! What the language server, the debug adapter and the workbench have in common: JSON messages from a client.

pub(crate) mod frames;
pub(crate) mod lenient;
pub(crate) mod settings;
pub(crate) mod uri;

/// A typed message as JSON.
pub(crate) fn to_json(message: impl serde::Serialize) -> serde_json::Value {
    serde_json::to_value(message).expect("no message has a map whose keys are not text")
}
