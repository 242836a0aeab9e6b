//! A mistake in a test file is an error with its line, and never a test that passes.

use super::{HC11, MOTOROLA, lab};
use crate::support::Scratch;

#[test]
fn a_mistake_in_a_test_names_its_line() {
    for (keys, line, words) in [
        ("cal = 'bump'; expect.a = 1", 5, "did you mean `call`?"),
        ("call = 'bump'; expct.a = 1", 6, "did you mean `expect`?"),
        ("expect.flgs.z = 1", 5, "did you mean `flags`?"),
        ("set.total = 1; expect.a = 5", 5, "under `memory`"),
        ("call = 'bumb'; expect.a = 1", 5, "did you mean `bump`?"),
        ("until = 'dome'; expect.a = 5", 5, "no symbol `dome`"),
        ("set.x = 'totl'; expect.a = 5", 5, "no symbol `totl`"),
        ("memory.totl = 1; expect.a = 5", 5, "no symbol `totl`"),
        ("expect.a = 5; expect.memory.totl = 0", 6, "no symbol `totl`"),
        ("expect.memory.total.wrd = 0", 5, "did you mean `word`?"),
        ("expect.memory.0xFFFF = [0, 0]", 5, "outside memory"),
        ("expect.a = 261", 5, "does not fit in 8 bits"),
        ("expect.ya = 0", 5, "no register `ya`"),
        ("expect.flags.q = 0", 5, "no flag `q`"),
        ("expect.pins.PZ0 = 0", 5, "no pin `PZ0`"),
        ("expect.pins.PB0.tolerance = '1%'", 5, "no `frequency` and no `duty`"),
        ("expect.lcd = ''", 5, "has no LCD"),
        ("expect.leds = 0", 5, "has no LEDs"),
        ("expect.cycles = [9, 1]", 5, "the least and the most"),
        ("drive = 'SW9=down'; expect.a = 5", 5, "SW9"),
        ("time = 5; expect.a = 5", 5, "a time such as"),
        ("points = -1; expect.a = 5", 5, "from 0"),
        ("visibility = 'hiden'; expect.a = 5", 5, "did you mean `hidden`?"),
        ("call = 'bump'; pc = 'start'; expect.a = 5", 6, "either `call` or `pc`"),
        ("call = 'bump'; set.pc = 'wipe'; expect.x = 0", 6, "where this test begins"),
        ("call = 'bump'", 4, "expects nothing"),
        ("expect = {}", 4, "expects nothing"),
        ("expect.memory = {}", 5, "expects nothing"),
        ("expect.unchanged = []", 5, "empty"),
        ("expect.output_contains = ''", 5, "empty"),
        ("expect.a = 5; cases = []", 6, "empty"),
        ("cases = [; { expect.a = 5 },; { set.a = 1 }]", 7, "expects nothing"),
        ("cases = [{ expect.a = 5, sett.a = 1 }]", 5, "did you mean `set`?"),
        ("expect.a = 5; [[test]]; name = 't0'; expect.a = 5", 7, "an earlier test has this name"),
        ("expect.a = 5; [[test]]; name = ' '; expect.a = 5", 7, "name is empty"),
        ("memory.PORTB = 1; expect.a = 5", 4, "`memory` has a byte for $1004"),
        ("call = “bump”", 5, "curly quote"),
        ("expect.a = $05", 5, "error"),
    ] {
        let outcome = lab(HC11, MOTOROLA, &[keys]).eclock("test").fails(1, &[&format!("lab.test.toml:{line}:"), words]);
        assert!(!outcome.stdout.contains(" ok "), "{keys}");
    }
}

#[test]
fn a_mistake_above_the_tests_names_its_line() {
    for (head, line, words) in [
        ("cpu = 'z80'", 2, "hc11"),
        ("machine = 'dragon21'", 2, "dragon12"),
        ("machin = 'dragon12'", 2, "did you mean `machine`?"),
        ("dialect = 'intel'", 2, "intel"),
        ("version = 2", 2, "needs a newer eclock"),
        ("", 1, "name a `cpu` or a `machine`"),
    ] {
        lab(head, MOTOROLA, &["expect.a = 5"]).eclock("test").fails(1, &[&format!("lab.test.toml:{line}:"), words]);
    }
}

#[test]
fn having_no_test_is_an_error() {
    lab(HC11, MOTOROLA, &[""; 0]).eclock("test").fails(1, &["lab.test.toml:1:", "has no test"]);
    Scratch::new().eclock("test").fails(1, &["no *.test.toml"]);
    Scratch::new().eclock("test gone.test.toml").fails(1, &["cannot read gone.test.toml"]);
}

#[test]
fn results_never_overwrite_what_was_read() {
    let scratch = lab(HC11, MOTOROLA, &["expect.a = 5"]);
    for file in ["lab.asm", "lab.test.toml"] {
        let before = scratch.read(file);
        assert_ne!(scratch.eclock(&format!("test --junit {file}")).status, 0);
        assert_eq!(scratch.read(file), before);
    }
}
