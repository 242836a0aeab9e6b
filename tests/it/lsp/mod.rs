//! `eclock lsp`, driven over stdio.

mod client;

use serde_json::{Value, json};

use self::client::Editor;

const HALF_TYPED: &str =
    "SIZE equ 12\n org $C000\nstart ldy #SIZE  the SIZE of it\nloop dey\n ldaa #SIZE+\n bne loop\n ld\n";

fn each(list: &Value, pointer: &str) -> Vec<Value> {
    list.as_array().unwrap_or_else(|| panic!("{list}")).iter().map(|it| it.pointer(pointer).unwrap().clone()).collect()
}

/// The line and the two columns of each item.
fn spans(list: &Value) -> Vec<[u64; 3]> {
    let span = |range: &Value| {
        ["/start/line", "/start/character", "/end/character"].map(|it| range.pointer(it).unwrap().as_u64().unwrap())
    };
    each(list, "/range").iter().map(span).collect()
}

impl Editor {
    fn hover(&mut self, name: &str, at: (usize, usize)) -> String {
        self.ask("hover", name, at, json!({}))["contents"]["value"].as_str().unwrap_or("").to_owned()
    }

    fn rename(&mut self, name: &str, at: (usize, usize), new: &str) -> Value {
        self.ask("rename", name, at, json!({ "newName": new }))
    }

    fn hints(&mut self, name: &str) -> Vec<Value> {
        let range = json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 99, "character": 0 } });
        each(&self.ask("inlayHint", name, (0, 0), json!({ "range": range })), "/label")
    }
}

#[track_caller]
fn holds(text: &str, words: &[&str]) {
    assert!(words.iter().all(|word| text.contains(word)), "{text}");
}

#[test]
fn everything_works_on_a_half_typed_file() {
    let mut editor = Editor::start(Value::Null);
    let errors = editor.open("a.asm", HALF_TYPED);
    assert_eq!(each(&errors.into(), "/range/start/line"), [4, 6]);
    holds(&editor.hover("a.asm", (2, 7)), &["LDY on the", "Flags", "$C000: 18 CE 00 0C, 4 cycles"]);
    holds(&editor.hover("a.asm", (4, 2)), &["LDAA on the"]);
    holds(&editor.hover("a.asm", (2, 12)), &["SIZE = $0C (12"]);
    assert_eq!(editor.hover("a.asm", (2, 22)), "");
    assert_eq!(spans(&editor.ask("definition", "a.asm", (5, 6), json!({}))), [[3, 0, 4]]);
    let uses = editor.ask("references", "a.asm", (0, 1), json!({ "context": { "includeDeclaration": false } }));
    assert_eq!(spans(&uses), [[2, 11, 15], [4, 7, 11]]);
    assert_eq!(each(&editor.ask("documentSymbol", "a.asm", (0, 0), json!({})), "/name"), ["SIZE", "start", "loop"]);
    let operations = each(&editor.ask("completion", "a.asm", (6, 3), json!({})), "/label");
    assert!(operations.contains(&"ldab".into()) && operations.contains(&"fcb".into()));
    assert_eq!(each(&editor.ask("completion", "a.asm", (4, 12), json!({})), "/label"), ["SIZE", "start", "loop"]);
    assert_eq!(editor.hints("a.asm"), ["4 cycles", "4 cycles", "3 cycles"]);
    assert!(editor.change("a.asm", &HALF_TYPED.replace("+\n", "\n").replace(" ld\n", "")).is_empty());
}

#[test]
fn positions_count_utf_16_and_any_line_ending() {
    let mut editor = Editor::start(json!({ "cpu": "hc11" }));
    for (name, ending) in [("lab 1/crlf.asm", "\r\n"), ("cr.asm", "\r")] {
        let lines = ["\x0Cten\u{A0}equ 10", " fcb \"é€\",ten,oops ; 😀"];
        let errors = editor.open(name, &lines.join(ending));
        assert_eq!(spans(&errors.into()), [[1, 14, 18]]);
        assert_eq!(spans(&editor.ask("definition", name, (1, 10), json!({}))), [[0, 1, 4]]);
    }
    editor.open("wide.asm", " nop ; 😀\r\n");
    let range = json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 1, "character": 0 } });
    assert_eq!(editor.ask("inlayHint", "wide.asm", (0, 0), json!({ "range": range }))[0]["position"]["character"], 9);
}

