//! `eclock ui`.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use clap::Args;

use super::setup::Setup;
use super::{Failure, interrupt, messages, output};
use crate::common::{Diagnostic, Disk, FileKind, Files};
use crate::debug::Prepared;
use crate::ui::{self, Host, Server, Session};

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
    // No edit in the page can mend the command line.
    if let (Err(misuse @ (Failure::Usage(_) | Failure::NoCpu(_))), _) = messages::withhold(|| arguments.setup.prepare())
    {
        return Err(misuse);
    }
    let session = Session::open(&arguments.setup)?;
    let server = Server::bind(arguments.port.unwrap_or(0))?;
    let url = server.url();
    output::print(&format!("{url}\n"))?;
    messages::say("The workbench is at that address until Ctrl-C.");
    if let Some(path) = &arguments.setup.eeprom {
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

/// The disk, with texts that are not saved in place of their files.
struct Drafts<'a>(&'a [(&'a Path, &'a str)]);

impl Files for Drafts<'_> {
    fn identify(&self, path: &Path) -> Option<PathBuf> {
        Disk.identify(path)
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        let draft =
            Disk.identify(path).and_then(|it| self.0.iter().find(|(own, _)| Disk.identify(own).as_ref() == Some(&it)));
        draft.map_or_else(|| Disk.read(path), |(_, text)| Ok(text.as_bytes().to_vec()))
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        Disk.kind(path)
    }

    fn current_folder(&self) -> PathBuf {
        Disk.current_folder()
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        Disk.names_in(folder)
    }
}

impl Host for Setup {
    fn files(&self) -> Vec<String> {
        let name = |file: &'_ String| match file.rsplit_once('@') {
            Some((binary, _)) if !Path::new(file).exists() => binary.to_owned(),
            _ => file.clone(),
        };
        self.files.iter().map(name).collect()
    }

    fn build(&self) -> (Option<Prepared>, Vec<Diagnostic>) {
        match messages::withhold(|| self.prepare()) {
            (Ok(prepared), warnings) => (Some(prepared), warnings),
            (Err(failure), warnings) => (None, [warnings, failure.into_diagnostics()].concat()),
        }
    }

    fn check(&self, drafts: &[(&Path, &str)]) -> Vec<Diagnostic> {
        let (outcome, warnings) =
            messages::withhold(|| self.build(self.load_from(&Drafts(drafts), &self.files, None)?));
        [warnings, outcome.err().map(Failure::into_diagnostics).unwrap_or_default()].concat()
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
        output::write_files(&[(path, bytes)]).map_err(|failure| {
            failure
                .into_diagnostics()
                .pop()
                .unwrap_or_else(|| Diagnostic::error(format!("cannot write {}", path.display())))
        })
    }
}
