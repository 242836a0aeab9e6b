//! The enhanced capture timer, after the ECT_16B8C V1 block guide, and the standard timer that is its first half.

mod access;
mod counter;
mod inputs;
mod modulus;
mod outputs;
mod registers;

use counter::Counter;
use modulus::{MCZI, Modulus};
use registers::*;

use crate::common::Diagnostic;
use crate::common::document::{Table, Value};
use crate::machine::core::clock::{Cycle, NEVER};
use crate::machine::core::device::{Context, Device, PendingActivity, Status, View};
use crate::machine::core::interrupts::Requests;
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{Drive, PinSet, Port, Strength};

/// All the prescaler's stages are zero this often, and only then does it take a new rate (3.3.11).
const PRESCALER_CYCLES: Cycle = 128;

const TIMER_OVERFLOW: Requests = Requests::of(0xFFDE);
const A_OVERFLOW: Requests = Requests::of(0xFFDC);
const A_EDGE: Requests = Requests::of(0xFFDA);
const MODULUS_ZERO: Requests = Requests::of(0xFFCA);
const B_OVERFLOW: Requests = Requests::of(0xFFC8);

/// It is run only when more than its counts would change, so that polling a flag costs little.
#[derive(Clone)]
struct Timer {
    port: Port,
    is_enhanced: bool,
    /// The cycle up to which it has been run.
    now: Cycle,
    /// The cycles since TEN was set.
    age: Cycle,
    registers: [u8; 0x40],
    counter: Counter,
    modulus: Modulus,
    levels: u8,
    outputs: u8,
    /// The pins that MODRR has given to the PWM.
    routed_away: u8,
    /// The capture and holding registers that have not been read.
    full: u8,
    holding_full: u8,
    is_icsys_written: bool,
    /// When each delay counter runs out, and whether its edge rose.
    delayed: [(Cycle, bool); 4],
    /// When a flag or a pin next changes.
    next_change: Cycle,
    status: Status,
}

pub(in crate::machine::devices) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    let is_enhanced = table.optional("enhanced", Value::flag)? == Some(true);
    builder.registers_at(table, 0..=if is_enhanced { 0x3F } else { 0x2F })?;
    Ok(Box::new(Timer::new(builder.add_port(table.need("port")?.text()?, 0xFF)?, is_enhanced, 0)))
}

fn channels(mut bits: u8) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let channel = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        channel
    })
}

fn with_byte(word: u16, index: usize, value: u8) -> u16 {
    let mut bytes = word.to_be_bytes();
    bytes[index] = value;
    u16::from_be_bytes(bytes)
}

/// The cycles until the timer next does something.
#[derive(Clone, Copy)]
struct Deadlines {
    /// Until a change that a program could read.
    change: Cycle,
    /// Until one that shows without being read: an interrupt, or an edge on a pin.
    event: Cycle,
}

impl Deadlines {
    fn note(&mut self, cycles: Cycle, is_event: bool) {
        self.change = self.change.min(cycles);
        self.event = self.event.min(if is_event { cycles } else { NEVER });
    }
}

impl Timer {
    fn new(port: Port, is_enhanced: bool, now: Cycle) -> Timer {
        Timer {
            port,
            is_enhanced,
            now,
            age: 0,
            registers: [0; 0x40],
            counter: Counter::default(),
            modulus: Modulus::default(),
            levels: 0,
            outputs: 0,
            routed_away: 0,
            full: 0,
            holding_full: 0,
            is_icsys_written: false,
            delayed: [(NEVER, false); 4],
            next_change: NEVER,
            status: Status::IDLE,
        }
    }

    fn has(&self, register: usize, bits: u8) -> bool {
        self.registers[register] & bits != 0
    }

    fn word(&self, register: usize) -> u16 {
        u16::from_be_bytes([self.registers[register], self.registers[register + 1]])
    }

    fn set_word(&mut self, register: usize, value: u16) {
        self.registers[register..register + 2].copy_from_slice(&value.to_be_bytes());
    }

    /// A channel's two bits in TCTL1 and TCTL2, or in TCTL3 and TCTL4.
    fn pair(&self, register: usize, channel: usize) -> u16 {
        self.word(register) >> (2 * channel) & 3
    }

    fn change_prescaler(&mut self) {
        self.counter.shift = self.registers[TSCR2] & 7;
        self.counter.phase = 0;
    }

