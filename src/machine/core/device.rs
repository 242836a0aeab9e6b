//! What every device is. Devices do not tick: each catches up when it is touched or its next event is due.

use std::any::Any;

use dyn_clone::DynClone;

use super::clock::{Clock, Cycle, NEVER};
use super::console::Console;
use super::inputs::Control;
use super::interrupts::Requests;
use super::memory::{BLANK, Memory};
use super::pins::{Drive, Pin, PinSet, Pins, Port, Strength};
use super::readout::Readout;
use super::warnings::Warnings;
use crate::common::RESET_VECTOR;

/// A module of a chip, or a part on a board. `catch_up` comes before every other call that has a [`Context`].
#[allow(unused_variables)]
pub(crate) trait Device: Any + DynClone + Send + Sync {
    /// Whether its clock stops in STOP, and its registers move with the chip's.
    fn is_on_chip(&self) -> bool {
        false
    }

    fn power_on(&mut self, context: &mut Context) {
        self.reset(context);
    }

    fn reset(&mut self, context: &mut Context) {}

    /// Brings the device up to `context.now`. However the time is cut up, the result must be the same.
    fn catch_up(&mut self, context: &mut Context) {}

    /// Its next event and its interrupt requests. Asked after every call that can change the device.
    fn status(&self, view: View) -> Status {
        Status::IDLE
    }

    fn pending_activity(&self, view: View) -> PendingActivity {
        PendingActivity::default()
    }

    /// For a device on the chip that has a clock of its own in STOP: its next event then, in nanoseconds.
    fn next_event_in_stop(&self) -> Option<u64> {
        None
    }

    /// What WAI would stop on a real chip, as the device is now set, and does not stop here. It becomes a warning.
    fn unmodelled_in_wait(&self) -> Option<&'static str> {
        None
    }

    /// `offset` counts from the device's first address.
    fn read(&mut self, offset: u16, context: &mut Context) -> u8 {
        self.peek(offset, context.view())
    }

    /// A CPU with a 16-bit bus writes a word as two bytes in the same cycle, the high one first.
    fn write(&mut self, offset: u16, value: u8, context: &mut Context) {}

    /// What `read` would give, changing nothing.
    fn peek(&self, offset: u16, view: View) -> u8 {
        BLANK
    }

    /// The program wrote to the EEPROM or flash that this device controls. `offset` counts from its first byte.
    fn write_memory(&mut self, offset: usize, value: u8, context: &mut Context) {}

    /// The CPU has fetched `vector`, which clears a request that an edge made.
    fn acknowledge(&mut self, vector: u16, context: &mut Context) {}

    /// The answer to [`ChipControl::asks_for_interrupt_mask`].
    fn interrupt_mask_is(&mut self, is_masked: bool, context: &mut Context) {}

    /// The pins for whose changes [`Device::pins_changed`] is called. Asked once.
    fn listens_to(&self) -> PinSet {
        PinSet::default()
    }

    /// Some of the pins that it listens to have changed. It was brought up to date while they still had their old
    /// levels.
    fn pins_changed(&mut self, context: &mut Context) {}

    /// Its switches, keys and knobs.
    fn controls(&self) -> Vec<Control> {
        Vec::new()
    }

    /// The user has set a control, which is an index into [`Device::controls`].
    fn operate(&mut self, control: usize, value: u32, context: &mut Context) {}

    /// What it shows to someone who looks at the board.
    fn readout(&self, view: View) -> Option<Readout> {
        None
    }

    /// Sends at once what the program has handed over, because the run is ending.
    fn drain(&mut self, console: &mut Console) {}
}

dyn_clone::clone_trait_object!(Device);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Status {
    /// When it will next do something that shows without its being read: request an interrupt, change what it drives
    /// onto a pin, or send to the console.
    pub next_event: Cycle,
    pub requests: Requests,
}

impl Status {
    pub const IDLE: Status = Status { next_event: NEVER, requests: Requests::NONE };
}

