//! The main timer with its captures and compares, and the real-time interrupt and pulse accumulator that share its
//! registers (M68HC11RM, section 10). The manual describes the A series, so the E series' IC4 and DDRA3 have not been
//! checked against it.

use super::accumulator::Accumulator;
use super::counter::Counter;
use super::port_a::{OC1, PortA, SHARED};
use super::{Series, WriteOnce, only_if, warn_of_late_write};
use crate::machine::core::clock::{Cycle, NEVER};
use crate::machine::core::device::{Context, PendingActivity};
use crate::machine::core::interrupts::Requests;
use crate::machine::core::pins::{PinSet, Pins, Port};

const PORTA: u16 = 0x00;
const CFORC: u16 = 0x0B;
const OC1M: u16 = 0x0C;
const OC1D: u16 = 0x0D;
const TCNT: u16 = 0x0E;
const TIC1: u16 = 0x10;
const TOC1: u16 = 0x16;
const TCTL1: u16 = 0x20;
const TCTL2: u16 = 0x21;
const TMSK1: u16 = 0x22;
const TFLG1: u16 = 0x23;
const TMSK2: u16 = 0x24;
const TFLG2: u16 = 0x25;
const PACTL: u16 = 0x26;
const PACNT: u16 = 0x27;

// TMSK2 and TFLG2.
const TOF: u8 = 0x80;
const RTIF: u8 = 0x40;
const PAOVF: u8 = 0x20;
const PAIF: u8 = 0x10;
const PRESCALER: u8 = 0x03;

// PACTL.
const DDRA7: u8 = 0x80;
const DDRA3: u8 = 0x08;
const I4_O5: u8 = 0x04;
const RTI_RATE: u8 = 0x03;

const COMPARES: u8 = 0xF8;
/// The accumulator's input, among the pins of port A.
const PAI: u8 = 0x80;
/// The real-time interrupt runs from E/2^13, whatever the prescaler (10.4.2).
const SHORTEST_RTI: Cycle = 1 << 13;
/// The vector for each bit of TFLG1 and then of TFLG2, from the top.
const VECTORS: [u16; 12] =
    [0xFFE8, 0xFFE6, 0xFFE4, 0xFFE2, 0xFFE0, 0xFFEE, 0xFFEC, 0xFFEA, 0xFFDE, 0xFFF0, 0xFFDC, 0xFFDA];
/// Each capture's bit, its place in `Timer::channel_registers`, and the shift of its field in TCTL2.
const CAPTURES: [(u8, usize, u8); 4] = [(0x04, 0, 4), (0x02, 1, 2), (0x01, 2, 0), (SHARED, 7, 6)];
/// The place of TOC1 in `Timer::channel_registers`.
const FIRST_COMPARE: usize = 3;

/// Channels on which something is about to take effect.
#[derive(Clone, Copy)]
struct Pending {
    channels: u8,
    at: Cycle,
}

impl Pending {
    const NONE: Pending = Pending { channels: 0, at: NEVER };

    fn add(&mut self, channels: u8, at: Cycle) {
        if channels != 0 {
            *self = Pending { channels: self.channels | channels, at: self.at.min(at) };
        }
    }

    /// Removes and returns the channels, if their time has come.
    fn take(&mut self, age: Cycle) -> u8 {
        if self.at <= age { std::mem::replace(self, Pending::NONE).channels } else { 0 }
    }
}

/// Reading the high byte of TCNT or of a capture holds the low byte for the next cycle (10.4, 10.5).
#[derive(Clone, Copy)]
struct FrozenByte {
    offset: u16,
    age: Cycle,
    value: u8,
}

#[derive(Clone)]
pub(super) struct Timer {
    pub port: PortA,
    series: Series,
    counter: Counter,
    prescaler: WriteOnce,
    accumulator: Accumulator,
    /// TIC1 to TIC3, then TOC1 to TOC5.
    channel_registers: [u16; 8],
    edge_selects: u8,
    control: u8,
    /// TMSK1 and TMSK2.
    masks: [u8; 2],
    flags: [u8; 2],
    /// When each compare next takes effect, which is at the end of the cycle in which it matches (10.7).
    matches: [Cycle; 5],
    next_overflow: Cycle,
    next_rti: Cycle,
    /// Compares that matched in the very cycle in which their register was written.
    late_matches: Pending,
    forced: Pending,
    /// Edges on their way through the synchroniser (10.7, 11.7).
    edges: Pending,
    frozen: FrozenByte,
}

