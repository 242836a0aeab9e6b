//! Self-checking programs in `tests/programs/`, which hold the devices against their manuals.
//!
//! Each has a line `; run: OPTIONS` for every way in which it is run, and passes by reaching the label `pass`. A line
//! `; output: TEXT` or `; warning: TEXT` after one asks for that text on stdout or stderr. No other warning may come.

use std::fs;
use std::path::Path;

use crate::support::Scratch;

pub fn faults(path: &Path) -> Vec<String> {
    let text = fs::read_to_string(path).unwrap();
    let runs: Vec<&str> = text.split("; run:").skip(1).collect();
    assert!(!runs.is_empty(), "{} has no `; run:` line", path.display());
    let failure = |run: &&str| {
        let mut lines = run.lines();
        let options = lines.next().unwrap().replace("{folder}", path.parent().unwrap().to_str().unwrap());
        let limit = if options.contains("--time") { "" } else { "--time 5s" };
        let outcome =
            Scratch::new().eclock_with(&format!("run {options} --until pass {limit}"), &[path.to_str().unwrap()]);
        let wanted = |kind: &'static str| lines.clone().filter_map(move |line| line.strip_prefix(kind)).map(str::trim);
        let passed = outcome.status == 0
            && wanted("; output:").all(|text| outcome.stdout.contains(text))
            && wanted("; warning:").all(|text| outcome.stderr.contains(text))
            && wanted("; warning:").count()
                == outcome.stderr.lines().filter(|line| line.starts_with("warning")).count();
        (!passed).then(|| format!("{} {options}\n{}\n{}", path.display(), outcome.stdout, outcome.stderr))
    };
    runs.iter().filter_map(failure).collect()
}
