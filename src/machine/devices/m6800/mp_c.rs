//! SWTPC's MP-C card: a PIA and a bit timer with which MIKBUG makes a serial line, and the terminal on that line.
//!
//! No manual of the card is cited. The wiring is what MIKBUG and SWTBUG expect of it.

use super::line::{BitTime, Outgoing, Sampler};
use super::pia::{A, B, Pia};
use crate::common::Diagnostic;
use crate::common::document::Table;
use crate::machine::core::clock::{Clock, Cycle, NEVER};
use crate::machine::core::console::Console;
use crate::machine::core::device::{Context, Device, PendingActivity, Status, View};
use crate::machine::core::interrupts::Requests;
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{Drive, Pin, PinSet, Pins, Strength};

// Port A.
const TO_TERMINAL: u8 = 0;
const FROM_TERMINAL: u8 = 7;
// Port B.
const TIMER_RESET: u8 = 0;
const WHOLE_BIT: u8 = 2;
const TWO_STOP_BITS: u8 = 6;
const TIME_UP: u8 = 7;
/// PB5 is grounded too, which tells RT/68 that its terminal is on this card.
const STRAPS: u8 = 1 << TWO_STOP_BITS | 1 << 5;

const TELETYPE_BAUD: u64 = 110;
/// The card has no receive buffer, so a key is typed only while the program waits for one: after this many reads, each
/// this close to the last, with no write between.
const WAITING_READS: u8 = 4;
const WAITING_CYCLES: Cycle = 60;

#[derive(Clone)]
pub(super) struct Card {
    pia: Pia,
    baud: u64,
    /// When the timer was last let out of reset.
    timer_start: Cycle,
    keyboard: Option<Outgoing>,
    screen: Sampler,
    screen_level: bool,
    reads: u8,
    last_read: Cycle,
}

pub(in crate::machine) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    builder.registers_at(table, 0..=3)?;
    Ok(Box::new(Card::new(table, builder)?))
}

impl Card {
    pub fn new(table: &Table, builder: &mut Builder) -> Result<Card, Diagnostic> {
        Ok(Card {
            pia: Pia::new(table, builder, [Requests::NONE; 2])?,
            baud: table.optional("baud", |baud| baud.number(1..=1_000_000))?.unwrap_or(300),
            timer_start: 0,
            keyboard: None,
            screen: Sampler::default(),
            screen_level: true,
            reads: 0,
            last_read: 0,
        })
    }

    fn pin(&self, side: usize, bit: u8) -> Pin {
        self.pia.sides[side].port.pin(bit)
    }

    fn bit_time(&self, clock: &Clock) -> BitTime {
        BitTime::new(clock, 1, self.baud)
    }

    /// When the timer raises PB7: half a bit after its reset ends, or a whole bit if PB2 is high.
    fn time_up(&self, view: View) -> Cycle {
        let halves = 1 + u8::from(view.pins.is_high(self.pin(B, WHOLE_BIT)));
        let is_held = view.pins.is_high(self.pin(B, TIMER_RESET));
        if is_held { NEVER } else { self.timer_start + self.bit_time(view.clock).halves(halves) }
    }

    /// The keyboard's line is echoed to the screen unless CB2 is high.
    fn level_at_screen(&self, pins: &Pins) -> bool {
        pins.is_high(self.pin(A, TO_TERMINAL))
            && (pins.is_high(self.pin(A, FROM_TERMINAL)) || pins.is_high(self.pia.sides[B].c2))
    }

    fn drive_pins(&self, context: &mut Context) {
        let is_up = context.now >= self.time_up(context.view());
        context.drive_pin(Strength::Output, self.pin(B, TIME_UP), Some(is_up), false);
        let level = self.keyboard.map(|frame| frame.level(context.now));
        context.drive_pin(Strength::Output, self.pin(A, FROM_TERMINAL), level, false);
    }

    fn is_busy(&self) -> bool {
        self.keyboard.is_some() || self.screen.end().is_some()
    }

    fn note_poll(&mut self, context: &mut Context) {
        let is_close = context.now - std::mem::replace(&mut self.last_read, context.now) <= WAITING_CYCLES;
        self.reads = if is_close { self.reads.saturating_add(1) } else { 1 };
        let is_ready = context.console.note_poll(context.now, *context.clock) && self.reads >= WAITING_READS;
        if is_ready && let Some(key) = context.console.take_key() {
            let length = 10 + u8::from(self.baud == TELETYPE_BAUD);
            self.keyboard = Some(Outgoing::new(context.now, self.bit_time(context.clock), key.into(), 8, length));
            self.drive_pins(context);
        }
    }
}

impl Device for Card {
    fn reset(&mut self, context: &mut Context) {
        self.pia.reset(context);
        let straps = Drive::levels(STRAPS, u8::from(self.baud == TELETYPE_BAUD) << TWO_STOP_BITS);
        context.drive(Strength::Resistor, self.pia.sides[B].port, straps);
        self.drive_pins(context);
    }

    fn catch_up(&mut self, context: &mut Context) {
        self.pia.catch_up(context);
        self.keyboard.take_if(|frame| frame.end() <= context.now);
        if let Some(frame) = self.screen.advance(context.now, self.screen_level).filter(|frame| frame.has_stop_bit) {
            context.console.show(frame.payload as u8);
        }
        self.drive_pins(context);
    }

    fn listens_to(&self) -> PinSet {
        let own = [(A, TO_TERMINAL), (A, FROM_TERMINAL), (B, TIMER_RESET), (B, WHOLE_BIT)];
        self.pia.listens_to() | own.into_iter().map(|(side, bit)| self.pin(side, bit)).collect()
    }

    fn pins_changed(&mut self, context: &mut Context) {
        self.pia.pins_changed(context);
        if context.pins.fell(self.pin(B, TIMER_RESET)) {
            self.timer_start = context.now;
        }
        let level = self.level_at_screen(context.pins);
        if std::mem::replace(&mut self.screen_level, level) && !level {
            self.screen.fell(context.now, self.bit_time(context.clock), 8);
        }
        self.drive_pins(context);
    }

    fn status(&self, view: View) -> Status {
        let time_up = Some(self.time_up(view)).filter(|&time| time > view.now);
        let events = [time_up, self.keyboard.map(|frame| frame.next_event(view.now)), self.screen.end()];
        Status {
            next_event: events.into_iter().flatten().fold(self.pia.status(view).next_event, Cycle::min),
            ..Status::IDLE
        }
    }

    fn pending_activity(&self, _: View) -> PendingActivity {
        PendingActivity { busy: self.is_busy(), ..PendingActivity::default() }
    }

    fn read(&mut self, offset: u16, context: &mut Context) -> u8 {
        let value = self.pia.read(offset, context);
        if self.pia.port_at(offset) == Some(A) && !self.is_busy() {
            context.is_repeatable &= context.console.is_exhausted();
            self.note_poll(context);
        }
        value
    }

    fn write(&mut self, offset: u16, value: u8, context: &mut Context) {
        self.reads = 0;
        context.console.note_transmit();
        self.pia.write(offset, value, context);
    }

    fn peek(&self, offset: u16, view: View) -> u8 {
        self.pia.peek(offset, view)
    }

    fn drain(&mut self, console: &mut Console) {
        if let Some(frame) = self.screen.advance(NEVER, self.screen_level).filter(|frame| frame.has_stop_bit) {
            console.show(frame.payload as u8);
        }
    }
}
