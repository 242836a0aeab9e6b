//! The `eclock debug` command that reproduces a case, for a POSIX shell.

use std::fmt::Display;

use crate::common::number;
use crate::launch::{CaseRun, Given, Poke, Spec, Start};

/// The last `far_folders` of the include folders were added for a submission, and come after the test file's options.
pub(super) fn reproduce(run: &CaseRun, far_folders: usize) -> String {
    let Spec { files, target, sources, start, .. } = &run.spec;
    let (own, far) = sources.include_folders.split_at(sources.include_folders.len() - far_folders);
    let mut words = Words(files.clone());
    words.add("--cpu", target.cpu.map(|cpu| cpu.name()));
    words.add("--machine", &target.machine);
    words.add("--dialect", &sources.dialect);
    words.add("--prm", sources.prm.iter().map(|path| path.display()));
    words.add("-I", own.iter().map(|path| path.display()));
    words.add("-D", &sources.definitions);
    words.add("-I", far.iter().map(|path| path.display()));
    words.add_start(start);
    words.add("-x", run.setup.until.iter().map(|until| format!("break {until}")));
    words.add("-x", run.result.was_cut_off.then(|| format!("goto {}", run.result.cycles)));
    format!("eclock debug {}", Vec::from_iter(words.0.iter().map(|word| quoted(word))).join(" "))
}

struct Words(Vec<String>);

impl Words {
    /// Adds the option once for each value.
    fn add(&mut self, option: &str, values: impl IntoIterator<Item: Display>) {
        for value in values {
            let value = value.to_string();
            if value.starts_with('-') {
                self.0.push(format!("{option}={value}"));
            } else {
                self.0.extend([option.to_owned(), value]);
            }
        }
    }

    fn add_start(&mut self, start: &Start) {
        let address = |address: &u32| format!("0x{address:04X}");
        let register = |(name, value): &(String, u16)| format!("{name}={value}");
        let poke = |poke: &Poke| format!("0x{:04X}={}", poke.address, number::hex_text(&poke.bytes, ""));
        let registers = Vec::from_iter(start.registers.iter().map(|given| written(given, register)));
        self.add("--call", start.call.iter().map(|given| written(given, address)));
        self.add("--pc", start.pc.iter().map(|given| written(given, address)));
        self.add("--set", (!registers.is_empty()).then(|| registers.join(",")));
        self.add("--poke", start.pokes.iter().map(|given| written(given, poke)));
        self.add("--drive", &start.drives);
        self.add("--input", start.input.as_deref().map(escaped));
    }
}

fn written<T>(given: &Given<T>, write: impl Fn(&T) -> String) -> String {
    match given {
        Given::Text(text) => text.clone(),
        Given::Value(value) => write(value),
    }
}

fn quoted(word: &str) -> String {
    let is_safe = |character: char| character.is_ascii_alphanumeric() || "-_./=,@:+".contains(character);
    // zsh expands a word that begins with `=`.
    if !word.is_empty() && !word.starts_with('=') && word.chars().all(is_safe) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

/// As `--input` reads it.
fn escaped(bytes: &[u8]) -> String {
    let escape = |&byte: &u8| match byte {
        b'\'' | b'"' => char::from(byte).to_string(),
        _ => byte.escape_ascii().to_string(),
    };
    bytes.iter().map(escape).collect()
}
