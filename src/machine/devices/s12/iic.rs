//! The I²C bus interface as a master, after the IIC V2 block guide.

use std::collections::VecDeque;

use crate::common::Diagnostic;
use crate::common::document::Table;
use crate::machine::core::clock::{Cycle, NEVER};
use crate::machine::core::device::{Context, Device, PendingActivity, Status, View};
use crate::machine::core::interrupts::Requests;
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{Pin, PinSet, Strength};

const IBAD: usize = 0;
const IBFD: usize = 1;
const IBCR: usize = 2;
const IBSR: usize = 3;
const IBDR: usize = 4;

// IBCR.
const IBEN: u8 = 0x80;
const IBIE: u8 = 0x40;
const MASTER: u8 = 0x20;
const TRANSMIT: u8 = 0x10;
const TXAK: u8 = 0x08;
const RSTA: u8 = 0x04;
const IBSWAI: u8 = 0x01;
// IBSR.
const TCF: u8 = 0x80;
const IBB: u8 = 0x20;
const IBAL: u8 = 0x10;
const IBIF: u8 = 0x02;
const RXAK: u8 = 0x01;

const ACKNOWLEDGE_BIT: u8 = 8;
/// A byte and a start. A program that asks for more than this at once is not waiting for the bus.
const MAX_QUEUED_STEPS: usize = 32;

/// The SCL divider and the hold times that IBFD selects, in bus cycles (3.3.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Times {
    half_period: Cycle,
    data_hold: Cycle,
    start_hold: Cycle,
    stop_hold: Cycle,
}

impl Times {
    fn new(divider: u8) -> Times {
        let multiplier = 1 << (divider >> 6).min(2);
        let prescaler = divider >> 3 & 7;
        let tap = usize::from(divider & 7);
        let clock_taps = [4, 5, 6, 7, 8, 9, 11, 14][tap] << prescaler;
        let data_taps = (tap as Cycle / 2) << prescaler;
        let [to_start, to_stop, to_tap] = match prescaler {
            0 | 1 => [2, 7, 4],
            2 => [2, 9, 6],
            _ => [(1 << prescaler) - 2, (1 << prescaler) + 1, (1 << prescaler) - 2],
        };
        Times {
            half_period: multiplier * (to_tap + clock_taps + 2),
            data_hold: multiplier * (to_tap + data_taps + 3),
            start_hold: multiplier * (to_start + clock_taps),
            stop_hold: multiplier * (to_stop + clock_taps),
        }
    }
}

#[derive(Clone, Copy)]
enum Step {
    /// Sets SDA to this level.
    SetSda(bool),
    /// Puts this bit of the nine on SDA.
    SendBit(u8),
    /// Lets go of SCL, and waits for as long as a slave stretches the clock (4.2.9).
    ReleaseScl,
    /// Pulls SCL low.
    PullScl,
    /// Reads this bit, and pulls SCL low.
    SampleBit(u8),
}

#[derive(Clone)]
struct Iic {
    request: Requests,
    sda: Pin,
    scl: Pin,
    registers: [u8; 5],
    shifter: u8,
    is_sending: bool,
    /// The steps to come, each with the cycles before it.
    steps: VecDeque<(Cycle, Step)>,
    next_step: Cycle,
    is_clock_stretched: bool,
    pulls_sda: bool,
    pulls_scl: bool,
}

pub(in crate::machine::devices) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    builder.registers_at(table, 0..=7)?;
    Ok(Box::new(Iic {
        request: super::request(table.need("vector")?)?,
        sda: builder.pin(table.need("sda")?)?,
        scl: builder.pin(table.need("scl")?)?,
        registers: [0; 5],
        shifter: 0,
        is_sending: false,
        steps: VecDeque::new(),
        next_step: NEVER,
        is_clock_stretched: false,
        pulls_sda: false,
        pulls_scl: false,
    }))
}

impl Iic {
    fn has(&self, register: usize, bits: u8) -> bool {
        self.registers[register] & bits == bits
    }

    fn times(&self) -> Times {
        Times::new(self.registers[IBFD])
    }

    fn schedule(&mut self, now: Cycle) {
        if self.next_step == NEVER && !self.is_clock_stretched {
            self.next_step = self.steps.front().map_or(NEVER, |&(delay, _)| now + delay);
        }
    }

