//! What the editor sends. Each struct has the fields of the protocol's parameters that eclock reads.

use serde::Deserialize;
use serde_json::Value;

use crate::protocol::lenient::{BadField, Lenient, Nested};

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Initialize {
    pub capabilities: Nested<ClientCapabilities>,
    pub workspace_folders: Lenient<Vec<Nested<WorkspaceFolder>>>,
    pub root_uri: Lenient<String>,
    pub initialization_options: Option<Value>,
}

#[derive(Default, Deserialize)]
pub(super) struct WorkspaceFolder {
    pub uri: Lenient<String>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct ClientCapabilities {
    pub text_document: Nested<DocumentCapabilities>,
    pub workspace: Nested<WorkspaceCapabilities>,
}

#[derive(Default, Deserialize)]
pub(super) struct DocumentCapabilities {
    pub hover: Nested<HoverCapabilities>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct HoverCapabilities {
    pub content_format: Lenient<Vec<Lenient<String>>>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct WorkspaceCapabilities {
    pub inlay_hint: Nested<InlayHintCapabilities>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct InlayHintCapabilities {
    pub refresh_support: Lenient<bool>,
}

#[derive(Default, Deserialize)]
pub(super) struct ConfigurationChange {
    pub settings: Option<Value>,
}

/// What every request and notification about one text has.
#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct InDocument {
    pub text_document: Nested<TextDocument>,
}

impl InDocument {
    pub fn uri(&self) -> Result<&str, BadField> {
        self.text_document.uri.require("textDocument.uri")
    }
}

#[derive(Default, Deserialize)]
pub(super) struct TextDocument {
    pub uri: Lenient<String>,
    pub version: Lenient<i64>,
    pub text: Lenient<String>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct DidChange {
    pub content_changes: Lenient<Vec<Nested<ContentChange>>>,
}

#[derive(Default, Deserialize)]
pub(super) struct ContentChange {
    /// Given for a change to a part of the text, which the server has said that it does not take.
    pub range: Option<Value>,
    pub text: Lenient<String>,
}

#[derive(Default, Deserialize)]
pub(super) struct Position {
    pub line: Lenient<u64>,
    pub character: Lenient<u64>,
}

#[derive(Default, Deserialize)]
pub(super) struct Range {
    pub start: Nested<Position>,
    pub end: Nested<Position>,
}

#[derive(Default, Deserialize)]
pub(super) struct AtPosition {
    pub position: Nested<Position>,
}

#[derive(Default, Deserialize)]
pub(super) struct InRange {
    pub range: Nested<Range>,
}

#[derive(Default, Deserialize)]
pub(super) struct References {
    pub position: Nested<Position>,
    pub context: Nested<ReferenceContext>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct ReferenceContext {
    pub include_declaration: Lenient<bool>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Rename {
    pub position: Nested<Position>,
    pub new_name: Lenient<String>,
}
