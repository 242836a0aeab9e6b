//! The 68HC11's port D, and the SPI and the SCI that share its pins (M68HC11RM, sections 8 and 9).

use crate::common::Diagnostic;
use crate::common::document::{Table, Value};
use crate::machine::core::clock::{Cycle, NEVER};
use crate::machine::core::console::Console;
use crate::machine::core::device::{Context, Device, PendingActivity, Status, View};
use crate::machine::core::interrupts::Requests;
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{Drive, PinSet, Port, Strength};
use crate::machine::devices::serial::{Flags, Generation, Line, Sci, SciControl, Spi, SpiInputs, SpiMode};

const PORTD: u16 = 0x08;
const DDRD: u16 = 0x09;
const SPCR: u16 = 0x28;
const SPSR: u16 = 0x29;
const SPDR: u16 = 0x2A;
const BAUD: u16 = 0x2B;
const SCCR1: u16 = 0x2C;
const SCCR2: u16 = 0x2D;
const SCSR: u16 = 0x2E;
const SCDR: u16 = 0x2F;

// Port D.
const RXD: u8 = 0x01;
const TXD: u8 = 0x02;
const MISO: u8 = 0x04;
const MOSI: u8 = 0x08;
const SCK: u8 = 0x10;
const SS: u8 = 0x20;
const SPI_PINS: u8 = MISO | MOSI | SCK | SS;
const ALL_PINS: u8 = RXD | TXD | SPI_PINS;

// SPCR.
const SPIE: u8 = 0x80;
const SPE: u8 = 0x40;
const DWOM: u8 = 0x20;
const MSTR: u8 = 0x10;
const CPOL: u8 = 0x08;
const CPHA: u8 = 0x04;
const SPR: u8 = 0x03;

// SPSR.
const SPIF: u8 = 0x80;
const WCOL: u8 = 0x40;
const MODF: u8 = 0x10;

// BAUD.
const SCP: u8 = 0x30;
const SCR: u8 = 0x07;

// SCCR1.
const R8: u8 = 0x80;
const T8: u8 = 0x40;
const M: u8 = 0x10;
const WAKE: u8 = 0x08;

const SCI_REQUEST: Requests = Requests::of(0xFFD6);
const SPI_REQUEST: Requests = Requests::of(0xFFD8);

#[derive(Clone)]
struct Serial {
    port: Port,
    latch: u8,
    directions: u8,
    /// The drive and the pull-ups that the pins were last given.
    driven: (Drive, u8),
    sci: Sci,
    baud: u8,
    spi: Spi,
    spi_control: u8,
    spi_flags: Flags,
    spi_received: u8,
    /// When to look for a mode fault, once SS has had time to follow a new setting.
    mode_fault_check: Cycle,
}

pub(in crate::machine::devices) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    builder.registers_at(table, PORTD..=DDRD)?;
    builder.registers_at(table, SPCR..=SCDR)?;
    let port = builder.add_port("PD", ALL_PINS)?;
    for (name, bit) in ["RXD", "TXD", "MISO", "MOSI", "SCK", "SS"].into_iter().zip(0..) {
        builder.add_alias(name, port.pin(bit));
    }
    let is_console = table.optional("console", Value::flag)?.unwrap_or(false);
    Ok(Box::new(Serial {
        port,
        latch: 0,
        directions: 0,
        driven: Default::default(),
        sci: Sci::new(Line::new(Generation::Hc11), SCI_REQUEST, is_console),
        baud: 0,
        spi: Spi::default(),
        spi_control: 0,
        spi_flags: Flags::default(),
        spi_received: 0,
        mode_fault_check: NEVER,
    }))
}

fn bits(mask: u8, is_set: bool) -> u8 {
    if is_set { mask } else { 0 }
}

/// The pins.
impl Serial {
    /// SS detects a mode fault only in a master, and only while DDRD makes it an input (8.6.1).
    fn detects_mode_fault(&self) -> bool {
        self.spi_control & (SPE | MSTR) == SPE | MSTR && self.directions & SS == 0
    }

    /// The SPI's outputs still need their bits in DDRD, but its inputs are inputs regardless (8.6.1).
    fn spi_drive(&self, levels: u8) -> Drive {
        let Some(mode) = self.spi.mode() else { return Drive::default() };
        let outputs = if mode.is_master { MOSI | SCK } else { bits(MISO, levels & SS == 0) };
        let values = bits(MISO | MOSI, self.spi.output()) | bits(SCK, self.spi.clock());
        Drive::levels(outputs & self.directions, values).taking(SPI_PINS & !bits(SS, mode.is_master))
    }

