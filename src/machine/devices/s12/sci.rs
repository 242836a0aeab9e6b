//! The registers and pins of a serial communications interface, after the SCI V2 block guide.

use crate::common::Diagnostic;
use crate::common::document::{Table, Value};
use crate::machine::core::clock::NEVER;
use crate::machine::core::console::Console;
use crate::machine::core::device::{Context, Device, PendingActivity, Status, View};
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{Pin, PinSet, Pins, Strength};
use crate::machine::devices::serial::{Generation, Line, Sci, SciControl};

const BDH: u16 = 0;
const BDL: u16 = 1;
const CR1: u16 = 2;
const CR2: u16 = 3;
const SR1: u16 = 4;
const SR2: u16 = 5;
const DRH: u16 = 6;
const DRL: u16 = 7;

// SCICR1.
const LOOPS: u8 = 0x80;
const SCISWAI: u8 = 0x40;
const RSRC: u8 = 0x20;
const M: u8 = 0x10;
const WAKE: u8 = 0x08;
const ILT: u8 = 0x04;
const PE: u8 = 0x02;
const PT: u8 = 0x01;
// SCISR2.
const BRK13: u8 = 0x04;
const TXDIR: u8 = 0x02;
// SCIDRH.
const T8: u8 = 0x40;

const DIVISOR_AT_RESET: u16 = 4;

#[derive(Clone)]
struct SciModule {
    sci: Sci,
    rxd: Pin,
    txd: Pin,
    has_terminal: bool,
    /// SBR. A bit lasts 16 times this many cycles, and zero stops the baud rate generator (1.3.2.1).
    divisor: u16,
    /// SCIBDH, which has no effect until SCIBDL is written (1.3.2.1).
    divisor_high: u8,
    format: u8,
    options: u8,
}

pub(in crate::machine::devices) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    builder.registers_at(table, BDH..=DRL)?;
    let has_terminal = table.optional("console", Value::flag)? == Some(true);
    Ok(Box::new(SciModule {
        sci: Sci::new(Line::new(Generation::S12), super::request(table.need("vector")?)?, has_terminal),
        rxd: builder.pin(table.need("rxd")?)?,
        txd: builder.pin(table.need("txd")?)?,
        has_terminal,
        divisor: DIVISOR_AT_RESET,
        divisor_high: 0,
        format: 0,
        options: 0,
    }))
}

impl SciModule {
    fn has(&self, bits: u8) -> bool {
        self.format & bits == bits
    }

    fn configure(&mut self) {
        self.sci.line = Line {
            sample_time: self.divisor.max(1).into(),
            data_bits: if self.has(M) { 9 } else { 8 },
            odd_parity: self.has(PE).then_some(self.has(PT)),
            idles_after_stop_bit: self.has(ILT),
            has_long_breaks: self.options & BRK13 != 0,
            generation: Generation::S12,
        };
        self.sci.wakes_on_address = self.has(WAKE);
        self.sci.is_console = self.has_terminal && self.divisor != 0 && !self.has(LOOPS);
    }

    /// The receiver's input: RXD, the transmitter in loop mode, or TXD in single-wire mode (Table 1-3).
    fn input(&self, pins: &Pins) -> bool {
        match (self.has(LOOPS), self.has(RSRC)) {
            (false, _) => pins.is_high(self.rxd),
            (true, false) => self.sci.txd() != Some(false),
            (true, true) => pins.is_high(self.txd),
        }
    }

    fn drive_pins(&self, context: &mut Context) {
        // In single-wire mode TXDIR gives the direction of TXD (1.3.2.5).
        let is_listening_on_txd = self.has(LOOPS | RSRC) && self.options & TXDIR == 0;
        let level = self.sci.txd();
        let receives = self.sci.control().receives() && !self.has(LOOPS);
        context.drive_pin(Strength::Output, self.txd, level.filter(|_| !is_listening_on_txd), level.is_some());
        context.drive_pin(Strength::Output, self.rxd, None, receives);
        // A terminal holds its line at rest.
        context.drive_pin(Strength::Leak, self.rxd, (receives && self.has_terminal).then_some(true), false);
    }
}

impl Device for SciModule {
    fn is_on_chip(&self) -> bool {
        true
    }

    fn reset(&mut self, context: &mut Context) {
        self.divisor = DIVISOR_AT_RESET;
        self.divisor_high = 0;
        self.format = 0;
        self.options = 0;
        self.sci.reset(context);
        self.configure();
        self.drive_pins(context);
    }

    fn catch_up(&mut self, context: &mut Context) {
        if self.divisor == 0 {
            return self.sci.skip_to(context.now);
        }
        let txd = self.sci.txd();
        self.sci.catch_up(self.input(context.pins), context);
        if self.sci.txd() != txd {
            self.drive_pins(context);
        }
    }

    fn status(&self, view: View) -> Status {
        let status = self.sci.status(self.input(view.pins), view.console);
        if self.divisor == 0 { Status { next_event: NEVER, ..status } } else { status }
    }

    fn pending_activity(&self, view: View) -> PendingActivity {
        if self.divisor == 0 {
            PendingActivity::default()
        } else {
            self.sci.pending_activity(self.input(view.pins), view.console)
        }
    }

    fn unmodelled_in_wait(&self) -> Option<&'static str> {
        (self.has(SCISWAI) && self.sci.control().is_enabled()).then_some("stopping the SCI in WAI")
    }

    fn read(&mut self, offset: u16, context: &mut Context) -> u8 {
        match offset {
            SR1 => self.sci.read_status(context),
            DRL => self.sci.read_data(context),
            _ => context.is_repeatable = true,
        }
        self.peek(offset, context.view())
    }

    fn write(&mut self, offset: u16, value: u8, context: &mut Context) {
        context.is_repeatable = !matches!(offset, BDH | BDL | DRL) && value == self.peek(offset, context.view());
        match offset {
            BDH => self.divisor_high = value & 0x1F,
            BDL => self.divisor = u16::from_be_bytes([self.divisor_high, value]),
            CR1 => self.format = value,
            CR2 => self.sci.set_control(SciControl(value)),
            SR2 => self.options = value & (BRK13 | TXDIR),
            DRH => self.sci.ninth_bit = value & T8 != 0,
            DRL => self.sci.send(value, context),
            _ => {}
        }
        if offset == DRL && self.divisor == 0 {
            context.warnings.once("sci stopped", || "the SCI sends nothing while SCIBD is zero".into());
        }
        self.configure();
        self.drive_pins(context);
    }

    fn peek(&self, offset: u16, _: View) -> u8 {
        match offset {
            BDH | BDL => self.divisor.to_be_bytes()[usize::from(offset)],
            CR1 => self.format,
            CR2 => self.sci.control().0,
            SR1 => self.sci.flags(),
            SR2 => self.options | u8::from(self.sci.is_receiving()),
            DRH => u8::from(self.sci.received() > 0xFF) << 7 | (u8::from(self.sci.ninth_bit) * T8),
            _ => self.sci.received() as u8,
        }
    }

    fn listens_to(&self) -> PinSet {
        [self.rxd, self.txd].into_iter().collect()
    }

    fn drain(&mut self, console: &mut Console) {
        self.sci.drain(console);
    }
}
