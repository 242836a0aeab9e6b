//! A test's set-up as options. The test is set up from the very words that reproduce it under `eclock debug`.

use std::path::{Path, PathBuf};

use clap::Parser;

use super::Job;
use crate::cli::Failure;
use crate::cli::setup::Setup;
use crate::common::{Diagnostic, file_name};
use crate::debug::scenario::{CaseResult, Start};

#[derive(Parser)]
#[command(no_binary_name = true)]
struct Options {
    #[command(flatten)]
    setup: Setup,
}

#[derive(Clone)]
pub(super) struct Words {
    words: Vec<String>,
    pub files: Vec<String>,
}

impl Words {
    /// Those that load the program, or a submission's `stand_in` for it.
    pub fn of(job: Job, stand_in: Option<&Path>) -> Words {
        let suite = job.suite;
        let mut programs = suite.programs.clone();
        let mut include_folders = suite.include_folders.clone();
        if let Some(stand_in) = stand_in {
            programs[0] = file_name::to_text(stand_in).into();
            include_folders = job.submission_include_folders();
        }
        let files: Vec<String> = programs.iter().map(|path| path_word(path)).collect();
        let mut words = Words { words: files.clone(), files };
        words.add("--cpu", suite.cpu);
        words.add("--machine", &suite.machine);
        words.add("--dialect", suite.dialect);
        words.add("--prm", suite.prm.as_deref().map(path_word));
        words.add("-I", include_folders.iter().map(|path| path_word(path)));
        words.add("-D", &suite.definitions);
        words
    }

    pub fn including(mut self, folders: &[PathBuf]) -> Words {
        self.add("-I", folders.iter().map(|path| path_word(path)));
        self
    }

    pub fn starting(&self, start: &Start) -> Words {
        let mut words = self.clone();
        let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02X}")).collect::<String>();
        let registers = Vec::from_iter(start.registers.iter().map(|(name, value)| format!("{name}={value}")));
        words.add("--call", &start.call);
        words.add("--pc", &start.pc);
        words.add("--set", (!registers.is_empty()).then(|| registers.join(",")));
        words.add("--poke", start.memory.iter().map(|(address, bytes)| format!("0x{address:04X}={}", hex(bytes))));
        words.add("--drive", &start.drives);
        words.add("--input", start.input.as_deref().map(escaped));
        words
    }

    fn add(&mut self, option: &str, values: impl IntoIterator<Item: AsRef<str>>) {
        for value in values {
            match value.as_ref() {
                value if value.starts_with('-') => self.words.push(format!("{option}={value}")),
                value => self.words.extend([option.to_owned(), value.to_owned()]),
            }
        }
    }

    pub fn setup(&self) -> Result<Setup, Failure> {
        let options =
            Options::try_parse_from(&self.words).map_err(|error| Diagnostic::error(error.kind().to_string()))?;
        Ok(options.setup)
    }

    /// For a POSIX shell.
    pub fn debug_command(mut self, until: Option<&str>, result: &CaseResult) -> String {
        self.add("-x", until.map(|until| format!("break {until}")));
        self.add("-x", result.was_cut_off.then(|| format!("goto {}", result.cycles)));
        let quote = |word: &String| {
            let is_plain =
                !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || "-_./=,@:+".contains(c));
            if is_plain && !word.starts_with('=') { word.clone() } else { format!("'{}'", word.replace('\'', r"'\''")) }
        };
        format!("eclock debug {}", Vec::from_iter(self.words.iter().map(quote)).join(" "))
    }
}

/// One that cannot be taken for an option.
fn path_word(path: &Path) -> String {
    let text = path.to_string_lossy();
    if text.starts_with('-') { format!("./{text}") } else { text.into_owned() }
}

/// As `--input` reads it.
fn escaped(bytes: &[u8]) -> String {
    let escape = |&byte: &u8| match byte {
        b'\'' | b'"' => char::from(byte).to_string(),
        _ => byte.escape_ascii().to_string(),
    };
    bytes.iter().map(escape).collect()
}
