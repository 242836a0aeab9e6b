//! Reading keys as they are typed, and the keys that end a run.

use std::io::{self, IsTerminal, Read};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

pub(super) const CTRL_C: u8 = 0x03;
pub(super) const CTRL_BRACKET: u8 = 0x1D;
const DOUBLE_PRESS: Duration = Duration::from_millis(700);

/// Waiting on a thread works for terminals, pipes and files on every system.
pub(super) fn read_in_background(mut source: impl Read + Send + 'static) -> Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::sync_channel(1);
    std::thread::spawn(move || {
        let mut buffer = [0; 4096];
        while let Ok(length @ 1..) = source.read(&mut buffer) {
            if sender.send(buffer[..length].to_vec()).is_err() {
                break;
            }
        }
    });
    receiver
}

/// The terminal is in raw mode for as long as this lives.
pub(super) struct RawMode {
    last_ctrl_c: Option<Instant>,
}

impl RawMode {
    pub fn enter() -> Option<RawMode> {
        (io::stdin().is_terminal() && crossterm::terminal::enable_raw_mode().is_ok())
            .then(|| RawMode { last_ctrl_c: None })
    }

    /// One Ctrl-C is the program's, since BASICs break on it.
    pub fn is_quit(&mut self, keys: &[u8]) -> bool {
        keys.iter().any(|&key| {
            let previous = std::mem::replace(&mut self.last_ctrl_c, (key == CTRL_C).then(Instant::now));
            key == CTRL_BRACKET || (key == CTRL_C && previous.is_some_and(|previous| previous.elapsed() < DOUBLE_PRESS))
        })
    }
}

impl Drop for RawMode {
    fn drop(&mut self) {
        let _ = crossterm::terminal::disable_raw_mode();
    }
}