    /// Plans the low half of a clock period, in which SDA may change.
    fn queue_low_half(&mut self, data: Step) {
        let Times { half_period, data_hold, .. } = self.times();
        self.steps.extend([(data_hold, data), (half_period - data_hold, Step::ReleaseScl)]);
    }

    /// START is a fall of SDA while SCL is high (4.2.1).
    fn queue_start(&mut self) {
        let Times { half_period, start_hold, .. } = self.times();
        self.steps.extend([(half_period, Step::SetSda(false)), (start_hold, Step::PullScl)]);
    }

    /// Writing IBDR sends `byte`, and reading it (`None`) receives one, if Tx/Rx agrees (3.3.5).
    fn queue_byte(&mut self, byte: Option<u8>, now: Cycle) {
        if !self.has(IBCR, IBEN | MASTER) || self.has(IBCR, TRANSMIT) != byte.is_some() || !self.has(IBSR, TCF) {
            return;
        }
        self.shifter = byte.unwrap_or(0xFF);
        self.is_sending = byte.is_some();
        self.registers[IBSR] &= !TCF;
        for bit in 0..=ACKNOWLEDGE_BIT {
            self.queue_low_half(Step::SendBit(bit));
            self.steps.push_back((self.times().half_period, Step::SampleBit(bit)));
        }
        self.schedule(now);
    }

    fn release_bus(&mut self) {
        self.steps.clear();
        self.next_step = NEVER;
        self.is_clock_stretched = false;
        self.pulls_sda = false;
        self.pulls_scl = false;
        self.registers[IBSR] |= TCF;
    }

    /// The master becomes a slave, and sends no STOP (4.2.6).
    fn lose_arbitration(&mut self) {
        self.registers[IBCR] &= !MASTER;
        self.registers[IBSR] |= IBAL | IBIF;
    }

    fn sample_bit(&mut self, bit: u8, level: bool) {
        self.pulls_scl = true;
        let is_ours = self.is_sending != (bit == ACKNOWLEDGE_BIT);
        // Arbitration is lost if SDA is low in a bit for which the master leaves it high (3.3.4, under IBAL).
        if is_ours && !self.pulls_sda && !level {
            self.lose_arbitration();
            self.release_bus();
        } else if bit == ACKNOWLEDGE_BIT {
            // The ninth clock's fall sets TCF and IBIF, and RXAK takes the acknowledge (3.3.4).
            self.registers[IBSR] = self.registers[IBSR] & !RXAK | TCF | IBIF | u8::from(level);
            if !self.is_sending {
                self.registers[IBDR] = self.shifter;
            }
        } else {
            self.shifter = self.shifter << 1 | u8::from(level);
        }
    }

    /// Setting MS/SL sends START, clearing it sends STOP, and RSTA repeats the START (3.3.3). A START on a busy bus, or
    /// RSTA in a slave, loses arbitration (3.3.4).
    fn write_control(&mut self, value: u8, now: Cycle) {
        let was_master = self.has(IBCR, IBEN | MASTER);
        self.registers[IBCR] = value & (IBEN | IBIE | MASTER | TRANSMIT | TXAK | IBSWAI);
        let is_master = value & MASTER != 0;
        let restarts = value & RSTA != 0;
        if value & IBEN == 0 {
            self.release_bus();
            self.registers[IBSR] = TCF;
        } else if was_master && !is_master {
            self.queue_low_half(Step::SetSda(false));
            self.steps.push_back((self.times().stop_hold, Step::SetSda(true)));
        } else if was_master && restarts && self.steps.len() < MAX_QUEUED_STEPS {
            self.queue_low_half(Step::SetSda(true));
            self.queue_start();
        } else if !was_master && (restarts || is_master && (self.has(IBSR, IBB) || !self.steps.is_empty())) {
            self.lose_arbitration();
        } else if !was_master && is_master {
            self.queue_start();
        }
        self.schedule(now);
    }

    fn drive_pins(&self, context: &mut Context) {
        for (pin, is_pulled) in [(self.sda, self.pulls_sda), (self.scl, self.pulls_scl)] {
            context.drive_pin(Strength::Output, pin, is_pulled.then_some(false), self.has(IBCR, IBEN));
        }
    }
}

