//! The far end of the serial port: stdin and stdout, or a pty. Stdin is left alone until the program looks for a key.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Duration;

use clap::ValueEnum;

use super::keyboard::{RawMode, read_in_background};
use super::panel::Panel;
use super::pty::Pty;
use crate::cli::output::Output;
use crate::cli::{Failure, interrupt, messages};
use crate::common::Diagnostic;
use crate::machine::Machine;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Speed {
    /// Real time while someone is at a terminal, and otherwise flat out
    Auto,
    /// Real time
    Real,
    /// Flat out
    Max,
}

/// How long a pipe may take over its next bytes before the machine runs on without them.
const PIPE_GRACE: Duration = Duration::from_millis(500);
/// How long the host sleeps when the program does nothing but wait for a key.
const IDLE_WAIT: Duration = Duration::from_millis(50);

pub(super) struct Terminal {
    speed: Speed,
    run_is_limited: bool,
    quit: Arc<AtomicBool>,
    source: Source,
    keys: Option<Receiver<Vec<u8>>>,
    is_real_time: bool,
    panel: Option<Panel>,
    stdout: Output,
    /// What has gone to stdout does not end with a new line.
    pub line_is_open: bool,
}

enum Source {
    Pipe { has_had_grace: bool },
    Keyboard(RawMode),
    Pty(Pty),
}

impl Terminal {
    pub fn new(speed: Speed, run_is_limited: bool) -> Terminal {
        Terminal {
            speed,
            run_is_limited,
            quit: interrupt::catch(),
            source: Source::Pipe { has_had_grace: false },
            keys: None,
            is_real_time: speed == Speed::Real,
            panel: None,
            stdout: Output::stdout(),
            line_is_open: false,
        }
    }

    pub fn open_pty(&mut self) -> Result<(), Failure> {
        let refuse = |error: io::Error| Diagnostic::error(format!("cannot open a pty: {error}"));
        let pty = Pty::open().map_err(refuse)?;
        self.keys = Some(read_in_background(pty.reader().map_err(refuse)?));
        messages::say(&format!("the serial port is on {}", pty.path));
        self.switch_source(Source::Pty(pty));
        Ok(())
    }

    /// Shows the board live, if there is one and someone is at a terminal.
    pub fn open_panel(&mut self, machine: &mut Machine) {
        self.panel = Panel::open(machine, !matches!(self.source, Source::Pty(_)));
        self.is_real_time |= self.panel.is_some();
    }

    fn switch_source(&mut self, source: Source) {
        self.source = source;
        self.is_real_time = self.speed != Speed::Max;
    }

    /// False once the reader of stdout has gone.
    pub fn is_open(&self) -> bool {
        self.stdout.is_open()
    }

    pub fn wants_to_quit(&self) -> bool {
        self.quit.load(Ordering::Relaxed)
    }

    /// Whether the machine is to keep to the clock on the wall, as it does while someone is watching.
    pub fn is_real_time(&self) -> bool {
        self.is_real_time
    }

    pub fn show(&mut self, sent: &[u8]) -> Result<(), Failure> {
        match (&mut self.source, sent.last()) {
            (Source::Pty(pty), _) => pty.send(sent),
            (_, Some(&last)) => {
                self.line_is_open = last != b'\n';
                self.erase_panel();
                let written = self.stdout.write(sent);
                // With nobody left to watch, there is no reason to wait for real time.
                if !self.stdout.is_open() && self.panel.is_none() {
                    self.is_real_time = false;
                }
                return written;
            }
            (_, None) => {}
        }
        Ok(())
    }

    /// Passes on what has been typed, and lets real time catch up with a machine that is `lead` ahead.
    pub fn serve(&mut self, machine: &mut Machine, lead: Duration) {
        if let Some(panel) = &mut self.panel {
            if let Some(keys) = self.keys.as_ref().and_then(|pty| pty.try_recv().ok()) {
                machine.console_mut().type_keys(&keys);
            }
            self.quit.fetch_or(panel.serve(machine, lead), Ordering::Relaxed);
            return;
        }
        let is_starved = machine.console().is_starved();
        if self.keys.is_none() && is_starved {
            if let Some(raw_mode) = RawMode::enter() {
                self.switch_source(Source::Keyboard(raw_mode));
            }
            self.keys = Some(read_in_background(io::stdin()));
        }
        let lead = self.is_real_time.then_some(lead);
        let is_pipe = matches!(self.source, Source::Pipe { .. });
        let Some(keys) = self.keys.as_ref().filter(|_| is_starved || !is_pipe) else {
            return std::thread::sleep(lead.unwrap_or_default());
        };
        let wait = match (&mut self.source, lead) {
            (Source::Pipe { has_had_grace: had @ false }, _) => {
                *had = true;
                PIPE_GRACE
            }
            (_, Some(lead)) => lead,
            _ if machine.console().is_waiting() && !self.run_is_limited => IDLE_WAIT,
            _ => Duration::ZERO,
        };
        match (keys.recv_timeout(wait), &mut self.source) {
            (Ok(bytes), Source::Pipe { has_had_grace }) => {
                *has_had_grace = false;
                machine.console_mut().type_lines(&bytes);
            }
            (Ok(keys), source) => {
                if let Source::Keyboard(raw_mode) = source {
                    self.quit.fetch_or(raw_mode.is_quit(&keys), Ordering::Relaxed);
                }
                machine.console_mut().type_keys(&keys);
            }
            (Err(RecvTimeoutError::Disconnected), _) => {
                self.keys = None;
                machine.console_mut().end_input();
            }
            (Err(RecvTimeoutError::Timeout), _) => {}
        }
    }

    fn erase_panel(&mut self) {
        if let Some(panel) = &mut self.panel {
            panel.erase();
        }
    }

    /// Writes to stderr, whatever mode the terminal is in.
    pub fn message(&mut self, text: &str) {
        self.erase_panel();
        if self.panel.is_some() || matches!(self.source, Source::Keyboard(_)) {
            messages::say(&format!("\n{text}\r").replace('\n', "\r\n"));
        } else {
            messages::say(text);
        }
    }
}
