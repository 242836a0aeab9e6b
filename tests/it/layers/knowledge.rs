//! What the layers must not know: which CPU, dialect or chip they have, how a mnemonic is spelt, and the host.

use std::fs;

use super::source::{self, Source};
use crate::support::repository;

const FRONT_ENDS: [&str; 7] = ["cli", "lsp", "dap", "ui", "protocol", "fuzzing", "main.rs"];

/// Fails with all that `find` gives for the sources that `applies` to.
#[track_caller]
fn assert_none(applies: impl Fn(&Source) -> bool, find: impl Fn(&Source) -> Vec<String>) {
    let sources = Vec::from_iter(source::all().into_iter().filter(applies));
    assert!(!sources.is_empty());
    let found = sources.iter().flat_map(|source| find(source).into_iter().map(|it| format!("{}: {it}", source.path)));
    assert_eq!(Vec::from_iter(found), [""; 0]);
}

/// The names and strings that have one of `words` in them, in any letter case.
fn mentions(source: &Source, words: &[&str]) -> Vec<String> {
    let is_mention = |token: &&String| words.iter().any(|word| token.to_lowercase().contains(word));
    source.tokens.iter().filter(is_mention).cloned().collect()
}

#[test]
fn only_tables_ask_which_cpu_they_have() {
    const TABLES: [&str; 7] = [
        "common/cpu.rs",
        "isa/arch/cpus.rs",
        "cpu",
        "asm/dialects",
        "chips/catalogue.rs",
        "chips/defaults.rs",
        "fuzzing",
    ];
    /// These say which CPU something is for, such as a firmware or an `.spc` file. They compare none.
    const DECLARATIONS: [&str; 5] =
        ["machine/systems/firmware", "machine/devices/snes", "image/spc", "cli/render", "cli/dis.rs"];
    let cpus_named = |source: &Source| {
        let is_variant = |name: &str| name.starts_with(char::is_uppercase) && !["ALL", "CHOICES"].contains(&name);
        let is_compared =
            |it: &[String]| it[..2] == ["=", "="] || it[..2] == ["!", "="] || it[5] == "=" || it[5] == "|";
        let names = source.tokens.windows(6).filter(|it| it[2..4] == ["Cpu", "::"] && is_variant(&it[4]));
        names.filter(|it| is_compared(it) || !source.is_in(&DECLARATIONS)).map(|it| it.concat()).collect()
    };
    assert_none(|source| !source.is_in(&TABLES), cpus_named);
}

#[test]
fn no_analysis_or_check_reads_a_mnemonics_spelling_or_help() {
    let mut mnemonics = Vec::new();
    for maker in ["motorola", "spc700"] {
        let table = fs::read_to_string(repository(&format!("src/isa/tables/{maker}/meanings.rs"))).unwrap();
        let rows = table.lines().filter(|line| line.contains(" -> ["));
        mnemonics.extend(rows.map(|row| format!("\"{}\"", row.split(':').next().unwrap().trim())));
    }
    assert!(mnemonics.len() > 250);
    let spellings = |source: &Source| {
        let is_help = |token: &String| ["formula", "summary", "caption", "stands_for"].contains(&token.as_str());
        let calls = source.tokens.windows(3).filter(|it| it[0] == "mnemonic" && is_help(&it[2]));
        source
            .tokens
            .iter()
            .filter(|token| mnemonics.contains(token))
            .cloned()
            .chain(calls.map(|it| it.concat()))
            .collect()
    };
    let places = ["analysis", "debug", "launch", "machine/engine", "machine/systems", "asm/core", "link"];
    assert_none(|source| source.is_in(&places), spellings);
}

#[test]
fn nothing_below_the_front_ends_touches_the_host() {
    const MODULES: [&str; 5] = ["fs", "env", "thread", "process", "net"];
    const NAMES: [&str; 9] =
        ["Instant", "SystemTime", "clap", "println", "eprintln", "stdin", "stdout", "canonicalize", "read_dir"];
    /// Methods of `Path` that ask the disk.
    const METHODS: [&str; 5] = ["exists", "is_dir", "metadata", "symlink_metadata", "read_link"];
    let host_uses = |source: &Source| {
        let modules = source.paths().into_iter().filter(|path| path[0] == "std" && MODULES.contains(&path[1].as_str()));
        let names = source.tokens.iter().filter(|token| NAMES.contains(&token.as_str())).cloned();
        let methods =
            source.tokens.windows(4).filter(|it| it[0] == "." && METHODS.contains(&it[1].as_str()) && it[3] == ")");
        modules.map(|path| path.join("::")).chain(names).chain(methods.map(|it| it.concat())).collect()
    };
    assert_none(|source| !source.is_in(&FRONT_ENDS) && source.path != "common/files/disk.rs", host_uses);
}

#[test]
fn only_front_ends_and_the_public_interface_choose_the_disk() {
    const PUBLIC: [&str; 3] = ["assembler", "image/format.rs", "machine/systems/sound/snes_apu.rs"];
    let is_below = |source: &Source| !source.is_in(&FRONT_ENDS) && !source.is_in(&PUBLIC) && !source.is_in(&["common"]);
    assert_none(is_below, |source| source.tokens.iter().filter(|token| *token == "Disk").cloned().collect());
}

#[test]
fn the_assemblers_core_names_no_dialect() {
    // `Notation::Sony` is the maker's order of operands, which several dialects share.
    let dialects = ["asar", "spcasm", "codewarrior", "miniide", "as12", "as11", "sony_", "_sony"];
    let names = |source: &Source| mentions(source, &dialects).into_iter().filter(|it| !it.starts_with('"')).collect();
    assert_none(|source| source.is_in(&["asm/core"]), names);
}

#[test]
fn the_machines_core_and_engine_name_no_chip() {
    let chips = ["snes", "spc700", "hc11", "s12", "m6800", "ppage"];
    let names = |source: &Source| mentions(source, &chips).into_iter().filter(|it| !it.starts_with('"')).collect();
    assert_none(|source| source.is_in(&["machine/core", "machine/engine"]), names);
}

#[test]
fn the_protocols_messages_are_typed() {
    let untyped = |source: &Source| {
        let literals = source.tokens.windows(2).filter(|it| *it == ["json", "!"]);
        let keys = source.tokens.windows(4).filter(|it| {
            it[0].ends_with(char::is_alphabetic) && it[1] == "[" && it[2].starts_with('"') && it[3] == "]"
        });
        literals.chain(keys).map(|it| it.concat()).collect()
    };
    assert_none(|source| source.is_in(&["lsp", "dap", "ui"]), untyped);
}
