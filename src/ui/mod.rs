//! The workbench: one page in the browser, over the assembler and the debugger.
//!
//! The page posts a command and what it is looking at, and is answered with the state. Each connection has a thread,
//! and one more runs the machine in slices and answers between them.

mod analyser;
mod assets;
mod board;
mod http;
mod inspect;
mod project;
mod session;
mod simulation;
mod watches;

use std::path::Path;
use std::sync::mpsc;

pub(crate) use http::Server;
pub(crate) use session::Session;

use crate::common::Diagnostic;
use crate::debug::Prepared;

/// What the command line does for the workbench.
pub(crate) trait Host {
    /// The files that the user named.
    fn files(&self) -> Vec<String>;
    /// Reads the program from disk again. There is no machine if there are errors.
    fn build(&self) -> (Option<Prepared>, Vec<Diagnostic>);
    /// What is wrong with the program if these files had these texts.
    fn check(&self, drafts: &[(&Path, &str)]) -> Vec<Diagnostic>;
    /// Replaces a file whole, or not at all.
    fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), Diagnostic>;
}

/// Serves the page until the process is ended.
pub(crate) fn serve(server: Server, mut session: Session) {
    let (sender, requests) = mpsc::channel();
    std::thread::spawn(move || server.listen(&sender));
    loop {
        match requests.recv_timeout(session.work()) {
            Ok((request, reply)) => _ = reply.send(session.answer(&request)),
            Err(mpsc::RecvTimeoutError::Timeout) => {}
            Err(mpsc::RecvTimeoutError::Disconnected) => return,
        }
    }
}
