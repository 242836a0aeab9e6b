//! `eclock dap`, driven over stdio.

mod client;

use client::Editor;
use serde_json::{Value, json};

const LAB: &str = "\
        ORG $0010
count   RMB 1
total   RMB 2
buffer  RMB 12
        ORG $C000
start   LDS #$01FF
        LDAB #5
; five times round
loop    BSR bump
        DECB
        BNE loop
        BRA *
bump    INC count
        STAB buffer+3
        RTS
";

fn lab() -> Editor {
    Editor::launched(LAB, json!({"cpu": "hc11", "args": ["--poke", "count=00"]}))
}

fn stop(reason: &str, line: u64) -> (String, u64) {
    (reason.to_owned(), line)
}

#[test]
fn steps_both_ways() {
    let mut editor = lab();
    assert_eq!(editor.ask("threads", Value::Null)["threads"][0]["id"], 1);
    assert!(editor.refusal("stepOut", json!({"threadId": 1})).contains("in no routine"));
    let lines = ["next", "next", "next", "stepBack", "stepIn", "stepIn"].map(|command| editor.go(command).1);
    assert_eq!(lines, [7, 9, 10, 9, 13, 14]);
    let frames = editor.frames();
    assert_eq!((&frames[0]["name"], &frames[1]["line"]), (&json!("bump"), &json!(9)));
    assert_eq!(frames[1]["source"]["path"], editor.path());
    assert_eq!(editor.go("stepOut"), stop("step", 10));
    editor.ask("stepBack", json!({"threadId": 1, "granularity": "instruction"}));
    editor.event("stopped");
    assert_eq!(editor.frames()[0]["line"], 15);
    assert_eq!(editor.go("reverseContinue"), stop("entry", 6));

    let targets = editor.ask("gotoTargets", json!({"source": {"path": editor.path()}, "line": 12}));
    editor.ask("goto", json!({"threadId": 1, "targetId": targets["targets"][0]["id"]}));
    assert_eq!((&editor.event("stopped")["reason"], &editor.frames()[0]["line"]), (&json!("goto"), &json!(12)));
    assert_eq!(editor.leave(), 0);
}

#[test]
fn breakpoints_have_conditions_counts_and_messages() {
    let mut editor = lab();
    let set = editor.set_breakpoints(json!([
        {"line": 8, "condition": "b == 3"}, {"line": 10, "logMessage": "b is {b}, {nonsense}"}, {"line": 15, "hitCondition": "== 4"},
        {"line": 99}, {"line": 7, "condition": "cuont > 1"}, {"line": 7, "hitCondition": "often"},
    ]));
    assert_eq!((&set[0]["verified"], &set[0]["line"]), (&json!(true), &json!(9)));
    for (index, words) in [(3, "no code"), (4, "did you mean `count`"), (5, "no hit count")] {
        assert!(set[index]["verified"] == false && set[index]["message"].as_str().unwrap().contains(words), "{set}");
    }
    editor.ask("continue", json!({"threadId": 1}));
    assert_eq!(editor.event("stopped")["hitBreakpointIds"], json!([set[0]["id"]]));
    assert_eq!(
        editor.console,
        "b is 5, <there is no symbol or register `nonsense`>\nb is 4, <there is no symbol or register `nonsense`>\n"
    );
    // Sent again, it keeps its hits.
    editor.set_breakpoints(json!([{"line": 15, "hitCondition": "== 4"}]));
    assert_eq!((editor.go("continue"), editor.enter("count")), (stop("breakpoint", 15), "$04 (4)".into()));

    editor.ask("setFunctionBreakpoints", json!({"breakpoints": [{"name": "bump"}]}));
    assert_eq!(editor.go("reverseContinue"), stop("function breakpoint", 13));
    editor.ask("setFunctionBreakpoints", json!({"breakpoints": []}));
    editor.ask("setInstructionBreakpoints", json!({"breakpoints": [{"instructionReference": "0xC000", "offset": 7}]}));
    assert_eq!(editor.go("continue"), stop("instruction breakpoint", 10));
}

