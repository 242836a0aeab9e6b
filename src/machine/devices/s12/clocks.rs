//! The clocks and reset generator, after the CRG V2 block guide: the PLL, the real-time interrupt and the COP.

use crate::common::Diagnostic;
use crate::common::document::Table;
use crate::machine::core::clock::{Cycle, NEVER};
use crate::machine::core::device::{Context, Device, PendingActivity, Status, View};
use crate::machine::core::interrupts::Requests;
use crate::machine::core::netlist::Builder;

const SYNR: usize = 0;
const REFDV: usize = 1;
const CRGFLG: usize = 3;
const CRGINT: usize = 4;
const CLKSEL: usize = 5;
const PLLCTL: usize = 6;
const RTICTL: usize = 7;
const COPCTL: usize = 8;
const ARMCOP: usize = 11;
const AT_RESET: [u8; 12] = [0, 0, 0, 0, 0, 0, 0xF1, 0, 0, 0, 0x80, 0];

const RTIF: u8 = 0x80;
const PORF: u8 = 0x40;
const LOCKIF: u8 = 0x10;
const LOCK: u8 = 0x08;
const TRACK: u8 = 0x04;
const PLLSEL: u8 = 0x80;
const PSTP: u8 = 0x40;
const PLLWAI: u8 = 0x08;
const COPWAI: u8 = 0x01;
/// SYSWAI, PLLWAI, RTIWAI and COPWAI (3.3.6). ROAWAI and CWAI have no effect that a program could see.
const STOPS_IN_WAIT: u8 = 0x2B;
const PLLON: u8 = 0x40;
const AUTO: u8 = 0x20;
const PRE_AND_PCE: u8 = 0x06;
const SCME: u8 = 0x01;
const WCOP: u8 = 0x80;
const COP_RATE: u8 = 0x07;

const REAL_TIME: Requests = Requests::of(0xFFF0);
const LOCK_CHANGE: Requests = Requests::of(0xFFC6);
const COP_VECTOR: u16 = 0xFFFA;

/// The typical acquisition and stabilization delays (MC9S12DT256 device guide, Table A-16).
const TRACK_MICROSECONDS: u64 = 300;
const LOCK_MICROSECONDS: u64 = 500;
/// The edges that the clock quality check counts after a full stop (4.2.5, 4.4.3.2).
const RECOVERY_TICKS: Tick = 4096;

/// A count of the oscillator's cycles.
type Tick = u64;

/// Converts between bus cycles and oscillator ticks, of which `ticks` pass in every `cycles`.
#[derive(Clone, Copy)]
struct Oscillator {
    since: Cycle,
    ticks_then: Tick,
    ticks: u64,
    cycles: u64,
}

impl Oscillator {
    fn tick_at(self, cycle: Cycle) -> Tick {
        self.ticks_then + (cycle - self.since) * self.ticks / self.cycles
    }

    fn cycle_at(self, tick: Tick) -> Cycle {
        if tick == NEVER { NEVER } else { self.since + ((tick - self.ticks_then) * self.cycles).div_ceil(self.ticks) }
    }
}

#[derive(Clone)]
struct Clocks {
    registers: [u8; 12],
    /// Whether each has had its first write, after which some bits are fixed.
    is_written: [bool; 12],
    oscillator: Oscillator,
    /// When TRACK, LOCK and RTIF are next set, and when the COP times out.
    track_due: Tick,
    lock_due: Tick,
    rti_due: Tick,
    cop_timeout: Tick,
    is_cop_armed: bool,
    /// The first cycle at which one of those is due.
    next_change: Cycle,
    next_event: Cycle,
}

pub(in crate::machine::devices) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    builder.registers_at(table, 0..=ARMCOP as u16)?;
    Ok(Box::new(Clocks::new(0)))
}

fn oscillator_hertz(context: &Context) -> u64 {
    2 * context.clock.hertz_at_reset()
}

impl Clocks {
    fn new(now: Cycle) -> Clocks {
        Clocks {
            registers: AT_RESET,
            is_written: [false; 12],
            oscillator: Oscillator { since: now, ticks_then: 0, ticks: 2, cycles: 1 },
            track_due: NEVER,
            lock_due: NEVER,
            rti_due: NEVER,
            cop_timeout: NEVER,
            is_cop_armed: false,
            next_change: NEVER,
            next_event: NEVER,
        }
    }

    fn has(&self, register: usize, bits: u8) -> bool {
        self.registers[register] & bits != 0
    }

    /// RTR[6:4] selects 2^10 to 2^16 ticks, or off, and RTR[3:0] multiplies that by 1 to 16 (Table 3-2).
    fn rti_period(&self) -> Option<Tick> {
        let control = self.registers[RTICTL];
        (control >> 4 != 0).then(|| Tick::from(control % 16 + 1) << (9 + (control >> 4)))
    }

