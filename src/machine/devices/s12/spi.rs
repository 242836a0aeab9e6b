//! The registers, buffers and pins of a serial peripheral interface, after the SPI V3 block guide.

use crate::common::Diagnostic;
use crate::common::document::{Table, Value};
use crate::machine::core::clock::{Cycle, NEVER};
use crate::machine::core::device::{Context, Device, PendingActivity, Status, View};
use crate::machine::core::interrupts::Requests;
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{Pin, PinSet, Strength};
use crate::machine::devices::serial::{Flags, Spi, SpiInputs, SpiMode};

const CR1: usize = 0;
const CR2: usize = 1;
const BR: usize = 2;
const SR: usize = 3;
const DR: usize = 5;

// SPICR1.
const SPIE: u8 = 0x80;
const SPE: u8 = 0x40;
const SPTIE: u8 = 0x20;
const MSTR: u8 = 0x10;
const CPOL: u8 = 0x08;
const CPHA: u8 = 0x04;
const SSOE: u8 = 0x02;
const LSBFE: u8 = 0x01;
// SPICR2.
const MODFEN: u8 = 0x10;
const BIDIROE: u8 = 0x08;
const SPISWAI: u8 = 0x02;
const SPC0: u8 = 0x01;
// SPISR.
const SPIF: u8 = 0x80;
const SPTEF: u8 = 0x20;
const MODF: u8 = 0x10;

/// MISO, MOSI, SCK and SS.
type SpiPins = [Pin; 4];

#[derive(Clone)]
struct SpiModule {
    request: Requests,
    /// The usual pins, and those to which `routing_mask` in MODRR moves it.
    routes: [SpiPins; 2],
    routing_mask: u8,
    pins: SpiPins,
    settings: [u8; 3],
    spi: Spi,
    flags: Flags,
    queued: Option<u8>,
    received: u8,
    phase: MasterPhase,
    /// When to look for a mode fault, once SS has had time to follow a new setting.
    mode_fault_check: Cycle,
}

/// Where a master is in a transfer. SS is low while it shifts and for the trailing time, and then high for the minimum
/// idle time (Figure 4-2).
#[derive(Clone, Copy, PartialEq, Eq)]
enum MasterPhase {
    Ready,
    Shifting,
    Trailing { until: Cycle },
    IdleTime { until: Cycle },
}

pub(in crate::machine::devices) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    builder.registers_at(table, 0..=7)?;
    let four = |names: Value| builder.pins(names, 4..=4).map(|pins| [pins[0], pins[1], pins[2], pins[3]]);
    let pins = four(table.need("pins")?)?;
    let routed = table.optional("routed_pins", four)?;
    Ok(Box::new(SpiModule {
        request: super::request(table.need("vector")?)?,
        routes: [pins, routed.unwrap_or(pins)],
        routing_mask: if routed.is_some() { 1 << table.need("routing_bit")?.number(0..=7_u8)? } else { 0 },
        pins,
        settings: [0; 3],
        spi: Spi::default(),
        flags: Flags::default(),
        queued: None,
        received: 0,
        phase: MasterPhase::Ready,
        mode_fault_check: NEVER,
    }))
}

impl SpiModule {
    fn has(&self, register: usize, bits: u8) -> bool {
        self.settings[register] & bits == bits
    }

    /// SCK is the bus clock divided by (SPPR + 1) x 2^(SPR + 1) (3.1.3).
    fn half_period(&self) -> Cycle {
        Cycle::from((self.settings[BR] >> 4) + 1) << (self.settings[BR] & 7)
    }

    fn in_wire_order(&self, byte: u8) -> u8 {
        if self.has(CR1, LSBFE) { byte.reverse_bits() } else { byte }
    }

    /// The settings whose change aborts a master's transfer (4.2).
    fn format(&self) -> [u8; 3] {
        let bidirectional = if self.has(CR2, SPC0) { SPC0 | BIDIROE } else { 0 };
        let [control, more, rate] = self.settings;
        [control & !(SPIE | SPTIE), more & (MODFEN | bidirectional), rate]
    }

    fn set(&mut self, register: usize, value: u8) {
        let format = self.format();
        let was_master = self.has(CR1, MSTR);
        self.settings[register] = value & [0xFF, 0x1B, 0x77][register];
        if !self.has(CR1, SPE) {
            self.flags = Flags::default();
        }
        if !self.has(CR1, SPE) || (self.format() != format && (was_master || self.has(CR1, MSTR))) {
            self.spi.set_mode(None);
            self.phase = MasterPhase::Ready;
            self.queued = None;
            self.flags.raise(SPTEF);
        }
        self.spi.set_mode(self.has(CR1, SPE).then_some(SpiMode {
            is_master: self.has(CR1, MSTR),
            idles_high: self.has(CR1, CPOL),
            samples_on_second_edge: self.has(CR1, CPHA),
            half_period: self.half_period(),
        }));
    }