/// What a device may yet do if the program leaves it alone. It tells when a run with no limit is over.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PendingActivity {
    /// What it may request as time passes.
    pub in_time: Requests,
    /// What it may request if a pin to which it listens changes.
    pub on_pin_change: Requests,
    /// It will finish something that it has begun, or reset the CPU.
    pub busy: bool,
}

/// What devices can ask of the chip as a whole.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ChipControl {
    /// The request that the program has given the highest priority.
    pub promoted: Requests,
    /// Reset the machine through this vector, once the instruction has ended.
    pub reset: Option<u16>,
    /// RESET is low, so nothing runs.
    pub is_held_in_reset: bool,
    /// Tell the devices whether the CPU's I bit is set, once the instruction has ended.
    pub asks_for_interrupt_mask: bool,
    /// How long the clocks take to start again after STOP.
    pub wake_cycles: Cycle,
    /// A register of one device that moves others to other pins. When it changes, every device catches up.
    pub routing: u8,
    /// Run the bus at this rate from now on.
    pub hertz: Option<u64>,
}

/// The world as a device sees it during one call.
pub(crate) struct Context<'a> {
    /// The device's own count of cycles, which for one on the chip stands still in STOP.
    pub now: Cycle,
    pub clock: &'a Clock,
    pub console: &'a mut Console,
    pub warnings: &'a mut Warnings,
    pub memory: &'a mut Memory,
    pub pins: &'a mut Pins,
    pub chip_control: &'a mut ChipControl,
    pub is_stopped: bool,
    /// A device sets this when repeating the access would change nothing, and give the same result until the next
    /// event.
    pub is_repeatable: bool,
    /// The device's slot, by which its drivers of pins are known.
    pub(super) owner: u8,
    pub(super) machine_now: Cycle,
}

impl Context<'_> {
    pub fn view(&self) -> View<'_> {
        let &Context { now, clock, machine_now, .. } = self;
        View { now, clock, console: self.console, memory: self.memory, pins: self.pins, machine_now }
    }

    /// Replaces what this device does to `port` at this strength. The levels change once the call has returned.
    pub fn drive(&mut self, strength: Strength, port: Port, drive: Drive) {
        self.pins.drive(self.owner, strength, port, 0xFF, drive);
    }

    /// Drives one pin or lets it float. `is_taken` keeps the port's data register off it.
    pub fn drive_pin(&mut self, strength: Strength, pin: Pin, level: Option<bool>, is_taken: bool) {
        let all = |is_so: bool| if is_so { 0xFF } else { 0 };
        let drive = Drive::levels(all(level.is_some()), all(level == Some(true))).taking(all(is_taken));
        self.pins.drive(self.owner, strength, pin.port(), pin.mask(), drive);
    }

    /// For `pins_changed`. The devices are reset as the pin falls, and the CPU starts as it rises.
    pub fn follow_reset_pin(&mut self, pin: Pin) {
        if self.pins.changed().has(pin) {
            self.chip_control.is_held_in_reset = !self.pins.is_high(pin);
            self.chip_control.reset = Some(RESET_VECTOR);
        }
    }

    /// Warns once. `what` starts a sentence, as in "the clock monitor".
    pub fn not_modelled(&mut self, what: &'static str) {
        self.warnings.not_modelled(what);
    }
}

/// A [`Context`] for a call that changes nothing.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub now: Cycle,
    pub clock: &'a Clock,
    pub console: &'a Console,
    pub memory: &'a Memory,
    pub pins: &'a Pins,
    pub(super) machine_now: Cycle,
}

impl View<'_> {
    /// For a part that keeps time by itself, whatever the bus clock does.
    pub fn nanoseconds(self) -> u64 {
        self.clock.nanoseconds_at(self.machine_now)
    }

    /// The first of the device's own cycles at or after a time.
    pub fn cycle_at(self, nanoseconds: u64) -> Cycle {
        self.now.saturating_add(self.clock.cycle_at(nanoseconds).saturating_sub(self.machine_now))
    }
}
