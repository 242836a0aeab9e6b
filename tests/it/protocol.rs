//! What the editors that test `lsp` and `dap` have in common.

use std::io::{BufRead, Write};
use std::process::Child;

use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;

/// A field that the specification lacks would be lost on the way through its type.
#[track_caller]
pub fn conforms<T: DeserializeOwned + Serialize>(value: &Value) {
    let typed: T = serde_json::from_value(value.clone()).unwrap_or_else(|error| panic!("{error}: {value}"));
    assert_eq!(&serde_json::to_value(typed).unwrap(), value);
}

pub fn send_bytes(server: &Child, bytes: &[u8]) {
    server.stdin.as_ref().unwrap().write_all(bytes).unwrap();
}

pub fn send_framed(server: &Child, body: &str) {
    send_bytes(server, format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
}

pub fn receive(output: &mut impl BufRead) -> Value {
    let mut header = String::new();
    output.read_line(&mut header).unwrap();
    let length: usize = header.strip_prefix("Content-Length: ").unwrap().trim().parse().unwrap();
    let mut body = vec![0; "\r\n".len() + length];
    output.read_exact(&mut body).unwrap();
    serde_json::from_slice(&body).unwrap()
}
