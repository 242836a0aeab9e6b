//! A character LCD with an HD44780, as its pins see it. Headings and tables are those of the HD44780U data sheet.

use super::gather;
use super::lcd_controller::Controller;
use crate::common::Diagnostic;
use crate::common::document::{Table, Value};
use crate::machine::core::clock::NEVER;
use crate::machine::core::device::{Context, Device, Status, View};
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{Pin, PinSet, Pins, Strength};
use crate::machine::core::readout::Readout;

const BUSY: u8 = 0x80;
const FOUR_BIT_FUNCTION: u8 = 0x20;
const TWO_LINES: u8 = 0x08;

/// How far a program has come with its first writes.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    Untouched,
    /// The first write chose four bits, or was half of a function set for an LCD that a monitor had left so.
    Ambiguous,
    Past,
}

#[derive(Clone)]
struct Lcd {
    select: Pin,
    enable: Pin,
    read: Option<Pin>,
    /// The board ties R/W low, and `read` reaches it only if its owner has changed that.
    is_write_only: bool,
    /// DB0 to DB7, or DB4 to DB7.
    data: Vec<Pin>,
    columns: u8,
    rows: u8,
    controller: Controller,
    start: Start,
    /// The high half of a byte that is crossing in two.
    first_half: Option<u8>,
    busy_until: u64,
    /// Textbooks send the start-up nibbles in pairs with no wait, which does no harm.
    allows_early_write: bool,
    /// What it has put on the data pins.
    answer: Option<u8>,
    answers_busy: bool,
}

pub(in crate::machine::devices) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    let data = builder.pins(table.need("data")?, 4..=8)?;
    if !data.len().is_multiple_of(4) {
        return Err(table.need("data")?.expected("a list of 4 or 8 pins"));
    }
    let rows = table.optional("rows", |rows| rows.number(1..=4_u8))?.unwrap_or(2);
    Ok(Box::new(Lcd {
        select: builder.pin(table.need("rs")?)?,
        enable: builder.pin(table.need("enable")?)?,
        read: table.optional("rw", |pin| builder.pin(pin))?,
        is_write_only: table.optional("write_only", Value::flag)? == Some(true),
        data,
        columns: table.optional("columns", |it| it.number(1..=if rows > 2 { 20 } else { 40_u8 }))?.unwrap_or(16),
        rows,
        controller: Controller::new(),
        start: Start::Untouched,
        first_half: None,
        busy_until: 0,
        allows_early_write: false,
        answer: None,
        answers_busy: false,
    }))
}

impl Lcd {
    fn unwired_bits(&self) -> usize {
        8 - self.data.len()
    }

    fn is_read(&self, levels: &PinSet) -> bool {
        self.read.is_some_and(|pin| levels.has(pin))
    }

    /// Whether the program is reading. Where the board ties R/W low, the program's pin for it may have any level, so a
    /// program that drives all the data pins is taken to be writing.
    fn is_reading(&self, pins: &Pins) -> bool {
        let is_released = |pin: &Pin| pins.driven(pin.port()) & pin.mask() == 0;
        let can_answer = !self.is_write_only || self.answer.is_some() || self.data.iter().any(is_released);
        self.is_read(&pins.levels()) && can_answer
    }

    /// The byte that this pulse of E completes. With four bits the high half comes first ("Interfacing to the MPU").
    fn assemble(&mut self, bus: u8) -> Option<u8> {
        if self.controller.is_eight_bit {
            return Some(bus);
        }
        let high = self.first_half.take();
        self.first_half = high.is_none().then_some(bus & 0xF0);
        high.map(|high| high | bus >> 4)
    }

    fn finish_read(&mut self, is_data: bool, context: &mut Context) {
        if self.assemble(0).is_some() && is_data {
            // The data sheet, under "Read Data from CG or DDRAM".
            if std::mem::take(&mut self.controller.holds_written_byte) {
                let message = "a real LCD gives no valid data in the first read after a write: set the address again";
                context.warnings.once("LCD read after write", || message.into());
            }
            self.busy_until = context.view().nanoseconds() + self.controller.advance();
        }
    }