    /// The COP's timeout, unless it is off (Table 3-3).
    fn cop_period(&self) -> Option<Tick> {
        self.has(COPCTL, 7).then(|| 1 << [14, 16, 18, 20, 22, 23, 24][usize::from(self.registers[COPCTL] & 7) - 1])
    }

    fn after(&self, period: Option<Tick>, now: Cycle) -> Tick {
        period.map_or(NEVER, |period| self.oscillator.tick_at(now) + period)
    }

    /// Starts the PLL's acquisition again. Any change of LOCK sets LOCKIF (3.3.4).
    fn lose_lock(&mut self, context: &Context) {
        let lost = if self.has(CRGFLG, LOCK) { LOCKIF } else { 0 };
        self.registers[CRGFLG] = self.registers[CRGFLG] & !(LOCK | TRACK) | lost;
        let due_after = |microseconds: u64| {
            let ticks = (oscillator_hertz(context) * microseconds).div_ceil(1_000_000);
            self.after(self.has(PLLCTL, PLLON).then_some(ticks), context.now)
        };
        let track_due = due_after(TRACK_MICROSECONDS);
        let lock_due = due_after(LOCK_MICROSECONDS);
        self.track_due = track_due;
        self.lock_due = lock_due;
    }

    /// Writes CLKSEL. PLLSEL can be set only once LOCK is, or TRACK in manual mode (3.3.6).
    fn select_clock(&mut self, mut value: u8, context: &mut Context) {
        let is_ready = self.has(CRGFLG, if self.has(PLLCTL, AUTO) { LOCK } else { TRACK });
        if value & PLLSEL != 0 && !is_ready {
            let text = "PLLSEL stays clear, because the PLL has not locked yet: wait for LOCK in CRGFLG first";
            context.warnings.once("PLLSEL", || text.into());
            value &= !PLLSEL;
        }
        let changed = self.registers[CLKSEL] ^ value;
        self.registers[CLKSEL] = value;
        if changed & PLLSEL != 0 {
            // The bus runs at half of OSCCLK, or of PLLCLK = 2 x OSCCLK x (SYNR + 1) / (REFDV + 1) (3.3.1).
            let [ticks, cycles] =
                if value & PLLSEL == 0 { [2, 1] } else { [REFDV, SYNR].map(|it| u64::from(self.registers[it]) + 1) };
            let ticks_then = self.oscillator.tick_at(context.now);
            self.oscillator = Oscillator { since: context.now, ticks_then, ticks, cycles };
            context.chip_control.hertz = Some((oscillator_hertz(context) * cycles + ticks / 2) / ticks);
        }
        // STOP clears PLLSEL, so a bus cycle is then two of the oscillator's.
        context.chip_control.wake_cycles = if value & PSTP == 0 { RECOVERY_TICKS / 2 } else { 0 };
    }

    /// A write to ARMCOP: $55 and then $AA restart the timeout. Any other value resets the chip, and so does a write in
    /// the first three quarters of a windowed period (3.3.12).
    fn service_cop(&mut self, value: u8, context: &mut Context) {
        let Some(period) = self.cop_period() else { return };
        let is_early = self.has(COPCTL, WCOP) && self.after(Some(period / 4), context.now) < self.cop_timeout;
        match value {
            0x55 if !is_early => self.is_cop_armed = true,
            0xAA if !is_early => {
                if std::mem::take(&mut self.is_cop_armed) {
                    self.cop_timeout = self.after(Some(period), context.now);
                }
            }
            _ => self.cop_reset(context),
        }
    }

    fn cop_reset(&mut self, context: &mut Context) {
        self.cop_timeout = NEVER;
        context.chip_control.reset.get_or_insert(COP_VECTOR);
    }

    /// STOP turns the PLL off and clears PLLSEL (4.4.3.2). The PLL starts to lock again when the cycles go on.
    fn stop(&mut self, context: &mut Context) {
        if self.has(CLKSEL, PSTP) && self.has(PLLCTL, PRE_AND_PCE) {
            context.not_modelled("running the real-time interrupt or the COP in pseudo-stop");
        }
        self.select_clock(self.registers[CLKSEL] & !PLLSEL, context);
        self.lose_lock(context);
        self.schedule();
    }

    fn schedule(&mut self) {
        let awaited = |flag, tick| if self.has(CRGINT, flag) && !self.has(CRGFLG, flag) { tick } else { NEVER };
        let event = self.cop_timeout.min(awaited(RTIF, self.rti_due)).min(awaited(LOCKIF, self.lock_due));
        self.next_event = self.oscillator.cycle_at(event);
        self.next_change = self.oscillator.cycle_at(event.min(self.rti_due).min(self.track_due).min(self.lock_due));
    }

    fn requests(&self, flags: u8) -> Requests {
        REAL_TIME.when(self.has(CRGINT, flags & RTIF)) | LOCK_CHANGE.when(self.has(CRGINT, flags & LOCKIF))
    }
}

