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

/// Each CPU that is named, and each import of all their names.
fn cpus_named(source: &Source) -> Vec<String> {
    let is_variant = |name: &str| name.starts_with(char::is_uppercase) && !["ALL", "CHOICES"].contains(&name);
    let is_import = |sign: &str| ["*", "{"].contains(&sign);
    let paths = source.tokens.windows(3).filter(|it| it[..2] == ["Cpu", "::"]);
    paths.filter(|it| is_variant(&it[2]) || is_import(&it[2])).map(|it| it.concat()).collect()
}

#[test]
fn only_tables_ask_which_cpu_they_have() {
    const TABLES: [&str; 8] = [
        "common/cpu.rs",
        "isa/arch/cpus.rs",
        "cpu",
        "asm/dialects",
        "chips/catalogue.rs",
        "chips/defaults.rs",
        "machine/systems/firmware/mod.rs",
        "fuzzing",
    ];
    /// Each of these says once which CPU something is for: an `.spc` file, the sound unit, `render`, `--syntax`.
    const DECLARATIONS: [&str; 4] =
        ["image/spc/mod.rs", "machine/devices/snes/mod.rs", "cli/render/mod.rs", "cli/dis.rs"];
    let beyond_declaration = |source: &Source| {
        let allowed = usize::from(source.is_in(&DECLARATIONS));
        cpus_named(source).into_iter().skip(allowed).collect()
    };
    assert_none(|source| !source.is_in(&TABLES), beyond_declaration);
}

/// Every CPU's, each in its quotes.
fn mnemonics() -> Vec<String> {
    let mut mnemonics = Vec::new();
    for maker in ["motorola", "spc700"] {
        let table = fs::read_to_string(repository(&format!("src/isa/tables/{maker}/meanings.rs"))).unwrap();
        let rows = table.lines().filter(|line| line.contains(" -> ["));
        mnemonics.extend(rows.map(|row| format!("\"{}\"", row.split(':').next().unwrap().trim())));
    }
    assert!(mnemonics.len() > 250);
    mnemonics
}

/// Each mnemonic that is spelt out, each search within a mnemonic's name, and each use of its help.
fn spellings(source: &Source, mnemonics: &[String]) -> Vec<String> {
    const HELP: [&str; 4] = ["formula", "summary", "caption", "stands_for"];
    const SEARCHES: [&str; 5] = ["starts_with", "ends_with", "contains", "strip_prefix", "strip_suffix"];
    let is_part = |text: &str| {
        let part = text.trim_matches(['"', '\'']);
        let is_letters = part != text && !part.is_empty() && part.bytes().all(|it| it.is_ascii_uppercase());
        is_letters && mnemonics.iter().any(|mnemonic| mnemonic.contains(part))
    };
    let is_help = |it: &[String]| it[0] == "mnemonic" && HELP.contains(&it[2].as_str());
    // Names of other things, such as a register's bits, may be searched.
    let has_names =
        source.tokens.windows(4).any(|it| ["name", "makers_name"].contains(&it[1].as_str()) && it[2..] == ["(", ")"]);
    let is_search = |it: &[String]| has_names && SEARCHES.contains(&it[0].as_str()) && is_part(&it[2]);
    let calls = source.tokens.windows(3).filter(|it| is_help(it) || is_search(it));
    let whole = source.tokens.iter().filter(|token| mnemonics.contains(token));
    whole.cloned().chain(calls.map(|it| it.concat())).collect()
}

#[test]
fn no_analysis_or_check_reads_a_mnemonics_spelling_or_help() {
    let mnemonics = mnemonics();
    let places = ["analysis", "debug", "launch", "machine/engine", "machine/systems", "asm/core", "link"];
    assert_none(|source| source.is_in(&places), |source| spellings(source, &mnemonics));
}

#[test]
fn the_searches_find_what_they_are_for() {
    let count = |find: &dyn Fn(&Source) -> Vec<String>, code: &str| find(&Source::new("a.rs", code)).len();
    for code in ["cpu == Some(Cpu::Hc11)", "matches!(cpu, Cpu::Hc11)", "use Cpu::*;", "use Cpu::{Hc11, M6800};"] {
        assert_eq!(count(&cpus_named, code), 1, "{code}");
    }
    let mnemonics = mnemonics();
    for code in
        ["name == \"LDAA\"", "it.name().starts_with(\"LD\")", "it.name().ends_with('X')", "it.mnemonic.formula()"]
    {
        assert_eq!(count(&|source| spellings(source, &mnemonics), code), 1, "{code}");
    }
    for code in ["use std::{fs, io};", "Instant::now()", "path.exists()"] {
        assert_eq!(count(&host_uses, code), 1, "{code}");
    }
}

#[test]
fn front_ends_leave_it_to_launch_to_make_and_run_a_machine() {
    let constructors = |source: &Source| {
        let calls =
            source.tokens.windows(3).filter(|it| *it == ["Machine", "::", "new"] || *it == ["Run", "::", "new"]);
        calls.map(|it| it.concat()).collect()
    };
    assert_none(|source| source.is_in(&["cli", "lsp", "dap", "ui"]), constructors);
}

fn host_uses(source: &Source) -> Vec<String> {
    const MODULES: [&str; 5] = ["fs", "env", "thread", "process", "net"];
    const NAMES: [&str; 9] =
        ["Instant", "SystemTime", "clap", "println", "eprintln", "stdin", "stdout", "canonicalize", "read_dir"];
    /// Methods of `Path` that ask the disk.
    const METHODS: [&str; 5] = ["exists", "is_dir", "metadata", "symlink_metadata", "read_link"];
    let modules = source.paths().into_iter().filter(|path| path[0] == "std" && MODULES.contains(&path[1].as_str()));
    let names = source.tokens.iter().filter(|token| NAMES.contains(&token.as_str())).cloned();
    let methods =
        source.tokens.windows(4).filter(|it| it[0] == "." && METHODS.contains(&it[1].as_str()) && it[3] == ")");
    modules.map(|path| path.join("::")).chain(names).chain(methods.map(|it| it.concat())).collect()
}

#[test]
fn nothing_below_the_front_ends_touches_the_host() {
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
