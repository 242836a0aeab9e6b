//! The server of `eclock ui`. The page itself is tested in `tests/browser`.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::{Value, json};

use crate::support::Scratch;

const SOURCE: &str = " ORG $C000\n LDAA #1\n BRA *\n";

struct Workbench {
    child: Child,
    host: String,
    token: String,
}

impl Workbench {
    fn start(scratch: &Scratch) -> Workbench {
        Workbench::start_on(scratch, "hc11")
    }

    fn start_on(scratch: &Scratch, cpu: &str) -> Workbench {
        let arguments = ["ui", "a.asm", "--cpu", cpu, "--no-open"];
        let mut child = scratch.command().args(arguments).stdout(Stdio::piped()).spawn().unwrap();
        let url = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let pieces: Vec<&str> = url.split('/').collect();
        Workbench { child, host: pieces[2].into(), token: pieces[3].into() }
    }

    fn send(&self, line: &str, headers: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        let request = format!("{line} HTTP/1.1\r\n{headers}Content-Length: {}\r\n\r\n{body}", body.len());
        stream.write_all(request.as_bytes()).unwrap();
        stream.shutdown(std::net::Shutdown::Write).unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        (response[9..12].parse().unwrap(), response.split_once("\r\n\r\n").unwrap().1.into())
    }

    fn post(&self, body: &str) -> (u16, String) {
        self.send(&format!("POST /{}/state", self.token), &format!("Host: {}\r\n", self.host), body)
    }

    fn ask(&self, command: Value) -> Value {
        serde_json::from_str(&self.post(&json!({"command": command}).to_string()).1).unwrap()
    }

    fn version(&self) -> Value {
        self.ask(Value::Null)["outline"]["sources"][0]["version"].clone()
    }
}

