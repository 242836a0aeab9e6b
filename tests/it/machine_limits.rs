//! Absurd and huge descriptions, test files, debugger commands and programs.

use crate::support::Scratch;

#[test]
fn an_absurd_description_is_refused_with_its_line_and_its_limit() {
    let ram = "{ kind = 'ram', start = 0, end = 0xFFFF";
    let eeprom = "{ kind = 'eeprom', start = 0x2000, end = 0x20FF";
    let button = "{ kind = 'button', pin = 'PT0'";
    for (line, words) in [
        ("clock = '0 Hz'".to_owned(), "100 MHz"),
        ("crystal = '101 MHz'".to_owned(), "100 MHz"),
        (format!("memory = {ram}, size = 0 }}"), "`size` must be"),
        (format!("memory = {ram}, first_page = 0, last_page = 255 }}"), "16 MiB"),
        (format!("memory = [{}]", format!("{ram} }},").repeat(65)), "64 memories"),
        (format!("device = [{}]", format!("{button} }},").repeat(65)), "64 devices"),
        (format!("device = [{button}, name = 'k' }}, {button}, name = 'K' }}]"), "has the name `K`"),
        (format!("wire.pins = [{}]", "'PT0',".repeat(258)), "256 wires"),
        (format!("memory = [{eeprom} }}, {eeprom} }}]"), "overlap"),
        (format!("memory = {eeprom}, first_page = 1, last_page = 2 }}"), "pages"),
        ("device = { kind = 's12-atd', start = 0, vector = 0xFFD1 }".to_owned(), "even"),
        ("device = { kind = 'voltage', pin = 'AN0', volts = nan }".to_owned(), "from 0 to 5"),
        ("device = { kind = 'snes-apu', ram = 'ram' }".to_owned(), "64 KiB"),
    ] {
        let scratch = Scratch::new();
        scratch.write("m.toml", format!("version = 1\nbase = 'mc9s12dg256'\n{line}\n"));
        scratch.eclock("machines m.toml").fails(1, &["m.toml:3:", words]);
    }
}

#[test]
fn a_description_cannot_be_its_own_base() {
    let scratch = Scratch::new();
    scratch
        .write("m.toml", "version = 1\nbase = 'm.toml'")
        .eclock("machines m.toml")
        .fails(1, &["m.toml:2:", "not a file"]);
}

#[test]
fn a_wave_cannot_be_far_quicker_than_the_bus() {
    let scratch = Scratch::new();
    scratch.write("m.toml", "version = 1\nbase = 'hc11'\nclock = '1 Hz'");
    let run = |wave| scratch.eclock(&format!("run --machine m.toml --poke 0=20FE --cycles 100 --drive PA0={wave}"));
    run("25MHz").fails(2, &["up to 50Hz"]);
    run("50Hz").succeeds();
}

#[test]
fn a_table_cannot_multiply_its_test_without_end() {
    let (bytes, rows) = ("x".repeat(10_000), "{},".repeat(201));
    let test = format!("program = 'p.asm'\n[[test]]\nname = 't'\nexpect.output = '{bytes}'\ncases = [{rows}]");
    Scratch::new().write("t.test.toml", test).eclock("test").fails(1, &["t.test.toml:5:", "2000000 values"]);
}

#[test]
fn a_test_whose_program_floods_the_serial_port_is_ended() {
    let scratch = Scratch::new();
    let acia = "{ name = 'console', kind = 'mc6850', start = 0x8000, end = 0x8001, clock = '1 MHz', console = true }";
    scratch.write("m.toml", format!("version = 1\nbase = 'altair680'\ndevice = {acia}"));
    scratch.write("p.asm", " ORG 0\n LDAA #$14\n STAA $8000\n CLRA\nloop STAA $8001\n NOP\n BRA loop\n");
    let test = "[[test]]\nname = 't'\ntime = '100s'\nexpect.output = 'Hi'";
    scratch.write("t.test.toml", format!("program = 'p.asm'\nmachine = 'm.toml'\n{test}"));
    assert!(scratch.eclock("test").fails(1, &[]).stdout.contains("sent more than the limit of 1 MiB"));
}

#[test]
fn a_profile_keeps_a_bounded_number_of_chains_and_loses_no_cycle() {
    let routines = (0..17).map(|at| format!("f{at} BSR g{at}\n BRA f{0}\ng{at} BSR f{0}\n RTS\n", at + 1));
    let scratch = Scratch::new();
    scratch.write("p.asm", format!(" ORG 0\n{}f17 RTS\n", String::from_iter(routines)));
    let report = scratch.report("p.asm --cpu 6800 --call f0 --cycles 9000000 --folded folded.txt");
    let folded = String::from_utf8(scratch.read("folded.txt")).unwrap();
    let cycles: u64 = folded.lines().map(|line| line.rsplit(' ').next().unwrap().parse::<u64>().unwrap()).sum();
    assert_eq!((folded.lines().count(), Some(cycles)), (50_000, report["cycles"].as_u64()));
}

#[test]
fn an_image_too_large_to_disassemble_is_refused() {
    let scratch = Scratch::new();
    scratch
        .write("big.bin", vec![0xA7; (2 << 20) + 1])
        .eclock("dis big.bin@0 --cpu hcs12")
        .fails(1, &["big.bin", "2 MiB"]);
}

fn debug(commands: &[&str]) -> crate::support::Outcome {
    let scratch = Scratch::new();
    scratch.write("p.asm", " ORG $100\n LDS #$7FFF\n STAA 1\ndown BSR down\n");
    scratch.eclock_with("debug p.asm --cpu 6800 --batch", &Vec::from_iter(commands.iter().flat_map(|&it| ["-x", it])))
}

#[test]
fn an_expression_has_a_limit_and_stops_early_as_in_c() {
    let nested = |depth| format!("print {}7{}", "(".repeat(depth), ")".repeat(depth));
    assert!(debug(&[&nested(99)]).succeeds().stdout.contains('7'));
    debug(&[&nested(10_000)]).fails(1, &["at most 200 parts"]);
    assert!(debug(&["print/d 40 + (x && 1 / x) + 2 * (!x || 1 / x)"]).succeeds().stdout.contains("42"));
    debug(&["break down if x && dwon"]).fails(1, &["`dwon`"]);
}

#[test]
fn a_watchpoint_wraps_round_memory_and_a_deep_recursion_can_be_left() {
    assert!(debug(&["watch $FFFF:3", "continue"]).succeeds().stdout.contains("$0001 was written"));
    let told = debug(&["goto 80007", "reverse-finish", "print/d sp"]).succeeds().stdout;
    assert!(told.contains(&(0x7FFF - 2 * 9_999).to_string()), "{told}");
}
