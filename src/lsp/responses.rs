//! What the editor is sent: results, and the parameters of notifications.

use std::collections::BTreeMap;

use serde::Serialize;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Initialized {
    pub server_info: ServerInfo,
    pub capabilities: Capabilities,
}

#[derive(Serialize)]
pub(super) struct ServerInfo {
    pub name: &'static str,
    pub version: &'static str,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Capabilities {
    pub position_encoding: &'static str,
    pub text_document_sync: DocumentSync,
    pub hover_provider: bool,
    pub completion_provider: CompletionOptions,
    pub inlay_hint_provider: bool,
    pub definition_provider: bool,
    pub references_provider: bool,
    pub document_symbol_provider: bool,
    pub rename_provider: RenameOptions,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct DocumentSync {
    pub open_close: bool,
    pub change: u8,
    pub save: bool,
}

#[derive(Serialize)]
pub(super) struct CompletionOptions {}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct RenameOptions {
    pub prepare_provider: bool,
}

/// The protocol's `TextDocumentSyncKind.Full`.
const WHOLE_TEXT: u8 = 1;

pub(super) const INITIALIZED: Initialized = Initialized {
    server_info: ServerInfo { name: "eclock", version: env!("CARGO_PKG_VERSION") },
    capabilities: Capabilities {
        position_encoding: "utf-16",
        text_document_sync: DocumentSync { open_close: true, change: WHOLE_TEXT, save: true },
        hover_provider: true,
        completion_provider: CompletionOptions {},
        inlay_hint_provider: true,
        definition_provider: true,
        references_provider: true,
        document_symbol_provider: true,
        rename_provider: RenameOptions { prepare_provider: true },
    },
};

/// Both are counted from 0, and `character` in units of UTF-16.
#[derive(Clone, Copy, Default, PartialEq, Serialize)]
pub(super) struct Position {
    pub line: usize,
    pub character: usize,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize)]
pub(super) struct Range {
    pub start: Position,
    pub end: Position,
}

#[derive(PartialEq, Serialize)]
pub(super) struct Location {
    pub uri: String,
    pub range: Range,
}

#[derive(Serialize)]
pub(super) struct LogMessage {
    pub r#type: u8,
    pub message: String,
}

impl LogMessage {
    pub fn error(message: &str) -> LogMessage {
        const ERROR: u8 = 1;
        LogMessage { r#type: ERROR, message: format!("eclock: {message}") }
    }
}

#[derive(Serialize)]
pub(super) struct PublishDiagnostics {
    pub uri: String,
    pub diagnostics: Vec<Diagnostic>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub version: Option<i64>,
}

#[derive(PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Diagnostic {
    pub range: Range,
    pub severity: u8,
    pub source: &'static str,
    pub message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub related_information: Option<Vec<RelatedInformation>>,
}

#[derive(PartialEq, Serialize)]
pub(super) struct RelatedInformation {
    pub location: Location,
    pub message: String,
}

#[derive(Serialize)]
pub(super) struct Hover {
    pub contents: Markup,
    pub range: Range,
}

#[derive(Serialize)]
#[serde(tag = "kind", content = "value", rename_all = "camelCase")]
pub(super) enum Markup {
    Plaintext(String),
    Markdown(String),
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct InlayHint {
    pub position: Position,
    pub label: String,
    pub padding_left: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct CompletionItem {
    pub label: String,
    pub kind: u8,
    pub detail: String,
    pub text_edit: TextEdit,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct TextEdit {
    pub range: Range,
    pub new_text: String,
}

#[derive(Serialize)]
pub(super) struct WorkspaceEdit {
    /// By URI.
    pub changes: BTreeMap<String, Vec<TextEdit>>,
}

#[derive(Serialize)]
pub(super) struct SymbolInformation {
    pub name: String,
    pub kind: u8,
    pub location: Location,
}