    fn until_new_prescaler(&self) -> Cycle {
        if self.counter.shift == self.registers[TSCR2] & 7 {
            NEVER
        } else {
            PRESCALER_CYCLES - self.age % PRESCALER_CYCLES
        }
    }

    /// The cycles until the counter's future must be worked out again: at a new prescaler, a gated pulse that clocks
    /// TCNT, or the end of a delay counter.
    fn until_reschedule(&self) -> Cycle {
        let first_delay_end = self.delayed.iter().fold(NEVER, |first, edge| first.min(edge.0));
        let delay = if first_delay_end == NEVER { NEVER } else { first_delay_end - self.now };
        let pulse = if self.is_clocked_by_accumulator() { self.until_gated(1) } else { NEVER };
        self.until_new_prescaler().min(pulse).min(delay)
    }

    /// Runs the counters up to `now`. Every change of a pin is an event, so none can lie before `now`.
    fn run_to(&mut self, now: Cycle) {
        while self.now < now {
            let cycles = self.until_reschedule().min(now - self.now);
            let counter = self.counter;
            let takes_prescaler = cycles == self.until_new_prescaler();
            let pulses = cycles.checked_sub(self.until_gated(1)).map_or(0, |rest| rest / 64 + 1);
            let matches = self.compares(|value| counter.until(value) <= cycles);
            let overflow = counter.until_overflow();
            if matches != 0 || overflow <= cycles {
                self.set_flags(matches, overflow <= cycles);
                self.apply_output_actions(self.compares(|value| counter.until(value) == cycles), overflow == cycles);
            }
            self.counter = counter.after(cycles);
            self.now += cycles;
            self.age += if self.has(TSCR1, TEN) { cycles } else { 0 };
            if takes_prescaler {
                self.change_prescaler();
            }
            self.accumulate(pulses);
            // Each underflow latches the captures (4.2.1.2). With no edge between them, a third latch changes nothing.
            for _ in 0..self.modulus.run(cycles).min(2) {
                self.registers[MCFLG] |= MCZF;
                self.latch();
            }
            self.end_delays();
        }
    }

    fn deadlines(&self) -> Deadlines {
        let reschedule = self.until_reschedule();
        let mut deadlines = Deadlines { change: reschedule, event: reschedule };
        let mut note = |is_raised: bool, is_enabled: bool, moves_pin: bool, cycles: &dyn Fn() -> Cycle| {
            if moves_pin || !is_raised {
                deadlines.note(cycles(), moves_pin || is_enabled);
            }
        };
        let moves_pin = |matches, overflows| self.outputs_after(matches, overflows) != self.outputs;
        for channel in channels(self.registers[TIOS]) {
            let bit = 1 << channel;
            let cycles = || self.counter.until(self.word(TC0 + 2 * channel));
            note(self.has(TFLG1, bit), self.has(TIE, bit), moves_pin(bit, false), &cycles);
        }
        note(self.has(TFLG2, TOF), self.has(TSCR2, TOF), moves_pin(0, true), &|| self.counter.until_overflow());
        let gated = || self.until_gated(0x1_0000 - u64::from(self.word(PACN3)));
        note(self.has(PAFLG, OVERFLOW), self.has(PACTL, OVERFLOW), false, &gated);
        note(self.has(MCFLG, MCZF), self.modulus.control & MCZI != 0, false, &|| self.modulus.until_zero());
        deadlines
    }

    /// What would be requested if the flag registers were as `flags` gives them.
    fn requests(&self, flags: impl Fn(usize) -> u8) -> Requests {
        let others = TIMER_OVERFLOW.when(self.has(TSCR2, flags(TFLG2) & TOF))
            | A_OVERFLOW.when(self.has(PACTL, flags(PAFLG) & OVERFLOW))
            | A_EDGE.when(self.has(PACTL, flags(PAFLG) & PAIF))
            | B_OVERFLOW.when(self.has(PBCTL, flags(PBFLG) & OVERFLOW))
            | MODULUS_ZERO.when(self.modulus.control & flags(MCFLG) & MCZI != 0);
        let raised = channels(flags(TFLG1) & self.registers[TIE]);
        raised.fold(others, |all, channel| all | Requests::of(0xFFEE - 2 * channel as u16))
    }

