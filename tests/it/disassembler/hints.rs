//! Hints files, written by hand and by `eclock run`.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::following::statements;
use super::{TARGETS, assert_has_lines};
use crate::seed::seed;
use crate::support::Scratch;

const PROGRAM: &str = " CPU 6811\n ORG $C000\ngo JSR $E000\n FCC \"Hi\",0\n JSR $E003\n FCB 1,2\n JSR $E006\n NOP\n\
    \x20FDB last\n FDB $0102\nlast CLRA\n RTS\n END go\n";

#[test]
fn hints_describe_routines_and_data() {
    let hints = "version = 1
        routine = [
          { address = 0xE000, name = 'print', inline_until = 0 },
          { address = 0xE003, inline = 2 },
          { address = '$E006', returns = false },
        ]
        data = [{ start = 0xC00F, end = 0xC010, kind = 'pointers' }, { start = 0xC011, end = 0xC012, kind = 'words' }]";
    let expected = ["start: JSR print", "FCC \"Hi\",$00", "FCB $01,$02", "FDB LC013", "FDB $0102", "LC013: CLRA"];
    let text = statements(Scratch::new().write("h.toml", hints), PROGRAM, "--cpu hc11 --hints h.toml");
    assert_has_lines(&text, &expected);
    assert_has_lines(&text, &["JSR LE006", "FCB $01"]);
}

#[test]
fn a_mistake_is_shown_with_its_line() {
    let scratch = Scratch::new();
    scratch.write("in.asm", PROGRAM);
    for (lines, words) in [
        ("data = [{ start = 0xC000, end = 0xC004 },\n{ start = 0xC004, end = 0xC005 }]", "overlaps $C000 to $C004"),
        ("data = { start = 0xC000, end = 0xC004 }\nentry = [0xC002]", "lies in data"),
        ("\ndata = { start = 0xC000, end = 0xC002, kind = 'words' }", "whole number of words"),
        ("\ndata = { start = 0xC002, end = 0xC000 }", "before its start"),
        ("\nentry = [0xD000]", "no byte at $D000"),
        ("\nentrys = [0xC000]", "did you mean `entry`"),
        ("label = [{ address = 1, name = 'n' },\n{ address = 2, name = 'n' }]", "already the name of $0001"),
    ] {
        scratch.write("h.toml", format!("version = 1\n{lines}\n"));
        scratch.eclock("dis in.asm --hints h.toml").fails(1, &["h.toml:3", words]);
    }
}

#[test]
fn a_recorded_jump_in_code_that_the_program_wrote_reads_back() {
    let source = " ORG $C000\n LDD #$6E00\n STD patch\n LDX #done\npatch NOP\n NOP\ndone BRA done\n";
    let scratch = Scratch::new();
    scratch.write("in.asm", source).eclock("run in.asm --cpu hc11 --record-hints seen.toml").succeeds();
    assert!(String::from_utf8(scratch.read("seen.toml")).unwrap().contains("address = 0xC009"));
    scratch.eclock("dis in.asm --cpu hc11 --hints seen.toml").succeeds();
    scratch.write("mine.toml", "version = 1\njump = { address = 0xC009, targets = 0xC00B }");
    scratch.eclock("dis in.asm --cpu hc11 --hints seen.toml --hints mine.toml").fails(1, &["does not jump"]);
}

#[test]
fn a_run_shows_where_a_computed_jump_goes() {
    let source = " CPU 6811\n ORG $C000\ngo LDAA #$60\n ASLA\n LDAB #8\n XGDX\n JMP 0,X\n INCB\n BRA *\n END go\n";
    let scratch = Scratch::new();
    assert_has_lines(&statements(&scratch, source, "--cpu hc11"), &["FCB $5C,$20,$FE"]);
    scratch.eclock("run in.s19 --cpu hc11 --steps 6 --record-hints seen.toml").succeeds();
    let text = scratch.eclock("dis in.s19 --cpu hc11 --hints seen.toml").succeeds().stdout;
    assert_has_lines(&text, &["LC008: INCB ; C008 5C from C006"]);
}

const NAMES: &str = "a|X|sp|P|ya|LDAA|nop|mov|END|org|equ|XDEF|SECTION|macro|endm|if|else|norom|arch|high|start|Start|\
    L0010|l0010|PORTA|TDRE|REGBASE|1st|a b|x.y|é|_|1$|@here|incsrc";
const TEXTS: [&str; 6] =
    ["(x+) mov.b a,#1", "a;b // c * d", "say \"so\" \\1 \\", " XDEF 'it' `s`", "!x = <y> : z", "#include x"];

proptest! {
    #![proptest_config(Config {
        cases: 24,
        max_shrink_iters: 20,
        rng_seed: RngSeed::Fixed(seed(6811)),
        failure_persistence: None,
        ..Config::default()
    })]

    /// Small bytes make operands that point into the image, at page zero and into other instructions.
    #[test]
    fn any_names_and_comments_make_the_round_trip(
        bytes in prop::collection::vec(prop_oneof![5 => any::<u8>(), 2 => 0..3u8, 1 => Just(0x80)], 600),
        names in Just(NAMES.split('|').collect::<Vec<_>>()).prop_shuffle(),
        comment in "(\\PC|[\r\n\t\u{0}\u{1A}\u{2028}]| END\n){0,12}",
        place in 0..5usize,
    ) {
        let bytes = [&bytes[..], TEXTS.concat().as_bytes()].concat();
        let comment: String = comment.chars().map(|it| format!("\\U{:08X}", it as u32)).collect();
        for target in TARGETS {
            let far = target.contains("hcs12");
            let origin = [0, 0x7F00, 0xF0, 0x30_8000, 0xC_3F00][if far { place } else { place % 3 }];
            let mut hints = format!("version = 1\ndata = {{ start = {}, end = {}, kind = 'text' }}\n", origin + 600, origin + bytes.len() - 1);
            for (at, name) in names.iter().enumerate() {
                let section = if at % 2 == 0 { "routine" } else { "label" };
                hints += &format!("[[{section}]]\naddress = {}\nname = '{name}'\ncomment = \"{comment}\"\n", origin + at * 17);
            }
            let machine = if far { "--machine mc9s12dg256" } else if target.contains("hc11") { "--machine hc11" } else { "" };
            for method in ["", "--linear", "--guess"] {
                let scratch = Scratch::new();
                scratch.write("in.bin", &bytes).write("h.toml", &hints);
                scratch.eclock(&format!("dis in.bin@{origin} {target} {machine} {method} --hints h.toml -o out.asm")).succeeds();
                prop_assert_eq!(scratch.eclock("asm out.asm -o out.bin").succeeds().stderr, "");
                prop_assert!(scratch.read("out.bin") == bytes, "{} {} at {:X}", target, method, origin);
            }
        }
    }
}
