//! Port A, and what the output compares do to its pins (M68HC11RM 10.6).
//!
//! A set of timer channels is a byte as in TFLG1. A channel's bit there is also that of its pin.

use crate::machine::core::device::Context;
use crate::machine::core::pins::{Drive, PinSet, Pins, Port, Strength};

pub(super) const OC1: u8 = 0x80;
/// OC5 or IC4, on PA3.
pub(super) const SHARED: u8 = 0x08;
/// PA4 to PA6 have no direction bits (5.3.1.3).
const ALWAYS_OUTPUTS: u8 = 0x70;

#[derive(Clone)]
pub(super) struct PortA {
    pub port: Port,
    /// Which of PA7 and PA3 are outputs whatever the timer does.
    pub directions: u8,
    pub data: u8,
    pub oc1_mask: u8,
    pub oc1_data: u8,
    /// TCTL1.
    pub actions: u8,
    pub has_ic4: bool,
    /// What goes to the pins. The timer takes a pin over at the level that it has.
    outputs: u8,
}

impl PortA {
    pub fn new(port: Port, directions: u8) -> PortA {
        PortA { port, directions, data: 0, oc1_mask: 0, oc1_data: 0, actions: 0, has_ic4: false, outputs: 0 }
    }

    pub fn inputs(&self) -> PinSet {
        PinSet::of_port(self.port, !ALWAYS_OUTPUTS)
    }

    /// The pins of OC2 to OC5 that have their OM bit set, and those that have their OL bit set (10.6.1).
    fn modes_and_levels(&self) -> (u8, u8) {
        let gather = |bits: u8| bits & 0x40 | bits << 1 & 0x20 | bits << 2 & 0x10 | bits << 3 & 0x08;
        let actions = if self.has_ic4 { self.actions & !3 } else { self.actions };
        (gather(actions >> 1), gather(actions))
    }

    fn timer_pins(&self) -> u8 {
        let (modes, levels) = self.modes_and_levels();
        modes | levels | self.oc1_mask
    }

    /// The outputs after a compare on these channels. OM and OL toggle, clear or set a pin (Table 10-6), and OC1 has
    /// priority over them (10.6).
    fn outputs_after(&self, channels: u8) -> u8 {
        let (modes, levels) = self.modes_and_levels();
        let assigned = channels & modes;
        let toggled = channels & levels & !modes;
        let outputs = (self.outputs & !assigned | levels & assigned) ^ toggled;
        let by_oc1 = if channels & OC1 == 0 { 0 } else { self.oc1_mask };
        outputs & !by_oc1 | self.oc1_data & by_oc1
    }

    /// The pins that a compare on these channels would change.
    pub fn changed_by(&self, channels: u8) -> u8 {
        self.outputs_after(channels) ^ self.outputs
    }

    pub fn compare(&mut self, channels: u8) {
        self.outputs = self.outputs_after(channels);
    }

    pub fn drive(&mut self, context: &mut Context) {
        let timer_pins = self.timer_pins();
        self.outputs = self.outputs & timer_pins | self.data & !timer_pins;
        let overridden = if self.has_ic4 { 0 } else { timer_pins & SHARED };
        let drive = Drive::levels(ALWAYS_OUTPUTS | self.directions | overridden, self.outputs);
        context.drive(Strength::Port, self.port, drive);
    }

    /// PA7's input buffer is always connected, so it is read at the pin even as an output (11.3.2).
    pub fn peek(&self, pins: &Pins) -> u8 {
        let inside = ALWAYS_OUTPUTS | self.directions & SHARED;
        self.outputs & inside | pins.port(self.port) & !inside
    }
}