impl Device for Clocks {
    fn is_on_chip(&self) -> bool {
        true
    }

    fn power_on(&mut self, context: &mut Context) {
        self.registers[CRGFLG] = PORF;
        self.reset(context);
    }

    fn reset(&mut self, context: &mut Context) {
        // Only power-on affects PORF (3.3.4).
        let flags = self.registers[CRGFLG] & PORF;
        *self = Clocks::new(context.now);
        self.registers[CRGFLG] = flags;
        self.select_clock(0, context);
        self.lose_lock(context);
        self.schedule();
    }

    fn catch_up(&mut self, context: &mut Context) {
        if context.now >= self.next_change {
            let tick = self.oscillator.tick_at(context.now);
            for (due, flags) in [(&mut self.track_due, TRACK), (&mut self.lock_due, LOCK | LOCKIF)] {
                if *due <= tick {
                    *due = NEVER;
                    self.registers[CRGFLG] |= flags;
                }
            }
            if let Some(period) = self.rti_period().filter(|_| self.rti_due <= tick) {
                self.rti_due += ((tick - self.rti_due) / period + 1) * period;
                self.registers[CRGFLG] |= RTIF;
            }
            if self.cop_timeout <= tick {
                self.cop_reset(context);
            }
            self.schedule();
        }
        if context.is_stopped {
            self.stop(context);
        }
    }

    fn status(&self, _: View) -> Status {
        Status { next_event: self.next_event, requests: self.requests(self.registers[CRGFLG]) }
    }

    fn pending_activity(&self, _: View) -> PendingActivity {
        let coming = |flag, tick| if tick == NEVER { 0 } else { flag };
        let in_time = self.requests(coming(RTIF, self.rti_due) | coming(LOCKIF, self.lock_due));
        PendingActivity { in_time, busy: self.cop_timeout != NEVER, ..PendingActivity::default() }
    }

    fn unmodelled_in_wait(&self) -> Option<&'static str> {
        self.has(CLKSEL, STOPS_IN_WAIT).then_some("stopping clocks in WAI")
    }

    fn read(&mut self, offset: u16, context: &mut Context) -> u8 {
        let are_flags_steady = self.lock_due == NEVER && (self.rti_due == NEVER || self.has(CRGFLG, RTIF));
        context.is_repeatable = usize::from(offset) != CRGFLG || are_flags_steady;
        self.peek(offset, context.view())
    }

    fn write(&mut self, offset: u16, value: u8, context: &mut Context) {
        let index = usize::from(offset);
        let old = self.registers[index];
        let is_first = !std::mem::replace(&mut self.is_written[index], true);
        let keeping = |fixed: u8| old & fixed | value & !fixed;
        let once = |bits: u8| if is_first { 0 } else { bits };
        match index {
            // These cannot be written while the PLL is selected, and a write restarts the lock detector (3.3.1, 3.3.2).
            SYNR | REFDV if !self.has(CLKSEL, PLLSEL) => {
                self.registers[index] = value & if index == SYNR { 0x3F } else { 0x0F };
                self.lose_lock(context);
            }
            CRGFLG => self.registers[CRGFLG] &= !(value & (RTIF | PORF | LOCKIF)),
            CRGINT => self.registers[CRGINT] = value & 0x92,
            // COPWAI takes one write (3.3.6).
            CLKSEL => self.select_clock(keeping(once(COPWAI)), context),
            PLLCTL => {
                // SCME takes one write, and PLLON is fixed while the PLL is selected (3.3.7).
                let in_use = if self.has(CLKSEL, PLLSEL) { PLLON } else { 0 };
                self.registers[PLLCTL] = keeping(once(SCME) | in_use) & 0xF7;
                if (self.registers[PLLCTL] ^ old) & PLLON != 0 {
                    self.lose_lock(context);
                }
            }
            RTICTL => {
                // A write restarts the count (3.3.8).
                self.registers[RTICTL] = value & 0x7F;
                self.rti_due = self.after(self.rti_period(), context.now);
            }
            // It takes one write in the normal modes (3.3.9).
            COPCTL if is_first => {
                self.registers[COPCTL] = value & 0xC7;
                self.cop_timeout = self.after(self.cop_period(), context.now);
            }
            COPCTL if (value ^ old) & COP_RATE != 0 => super::warn_of_second_write("COPCTL", context),
            ARMCOP => {
                self.service_cop(value, context);
                context.is_repeatable = self.cop_period().is_none();
            }
            _ => {}
        }
        // PLLWAI holds AUTO set (3.3.7).
        if self.has(CLKSEL, PLLWAI) {
            self.registers[PLLCTL] |= AUTO;
        }
        self.schedule();
    }

    fn peek(&self, offset: u16, _: View) -> u8 {
        self.registers[usize::from(offset)]
    }
}
