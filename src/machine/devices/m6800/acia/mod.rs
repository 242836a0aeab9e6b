//! The MC6850 asynchronous serial adapter (ACIA). Its data sheet has no section numbers, so headings are cited.

mod console;
mod registers;

use self::console::Key;
use super::line::{BitTime, Outgoing, Received, Sampler};
use super::{IRQ, IRQ_VECTOR, NMI, NMI_VECTOR, interrupt, prefixed};
use crate::common::Diagnostic;
use crate::common::document::{Table, Value};
use crate::machine::core::clock::{Cycle, NEVER};
use crate::machine::core::console::Console;
use crate::machine::core::device::{Context, Device, PendingActivity, Status, View};
use crate::machine::core::interrupts::Requests;
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{Pin, PinSet, Pins, Strength};

// Control register.
const DIVIDER: u8 = 0x03;
const MASTER_RESET: u8 = 0x03;
const ODD_PARITY: u8 = 0x04;
const EIGHT_BITS: u8 = 0x10;
const WITH_PARITY: u8 = 0x08;
const TRANSMIT_CONTROL: u8 = 0x60;
const TRANSMIT_INTERRUPT: u8 = 0x20;
const RTS_HIGH: u8 = 0x40;
const TRANSMIT_BREAK: u8 = 0x60;
const RECEIVE_INTERRUPT: u8 = 0x80;

// Status register.
const RDRF: u8 = 0x01;
const TDRE: u8 = 0x02;
const DCD: u8 = 0x04;
const CTS: u8 = 0x08;
const FE: u8 = 0x10;
const OVRN: u8 = 0x20;
const PE: u8 = 0x40;
const INTERRUPTING: u8 = 0x80;

/// Start, data, parity and stop bits for each value of CR2 to CR4 ("Word Select Bits").
const FRAME_BITS: [u8; 8] = [11, 11, 10, 10, 11, 10, 11, 11];

#[derive(Clone)]
pub(super) struct Acia {
    /// The frequency on the TxC and RxC pins.
    clock: u64,
    is_console: bool,
    interrupt: Requests,
    txd: Pin,
    rxd: Pin,
    rts: Pin,
    cts: Pin,
    dcd: Pin,
    control: u8,
    /// RTS stays high until the first reset ends.
    has_run: bool,
    transmit_data: Option<u8>,
    shifting: Option<(u8, Outgoing)>,
    /// When the shift register is next free to load.
    shift_end: Cycle,
    receiver: Receiver,
    receive_data: u8,
    carrier: Carrier,
    /// The offset through which the program took a key, if that was its latest read.
    taken_through: Option<u16>,
    /// No key can arrive sooner, because a frame takes time.
    next_arrival: Cycle,
}

/// What a reset or a lost carrier clears.
#[derive(Clone, Copy, Default)]
struct Receiver {
    sampler: Sampler,
    /// RDRF, FE, OVRN and PE.
    flags: u8,
    /// An overrun, which shows only once the good byte has been read ("Receiver Overrun").
    has_pending_overrun: bool,
    /// What the program knows of the byte, if it was typed at the console.
    key: Option<Key>,
}

/// The DCD bit stays set after a loss of carrier until the status and then the data are read ("Data Carrier Detect").
#[derive(Clone, Copy, PartialEq)]
enum Carrier {
    FollowsPin,
    Lost,
    LostAndSeen,
}

pub(in crate::machine) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    builder.registers(table)?;
    let is_console = table.optional("console", Value::flag)?.unwrap_or(false);
    Ok(Box::new(Acia::new(table, builder, is_console)?))
}

pub(super) fn is_master_reset(control: u8) -> bool {
    control & DIVIDER == MASTER_RESET
}

impl Acia {
    pub fn new(table: &Table, builder: &mut Builder, is_console: bool) -> Result<Acia, Diagnostic> {
        let mut pin = |name| builder.add_pin(&prefixed(table, name)?);
        Ok(Acia {
            clock: table.optional("clock", Value::frequency)?.unwrap_or(153_600),
            is_console,
            interrupt: interrupt(table, "interrupt")?,
            txd: pin("TxD")?,
            rxd: pin("RxD")?,
            rts: pin("RTS")?,
            cts: pin("CTS")?,
            dcd: pin("DCD")?,
            control: MASTER_RESET,
            has_run: false,
            transmit_data: None,
            shifting: None,
            shift_end: 0,
            receiver: Receiver::default(),
            receive_data: 0,
            carrier: Carrier::FollowsPin,
            taken_through: None,
            next_arrival: 0,
        })
    }

