//! One port of the port integration module, after the PIM V3 block guide: T, S, M, P, H, J or AD.

use super::key_filter::KeyFilter;
use crate::common::Diagnostic;
use crate::common::document::{Table, Value};
use crate::machine::core::clock::NEVER;
use crate::machine::core::device::{Context, Device, PendingActivity, Status, View};
use crate::machine::core::interrupts::Requests;
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{Drive, PinSet, Pins, Port, Strength};

const DATA: usize = 0;
const INPUT: usize = 1;
const DIRECTION: usize = 2;
const PULL_ENABLE: usize = 4;
/// A one chooses a pull-down, and a rising edge (3.1.4, under PPSP).
const POLARITY: usize = 5;
/// The wired-or register, or the interrupt enables, as the port has one or the other.
const MODE: usize = 6;
/// The interrupt flags, or MODRR.
const FLAGS_OR_MODRR: usize = 7;

#[derive(Clone)]
struct PimPort {
    port: Port,
    pins: u8,
    has_wired_or: bool,
    has_routing: bool,
    wake_up: Option<Requests>,
    is_pulled_at_reset: bool,
    registers: [u8; 8],
    filter: KeyFilter,
}

pub(in crate::machine::devices) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    builder.registers_at(table, 0..=7)?;
    let flag = |key| table.optional(key, Value::flag).map(|flag| flag == Some(true));
    let pins = table.optional("pin_mask", |pins| pins.number(1..=u8::MAX))?.unwrap_or(0xFF);
    let wake_up = table.optional("vector", super::request)?;
    Ok(Box::new(PimPort {
        port: builder.add_port(table.need("port")?.text()?, pins)?,
        pins,
        has_wired_or: wake_up.is_none() && flag("wired_or")?,
        has_routing: wake_up.is_none() && flag("routing")?,
        wake_up,
        is_pulled_at_reset: flag("pulled_up")?,
        registers: [0; 8],
        filter: KeyFilter::default(),
    }))
}

impl PimPort {
    fn drive(&self, context: &mut Context) {
        let [data, _, outputs, _, pulled, down, mode, _] = self.registers;
        let open_drains = if self.has_wired_or { mode } else { 0 };
        // They hold for an SCI's and an SPI's outputs too (3.1.2, under WOMS).
        context.pins.set_open_drains(self.port, open_drains);
        context.drive(Strength::Port, self.port, Drive::levels(outputs & !(open_drains & data), data));
        // A pull-down works only on an input, and a pull-up on a wired-or output too (4.1.6).
        context.drive(Strength::OnChipPull, self.port, Drive::levels(pulled & !(outputs & down), !down));
    }

    fn active_pins(&self, pins: &Pins) -> u8 {
        !(pins.port(self.port) ^ self.registers[POLARITY])
    }

    /// The filter's oscillator runs only for a pin that could yet interrupt (4.5).
    fn filters_in_stop(&self) -> bool {
        self.registers[MODE] & !self.registers[FLAGS_OR_MODRR] != 0
    }

    fn enabled_request(&self, pins: u8) -> Requests {
        self.wake_up.unwrap_or_default().when(self.registers[MODE] & pins != 0)
    }
}

impl Device for PimPort {
    fn is_on_chip(&self) -> bool {
        true
    }

    fn reset(&mut self, context: &mut Context) {
        self.registers = [0; 8];
        self.filter = KeyFilter::default();
        self.registers[PULL_ENABLE] = if self.is_pulled_at_reset { self.pins } else { 0 };
        context.chip_control.routing = 0;
        self.drive(context);
    }

    fn catch_up(&mut self, context: &mut Context) {
        if self.wake_up.is_none() {
            return;
        }
        let mut settled = self.filter.run(context.now);
        if context.is_stopped && self.filters_in_stop() {
            settled |= self.filter.run_in_stop(context.view().nanoseconds());
        }
        self.registers[FLAGS_OR_MODRR] |= settled & self.active_pins(context.pins);
    }

    fn status(&self, view: View) -> Status {
        if self.wake_up.is_none() {
            return Status::IDLE;
        }
        Status {
            next_event: self.filter.next_change(self.active_pins(view.pins)),
            requests: self.enabled_request(self.registers[FLAGS_OR_MODRR]),
        }
    }

    fn next_event_in_stop(&self) -> Option<u64> {
        self.filter.next_change_in_stop().filter(|_| self.filters_in_stop())
    }

    fn pending_activity(&self, view: View) -> PendingActivity {
        let request = self.enabled_request(0xFF);
        PendingActivity {
            in_time: request.when(self.status(view).next_event != NEVER),
            on_pin_change: request,
            busy: false,
        }
    }

    fn read(&mut self, offset: u16, context: &mut Context) -> u8 {
        context.is_repeatable = true;
        // With any output or buffer in use, the program may well not care about the other bits.
        let has_no_input_buffers = context.pins.unbuffered(self.port) == 0xFF && self.registers[DIRECTION] == 0;
        if has_no_input_buffers && usize::from(offset) <= INPUT {
            let message = "port AD reads as ones until its digital inputs are turned on in ATDDIEN";
            context.warnings.once("ATDDIEN", || message.into());
        }
        self.peek(offset, context.view())
    }

    fn write(&mut self, offset: u16, value: u8, context: &mut Context) {
        let index = usize::from(offset);
        let has_flags = self.wake_up.is_some();
        let value = match index {
            // Writing a one clears a flag (3.1.4, under PIFP).
            FLAGS_OR_MODRR if has_flags => self.registers[FLAGS_OR_MODRR] & !value,
            FLAGS_OR_MODRR if self.has_routing => {
                context.chip_control.routing = value & 0x7F;
                context.chip_control.routing
            }
            MODE if has_flags || self.has_wired_or => value & self.pins,
            INPUT | MODE | FLAGS_OR_MODRR => 0,
            _ => value & self.pins,
        };
        context.is_repeatable = std::mem::replace(&mut self.registers[index], value) == value;
        if !context.is_repeatable {
            self.drive(context);
        }
    }

    fn peek(&self, offset: u16, view: View) -> u8 {
        let levels = view.pins.port(self.port) | view.pins.unbuffered(self.port);
        let outputs = self.registers[DIRECTION];
        match usize::from(offset) {
            // An output reads as its data bit (4.1.1). The input register always reads the pins (4.1.2).
            DATA => self.registers[DATA] & outputs | levels & !outputs,
            INPUT => levels,
            index => self.registers[index],
        }
    }

    fn listens_to(&self) -> PinSet {
        PinSet::of_port(self.port, if self.wake_up.is_some() { self.pins } else { 0 })
    }

    fn pins_changed(&mut self, context: &mut Context) {
        self.filter.note_changes(context.pins.changed().port(self.port), context.now);
        self.catch_up(context);
    }
}
