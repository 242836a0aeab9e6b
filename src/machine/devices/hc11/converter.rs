//! Port E and the A/D converter (M68HC11RM, section 12).

use crate::common::Diagnostic;
use crate::machine::core::clock::{Cycle, NEVER};
use crate::machine::core::device::Context;
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{PinSet, Pins, Port, SUPPLY_MICROVOLTS};

const PORTE: u16 = 0x0A;
const ADCTL: u16 = 0x30;
const ADR1: u16 = 0x31;

// ADCTL.
const CCF: u8 = 0x80;
const SCAN: u8 = 0x20;
const MULT: u8 = 0x10;
const CHANNEL: u8 = 0x0F;

// OPTION.
const ADPU: u8 = 0x80;
const CSEL: u8 = 0x40;

/// ADR1 is valid 34 cycles after the write to ADCTL, and a conversion takes 32 of them (12.4.3).
const START_CYCLES: Cycle = 2;
/// A conversion samples for 12 clocks and approximates for 20 (Figure 12-5).
const SAMPLE_CLOCKS: u64 = 12;
const APPROXIMATION_CLOCKS: u64 = 20;
/// The typical rate of the RC oscillator that CSEL chooses (12.4.2).
const RC_HERTZ: u64 = 2_000_000;

#[derive(Clone)]
pub(super) struct Converter {
    port: Port,
    control: u8,
    option: u8,
    results: [u8; 4],
    /// Whether each result came from a reserved channel.
    is_reserved: [bool; 4],
    /// The result that is being worked on, while a sequence lasts.
    converting: Option<u8>,
    /// Its value, once the input has been sampled.
    sample: Option<u8>,
    next_step: Cycle,
    sample_cycles: Cycle,
    approximation_cycles: Cycle,
}

impl Converter {
    pub fn build(builder: &mut Builder) -> Result<Converter, Diagnostic> {
        let port = builder.add_port("PE", 0xFF)?;
        for bit in 0..8 {
            builder.add_alias(&format!("AN{bit}"), port.pin(bit));
        }
        Ok(Converter {
            port,
            control: 0,
            option: 0,
            results: [0; 4],
            is_reserved: [false; 4],
            converting: None,
            sample: None,
            next_step: NEVER,
            sample_cycles: SAMPLE_CLOCKS,
            approximation_cycles: APPROXIMATION_CLOCKS,
        })
    }

    /// Reset clears CCF and leaves the rest of ADCTL alone (12.4.4).
    pub fn reset(&mut self) {
        self.control &= !CCF;
        self.option = 0;
        self.converting = None;
        self.next_step = NEVER;
    }

    pub fn inputs(&self) -> PinSet {
        PinSet::of_port(self.port, 0xFF)
    }

    /// Runs the conversions up to `age`. The voltages have not changed since the last call.
    #[inline]
    pub fn catch_up(&mut self, age: Cycle, pins: &Pins) {
        while self.next_step <= age {
            self.step(age, pins);
        }
    }

    fn step(&mut self, age: Cycle, pins: &Pins) {
        let index = self.converting.unwrap_or_default();
        let Some(sample) = self.sample.take() else {
            self.sample = Some(self.measure(index, pins));
            self.next_step += self.approximation_cycles;
            return;
        };
        self.results[usize::from(index)] = sample;
        self.is_reserved[usize::from(index)] = matches!(self.channel(index), 8..12 | 15);
        self.converting = Some((index + 1) % 4);
        if index == 3 {
            // CCF is set after the fourth result. With SCAN the sequence then starts again (12.4.4).
            self.control |= CCF;
            if self.control & SCAN == 0 {
                self.converting = None;
                self.next_step = NEVER;
                return;
            }
            // Skip all but the last of the whole sequences up to `age`, since it overwrites their results.
            let sequence = 4 * (self.sample_cycles + self.approximation_cycles);
            self.next_step += ((age - self.next_step) / sequence).saturating_sub(1) * sequence;
        }
        self.next_step += self.sample_cycles;
    }

    /// The channel that a result register takes (Table 12-1).
    fn channel(&self, index: u8) -> u8 {
        if self.control & MULT == 0 { self.control & CHANNEL } else { self.control & 0x0C | index }
    }

    /// Channels 12 to 14 are VRH, VRL and half of VRH (Table 12-1).
    fn measure(&self, index: u8, pins: &Pins) -> u8 {
        let channel = self.channel(index);
        let microvolts = match channel {
            0..8 => pins.microvolts(self.port.pin(channel)),
            12 => SUPPLY_MICROVOLTS,
            14 => SUPPLY_MICROVOLTS / 2,
            _ => 0,
        };
        ((microvolts * 256 + SUPPLY_MICROVOLTS / 2) / SUPPLY_MICROVOLTS).min(0xFF) as u8
    }

    /// Takes a new value of OPTION. A sequence waits for as long as ADPU is clear (12.4.2).
    pub fn configure(&mut self, option: u8, age: Cycle, context: &Context) {
        let changed = self.option ^ option;
        self.option = option;
        if changed & (ADPU | CSEL) != 0 {
            self.restart(age, context);
        }
    }

    fn restart(&mut self, age: Cycle, context: &Context) {
        let hertz = if self.option & CSEL == 0 { context.clock.hertz() } else { RC_HERTZ };
        self.sample_cycles = context.clock.cycles_in(SAMPLE_CLOCKS, hertz);
        self.approximation_cycles = context.clock.cycles_in(APPROXIMATION_CLOCKS, hertz);
        self.sample = None;
        let is_running = self.converting.is_some() && self.option & ADPU != 0;
        self.next_step = super::only_if(is_running, age + START_CYCLES + self.sample_cycles);
    }

    pub fn peek(&self, offset: u16, pins: &Pins) -> u8 {
        match offset {
            PORTE => pins.port(self.port),
            ADCTL => self.control,
            _ => self.results[usize::from(offset - ADR1)],
        }
    }

    pub fn read(&self, offset: u16, context: &mut Context) -> u8 {
        context.is_repeatable = offset == PORTE || self.next_step == NEVER;
        if offset != PORTE && self.converting.is_some() && self.option & ADPU == 0 {
            context.warnings.once("ADPU", || "the A/D converter does nothing until ADPU in OPTION is set".into());
        }
        if offset >= ADR1 && self.is_reserved[usize::from(offset - ADR1)] {
            context.not_modelled("a reserved channel of the A/D converter");
        }
        self.peek(offset, context.pins)
    }

    pub fn write(&mut self, offset: u16, value: u8, age: Cycle, context: &mut Context) {
        if offset == ADCTL {
            // Any write clears CCF, aborts the sequence and starts a new one (12.4.4).
            self.control = value & (SCAN | MULT | CHANNEL);
            self.converting = Some(0);
            self.restart(age, context);
        }
    }
}
