//! The MC6800's IRQ, NMI and RESET inputs, with their pull-up resistors. NMI is edge-sensitive (MC6800 data sheet,
//! "Non-Maskable Interrupt").

use super::{IRQ, NMI, NMI_VECTOR};
use crate::common::Diagnostic;
use crate::common::document::Table;
use crate::machine::core::clock::NEVER;
use crate::machine::core::device::{Context, Device, PendingActivity, Status, View};
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{Pin, PinSet, Strength};

#[derive(Clone)]
struct CpuPins {
    irq: Pin,
    nmi: Pin,
    reset: Pin,
    nmi_fell: bool,
}

pub(in crate::machine) fn build(_: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    let irq = builder.add_pin("IRQ")?;
    let nmi = builder.add_pin("NMI")?;
    let reset = builder.add_pin("RESET")?;
    Ok(Box::new(CpuPins { irq, nmi, reset, nmi_fell: false }))
}

impl Device for CpuPins {
    fn power_on(&mut self, context: &mut Context) {
        for pin in self.listens_to().iter() {
            context.drive_pin(Strength::Resistor, pin, Some(true), false);
        }
    }

    fn listens_to(&self) -> PinSet {
        [self.irq, self.nmi, self.reset].into_iter().collect()
    }

    fn pins_changed(&mut self, context: &mut Context) {
        context.follow_reset_pin(self.reset);
        self.nmi_fell = (self.nmi_fell || context.pins.fell(self.nmi)) && !context.chip_control.is_held_in_reset;
    }

    fn acknowledge(&mut self, vector: u16, _: &mut Context) {
        self.nmi_fell &= vector != NMI_VECTOR;
    }

    fn status(&self, view: View) -> Status {
        Status { next_event: NEVER, requests: IRQ.when(!view.pins.is_high(self.irq)) | NMI.when(self.nmi_fell) }
    }

    fn pending_activity(&self, _: View) -> PendingActivity {
        PendingActivity { in_time: NMI.when(self.nmi_fell), on_pin_change: IRQ | NMI, busy: false }
    }
}
