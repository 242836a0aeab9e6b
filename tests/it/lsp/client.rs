//! An editor, which checks what it sends and receives against the types generated from the protocol's specification.

use std::io::BufReader;
use std::process::{Child, ChildStdout, Stdio};

use gen_lsp_types as spec;
use serde_json::{Value, json};

use crate::protocol::{conforms, receive, send_bytes, send_framed};
use crate::support::Scratch;

pub struct Editor {
    pub scratch: Scratch,
    server: Child,
    output: BufReader<ChildStdout>,
    version: u32,
}

impl Editor {
    pub fn start(options: Value) -> Editor {
        let scratch = Scratch::new();
        let mut server = scratch.command().arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let mut editor = Editor { scratch, server, output, version: 0 };
        assert_eq!(editor.request("shutdown", Value::Null)["error"]["code"], -32002);
        let capabilities = json!({ "textDocument": { "hover": { "contentFormat": ["markdown"] } } });
        let params = json!({
            "processId": null, "rootUri": editor.uri(""), "capabilities": capabilities, "initializationOptions": options,
        });
        conforms::<spec::InitializeResult>(&editor.request("initialize", params)["result"]);
        editor.notify("initialized", json!({}));
        editor
    }

    pub fn uri(&self, name: &str) -> String {
        let path = self.scratch.path("").canonicalize().unwrap().join(name);
        format!("file://{}", path.display()).replace(' ', "%20")
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        send_bytes(&self.server, bytes);
    }

    pub fn send(&mut self, body: &str) {
        send_framed(&self.server, body);
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let message = receive(&mut self.output);
            assert_eq!(message["jsonrpc"], "2.0");
            match message["method"].as_str() {
                Some("textDocument/publishDiagnostics") => {
                    conforms::<spec::PublishDiagnosticsParams>(&message["params"])
                }
                Some(_) => conforms::<spec::ShowMessageParams>(&message["params"]),
                None => assert_ne!(message.get("result").is_some(), message["error"]["message"].is_string()),
            }
            if is_wanted(&message) {
                return message;
            }
        }
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(&json!({ "jsonrpc": "2.0", "id": method, "method": method, "params": params }).to_string());
        self.wait_for(|message| message["id"] == method)
    }

    /// Gives the diagnostics, as does `change`.
    pub fn open(&mut self, name: &str, text: &str) -> Vec<Value> {
        self.version += 1;
        let document = json!({ "uri": self.uri(name), "languageId": "asm", "version": self.version, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        self.diagnostics(name, self.version.into())
    }

    pub fn change(&mut self, name: &str, text: &str) -> Vec<Value> {
        self.version += 1;
        let document = json!({ "uri": self.uri(name), "version": self.version });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
        );
        self.diagnostics(name, self.version.into())
    }

    pub fn diagnostics(&mut self, name: &str, version: Value) -> Vec<Value> {
        let uri = self.uri(name);
        let message = self.wait_for(|it| it["params"]["uri"] == uri && it["params"]["version"] == version);
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// The result of a request about a position, or else its error.
    pub fn ask(&mut self, method: &str, name: &str, (line, character): (usize, usize), mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri(name) });
        params["position"] = json!({ "line": line, "character": character });
        let response = self.request(&format!("textDocument/{method}"), params);
        let Some(result) = response.get("result") else { return response["error"].clone() };
        match method {
            "hover" => conforms::<Option<spec::Hover>>(result),
            "definition" | "references" => conforms::<Option<Vec<spec::Location>>>(result),
            "prepareRename" => conforms::<Option<spec::Range>>(result),
            "rename" => conforms::<Option<spec::WorkspaceEdit>>(result),
            "completion" => conforms::<Option<Vec<spec::CompletionItem>>>(result),
            "documentSymbol" => conforms::<Option<Vec<spec::SymbolInformation>>>(result),
            _ => conforms::<Option<Vec<spec::InlayHint>>>(result),
        }
        result.clone()
    }

    pub fn exit(mut self) -> i32 {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code().unwrap()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        // This closes its input, which ends it.
        self.server.wait().unwrap();
    }
}
