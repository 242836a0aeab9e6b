//! The slave's side of the IIC bus, bit by bit (the S12's IIC block guide, 4.2).

use crate::machine::core::device::Context;
use crate::machine::core::pins::{Pin, Strength};

/// What a part does with whole bytes.
pub(super) trait Target {
    /// Any start condition, whoever it is for.
    fn start(&mut self);
    fn receive(&mut self, byte: u8, now: u64);
    fn send(&mut self) -> u8;
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Idle,
    Address,
    Receiving,
    Sending,
}

#[derive(Clone)]
pub(super) struct Slave {
    pub data: Pin,
    pub clock: Pin,
    address: u8,
    phase: Phase,
    /// The clock's rises in this byte. The ninth is the acknowledge's.
    pulses: u8,
    byte: u8,
}

impl Slave {
    pub fn new(data: Pin, clock: Pin, address: u8) -> Slave {
        Slave { data, clock, address, phase: Phase::Idle, pulses: 0, byte: 0 }
    }

    pub fn pins_changed(&mut self, target: &mut impl Target, context: &mut Context) {
        let is_high = context.pins.is_high(self.data);
        if context.pins.rose(self.clock) {
            self.sample(is_high);
        } else if context.pins.fell(self.clock) {
            let pulls_low = self.next_bit_is_low(target, context.view().nanoseconds());
            context.drive_pin(Strength::Output, self.data, pulls_low.then_some(false), false);
        } else if context.pins.is_high(self.clock) && is_high {
            // SDA rose while SCL was high, which is STOP (4.2.4).
            self.phase = Phase::Idle;
        } else if context.pins.is_high(self.clock) {
            // SDA fell while SCL was high, which is START (4.2.1).
            self.phase = Phase::Address;
            self.pulses = 0;
            target.start();
        }
    }

    fn sample(&mut self, is_high: bool) {
        match (self.phase, self.pulses) {
            (Phase::Idle, _) => return,
            (_, ..8) => self.byte = self.byte << 1 | u8::from(is_high),
            (Phase::Sending, _) if is_high => self.phase = Phase::Idle,
            _ => {}
        }
        self.pulses += 1;
    }

    fn next_bit_is_low(&mut self, target: &mut impl Target, now: u64) -> bool {
        match (self.phase, self.pulses) {
            (Phase::Idle, _) | (Phase::Sending, 8) => return false,
            (Phase::Address, 8) => {
                self.phase = match self.byte ^ self.address << 1 {
                    0 => Phase::Receiving,
                    1 => Phase::Sending,
                    _ => Phase::Idle,
                };
                return self.phase != Phase::Idle;
            }
            (Phase::Receiving, 8) => {
                target.receive(self.byte, now);
                return true;
            }
            (Phase::Sending, 9) => {
                self.pulses = 0;
                self.byte = target.send();
            }
            (_, 9) => self.pulses = 0,
            _ => {}
        }
        self.phase == Phase::Sending && self.byte & 0x80 == 0
    }
}
