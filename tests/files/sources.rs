//! Assembles the files in `tests/asm`, whose comments say what each line must give.
//!
//! `; = 86 07` gives the next bytes of the program. `; error: words` and `; warning: words` give a diagnostic for
//! that line, with ` ... ` for what is left out. A file may have no other bytes and no other diagnostics.

use std::fs;
use std::path::Path;

use eclock::{Assembler, Diagnostic};

pub fn faults(path: &Path) -> Vec<String> {
    let text = fs::read_to_string(path).unwrap();
    match Assembler::new().assemble(path.to_str().unwrap(), &text) {
        Ok(assembly) => {
            let bytes: Vec<u8> = assembly.image().segments().into_iter().flat_map(|segment| segment.bytes).collect();
            let mut faults = wrong_diagnostics(&text, assembly.warnings());
            faults.extend(wrong_bytes(&text, &bytes));
            faults
        }
        Err(error) => wrong_diagnostics(&text, error.diagnostics()),
    }
}

/// The line number and the text of each comment that starts with `mark`.
fn notes<'a>(text: &'a str, mark: &'a str) -> impl Iterator<Item = (u32, &'a str)> {
    let note = move |line: &'a str| line.split_once(mark)?.1.split(" ; ").next();
    (1..).zip(text.lines()).filter_map(move |(number, line)| Some((number, note(line)?)))
}

fn wrong_diagnostics(text: &str, diagnostics: &[Diagnostic]) -> Vec<String> {
    let errors = notes(text, "; error: ").map(|(line, words)| (line, true, words));
    let mut wanted: Vec<_> =
        errors.chain(notes(text, "; warning: ").map(|(line, words)| (line, false, words))).collect();
    let mut faults = Vec::new();
    for diagnostic in diagnostics {
        let matches = |&(line, is_error, words): &(u32, bool, &str)| {
            (line, is_error) == (diagnostic.location().unwrap().1, diagnostic.is_error())
                && words.split(" ... ").all(|part| diagnostic.to_string().contains(part))
        };
        match wanted.iter().position(matches) {
            Some(index) => drop(wanted.remove(index)),
            None => faults.push(format!("unexpected {diagnostic}")),
        }
    }
    if !diagnostics.is_sorted_by_key(Diagnostic::location) {
        faults.push("the diagnostics are out of order".to_owned());
    }
    faults.extend(wanted.iter().map(|(line, _, words)| format!("line {line}: missing `{words}`")));
    faults
}

fn wrong_bytes(text: &str, bytes: &[u8]) -> Option<String> {
    let all: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
    let mut rest = all.as_str();
    for (line, wanted) in notes(text, "; = ") {
        match rest.strip_prefix(&wanted.replace(' ', "").to_lowercase()) {
            Some(after) => rest = after,
            None => return Some(format!("line {line}: wanted {wanted}, but the program goes on {rest:.24}")),
        }
    }
    (!rest.is_empty()).then(|| format!("more bytes than wanted: {rest}"))
}
