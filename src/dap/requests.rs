//! What the editor sends. Each struct has the fields of the protocol's arguments that eclock reads.

use serde::Deserialize;
use serde_json::Value;

use crate::protocol::lenient::{Lenient, Nested};
use crate::protocol::settings::Strings;

#[derive(Default, Deserialize)]
pub(super) struct Request {
    pub seq: Lenient<i64>,
    pub r#type: Lenient<String>,
    pub command: Lenient<String>,
    /// One of the structs below, as `command` says.
    pub arguments: Option<Value>,
}

#[derive(Default, Deserialize)]
pub(super) struct NoArguments {}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Initialize {
    #[serde(rename = "clientID")]
    pub client_id: Lenient<String>,
    pub lines_start_at1: Lenient<bool>,
    pub columns_start_at1: Lenient<bool>,
    pub path_format: Lenient<String>,
    pub supports_invalidated_event: Lenient<bool>,
}

/// `docs/debug-adapter.md` describes these keys.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Launch {
    pub program: Lenient<String>,
    pub files: Strings,
    pub cwd: Strings,
    pub cpu: Strings,
    pub machine: Strings,
    pub dialect: Strings,
    pub include: Strings,
    pub define: Strings,
    pub allow: Strings,
    pub args: Strings,
    pub no_debug: Lenient<bool>,
    pub real_time: Lenient<bool>,
    pub stop_on_entry: Lenient<bool>,
}

#[derive(Default, Deserialize)]
pub(super) struct Source {
    pub path: Lenient<String>,
}

/// Of all four requests that set breakpoints.
#[derive(Default, Deserialize)]
pub(super) struct SetBreakpoints {
    pub source: Nested<Source>,
    /// Each is a [`Breakpoint`]. It is kept as sent, since any field at all tells it from an earlier one.
    pub breakpoints: Option<Lenient<Vec<Value>>>,
    /// What old editors send in place of `breakpoints`.
    pub lines: Lenient<Vec<Value>>,
}

/// A breakpoint of any kind. The request that it comes in says which fields count.
#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Breakpoint {
    pub line: Lenient<u32>,
    pub name: Lenient<String>,
    pub instruction_reference: Lenient<String>,
    pub offset: Lenient<i64>,
    pub data_id: Lenient<String>,
    pub access_type: Lenient<String>,
    pub condition: Lenient<String>,
    pub hit_condition: Lenient<String>,
    pub log_message: Lenient<String>,
}

#[derive(Default, Deserialize)]
pub(super) struct Step {
    pub granularity: Lenient<String>,
}

#[derive(Default, Deserialize)]
pub(super) struct GotoTargets {
    pub source: Nested<Source>,
    pub line: Lenient<u32>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Goto {
    pub target_id: Lenient<u32>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct StackTrace {
    pub start_frame: Lenient<u64>,
    pub levels: Lenient<u64>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Variables {
    pub variables_reference: Lenient<u32>,
    pub filter: Lenient<String>,
    pub start: Lenient<u64>,
    pub count: Lenient<u64>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct SetVariable {
    pub variables_reference: Lenient<u32>,
    pub name: Lenient<String>,
    pub value: Lenient<String>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct DataBreakpointInfo {
    pub variables_reference: Lenient<u32>,
    pub name: Lenient<String>,
    pub bytes: Lenient<u64>,
}

#[derive(Default, Deserialize)]
pub(super) struct Evaluate {
    pub expression: Lenient<String>,
    pub context: Lenient<String>,
}

#[derive(Default, Deserialize)]
pub(super) struct SetExpression {
    pub expression: Lenient<String>,
    pub value: Lenient<String>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct ReadMemory {
    pub memory_reference: Lenient<String>,
    pub offset: Lenient<i64>,
    pub count: Lenient<u32>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct WriteMemory {
    pub memory_reference: Lenient<String>,
    pub offset: Lenient<i64>,
    pub data: Lenient<String>,
    pub allow_partial: Lenient<bool>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Disassemble {
    pub memory_reference: Lenient<String>,
    pub offset: Lenient<i64>,
    pub instruction_offset: Lenient<i64>,
    pub instruction_count: Lenient<u32>,
}