#[test]
fn an_include_is_judged_within_its_source() {
    let mut editor = Editor::start(Value::Null);
    let main = " cpu hc11\nBASE equ $1000\n include \"my lib/io.inc\"\n jsr send\n";
    editor.scratch.write("main.asm", main).write("my lib/io.inc", " bad\n");
    let errors = editor.open("main.asm", main);
    assert_eq!(errors[0]["range"]["start"]["line"], 2);
    assert_eq!(spans(&editor.diagnostics("my lib/io.inc", Value::Null).into()), [[0, 1, 4]]);
    editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": editor.uri("main.asm") } }));
    assert!(editor.diagnostics("my lib/io.inc", Value::Null).is_empty());

    assert!(editor.open("my lib/io.inc", "send staa BASE+4\n rts\n").is_empty());
    assert_eq!(editor.ask("definition", "my lib/io.inc", (0, 11), json!({}))[0]["uri"], editor.uri("main.asm"));
    let changes = &editor.rename("my lib/io.inc", (0, 0), "emit")["changes"];
    assert_eq!(spans(&changes[editor.uri("main.asm")]), [[3, 5, 9]]);
    assert_eq!(spans(&changes[editor.uri("my lib/io.inc")]), [[0, 0, 4]]);
}

#[test]
fn renaming_reaches_macros_and_code_that_is_off_and_keeps_the_program() {
    let mut editor = Editor::start(json!({ "cpu": "hc11" }));
    let source = "port equ 4\nput macro\n ldaa \\1\n staa port\n endm\ngo put port ; port\n if 0\n clr port\n endif\n fcc 'port'\n";
    assert!(editor.open("a.asm", source).is_empty());
    let edits = &editor.rename("a.asm", (5, 8), "out")["changes"][editor.uri("a.asm")];
    assert_eq!(spans(edits), [[0, 0, 4], [3, 6, 10], [5, 7, 11], [7, 5, 9]]);
    assert_eq!(spans(&editor.ask("definition", "a.asm", (5, 4), json!({}))), [[1, 0, 3]]);
    assert_eq!(editor.hints("a.asm"), ["6 cycles"]);
    holds(editor.rename("a.asm", (0, 0), "go")["message"].as_str().unwrap(), &["defined twice"]);
    for bad in ["", "two words", "9lives"] {
        assert_eq!(editor.rename("a.asm", (0, 0), bad)["code"], -32803, "{bad}");
    }
}

#[test]
fn local_labels_of_asar_are_told_apart() {
    let mut editor = Editor::start(Value::Null);
    let source = "arch spc700\norg $200\none:\n.loop:\n nop : bra .loop\ntwo:\n.loop:\n bra .loop\n jmp one_loop\n";
    assert_eq!(editor.open("a.asm", source), [] as [Value; 0]);
    assert_eq!(spans(&editor.ask("definition", "a.asm", (7, 7), json!({})))[0][0], 6);
    assert_eq!(spans(&json!([{ "range": editor.ask("prepareRename", "a.asm", (4, 13), json!({})) }])), [[4, 12, 16]]);
    let edits = &editor.rename("a.asm", (4, 13), "again")["changes"][editor.uri("a.asm")];
    assert_eq!(spans(edits), [[3, 1, 5], [4, 12, 16], [8, 9, 13]]);
    assert_eq!(editor.hints("a.asm")[0], "6 cycles");
}

#[test]
fn a_codewarrior_project_is_read_whole_with_its_registers() {
    let mut editor = Editor::start(json!({ "eclock": { "machine": "dragon12" } }));
    let main = " INCLUDE 'derivative.inc'\n XDEF Entry\n XREF wait\nCode: SECTION\nEntry: ldaa SCI0SR1\n jsr wait\n";
    editor
        .scratch
        .write("Sources/main.asm", main)
        .write("Sources/wait.asm", " XDEF wait\nCode: SECTION\nwait: rts\nSpare: SECTION\nidle: bra idle\n");
    assert_eq!(editor.open("Sources/main.asm", main), [] as [Value; 0]);
    holds(&editor.hover("Sources/main.asm", (4, 14)), &["$CC", "bit 7  $80  TDRE"]);
    assert_eq!(editor.rename("Sources/main.asm", (4, 14), "status")["code"], -32803);
    let changes = &editor.rename("Sources/main.asm", (5, 6), "pause")["changes"];
    assert_eq!(spans(&changes[editor.uri("Sources/main.asm")]), [[2, 6, 10], [5, 5, 9]]);
    assert_eq!(spans(&changes[editor.uri("Sources/wait.asm")]), [[0, 6, 10], [2, 0, 4]]);
    // The linker leaves this section out.
    assert_eq!(spans(&editor.ask("definition", "Sources/wait.asm", (4, 11), json!({}))), [[4, 0, 4]]);
}