    fn take_write(&mut self, bus: u8, is_data: bool, context: &mut Context) {
        let now = context.view().nanoseconds();
        if self.start == Start::Ambiguous && !is_data && bus >> 4 & TWO_LINES != 0 {
            self.first_half = Some(FOUR_BIT_FUNCTION);
        }
        let is_ambiguous = self.start == Start::Untouched && !is_data && bus == FOUR_BIT_FUNCTION;
        self.start = if is_ambiguous { Start::Ambiguous } else { Start::Past };
        // No instruction is accepted while the busy flag is set ("Read Busy Flag and Address").
        if now < self.busy_until && self.first_half.is_none() && !self.allows_early_write {
            let early = (self.busy_until - now).div_ceil(1000);
            let message =
                || format!("the LCD was written to {early} us too soon, and a real one may miss that while it is busy");
            context.warnings.once("busy LCD", message);
        }
        self.allows_early_write = self.controller.is_eight_bit && self.unwired_bits() > 0 && !is_data;
        if let Some(byte) = self.assemble(bus) {
            self.allows_early_write |= !is_data && self.unwired_bits() > 0 && byte & 0xF0 == 0x30;
            if is_data && !self.controller.has_cell_at_address() {
                let address = self.controller.address;
                let message =
                    || format!("the LCD has no cell at address ${address:02X}, and a real one may show this anywhere");
                context.warnings.once("LCD address", message);
            }
            self.busy_until = now + if is_data { self.controller.write(byte) } else { self.controller.execute(byte) };
        }
    }

    fn drive_answer(&mut self, context: &mut Context) {
        let levels = context.pins.levels();
        let is_asked = levels.has(self.enable) && self.is_reading(context.pins);
        let is_data = levels.has(self.select);
        if is_asked && self.is_write_only {
            let message = "this board ties the LCD's R/W low: the read is answered here, but unless the board has been \
                           changed a real LCD takes it for a write";
            context.warnings.once("write-only LCD", || message.into());
        }
        self.answers_busy = is_asked && !is_data && context.view().nanoseconds() < self.busy_until;
        let status = self.controller.address | if self.answers_busy { BUSY } else { 0 };
        let byte = if is_data { self.controller.data() } else { status };
        let answer = is_asked.then_some(if self.first_half.is_some() { byte << 4 } else { byte });
        if std::mem::replace(&mut self.answer, answer) != answer {
            for (&pin, bit) in self.data.iter().zip(self.unwired_bits()..) {
                context.drive_pin(Strength::Output, pin, answer.map(|byte| byte >> bit & 1 != 0), false);
            }
        }
    }
}

impl Device for Lcd {
    fn catch_up(&mut self, context: &mut Context) {
        if self.answers_busy {
            self.drive_answer(context);
        }
    }

    fn status(&self, view: View) -> Status {
        Status { next_event: if self.answers_busy { view.cycle_at(self.busy_until) } else { NEVER }, ..Status::IDLE }
    }

    fn listens_to(&self) -> PinSet {
        [self.enable, self.select].into_iter().chain(self.read).collect()
    }

    fn pins_changed(&mut self, context: &mut Context) {
        if context.pins.fell(self.enable) {
            // Programs often change the other pins in the same write that lowers E.
            let before = context.pins.levels() ^ *context.pins.changed();
            if self.is_read(&before) && (self.answer.is_some() || !self.is_write_only) {
                self.finish_read(before.has(self.select), context);
            } else {
                self.take_write(gather(&self.data, &before) << self.unwired_bits(), before.has(self.select), context);
            }
        }
        self.drive_answer(context);
    }

    fn readout(&self, _: View) -> Option<Readout> {
        Some(Readout::Lcd(self.controller.screen(self.columns, self.rows)))
    }
}
