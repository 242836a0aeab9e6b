//! `eclock dis` and `eclock ref`.

mod following;
mod hints;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::seed::seed;
use crate::support::Scratch;

pub fn assemble(source: &str) -> Vec<u8> {
    let scratch = Scratch::new();
    scratch.write("in.asm", source).eclock("asm in.asm -o out.bin").succeeds();
    scratch.read("out.bin")
}

fn disassemble(options: &str, address: u32, bytes: &[u8]) -> String {
    Scratch::new().write("in.bin", bytes).eclock(&format!("dis in.bin@{address} {options}")).succeeds().stdout
}

/// Returns the source.
pub fn assert_round_trip(options: &str, address: u32, bytes: &[u8]) -> String {
    let source = disassemble(options, address, bytes);
    let again = assemble(&source);
    let difference = (0..bytes.len().max(again.len())).find(|&at| bytes.get(at) != again.get(at));
    assert_eq!(difference.map(|at| format!("{:04X}", address as usize + at)), None, "{options}\n{source}");
    source
}

/// Each line with single spaces.
fn squeezed(text: &str) -> Vec<String> {
    text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[track_caller]
fn assert_has_lines(text: &str, expected: &[&str]) {
    let lines = squeezed(text);
    for line in expected {
        assert!(lines.iter().any(|it| it == line), "no `{line}` in:\n{text}");
    }
}

const TARGETS: [&str; 5] = ["--cpu 6800", "--cpu hc11", "--cpu hcs12", "--cpu spc700", "--cpu spc700 --syntax 6502"];

proptest! {
    #![proptest_config(Config {
        cases: 24,
        max_shrink_iters: 200,
        rng_seed: RngSeed::Fixed(seed(6800)),
        failure_persistence: None,
        ..Config::default()
    })]

    /// Zeros make long forms of short operands, and the ends of memory make branches that wrap.
    #[test]
    fn random_bytes_make_the_round_trip(
        bytes in prop::collection::vec(prop_oneof![6 => any::<u8>(), 2 => Just(0), 1 => Just(0x18), 1 => Just(0xFF)], 1..3000),
        address in prop_oneof![Just(0u32), Just(0xFFFF), 0..0xFFFFu32],
    ) {
        for options in TARGETS {
            for method in ["", "--linear"] {
                assert_round_trip(&format!("{options} {method}"), address.min(0x1_0000 - bytes.len() as u32), &bytes);
            }
        }
    }
}

#[test]
fn every_hcs12_postbyte_makes_the_round_trip() {
    let opcodes: [&[u8]; 8] = [&[0xA6], &[0x04], &[0xB7], &[0x0E], &[0x4B], &[0x18], &[0x18, 0x0A], &[0x18, 0x09]];
    // $A7 is NOP, which brings the sweep back into step.
    let with_postbyte = |postbyte| opcodes.map(|opcode| [opcode, &[postbyte, 0, 5], &[0xA7; 5]].concat()).concat();
    assert_round_trip("--cpu hcs12 --linear", 0x4000, &(0..=0xFF).flat_map(with_postbyte).collect::<Vec<u8>>());
}

#[test]
fn banked_code_makes_the_round_trip() {
    let source =
        assert_round_trip("--cpu hcs12 --linear", 0x3A_8000, &[0x16, 0x80, 0x07, 0x4A, 0x80, 0x00, 0x3B, 0x20, 0xF7]);
    assert_has_lines(&source, &["L3A8000: JSR L3A8007 ; 3A8000 16 80 07", "CALL $8000,$3B ; 3A8003 4A 80 00 3B"]);
}

#[test]
fn the_source_has_labels_data_and_the_entry_point() {
    let scratch = Scratch::new();
    scratch.write("in.s19", "S10DC000CE00640926FD20F9414238\nS903C0003C\n");
    let expected = "         CPU    6811

         ORG    $C000
LC000:   LDX    #$0064                   ; C000  CE 00 64
LC003:   DEX                             ; C003  09
         BNE    LC003                    ; C004  26 FD
         BRA    $C001                    ; C006  20 F9

         FCB    $41,$42                  ; C008

         END    LC000
";
    assert_eq!(scratch.eclock("dis in.s19 --cpu hc11 --linear").succeeds().stdout, expected);
}

