//! `eclock dap`, whose launch takes the options of `eclock debug`.

use clap::Parser;

use super::setup::Setup;
use super::{Failure, messages};
use crate::common::Diagnostic;
use crate::dap::Launched;

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct Words {
    #[command(flatten)]
    setup: Setup,
}

pub(super) fn launch(words: &[String]) -> Launched {
    let (result, mut diagnostics) =
        messages::withhold(|| Words::try_parse_from(words).map_err(misuse)?.setup.prepare());
    let lacks_cpu = matches!(result, Err(Failure::NoCpu(_)));
    let prepared = result.map_err(|failure| diagnostics.extend(failure.into_diagnostics())).ok();
    Launched { prepared, diagnostics, lacks_cpu }
}

fn misuse(error: clap::Error) -> Failure {
    let text = error.to_string();
    Failure::Usage(Diagnostic::error(text.lines().next().unwrap_or_default().trim_start_matches("error: ")))
}
