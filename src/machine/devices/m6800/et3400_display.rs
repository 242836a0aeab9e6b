//! The ET-3400's six digits. Each segment is a latch that takes bit 0 of what is written to its own address.

use crate::common::Diagnostic;
use crate::common::document::Table;
use crate::machine::core::device::{Context, Device, View};
use crate::machine::core::netlist::Builder;
use crate::machine::core::readout::Readout;

/// By address: g, f, e, d, c, b, a and the point.
const SEGMENTS: [u8; 8] = [0x40, 0x20, 0x10, 0x08, 0x04, 0x02, 0x01, 0x80];

/// The lit segments of each digit, by address. The six that exist are 6 down to 1, from the left.
#[derive(Clone)]
struct Display([u8; 8]);

pub(in crate::machine) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    builder.registers_at(table, 0..=0xFF)?;
    Ok(Box::new(Display([0; 8])))
}

impl Device for Display {
    fn write(&mut self, offset: u16, value: u8, context: &mut Context) {
        let digit = &mut self.0[usize::from(offset >> 4 & 7)];
        let segment = SEGMENTS[usize::from(offset & 7)];
        let lit = if value & 1 == 0 { *digit & !segment } else { *digit | segment };
        context.is_repeatable = std::mem::replace(digit, lit) == lit;
    }

    fn readout(&self, _: View) -> Option<Readout> {
        let segments: Vec<u8> = self.0[1..=6].iter().rev().copied().collect();
        let brightness = segments.iter().flat_map(|digit| (0..8).map(move |bit| f32::from(digit >> bit & 1))).collect();
        Some(Readout::Digits { segments, brightness })
    }
}
