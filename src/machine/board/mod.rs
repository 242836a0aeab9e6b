//! Everything but the CPU: memory, pins and devices, and the time at which each next needs attention.

mod access;
mod events;
mod outside;
mod slot_set;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::sync::Arc;

use self::slot_set::SlotSet;
use super::clock::{Clock, Cycle, NEVER};
use super::description::Description;
use super::device::{ChipControl, Context, Device, Status, View};
use super::devices::snes::SoundUnit;
use super::memory::{Memory, WindowId};
use super::outside::console::Console;
use super::outside::inputs::Input;
use super::pins::{Pin, PinSet, Pins};
use super::requests::Requests;
use super::warnings::Warnings;
use crate::cpu::Interrupts;

#[derive(Clone)]
pub(super) struct Board {
    pub memory: Memory,
    pub clock: Clock,
    pub console: Console,
    pub warnings: Warnings,
    pub pins: Pins,
    pub chip_control: ChipControl,
    slots: Vec<Slot>,
    /// Those that have an event or a request.
    active: SlotSet,
    /// For each pin, those that listen to it.
    listeners: Arc<[SlotSet; Pin::COUNT]>,
    /// The RAM of the sound unit, if there is one.
    pub sound_ram: Option<WindowId>,
    /// What the user will do, by its time in nanoseconds.
    inputs: VecDeque<(u64, Input)>,
    next_input: Cycle,
    /// The pins whose waves have an edge among the inputs.
    waving: PinSet,
    pub is_attended: bool,
    pub interrupts: Interrupts,
    /// The requests that have been absent at some time since their vectors were last taken.
    ended: Requests,
    /// No device needs to catch up before this cycle. Zero also makes the run loop look up from its work.
    pub next_event: Cycle,
    /// The latest cycle at which a device was called.
    latest: Cycle,
    stopped_since: Option<Cycle>,
    /// Whether the console has changed behind the devices' backs.
    is_stale: bool,
    pub accesses: u64,
    /// The device accesses that may have changed something or may give another result later.
    pub unsteady_accesses: u64,
}

#[derive(Clone)]
struct Slot {
    device: Box<dyn Device>,
    name: Arc<str>,
    listens_to: PinSet,
    is_on_chip: bool,
    /// How far the device's count of cycles is behind the machine's. It may wrap.
    lag: Cycle,
    /// With the event in the machine's cycles.
    status: Status,
}

impl Slot {
    fn own_time(&self, now: Cycle, stopped_since: Option<Cycle>) -> Cycle {
        stopped_since.filter(|_| self.is_on_chip).unwrap_or(now).wrapping_sub(self.lag)
    }
}

impl Board {
    pub fn new(description: &Description, clock: Clock) -> Board {
        let slots = description.parts.devices.iter().map(|part| Slot {
            device: part.device.clone(),
            name: part.name.as_str().into(),
            listens_to: part.device.listens_to(),
            is_on_chip: part.device.is_on_chip(),
            lag: 0,
            status: Status::IDLE,
        });
        let (slots, mut listeners) = (Vec::from_iter(slots), [SlotSet::default(); Pin::COUNT]);
        for (index, slot) in slots.iter().enumerate() {
            slot.listens_to.iter().for_each(|pin| listeners[pin.index()].put(index, true));
        }
        let mut board = Board {
            memory: description.parts.memory(),
            clock,
            console: Console::new(description.console),
            warnings: Warnings::default(),
            pins: description.parts.pins(),
            chip_control: ChipControl::default(),
            slots,
            active: SlotSet::default(),
            listeners: Arc::new(listeners),
            sound_ram: None,
            inputs: VecDeque::new(),
            next_input: NEVER,
            waving: PinSet::default(),
            is_attended: false,
            interrupts: Interrupts::default(),
            ended: Requests::NONE,
            next_event: 0,
            latest: 0,
            stopped_since: None,
            is_stale: false,
            accesses: 0,
            unsteady_accesses: 0,
        };
        board.sound_ram = board.sound_unit().map(|(unit, _)| unit.ram);
        for index in 0..board.slots.len() {
            board.call(index, 0, |device, context| device.power_on(context));
        }
        // The levels that pins have from the start are not edges.
        let levels = board.pins.resolve();
        board.pins.commit(levels, || 0);
        board.refresh_all(0);
        board
    }

    pub fn sound_unit(&mut self) -> Option<(&mut SoundUnit, &mut Memory)> {
        Some((self.slots.iter_mut().find_map(|slot| slot.device.as_sound_unit())?, &mut self.memory))
    }

    pub fn sound_unit_ref(&self) -> Option<&SoundUnit> {
        self.slots.iter().find_map(|slot| slot.device.as_sound_unit_ref())
    }

    pub fn console_mut(&mut self) -> &mut Console {
        (self.is_stale, self.next_event) = (true, 0);
        &mut self.console
    }

    /// Calls one device, and nothing else.
    #[inline]
    fn call<T>(&mut self, index: usize, now: Cycle, act: impl FnOnce(&mut dyn Device, &mut Context) -> T) -> T {
        let Board { slots, clock, console, warnings, memory, pins, chip_control, stopped_since, latest, .. } = self;
        let slot = &mut slots[index];
        *latest = now;
        let mut context = Context {
            now: slot.own_time(now, *stopped_since),
            clock,
            console,
            warnings,
            memory,
            pins,
            chip_control,
            is_stopped: stopped_since.is_some(),
            steady: false,
            owner: index as u8,
            machine_now: now,
        };
        act(slot.device.as_mut(), &mut context)
    }

    fn view(&self, slot: &Slot, now: Cycle) -> View<'_> {
        let Board { clock, console, memory, pins, .. } = self;
        View { now: slot.own_time(now, self.stopped_since), clock, console, memory, pins, machine_now: now }
    }
}
