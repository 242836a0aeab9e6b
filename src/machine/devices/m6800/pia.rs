//! The MC6821 peripheral interface adapter (PIA). Headings, tables and figures are those of its data sheet.

use super::{interrupt, prefixed};
use crate::common::Diagnostic;
use crate::common::document::Table;
use crate::machine::core::clock::{Cycle, NEVER};
use crate::machine::core::device::{Context, Device, PendingActivity, Status, View};
use crate::machine::core::interrupts::Requests;
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{Drive, Pin, PinSet, Port, Strength};

// Control register (Figure 18).
const C1_ENABLE: u8 = 0x01;
const C1_RISING: u8 = 0x02;
const DATA_SELECTED: u8 = 0x04;
const C2_ENABLE: u8 = 0x08;
const C2_RISING: u8 = 0x10;
const C2_OUTPUT: u8 = 0x20;
const C2_FLAG: u8 = 0x40;
const C1_FLAG: u8 = 0x80;
const FLAGS: u8 = C1_FLAG | C2_FLAG;

// The modes of C2 as an output. The fourth holds it high.
const C2_MODE: u8 = 0x38;
const HANDSHAKE: u8 = 0x20;
const PULSE: u8 = 0x28;
const HELD_LOW: u8 = 0x30;

pub(super) const A: usize = 0;
pub(super) const B: usize = 1;

#[derive(Clone)]
pub(super) struct Pia {
    pub sides: [Side; 2],
    start: u16,
    /// The address lines on RS0 and RS1.
    selects: [u8; 2],
}

#[derive(Clone)]
pub(super) struct Side {
    pub port: Port,
    c1: Pin,
    pub c2: Pin,
    interrupt: Requests,
    state: State,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct State {
    output: u8,
    direction: u8,
    control: u8,
    is_c2_low: bool,
    c2_falls: Option<Cycle>,
    c2_rises: Option<Cycle>,
}

pub(in crate::machine) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    builder.registers(table)?;
    let line = |key, usual: u8| Ok::<_, Diagnostic>(table.optional(key, |it| it.number(0..=15))?.unwrap_or(usual));
    let selects = [line("rs0", 0)?, line("rs1", 1)?];
    if let Some(given) = table.get("rs1").or(table.get("rs0")).filter(|_| selects[0] == selects[1]) {
        return Err(given.error("`rs0` and `rs1` must be different address lines"));
    }
    let start = table.need("start")?;
    let interrupts = [interrupt(table, "interrupt_a")?, interrupt(table, "interrupt_b")?];
    Ok(Box::new(Pia { start: start.number(0..=u16::MAX)?, selects, ..Pia::new(table, builder, interrupts)? }))
}

impl Pia {
    pub fn new(table: &Table, builder: &mut Builder, interrupts: [Requests; 2]) -> Result<Pia, Diagnostic> {
        let mut side = |letter: char, interrupt| {
            Ok::<_, Diagnostic>(Side {
                port: builder.add_port(&prefixed(table, &format!("P{letter}"))?, 0xFF)?,
                c1: builder.add_pin(&prefixed(table, &format!("C{letter}1"))?)?,
                c2: builder.add_pin(&prefixed(table, &format!("C{letter}2"))?)?,
                interrupt,
                state: State::default(),
            })
        };
        Ok(Pia { sides: [side('A', interrupts[A])?, side('B', interrupts[B])?], start: 0, selects: [0, 1] })
    }

    /// The side, and whether it is the control register (Table 1).
    fn decode(&self, offset: u16) -> (usize, bool) {
        let [rs0, rs1] = self.selects.map(|line| self.start.wrapping_add(offset) >> line & 1);
        (rs1.into(), rs0 != 0)
    }

    /// The side whose port is at this offset now, if it is not another register.
    pub fn port_at(&self, offset: u16) -> Option<usize> {
        let (side, is_control) = self.decode(offset);
        (!is_control && self.sides[side].state.control & DATA_SELECTED != 0).then_some(side)
    }
}

impl State {
    /// The flags that interrupt if they are set.
    fn enabled_flags(self) -> u8 {
        u8::from(self.control & C1_ENABLE != 0) * C1_FLAG
            + u8::from(self.control & (C2_OUTPUT | C2_ENABLE) == C2_ENABLE) * C2_FLAG
    }

    /// Takes C2 low in the next cycle: for one cycle in pulse mode, and until C1's active edge in a handshake
    /// (Figure 18).
    fn strobe(&mut self, now: Cycle) {
        if let mode @ (HANDSHAKE | PULSE) = self.control & C2_MODE {
            self.c2_falls = Some(now + 1);
            self.c2_rises = (mode == PULSE).then_some(now + 2);
        }
    }

