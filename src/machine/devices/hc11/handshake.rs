//! Ports B and C, with the strobes STRA and STRB: the handshake I/O subsystem (M68HC11RM 7.6).

use crate::common::Diagnostic;
use crate::machine::core::clock::{Cycle, NEVER};
use crate::machine::core::device::Context;
use crate::machine::core::interrupts::Requests;
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{Drive, Pin, PinSet, Pins, Port, Strength};

const PIOC: u16 = 0x02;
const PORTC: u16 = 0x03;
const PORTB: u16 = 0x04;
const PORTCL: u16 = 0x05;
const DDRC: u16 = 0x07;

// PIOC.
const STAF: u8 = 0x80;
const STAI: u8 = 0x40;
const CWOM: u8 = 0x20;
const HNDS: u8 = 0x10;
const OIN: u8 = 0x08;
const PLS: u8 = 0x04;
const EGA: u8 = 0x02;
const INVB: u8 = 0x01;

/// The length of a pulse on STRB (7.6.1.1).
const PULSE_CYCLES: Cycle = 2;
/// STAF shares its vector with the IRQ pin (5.8.2).
const REQUEST: Requests = Requests::of(super::system::IRQ_VECTOR);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    SimpleStrobe,
    Input,
    Output,
}

#[derive(Clone, Copy)]
pub(super) struct Handshake {
    port_b: Port,
    port_c: Port,
    strobe_a: Pin,
    strobe_b: Pin,
    state: State,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct State {
    control: u8,
    data_b: u8,
    data_c: u8,
    directions: u8,
    latched: u8,
    /// PIOC has been read with STAF set, which is the first step of clearing it (7.6.4).
    is_armed: bool,
    is_strobing: bool,
    strobe_start: Option<Cycle>,
    strobe_end: Option<Cycle>,
}

impl Handshake {
    pub fn build(builder: &mut Builder) -> Result<Handshake, Diagnostic> {
        Ok(Handshake {
            port_b: builder.add_port("PB", 0xFF)?,
            port_c: builder.add_port("PC", 0xFF)?,
            strobe_a: builder.add_pin("STRA")?,
            strobe_b: builder.add_pin("STRB")?,
            state: State::default(),
        })
    }

    /// Reset sets EGA and INVB, and does not affect PLS (Figure 7-28).
    pub fn reset(&mut self) {
        let State { control, latched, .. } = self.state;
        self.state = State { control: control & PLS | EGA | INVB, latched, ..State::default() };
    }

    pub fn inputs(&self) -> PinSet {
        PinSet::from_iter([self.strobe_a])
    }

    pub fn next_event(&self) -> Cycle {
        self.state.strobe_start.unwrap_or(NEVER).min(self.state.strobe_end.unwrap_or(NEVER))
    }

    pub fn catch_up(&mut self, age: Cycle) {
        let state = &mut self.state;
        if state.strobe_end.take_if(|end| *end <= age).is_some() {
            state.is_strobing = false;
        }
        if state.strobe_start.take_if(|start| *start <= age).is_some() {
            state.is_strobing = true;
            state.strobe_end = state.is_pulsed().then_some(age + PULSE_CYCLES);
        }
    }

    pub fn requests(&self) -> Requests {
        REQUEST.when(self.state.has(STAF) && self.state.has(STAI))
    }

    pub fn may_request(&self, wired: &PinSet) -> Requests {
        REQUEST.when(self.state.has(STAI) && wired.has(self.strobe_a))
    }

    /// In the output handshake, STRA turns on all of port C's drivers until its active edge (7.6.3.2).
    fn outputs(&self, pins: &Pins) -> u8 {
        let is_enabled = self.state.mode() == Mode::Output && pins.is_high(self.strobe_a) != self.state.has(EGA);
        if is_enabled { 0xFF } else { self.state.directions }
    }

