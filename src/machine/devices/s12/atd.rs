//! An A/D converter of eight channels and ten bits, after the ATD10B8C V2 block guide.

use crate::common::Diagnostic;
use crate::common::document::Table;
use crate::machine::core::clock::{Cycle, NEVER};
use crate::machine::core::device::{Context, Device, PendingActivity, Status, View};
use crate::machine::core::interrupts::Requests;
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{PinSet, Pins, Port, SUPPLY_MICROVOLTS};

const CTL2: usize = 0x02;
const CTL3: usize = 0x03;
const CTL4: usize = 0x04;
const CTL5: usize = 0x05;
const STAT0: usize = 0x06;
const TEST1: usize = 0x09;
const STAT1: usize = 0x0B;
const DIEN: usize = 0x0D;
const PORTAD: usize = 0x0F;
const RESULTS: usize = 0x10;

// ATDCTL2.
const ADPU: u8 = 0x80;
const AFFC: u8 = 0x40;
const AWAI: u8 = 0x20;
const ETRIGLE: u8 = 0x10;
const ETRIGP: u8 = 0x08;
const ETRIGE: u8 = 0x04;
const ASCIE: u8 = 0x02;
// ATDCTL3.
const FIFO: u8 = 0x04;
// ATDCTL4.
const SRES8: u8 = 0x80;
// ATDCTL5.
const DJM: u8 = 0x80;
const DSGN: u8 = 0x40;
const SCAN: u8 = 0x20;
const MULT: u8 = 0x10;
// ATDSTAT0.
const SCF: u8 = 0x80;
const ETORF: u8 = 0x20;
const FIFOR: u8 = 0x10;
// ATDTEST1.
const SC: u8 = 0x01;

const TRIGGER_CHANNEL: u8 = 7;
/// With SC set, the others are reserved (Table 1-15).
const SPECIAL_CHANNELS: [u8; 3] = [4, 5, 6];

#[derive(Clone)]
struct Atd {
    port: Port,
    request: Requests,
    registers: [u8; RESULTS],
    results: [u16; 8],
    /// A bit for each result that came from a reserved channel.
    reserved: u8,
    /// The conversion flags that the program has seen set.
    seen: u8,
    /// The result register that is filled next.
    counter: u8,
    /// How many conversions of this sequence are done.
    position: u8,
    /// The result to come, once the input has been sampled.
    sample: Option<u16>,
    next_step: Cycle,
}

pub(in crate::machine::devices) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    builder.registers_at(table, 0..=0x1F)?;
    let first = table.optional("first_channel", |first| first.number(0..=248_u8))?.unwrap_or(0);
    let port = if first == 0 { builder.add_port("PAD", 0xFF)? } else { builder.add_port("", 0)? };
    for bit in 0..8 {
        if first != 0 {
            builder.add_alias(&format!("PAD{}", first + bit), port.pin(bit));
        }
        builder.add_alias(&format!("AN{}", first + bit), port.pin(bit));
    }
    Ok(Box::new(Atd::new(port, super::request(table.need("vector")?)?)))
}

impl Atd {
    fn new(port: Port, request: Requests) -> Atd {
        let mut registers = [0; RESULTS];
        registers[CTL3] = 0x20;
        registers[CTL4] = 0x05;
        Atd {
            port,
            request,
            registers,
            results: [0; 8],
            reserved: 0,
            seen: 0,
            counter: 0,
            position: 0,
            sample: None,
            next_step: NEVER,
        }
    }

    fn has(&self, register: usize, bits: u8) -> bool {
        self.registers[register] & bits == bits
    }

    /// The conversions in a sequence. Zero, and anything from eight up, mean eight (Table 1-4).
    fn length(&self) -> u8 {
        match self.registers[CTL3] >> 3 {
            length @ 1..8 => length,
            _ => 8,
        }
    }

    fn bits(&self) -> u8 {
        if self.has(CTL4, SRES8) { 8 } else { 10 }
    }

    /// The bus cycles in so many ATD clocks, each of which is 2 x (PRS + 1) (1.3.2.5).
    fn cycles(&self, clocks: u8) -> Cycle {
        Cycle::from(clocks) * 2 * Cycle::from((self.registers[CTL4] & 0x1F) + 1)
    }

    /// Sampling takes two clocks, and then the 2, 4, 8 or 16 that SMP selects (1.3.2.5, Table 1-7).
    fn sample_cycles(&self) -> Cycle {
        self.cycles(2 + (2 << (self.registers[CTL4] >> 5 & 3)))
    }

