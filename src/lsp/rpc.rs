//! The envelopes of JSON-RPC, and its errors.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::responses::{LogMessage, PublishDiagnostics};
use crate::protocol::lenient::{BadField, Lenient, even_null};
use crate::protocol::to_json;

/// A request, a notification or a response, as its fields say.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Incoming {
    #[serde(deserialize_with = "even_null")]
    pub id: Option<Value>,
    pub method: Lenient<String>,
    /// One of the structs in `requests.rs`, as `method` says.
    pub params: Value,
    #[serde(deserialize_with = "even_null")]
    result: Option<Value>,
    #[serde(deserialize_with = "even_null")]
    error: Option<Value>,
}

impl Incoming {
    /// Its id, if a response could carry that.
    pub fn valid_id(&self) -> Option<&Value> {
        self.id.as_ref().filter(|id| id.is_string() || id.is_i64())
    }

    pub fn is_response(&self) -> bool {
        self.result.is_some() || self.error.is_some()
    }
}

#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Outgoing {
    Success {
        id: Value,
        result: Value,
    },
    Failure {
        id: Value,
        error: RequestError,
    },
    /// No request of the server's has parameters.
    Request {
        id: u32,
        method: &'static str,
    },
    Notification(Notification),
}

#[derive(Serialize)]
#[serde(tag = "method", content = "params")]
pub(super) enum Notification {
    #[serde(rename = "textDocument/publishDiagnostics")]
    PublishDiagnostics(PublishDiagnostics),
    #[serde(rename = "window/logMessage")]
    LogMessage(LogMessage),
    #[serde(rename = "window/showMessage")]
    ShowMessage(LogMessage),
}

impl Outgoing {
    /// The id is null if the request's could not be read.
    pub fn response(id: Option<&Value>, answer: Answer<Value>) -> Outgoing {
        let id = id.cloned().unwrap_or_default();
        match answer {
            Ok(result) => Outgoing::Success { id, result },
            Err(error) => Outgoing::Failure { id, error },
        }
    }

    pub fn into_json(self) -> Value {
        #[derive(Serialize)]
        struct Versioned {
            #[serde(flatten)]
            message: Outgoing,
            jsonrpc: &'static str,
        }
        to_json(Versioned { message: self, jsonrpc: "2.0" })
    }
}

pub(super) type Answer<T> = Result<T, RequestError>;

#[derive(Serialize)]
pub(super) struct RequestError {
    code: i32,
    pub message: String,
}

#[derive(Clone, Copy)]
pub(super) enum Code {
    Parse = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    Internal = -32603,
    NotInitialized = -32002,
    RequestFailed = -32803,
}

impl RequestError {
    pub fn new(code: Code, message: impl Into<String>) -> RequestError {
        RequestError { code: code as i32, message: message.into() }
    }
}

impl From<BadField> for RequestError {
    fn from(BadField(message): BadField) -> RequestError {
        RequestError::new(Code::InvalidParams, message)
    }
}
