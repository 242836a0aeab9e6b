//! The on-chip parts of the HC11 A and E series, after the M68HC11 Reference Manual, Rev. 6 (M68HC11RM). Port D with
//! its serial interfaces is a device of its own.
//!
//! The parts keep time by the chip's `age`: the cycles since its counter left reset at zero.

mod accumulator;
mod converter;
mod counter;
mod eeprom;
mod handshake;
mod port_a;
pub(super) mod serial;
mod system;
mod timer;
mod watchdog;

use converter::Converter;
use eeprom::Eeprom;
use handshake::Handshake;
use system::System;
use timer::Timer;

use crate::common::Diagnostic;
use crate::common::document::{Table, Value};
use crate::machine::core::clock::{Cycle, NEVER};
use crate::machine::core::device::{Context, Device, PendingActivity, Status, View};
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::PinSet;

/// Two cycles have gone into fetching the reset vector (Figure 10-32).
const AGE_AT_FIRST_INSTRUCTION: Cycle = 2;
const RESET_CYCLES: Cycle = 3;
/// From this age on, the time-protected bits keep their values (3.5).
const PROTECTED_AGE: Cycle = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Series {
    A,
    E,
}

#[derive(Clone)]
struct Chip {
    timer: Timer,
    handshake: Handshake,
    converter: Converter,
    eeprom: Eeprom,
    system: System,
    first_instruction: Cycle,
    /// Until this age no part but the converter changes by itself, so polling a flag costs one comparison.
    due: Cycle,
    /// As of the latest change, without what the levels on IRQ and XIRQ ask for.
    status: Status,
}

/// The part to which a register belongs.
enum Owner {
    Timer,
    Handshake,
    Converter,
    Eeprom,
    System,
}

pub(super) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    builder.registers_at(table, 0..=0x3F)?;
    let series = table.need("series")?.choice(&[("A", Series::A), ("E", Series::E)])?;
    let is_expanded = table.optional("expanded", Value::flag)? == Some(true);
    Ok(Box::new(Chip {
        timer: Timer::new(builder.add_port("PA", 0xFF)?, series),
        handshake: Handshake::build(builder)?,
        converter: Converter::build(builder)?,
        eeprom: Eeprom::build(table, builder, series, is_expanded)?,
        system: System::build(table, builder, is_expanded)?,
        first_instruction: 0,
        due: 0,
        status: Status::IDLE,
    }))
}

fn owner(offset: u16) -> Owner {
    match offset {
        0x00 | 0x0B..=0x27 => Owner::Timer,
        0x02..=0x07 => Owner::Handshake,
        0x0A | 0x30..=0x34 => Owner::Converter,
        0x35 | 0x3B | 0x3F => Owner::Eeprom,
        _ => Owner::System,
    }
}

/// `time` if the condition holds, and otherwise never.
fn only_if(condition: bool, time: Cycle) -> Cycle {
    if condition { time } else { NEVER }
}

/// Bits that take one write, and only in the first 64 cycles after reset (3.5).
#[derive(Clone, Copy, Default)]
struct WriteOnce {
    is_written: bool,
}

impl WriteOnce {
    /// Records a write, and returns whether it takes effect.
    fn accept_write(&mut self, age: Cycle) -> bool {
        let is_first = !self.is_written;
        self.is_written = true;
        is_first && age < PROTECTED_AGE
    }
}

fn warn_of_late_write(bits: &'static str, context: &mut Context) {
    let message = || format!("{bits} can be written only once, in the first 64 cycles after reset: this has no effect");
    context.warnings.once(bits, message);
}

impl Chip {
    fn age(&self, now: Cycle) -> Cycle {
        (now + AGE_AT_FIRST_INSTRUCTION).saturating_sub(self.first_instruction)
    }

    /// Drives the pins and works out the next event. It must be called after every change.
    fn update_outputs(&mut self, context: &mut Context) {
        self.timer.port.drive(context);
        self.handshake.drive(context);
        let others = self.handshake.next_event().min(self.eeprom.next_event()).min(self.system.watchdog.timeout());
        self.due = self.timer.next_change().min(others);
        let event = self.timer.next_event().min(others);
        let next_event =
            only_if(event != NEVER, event.saturating_add(self.first_instruction) - AGE_AT_FIRST_INSTRUCTION);
        self.status = Status { next_event, requests: self.timer.requests() | self.handshake.requests() };
    }
}