    pub fn is_reset(&self) -> bool {
        is_master_reset(self.control)
    }

    /// The clock is divided by 1, 16 or 64 ("Counter Divide Select Bits").
    fn bit_time(&self, context: &Context) -> BitTime {
        BitTime::new(context.clock, [1, 16, 64, 1][usize::from(self.control & DIVIDER)], self.clock)
    }

    fn frame_bits(&self) -> u8 {
        FRAME_BITS[usize::from(self.control >> 2 & 7)]
    }

    /// In the 7-bit formats the top bit is not sent, and reads as zero (Table 1).
    fn word(&self, byte: u8) -> u8 {
        if self.control & EIGHT_BITS == 0 { byte & 0x7F } else { byte }
    }

    /// The bits between start and stop, and how many they are.
    fn payload(&self, byte: u8) -> (u16, u8) {
        let word = self.word(byte);
        let parity = u16::from((word.count_ones() % 2 == 1) != (self.control & ODD_PARITY != 0));
        match (self.control & EIGHT_BITS != 0, self.control & WITH_PARITY != 0) {
            (false, _) => (u16::from(word) | parity << 7, 8),
            (true, false) => (word.into(), 8),
            (true, true) => (u16::from(word) | parity << 8, 9),
        }
    }

    fn is_full(&self) -> bool {
        self.receiver.flags & RDRF != 0
    }

    fn is_sending(&self) -> bool {
        self.shifting.is_some() || self.transmit_data.is_some()
    }

    /// A high DCD inhibits the receiver ("Data Carrier Detect").
    fn is_listening(&self, pins: &Pins) -> bool {
        !self.is_reset() && !pins.is_high(self.dcd)
    }

    /// TDRE is inhibited by a high CTS and by reset. For that and the causes of IRQ, see "Interrupt Request".
    fn status_register(&self, pins: &Pins) -> u8 {
        let is_held = pins.is_high(self.cts);
        let lost_carrier = self.carrier != Carrier::FollowsPin;
        let is_empty = self.transmit_data.is_none() && !self.is_reset() && !is_held;
        let is_interrupting = ((self.is_full() || lost_carrier) && self.control & RECEIVE_INTERRUPT != 0)
            || (is_empty && self.control & TRANSMIT_CONTROL == TRANSMIT_INTERRUPT);
        self.receiver.flags
            + u8::from(is_empty) * TDRE
            + u8::from(lost_carrier || pins.is_high(self.dcd)) * DCD
            + u8::from(is_held) * CTS
            + u8::from(is_interrupting) * INTERRUPTING
    }

    /// CR5 and CR6 set RTS, and can send a break ("Transmitter Control Bits").
    fn drive_pins(&self, context: &mut Context) {
        let mode = if self.has_run { self.control & TRANSMIT_CONTROL } else { RTS_HIGH };
        let level = mode != TRANSMIT_BREAK && self.shifting.is_none_or(|(_, frame)| frame.level(context.now));
        context.drive_pin(Strength::Output, self.txd, Some(level), false);
        context.drive_pin(Strength::Output, self.rts, Some(mode == RTS_HIGH), false);
    }

    /// A full data register keeps its byte and its status ("Receive Data Register").
    fn receive(&mut self, Received { payload, has_stop_bit }: Received) {
        if self.is_full() {
            self.receiver.has_pending_overrun = true;
            return;
        }
        self.receive_data = self.word(payload as u8);
        let is_parity_wrong = self.payload(self.receive_data).0 != payload;
        self.receiver.flags = RDRF + u8::from(!has_stop_bit) * FE + u8::from(is_parity_wrong) * PE;
        self.taken_through = None;
    }
}

impl Device for Acia {
    /// The chip has no reset input.
    fn power_on(&mut self, context: &mut Context) {
        context.drive_pin(Strength::Leak, self.rxd, Some(true), false);
        self.drive_pins(context);
    }

