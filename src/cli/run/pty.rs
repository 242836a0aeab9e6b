//! A pseudo-terminal on the serial port, for a terminal program or a loader to open.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Write};
use std::sync::mpsc::{self, SyncSender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

/// How long the other end has to read the last bytes, which closing the pty would throw away.
const DRAIN_TIMEOUT: Duration = Duration::from_secs(1);
/// What is kept for a program that has not opened the pty yet, or reads slowly. Older bytes are lost, as on a wire.
const MAX_BACKLOG: usize = 1 << 20;

pub(super) struct Pty {
    pub path: String,
    /// Held open, so that programs can come and go at the other end.
    slave: File,
    master: File,
    backlog: VecDeque<u8>,
    /// Writing may wait for ever, so a thread does it.
    writer: Option<(SyncSender<Vec<u8>>, JoinHandle<()>)>,
}

impl Pty {
    pub fn open() -> io::Result<Pty> {
        let (master, slave, path) = system::open()?;
        let (sender, receiver) = mpsc::sync_channel::<Vec<u8>>(1);
        let mut sink = master.try_clone()?;
        let thread = std::thread::spawn(move || {
            for bytes in receiver {
                if sink.write_all(&bytes).is_err() {
                    break;
                }
            }
        });
        Ok(Pty { path, slave, master, backlog: VecDeque::new(), writer: Some((sender, thread)) })
    }

    pub fn reader(&self) -> io::Result<File> {
        self.master.try_clone()
    }

    pub fn send(&mut self, bytes: &[u8]) {
        self.backlog.extend(bytes);
        self.backlog.drain(..self.backlog.len().saturating_sub(MAX_BACKLOG));
        let piece: Vec<u8> = self.backlog.iter().take(4096).copied().collect();
        let length = piece.len();
        if length > 0 && self.writer.as_ref().is_some_and(|(sender, _)| sender.try_send(piece).is_ok()) {
            self.backlog.drain(..length);
        }
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        let end = Instant::now() + DRAIN_TIMEOUT;
        // Sleeps a little, and says whether there is time left.
        let pause = || {
            std::thread::sleep(Duration::from_millis(5));
            Instant::now() < end
        };
        while !self.backlog.is_empty() && pause() {
            self.send(&[]);
        }
        let thread = self.writer.take().map(|(_, thread)| thread);
        let is_writing = || thread.as_ref().is_some_and(|thread| !thread.is_finished());
        while pause() && (is_writing() || system::has_unread(&self.slave)) {}
    }
}

#[cfg(unix)]
mod system {
    use std::fs::File;
    use std::io;

    use rustix::fs::{Mode, OFlags};
    use rustix::pty::{self, OpenptFlags};
    use rustix::termios::{self, OptionalActions};

    pub fn open() -> io::Result<(File, File, String)> {
        let master = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
        pty::grantpt(&master)?;
        pty::unlockpt(&master)?;
        let path = pty::ptsname(&master, Vec::new())?;
        let slave = rustix::fs::open(&path, OFlags::RDWR | OFlags::NOCTTY, Mode::empty())?;
        let mut modes = termios::tcgetattr(&slave)?;
        modes.make_raw();
        termios::tcsetattr(&slave, OptionalActions::Now, &modes)?;
        Ok((master.into(), slave.into(), path.to_string_lossy().into_owned()))
    }

    pub fn has_unread(slave: &File) -> bool {
        rustix::io::ioctl_fionread(slave).is_ok_and(|count| count > 0)
    }
}

#[cfg(not(unix))]
mod system {
    use std::fs::File;
    use std::io;

    pub fn open() -> io::Result<(File, File, String)> {
        Err(io::Error::other("this system has none"))
    }

    pub fn has_unread(_: &File) -> bool {
        false
    }
}