/// The requests that these bits of TFLG1 and TFLG2 stand for.
fn requests([first, second]: [u8; 2]) -> Requests {
    let mut bits = u16::from_be_bytes([first, second & 0xF0]);
    let mut requests = Requests::NONE;
    while bits != 0 {
        requests |= Requests::of(VECTORS[15 - bits.trailing_zeros() as usize]);
        bits &= bits - 1;
    }
    requests
}

impl Timer {
    pub fn new(port: Port, series: Series) -> Timer {
        Timer {
            port: PortA::new(port, if series == Series::A { SHARED } else { 0 }),
            series,
            counter: Counter::default(),
            prescaler: WriteOnce::default(),
            accumulator: Accumulator::default(),
            // The compare registers reset to $FFFF (5.3.1.4).
            channel_registers: [0, 0, 0, 0xFFFF, 0xFFFF, 0xFFFF, 0xFFFF, 0xFFFF],
            edge_selects: 0,
            control: 0,
            masks: [0; 2],
            flags: [0; 2],
            matches: [0x1_0000; 5],
            next_overflow: 0x1_0000,
            next_rti: SHORTEST_RTI,
            late_matches: Pending::NONE,
            forced: Pending::NONE,
            edges: Pending::NONE,
            frozen: FrozenByte { offset: 0, age: NEVER, value: 0 },
        }
    }

    /// Reset does not affect the capture registers (10.5).
    pub fn reset(&mut self) {
        let old = std::mem::replace(self, Timer::new(self.port.port, self.series));
        self.channel_registers[..FIRST_COMPARE].copy_from_slice(&old.channel_registers[..FIRST_COMPARE]);
        self.accumulator = old.accumulator.after_reset();
    }

    /// Sets the flags that have come due. A compare that changes a pin is always an event, so only a match in this very
    /// cycle can still have a pin to change.
    pub fn catch_up(&mut self, age: Cycle) {
        let mut acting = self.late_matches.take(age);
        self.flags[0] |= acting;
        for (index, time) in self.matches.iter_mut().enumerate().filter(|(_, time)| **time <= age) {
            let value = self.channel_registers[FIRST_COMPARE + index];
            self.flags[0] |= OC1 >> index;
            if *time == age || self.counter.steps_to(value, age - 1) {
                acting |= OC1 >> index;
            }
            *time = self.counter.reaches(value, age - 1) + 1;
        }
        self.port.compare(acting | self.forced.take(age));
        if self.next_overflow <= age {
            self.flags[1] |= TOF;
            self.next_overflow = self.counter.reaches(0, age);
        }
        if self.next_rti <= age {
            self.flags[1] |= RTIF;
            self.schedule_rti(age);
        }
        self.flags[1] |= u8::from(self.accumulator.catch_up(age)) * PAOVF;
        let edges = self.edges.take(age);
        for (channel, index, _) in CAPTURES.into_iter().filter(|(channel, ..)| edges & channel != 0) {
            self.flags[0] |= channel;
            self.channel_registers[index] = self.counter.value(age);
        }
        if edges & PAI != 0 {
            self.flags[1] |= PAIF | (u8::from(self.accumulator.count_edge()) * PAOVF);
        }
    }

    /// The real-time interrupt's clock runs free, so a period counts from the last timeout (10.4.2, Table 10-2).
    fn schedule_rti(&mut self, age: Cycle) {
        self.next_rti = (age + 1).next_multiple_of(SHORTEST_RTI << (self.control & RTI_RATE));
    }

    /// Works out when a compare next matches, from the cycle `from` on.
    fn schedule_match(&mut self, index: usize, age: Cycle, from: Cycle) {
        if self.matches[index] == age + 1 {
            self.late_matches.add(OC1 >> index, age + 1);
        }
        let is_compare = OC1 >> index != SHARED || !self.port.has_ic4;
        self.matches[index] =
            only_if(is_compare, self.counter.holds(self.channel_registers[FIRST_COMPARE + index], from) + 1);
    }