    fn conversion_cycles(&self) -> Cycle {
        self.sample_cycles() + self.cycles(self.bits())
    }

    /// Whether the external trigger on channel 7 is enabled and at its active level (Table 1-2).
    fn is_triggered(&self, pins: &Pins) -> bool {
        self.has(CTL2, ADPU | ETRIGE) && pins.is_high(self.port.pin(TRIGGER_CHANNEL)) == self.has(CTL2, ETRIGP)
    }

    fn is_held_triggered(&self, pins: &Pins) -> bool {
        self.has(CTL2, ETRIGLE) && self.is_triggered(pins)
    }

    fn start(&mut self, now: Cycle) {
        self.registers[STAT0] &= !FIFOR;
        self.next_step = now + self.sample_cycles();
    }

    /// With MULT the channel goes up with each conversion, and wraps round (1.3.2.6).
    fn channel(&self) -> u8 {
        ((self.registers[CTL5] & 7) + if self.has(CTL5, MULT) { self.position } else { 0 }) % 8
    }

    fn measure(&self, pins: &Pins) -> u16 {
        let channel = self.channel();
        let microvolts = match channel {
            _ if !self.has(TEST1, SC) => pins.microvolts(self.port.pin(channel)),
            4 => SUPPLY_MICROVOLTS,
            6 => SUPPLY_MICROVOLTS / 2,
            _ => 0,
        };
        let steps = 1 << self.bits();
        let supply = u64::from(SUPPLY_MICROVOLTS);
        let code = ((u64::from(microvolts) * steps + supply / 2) / supply).min(steps - 1) as u16;
        // Only a left-justified result can be signed (Table 1-10).
        if self.has(CTL5, DJM) { code } else { code << (16 - self.bits()) ^ u16::from(self.has(CTL5, DSGN)) << 15 }
    }

    fn step(&mut self, now: Cycle, pins: &Pins) {
        let Some(sample) = self.sample.take() else {
            self.sample = Some(self.measure(pins));
            self.next_step += self.cycles(self.bits());
            return;
        };
        // FIFOR: the result register is overwritten before its CCF was cleared (1.3.2.7).
        if self.has(STAT1, 1 << self.counter) {
            self.registers[STAT0] |= FIFOR;
        }
        self.results[usize::from(self.counter)] = sample;
        let is_reserved = self.has(TEST1, SC) && !SPECIAL_CHANNELS.contains(&self.channel());
        self.reserved = self.reserved & !(1 << self.counter) | u8::from(is_reserved) << self.counter;
        self.registers[STAT1] |= 1 << self.counter;
        self.counter = (self.counter + 1) % 8;
        self.position = (self.position + 1) % self.length();
        if self.position == 0 {
            self.registers[STAT0] |= SCF;
            // In FIFO mode the next sequence carries on in the next result register (1.3.2.4).
            if !self.has(CTL3, FIFO) {
                self.counter = 0;
            }
            // With the external trigger enabled, SCAN is ignored (Table 1-19).
            let repeats = if self.has(CTL2, ETRIGE) { self.is_held_triggered(pins) } else { self.has(CTL5, SCAN) };
            if !repeats {
                self.next_step = NEVER;
                return;
            }
            // Skip all but the last two rounds of the result registers up to `now`, since they decide every result and
            // flag.
            let sequences = if self.has(CTL3, FIFO) { 8 } else { 1 };
            let round = sequences * Cycle::from(self.length()) * self.conversion_cycles();
            self.next_step += ((now - self.next_step) / round).saturating_sub(2) * round;
        }
        self.next_step += self.sample_cycles();
    }

    fn end_of_sequence(&self) -> Cycle {
        let approximation = if self.sample.is_none() { self.cycles(self.bits()) } else { 0 };
        let others = Cycle::from(self.length() - 1 - self.position) * self.conversion_cycles();
        self.next_step.saturating_add(approximation + others)
    }

    /// A write to any control register aborts the sequence (1.3.2.3 to 1.3.2.6). ATDCTL5 also clears the flags and
    /// starts a new one, unless that must wait for the external trigger (1.4.2.1).
    fn write_control(&mut self, index: usize, value: u8, context: &mut Context) {
        self.registers[index] = value & [0xFE, 0x7F, 0xFF, 0xF7][index - CTL2];
        self.registers[STAT0] &= !ETORF;
        self.counter = 0;
        self.position = 0;
        self.sample = None;
        self.next_step = NEVER;
        if index == CTL5 {
            self.registers[STAT0] = 0;
            self.registers[STAT1] = 0;
            self.seen = 0;
        }
        let is_asked = index == CTL5 && self.registers[CTL2] & (ADPU | ETRIGE) == ADPU;
        if is_asked || self.is_held_triggered(context.pins) {
            self.start(context.now);
        }
    }
}

