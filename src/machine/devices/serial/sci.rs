//! The asynchronous serial interface (SCI): its flags, its interrupt, and the console at the other end (M68HC11RM,
//! section 9, and the S12's SCI V2 block guide).

use super::receiver::{Character, Receiver};
use super::transmitter::Transmitter;
use super::{Flags, Generation, Line, edge_after};
use crate::machine::core::clock::{Cycle, NEVER};
use crate::machine::core::console::Console;
use crate::machine::core::device::{Context, PendingActivity, Status};
use crate::machine::core::interrupts::Requests;

// The status, in the order that every chip with this SCI has it.
const TDRE: u8 = 0x80;
const TC: u8 = 0x40;
const RDRF: u8 = 0x20;
const IDLE: u8 = 0x10;
const OR: u8 = 0x08;
const NF: u8 = 0x04;
const FE: u8 = 0x02;
const PF: u8 = 0x01;

/// SCCR2 (9.4.4), which the S12 calls SCICR2 (SCI guide 1.3.2.3).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::machine::devices) struct SciControl(pub u8);

impl SciControl {
    const RIE: u8 = 0x20;
    const TE: u8 = 0x08;
    const RE: u8 = 0x04;
    const RWU: u8 = 0x02;
    const SBK: u8 = 0x01;

    fn has(self, bit: u8) -> bool {
        self.0 & bit != 0
    }

    /// The flags that may interrupt. Each has its enable bit in its own place, and OR shares RDRF's (9.4.4).
    fn interrupting(self) -> u8 {
        self.0 & (TDRE | TC | RDRF | IDLE) | if self.has(SciControl::RIE) { OR } else { 0 }
    }

    /// On the HC11 only TC interrupts while its half of the SCI is off (Figure 5-5).
    fn gated_off(self, generation: Generation) -> u8 {
        let unless = |enable, flags| if generation == Generation::S12 || self.has(enable) { 0 } else { flags };
        unless(SciControl::TE, TDRE) | unless(SciControl::RE, RDRF | OR | IDLE)
    }

    pub fn is_enabled(self) -> bool {
        self.has(SciControl::TE | SciControl::RE)
    }

    pub fn receives(self) -> bool {
        self.has(SciControl::RE)
    }
}

#[derive(Clone, Debug)]
pub(in crate::machine::devices) struct Sci {
    pub line: Line,
    /// WAKE: a character's top bit wakes the receiver, in place of an idle line (9.4.3).
    pub wakes_on_address: bool,
    /// T8, which is sent after the eight bits in the data register (9.4.3).
    pub ninth_bit: bool,
    pub is_console: bool,
    request: Requests,
    control: SciControl,
    flags: Flags,
    /// How far it has caught up.
    time: Cycle,
    transmitter: Transmitter,
    receiver: Receiver,
    received: u16,
    /// Whether a character has come since IDLE was last set. Only then can it be set again (9.4.5).
    was_active: bool,
    /// The data register holds a key from the console, which a reset gives back.
    holds_key: bool,
    /// No key can arrive sooner, because a frame takes time.
    next_key: Cycle,
}

/// The program's side.
impl Sci {
    pub fn new(line: Line, request: Requests, is_console: bool) -> Sci {
        Sci {
            line,
            wakes_on_address: false,
            ninth_bit: false,
            is_console,
            request,
            control: SciControl::default(),
            // Reset leaves TDRE and TC set (5.3.1.8).
            flags: Flags { raised: TDRE | TC, armed: 0 },
            time: 0,
            transmitter: Transmitter::default(),
            receiver: Receiver::new(line),
            received: 0,
            was_active: false,
            holds_key: false,
            next_key: 0,
        }
    }

    /// The HC11 keeps its data registers, and the S12 clears them.
    pub fn reset(&mut self, context: &mut Context) {
        if self.holds_key {
            context.console.unread_key(self.received as u8);
        }
        let is_kept = self.line.generation == Generation::Hc11;
        let received = if is_kept { self.received } else { 0 };
        let ninth_bit = is_kept && self.ninth_bit;
        *self = Sci { received, ninth_bit, time: context.now, ..Sci::new(self.line, self.request, self.is_console) };
    }

    pub fn control(&self) -> SciControl {
        self.control
    }

