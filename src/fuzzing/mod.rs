//! What the targets in `fuzz/` do with their bytes. Each panics at a fault. None touches the disk.

mod files;
mod machines;
mod sources;

use crate::cli;
use crate::common::Diagnostic;

/// Gives `data` to the target of this name.
pub fn run(target: &str, data: &[u8]) {
    match target {
        "motorola" | "as12" | "miniide" | "codewarrior" | "sony" | "asar" | "spcasm" => sources::assemble(target, data),
        "prm" => sources::link(data),
        "srecords" | "hex" => files::records(data),
        "elf" | "spc" => files::load(data),
        "toml" => files::toml(data),
        "disassembler" => files::disassemble(data),
        "expression" => machines::evaluate(data),
        "machine" => machines::run(data),
        _ => panic!("there is no target `{target}`"),
    }
}

/// Takes the first byte, to choose with.
fn choose<'a, T>(choices: &'a [T], data: &mut &[u8]) -> &'a T {
    &choices[data.split_off_first().map_or(0, |&byte| usize::from(byte) % choices.len())]
}

/// A message can fail too, by marking a place that its line does not have.
fn show<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) {
    diagnostics.into_iter().take(3).for_each(|diagnostic| assert!(!cli::render_diagnostic(diagnostic).is_empty()));
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 24, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
        })]

        #[test]
        fn every_target_takes_random_bytes(data in prop::collection::vec(any::<u8>(), 0..200)) {
            let manifest = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/fuzz/Cargo.toml")).unwrap();
            let targets = Vec::from_iter(manifest.split("{ name = \"").skip(1).filter_map(|rest| rest.split('"').next()));
            prop_assert!(targets.contains(&"machine"));
            targets.into_iter().for_each(|target| super::run(target, &data));
        }
    }
}