impl Device for Iic {
    fn is_on_chip(&self) -> bool {
        true
    }

    fn reset(&mut self, context: &mut Context) {
        self.registers = [0; 5];
        self.release_bus();
        self.drive_pins(context);
    }

    fn catch_up(&mut self, context: &mut Context) {
        if context.now < self.next_step {
            return;
        }
        self.next_step = NEVER;
        match self.steps.pop_front().map(|(_, step)| step) {
            Some(Step::SetSda(level)) => self.pulls_sda = !level,
            Some(Step::SendBit(ACKNOWLEDGE_BIT)) => self.pulls_sda = !self.is_sending && !self.has(IBCR, TXAK),
            Some(Step::SendBit(_)) => self.pulls_sda = self.shifter & 0x80 == 0,
            Some(Step::ReleaseScl) => {
                self.pulls_scl = false;
                self.is_clock_stretched = !context.pins.is_high(self.scl);
            }
            Some(Step::PullScl) => self.pulls_scl = true,
            Some(Step::SampleBit(bit)) => self.sample_bit(bit, context.pins.is_high(self.sda)),
            None => {}
        }
        self.schedule(context.now);
        self.drive_pins(context);
    }

    fn status(&self, _: View) -> Status {
        let requests = self.request.when(self.has(IBCR, IBEN | IBIE) && self.has(IBSR, IBIF));
        Status { next_event: self.next_step, requests }
    }

    fn pending_activity(&self, _: View) -> PendingActivity {
        let on_pin_change = self.request.when(self.has(IBCR, IBIE) && self.is_clock_stretched);
        PendingActivity { in_time: Requests::NONE, on_pin_change, busy: self.next_step != NEVER }
    }

    fn unmodelled_in_wait(&self) -> Option<&'static str> {
        self.has(IBCR, IBEN | IBSWAI).then_some("stopping the IIC in WAI")
    }

    fn read(&mut self, offset: u16, context: &mut Context) -> u8 {
        if usize::from(offset) == IBDR {
            self.queue_byte(None, context.now);
        } else {
            context.is_repeatable = true;
        }
        self.peek(offset, context.view())
    }

    fn write(&mut self, offset: u16, value: u8, context: &mut Context) {
        match usize::from(offset) {
            IBAD => self.registers[IBAD] = value & 0xFE,
            IBFD => self.registers[IBFD] = value,
            IBCR => self.write_control(value, context.now),
            IBSR => self.registers[IBSR] &= !(value & (IBAL | IBIF)),
            IBDR => self.queue_byte(Some(value), context.now),
            _ => {}
        }
        self.drive_pins(context);
    }

    fn peek(&self, offset: u16, _: View) -> u8 {
        self.registers.get(usize::from(offset)).copied().unwrap_or(0)
    }

    fn listens_to(&self) -> PinSet {
        [self.sda, self.scl].into_iter().collect()
    }

    fn pins_changed(&mut self, context: &mut Context) {
        if !self.has(IBCR, IBEN) || !context.pins.is_high(self.scl) {
            return;
        }
        if context.pins.rose(self.scl) {
            self.is_clock_stretched = false;
            self.schedule(context.now);
        } else if context.pins.fell(self.sda) {
            // IBB is set from a START until a STOP (3.3.4).
            self.registers[IBSR] |= IBB;
            if !self.pulls_sda {
                context.not_modelled("the IIC as a slave");
            }
        } else {
            // A stop that the master did not ask for (3.3.4, under IBAL).
            if self.has(IBCR, MASTER) && self.has(IBSR, IBB) {
                self.lose_arbitration();
                self.release_bus();
                self.drive_pins(context);
            }
            self.registers[IBSR] &= !IBB;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_times_are_those_of_the_guides_table() {
        let rows = [
            (0x00, [20, 7, 6, 11]),
            (0x10, [48, 9, 18, 25]),
            (0x1F, [240, 33, 118, 121]),
            (0xB8, [5120, 516, 2552, 2564]),
        ];
        for (divider, row) in rows {
            let Times { half_period, data_hold, start_hold, stop_hold } = Times::new(divider);
            assert_eq!([2 * half_period, data_hold, start_hold, stop_hold], row, "{divider:02X}");
        }
    }
}
