//! The terminal on the machine's serial port, and the pacing of what is typed at it.
//!
//! Typing ahead at the line's full speed would lose bytes: monitors read the data register while they print, and
//! BASICs swallow any key while they look for a break. So the console watches how the program polls, and hands over
//! the next key only when the program is waiting for one.

use std::collections::VecDeque;

use super::clock::{Clock, Cycle};
use crate::common::Diagnostic;
use crate::common::document::Table;

/// Polls at most this far apart come from a loop that does nothing else.
const TIGHT_CYCLES: Cycle = 250;
/// More than a break check and a wait to transmit make together.
const TIGHT_POLLS: u32 = 4;
/// How long a program that polls only in passing is kept from a key, in milliseconds. The longer waits are for one
/// that also has a waiting loop, and so may only be looking for a break.
const SHORT_WAIT_MS: u64 = 50;
const PRINTING_WAIT_MS: u64 = 2_000;
const COMMAND_WAIT_MS: u64 = 600_000;
/// Ctrl-C and Escape are meant for a program that is busy.
const BREAK_KEYS: [u8; 2] = [0x03, 0x1B];

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ConsoleSettings {
    seven_bits: bool,
    newline_is_cr: bool,
}

impl ConsoleSettings {
    /// What the table does not mention stays as it is.
    pub fn changed_by(self, table: &Table) -> Result<ConsoleSettings, Diagnostic> {
        let bits = table.optional("bits", |bits| bits.number(7..=8))?;
        let is_cr = table.optional("newline", |it| it.choice(&[("cr", true), ("lf", false)]))?;
        Ok(ConsoleSettings {
            seven_bits: bits.map_or(self.seven_bits, |bits| bits == 7),
            newline_is_cr: is_cr.unwrap_or(self.newline_is_cr),
        })
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Console {
    settings: ConsoleSettings,
    output: Vec<u8>,
    input: VecDeque<u8>,
    input_ended: bool,
    /// Whether the keys come from a person, and not from a file.
    is_interactive: bool,
    /// Whether the program has looked for a key and found none.
    starved: bool,
    /// The last byte given to `type_lines`, so that CR LF makes one Enter.
    last_line_byte: u8,
    last_typed: u8,
    /// Polls since the program last transmitted or got a key, and how many of the latest were tight.
    polls: u32,
    tight_polls: u32,
    last_poll: Cycle,
    /// The first poll that the next key did not answer.
    withheld_since: Option<Cycle>,
    /// Whether the program has been seen to wait for a key in a tight loop.
    has_polling_loop: bool,
    /// The first look at the status since the program last had time to wait for a key.
    sending_since: Option<Cycle>,
}

/// The user's side.
impl Console {
    pub(in crate::machine) fn new(settings: ConsoleSettings) -> Console {
        Console { settings, ..Console::default() }
    }

    /// Queues bytes exactly as they are.
    pub fn type_bytes(&mut self, bytes: &[u8]) {
        self.input.extend(bytes);
        self.starved = false;
    }

    /// Queues text from a file or a pipe, with its lines ended as this machine's Enter key ends them.
    pub fn type_lines(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            match (byte, std::mem::replace(&mut self.last_line_byte, byte)) {
                (b'\n', b'\r') if self.settings.newline_is_cr => {}
                (b'\n', _) if self.settings.newline_is_cr => self.type_bytes(b"\r"),
                _ => self.type_bytes(&[byte]),
            }
        }
    }

    /// Queues keys from someone who is watching, and will not wait minutes for one to arrive.
    pub fn type_keys(&mut self, bytes: &[u8]) {
        self.is_interactive = true;
        self.type_bytes(bytes);
    }

    pub fn end_input(&mut self) {
        self.input_ended = true;
    }

    /// Whether the program has looked for a key that is not there but may come.
    pub fn is_starved(&self) -> bool {
        self.starved && !self.input_ended
    }

    /// Whether the program is starved, and does nothing but poll.
    pub fn is_waiting(&self) -> bool {
        self.is_starved() && self.tight_polls >= TIGHT_POLLS
    }

    pub(in crate::machine) fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.output)
    }

    /// What has been sent since `take_output`.
    pub(in crate::machine) fn output(&self) -> &[u8] {
        &self.output
    }
}

