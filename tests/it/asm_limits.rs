//! Sources that are huge, endless or nonsense.

use eclock::{Assembler, Cpu};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::asm_sources::bytes_of;
use crate::seed::seed;

fn assembler() -> Assembler {
    Assembler::new().cpu(Cpu::Hc11)
}

#[test]
fn runaway_sources_are_refused_with_the_limit() {
    let tripling = "m MACRO\n IFNE \\1\n m \\1-1\n m \\1-1\n m \\1-1\n ENDIF\n ENDM\n m 30";
    for (source, words) in [
        (&*format!(" FCB {}1", "(".repeat(200_000)), "limit of 200"),
        (&format!(" FCB {}1", "-".repeat(200_000)), "limit of 200"),
        ("m MACRO\n m\n ENDM\n m", "the macro `m` calls itself"),
        ("m MACRO\n m \\1\\1\n ENDM\n m x", "limit of 16 MiB"),
        (tripling, "expands to more than the limit"),
        (" REPT 4000000000\n NOP\n ENDR", "limit of 1000000 lines"),
        (" DCB.B 4000000000", "limit of 16 MiB"),
        (" REPT 300\n ORG 0\n BSZ $FFFF\n ENDR", "limit of 16 MiB"),
        (" RMB end+1\nend", "limit of 64 passes"),
        (&" IF 1\n".repeat(20_000), "limit of 10000"),
    ] {
        let error = assembler().assemble("big.asm", source).unwrap_err().to_string();
        assert!(error.starts_with("big.asm:") && error.contains(words), "{source:.40}: {error:.200}");
    }
}

#[test]
fn a_limit_is_told_though_a_likelier_dialect_fails_sooner() {
    let error = Assembler::new().cpu(Cpu::Spc700).assemble("a.asm", " fill 4000000000").unwrap_err().to_string();
    assert!(error.contains("limit of 16 MiB"), "{error}");
}

#[test]
fn asar_counts_what_it_copies() {
    let names = |count, form: &str| String::from_iter((0..count).map(|n: u32| form.replace('@', &n.to_string())));
    for (source, words) in [
        (format!("macro m({}z)\nendmacro", names(300, "p@,")), "parameters than the limit of 256"),
        (names(3000, "function f@() = 1 : "), "limit of 16 MiB"),
        (format!("namespace nested on\n{}{}", "namespace nnn\n".repeat(250), names(200, "dw x@\n")), "limit of 16 MiB"),
    ] {
        let error = Assembler::new().dialect("asar").unwrap().assemble("a.asm", &source).unwrap_err().to_string();
        assert!(error.contains(words), "{error:.200}");
    }
}

#[test]
fn a_loop_with_an_empty_body_is_ended_by_its_rounds() {
    let source = "repeat 4000000000\nendrepeat";
    let error = Assembler::new().dialect("spcasm").unwrap().assemble("a.asm", source).unwrap_err().to_string();
    assert!(error.contains("rounds of loops than the limit of 250000"), "{error}");
}

#[test]
fn searches_for_files_are_limited() {
    let source = "for i = 0..20000\nassert getfilestatus(\"src/!i\")\nendfor";
    let error = Assembler::new().dialect("asar").unwrap().assemble("a.asm", source).unwrap_err().to_string();
    assert!(error.contains("searches for a file than the limit of 10000"), "{error}");
}

#[test]
fn spcasm_finds_many_macros_below_their_calls() {
    let calls = (0..2000).map(|n| format!("%m{n}()\n"));
    let source: String = calls.chain((0..2000).map(|n| format!("macro m{n}()\n db {}\nendmacro\n", n % 256))).collect();
    let assembly = Assembler::new().dialect("spcasm").unwrap().assemble("a.asm", &source).unwrap();
    assert_eq!(bytes_of(&assembly), Vec::from_iter((0..2000).map(|n| n as u8)));
}

#[test]
fn only_the_first_hundred_errors_are_shown() {
    let error = assembler().assemble("a.asm", &" WHAT\n".repeat(5000)).unwrap_err();
    assert_eq!(error.diagnostics().iter().filter(|it| it.is_error()).count(), 100);
    assert!(error.diagnostics()[100].message().contains("limit of 100"));
}

#[test]
fn long_chains_of_equates_resolve_in_either_order() {
    let mut links: Vec<_> = (0..100_000).map(|n| format!("s{n} EQU s{}+1\n", n + 1)).collect();
    for _ in 0..2 {
        let source = format!(" DC.L s0\n{}s100000 EQU 0\n", links.concat());
        assert_eq!(bytes_of(&assembler().assemble("chain.asm", &source).unwrap()), 100_000_u32.to_be_bytes());
        links.reverse();
    }
}

const PIECES: &[&str] = &[
    "\n ",
    "\n ",
    "\nx ",
    "\ny: ",
    " ",
    ",",
    "x",
    "y",
    "X",
    "A",
    "1",
    "$FFFF",
    "$FFFFFFFF",
    "-",
    "+",
    "*",
    "/",
    "<<",
    "<",
    "#",
    "(",
    ")",
    "[",
    "]",
    "'",
    "\"",
    ".",
    "!",
    "é",
    "\\1",
    ";",
    "\n LDAA ",
    "\n MOV ",
    "\n BRSET ",
    "\n MOVB ",
    "\n BRA ",
    "\n SET1 ",
    "\n FCC ",
    "\n DB ",
    "\n DW ",
    "\n DS ",
    "\n ORG ",
    "\n ALIGN ",
    "\nx EQU ",
    "\ny SET ",
    "\n IF ",
    "\n ELSE",
    "\n ENDIF",
    "\nx MACRO",
    "\n ENDM",
    "\n MEXIT",
    "\n REPT 2",
    "\n END ",
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000, rng_seed: RngSeed::Fixed(seed(1)), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn nonsense_assembles_or_gets_an_error_with_a_place(
        pieces in prop::collection::vec(prop::sample::select(PIECES), 1..14),
        cpu in prop::sample::select(&[Cpu::M6800, Cpu::Hcs12, Cpu::Spc700][..]),
    ) {
        if let Err(error) = Assembler::new().cpu(cpu).with_listing().assemble("soup.asm", &pieces.concat()) {
            let text = error.to_string();
            prop_assert!(text.starts_with("soup.asm:") || text.contains("not a text file"), "{text}");
        }
    }
}
