//! The DS1307, a clock and calendar with 56 bytes of RAM on the IIC bus.
//!
//! Headings and tables are those of its data sheet.

use super::calendar::Calendar;
use super::iic_slave::{Slave, Target};
use crate::common::Diagnostic;
use crate::common::document::{Table, Value};
use crate::machine::core::clock::NEVER;
use crate::machine::core::device::{Context, Device, Status, View};
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{Pin, PinSet, Strength};
use crate::machine::core::readout::Readout;

const ADDRESS: u8 = 0x68;
const SECOND: u64 = 1_000_000_000;
const CONTROL: usize = 7;
const OUT: u8 = 0x80;
const SQWE: u8 = 0x10;
/// The square wave's rate in hertz for each value of RS1 and RS0 ("Control Register").
const RATES: [u64; 4] = [1, 4096, 8192, 32_768];
/// The bits that the registers before the RAM have (Table 2).
const MASKS: [u8; 8] = [0xFF, 0x7F, 0x7F, 0x07, 0x3F, 0x1F, 0xFF, 0x93];

#[derive(Clone)]
struct Registers {
    calendar: Calendar,
    /// When the present second began.
    second_began: u64,
    /// What is read: the calendar as of the last start condition, the control register and the RAM.
    readable: [u8; 64],
    pointer: usize,
    expects_pointer: bool,
}

#[derive(Clone)]
struct Ds1307 {
    bus: Slave,
    square_wave: Option<Pin>,
    registers: Registers,
}

pub(in crate::machine::devices) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    let has_square_wave = table.optional("square_wave", Value::flag)? == Some(true);
    let mut readable = [0; 64];
    // RS1 and RS0 are typically set at power-on ("Control Register").
    readable[CONTROL] = 0x03;
    Ok(Box::new(Ds1307 {
        bus: Slave::new(builder.pin(table.need("sda")?)?, builder.pin(table.need("scl")?)?, ADDRESS),
        square_wave: has_square_wave.then(|| builder.add_pin("SQW")).transpose()?,
        registers: Registers {
            calendar: Calendar::AT_POWER_ON,
            second_began: 0,
            readable,
            pointer: 0,
            expects_pointer: false,
        },
    }))
}

impl Registers {
    fn keep_time(&mut self, now: u64) {
        let seconds = now.saturating_sub(self.second_began) / SECOND;
        if seconds > 0 && self.calendar.is_running() {
            self.calendar.pass(seconds);
            self.second_began += seconds * SECOND;
        }
    }

    /// The level of SQW/OUT, which falls as a second begins, and when that next changes ("Control Register").
    fn output(&self, now: u64) -> (bool, Option<u64>) {
        let control = self.readable[CONTROL];
        if control & SQWE == 0 || !self.calendar.is_running() {
            return (control & OUT != 0, None);
        }
        let rate = 2 * RATES[usize::from(control & 3)];
        let elapsed = now.saturating_sub(self.second_began) % SECOND;
        let edges = elapsed * rate / SECOND;
        (edges % 2 == 1, Some(now - elapsed + ((edges + 1) * SECOND).div_ceil(rate)))
    }

    fn next_index(&mut self) -> usize {
        let index = self.pointer;
        self.pointer = (index + 1) % self.readable.len();
        index
    }
}

impl Target for Registers {
    /// Any START copies the time into the buffers from which it is read ("Clock and Calendar").
    fn start(&mut self) {
        self.readable[..CONTROL].copy_from_slice(&self.calendar.0);
        self.expects_pointer = true;
    }

    fn receive(&mut self, byte: u8, now: u64) {
        if std::mem::take(&mut self.expects_pointer) {
            self.pointer = usize::from(byte) % self.readable.len();
            return;
        }
        let index = self.next_index();
        self.readable[index] = byte & MASKS.get(index).unwrap_or(&0xFF);
        if index < CONTROL {
            self.calendar.0[index] = self.readable[index];
        }
        // Writing the seconds resets the divider chain ("Clock and Calendar").
        if index == 0 {
            self.second_began = now;
        }
    }

    fn send(&mut self) -> u8 {
        let index = self.next_index();
        self.readable[index]
    }
}

impl Device for Ds1307 {
    fn power_on(&mut self, context: &mut Context) {
        self.catch_up(context);
    }

    fn catch_up(&mut self, context: &mut Context) {
        let now = context.view().nanoseconds();
        self.registers.keep_time(now);
        if let Some(pin) = self.square_wave {
            context.drive_pin(Strength::Output, pin, (!self.registers.output(now).0).then_some(false), false);
        }
    }

    fn status(&self, view: View) -> Status {
        let edge = self.square_wave.and_then(|_| self.registers.output(view.nanoseconds()).1);
        Status { next_event: edge.map_or(NEVER, |edge| view.cycle_at(edge)), ..Status::IDLE }
    }

    fn listens_to(&self) -> PinSet {
        [self.bus.data, self.bus.clock].into_iter().collect()
    }

    fn pins_changed(&mut self, context: &mut Context) {
        self.bus.pins_changed(&mut self.registers, context);
        self.catch_up(context);
    }

    fn readout(&self, _: View) -> Option<Readout> {
        let calendar = self.registers.calendar;
        Some(Readout::Calendar { time: calendar.text(), is_running: calendar.is_running() })
    }
}