/// The serial port's side.
impl Console {
    pub(in crate::machine) fn show(&mut self, byte: u8) {
        self.output.push(if self.settings.seven_bits { byte & 0x7F } else { byte });
    }

    /// The program wrote the data register, so its last polls were for that.
    pub(in crate::machine) fn note_transmit(&mut self) {
        self.polls = 0;
        self.tight_polls = 0;
    }

    /// The program found the receiver empty while it was free to transmit. Says whether it should get a key now.
    pub(in crate::machine) fn note_poll(&mut self, now: Cycle, clock: Clock) -> bool {
        let is_tight = now.abs_diff(self.last_poll) <= TIGHT_CYCLES;
        self.last_poll = now;
        self.tight_polls = if is_tight { self.tight_polls.saturating_add(1) } else { 1 };
        self.polls = self.polls.saturating_add(1);
        self.has_polling_loop |= self.tight_polls >= TIGHT_POLLS;
        if self.polls > 2 {
            self.sending_since = None;
        }
        let Some(key) = self.input.front() else {
            self.starved |= self.polls >= 2;
            return false;
        };
        let is_break = BREAK_KEYS.contains(key);
        let is_after_enter = matches!(self.last_typed, b'\r' | b'\n');
        let wait_ms = match self.polls {
            _ if self.tight_polls >= TIGHT_POLLS => return true,
            // This poll may be the one that comes before transmitting.
            1 => return false,
            3.. if !self.has_polling_loop => 0,
            _ if is_break || !self.has_polling_loop => SHORT_WAIT_MS,
            _ if is_after_enter && !self.is_interactive => COMMAND_WAIT_MS,
            TIGHT_POLLS.. if !is_after_enter => SHORT_WAIT_MS,
            _ => PRINTING_WAIT_MS,
        };
        let is_due = now.saturating_sub(*self.withheld_since.get_or_insert(now)) >= clock.cycles_in(wait_ms, 1000);
        // A program that took this long to come back to its waiting loop has most likely left it for good.
        self.has_polling_loop &= !is_due || is_break;
        is_due
    }

    /// The program found the receiver empty while it was still sending, when it most likely looked only to send more.
    /// Says whether it should get a key now, so that one reaches even a program that never stops printing.
    pub(in crate::machine) fn note_poll_while_sending(&mut self, now: Cycle, clock: Clock) -> bool {
        let wait_ms = match self.input.front() {
            Some(key) if BREAK_KEYS.contains(key) => SHORT_WAIT_MS,
            Some(_) if matches!(self.last_typed, b'\r' | b'\n') && !self.is_interactive => COMMAND_WAIT_MS,
            _ => PRINTING_WAIT_MS,
        };
        let is_due = now.saturating_sub(*self.sending_since.get_or_insert(now)) >= clock.cycles_in(wait_ms, 1000);
        self.starved |= is_due && self.input.is_empty();
        is_due
    }

    /// The next key, for a program that is ready for it.
    pub(in crate::machine) fn take_key(&mut self) -> Option<u8> {
        self.starved = self.input.is_empty();
        self.last_typed = self.input.pop_front()?;
        self.polls = 0;
        self.tight_polls = 0;
        self.withheld_since = None;
        self.sending_since = None;
        Some(self.last_typed)
    }

    /// The program threw a key away unseen, so it will be typed again.
    pub(in crate::machine) fn unread_key(&mut self, key: u8) {
        self.input.push_front(key);
    }

    pub(in crate::machine) fn has_keys(&self) -> bool {
        !self.input.is_empty()
    }

    /// Whether the program has looked for a key after the last one.
    pub(in crate::machine) fn was_polled_after_input_ended(&self) -> bool {
        self.starved && self.input_ended
    }

    pub(in crate::machine) fn is_exhausted(&self) -> bool {
        self.input_ended && self.input.is_empty()
    }
}
