//! Launches from files in memory, with no disk and no clock.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use super::*;
use crate::common::document::Document;
use crate::common::{Cpu, MemoryFiles};
use crate::cpu::Register;
use crate::debug::scenario::Suite;
use crate::debug::{Checking, Expression, RunCommand, StopReason};
use crate::image::Symbol;
use crate::machine::Stop;

const MAIN: &str = "        INCLUDE \"lib/sizes.inc\"
        ORG $10
count   RMB 1
        ORG $C000
start   LDS #$FF
spin    INC count
        BRA spin
area    LDAA #WIDTH
        MUL
done    RTS
table   FCB $11,$22,$33
BEEF    EQU 7
";

fn files() -> Arc<MemoryFiles> {
    Arc::new(MemoryFiles::from_iter([
        ("lab/main.asm", MAIN),
        ("lab/lib/sizes.inc", "WIDTH EQU 12\nBACK EQU -2\n"),
        ("lab/empty.s19", "S9030000FC\n"),
    ]))
}

fn spec(start: Start) -> Spec {
    let target = Target { cpu: Some(Cpu::Hc11), ..Target::default() };
    Spec { files: vec!["lab/main.asm".into()], target, start, ..Spec::default() }
}

fn launch(spec: &Spec) -> Launched {
    let (launched, diagnostics) = build(spec, &*files()).into_parts();
    launched.unwrap_or_else(|| panic!("{diagnostics:?}"))
}

#[test]
fn a_program_with_an_include_runs_from_memory() {
    let call = Some(Given::Text("area".into()));
    let start = Start { call, registers: vec![Given::Text("b=11".into())], ..Start::default() };
    let mut debugger = launch(&spec(start)).into_debugger(Checking::All, files());
    debugger.start(RunCommand::Continue).unwrap();
    let slice = Driver::new(SliceLength::Cycles(1000)).run_slice(&mut debugger);
    assert_eq!(slice.stop, Some(StopReason::Ended(Stop::Return)));
    assert_eq!(debugger.machine().get(Register::D), 132);
    assert_eq!(debugger.program().place_of(0xC000_u16).unwrap().text, "start   LDS #$FF");
}

#[test]
fn warnings_are_returned_with_a_later_error() {
    let mut spec = spec(Start { pc: Some(Given::Text("nowhere".into())), ..Start::default() });
    spec.files.push("lab/empty.s19".into());
    let (launched, diagnostics) = build(&spec, &*files()).into_parts();
    assert!(launched.is_none());
    let messages = Vec::from_iter(diagnostics.iter().map(|it| it.message()));
    assert_eq!(messages, ["lab/empty.s19 holds no code and no data", "--pc: the program has no symbol `nowhere`"]);
}

#[test]
fn the_driver_keeps_to_the_time_that_it_is_told() {
    let mut debugger = launch(&spec(Start::default())).into_debugger(Checking::Off, files());
    debugger.start(RunCommand::ToCycle(u64::MAX >> 2)).unwrap();
    let mut driver = Driver::new(SliceLength::PerSecond { slices: 100, max_cycles: u64::MAX });
    driver.set_real_time(true, debugger.machine(), Duration::from_secs(5));
    let mut catch_up = |milliseconds| {
        let mut slices = 0;
        while driver.lead(debugger.machine(), Duration::from_millis(milliseconds)).is_zero() {
            assert_eq!(driver.run_slice(&mut debugger).stop, None);
            slices += 1;
        }
        slices
    };
    assert_eq!(catch_up(5_005), 1);
    assert_eq!(catch_up(5_005), 0);
    assert_eq!(catch_up(5_035), 3);
    // After a stall of a minute, only the last 100 ms are made up.
    assert!((10..=11).contains(&catch_up(65_000)));
}

/// What `text` comes to as the address to start at: in an option, in a test file, and in the debugger.
fn addresses(text: &str) -> [Option<u32>; 3] {
    everywhere(text, "pc", |launched, text| {
        OptionReader::new("--pc", &launched.images, &launched.machine).address(text)
    })
}

/// What `text` comes to as the value for X, in the same three places.
fn values(text: &str) -> [Option<u32>; 3] {
    everywhere(text, "set.x", |launched, text| {
        Ok(u32::from(OptionReader::new("--set", &launched.images, &launched.machine).value(text)? as u16))
    })
}

