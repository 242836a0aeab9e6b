//! The LTC1661, a pair of 10-bit D/A converters with a serial input and the supply as their reference.
//!
//! The rules here cite no sections of its data sheet. `docs/parts.md` lists what is modelled.

use super::apply_microvolts;
use crate::common::Diagnostic;
use crate::common::document::Table;
use crate::machine::core::device::{Context, Device, View};
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{Pin, PinSet, SUPPLY_MICROVOLTS};
use crate::machine::core::readout::Readout;

const LOAD_A: u16 = 0b0001;
const LOAD_B: u16 = 0b0010;
const UPDATE: u16 = 0b1000;
const WAKE: u16 = 0b1101;
const SLEEP: u16 = 0b1110;
const LOAD_BOTH_AND_UPDATE: u16 = 0b1111;

#[derive(Clone)]
struct Dac {
    select: Pin,
    clock: Pin,
    data: Pin,
    outputs: [Pin; 2],
    word: u16,
    has_shifted: bool,
    inputs: [u16; 2],
    codes: [u16; 2],
    is_asleep: bool,
}

pub(in crate::machine::devices) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    let name = builder.name.to_ascii_uppercase();
    Ok(Box::new(Dac {
        select: builder.pin(table.need("select")?)?,
        clock: builder.pin(table.need("clock")?)?,
        data: builder.pin(table.need("data")?)?,
        outputs: [builder.add_pin(&format!("{name}A"))?, builder.add_pin(&format!("{name}B"))?],
        word: 0,
        has_shifted: false,
        inputs: [0; 2],
        codes: [0; 2],
        is_asleep: false,
    }))
}

impl Dac {
    fn microvolts(&self) -> [u32; 2] {
        let of_code = |code| (u64::from(code) * u64::from(SUPPLY_MICROVOLTS) / 1024) as u32;
        if self.is_asleep { [0; 2] } else { self.codes.map(of_code) }
    }

    /// Executes the word that was shifted in: a control code of four bits, ten of data, and two that are ignored.
    fn execute(&mut self, context: &mut Context) {
        match self.word >> 12 {
            control @ (WAKE | SLEEP) => self.is_asleep = control == SLEEP,
            control @ (0..=LOAD_B | UPDATE..=0b1010 | LOAD_BOTH_AND_UPDATE) => {
                for (input, load) in self.inputs.iter_mut().zip([LOAD_A, LOAD_B]) {
                    if control & load != 0 {
                        *input = self.word >> 2 & 0x3FF;
                    }
                }
                if control & UPDATE != 0 {
                    self.codes = self.inputs;
                    self.is_asleep = false;
                }
            }
            // The other codes are reserved.
            _ => {}
        }
        for (pin, microvolts) in self.outputs.into_iter().zip(self.microvolts()) {
            apply_microvolts(pin, microvolts, context);
        }
    }
}

impl Device for Dac {
    fn listens_to(&self) -> PinSet {
        [self.select, self.clock].into_iter().collect()
    }

    fn pins_changed(&mut self, context: &mut Context) {
        if context.pins.rose(self.clock) && !context.pins.is_high(self.select) {
            self.word = self.word << 1 | u16::from(context.pins.is_high(self.data));
            self.has_shifted = true;
        }
        if context.pins.rose(self.select) && std::mem::take(&mut self.has_shifted) {
            self.execute(context);
        }
    }

    fn readout(&self, _: View) -> Option<Readout> {
        Some(Readout::Outputs(self.microvolts().map(|microvolts| f64::from(microvolts) / 1e6)))
    }
}
