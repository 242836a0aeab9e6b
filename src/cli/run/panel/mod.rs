//! The board, live in a terminal. It is drawn on stderr below the cursor, so that the serial port's text scrolls above
//! it as usual, and no mode of the terminal outlasts one drawing.

mod drawing;
mod key_bindings;

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use key_bindings::KeyBindings;

use super::keyboard::{CTRL_BRACKET, CTRL_C, RawMode, read_in_background};
use crate::machine::{ControlKind, Machine};

const FRAME: Duration = Duration::from_millis(30);
const TAB: u8 = b'\t';
const ESCAPE: u8 = 0x1B;

const SAVE_CURSOR: &str = "\x1b7";
const RESTORE_CURSOR: &str = "\x1b8";
/// Down a line in the same column, scrolling if need be.
const DOWN: &str = "\x1bD";
const CLEAR_BELOW: &str = "\x1b[J";
const CLEAR_TO_RIGHT: &str = "\x1b[K";
const NO_WRAP: &str = "\x1b[?7l";
const WRAP: &str = "\x1b[?7h";

/// Where the keys go.
#[derive(Clone, Copy, PartialEq)]
enum Focus {
    /// To the board, until the program looks for a key on the serial port.
    Undecided,
    Board,
    Serial,
    /// To the board, since the serial port has a keyboard of its own.
    BoardOnly,
    /// To a keypad that is the machine's console.
    Console,
}

pub(super) struct Panel {
    raw_mode: RawMode,
    keys: Receiver<Vec<u8>>,
    key_bindings: KeyBindings,
    focus: Focus,
    has_colour: bool,
    shown: Vec<String>,
    shown_at: Instant,
}

impl Panel {
    /// `None` if there is nothing to show or no terminal to show it on.
    pub fn open(machine: &mut Machine, has_serial_port: bool) -> Option<Panel> {
        let is_capable = io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb");
        if !is_capable || !machine.readouts().iter().any(|(_, readout)| drawing::can_draw(readout)) {
            return None;
        }
        let raw_mode = RawMode::enter()?;
        machine.set_attended(true);
        let controls = machine.controls();
        let focus = match has_serial_port {
            _ if controls.iter().any(|(_, control)| control.form == ControlKind::Console) => Focus::Console,
            true => Focus::Undecided,
            false => Focus::BoardOnly,
        };
        Some(Panel {
            raw_mode,
            keys: read_in_background(io::stdin()),
            key_bindings: KeyBindings::new(&controls),
            focus,
            has_colour: anstream::AutoStream::choice(&io::stderr()) != anstream::ColorChoice::Never,
            shown: Vec::new(),
            shown_at: Instant::now(),
        })
    }

    /// Draws the board, and takes keys for as long as `wait`. Says whether the user wants to end the run.
    pub fn serve(&mut self, machine: &mut Machine, wait: Duration) -> bool {
        if self.focus == Focus::Undecided && machine.console().is_starved() {
            self.focus = Focus::Serial;
        }
        self.key_bindings.update(machine);
        if self.shown.is_empty() || self.shown_at.elapsed() >= FRAME {
            self.draw(machine);
        }
        match self.keys.recv_timeout(wait) {
            // An arrow or a function key, whose letters mean nothing to the board.
            Ok(keys) if keys[0] == ESCAPE && self.focus != Focus::Serial => false,
            Ok(keys) => keys.iter().any(|&key| self.take_key(key, machine)),
            Err(error) => error == RecvTimeoutError::Disconnected,
        }
    }

    fn take_key(&mut self, key: u8, machine: &mut Machine) -> bool {
        match (self.focus, key) {
            (Focus::Serial, TAB) => self.focus = Focus::Board,
            (Focus::Undecided | Focus::Board, TAB) => self.focus = Focus::Serial,
            (Focus::Serial, _) => {
                machine.console_mut().type_keys(&[key]);
                return self.raw_mode.is_quit(&[key]);
            }
            (_, CTRL_C | CTRL_BRACKET) => return true,
            (Focus::Console, _) => machine.console_mut().type_keys(&[key]),
            _ => {
                if self.focus == Focus::Undecided {
                    self.focus = Focus::Board;
                }
                self.key_bindings.press(key.into(), machine);
            }
        }
        false
    }

    /// Each key, or group of keys, and what it does.
    fn legend(&self) -> Vec<(String, String)> {
        let (mut legend, more): (_, &[_]) = match self.focus {
            Focus::Serial => {
                (vec![], &[("keys", "go to the serial port"), ("Tab", "work the board"), ("Ctrl-]", "quit")])
            }
            Focus::Console => (vec![], &[("0-9 a-f", "keypad"), ("r", "reset"), ("Ctrl-C", "quit")]),
            Focus::BoardOnly => (self.key_bindings.legend(), &[("Ctrl-C", "quit")]),
            _ => (self.key_bindings.legend(), &[("Tab", "type on the serial port"), ("Ctrl-C", "quit")]),
        };
        legend.extend(more.iter().map(|&(keys, meaning)| (keys.to_owned(), meaning.to_owned())));
        legend
    }

    fn draw(&mut self, machine: &mut Machine) {
        machine.synchronise();
        let (width, height) = crossterm::terminal::size().ok().filter(|size| size.0 > 0).unwrap_or((80, 24));
        let mut lines = drawing::draw(machine, &self.legend(), width.into());
        lines.truncate(usize::from(height).saturating_sub(1));
        if !self.has_colour {
            for line in &mut lines {
                *line = anstream::adapter::strip_str(line).to_string();
            }
        }
        self.shown_at = Instant::now();
        if lines != self.shown && !lines.is_empty() {
            let room = format!("{}\x1b[{}A", DOWN.repeat(lines.len()), lines.len());
            let body: String = lines.iter().map(|line| format!("\r\n{line}{CLEAR_TO_RIGHT}")).collect();
            send(&format!("{room}{SAVE_CURSOR}{NO_WRAP}{body}{CLEAR_BELOW}{WRAP}{RESTORE_CURSOR}"));
            self.shown = lines;
        }
    }

    /// Makes way for other text.
    pub fn erase(&mut self) {
        if !std::mem::take(&mut self.shown).is_empty() {
            send(&format!("{SAVE_CURSOR}\r\n{CLEAR_BELOW}{RESTORE_CURSOR}"));
        }
    }
}

impl Drop for Panel {
    fn drop(&mut self) {
        self.erase();
    }
}

/// A terminal that has gone away ends the run through stdin.
fn send(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
