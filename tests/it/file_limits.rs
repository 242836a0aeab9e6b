//! Files that are too large or too deep, or are no files at all.

use crate::support::Scratch;

#[test]
fn a_long_line_is_refused_without_being_shown() {
    let scratch = Scratch::new();
    scratch.write("long.asm", format!(" NOP\n {}", "x".repeat(1 << 20))).write("a.asm", " INCLUDE long.asm");
    for source in ["long.asm", "a.asm"] {
        let outcome = scratch.eclock(&format!("asm {source} --cpu 6800")).fails(1, &["line 2 of long.asm", "1 MiB"]);
        assert!(outcome.stderr.len() < 1000);
    }
    let word = scratch.write("a.asm", format!(" {}", "x".repeat(100_000))).eclock("asm a.asm --cpu 6800");
    assert!(word.fails(1, &["unknown mnemonic `xxx", "a.asm:1:2"]).stderr.len() < 2000);
}

#[test]
fn the_lines_of_all_files_count_together() {
    let scratch = Scratch::new();
    scratch.write("a.asm", format!(" INCLUDE b.asm{}", "\n".repeat(2_000_001))).write("b.asm", "\n".repeat(2_000_000));
    for sources in ["a.asm", "a.asm b.asm"] {
        scratch.eclock(&format!("asm {sources} --cpu 6800")).fails(1, &["b.asm", "limit of 4000000 lines"]);
    }
}

#[test]
fn only_a_text_file_can_be_included() {
    let scratch = Scratch::new();
    scratch.write("folder/rom.bin", Vec::from_iter(0..=255));
    for (name, words) in [("folder", "`folder` is a folder"), ("folder/rom.bin", "rom.bin is not a text file")] {
        scratch.write("a.asm", format!(" INCLUDE {name}")).eclock("asm a.asm --cpu 6800").fails(1, &["a.asm:1", words]);
    }
}

#[test]
fn toml_has_a_limit_on_size_and_on_nesting() {
    let scratch = Scratch::new();
    for (text, words) in [
        (format!("a = {}", "[".repeat(1000)), "limit of 80"),
        (format!("{}a = 1", "a.".repeat(1000)), "limit of 80"),
        ("#".repeat(3 << 20), "limit of 2 MiB"),
        ("\x01\x02\x03".to_owned(), "not a text file"),
    ] {
        scratch.write("a.test.toml", text).eclock("test a.test.toml").fails(1, &["a.test.toml", words]);
    }
}

#[test]
fn a_prm_file_has_a_limit_on_words() {
    let scratch = Scratch::new();
    scratch.write("a.asm", "code: SECTION\n NOP").write("a.prm", ";".repeat(30_000));
    scratch.eclock("asm a.asm --cpu hcs12 --prm a.prm").fails(1, &["a.prm:1", "limit of 20000"]);
}

#[test]
fn a_hex_file_has_limits_on_records_and_errors() {
    let scratch = Scratch::new();
    for (text, words) in [
        (format!("S1{}", "0".repeat(2000)), "limit of 255 bytes"),
        ("S105010086076D\n".repeat(50), "limit of 20 errors"),
        (format!("S105010086076C{}", "\n".repeat(2_000_001)), "limit of 2000000"),
    ] {
        scratch.write("a.s19", text).eclock("dis a.s19 --cpu 6800").fails(1, &["a.s19", words]);
    }
}