    /// The first of the times at which these flags are set or anything pending takes effect.
    fn first_of(&self, [first, second]: [u8; 2]) -> Cycle {
        let matches = self.matches.iter().enumerate().map(|(index, &time)| only_if(first & OC1 >> index != 0, time));
        let others = [(TOF, self.next_overflow), (RTIF, self.next_rti), (PAOVF, self.accumulator.next_overflow())];
        let times = matches.chain(others.map(|(flag, time)| only_if(second & flag != 0, time)));
        times.fold(self.late_matches.at.min(self.forced.at).min(self.edges.at), Cycle::min)
    }

    /// When a flag is next set, whether or not it interrupts.
    pub fn next_change(&self) -> Cycle {
        self.first_of([0xFF; 2])
    }

    /// When the timer next interrupts or changes a pin.
    pub fn next_event(&self) -> Cycle {
        let compares = (0..self.matches.len()).map(|index| OC1 >> index);
        let acting: u8 = compares.filter(|&channel| self.port.changed_by(channel) != 0).sum();
        self.first_of([self.masks[0] & !self.flags[0] | acting, self.masks[1] & !self.flags[1]])
    }

    pub fn requests(&self) -> Requests {
        // The accumulator's flags outlast PAEN, and its interrupts do not (11.3.2).
        let inhibited = if self.accumulator.is_enabled() { 0 } else { PAOVF | PAIF };
        requests([self.masks[0] & self.flags[0], self.masks[1] & self.flags[1] & !inhibited])
    }

    fn compares(&self) -> u8 {
        if self.port.has_ic4 { COMPARES & !SHARED } else { COMPARES }
    }

    /// The pins on which an edge to this level counts (Table 10-5).
    fn sensitive_pins(&self, is_high: bool) -> u8 {
        let select = if is_high { 1 } else { 2 };
        let captures = CAPTURES.iter().filter(|(.., shift)| self.edge_selects >> shift & select != 0);
        let captures: u8 = captures.map(|(channel, ..)| channel).sum();
        captures & !self.compares() | (u8::from(self.accumulator.responds_to(is_high)) * PAI)
    }

    pub fn pending_activity(&self, wired: &PinSet) -> PendingActivity {
        let enabled = |first: u8, second: u8| requests([first & self.masks[0], second & self.masks[1]]);
        let by_edges = |pins: u8| {
            let pins = pins & (self.sensitive_pins(false) | self.sensitive_pins(true));
            enabled(pins & !PAI, if pins & PAI == 0 { 0 } else { PAIF | PAOVF })
        };
        let clocked = TOF | RTIF | (u8::from(self.accumulator.is_gated_on()) * PAOVF);
        PendingActivity {
            in_time: enabled(self.compares(), clocked) | by_edges(self.port.changed_by(OC1) & self.port.directions),
            on_pin_change: by_edges(wired.port(self.port.port)),
            busy: self.first_of([0; 2]) != NEVER,
        }
    }

    pub fn pins_changed(&mut self, age: Cycle, context: &Context) {
        let levels = context.pins.port(self.port.port);
        let changed = context.pins.changed().port(self.port.port);
        if changed != 0 && !context.is_stopped {
            let wanted = levels & self.sensitive_pins(true) | !levels & self.sensitive_pins(false);
            self.edges.add(changed & wanted, age + 1);
        }
        self.accumulator.configure(self.control, levels & PAI != 0, age);
    }

    pub fn peek(&self, offset: u16, age: Cycle, pins: &Pins) -> u8 {
        let byte_of = |word: u16| word.to_be_bytes()[usize::from(offset & 1)];
        match offset {
            PORTA => self.port.peek(pins),
            OC1M => self.port.oc1_mask,
            OC1D => self.port.oc1_data,
            TCNT..TIC1 => byte_of(self.counter.value(age)),
            TIC1..TCTL1 => byte_of(self.channel_registers[usize::from(offset - TIC1) / 2]),
            TCTL1 => self.port.actions,
            TCTL2 => self.edge_selects,
            TMSK1 => self.masks[0],
            TFLG1 => self.flags[0],
            TMSK2 => self.masks[1],
            TFLG2 => self.flags[1],
            PACTL => self.control,
            PACNT => self.accumulator.count(age),
            _ => 0,
        }
    }