fn everywhere(text: &str, key: &str, option: fn(&Launched, &str) -> Result<u32, LaunchError>) -> [Option<u32>; 3] {
    let in_option = option(&launch(&spec(Start::default())), text).ok();

    let toml = format!("program = 'main.asm'\ncpu = 'hc11'\n[[test]]\nname = 't'\n{key} = {text:?}\nexpect.a = 0\n");
    let document = Document::parse("lab/lab.test.toml", &toml).unwrap();
    let suite = Suite::read(&document, Path::new("lab"), &*files()).unwrap();
    let build = TestBuild::new(&suite_spec(&suite), &*files(), files()).into_parts().0.unwrap();
    let setup = suite.tests[0].cases[0].bind(&build.machine, &build.program).ok().map(|bound| bound.setup);
    let in_test = setup.map(|setup| setup.pc.map_or_else(|| setup.registers[0].1.into(), |pc| pc.address));

    let in_debugger = Expression::parse(text).and_then(|expression| match key {
        "pc" => expression.address(&build.machine, &build.program),
        _ => Ok(u32::from(expression.value(&build.machine, &build.program)? as u16)),
    });
    [in_option, in_test, in_debugger.ok()]
}

#[test]
fn options_test_files_and_the_debugger_agree() {
    for (text, value) in [
        ("$1F", 0x1F),
        ("0x20 - %11", 29),
        ("$10+2", 18),
        ("0b1_0000", 16),
        ("+5", 5),
        ("-1", 0xFFFF),
        ("1+-2", 0xFFFF),
        ("'A'", 65),
        ("'-'", 45),
        ("'a' + 1", 98),
        ("BEEF", 7),
        ("BACK / 2", 0xFFFF),
        ("BACK < 0", 1),
        ("spin+1", 0xC004),
        ("Done - start", 11),
        ("2 + WIDTH * 3", 38),
        ("(2 + WIDTH) * 3", 42),
        ("1 << 4 | 7 % 4", 19),
        ("~0 & $FF0", 0xFF0),
        ("WIDTH > 3 && !0", 1),
        ("&count", 0x10),
        ("#table + 1", 0xC00D),
        ("*table", 0x11),
        ("table[BEEF - 5]", 0x33),
        ("word(table + 1)", 0x2233),
    ] {
        assert_eq!(values(text), [Some(value); 3], "{text}");
    }
    for (text, address) in
        [("count", 0x10), ("count+1", 0x11), ("count[2]", 0x12), ("*$C003", 0xC003), ("PORTB", 0x1004)]
    {
        assert_eq!(addresses(text), [Some(address); 3], "{text}");
    }
    for text in ["", "-", "1+", "1++2", "C000", "1F", "1 2", "(1", "2*", "1/0", "nowhere", "0 && nowhere"] {
        assert_eq!(values(text), [None; 3], "{text}");
    }
    assert_eq!(addresses("$10000"), [None; 3]);
}

#[test]
fn only_the_debugger_sees_the_state_of_the_machine() {
    assert_eq!(values("$A"), [Some(10), Some(10), Some(0)]);
    assert_eq!(values("$cc + 1")[..2], [Some(0xCD); 2]);
    assert_eq!(values("table"), [Some(0xC00C), Some(0xC00C), Some(0x11)]);
    for text in ["x", "$x", "cycles", "ccr.Z", "*count", "table[count]"] {
        assert_eq!(values(text).map(|value| value.is_some()), [false, false, true], "{text}");
    }
}

#[test]
fn a_test_file_reads_no_byte_that_may_change() {
    // This machine has the program in RAM.
    for key in ["expect.b", "memory.table = 9\nset.x"] {
        let [_, in_test, _] = everywhere("*table", key, |_, _| Ok(0));
        assert_eq!(in_test, None, "{key}");
    }
}

#[test]
fn only_the_debugger_takes_a_word_for_an_address() {
    assert_eq!(addresses("word(table)"), [None, None, Some(0xC00C)]);
    assert_eq!(addresses("word(table)+0"), [Some(0x1122); 3]);
}

#[test]
fn a_symbol_may_have_any_characters_and_a_sum_any_length() {
    let mut launched = launch(&spec(Start::default()));
    let model = launched.images[0].symbols[0].clone();
    for (name, value) in [("a:b", 100), ("WIDTH*2", 200), ("f(x)", 300)] {
        launched.images[0].symbols.push(Symbol { name: name.into(), value, ..model.clone() });
    }
    let reader = OptionReader::new("--set", &launched.images, &launched.machine);
    let long_sum = ["1"; 5000].join("+");
    let values = ["a:b", "WIDTH*2 + 1", "WIDTH*3", "-1+f(x)", &long_sum].map(|text| reader.value(text).ok());
    assert_eq!(values, [100, 201, 36, 299, 5000].map(Some));
    for too_large in ["0xFFFFFFFFFFFFFFFF + 0xFFFFFFFFFFFFFFFF", "(1 << 32) * (1 << 32) + 1", "256 << 56"] {
        assert_eq!(reader.value(too_large).ok(), Some(i64::MAX), "{too_large}");
    }
    assert!(reader.value(&"(".repeat(5000)).is_err());
}
