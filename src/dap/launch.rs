//! A launch configuration, which is the command line of `eclock debug` under other names.

use serde_json::Value;

use super::session::Session;
use super::wire::{Cause, Client, RequestError, string};
use crate::common::Diagnostic;
use crate::debug::Prepared;
use crate::protocol::settings;

/// Builds a machine from set-up options and files.
pub(crate) type Launcher = fn(&[String]) -> Launched;

pub(crate) struct Launched {
    /// None if there are errors.
    pub prepared: Option<Prepared>,
    pub diagnostics: Vec<Diagnostic>,
    pub lacks_cpu: bool,
}

const OPTIONS: [(&str, &str); 7] = [
    ("cpu", "--cpu="),
    ("machine", "--machine="),
    ("dialect", "--dialect="),
    ("include", "-I="),
    ("define", "-D="),
    ("allow", "--allow="),
    ("args", ""),
];

pub(super) fn launch(launcher: Launcher, arguments: &Value, client: &mut Client) -> Result<Session, RequestError> {
    let mut words = Vec::new();
    for (key, option) in OPTIONS {
        words.extend(strings(arguments, key)?.iter().map(|value| format!("{option}{value}")));
    }
    let files = [vec!["--"], strings(arguments, "files")?, vec![string(arguments, "program")?]];
    words.extend(files.concat().into_iter().map(str::to_owned));
    for folder in strings(arguments, "cwd")? {
        std::env::set_current_dir(folder)
            .map_err(|error| RequestError::new(format!("cannot work in {folder}: {error}")))?;
    }

    let Launched { prepared, diagnostics, lacks_cpu } = launcher(&words);
    diagnostics.iter().for_each(|diagnostic| client.show(diagnostic));
    let prepared = prepared.ok_or_else(|| match diagnostics.iter().find(|it| it.is_error()) {
        Some(error) if !lacks_cpu => RequestError::new(error.to_string()),
        _ => RequestError {
            id: Cause::NoCpu,
            message: "nothing tells which CPU this is for: set `cpu` or `machine`".into(),
        },
    })?;
    Ok(Session::new(prepared, arguments))
}

fn strings<'a>(arguments: &'a Value, key: &str) -> Result<Vec<&'a str>, RequestError> {
    // An option's value may well be empty.
    let read = if key == "args" { settings::strings } else { settings::words };
    read(&arguments[key]).map_err(|_| RequestError::lacking(key, "a string or a list of strings"))
}
