//! JSON-RPC messages.

use std::io::{self, BufRead, Write};

use serde_json::{Value, json};

use crate::protocol::frames;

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

pub(super) struct RequestError {
    code: Code,
    pub message: String,
}

pub(super) type Answer = Result<Value, RequestError>;

impl RequestError {
    pub fn new(code: Code, message: impl Into<String>) -> RequestError {
        RequestError { code, message: message.into() }
    }

    pub fn lacking(pointer: &str, kind: &str) -> RequestError {
        RequestError::new(Code::InvalidParams, format!("`{}` must be {kind}", pointer[1..].replace('/', ".")))
    }
}

pub(super) fn string<'a>(params: &'a Value, pointer: &str) -> Result<&'a str, RequestError> {
    params.pointer(pointer).and_then(Value::as_str).ok_or_else(|| RequestError::lacking(pointer, "a string"))
}

pub(super) fn count(params: &Value, pointer: &str) -> Result<usize, RequestError> {
    let number = params.pointer(pointer).and_then(Value::as_u64).and_then(|number| usize::try_from(number).ok());
    number.ok_or_else(|| RequestError::lacking(pointer, "a number from 0 up"))
}

/// `None` at the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> Option<Answer> {
    Some(frames::read(input)?.map_err(|reason| RequestError::new(Code::Parse, reason)))
}

pub(super) fn write(output: &mut impl Write, mut message: Value) -> io::Result<()> {
    message["jsonrpc"] = "2.0".into();
    frames::write(output, &message)
}

pub(super) fn response(id: &Value, answer: Answer) -> Value {
    match answer {
        Ok(result) => json!({ "id": id, "result": result }),
        Err(RequestError { code, message }) => {
            json!({ "id": id, "error": { "code": code as i32, "message": message } })
        }
    }
}