    pub fn set_control(&mut self, control: SciControl) {
        if control.receives() != self.control.receives() {
            self.receiver = Receiver::new(self.line);
            self.next_key = self.time + self.line.frame_time();
        }
        self.control = control;
        self.transmitter.control(control.has(SciControl::TE), control.has(SciControl::SBK));
        self.check_idle_line();
        self.clear_tc_if_queued();
    }

    /// The S12 clears TC as soon as data, a preamble or a break is queued (SCI guide 1.3.2.4).
    fn clear_tc_if_queued(&mut self) {
        if self.line.generation == Generation::S12 && self.transmitter.has_work() {
            self.flags.raised &= !TC;
        }
    }

    /// RAF, which is set from a start bit until the line is idle (SCI guide 1.3.2.5).
    pub fn is_receiving(&self) -> bool {
        self.receiver.is_active
    }

    pub fn flags(&self) -> u8 {
        self.flags.bits()
    }

    /// The receive data register, with its ninth bit.
    pub fn received(&self) -> u16 {
        self.received
    }

    /// The program reads the status.
    pub fn read_status(&mut self, context: &mut Context) {
        context.is_repeatable = !self.has_room_for_key() || context.console.is_exhausted();
        if self.has_room_for_key() {
            let now = context.now;
            let clock = *context.clock;
            let is_ready = match self.transmitter.is_busy() {
                true => context.console.note_poll_while_sending(now, clock),
                false => context.console.note_poll(now, clock),
            };
            if is_ready && now >= self.next_key {
                self.take_key(context.console);
            }
        }
        self.flags.arm();
    }

    /// The program reads the data register, which clears the receiver's flags that it has seen (9.4.5).
    pub fn read_data(&mut self, context: &mut Context) {
        let before = self.flags.bits();
        self.flags.clear_armed(RDRF | IDLE | OR | NF | FE | PF);
        self.holds_key &= self.flags.any(RDRF);
        context.is_repeatable = self.flags.bits() == before;
    }

    /// The program writes the data register. Nothing is sent unless that clears TDRE (9.4.5, SCI guide 1.4.3.2).
    pub fn send(&mut self, byte: u8, context: &mut Context) {
        self.flags.clear_armed(TDRE | TC);
        if self.flags.any(TDRE) {
            let message = "the SCI does not send this byte: read its status register before writing its data register";
            return context.warnings.once("sci write without status", || message.into());
        }
        if !self.control.has(SciControl::TE) {
            let message = "the SCI's transmitter is off, so this byte waits until TE is set";
            context.warnings.once("sci transmitter off", || message.into());
        }
        self.transmitter.queued_data = Some(u16::from_be_bytes([self.ninth_bit.into(), byte]));
        self.clear_tc_if_queued();
        if self.is_console {
            context.console.note_transmit();
        }
    }
}

/// The line's side. `rxd` is the level that the receiver's pin has had since the last call.
impl Sci {
    /// What the transmitter drives, while it has its pin.
    pub fn txd(&self) -> Option<bool> {
        self.transmitter.level
    }

    /// Lets time pass with the baud rate generator off.
    pub fn skip_to(&mut self, now: Cycle) {
        self.time = now;
    }

    pub fn catch_up(&mut self, rxd: bool, context: &mut Context) {
        let since = std::mem::replace(&mut self.time, context.now);
        let mut edge = self.transmitter.next_edge(since, self.line);
        while edge <= self.time {
            self.clock_transmitter(edge, context.console);
            edge = self.transmitter.next_edge(edge, self.line);
        }
        if self.control.receives() && !self.receiver.is_settled(rxd) {
            for _ in since / self.line.sample_time..self.time / self.line.sample_time {
                if let Some(character) = self.receiver.sample(rxd, self.line) {
                    self.accept(character);
                }
                self.check_idle_line();
                if self.receiver.is_settled(rxd) {
                    break;
                }
            }
        }
        if self.expects_key() && self.time >= self.next_key {
            self.take_key(context.console);
        }
    }

    fn clock_transmitter(&mut self, edge: Cycle, console: &mut Console) {
        let progress = self.transmitter.clock(edge, self.line);
        if self.transmitter.queued_data.is_none() {
            self.flags.raise(TDRE);
        }
        if progress.has_finished {
            self.flags.raise(TC);
        }
        if let Some(byte) = progress.sent.filter(|_| self.is_console) {
            console.show(byte);
        }
    }

