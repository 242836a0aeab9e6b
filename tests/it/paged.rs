//! Paged memory: loading it as the tools write it, and naming places in it.

use crate::support::Scratch;

/// At $C000: `CALL $8000, $31` and a branch to itself.
const CALLER: &str = "S109C0004A80003120FE1D\nS105FFFEC0003D\n";

#[test]
fn banked_and_linear_records_load_beside_s1_records() {
    // `LDAA #7` and `RTC`, in page $31.
    for routine in ["S20731800086070AB0\n", "S2070C400086070A15\n"] {
        let report = Scratch::new()
            .write("p.s19", [routine, CALLER].concat())
            .report("p.s19 --cpu hcs12 --set sp=0x4000 --dump 0x318000:3");
        assert_eq!((&report["registers"]["a"], &report["memory"][0]["bytes"]), (&7.into(), &"86070a".into()));
    }
}

#[test]
fn records_outside_the_chip_are_refused_with_the_likely_cause() {
    let scratch = Scratch::new();
    scratch
        .write("big.s19", "S2052080000A50\n")
        .eclock("run big.s19 --cpu hcs12")
        .fails(1, &["big.s19:1", "$208000", "more flash"]);
    scratch
        .write("ram.s19", "S10420000AD1\n")
        .eclock("run ram.s19 --machine mc9s12c32")
        .fails(1, &["$2000", "another chip"]);
}

#[test]
fn options_take_addresses_in_pages() {
    let scratch = Scratch::new();
    scratch.write("p.asm", " ORG $308000\none LDAA #1\n CALL two,$32\n RTC\n ORG $328000\ntwo INCA\n RTC\n");
    assert_eq!(scratch.report("p.asm --cpu hcs12 --call one")["registers"]["a"], 2);
    assert_eq!(scratch.report("p.asm --cpu hcs12 --call two --set a=5")["registers"]["a"], 6);
    let outcome = scratch.eclock("run p.asm --cpu hcs12 --call one --until two").succeeds();
    assert!(outcome.stderr.contains("$328000 (two)"), "{}", outcome.stderr);
}

/// Reads $8000 in pages $30 and $31, and then page $3E both ways. The MOVB reads page $31 and leaves page $30 shown.
pub const READER: &str = " ORG $308000
first FCB 1
 ORG $318000
second FCB $30
 ORG $3E8000
fixed FCB 3
 ORG $C000
start MOVB #$30,$30
in30 LDAA $8000
 MOVB #$31,$30
in31 LDAA $8000
turn MOVB $8000,$30
below LDAA $4000
 MOVB #$3E,$30
in3e LDAA $8000
done BRA done
 ORG $FFFE
 FDB start
";

/// The labels of the instructions at which `rwatch` stops, going forwards to the end and then all the way back.
fn stops(subject: &str) -> [Vec<String>; 2] {
    let watch = format!("rwatch {subject}");
    let mut commands = vec!["-x", &watch];
    commands.extend(["-x", "continue"].repeat(5));
    commands.extend(["-x", "reverse-continue"].repeat(5));
    let outcome = Scratch::new().write("p.asm", READER).eclock_with("debug p.asm --cpu hcs12 --batch", &commands);
    let text = outcome.succeeds().stdout;
    ["was read by ", "is about to be read by "].map(|words| {
        let label = |rest: &str| rest.split(['(', ')']).nth(1).unwrap().to_owned();
        text.split(words).skip(1).map(label).collect()
    })
}

#[test]
fn a_watchpoint_in_a_page_stops_only_for_that_page() {
    for (subject, readers) in [
        ("first", vec!["in30"]),
        ("$318000", vec!["in31", "turn"]),
        ("$0C4000", vec!["in31", "turn"]),
        ("fixed", vec!["below", "in3e"]),
        ("$328000", vec![]),
        ("$8000", vec!["in30", "in31", "turn", "in3e"]),
        ("$4000", vec!["below", "in3e"]),
    ] {
        let [forwards, mut backwards] = stops(subject);
        backwards.reverse();
        assert_eq!(forwards, readers, "{subject}");
        assert_eq!(backwards, readers, "{subject}");
    }
}

const PAGED_RAM: &str = "version = 1\nbase = 'mc9s12dg256'\n\
    [[memory]]\nname = 'flash'\nkind = 'ram'\nstart = 0x8000\nend = 0xBFFF\nfirst_page = 0x30\nlast_page = 0x3F\n";

#[test]
fn each_page_of_ram_remembers_what_was_written() {
    let source = " ORG $C000\nstart MOVB #$31,$30\n CLR $8000\n MOVB #$32,$30\n CLR $8001\n MOVB #$31,$30\n\
        \x20LDAA $8000\n LDAA $8001\n BRA *\n ORG $FFFE\n FDB start\n";
    let scratch = Scratch::new();
    scratch.write("m.toml", PAGED_RAM).write("p.asm", source);
    let warnings = scratch.eclock("run p.asm --machine m.toml --check").succeeds().stderr;
    assert!(warnings.contains("$8001 is read, but nothing has been written there"), "{warnings}");
    assert!(!warnings.contains("$8000 is read"), "{warnings}");
}