impl Device for Chip {
    fn is_on_chip(&self) -> bool {
        true
    }

    fn reset(&mut self, context: &mut Context) {
        // A run begins with the vector already fetched.
        self.first_instruction = if context.now == 0 { 0 } else { context.now + RESET_CYCLES };
        self.timer.reset();
        self.handshake.reset();
        self.converter.reset();
        self.eeprom.reset(context);
        self.system.reset(self.eeprom.enables_watchdog(), context);
        self.update_outputs(context);
    }

    fn catch_up(&mut self, context: &mut Context) {
        let age = self.age(context.now);
        self.converter.catch_up(age, context.pins);
        self.system.monitor_clock(context);
        if age >= self.due {
            self.timer.catch_up(age);
            self.handshake.catch_up(age);
            self.eeprom.catch_up(age, context);
            self.system.watchdog.catch_up(age, context);
            self.update_outputs(context);
        }
    }

    fn status(&self, view: View) -> Status {
        Status { requests: self.status.requests | self.system.requests(view.pins), ..self.status }
    }

    fn pending_activity(&self, view: View) -> PendingActivity {
        let wired = view.pins.linked();
        let timer = self.timer.pending_activity(&wired);
        let others = [self.handshake.next_event(), self.eeprom.next_event(), self.system.watchdog.timeout()];
        PendingActivity {
            in_time: timer.in_time,
            on_pin_change: timer.on_pin_change | self.handshake.may_request(&wired) | self.system.may_request(&wired),
            busy: timer.busy || others != [NEVER; 3],
        }
    }

    fn read(&mut self, offset: u16, context: &mut Context) -> u8 {
        let age = self.age(context.now);
        match owner(offset) {
            Owner::Timer => self.timer.read(offset, age, context),
            Owner::Handshake => {
                let value = self.handshake.read(offset, age, context);
                if !context.is_repeatable {
                    self.update_outputs(context);
                }
                value
            }
            Owner::Converter => self.converter.read(offset, context),
            Owner::Eeprom | Owner::System => {
                context.is_repeatable = true;
                self.peek(offset, context.view())
            }
        }
    }

    fn write(&mut self, offset: u16, value: u8, context: &mut Context) {
        let age = self.age(context.now);
        match owner(offset) {
            Owner::Timer => self.timer.write(offset, value, age, context),
            Owner::Handshake => self.handshake.write(offset, value, age),
            Owner::Converter => self.converter.write(offset, value, age, context),
            Owner::Eeprom => self.eeprom.write(offset, value, age, context),
            Owner::System => {
                self.system.write(offset, value, age, context);
                self.converter.configure(self.system.option, age, context);
            }
        }
        self.update_outputs(context);
    }

    fn peek(&self, offset: u16, view: View) -> u8 {
        match owner(offset) {
            Owner::Timer => self.timer.peek(offset, self.age(view.now), view.pins),
            Owner::Handshake => self.handshake.peek(offset, view.pins),
            Owner::Converter => self.converter.peek(offset, view.pins),
            Owner::Eeprom => self.eeprom.peek(offset),
            Owner::System => self.system.peek(offset),
        }
    }

    fn write_memory(&mut self, offset: usize, value: u8, context: &mut Context) {
        self.eeprom.write_array(offset, value, context);
    }

    fn acknowledge(&mut self, vector: u16, _: &mut Context) {
        self.system.acknowledge(vector);
    }

    fn interrupt_mask_is(&mut self, is_masked: bool, context: &mut Context) {
        self.system.finish_promotion(is_masked, context);
    }

    fn listens_to(&self) -> PinSet {
        self.timer.port.inputs() | self.handshake.inputs() | self.converter.inputs() | self.system.inputs()
    }

    fn pins_changed(&mut self, context: &mut Context) {
        self.timer.pins_changed(self.age(context.now), context);
        self.handshake.pins_changed(context);
        self.system.pins_changed(context);
        self.update_outputs(context);
    }
}