    fn inputs(&self, levels: PinSet) -> SpiInputs {
        let [miso, mosi, sck, ss] = self.pins.map(|pin| levels.has(pin));
        // In bidirectional mode a master listens on MOSI, and a slave on MISO (Table 3-3).
        let data = if self.has(CR1, MSTR) == self.has(CR2, SPC0) { mosi } else { miso };
        SpiInputs { data, clock: sck, is_selected: !ss }
    }

    /// SS detects a mode fault in a master with MODFEN set and SSOE clear (4.2).
    fn detects_mode_fault(&self) -> bool {
        self.has(CR1, SPE | MSTR) && self.has(CR2, MODFEN) && !self.has(CR1, SSOE)
    }

    /// A mode fault makes the master a slave, and sets MODF (4.7.1).
    fn check_mode_fault(&mut self, inputs: SpiInputs) {
        if self.detects_mode_fault() && inputs.is_selected {
            if self.has(CR2, SPC0) {
                // The output of the bidirectional mode is turned off too (4.7.1).
                self.set(CR2, self.settings[CR2] & !BIDIROE);
            }
            self.set(CR1, self.settings[CR1] & !MSTR);
            self.flags.raise(MODF);
        }
    }

    /// Moves the queued byte into the shifter if that is free.
    fn load_shifter(&mut self, now: Cycle, inputs: SpiInputs) {
        let is_master = self.has(CR1, MSTR);
        let is_free = self.phase == MasterPhase::Ready && !self.spi.is_transferring(inputs.is_selected);
        let Some(byte) = self.queued.take_if(|_| is_free) else { return };
        self.flags.raise(SPTEF);
        // The first edge of SCK comes half a period later (4.2). With CPHA clear, that is the bit's own first half.
        let lead = if self.has(CR1, CPHA) { self.half_period() } else { 0 };
        self.spi.load_for(self.in_wire_order(byte), now + lead);
        if is_master {
            self.phase = MasterPhase::Shifting;
            self.spi.catch_up(now, inputs.data);
        }
    }

    fn finish(&mut self, byte: u8, now: Cycle, inputs: SpiInputs) {
        // Until SPIF is cleared SPIDR keeps its byte, and later ones are lost (3.1.5).
        if !self.flags.any(SPIF) {
            self.received = self.in_wire_order(byte);
            self.flags.raise(SPIF);
        }
        if self.phase != MasterPhase::Shifting {
            return;
        }
        let until = now + self.half_period();
        if !self.has(CR1, CPHA) {
            self.phase = MasterPhase::Trailing { until };
        } else if let Some(next) = self.queued.take() {
            // With CPHA set the bytes follow each other with no gap, and SS stays low (4.4.3).
            self.flags.raise(SPTEF);
            self.spi.load_for(self.in_wire_order(next), now);
            self.spi.catch_up(now, inputs.data);
        } else {
            self.phase = MasterPhase::IdleTime { until };
        }
    }

    fn next_event(&self) -> Cycle {
        let pause = match self.phase {
            MasterPhase::Trailing { until } | MasterPhase::IdleTime { until } => until,
            MasterPhase::Ready | MasterPhase::Shifting => NEVER,
        };
        pause.min(self.spi.next_event()).min(self.mode_fault_check)
    }

    fn drive_pins(&self, context: &mut Context) {
        let is_master = self.has(CR1, MSTR);
        let is_one_wire = self.has(CR2, SPC0);
        let data = (!is_one_wire || self.has(CR2, BIDIROE)).then_some(self.spi.output());
        // For MISO, MOSI, SCK and SS: the level that it drives, and whether it uses the pin (Table 3-3).
        let roles = if is_master {
            let is_idle = matches!(self.phase, MasterPhase::Ready | MasterPhase::IdleTime { .. });
            let select = (self.has(CR1, SSOE).then_some(is_idle), self.has(CR2, MODFEN));
            [(None, !is_one_wire), (data, true), (Some(self.spi.clock()), true), select]
        } else {
            let answers = self.inputs(context.pins.levels()).is_selected && !self.flags.any(MODF);
            [(data.filter(|_| answers), true), (None, !is_one_wire), (None, true), (None, true)]
        };
        for (pin, (level, is_used)) in self.pins.into_iter().zip(roles) {
            let is_taken = is_used && self.has(CR1, SPE);
            context.drive_pin(Strength::Output, pin, level.filter(|_| is_taken), is_taken);
        }
    }

    /// MODRR can move the SPI to other pins (PIM guide 4.4.1).
    fn follow_routing(&mut self, context: &mut Context) {
        let pins = self.routes[usize::from(context.chip_control.routing & self.routing_mask != 0)];
        if pins != self.pins {
            for pin in self.pins {
                context.drive_pin(Strength::Output, pin, None, false);
            }
            self.pins = pins;
            self.mode_fault_check = if self.detects_mode_fault() { context.now + 1 } else { NEVER };
            self.drive_pins(context);
        }
    }