#[test]
fn breakpoints_may_come_before_the_program_and_lines_may_count_from_zero() {
    let mut editor =
        Editor::introduced(LAB, json!({"adapterID": "eclock", "linesStartAt1": false, "pathFormat": "uri"}));
    let uri = format!("file://{}", editor.path().replace(' ', "%20"));
    let set = editor.ask("setBreakpoints", json!({"source": {"path": uri}, "breakpoints": [{"line": 4}]}));
    assert_eq!(set["breakpoints"][0]["verified"], false);
    editor.ask("configurationDone", Value::Null);
    editor.ask("launch", json!({"program": "lab 1.asm", "cpu": "6800", "machine": ""}));
    let laid = editor.event("breakpoint")["breakpoint"].clone();
    assert_eq!(
        (&laid["id"], &laid["verified"], &laid["line"]),
        (&set["breakpoints"][0]["id"], &json!(true), &json!(5))
    );
    assert_eq!(editor.event("stopped")["reason"], "breakpoint");
    assert_eq!((&editor.frames()[0]["line"], &editor.frames()[0]["source"]["path"]), (&json!(5), &json!(uri)));
}

#[test]
fn data_breakpoints_stop_after_a_write_and_before_it_going_back() {
    let mut editor = lab();
    let mut id_of = |scope: &str, name: &str| {
        let handle = editor.open(&[scope])["variablesReference"].clone();
        editor.ask("dataBreakpointInfo", json!({"variablesReference": handle, "name": name}))["dataId"].clone()
    };
    assert_eq!(id_of("Registers", "A"), Value::Null);
    let buffer = id_of("Variables", "buffer");
    editor.ask(
        "setDataBreakpoints",
        json!({"breakpoints": [{"dataId": buffer, "accessType": "write", "condition": "b < 5"}]}),
    );
    assert_eq!((editor.go("continue"), editor.enter("buffer[3]")), (stop("data breakpoint", 15), "$04 (4)".into()));
    editor.go("next");
    assert_eq!(
        (editor.go("reverseContinue"), editor.enter("buffer[3]")),
        (stop("data breakpoint", 14), "$05 (5)".into())
    );

    let byte = editor.ask("dataBreakpointInfo", json!({"name": "0x10", "asAddress": true, "bytes": 1}));
    editor.ask("setDataBreakpoints", json!({"breakpoints": [{"dataId": byte["dataId"], "accessType": "read"}]}));
    assert_eq!(editor.go("continue"), stop("data breakpoint", 14));
}

#[test]
fn a_data_breakpoint_in_a_page_stops_only_for_that_page() {
    let mut editor = Editor::launched(crate::paged::READER, json!({"cpu": "hcs12"}));
    let byte = editor.ask("dataBreakpointInfo", json!({"name": "0x318000", "asAddress": true, "bytes": 1}));
    editor.ask("setDataBreakpoints", json!({"breakpoints": [{"dataId": byte["dataId"], "accessType": "read"}]}));
    assert_eq!(editor.go("continue"), stop("data breakpoint", 12));
    assert_eq!(editor.go("reverseContinue"), stop("data breakpoint", 11));
    assert_eq!(editor.go("reverseContinue").0, "entry");
}

#[test]
fn shows_and_changes_registers_variables_and_devices() {
    let mut editor = lab();
    assert_eq!(editor.open(&["Registers", "CCR"])["value"], "$D0 (S X I)");
    assert_eq!(editor.open(&["Devices", "SCSR", "TDRE"])["value"], "1");
    for (path, name, value, expression, after) in [
        (&["Registers"][..], "X", "$1234 (0)", "x", "$1234 (4660)"),
        (&["Registers", "CCR"], "Z", "1", "ccr", "$D4 (S X I Z)"),
        (&["Variables"], "total", "x + 1", "total", "$1235 (4661)"),
        (&["Variables", "buffer"], "[1]", "'A'", "*(buffer + 1)", "$41 (65)"),
        (&["Devices", "SCCR2"], "TE", "1", "SCCR2", "$08 (TE)"),
    ] {
        let handle = editor.open(path)["variablesReference"].clone();
        editor.ask("setVariable", json!({"variablesReference": handle, "name": name, "value": value}));
        editor.event("invalidated");
        assert_eq!(editor.enter(expression), after);
    }
    let buffer = editor.open(&["Variables", "buffer"]);
    let page = editor.ask(
        "variables",
        json!({"variablesReference": buffer["variablesReference"], "filter": "indexed", "start": 10, "count": 5}),
    );
    assert_eq!((&buffer["indexedVariables"], page["variables"].as_array().unwrap().len()), (&json!(12), 2));
    assert_eq!(editor.enter("a = 7"), "$07 (7)");
    assert_eq!(editor.ask("setExpression", json!({"expression": "b", "value": "a * 2"}))["value"], "$0E (14)");
    assert_eq!(editor.enter("a >= 7"), "$01 (1)");
    editor.refusal("evaluate", json!({"expression": "a = 9", "context": "hover"}));
    assert!(editor.refusal("evaluate", json!({"expression": "a = 256", "context": "repl"})).contains("does not fit"));
}