impl Device for Atd {
    fn is_on_chip(&self) -> bool {
        true
    }

    fn reset(&mut self, context: &mut Context) {
        *self = Atd::new(self.port, self.request);
        context.pins.set_unbuffered(self.port, 0xFF);
    }

    fn catch_up(&mut self, context: &mut Context) {
        while self.next_step <= context.now {
            self.step(context.now, context.pins);
        }
    }

    fn status(&self, _: View) -> Status {
        match (self.has(CTL2, ASCIE), self.has(STAT0, SCF)) {
            (false, _) => Status::IDLE,
            (true, false) => Status { next_event: self.end_of_sequence(), requests: Requests::NONE },
            (true, true) => Status { next_event: NEVER, requests: self.request },
        }
    }

    fn pending_activity(&self, _: View) -> PendingActivity {
        let request = self.request.when(self.has(CTL2, ASCIE));
        let on_pin_change = request.when(self.has(CTL2, ADPU | ETRIGE));
        PendingActivity { in_time: request.when(self.next_step != NEVER), on_pin_change, busy: false }
    }

    fn unmodelled_in_wait(&self) -> Option<&'static str> {
        self.has(CTL2, ADPU | AWAI).then_some("stopping the A/D converter in WAI")
    }

    fn read(&mut self, offset: u16, context: &mut Context) -> u8 {
        let index = usize::from(offset);
        let before = self.registers;
        match index {
            STAT0 | STAT1 | RESULTS.. if !self.has(CTL2, ADPU) && self.registers[STAT1] == 0 => {
                let message = "the A/D converter does nothing until ADPU in ATDCTL2 is set";
                context.warnings.once("ADPU", || message.into());
            }
            STAT1 => self.seen = self.registers[STAT1],
            RESULTS.. => {
                // Reading a result clears its CCF if ATDSTAT1 was read first. With AFFC it always does, and clears SCF
                // too (1.3.2.10, 1.3.2.7).
                let flag = 1 << ((index - RESULTS) / 2);
                let is_fast = self.has(CTL2, AFFC);
                self.registers[STAT1] &= !if is_fast { flag } else { flag & self.seen };
                self.registers[STAT0] &= !if is_fast { SCF } else { 0 };
                self.seen &= !flag;
                if self.reserved & flag != 0 {
                    context.not_modelled("a reserved channel of the A/D converter");
                }
            }
            _ => {}
        }
        context.is_repeatable = self.next_step == NEVER && self.registers == before;
        self.peek(offset, context.view())
    }

    fn write(&mut self, offset: u16, value: u8, context: &mut Context) {
        match usize::from(offset) {
            index @ CTL2..=CTL5 => self.write_control(index, value, context),
            STAT0 => self.registers[STAT0] &= !value,
            TEST1 => self.registers[TEST1] = value & SC,
            DIEN => {
                // The buffers are in the pads, so they serve the C32's PTAD as well (1.4.2.2).
                self.registers[DIEN] = value;
                context.pins.set_unbuffered(self.port, !value);
            }
            _ => {}
        }
    }

    fn peek(&self, offset: u16, view: View) -> u8 {
        match usize::from(offset) {
            // ASCIF reads as SCF while ASCIE is set (1.3.2.3).
            CTL2 => self.registers[CTL2] | u8::from(self.has(CTL2, ASCIE) && self.has(STAT0, SCF)),
            STAT0 => self.registers[STAT0] | self.counter,
            // A pin whose digital input buffer is off reads as one (1.3.2.12).
            PORTAD => view.pins.port(self.port) | !self.registers[DIEN],
            index @ RESULTS.. => self.results[(index - RESULTS) / 2].to_be_bytes()[index % 2],
            index => self.registers[index],
        }
    }

    fn listens_to(&self) -> PinSet {
        PinSet::of_port(self.port, 0xFF)
    }

    fn pins_changed(&mut self, context: &mut Context) {
        if !context.pins.changed().has(self.port.pin(TRIGGER_CHANNEL)) || !self.is_triggered(context.pins) {
            return;
        }
        if self.next_step == NEVER {
            self.start(context.now);
        } else if !self.has(CTL2, ETRIGLE) {
            // Another edge during a sequence is an overrun, but not in level mode (1.4.2.1).
            self.registers[STAT0] |= ETORF;
        }
    }
}
