//! `eclock ui`.

use std::path::Path;
use std::process::{Command, Stdio};

use clap::Args;

use super::setup::Setup;
use super::{Failure, interrupt, messages, output};
use crate::common::{Diagnostic, Disk};
use crate::launch::{self, Eeprom, LaunchError};
use crate::ui::{self, Server, Session};

#[derive(Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    setup: Setup,
    /// Listen on this port of 127.0.0.1 [default: a free one]
    #[arg(long, value_name = "N", help_heading = "Workbench")]
    port: Option<u16>,
    /// Print the address, and start no browser
    #[arg(long, help_heading = "Workbench")]
    no_open: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let spec = arguments.setup.spec();
    // No edit in the page can mend the command line.
    if let Err(misuse @ (LaunchError::Usage(_) | LaunchError::NoCpu(_))) = launch::build(&spec, &Disk).result {
        return Err(misuse.into());
    }
    let session = Session::open(&spec, save)?;
    let server = Server::bind(arguments.port.unwrap_or(0))?;
    let url = server.url();
    output::print(&format!("{url}\n"))?;
    messages::say("The workbench is at that address until Ctrl-C.");
    if let Some(Eeprom { path, .. }) = &spec.eeprom {
        let message = format!("the workbench reads {}, and does not save the EEPROM to it", path.display());
        messages::show(&[Diagnostic::warning(message).help("`eclock run` and `eclock debug` save it")]);
    }
    if !arguments.no_open {
        std::thread::spawn(move || open_browser(&url));
    }
    // Caught only so that a save under way leaves no temporary file.
    interrupt::catch();
    interrupt::idle(|| ui::serve(server, session));
    Ok(())
}

fn open_browser(url: &str) {
    let opener = match std::env::consts::OS {
        "macos" => "open",
        "windows" => "explorer",
        _ => "xdg-open",
    };
    if Command::new(opener).arg(url).stdin(Stdio::null()).stdout(Stdio::null()).status().is_err() {
        messages::say("No browser could be started, so open the address in one.");
    }
}

fn save(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    output::write_files(&[(path, bytes)]).map_err(|failure| {
        let cause = failure.into_diagnostics().pop();
        cause.unwrap_or_else(|| Diagnostic::error(format!("cannot write {}", path.display())))
    })
}
