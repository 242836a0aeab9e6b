//! The ACIA as the console: keys go straight into its receiver, and what it sends is shown.

use super::{Acia, RDRF, RECEIVE_INTERRUPT, TRANSMIT_BREAK, TRANSMIT_CONTROL};
use crate::machine::core::console::Console;
use crate::machine::core::device::{Context, View};
use crate::machine::core::interrupts::Requests;
use crate::machine::core::pins::Pins;

/// What the program knows of a key.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Key {
    Unseen,
    SeenInStatus,
    Interrupted,
}

impl Acia {
    pub(super) fn can_take_key(&self, pins: &Pins) -> bool {
        self.is_console && self.is_listening(pins) && !self.is_full()
    }

    pub(super) fn expects_key(&self, pins: &Pins) -> bool {
        self.control & RECEIVE_INTERRUPT != 0 && self.interrupt != Requests::NONE && self.can_take_key(pins)
    }

    /// Whether a typed key is requesting its interrupt. It does so before it enters the receiver, because the Altair's
    /// monitor enables the interrupt and never unmasks it, and so must be treated as the polling program that it is.
    pub(super) fn is_key_requesting_irq(&self, view: View) -> bool {
        self.expects_key(view.pins) && view.now >= self.next_arrival && view.console.has_keys()
    }

    pub(super) fn take_key(&mut self, known: Key, context: &mut Context) {
        if let Some(key) = context.console.take_key() {
            self.receive_data = key;
            self.receiver.flags = RDRF;
            self.receiver.key = Some(known);
            self.next_arrival = context.now + self.bit_time(context).bits(self.frame_bits());
        }
    }

    /// Empties the receiver. A key that was in it goes back to the console, so that typing is not lost.
    pub(super) fn clear_receiver(&mut self, console: &mut Console) {
        if std::mem::take(&mut self.receiver).key.is_some() {
            console.unread_key(self.receive_data);
        }
    }

    pub(super) fn show(&self, byte: Option<u8>, console: &mut Console) {
        if let Some(byte) = byte.filter(|_| self.is_console && self.control & TRANSMIT_CONTROL != TRANSMIT_BREAK) {
            console.show(byte);
        }
    }
}