    fn write_control(&mut self, value: u8) {
        if (self.control ^ value) & C2_MODE != 0 {
            self.is_c2_low = value & C2_MODE == HELD_LOW;
            self.c2_falls = None;
            self.c2_rises = None;
        }
        // The flags are read-only, and C2's is zero while C2 is an output (Figure 18).
        let kept = if value & C2_OUTPUT == 0 { FLAGS } else { C1_FLAG };
        self.control = self.control & kept | value & !FLAGS;
    }
}

impl Side {
    fn drive(&self, context: &mut Context) {
        let State { output, direction, control, is_c2_low, .. } = self.state;
        context.drive(Strength::Port, self.port, Drive::levels(direction, output));
        context.drive_pin(Strength::Port, self.c2, (control & C2_OUTPUT != 0).then_some(!is_c2_low), false);
    }
}

impl Device for Pia {
    fn reset(&mut self, context: &mut Context) {
        // Reset clears every register ("Initialization"). Side A has pull-ups (Figure 17). The other inputs float,
        // which TTL takes for high.
        for (side, pull) in self.sides.iter_mut().zip([Strength::OnChipPull, Strength::Leak]) {
            side.state = State::default();
            side.drive(context);
            context.drive(pull, side.port, Drive::levels(0xFF, 0xFF));
            context.drive_pin(pull, side.c2, Some(true), false);
            context.drive_pin(Strength::Leak, side.c1, Some(true), false);
        }
    }

    fn catch_up(&mut self, context: &mut Context) {
        for side in &mut self.sides {
            let fell = side.state.c2_falls.take_if(|time| *time <= context.now).is_some();
            let rose = side.state.c2_rises.take_if(|time| *time <= context.now).is_some();
            if fell || rose {
                side.state.is_c2_low = !rose;
                side.drive(context);
            }
        }
    }

    fn listens_to(&self) -> PinSet {
        self.sides.iter().flat_map(|side| [side.c1, side.c2]).collect()
    }

    fn pins_changed(&mut self, context: &mut Context) {
        for side in &mut self.sides {
            let control = side.state.control;
            let pins = &*context.pins;
            let is_active = |pin, rising: u8| if control & rising == 0 { pins.fell(pin) } else { pins.rose(pin) };
            if control & C2_OUTPUT == 0 && is_active(side.c2, C2_RISING) {
                side.state.control |= C2_FLAG;
            }
            if is_active(side.c1, C1_RISING) {
                side.state.control |= C1_FLAG;
                // It is the setting of the flag that ends a handshake, so the flag must have been clear (Figure 18).
                side.state.is_c2_low &= control & (C1_FLAG | C2_MODE) != HANDSHAKE;
                side.drive(context);
            }
        }
    }

    fn status(&self, _: View) -> Status {
        self.sides.iter().fold(Status::IDLE, |all, Side { state, interrupt, .. }| Status {
            next_event: all.next_event.min(state.c2_falls.or(state.c2_rises).unwrap_or(NEVER)),
            requests: all.requests | interrupt.when(state.control & state.enabled_flags() != 0),
        })
    }

    fn pending_activity(&self, view: View) -> PendingActivity {
        let [a, b] = self.sides.each_ref().map(|side| side.interrupt.when(side.state.enabled_flags() != 0));
        PendingActivity { in_time: Requests::NONE, on_pin_change: a | b, busy: self.status(view).next_event != NEVER }
    }

    fn read(&mut self, offset: u16, context: &mut Context) -> u8 {
        context.is_repeatable = true;
        if let Some(side) = self.port_at(offset) {
            let state = &mut self.sides[side].state;
            let before = *state;
            // Reading a port clears both its flags. CA2 strobes on a read of port A, and CB2 on a write to port B
            // (Figure 18).
            state.control &= !FLAGS;
            if side == A {
                state.strobe(context.now);
            }
            context.is_repeatable = *state == before;
        }
        self.peek(offset, context.view())
    }

    fn write(&mut self, offset: u16, value: u8, context: &mut Context) {
        let (side, is_control) = self.decode(offset);
        let port = self.port_at(offset);
        let state = &mut self.sides[side].state;
        let before = *state;
        match port {
            Some(_) => state.output = value,
            None if is_control => state.write_control(value),
            None => state.direction = value,
        }
        if port == Some(B) {
            state.strobe(context.now);
        }
        context.is_repeatable = *state == before;
        self.sides[side].drive(context);
    }

    fn peek(&self, offset: u16, view: View) -> u8 {
        let (side, is_control) = self.decode(offset);
        let Side { port, state, .. } = self.sides[side];
        match self.port_at(offset) {
            // Port A is read at its pins, and port B's outputs at their latch ("Port A-B Hardware Characteristics").
            Some(A) => view.pins.port(port),
            Some(_) => state.output & state.direction | view.pins.port(port) & !state.direction,
            None if is_control => state.control,
            None => state.direction,
        }
    }
}