    pub fn read(&mut self, offset: u16, age: Cycle, context: &mut Context) -> u8 {
        // A flag that nobody has enabled is set without an event.
        context.is_repeatable = match offset {
            TCNT..TIC1 => false,
            TFLG1 => !self.flags[0] & self.compares() == 0,
            TFLG2 => !self.flags[1] & (TOF | RTIF) == 0 && !self.accumulator.is_gated_on(),
            PACNT => !self.accumulator.is_gated_on(),
            _ => true,
        };
        if (TCNT..TCTL1).contains(&offset) {
            if offset & 1 == 0 {
                let value = self.peek(offset + 1, age, context.pins);
                self.frozen = FrozenByte { offset: offset + 1, age: age + 1, value };
            } else if self.frozen.offset == offset && self.frozen.age == age {
                return self.frozen.value;
            }
        }
        self.peek(offset, age, context.pins)
    }

    pub fn write(&mut self, offset: u16, value: u8, age: Cycle, context: &mut Context) {
        let has_e_bits = self.series == Series::E;
        match offset {
            PORTA => self.port.data = value,
            // A forced compare acts on its pin at the next count, and sets no flag (10.6.3).
            CFORC => self.forced.add(value & COMPARES, self.counter.next_tick(age) + 1),
            OC1M => self.port.oc1_mask = value & COMPARES,
            OC1D => self.port.oc1_data = value & COMPARES,
            TOC1..TCTL1 => self.write_compare(usize::from(offset - TOC1), value, age),
            TCTL1 => self.port.actions = value,
            TCTL2 => self.edge_selects = if has_e_bits { value } else { value & 0x3F },
            TMSK1 => self.masks[0] = value,
            // Writing a one clears a flag (10.4.4).
            TFLG1 => self.flags[0] &= !value,
            TMSK2 => self.write_tmsk2(value, age, context),
            TFLG2 => self.flags[1] &= !value,
            PACTL => self.write_pactl(if has_e_bits { value } else { value & !(DDRA3 | I4_O5) }, age, context.pins),
            PACNT => self.accumulator.set_count(value, age),
            _ => {}
        }
    }

    /// `byte` counts from TOC1.
    fn write_compare(&mut self, byte: usize, value: u8, age: Cycle) {
        let index = byte / 2;
        let half = byte % 2;
        if self.compares() & OC1 >> index != 0 {
            let mut bytes = self.channel_registers[FIRST_COMPARE + index].to_be_bytes();
            bytes[half] = value;
            self.channel_registers[FIRST_COMPARE + index] = u16::from_be_bytes(bytes);
            // Writing the high byte inhibits the compare for a cycle, so that half a word cannot match (10.6).
            self.schedule_match(index, age, age + if half == 0 { 2 } else { 1 });
        }
    }

    /// PR1 and PR0 are time-protected (3.5.2).
    fn write_tmsk2(&mut self, value: u8, age: Cycle, context: &mut Context) {
        let mut select = self.masks[1] & PRESCALER;
        let wanted = value & PRESCALER;
        if self.prescaler.accept_write(age) {
            select = wanted;
            self.counter = Counter::prescaled(wanted, age);
            self.next_overflow = self.counter.reaches(0, age);
            for index in 0..self.matches.len() {
                self.schedule_match(index, age, age + 1);
            }
        } else if wanted != 0 && wanted != select {
            warn_of_late_write("the prescaler bits of TMSK2", context);
        }
        self.masks[1] = value & 0xF0 | select;
    }

    fn write_pactl(&mut self, value: u8, age: Cycle, pins: &Pins) {
        let changed = self.control ^ value;
        self.control = value;
        self.port.directions = value & (DDRA7 | DDRA3) | if self.series == Series::A { SHARED } else { 0 };
        self.port.has_ic4 = value & I4_O5 != 0;
        if changed & I4_O5 != 0 {
            self.schedule_match(self.matches.len() - 1, age, age + 1);
        }
        self.schedule_rti(age);
        self.accumulator.configure(value, pins.port(self.port.port) & PAI != 0, age);
    }
}