    fn catch_up(&mut self, context: &mut Context) {
        if self.is_sending() {
            while self.is_sending() && self.shift_end <= context.now {
                self.show(self.shifting.map(|(byte, _)| byte), context.console);
                self.shifting = self.transmit_data.take().map(|byte| {
                    let (payload, width) = self.payload(byte);
                    let bit = self.bit_time(context);
                    (self.word(byte), Outgoing::new(self.shift_end, bit, payload, width, self.frame_bits()))
                });
                self.shift_end = self.shifting.map_or(self.shift_end, |(_, frame)| frame.end());
            }
            self.drive_pins(context);
        }
        if let Some(frame) = self.receiver.sampler.advance(context.now, context.pins.is_high(self.rxd)) {
            self.receive(frame);
        }
        if self.expects_key(context.pins) && context.now >= self.next_arrival && !context.console.has_keys() {
            // This tells the console that a key is wanted.
            context.console.take_key();
        }
    }

    fn listens_to(&self) -> PinSet {
        [self.rxd, self.cts, self.dcd].into_iter().collect()
    }

    fn pins_changed(&mut self, context: &mut Context) {
        if context.pins.rose(self.dcd) && !self.is_reset() {
            self.carrier = Carrier::Lost;
            self.clear_receiver(context.console);
        }
        if context.pins.fell(self.rxd) && self.is_listening(context.pins) {
            let bit = self.bit_time(context);
            let (_, width) = self.payload(0);
            self.receiver.sampler.fell(context.now, bit, width);
        }
    }

    fn status(&self, view: View) -> Status {
        let console = view.console;
        let is_key_requesting = self.is_key_requesting_irq(view);
        let will_ask = console.has_keys() || !(console.is_starved() || console.is_exhausted());
        let arrival = (self.expects_key(view.pins) && will_ask && !is_key_requesting).then_some(self.next_arrival);
        let edge = self.shifting.map(|(_, frame)| frame.next_event(view.now));
        let events = [arrival, edge, self.transmit_data.map(|_| self.shift_end), self.receiver.sampler.end()];
        Status {
            next_event: events.into_iter().flatten().min().unwrap_or(NEVER),
            requests: self.interrupt.when(is_key_requesting || self.status_register(view.pins) & INTERRUPTING != 0),
        }
    }

    fn acknowledge(&mut self, vector: u16, context: &mut Context) {
        if !matches!((self.interrupt, vector), (IRQ, IRQ_VECTOR) | (NMI, NMI_VECTOR)) {
            return;
        }
        if self.is_key_requesting_irq(context.view()) {
            self.take_key(Key::Interrupted, context);
        } else if self.control & RECEIVE_INTERRUPT != 0 {
            self.receiver.key = self.receiver.key.and(Some(Key::Interrupted));
        }
    }

    fn read(&mut self, offset: u16, context: &mut Context) -> u8 {
        let is_quiet = !self.can_take_key(context.pins) || context.console.is_exhausted();
        context.is_repeatable =
            is_quiet && !self.is_sending() && !self.is_full() && self.carrier == Carrier::FollowsPin;
        if offset.is_multiple_of(2) {
            self.read_status(context);
        } else {
            self.read_data(offset, context.console);
        }
        self.peek(offset, context.view())
    }

    fn write(&mut self, offset: u16, value: u8, context: &mut Context) {
        if offset.is_multiple_of(2) {
            context.is_repeatable = value == self.control;
            self.write_control(value, context);
        } else {
            self.write_data(value, context);
        }
    }

    fn peek(&self, offset: u16, view: View) -> u8 {
        if offset.is_multiple_of(2) { self.status_register(view.pins) } else { self.word(self.receive_data) }
    }

    fn pending_activity(&self, view: View) -> PendingActivity {
        PendingActivity {
            in_time: self.interrupt.when(self.expects_key(view.pins) && !view.console.is_exhausted()),
            on_pin_change: self.interrupt.when(self.control & (RECEIVE_INTERRUPT | TRANSMIT_INTERRUPT) != 0),
            busy: self.is_sending() || self.receiver.sampler.end().is_some(),
        }
    }

    fn drain(&mut self, console: &mut Console) {
        let waiting = self.transmit_data.take().map(|byte| self.word(byte));
        for byte in [self.shifting.take().map(|(byte, _)| byte), waiting] {
            self.show(byte, console);
        }
    }
}