    fn drive_pins(&mut self, context: &mut Context) {
        let spi = self.spi_drive(context.pins.port(self.port));
        let txd = self.sci.txd();
        let receiving = bits(RXD, self.sci.control().receives());
        let taken = spi.taken | receiving | bits(TXD, txd.is_some());
        let port = Drive::levels(self.directions & !taken, self.latch);
        // DWOM makes all six pins open-drain (8.7.1).
        let high = bits(port.high | spi.high | bits(TXD, txd == Some(true)), self.spi_control & DWOM == 0);
        let drive = Drive { high, low: port.low | spi.low | bits(TXD, txd == Some(false)), ..Drive::default() };
        // A terminal holds its line at rest, and a master whose SS is left open is not meant to fault.
        let pulled_up = bits(receiving, self.sci.is_console) | bits(SS, self.detects_mode_fault());
        if self.driven != (drive, pulled_up) {
            self.driven = (drive, pulled_up);
            context.drive(Strength::Port, self.port, drive);
            context.drive(Strength::Leak, self.port, Drive::levels(pulled_up, 0xFF));
        }
    }

    /// An output reads as what its driver is given, except that the SCI leaves the latch to be read.
    fn read_port(&self, levels: u8) -> u8 {
        let spi = self.spi_drive(levels);
        let inputs = !self.directions | spi.taken & !(spi.high | spi.low);
        (levels & inputs | (self.latch & !spi.taken | spi.high) & !inputs) & ALL_PINS
    }

    fn rxd(&self, view: View) -> bool {
        view.pins.port(self.port) & RXD != 0
    }
}

/// The SPI's registers.
impl Serial {
    fn spi_inputs(&self, levels: u8) -> SpiInputs {
        let data = if self.spi_control & MSTR == 0 { MOSI } else { MISO };
        SpiInputs { data: levels & data != 0, clock: levels & SCK != 0, is_selected: levels & SS == 0 }
    }

    fn set_spi_control(&mut self, value: u8) {
        self.spi_control = value;
        self.spi.set_mode((value & SPE != 0).then_some(SpiMode {
            is_master: value & MSTR != 0,
            idles_high: value & CPOL != 0,
            samples_on_second_edge: value & CPHA != 0,
            // SCK is E divided by 2, 4, 16 or 32 (Figure 8-7).
            half_period: [1, 2, 8, 16][usize::from(value & SPR)],
        }));
    }

    /// A mode fault clears the SPI's four bits in DDRD, MSTR and SPE, and sets MODF (8.7.1).
    fn check_mode_fault(&mut self, levels: u8) {
        if self.detects_mode_fault() && levels & SS == 0 {
            self.directions &= !SPI_PINS;
            self.set_spi_control(self.spi_control & !(SPE | MSTR));
            self.spi_flags.raise(MODF);
        }
    }

    fn write_spi_data(&mut self, value: u8, context: &mut Context) {
        self.spi_flags.clear_armed(SPIF | WCOL);
        if self.spi_flags.any(SPIF) {
            // MC68HC11A8 Technical Data 6.4.2, under SPIF.
            let message = "the SPI does not send this byte: SPIF is set, so read SPSR before writing SPDR";
            context.warnings.once("spi write without status", || message.into());
        } else if self.spi.is_transferring(context.pins.port(self.port) & SS == 0) {
            // A write during a transfer is lost, and the transfer goes on (8.7.2).
            self.spi_flags.raise(WCOL);
        } else {
            self.spi.load(value, context.now);
        }
    }
}

/// The SCI's registers.
impl Serial {
    fn set_baud(&mut self, value: u8) {
        self.baud = value & (SCP | SCR);
        // SCP divides by 1, 3, 4 or 13 (Table 9-1), and SCR by a power of two (9.4.2).
        self.sci.line.sample_time = [1, 3, 4, 13][usize::from(self.baud >> 4)] << (value & SCR);
    }

    /// The value of SCCR1 (9.4.3).
    fn format(&self) -> u8 {
        let Sci { line, ninth_bit, wakes_on_address, .. } = self.sci;
        let data = bits(R8, self.sci.received() > 0xFF) | bits(T8, ninth_bit);
        data | bits(M, line.data_bits == 9) | bits(WAKE, wakes_on_address)
    }

    fn set_format(&mut self, value: u8) {
        self.sci.line.data_bits = if value & M == 0 { 8 } else { 9 };
        self.sci.ninth_bit = value & T8 != 0;
        self.sci.wakes_on_address = value & WAKE != 0;
    }
}

impl Device for Serial {
    fn is_on_chip(&self) -> bool {
        true
    }