    /// Runs up to the present, lets `act` change the timer, and works out what comes next.
    fn update(&mut self, context: &mut Context, act: impl FnOnce(&mut Timer)) {
        self.run_to(context.now);
        self.levels = context.pins.port(self.port);
        act(self);
        let Deadlines { change, event } = self.deadlines();
        self.next_change = self.now.saturating_add(change);
        let requests = self.requests(|register| self.registers[register]);
        self.status = Status { next_event: self.now.saturating_add(event), requests };
        let pins = self.connected() & !self.routed_away;
        context.drive(Strength::Output, self.port, Drive::levels(pins, self.outputs).taking(pins));
    }

    /// Whether time alone can change what a register reads.
    fn may_change(&self, register: usize) -> bool {
        match register {
            TCNT | TCNT_LOW => self.has(TSCR1, TEN),
            TFLG1 => self.next_change != NEVER && self.has(TIOS, !self.registers[TFLG1]),
            TFLG2 => self.next_change != NEVER && !self.has(TFLG2, TOF),
            ..PAFLG => false,
            _ => self.until_gated(1).min(self.modulus.until_zero()) != NEVER,
        }
    }
}

impl Device for Timer {
    fn is_on_chip(&self) -> bool {
        true
    }

    fn reset(&mut self, context: &mut Context) {
        *self = Timer::new(self.port, self.is_enhanced, context.now);
        self.update(context, |_| ());
    }

    fn catch_up(&mut self, context: &mut Context) {
        let routed_away = if self.is_enhanced { 0 } else { context.chip_control.routing & super::pwm::ROUTABLE };
        if context.now >= self.next_change || routed_away != self.routed_away {
            self.update(context, |timer| timer.routed_away = routed_away);
        }
    }

    fn status(&self, _: View) -> Status {
        self.status
    }

    fn pending_activity(&self, _: View) -> PendingActivity {
        let will_reschedule = self.until_reschedule() != NEVER;
        let coming = |cycles, flag| if cycles == NEVER { 0 } else { flag };
        let in_time = self.requests(|register| match register {
            _ if will_reschedule => 0xFF,
            TFLG1 => self.compares(|value| self.counter.until(value) != NEVER),
            TFLG2 => coming(self.counter.until_overflow(), TOF),
            PAFLG => coming(self.until_gated(1), OVERFLOW),
            MCFLG => coming(self.modulus.until_zero(), MCZF),
            _ => 0,
        });
        PendingActivity { in_time, on_pin_change: self.requests(|_| 0xFF).when(self.detects_edges()), busy: false }
    }

    fn unmodelled_in_wait(&self) -> Option<&'static str> {
        self.has(TSCR1, TSWAI).then_some("stopping the timer in WAI")
    }

    fn read(&mut self, offset: u16, context: &mut Context) -> u8 {
        let register = usize::from(offset);
        let value = self.peek(offset, context.view());
        context.is_repeatable = !self.may_change(register);
        let clears_flag = self.has(TSCR1, TFFCA) && !matches!(register, TFLG1 | TFLG2 | PAFLG | MCFLG | PBFLG);
        if clears_flag || register >= TC0H || (self.full != 0 && (TC0..=TC7_LOW).contains(&register)) {
            let before = (self.registers, self.full, self.holding_full);
            self.update(context, |timer| timer.apply_read(register));
            context.is_repeatable &= before == (self.registers, self.full, self.holding_full);
        }
        value
    }

    fn write(&mut self, offset: u16, value: u8, context: &mut Context) {
        self.update(context, |timer| timer.store(offset.into(), value));
    }

    fn peek(&self, offset: u16, view: View) -> u8 {
        let register = usize::from(offset);
        match register {
            _ if view.now >= self.next_change => {}
            TCNT | TCNT_LOW => return self.counter.after(view.now - self.now).count.to_be_bytes()[register % 2],
            ..=PAFLG | MCFLG | PBFLG => return self.registers[register],
            _ => {}
        }
        let mut later = self.clone();
        later.run_to(view.now);
        later.value(register)
    }

    fn listens_to(&self) -> PinSet {
        PinSet::of_port(self.port, 0xFF)
    }

    fn pins_changed(&mut self, context: &mut Context) {
        if self.detects_edges() || self.until_reschedule() != NEVER {
            let changed = if context.is_stopped { 0 } else { context.pins.changed().port(self.port) };
            self.update(context, |timer| timer.detect_edges(changed));
        }
    }
}
