//! What the editor is sent: responses, their bodies, and events. A field that is `None` is left out on the way.

use serde::Serialize;
use serde_json::Value;

#[derive(Serialize)]
pub(super) struct Numbered {
    #[serde(flatten)]
    pub message: Outgoing,
    pub seq: u64,
}

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "camelCase")]
pub(super) enum Outgoing {
    Response(Response),
    Event(Event),
}

#[derive(Serialize)]
pub(super) struct Response {
    pub request_seq: i64,
    pub command: String,
    pub success: bool,
    /// One of the structs below, as `command` and `success` say.
    pub body: Value,
    pub message: Option<String>,
}

#[derive(Serialize)]
#[serde(tag = "event", content = "body", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(super) enum Event {
    Initialized,
    Output {
        category: Category,
        output: String,
        source: Option<Source>,
        line: Option<u32>,
    },
    Stopped {
        #[serde(flatten)]
        details: StopDetails,
        reason: StopKind,
        thread_id: u32,
        all_threads_stopped: bool,
    },
    Breakpoint {
        reason: &'static str,
        breakpoint: Breakpoint,
    },
    Invalidated {
        areas: [&'static str; 2],
    },
    Exited {
        exit_code: u8,
    },
    Terminated,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Category {
    Console,
    Stdout,
    Stderr,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum StopKind {
    Entry,
    Step,
    Pause,
    Goto,
    Exception,
    Breakpoint,
    #[serde(rename = "function breakpoint")]
    FunctionBreakpoint,
    #[serde(rename = "instruction breakpoint")]
    InstructionBreakpoint,
    #[serde(rename = "data breakpoint")]
    DataBreakpoint,
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct StopDetails {
    pub description: Option<&'static str>,
    pub text: Option<String>,
    pub hit_breakpoint_ids: Option<Vec<u32>>,
}

#[derive(Serialize)]
pub(super) struct Failed {
    pub error: ErrorMessage,
}

#[derive(Serialize)]
pub(super) struct ErrorMessage {
    pub id: u8,
    pub format: &'static str,
    pub variables: ErrorVariables,
}

#[derive(Serialize)]
pub(super) struct ErrorVariables {
    pub reason: String,
}

#[derive(Serialize)]
pub(super) struct Empty {}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Capabilities {
    pub supports_configuration_done_request: bool,
    pub supports_conditional_breakpoints: bool,
    pub supports_hit_conditional_breakpoints: bool,
    pub supports_log_points: bool,
    pub supports_function_breakpoints: bool,
    pub supports_instruction_breakpoints: bool,
    pub supports_data_breakpoints: bool,
    pub supports_data_breakpoint_bytes: bool,
    pub supports_step_back: bool,
    pub supports_stepping_granularity: bool,
    pub supports_goto_targets_request: bool,
    pub supports_evaluate_for_hovers: bool,
    pub supports_set_variable: bool,
    pub supports_set_expression: bool,
    pub supports_read_memory_request: bool,
    pub supports_write_memory_request: bool,
    pub supports_disassemble_request: bool,
    pub supports_terminate_request: bool,
}

pub(super) const CAPABILITIES: Capabilities = Capabilities {
    supports_configuration_done_request: true,
    supports_conditional_breakpoints: true,
    supports_hit_conditional_breakpoints: true,
    supports_log_points: true,
    supports_function_breakpoints: true,
    supports_instruction_breakpoints: true,
    supports_data_breakpoints: true,
    supports_data_breakpoint_bytes: true,
    supports_step_back: true,
    supports_stepping_granularity: true,
    supports_goto_targets_request: true,
    supports_evaluate_for_hovers: true,
    supports_set_variable: true,
    supports_set_expression: true,
    supports_read_memory_request: true,
    supports_write_memory_request: true,
    supports_disassemble_request: true,
    supports_terminate_request: true,
};

#[derive(Serialize)]
pub(super) struct Threads {
    pub threads: Vec<Thread>,
}

#[derive(Serialize)]
pub(super) struct Thread {
    pub id: u32,
    pub name: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Continued {
    pub all_threads_continued: bool,
}

#[derive(Clone, Serialize)]
pub(super) struct Source {
    pub name: String,
    pub path: String,
}

#[derive(Serialize)]
pub(super) struct Breakpoints {
    pub breakpoints: Vec<Breakpoint>,
}

#[derive(Clone, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Breakpoint {
    pub verified: bool,
    /// Why it is not verified: `pending` or `failed`.
    pub reason: Option<&'static str>,
    pub message: Option<String>,
    pub instruction_reference: Option<String>,
    pub source: Option<Source>,
    pub line: Option<u32>,
    pub id: u32,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct StackTrace {
    pub stack_frames: Vec<StackFrame>,
    pub total_frames: usize,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct StackFrame {
    pub id: u32,
    pub name: String,
    pub source: Option<Source>,
    pub line: u32,
    pub column: u32,
    pub instruction_pointer_reference: String,
}

#[derive(Serialize)]
pub(super) struct GotoTargets {
    pub targets: Vec<GotoTarget>,
}

#[derive(Serialize)]
pub(super) struct GotoTarget {
    pub id: u32,
    pub label: String,
    pub line: u32,
}

#[derive(Serialize)]
pub(super) struct Scopes {
    pub scopes: Vec<Scope>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Scope {
    pub name: &'static str,
    pub variables_reference: usize,
    pub expensive: bool,
    pub presentation_hint: Option<&'static str>,
}

/// What every answer about a value has beside its text.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct References {
    /// Zero if it cannot be opened.
    pub variables_reference: usize,
    pub indexed_variables: Option<u32>,
    pub memory_reference: Option<String>,
}

/// Also the body for `setVariable` and `setExpression`.
#[derive(Serialize)]
pub(super) struct ShownValue {
    pub value: String,
    #[serde(flatten)]
    pub references: References,
}

#[derive(Serialize)]
pub(super) struct Evaluation {
    pub result: String,
    #[serde(flatten)]
    pub references: References,
}

#[derive(Serialize)]
pub(super) struct Variables {
    pub variables: Vec<Variable>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Variable {
    #[serde(flatten)]
    pub shown: ShownValue,
    pub presentation_hint: Option<PresentationHint>,
    pub name: String,
    pub evaluate_name: Option<String>,
}

#[derive(Serialize)]
pub(super) struct PresentationHint {
    pub attributes: [&'static str; 1],
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct DataBreakpointInfo {
    /// Sent as null if it cannot be watched.
    pub data_id: Option<String>,
    pub description: String,
    pub access_types: Option<[&'static str; 3]>,
    pub can_persist: Option<bool>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Memory {
    pub address: String,
    /// In base64.
    pub data: Option<String>,
    pub unreadable_bytes: Option<u64>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Written {
    pub bytes_written: usize,
}

#[derive(Serialize)]
pub(super) struct Disassembly {
    pub instructions: Vec<Instruction>,
}

#[derive(Clone, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Instruction {
    pub address: String,
    pub instruction_bytes: Option<String>,
    pub instruction: String,
    pub symbol: Option<String>,
    pub location: Option<Source>,
    pub line: Option<u32>,
    pub presentation_hint: Option<&'static str>,
}