    fn send(&mut self, byte: u8, context: &mut Context) {
        if !self.has(CR1, SPE) {
            return context.warnings.once("spi off", || "the SPI sends nothing until SPE is set".into());
        }
        // A write is ignored unless SPISR has been read with SPTEF set (3.1.4).
        let was_empty = self.flags.any(SPTEF);
        self.flags.clear_armed(SPTEF);
        if was_empty && !self.flags.any(SPTEF) {
            self.queued = Some(byte);
        } else {
            let message = "the SPI does not send this byte: wait for SPTEF in SPISR before writing SPIDR";
            context.warnings.once("spi write without status", || message.into());
        }
    }
}

impl Device for SpiModule {
    fn is_on_chip(&self) -> bool {
        true
    }

    fn reset(&mut self, context: &mut Context) {
        self.settings = [0; 3];
        self.received = 0;
        self.set(CR1, CPHA);
        self.drive_pins(context);
    }

    fn catch_up(&mut self, context: &mut Context) {
        self.follow_routing(context);
        let now = context.now;
        if now < self.next_event() {
            return;
        }
        let inputs = self.inputs(context.pins.levels());
        self.phase = match self.phase {
            MasterPhase::Trailing { until } if until <= now => {
                MasterPhase::IdleTime { until: until + self.half_period() }
            }
            MasterPhase::IdleTime { until } if until <= now => MasterPhase::Ready,
            phase => phase,
        };
        if let Some(byte) = self.spi.catch_up(now, inputs.data) {
            self.finish(byte, now, inputs);
        }
        if self.mode_fault_check <= now {
            self.mode_fault_check = NEVER;
            self.check_mode_fault(inputs);
        }
        self.load_shifter(now, inputs);
        self.drive_pins(context);
    }

    fn status(&self, _: View) -> Status {
        let is_empty = self.has(CR1, SPE | SPTIE) && self.flags.any(SPTEF);
        let requests = self.request.when(is_empty || self.has(CR1, SPIE) && self.flags.any(SPIF | MODF));
        Status { next_event: self.next_event(), requests }
    }

    fn pending_activity(&self, _: View) -> PendingActivity {
        let listens = !self.has(CR1, MSTR) || self.detects_mode_fault();
        let on_pin_change =
            self.request.when(listens && self.has(CR1, SPE) && self.settings[CR1] & (SPIE | SPTIE) != 0);
        PendingActivity { in_time: Requests::NONE, on_pin_change, busy: self.next_event() != NEVER }
    }

    fn unmodelled_in_wait(&self) -> Option<&'static str> {
        (self.has(CR1, SPE) && self.has(CR2, SPISWAI)).then_some("stopping the SPI in WAI")
    }

    fn read(&mut self, offset: u16, context: &mut Context) -> u8 {
        let before = self.flags.bits();
        // Reading SPISR and then SPIDR clears SPIF (3.1.4).
        match usize::from(offset) {
            SR => self.flags.arm(),
            DR => self.flags.clear_armed(SPIF),
            _ => {}
        }
        context.is_repeatable = self.flags.bits() == before;
        self.peek(offset, context.view())
    }

    fn write(&mut self, offset: u16, value: u8, context: &mut Context) {
        match usize::from(offset) {
            register @ CR1..=BR => {
                // Reading SPISR and then writing SPICR1 clears MODF (3.1.4).
                if register == CR1 {
                    self.flags.clear_armed(MODF);
                }
                self.set(register, value);
                self.mode_fault_check = if self.detects_mode_fault() { context.now + 1 } else { NEVER };
            }
            DR => self.send(value, context),
            _ => {}
        }
        self.load_shifter(context.now, self.inputs(context.pins.levels()));
        self.drive_pins(context);
    }

    fn peek(&self, offset: u16, _: View) -> u8 {
        match usize::from(offset) {
            register @ CR1..=BR => self.settings[register],
            SR => self.flags.bits(),
            DR => self.received,
            _ => 0,
        }
    }

    fn listens_to(&self) -> PinSet {
        self.routes.into_iter().flat_map(|[_, _, sck, ss]| [sck, ss]).collect()
    }

    fn pins_changed(&mut self, context: &mut Context) {
        if !self.has(CR1, SPE) {
            return;
        }
        let levels = context.pins.levels();
        let inputs = self.inputs(levels);
        self.spi.follow(self.inputs(levels ^ *context.pins.changed()), inputs, context.now);
        self.check_mode_fault(inputs);
        self.load_shifter(context.now, inputs);
        self.drive_pins(context);
    }
}