#[test]
fn sizes_are_forced_only_where_the_assembler_would_choose_another() {
    let source = assert_round_trip("--cpu hc11 --linear", 0, &[0x9D, 0x08, 0xB6, 0x00, 0x44, 0x7F, 0x00, 0x44, 0x39]);
    assert_has_lines(&source, &["JSR <L0008 ; 0000 9D 08", "LDAA >$0044 ; 0002 B6 00 44", "CLR $0044 ; 0005 7F 00 44"]);
}

#[test]
fn an_instruction_with_stray_bits_is_data_with_a_comment() {
    assert_has_lines(&disassemble("--linear --cpu hcs12", 0x4000, &[0xB7, 0x5E]), &["FCB $B7,$5E ; 4000 TFR X,Y"]);
}

#[test]
fn the_spc700_has_two_spellings() {
    let bytes = [0xF7, 0x44, 0xC5, 0x44, 0x00, 0x7D, 0xCF];
    let sony = ["MOV A, [$44]+Y ; 0200 F7 44", "MOV !$0044, A ; 0202 C5 44 00", "MOV A, X ; 0205 7D"];
    assert_has_lines(&disassemble("--linear --cpu spc700", 0x200, &bytes), &sony);
    let mos = ["LDA ($44),Y ; 0200 F7 44", "STA !$0044 ; 0202 C5 44 00", "TXA ; 0205 7D", "MUL YA ; 0206 CF"];
    assert_has_lines(&disassemble("--linear --syntax 6502", 0x200, &bytes), &mos);
}

#[test]
fn a_refusal_leaves_the_output_as_it_was() {
    let scratch = Scratch::new();
    scratch.write("in.bin", [1, 1]).write("out.asm", "kept");
    scratch.eclock("dis in.bin@0xFFFF --cpu 6800 -o out.asm").fails(1, &["in.bin", "$10000", "$FFFF"]);
    scratch.eclock("dis in.bin@0 -o out.asm").fails(2, &["--cpu"]);
    scratch.eclock("dis in.bin@0 --cpu hc11 --syntax 6502 -o out.asm").fails(2, &["SPC700"]);
    assert_eq!(scratch.read("out.asm"), b"kept");
}

#[test]
fn ref_shows_operation_flags_and_forms() {
    let page = Scratch::new().eclock("ref ldaa --cpu hcs12").succeeds().stdout;
    assert_has_lines(
        &page,
        &["Operation M -> A", "LDAA #i8 86 ii 2 1", "LDAA [n16,r] A6 xb nn nn 4 6", "n9 -256 to 255"],
    );
    assert_has_lines(&page, &["Flags S X H I N Z V C", "- - - - * * 0 - (* set by the result, 0 cleared, - kept)"]);
    let page = Scratch::new().eclock("ref sta --cpu spc700").succeeds().stdout;
    assert_has_lines(&page, &["STA on the SPC700: Copy a byte (stands for MOV m, A)", "STA (dp),Y D7 dd 2 7"]);
}

#[test]
fn ref_without_a_cpu_shows_each_that_has_the_instruction() {
    let page = Scratch::new().eclock("ref BNE").succeeds().stdout;
    let forms: Vec<_> = squeezed(&page).into_iter().filter(|line| line.starts_with("BNE rel8")).collect();
    assert_eq!(forms, ["26 rr 2 4", "26 rr 2 3", "26 rr 2 3/1", "D0 rr 2 4/2"].map(|it| format!("BNE rel8 {it}")));
}

#[test]
fn ref_lists_and_suggests() {
    let scratch = Scratch::new();
    let list = scratch.eclock("ref --cpu hc11").succeeds().stdout;
    assert_has_lines(&list, &["XGDY Exchange D and Y", "LSLD Shift D left (stands for ASLD)"]);
    scratch.eclock("ref EMULZ").fails(1, &["did you mean `EMUL`"]);
    scratch.eclock("ref XGDX --cpu 6800").fails(1, &["6800 has no", "HC11 and the HCS12"]);
}