    /// Moves a character from the shifter to the data register. In an overrun it is the new one that is lost (9.4.5).
    fn accept(&mut self, Character { data, is_noisy, has_framing_error }: Character) {
        if self.wakes_on_address && data >> (self.line.data_bits - 1) & 1 != 0 {
            self.control.0 &= !SciControl::RWU;
        }
        let is_s12 = self.line.generation == Generation::S12;
        if self.control.has(SciControl::RWU) {
            // A sleeping S12 sets no flag, and still fills its data register (SCI guide 1.4.4.6).
            if is_s12 && !self.is_blocked() {
                self.store(data);
            }
            return;
        }
        // Its IDLE needs a frame that set RDRF, where any activity does for the HC11's (SCI guide 1.3.2.4).
        self.was_active |= !(is_s12 && self.is_blocked());
        if self.is_blocked() {
            return self.flags.raise(OR);
        }
        self.store(data);
        self.flags.raise(RDRF);
        if is_noisy {
            self.flags.raise(NF);
        }
        if has_framing_error {
            self.flags.raise(FE);
        }
        if self.line.with_parity(data) != data {
            self.flags.raise(PF);
        }
    }

    /// On the S12 OR and FE also keep frames out, until they are cleared (SCI guide 1.3.2.4).
    fn is_blocked(&self) -> bool {
        self.flags.any(if self.line.generation == Generation::S12 { RDRF | OR | FE } else { RDRF })
    }

    fn store(&mut self, data: u16) {
        let kept = u16::MAX << self.line.data_bits;
        self.received = self.received & kept | data & !kept;
    }

    /// An idle line sets IDLE unless the receiver sleeps (9.4.5), and wakes it unless WAKE is set (9.4.3).
    fn check_idle_line(&mut self) {
        if !self.receiver.is_idle() {
            return;
        }
        if std::mem::take(&mut self.was_active) && !self.control.has(SciControl::RWU) {
            self.flags.raise(IDLE);
        }
        if !self.wakes_on_address {
            self.control.0 &= !SciControl::RWU;
        }
    }

    fn has_room_for_key(&self) -> bool {
        self.is_console && self.control.receives() && !self.is_blocked()
    }

    /// Whether the program takes keys without polling for them.
    fn expects_key(&self) -> bool {
        self.has_room_for_key() && self.control.interrupting() & (RDRF | IDLE) != 0
    }

    fn take_key(&mut self, console: &mut Console) {
        let Some(key) = console.take_key() else { return };
        // A terminal sends eight bits, so its stop bit is taken for the ninth.
        self.accept(Character { data: self.line.with_parity(u16::from_be_bytes([1, key])), ..Character::default() });
        self.receiver.note_character(console.has_keys(), self.line);
        self.holds_key = self.flags.any(RDRF);
        self.next_key = self.time + self.line.frame_time();
    }

    fn next_reception(&self, rxd: bool) -> Cycle {
        if !self.control.receives() {
            return NEVER;
        }
        let samples = self.receiver.samples_to_next_event(rxd, self.line);
        let sample_time = self.line.sample_time;
        samples.map_or(NEVER, |samples| edge_after(self.time, sample_time) + Cycle::from(samples - 1) * sample_time)
    }

    pub fn status(&self, rxd: bool, console: &Console) -> Status {
        let will_ask = console.has_keys() || !(console.is_starved() || console.is_exhausted());
        let key = if self.expects_key() && will_ask { self.next_key } else { NEVER };
        let interrupting = self.control.interrupting() & !self.control.gated_off(self.line.generation);
        Status {
            next_event: self.transmitter.next_edge(self.time, self.line).min(self.next_reception(rxd)).min(key),
            requests: self.request.when(self.flags.any(interrupting)),
        }
    }

    pub fn pending_activity(&self, rxd: bool, console: &Console) -> PendingActivity {
        let listens = self.control.receives() && self.control.interrupting() & (RDRF | IDLE) != 0;
        let is_coming = self.next_reception(rxd) != NEVER || (self.expects_key() && !console.is_exhausted());
        PendingActivity {
            in_time: self.request.when(listens && is_coming),
            on_pin_change: self.request.when(listens),
            busy: self.transmitter.will_finish(),
        }
    }

    pub fn drain(&mut self, console: &mut Console) {
        if self.is_console {
            for byte in self.transmitter.drain() {
                console.show(byte);
            }
        }
    }
}
