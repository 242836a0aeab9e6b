//! The language server: a thin layer over the assembler, which speaks the Language Server Protocol on stdio.

mod assistance;
mod diagnostics;
mod documents;
mod entry;
mod mentions;
mod navigation;
mod project;
mod requests;
mod responses;
mod rpc;
mod server;
mod settings;
mod text;
mod workspace;

use std::io::{self, BufReader};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use self::rpc::Incoming;
use self::server::Server;
use crate::protocol::{frames, lenient};

/// A pause of this length in the typing is the time to try every CPU and dialect.
const PAUSE: Duration = Duration::from_millis(500);

/// Serves one editor until it leaves, and gives the exit status that the protocol asks for.
pub(crate) fn serve() -> u8 {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut input = BufReader::new(io::stdin());
        while let Some(message) = frames::read(&mut input) {
            if sender.send(message.map(|json| lenient::read(&json))).is_err() {
                break;
            }
        }
    });
    let mut server = Server::default();
    while !server.has_exited {
        let Some(message) = next_message(&receiver, &mut server) else { break };
        server.receive(message);
        server.flush();
    }
    server.exit_status()
}

/// Uses the time until it comes to bring the diagnostics up to date. `None` at the end of the input.
fn next_message(
    receiver: &Receiver<Result<Incoming, String>>,
    server: &mut Server,
) -> Option<Result<Incoming, String>> {
    // Keys that were typed meanwhile come first, so that no text is assembled which is out of date.
    if let Ok(message) = receiver.try_recv() {
        return Some(message);
    }
    server.publish();
    server.flush();
    if let Ok(message) = receiver.recv_timeout(PAUSE) {
        return Some(message);
    }
    server.reanalyse();
    server.publish();
    server.flush();
    receiver.recv().ok()
}