impl Drop for Workbench {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn the_eeprom_is_said_not_to_be_saved() {
    let scratch = Scratch::new();
    let mut command = scratch.write("a.asm", SOURCE).command();
    command.args("ui a.asm --cpu hc11 --no-open --eeprom kept.s19".split(' '));
    let child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let mut bench = Workbench { child, host: String::new(), token: String::new() };
    let lines = BufReader::new(bench.child.stderr.take().unwrap()).lines();
    // The server says no more after that, so a missing warning must not be waited for without end.
    let (sender, said) = std::sync::mpsc::channel();
    std::thread::spawn(move || lines.map_while(Result::ok).try_for_each(|line| sender.send(line)));
    let mut said = std::iter::from_fn(|| said.recv_timeout(std::time::Duration::from_secs(60)).ok());
    assert!(said.any(|line| line.contains("reads kept.s19, and does not save the EEPROM")));
}

#[test]
fn a_read_only_file_is_not_saved() {
    let scratch = Scratch::new();
    let bench = Workbench::start(scratch.write("a.asm", SOURCE));
    let mut permissions = scratch.path("a.asm").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(scratch.path("a.asm"), permissions).unwrap();
    let answer = bench.ask(json!({"do": "save", "file": "a.asm", "version": bench.version(), "text": " NOP\n"}));
    assert_eq!(answer["error"], "cannot write a.asm: it is read-only");
    assert_eq!(scratch.read("a.asm"), SOURCE.as_bytes());
}

#[test]
fn a_request_needs_the_token_and_the_servers_own_host_and_origin() {
    let scratch = Scratch::new();
    let bench = Workbench::start(scratch.write("a.asm", SOURCE));
    assert!(bench.host.starts_with("127.0.0.1:"));
    assert_ne!(bench.token, Workbench::start(&scratch).token);
    let (own, token) = (format!("Host: {}\r\n", bench.host), format!("/{}", bench.token));
    for (method, path, body) in [("GET", "/", ""), ("GET", "/main.js", ""), ("POST", "/state", "{}")] {
        let status = |token: &str, headers: &str| bench.send(&format!("{method} {token}{path}"), headers, body).0;
        assert_eq!(status(&token, &format!("{own}Origin: http://{}\r\n", bench.host)), 200);
        for wrong in ["", "/", &token[..32], &format!("/{}", "0".repeat(32))] {
            assert_eq!(status(wrong, &own), 403, "{wrong}");
        }
        let origins =
            ["http://foreign.invalid", "null", "http://127.0.0.1:1"].map(|it| format!("{own}Origin: {it}\r\n"));
        for headers in origins.into_iter().chain([own.replace("127.0.0.1", "foreign.invalid"), String::new()]) {
            assert_eq!(status(&token, &headers), 403, "{headers}");
        }
    }
    assert_eq!(bench.send(&format!("GET {token}/../a.asm"), &own, "").0, 404);
    assert_eq!([bench.post("{").0, bench.post(r#"{"view": 1, "command": []}"#).0], [400, 200]);
}

#[test]
fn saving_touches_no_other_file_and_no_change_made_on_disk() {
    let scratch = Scratch::new();
    let bench = Workbench::start(scratch.write("a.asm", SOURCE).write("other.asm", SOURCE));
    let version = bench.version();
    let refusal = |file| bench.ask(json!({"do": "save", "file": file, "version": version, "text": " NOP\n"}));
    assert_eq!(refusal("other.asm")["error"], "other.asm is not one of the program's sources");
    scratch.write("a.asm", " RTS\n");
    assert_eq!(refusal("a.asm")["error"], "a.asm has changed on disk, so it was not saved");
    assert_eq!([scratch.read("a.asm"), scratch.read("other.asm")], [b" RTS\n", SOURCE.as_bytes()]);
}

#[test]
fn saving_keeps_the_encoding_and_the_line_ends() {
    let scratch = Scratch::new();
    let bench = Workbench::start(scratch.write("a.asm", b"* a\xF1o del caf\xE9\r\n ORG $C000\r\n NOP\r\n"));
    let text = "* café\n ORG $C000\n LDAA #7\n";
    let answer = bench.ask(json!({"do": "save", "file": "a.asm", "version": bench.version(), "text": text}));
    assert_eq!(scratch.read("a.asm"), b"* caf\xE9\r\n ORG $C000\r\n LDAA #7\r\n");
    let listing = json!([{"line": 3, "address": 0xC000, "bytes": [0x86, 7], "cycles": "2"}]);
    assert_eq!(answer["outline"]["sources"][0]["listing"], listing);
}

#[test]
fn a_missing_file_is_an_error() {
    Scratch::new().eclock("ui gone.asm --cpu hc11 --no-open").fails(1, &["cannot read gone.asm"]);
}

#[test]
fn texts_are_checked_without_being_saved_or_run() {
    let scratch = Scratch::new();
    scratch.write("a.asm", " ORG $C000\n INCLUDE \"b.inc\"\n LDAA #SIZE\n").write("b.inc", "SIZE EQU 1\n");
    let bench = Workbench::start(&scratch);
    let check = |drafts| bench.ask(json!({"do": "check", "drafts": drafts}));
    let answer = check(json!({"b.inc": "COUNT EQU 1\n"}));
    assert_eq!(answer["checked"][0]["place"], json!({"file": "a.asm", "line": 3}));
    assert_eq!((&answer["build"], &answer["state"]["status"]), (&json!(1), &json!("At the beginning")));
    let both = json!({"b.inc": "COUNT EQU 1\n", "a.asm": " INCLUDE \"./b.inc\"\n ORG $C000\n LDAA #COUNT\n"});
    assert_eq!(check(both)["checked"], json!([]));
    assert_eq!(check(json!({"c.asm": ""}))["error"], "c.asm is not one of the program's sources");
    assert_eq!(scratch.read("b.inc"), b"SIZE EQU 1\n");
}

#[test]
fn a_watch_follows_its_label_from_build_to_build() {
    let source = |tail: &str| format!(" ORG $C000\nloop LDX $C100\n INX\n STX $C100\n BRA loop\n{tail}");
    let scratch = Scratch::new();
    let bench = Workbench::start(scratch.write("a.asm", source(" ORG $C200\ncount FDB 0\n")));
    let watch = |kind, text| bench.ask(json!({"do": "watch", "kind": kind, "text": text}));
    let save = |text| bench.ask(json!({"do": "save", "file": "a.asm", "version": bench.version(), "text": text}));
    let run = |verb| {
        bench.ask(json!({"do": verb}));
        std::iter::repeat_with(|| bench.ask(Value::Null)).find(|answer| answer["state"]["isRunning"] == false).unwrap()
    };
    for (kind, text) in [("write", "a"), ("write", "gone"), ("write", "count if gone"), ("write", ""), ("no", "count")]
    {
        assert!(watch(kind, text)["error"].is_string(), "{kind} {text}");
    }
    assert_eq!(watch("read", "count if count == 3")["watches"][0]["address"], 0xC200);
    assert!(save(source(""))["watches"][0]["error"].as_str().unwrap().contains("count"));
    save(source(" ORG $C100\ncount FDB 0\n"));
    let answer = run("run");
    assert_eq!(answer["state"]["status"], "At a watchpoint: $C100 (count) was read by $C000 (loop)");
    assert_eq!(answer["watches"][0]["bytes"], json!([0, 3]));
    watch("reach", "a.asm:5 if x == 2");
    // Going back, the read that has just been made comes first.
    assert_eq!(run("reverse")["state"]["place"]["line"], 2);
    let answer = run("reverse");
    assert_eq!((&answer["state"]["place"]["line"], &answer["watches"][0]["bytes"]), (&json!(5), &json!([0, 2])));
    assert_eq!(bench.ask(json!({"do": "unwatch", "index": 2}))["error"], "there is no such watch");
    assert_eq!(bench.ask(json!({"do": "unwatch", "index": 0}))["watches"][0]["kind"], "reach");
}

#[test]
fn a_watch_in_a_page_stops_only_for_that_page() {
    let scratch = Scratch::new();
    let bench = Workbench::start_on(scratch.write("a.asm", crate::paged::READER), "hcs12");
    let answer = bench.ask(json!({"do": "watch", "kind": "read", "text": "second"}));
    assert_eq!(answer["watches"][0]["address"], 0x31_8000);
    assert_eq!(answer["watches"][0]["bytes"], json!([0x30]));
    bench.ask(json!({"do": "run"}));
    let mut answers = std::iter::repeat_with(|| bench.ask(Value::Null));
    let answer = answers.find(|answer| answer["state"]["isRunning"] == false).unwrap();
    assert_eq!(answer["state"]["status"], "At a watchpoint: $318000 (second) was read by $C00D (in31)");
}
