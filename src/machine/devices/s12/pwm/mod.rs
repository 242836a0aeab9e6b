//! The pulse-width modulator, with eight channels or six, after the PWM_8B8C V1 block guide.

mod channel;

use channel::Channel;

use crate::common::Diagnostic;
use crate::common::document::Table;
use crate::machine::core::clock::{Cycle, NEVER};
use crate::machine::core::device::{Context, Device, PendingActivity, Status, View};
use crate::machine::core::interrupts::Requests;
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{Drive, Pin, PinSet, Port, Strength};

/// The channels that the C32's MODRR can bring out on the timer's port as well.
pub(super) const ROUTABLE: u8 = 0x1F;

const PWME: usize = 0;
const PWMPOL: usize = 1;
const PWMCLK: usize = 2;
const PWMPRCLK: usize = 3;
const PWMCAE: usize = 4;
const PWMCTL: usize = 5;
const PWMSCLA: usize = 8;
const PWMSCLB: usize = 9;
/// The counters, the periods and the duties follow in three rows, and then PWMSDN.
const ROWS: usize = 0x0C;
const COUNTERS: usize = 0;
const PERIODS: usize = 1;
const DUTIES: usize = 2;

const PSWAI: u8 = 0x08;
/// The bits of PWMSDN (3.3.15).
const PWMIF: u8 = 0x80;
const PWMIE: u8 = 0x40;
const RESTART: u8 = 0x20;
const FORCED_LEVEL: u8 = 0x10;
const INPUT: u8 = 0x04;
const ACTIVE_LEVEL: u8 = 0x02;
const SHUTDOWN_ENABLE: u8 = 0x01;

#[derive(Clone, Copy)]
struct Wiring {
    width: usize,
    port: Port,
    routed_port: Option<Port>,
    request: Requests,
}

#[derive(Clone)]
struct Pwm {
    wiring: Wiring,
    /// The cycle up to which it has been run.
    now: Cycle,
    /// The cycles for which the prescaler has run.
    age: Cycle,
    /// The ticks of clocks A and B since SA and SB last ticked.
    scaled: [u64; 2],
    registers: [u8; 0x28],
    /// A concatenated pair runs as its odd channel, whose control bits and pin it uses (4.2.7).
    channels: [Channel; 8],
    shutdown: u8,
    is_emergency: bool,
    /// The channels that a shutdown holds, and whether each is let go as its period ends.
    forced: u8,
    is_restarting: bool,
    routing: u8,
    next_event: Cycle,
}

pub(in crate::machine::devices) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    let channels = table.need("channels")?;
    let width: usize = channels.number(6..=8)?;
    if width == 7 {
        return Err(channels.expected("6 or 8"));
    }
    builder.registers_at(table, 0..=if width == 8 { 0x27 } else { 0x1F })?;
    let port = builder.add_port(table.need("port")?.text()?, 0xFF)?;
    let routed_port = table.optional("routed_port", |name| builder.add_port(name.text()?, 0xFF))?;
    let request = super::request(table.need("vector")?)?;
    Ok(Box::new(Pwm::new(Wiring { width, port, routed_port, request }, 0)))
}

impl Pwm {
    fn new(wiring: Wiring, now: Cycle) -> Pwm {
        let mut registers = [0; 0x28];
        registers[ROWS + wiring.width..ROWS + 3 * wiring.width].fill(0xFF);
        let mut pwm = Pwm {
            wiring,
            now,
            age: 0,
            scaled: [0; 2],
            registers,
            channels: [Channel::default(); 8],
            shutdown: 0,
            is_emergency: false,
            forced: 0,
            is_restarting: false,
            routing: 0,
            next_event: NEVER,
        };
        pwm.configure();
        pwm
    }

    fn bit(&self, register: usize, channel: usize) -> bool {
        self.registers[register] >> channel & 1 != 0
    }

    fn is_concatenated(&self, channel: usize) -> bool {
        self.bit(PWMCTL, 4 + channel / 2)
    }

    fn is_running(&self, channel: usize) -> bool {
        self.bit(PWME, channel) && (channel % 2 == 1 || !self.is_concatenated(channel))
    }

    /// The channel to which a column of the registers belongs.
    fn owner(&self, column: usize) -> usize {
        column | usize::from(self.is_concatenated(column))
    }

    fn emergency_pin(&self) -> Pin {
        self.wiring.port.pin(self.wiring.width as u8 - 1)
    }

    /// For clock A or B: the power of two by which it divides the bus (4.1.1), and its ticks in one of SA or SB. That
    /// is twice the scale register, in which zero means 256 (4.1.2).
    fn divisors(&self, clock: usize) -> (u8, u64) {
        let scale = u64::from(self.registers[PWMSCLA + clock].wrapping_sub(1)) + 1;
        (self.registers[PWMPRCLK] >> (4 * clock) & 7, 2 * scale)
    }