#[test]
fn reads_writes_and_disassembles_memory() {
    let mut editor = lab();
    editor.ask("writeMemory", json!({"memoryReference": "0xFFF0", "offset": 14, "data": "EjQ="}));
    let read = editor.ask("readMemory", json!({"memoryReference": "0xFFFE", "count": 6}));
    assert_eq!(read, json!({"address": "0xFFFE", "data": "EjQ=", "unreadableBytes": 4}));
    assert!(editor.refusal("writeMemory", json!({"memoryReference": "0xFFFF", "data": "EjQ="})).contains("outside"));

    let mut rows = |address, offset| {
        editor
            .ask("disassemble", json!({"memoryReference": address, "instructionOffset": offset, "instructionCount": 4}))
            ["instructions"]
            .clone()
    };
    let column =
        |rows: &Value, key: &str| Value::from_iter(rows.as_array().unwrap().iter().map(|row| row[key].clone()));
    let around = rows("0xC007", -3);
    assert_eq!(column(&around, "instruction"), json!(["LDS    #$01FF", "LDAB   #$05", "BSR    bump", "DECB"]));
    assert_eq!((column(&around, "line"), &around[2]["symbol"]), (json!([6, 7, 9, 10]), &json!("loop")));
    assert_eq!(column(&rows("0x0", -3), "address"), json!(["-1", "-1", "-1", "0x0000"]));
    assert_eq!(column(&rows("0xFFFF", 0), "address"), json!(["0xFFFF", "-1", "-1", "-1"]));
}

#[test]
fn the_console_is_the_serial_port() {
    let echo = " ORG $100\n LDAA #3\n STAA $8004\n LDAA #$15\n STAA $8004\nwait LDAB $8004\n ASRB\n BCC wait\n LDAA $8005\n\
        ready LDAB $8004\n BITB #2\n BEQ ready\n STAA $8005\n BRA wait\n";
    let mut editor = Editor::launched(echo, json!({"machine": "swtpc"}));
    editor.ask("continue", json!({"threadId": 1}));
    editor.enter(">>{a}\\x00 ");
    editor.enter(">b");
    while !editor.serial.ends_with('\r') {
        editor.event("output");
    }
    assert_eq!(editor.serial, "{a} b\r");
    assert_eq!(editor.go("pause").0, "pause");
}

#[test]
fn the_board_can_be_seen_and_worked() {
    let mut editor =
        Editor::launched(include_str!("../../../examples/dragon12-switch.asm"), json!({"machine": "dragon12"}));
    editor.set_breakpoints(json!([{"line": 27}]));
    editor.enter("drive SW5=down");
    assert_eq!(editor.go("continue"), stop("breakpoint", 27));
    assert!(editor.enter("board").contains("[SW5 is down     ]"));
    assert_eq!(editor.open(&["Board", "leds"])["value"], "01010101 ($55)");
    assert_eq!(editor.open(&["Devices", "PORT H", "PTH", "PTH0"])["value"], "0");
    let board = editor.open(&["Board"])["variablesReference"].clone();
    assert_eq!(
        editor.ask("setVariable", json!({"variablesReference": board, "name": "SW5", "value": "up"}))["value"],
        "up"
    );
    assert_eq!(editor.enter("PTH.0"), "1");
}

