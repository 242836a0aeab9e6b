//! What the program's reads and writes do to the ACIA, after the headings of the MC6850's data sheet.

use super::console::Key;
use super::{Acia, Carrier, OVRN, RDRF};
use crate::machine::core::console::Console;
use crate::machine::core::device::Context;

impl Acia {
    pub(super) fn read_status(&mut self, context: &mut Context) {
        let is_ready = self.can_take_key(context.pins)
            && match self.transmit_data {
                None => context.console.note_poll(context.now, *context.clock),
                Some(_) => context.console.note_poll_while_sending(context.now, *context.clock),
            };
        if is_ready && context.now >= self.next_arrival {
            self.take_key(Key::SeenInStatus, context);
        }
        if self.receiver.key == Some(Key::Unseen) {
            self.receiver.key = Some(Key::SeenInStatus);
        }
        if self.carrier == Carrier::Lost {
            self.carrier = Carrier::LostAndSeen;
        }
        self.taken_through = None;
    }

    pub(super) fn read_data(&mut self, offset: u16, console: &mut Console) {
        // SWTBUG compares the register with its mirror to tell an ACIA from a PIA, and keeps neither value.
        let was_compared = self.taken_through.take().is_some_and(|first| first != offset) && !self.is_full();
        match self.receiver.key.take() {
            Some(Key::SeenInStatus | Key::Interrupted) => self.taken_through = Some(offset),
            Some(Key::Unseen) => console.unread_key(self.receive_data),
            None if was_compared => console.unread_key(self.receive_data),
            None => {}
        }
        // OVRN appears once the good byte has been read, and RDRF stays set until the next read ("Receiver Overrun").
        if std::mem::take(&mut self.receiver.has_pending_overrun) && self.receiver.flags & OVRN == 0 {
            self.receiver.flags |= OVRN;
        } else {
            self.receiver.flags &= !(RDRF | OVRN);
        }
        if self.carrier == Carrier::LostAndSeen {
            self.carrier = Carrier::FollowsPin;
        }
    }

    pub(super) fn write_control(&mut self, value: u8, context: &mut Context) {
        let was_reset = self.is_reset();
        self.control = value;
        if self.is_reset() {
            // A master reset clears the status and both halves of the chip ("Counter Divide Select Bits").
            self.clear_receiver(context.console);
            self.transmit_data = None;
            self.shifting = None;
            self.carrier = Carrier::FollowsPin;
        } else if was_reset {
            self.has_run = true;
            self.shift_end = context.now;
            self.next_arrival = context.now + self.bit_time(context).bits(self.frame_bits());
        }
        self.drive_pins(context);
    }

    pub(super) fn write_data(&mut self, value: u8, context: &mut Context) {
        if self.is_reset() {
            let message = "the ACIA is still held in reset, so it sends nothing: write its control register first";
            return context.warnings.once("acia in reset", || message.into());
        }
        if !self.is_sending() {
            // An idle transmitter takes the byte on the next edge of its bit clock ("Transmit Data Register").
            let bit = self.bit_time(context).bits(1);
            self.shift_end = context.now + bit - (context.now - self.shift_end) % bit;
        }
        self.transmit_data = Some(value);
        if self.receiver.key == Some(Key::SeenInStatus) {
            self.receiver.key = Some(Key::Unseen);
        }
        if self.is_console {
            context.console.note_transmit();
        }
    }
}