    fn cycles_for(&self, channel: usize, ticks: u64) -> Cycle {
        let clock = channel / 2 % 2;
        let (shift, scale) = self.divisors(clock);
        let ticks = if self.bit(PWMCLK, channel) { ticks * scale - self.scaled[clock] } else { ticks };
        (((self.age >> shift) + ticks) << shift) - self.age
    }

    fn run_to(&mut self, now: Cycle) {
        let cycles = now - std::mem::replace(&mut self.now, now);
        // The prescaler stops while all channels are disabled (4.1.1).
        if cycles == 0 || self.registers[PWME] == 0 {
            return;
        }
        let ticks = [0, 1].map(|clock| {
            let (shift, scale) = self.divisors(clock);
            let prescaled = ((self.age + cycles) >> shift) - (self.age >> shift);
            let total = self.scaled[clock] + prescaled;
            self.scaled[clock] = total % scale;
            [prescaled, total / scale]
        });
        self.age += cycles;
        for channel in 0..self.wiring.width {
            let ticks = ticks[channel / 2 % 2][usize::from(self.bit(PWMCLK, channel))];
            if self.is_running(channel) && self.channels[channel].run(ticks) && self.is_restarting {
                self.forced &= !(1 << channel);
            }
        }
    }

    /// Hands the registers to the channels.
    fn configure(&mut self) {
        for index in 0..self.wiring.width {
            let is_wide = index % 2 == 1 && self.is_concatenated(index);
            let buffered = [PERIODS, DUTIES].map(|row| {
                let low = ROWS + row * self.wiring.width + index;
                u16::from_be_bytes([if is_wide { self.registers[low - 1] } else { 0 }, self.registers[low]]).into()
            });
            let is_running = self.is_running(index);
            let is_centred = self.bit(PWMCAE, index);
            let channel = &mut self.channels[index];
            let is_resized = channel.is_wide != is_wide;
            *channel = Channel { is_wide, is_centred, buffered, ..*channel };
            if !is_running || is_resized {
                channel.latched = buffered;
            }
            // A period of zero resets the counter of a disabled channel (4.2.4).
            if channel.latched[0] == 0 && !is_running {
                channel.restart();
            }
            if !is_running && self.is_restarting {
                self.forced &= !(1 << index);
            }
        }
    }

    fn count(&self, column: usize) -> u8 {
        let owner = self.owner(column);
        (self.channels[owner].count >> (8 * (owner - column))) as u8
    }

    /// Writes PWMCTL, and regroups the counters' bytes into the channels that it makes.
    fn set_concatenation(&mut self, control: u8) {
        let counts: [u8; 8] = std::array::from_fn(|column| self.count(column));
        self.registers[PWMCTL] = control;
        for (index, &low) in counts.iter().enumerate() {
            let high = if index % 2 == 1 && self.is_concatenated(index) { counts[index - 1] } else { 0 };
            let channel = &mut self.channels[index];
            channel.count = u16::from_be_bytes([high, low]).into();
            channel.is_counting_down &= channel.count != 0;
        }
    }

    /// The row and column of a channel's register. PWMSDN starts a fourth row.
    fn place(&self, register: usize) -> Option<(usize, usize)> {
        register.checked_sub(ROWS).map(|index| (index / self.wiring.width, index % self.wiring.width))
    }

    fn store(&mut self, register: usize, value: u8) {
        let channels = 0xFF >> (8 - self.wiring.width);
        match (register, self.place(register)) {
            (PWME | PWMPOL | PWMCLK | PWMCAE, _) => self.registers[register] = value & channels,
            (PWMPRCLK, _) => self.registers[register] = value & 0x77,
            (PWMCTL, _) => self.set_concatenation(value & if self.wiring.width == 8 { 0xFC } else { 0x7C }),
            (PWMSCLA | PWMSCLB, _) => {
                // The down counter is reloaded, but not the halving stage after it (4.1.2).
                let clock = register - PWMSCLA;
                let halves = 2 * self.scaled[clock] / self.divisors(clock).1;
                self.registers[register] = value;
                self.scaled[clock] = halves * self.divisors(clock).1 / 2;
            }
            (_, Some((COUNTERS, column))) => self.channels[self.owner(column)].restart(),
            (_, Some((PERIODS | DUTIES, _))) => self.registers[register] = value,
            (_, Some((_, 0))) => {
                let kept = PWMIE | FORCED_LEVEL | ACTIVE_LEVEL | SHUTDOWN_ENABLE;
                self.shutdown = self.shutdown & PWMIF & !value | value & kept;
                self.is_restarting |= value & RESTART != 0 || value & SHUTDOWN_ENABLE == 0;
            }
            _ => {}
        }
    }