#[test]
fn a_write_to_a_fixed_page_of_ram_counts_at_both_its_addresses() {
    let source = " ORG $C000
start MOVB #$3E,$30
 CLR $4000
 CLR $8001
 MOVB #$31,$30
 CLR $4002
 LDAA $4001
 MOVB #$3E,$30
 LDAA $8000
 LDAA $8002
 LDAA $8003
 BRA *
 ORG $FFFE
 FDB start
";
    let scratch = Scratch::new();
    // Page $31 is shown once beforehand, so that the checks do not lay their marks afresh among the writes.
    scratch.write("m.toml", PAGED_RAM).write("p.asm", source.replace("start ", "start MOVB #$31,$30\n "));
    let warnings = scratch.eclock("run p.asm --machine m.toml --check").succeeds().stderr;
    assert_eq!(warnings.matches("warning[unwritten]").count(), 1, "{warnings}");
    assert!(warnings.contains("$8003 is read"), "{warnings}");
}

#[test]
fn setting_a_byte_of_paged_ram_in_the_debugger_counts_as_a_write() {
    let source = " ORG $C000\nstart MOVB #$3E,$30\n MOVB #$32,$30\naway MOVB #$3E,$30\nshown LDAA $8000\n LDAA $8001\n\
        \x20BRA *\n ORG $FFFE\n FDB start\n";
    let scratch = Scratch::new();
    scratch.write("m.toml", PAGED_RAM).write("p.asm", source);
    for until in ["until away", "until shown"] {
        for set in ["set *$3E8000 = 7", "set *$0F8000 = 7", "set *$4000 = 7"] {
            let outcome =
                scratch.eclock_with("debug p.asm --machine m.toml --batch", &["-x", until, "-x", set, "-x", "c"]);
            let warnings = outcome.succeeds().stderr;
            assert!(
                warnings.contains("$8001 is read") && !warnings.contains("$8000 is read"),
                "{until}, {set}: {warnings}"
            );
        }
    }
}

#[test]
fn a_linear_address_is_a_place_to_stop() {
    let scratch = Scratch::new();
    scratch.write("p.asm", " ORG $308000\none CALL two,$32\n RTC\n ORG $328000\ntwo INCA\n RTC\n");
    let run = scratch.eclock("run p.asm --cpu hcs12 --call one --until 0x0C8000").succeeds();
    assert!(run.stderr.contains("$328000 (two)"), "{}", run.stderr);
    let debug = scratch.eclock_with("debug p.asm --cpu hcs12 --call one --batch", &["-x", "break $0C8000", "-x", "c"]);
    assert!(debug.succeeds().stdout.contains("Breakpoint 1\n$328000 (two)"));
    let test = "program = 'p.asm'\ncpu = 'hcs12'\n[[test]]\nname = 't'\npc = 'one'\nuntil = 0x0C8000\n\
        set = { a = 1, sp = 0x2000 }\nexpect.a = 1\n";
    scratch.write("p.test.toml", test).eclock("test p.test.toml").succeeds();
}

#[test]
fn an_option_reads_a_byte_by_any_of_its_addresses() {
    let scratch = Scratch::new();
    scratch.write("p.asm", READER);
    for (address, byte) in [("4000", 3), ("3E8000", 3), ("0F8000", 3), ("0C4000", 0x30), ("3FBFFE", 0xC0)] {
        let report = scratch.report(&format!("p.asm --cpu hcs12 --steps 0 --set a=*0x{address}"));
        assert_eq!(report["registers"]["a"], byte, "{address}");
    }
}

/// The second half of page 7 is also seen at $E000.
const TWO_WINDOWS: &str = "version = 1
cpu = 'hc11'
memory = [
    { name = 'data', kind = 'ram', start = 0x2000, end = 0x3FFF, first_page = 1, last_page = 4 },
    { name = 'code', kind = 'rom', start = 0x8000, end = 0xBFFF, first_page = 5, last_page = 7 },
    { mirror_of = 'code', offset = 0xA000, start = 0xE000, end = 0xFFFF },
]
";

#[test]
fn every_command_knows_the_windows_of_a_machine_with_another_cpu() {
    let source = " ORG $068000\ngo LDS #$3FFF\n JSR sub\n BRA *\nsub LDAA $E001\n RTS\n ORG $07A001\n FCB 9\n END go\n";
    let scratch = Scratch::new();
    scratch.write("m.toml", TWO_WINDOWS).write("p.asm", source);
    scratch.eclock("asm p.asm --cpu hc11 -o p.s19").fails(1, &["p.asm:1"]);
    scratch.eclock("asm p.asm --machine m.toml -o p.s19").succeeds();
    assert_eq!(scratch.report("p.s19 --machine m.toml")["registers"]["a"], 9);

    scratch.eclock("dis p.s19 --machine m.toml -o again.asm").succeeds();
    assert!(String::from_utf8(scratch.read("again.asm")).unwrap().contains("LDAA"));
    scratch.eclock("asm again.asm --machine m.toml -o again.s19").succeeds();
    assert_eq!(scratch.report("again.s19 --machine m.toml")["registers"]["a"], 9);

    let times = scratch.eclock("cycles p.asm sub --machine m.toml --json").succeeds().stdout;
    assert!(times.replace(' ', "").contains("\"worst\":9"), "{times}");

    let watch = scratch.eclock_with("debug p.asm --machine m.toml --batch", &["-x", "rwatch $07A001", "-x", "c"]);
    assert!(watch.succeeds().stdout.contains("7A001 was read by $68008 (sub)"));
}