    fn reset(&mut self, context: &mut Context) {
        self.latch = 0;
        self.directions = 0;
        self.spi_flags = Flags::default();
        self.set_spi_control(self.spi_control & SPR | CPHA);
        // Reset does not affect SCR (Figure 9-4), R8 or T8 (Figure 9-5).
        self.set_baud(self.baud & SCR);
        self.set_format(self.format() & T8);
        self.sci.reset(context);
        self.drive_pins(context);
    }

    fn catch_up(&mut self, context: &mut Context) {
        let levels = context.pins.port(self.port);
        let txd = self.sci.txd();
        self.sci.catch_up(levels & RXD != 0, context);
        if context.now < self.spi.next_event().min(self.mode_fault_check) && self.sci.txd() == txd {
            return;
        }
        let byte = self.spi.catch_up(context.now, self.spi_inputs(levels).data);
        if let Some(byte) = byte.filter(|_| !self.spi_flags.any(SPIF)) {
            self.spi_received = byte;
            self.spi_flags.raise(SPIF);
        }
        if context.now >= self.mode_fault_check {
            self.mode_fault_check = NEVER;
            self.check_mode_fault(levels);
        }
        self.drive_pins(context);
    }

    fn status(&self, view: View) -> Status {
        let sci = self.sci.status(self.rxd(view), view.console);
        Status {
            next_event: sci.next_event.min(self.spi.next_event()).min(self.mode_fault_check),
            requests: sci.requests | SPI_REQUEST.when(self.spi_control & SPIE != 0 && self.spi_flags.any(SPIF | MODF)),
        }
    }

    fn pending_activity(&self, view: View) -> PendingActivity {
        let mut pending_activity = self.sci.pending_activity(self.rxd(view), view.console);
        let listens = self.spi_control & (SPE | MSTR) == SPE || self.detects_mode_fault();
        pending_activity.on_pin_change |= SPI_REQUEST.when(listens && self.spi_control & SPIE != 0);
        pending_activity.busy |= self.spi.next_event().min(self.mode_fault_check) != NEVER;
        pending_activity
    }

    fn read(&mut self, offset: u16, context: &mut Context) -> u8 {
        context.is_repeatable = true;
        // Reading a status register and then its data register clears the flags that were seen (8.6.3, 9.4.5).
        match offset {
            SPSR => self.spi_flags.arm(),
            SPDR => self.spi_flags.clear_armed(SPIF | WCOL),
            SCSR => self.sci.read_status(context),
            SCDR => self.sci.read_data(context),
            _ => {}
        }
        self.peek(offset, context.view())
    }

    fn write(&mut self, offset: u16, value: u8, context: &mut Context) {
        let watched = self.detects_mode_fault();
        context.is_repeatable = match offset {
            PORTD => value & ALL_PINS == self.latch,
            SPDR | SCDR => false,
            _ => value == self.peek(offset, context.view()),
        };
        match offset {
            PORTD => self.latch = value & ALL_PINS,
            DDRD => self.directions = value & ALL_PINS,
            SPCR => {
                // Reading SPSR and then writing SPCR clears MODF (8.6.3). Section 8.7.1 names SPDR instead.
                self.spi_flags.clear_armed(MODF);
                self.set_spi_control(value);
            }
            SPDR => self.write_spi_data(value, context),
            BAUD => self.set_baud(value),
            SCCR1 => self.set_format(value),
            SCCR2 => self.sci.set_control(SciControl(value)),
            SCDR => self.sci.send(value, context),
            _ => {}
        }
        if self.detects_mode_fault() && !watched {
            self.mode_fault_check = context.now + 1;
        }
        self.drive_pins(context);
    }

    fn peek(&self, offset: u16, view: View) -> u8 {
        match offset {
            PORTD => self.read_port(view.pins.port(self.port)),
            DDRD => self.directions,
            SPCR => self.spi_control,
            SPSR => self.spi_flags.bits(),
            SPDR => self.spi_received,
            BAUD => self.baud,
            SCCR1 => self.format(),
            SCCR2 => self.sci.control().0,
            SCSR => self.sci.flags(),
            _ => self.sci.received() as u8,
        }
    }

    fn listens_to(&self) -> PinSet {
        PinSet::of_port(self.port, RXD | SCK | SS)
    }

    fn pins_changed(&mut self, context: &mut Context) {
        let after = context.pins.port(self.port);
        let before = after ^ context.pins.changed().port(self.port);
        self.spi.follow(self.spi_inputs(before), self.spi_inputs(after), context.now);
        self.check_mode_fault(after);
        self.drive_pins(context);
    }

    fn drain(&mut self, console: &mut Console) {
        self.sci.drain(console);
    }
}