    /// The last channel's pin forces all outputs to PWMLVL while it is active, and each change sets PWMIF (3.3.15).
    fn check_shutdown(&mut self, is_high: bool) {
        let is_enabled = self.shutdown & SHUTDOWN_ENABLE != 0;
        let is_emergency = is_enabled && is_high == (self.shutdown & ACTIVE_LEVEL != 0);
        if std::mem::replace(&mut self.is_emergency, is_emergency) != is_emergency && is_enabled {
            self.shutdown |= PWMIF;
        }
        if is_emergency {
            self.forced = 0xFF;
            self.is_restarting = false;
        }
    }

    /// Drives the pins, and works out when one may next change.
    fn drive(&mut self, context: &mut Context) {
        let mut pins = 0;
        let mut levels = 0;
        let mut until_edge = NEVER;
        for index in (0..self.wiring.width).filter(|&index| self.is_running(index)) {
            let channel = &self.channels[index];
            let (level, ticks) = if self.forced >> index & 1 == 0 {
                (channel.is_in_duty() == self.bit(PWMPOL, index), channel.until_edge())
            } else {
                (self.shutdown & FORCED_LEVEL != 0, self.is_restarting.then(|| channel.until_end()))
            };
            pins |= 1 << index;
            levels |= u8::from(level) << index;
            until_edge = until_edge.min(ticks.map_or(NEVER, |ticks| self.cycles_for(index, ticks)));
        }
        self.next_event = self.now.saturating_add(until_edge);
        let input = if self.shutdown & SHUTDOWN_ENABLE == 0 { 0 } else { self.emergency_pin().mask() };
        // The PWM comes before an SPI on the same pins (PIM guide, Table 2-1).
        let drive = Drive::levels(pins & !input, levels).taking_with_priority(pins | input);
        context.drive(Strength::Output, self.wiring.port, drive);
        self.routing = context.chip_control.routing;
        if let Some(port) = self.wiring.routed_port {
            let pins = pins & self.routing & ROUTABLE;
            context.drive(Strength::Output, port, Drive::levels(pins, levels).taking(pins));
        }
    }
}

impl Device for Pwm {
    fn is_on_chip(&self) -> bool {
        true
    }

    fn reset(&mut self, context: &mut Context) {
        *self = Pwm::new(self.wiring, context.now);
        self.drive(context);
    }

    fn catch_up(&mut self, context: &mut Context) {
        self.run_to(context.now);
        if context.now >= self.next_event || context.chip_control.routing != self.routing {
            self.drive(context);
        }
    }

    fn status(&self, _: View) -> Status {
        let is_requested = self.shutdown & (PWMIF | PWMIE) == PWMIF | PWMIE;
        Status { next_event: self.next_event, requests: self.wiring.request.when(is_requested) }
    }

    fn pending_activity(&self, _: View) -> PendingActivity {
        let is_armed = self.shutdown & (PWMIE | SHUTDOWN_ENABLE) == PWMIE | SHUTDOWN_ENABLE;
        PendingActivity { on_pin_change: self.wiring.request.when(is_armed), ..PendingActivity::default() }
    }

    fn unmodelled_in_wait(&self) -> Option<&'static str> {
        (self.registers[PWMCTL] & PSWAI != 0).then_some("stopping the PWM in WAI")
    }

    fn read(&mut self, offset: u16, context: &mut Context) -> u8 {
        context.is_repeatable = self.registers[PWME] == 0 || !matches!(self.place(offset.into()), Some((COUNTERS, _)));
        self.peek(offset, context.view())
    }

    fn write(&mut self, offset: u16, value: u8, context: &mut Context) {
        self.store(offset.into(), value);
        self.check_shutdown(context.pins.is_high(self.emergency_pin()));
        self.configure();
        self.drive(context);
    }

    fn peek(&self, offset: u16, view: View) -> u8 {
        match self.place(offset.into()) {
            Some((COUNTERS, column)) => self.count(column),
            Some((3, 0)) if self.shutdown & SHUTDOWN_ENABLE != 0 && view.pins.is_high(self.emergency_pin()) => {
                self.shutdown | INPUT
            }
            Some((3, 0)) => self.shutdown,
            _ => self.registers[usize::from(offset)],
        }
    }

    fn listens_to(&self) -> PinSet {
        [self.emergency_pin()].into_iter().collect()
    }

    fn pins_changed(&mut self, context: &mut Context) {
        self.check_shutdown(context.pins.is_high(self.emergency_pin()));
        self.drive(context);
    }
}