#[test]
fn the_cpu_is_the_one_that_reads_best_unless_a_setting_names_it() {
    let mut editor = Editor::start(Value::Null);
    for (line, cpu) in [(" ldaa #1", "6800"), (" xgdy", "HC11"), (" movb #1,$20", "S12"), (" mov a,#1", "SPC700")] {
        let name = format!("{cpu}.asm");
        assert_eq!(editor.open(&name, &format!("{line}\n oops\n")).len(), 1, "{cpu}");
        holds(&editor.hover(&name, (0, 2)), &[cpu]);
    }
    editor.scratch.write("inc/n.inc", "N equ M\n");
    let settings = json!({ "cpu": "hcs12", "dialect": "as12", "include": ["inc"], "define": ["M=3"] });
    editor.notify("workspace/didChangeConfiguration", json!({ "settings": { "eclock": settings } }));
    assert!(editor.open("a.asm", " include n.inc\n ldaa #N\n").is_empty());
    assert_eq!(editor.hints("a.asm"), ["1 cycle"]);
    editor.notify("workspace/didChangeConfiguration", json!({ "settings": { "cpu": "z80" } }));
    holds(&editor.wait_for(|it| it["method"] == "window/showMessage").to_string(), &["z80"]);
}

#[test]
fn every_stage_of_typing_gets_answers() {
    let mut editor = Editor::start(Value::Null);
    editor.open("a.asm", "");
    let source = "é equ 'é\nm macro\n ldx \\1 ;😀\n endm\nx: m x\n";
    for (end, _) in source.char_indices() {
        editor.change("a.asm", &source[..end]);
        let at = (source[..end].matches('\n').count(), end % 12);
        for method in ["hover", "definition", "references", "completion", "documentSymbol"] {
            assert_eq!(editor.ask(method, "a.asm", at, json!({}))["code"], Value::Null, "{method} at {end}");
        }
    }
}

#[test]
fn a_malformed_message_gets_an_error_and_the_server_goes_on() {
    let mut editor = Editor::start(Value::Null);
    let error = |editor: &mut Editor| editor.wait_for(|it| it.get("error").is_some())["error"]["code"].clone();
    for (body, code) in
        [("{oops", -32700), ("[1]", -32600), (r#"{"id":1}"#, -32600), (r#"{"id":1,"method":"x"}"#, -32601)]
    {
        editor.send(body);
        assert_eq!(error(&mut editor), code, "{body}");
    }
    for frame in [&b"Content-Length: many\r\n\r\n{}"[..], b"Content-Length: 99999999999999\r\n\r\n", b"\xFF\r\n\r\n"] {
        editor.send_bytes(frame);
        assert_eq!(error(&mut editor), -32700);
    }
    editor.notify("textDocument/didOpen", json!(7));
    assert_eq!(editor.request("textDocument/hover", json!("here"))["error"]["code"], -32602);
    assert_eq!(editor.open("a.asm", HALF_TYPED).len(), 2);
    assert_eq!(editor.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(editor.exit(), 0);
    assert_eq!(Editor::start(Value::Null).exit(), 1);
}

#[test]
fn a_long_file_keeps_its_cpu_and_dialect_until_the_typing_pauses() {
    let long = |last: &str| format!(" org $C000\nstart nop\n{}{last}\n", " nop\n".repeat(2000));
    let messages = |diagnostics: Vec<Value>| each(&diagnostics.into(), "/message");
    let mut editor = Editor::start(Value::Null);
    assert_eq!(editor.open("a.asm", &long("")).len(), 0);
    holds(messages(editor.change("a.asm", &long(" dey")))[0].as_str().unwrap(), &["6800 has no instruction"]);
    assert_eq!(editor.diagnostics("a.asm", 2.into()).len(), 0);
    assert_eq!(messages(editor.change("a.asm", &long(" dey\n xyzzy"))), ["unknown mnemonic `xyzzy`"]);
    // A directive counts at once, and so do more errors than typing makes.
    assert_eq!(editor.change("a.asm", &long(" cpu hcs12\n movb #1,2")).len(), 0);
    assert_eq!(editor.change("a.asm", &long(&" mov a,#1\n".repeat(20)).replace("start", "start:")).len(), 0);

    // This sign of a dialect comes too late to make it the likeliest. A rename does not wait for the pause.
    let mut editor = Editor::start(json!({ "cpu": "hcs12" }));
    let text = long(" ABSENTRY start");
    assert_ne!(editor.open("a.asm", &text).len(), 0);
    assert!(editor.rename("a.asm", (1, 1), "begin")["changes"].is_object());
    assert_eq!(editor.diagnostics("a.asm", 1.into()).len(), 0);
    assert_eq!(editor.change("a.asm", &(text + " nop\n")).len(), 0);
}