#[test]
fn a_program_that_ends_can_still_be_looked_at() {
    let mut editor = lab();
    assert_eq!((editor.go("continue"), editor.enter("count")), (stop("pause", 12), "$05 (5)".into()));
    assert!(editor.console.contains("branches to itself"));
    editor.ask("continue", json!({"threadId": 1}));
    assert_eq!(editor.event("exited")["exitCode"], 0);
    editor.event("terminated");

    let mut editor = Editor::start(" ORG $100\n PSHA\n FCB $9D\n");
    editor.set_breakpoints(json!([{"line": 2}]));
    editor.ask("launch", json!({"program": editor.path(), "cpu": "6800", "noDebug": true}));
    editor.ask("configurationDone", Value::Null);
    assert_eq!(editor.event("exited")["exitCode"], 1);
    assert!(
        editor.console.contains("lab 1.asm:2:2: warning") && editor.console.contains("hung the CPU"),
        "{}",
        editor.console
    );
}

#[test]
fn a_launch_that_fails_says_why_and_can_be_tried_again() {
    let mut editor = Editor::start(" ORG $100\n IFDEF BROKEN\n LDAA #nowhere\n ENDIF\n NOP\n");
    let program = editor.path();
    assert_eq!(editor.request("launch", json!({"program": program}))["body"]["error"]["id"], 2);
    for (arguments, words) in [
        (json!({"program": program, "cpu": "6800", "define": ["BROKEN"]}), "lab 1.asm:3:8"),
        (json!({"program": "--help", "cpu": "6800"}), "--help"),
        (json!({"program": program, "args": ["--frob"]}), "--frob"),
        (json!({"program": program, "cpu": "z80"}), "z80"),
        (json!({"program": program, "cwd": "nowhere"}), "nowhere"),
        (json!({"program": program, "files": [1]}), "`files`"),
        (json!({}), "`program`"),
    ] {
        let message = editor.refusal("launch", arguments);
        assert!(message.contains(words), "{message}");
    }
    assert!(editor.console.contains("lab 1.asm:3:8: error"));
    editor.ask("launch", json!({"program": program, "cpu": "6800"}));
    editor.ask("terminate", json!({}));
    editor.event("terminated");
}

#[test]
fn a_key_is_refused_in_the_words_of_its_option() {
    let mut editor = Editor::start(LAB);
    let program = editor.path();
    for (key, values) in [
        ("cpu", &["z80"][..]),
        ("cpu", &["hc11", "6800"]),
        ("machine", &["hc11", "bare"]),
        ("dialect", &["as12", "motorola"]),
        ("allow", &["all,nothing"]),
    ] {
        let options = Vec::from_iter(values.iter().map(|value| format!("--{key}={value}")));
        let as_option = editor.refusal("launch", json!({"program": program, "args": options}));
        assert_eq!(editor.refusal("launch", json!({"program": program, key: values})), as_option);
        assert!(!as_option.contains("nothing tells"), "{as_option}");
    }
}

#[test]
fn a_malformed_message_gets_an_error_and_the_adapter_goes_on() {
    let mut editor = Editor::start(LAB);
    assert!(editor.refusal("next", json!({"threadId": 1})).contains("no program"));
    let mut editor = lab();
    for body in ["{", "[]", "7", r#"{"seq": 1, "type": "event"}"#, r#"{"type": "request", "command": "next"}"#] {
        editor.send(body);
        assert_eq!(editor.response()["success"], false);
    }
    editor.send_bytes(b"Content-Length: many\r\n\r\n");
    assert_eq!(editor.response()["success"], false);
    let huge = json!({
        "variablesReference": 1e30, "memoryReference": "0xFFFFFFFFFF", "offset": i64::MIN, "count": -1, "targetId": u32::MAX,
        "instructionCount": u32::MAX, "instructionOffset": i64::MIN, "breakpoints": 5, "data": "?", "line": u32::MAX,
    });
    for command in [
        "attach",
        "variables",
        "setVariable",
        "readMemory",
        "writeMemory",
        "disassemble",
        "goto",
        "gotoTargets",
        "evaluate",
        "setBreakpoints",
        "dataBreakpointInfo",
    ] {
        for arguments in [Value::Null, json!("text"), huge.clone()] {
            assert!(!editor.refusal(command, arguments).contains("bug"), "{command}");
        }
    }
    assert_eq!(editor.go("next"), stop("step", 7));
}
