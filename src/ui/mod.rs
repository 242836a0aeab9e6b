//! The workbench: one page in the browser, over the assembler and the debugger.
//!
//! The page posts a command and what it is looking at, and is answered with the state. Each connection has a thread,
//! and one more runs the machine in slices and answers between them.

mod analyser;
mod assets;
mod board;
mod drafts;
mod http;
mod inspect;
mod project;
mod requests;
mod responses;
mod session;
mod simulation;
#[cfg(test)]
mod typescript;
mod watches;

use std::sync::mpsc;

pub(crate) use http::Server;
pub(crate) use session::Session;

/// Serves the page until the process is ended.
pub(crate) fn serve(server: Server, mut session: Session) {
    let (sender, requests) = mpsc::channel();
    std::thread::spawn(move || server.listen(&sender));
    loop {
        match requests.recv_timeout(session.work()) {
            Ok((request, reply)) => _ = reply.send(session.answer(request)),
            Err(mpsc::RecvTimeoutError::Timeout) => {}
            Err(mpsc::RecvTimeoutError::Disconnected) => return,
        }
    }
}
