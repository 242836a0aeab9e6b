//! `eclock dap`, whose launch configuration may list options of `eclock debug` under `args`.

use clap::builder::Resettable;
use clap::{CommandFactory, FromArgMatches, Parser};

use super::setup::Setup;
use crate::common::Diagnostic;
use crate::launch::Spec;

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct Options {
    #[command(flatten)]
    setup: Setup,
}

pub(super) fn read_options(words: &[&str]) -> Result<Spec, Diagnostic> {
    // The configuration names the program under a key of its own.
    let command = Options::command().mut_arg("files", |files| files.required_unless_present(Resettable::Reset));
    let options = command.try_get_matches_from(words).and_then(|matches| Options::from_arg_matches(&matches));
    options.map(|options| options.setup.spec()).map_err(|error| {
        let text = error.to_string();
        Diagnostic::error(text.lines().next().unwrap_or_default().trim_start_matches("error: "))
    })
}
