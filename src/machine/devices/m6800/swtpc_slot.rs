//! The SWTPC's console slot, which holds whichever serial card the monitor was written for.
//!
//! It starts with the MP-S. A write to the fourth address before the ACIA is set up makes no sense for that card, and
//! is how a monitor sets up the MP-C. The MP-C is then put in, and is given the writes that it has missed.

use super::acia::{Acia, is_master_reset};
use super::mp_c::Card;
use crate::common::Diagnostic;
use crate::common::document::Table;
use crate::machine::core::console::Console;
use crate::machine::core::device::{Context, Device, PendingActivity, Status, View};
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::PinSet;

const PIA_CONTROL_B: u16 = 3;
/// After this many writes the MP-S stays.
const DECIDING_WRITES: usize = 8;

#[derive(Clone)]
struct Slot {
    mp_s: Acia,
    mp_c: Card,
    holds_mp_c: bool,
    first_writes: Vec<(u16, u8)>,
}

pub(in crate::machine) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    builder.registers_at(table, 0..=3)?;
    let mp_s = Acia::new(table, builder, true)?;
    let mp_c = Card::new(table, builder)?;
    Ok(Box::new(Slot { mp_s, mp_c, holds_mp_c: false, first_writes: Vec::new() }))
}

/// Calls the card that is in the slot.
macro_rules! card {
    ($slot:ident.$($call:tt)*) => {
        if $slot.holds_mp_c { $slot.mp_c.$($call)* } else { $slot.mp_s.$($call)* }
    };
}

impl Device for Slot {
    fn power_on(&mut self, context: &mut Context) {
        self.mp_s.power_on(context);
        self.mp_c.power_on(context);
    }

    fn reset(&mut self, context: &mut Context) {
        card!(self.reset(context));
    }

    fn catch_up(&mut self, context: &mut Context) {
        card!(self.catch_up(context));
    }

    fn status(&self, view: View) -> Status {
        card!(self.status(view))
    }

    fn pending_activity(&self, view: View) -> PendingActivity {
        card!(self.pending_activity(view))
    }

    fn read(&mut self, offset: u16, context: &mut Context) -> u8 {
        card!(self.read(offset, context))
    }

    fn write(&mut self, offset: u16, value: u8, context: &mut Context) {
        if !self.holds_mp_c && self.first_writes.len() < DECIDING_WRITES {
            let was_reset = self.first_writes.iter().any(|&(offset, value)| offset % 2 == 0 && is_master_reset(value));
            self.holds_mp_c = offset == PIA_CONTROL_B && (self.mp_s.is_reset() || !was_reset);
            if self.holds_mp_c {
                self.mp_c.catch_up(context);
                for &(offset, value) in &self.first_writes {
                    self.mp_c.write(offset, value, context);
                }
            }
            self.first_writes.push((offset, value));
        }
        card!(self.write(offset, value, context));
    }

    fn peek(&self, offset: u16, view: View) -> u8 {
        card!(self.peek(offset, view))
    }

    fn acknowledge(&mut self, vector: u16, context: &mut Context) {
        card!(self.acknowledge(vector, context));
    }

    fn listens_to(&self) -> PinSet {
        self.mp_s.listens_to() | self.mp_c.listens_to()
    }

    fn pins_changed(&mut self, context: &mut Context) {
        card!(self.pins_changed(context));
    }

    fn drain(&mut self, console: &mut Console) {
        card!(self.drain(console));
    }
}
