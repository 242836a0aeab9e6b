//! Everything but the CPU: memory, pins and devices, and the time at which each next needs attention.

mod access;
mod bus;
mod events;
mod outside;
mod slot_set;

use std::any::Any;
use std::collections::VecDeque;
use std::sync::Arc;

pub(crate) use self::bus::BoardBus;
use self::slot_set::SlotSet;
use super::clock::{Clock, Cycle, NEVER};
use super::console::Console;
use super::device::{ChipControl, Context, Device, Status, View};
use super::inputs::Input;
use super::interrupts::{InterruptController, Requests};
use super::memory::Memory;
use super::netlist::Netlist;
use super::pins::{Pin, PinSet, Pins};
use super::warnings::Warnings;
use crate::cpu::Interrupts;

#[derive(Clone)]
pub(crate) struct Board {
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
    interrupt_controller: &'static dyn InterruptController,
    /// Where, after reset, a CPU whose calls can turn a page finds the page register.
    pub page_register: u16,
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
    pub fn new(
        netlist: &Netlist,
        console: Console,
        clock: Clock,
        interrupt_controller: &'static dyn InterruptController,
    ) -> Board {
        let slots = netlist.devices.iter().map(|part| Slot {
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
            memory: netlist.memory(),
            clock,
            console,
            warnings: Warnings::default(),
            pins: netlist.pins(),
            chip_control: ChipControl::default(),
            slots,
            active: SlotSet::default(),
            listeners: Arc::new(listeners),
            interrupt_controller,
            page_register: 0,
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

        for index in 0..board.slots.len() {
            board.call(index, 0, |device, context| device.power_on(context));
        }
        // The levels that pins have from the start are not edges.
        let levels = board.pins.resolve();
        board.pins.commit(levels, || 0);
        board.refresh_all(0);
        board
    }

    /// The device in a slot, if it is a `D`.
    pub fn device<D: Device>(&self, slot: usize) -> Option<&D> {
        let device: &dyn Any = self.slots[slot].device.as_ref();
        device.downcast_ref()
    }

    /// For a system that drives one device itself. The board does not hear of what is done to it.
    pub fn device_and_memory<D: Device>(&mut self, slot: usize) -> Option<(&mut D, &mut Memory)> {
        let device: &mut dyn Any = self.slots[slot].device.as_mut();
        Some((device.downcast_mut()?, &mut self.memory))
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