    pub fn drive(&self, context: &mut Context) {
        let state = &self.state;
        // CWOM makes port C's outputs open-drain (7.6.4).
        let floating = if state.has(CWOM) { state.data_c } else { 0 };
        let port_c = Drive::levels(self.outputs(context.pins) & !floating, state.data_c);
        context.drive(Strength::Port, self.port_b, Drive::levels(0xFF, state.data_b));
        context.drive(Strength::Port, self.port_c, port_c);
        context.drive_pin(Strength::Output, self.strobe_b, Some(state.is_strobing == state.has(INVB)), false);
    }

    pub fn pins_changed(&mut self, context: &Context) {
        let state = &mut self.state;
        let pins = &context.pins;
        let is_active_edge = if state.has(EGA) { pins.rose(self.strobe_a) } else { pins.fell(self.strobe_a) };
        if is_active_edge && !context.is_stopped {
            // The edge latches port C, sets STAF, disarms its clearing and ends an interlocked strobe (7.6.4).
            state.latched = pins.port(self.port_c);
            state.is_armed = false;
            state.control |= STAF;
            state.is_strobing &= state.is_pulsed();
        }
    }

    pub fn peek(&self, offset: u16, pins: &Pins) -> u8 {
        let state = &self.state;
        match offset {
            PIOC => state.control,
            PORTC => state.data_c & state.directions | pins.port(self.port_c) & !state.directions,
            PORTB => state.data_b,
            PORTCL => state.latched,
            DDRC => state.directions,
            _ => 0,
        }
    }

    pub fn read(&mut self, offset: u16, age: Cycle, context: &mut Context) -> u8 {
        let before = self.state;
        let state = &mut self.state;
        // Reading PIOC and then PORTCL clears STAF (7.6.4). In the input handshake it also asserts STRB (7.6.2).
        match (offset, state.mode()) {
            (PIOC, _) => state.is_armed = state.has(STAF),
            (PORTCL, Mode::SimpleStrobe) => state.clear_flag(),
            (PORTCL, Mode::Input) => state.start_handshake(age),
            _ => {}
        }
        context.is_repeatable = self.state == before;
        self.peek(offset, context.pins)
    }

    pub fn write(&mut self, offset: u16, value: u8, age: Cycle) {
        let state = &mut self.state;
        match offset {
            PIOC => {
                state.control = state.control & STAF | value & !STAF;
                if state.is_strobing && state.is_pulsed() {
                    state.strobe_end.get_or_insert(age + 1);
                }
            }
            // A write to PORTCL goes to port C's outputs, and not to the latch (7.4.1).
            PORTC | PORTCL => state.data_c = value,
            PORTB => state.data_b = value,
            DDRC => state.directions = value,
            _ => {}
        }
        // STRB follows a write to PORTB in simple strobe mode (7.6.1.1), and to PORTCL in the output handshake
        // (7.6.3.1).
        match (offset, state.mode()) {
            (PORTB, Mode::SimpleStrobe) => state.strobe_start = Some(age + 1),
            (PORTCL, Mode::Output) => state.start_handshake(age),
            _ => {}
        }
    }
}

impl State {
    fn has(&self, bit: u8) -> bool {
        self.control & bit != 0
    }

    fn mode(&self) -> Mode {
        match (self.has(HNDS), self.has(OIN)) {
            (false, _) => Mode::SimpleStrobe,
            (true, false) => Mode::Input,
            (true, true) => Mode::Output,
        }
    }

    /// Simple strobe mode always pulses, whatever PLS is (7.6.4).
    fn is_pulsed(&self) -> bool {
        !self.has(HNDS) || self.has(PLS)
    }

    fn clear_flag(&mut self) {
        if std::mem::take(&mut self.is_armed) {
            self.control &= !STAF;
        }
    }

    fn start_handshake(&mut self, age: Cycle) {
        self.clear_flag();
        self.strobe_start = Some(age + 1);
    }
}
