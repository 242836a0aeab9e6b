//! Everything but the CPU: memory, pins and devices, and the time at which each next needs attention.

mod access;
mod bus;
mod events;
mod slot_set;
mod user;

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
    /// One for each device.
    slots: Vec<Slot>,
    /// The slots that have an event or a request.
    active: SlotSet,
    /// For each pin, the slots that listen to it.
    listeners: Arc<[SlotSet; Pin::COUNT]>,
    interrupt_controller: &'static dyn InterruptController,
    /// Where, after reset, a CPU whose calls can turn a page finds the page register.
    pub page_register: u16,
    /// What the user will do, by its time in nanoseconds.
    inputs: VecDeque<(u64, Input)>,
    /// The cycle of the first of them.
    next_input: Cycle,
    /// The pins whose waves have an edge among the inputs.
    wave_pins: PinSet,
    /// Whether someone may work the controls at any time.
    pub is_attended: bool,
    /// What the CPU sees of the devices' requests.
    pub interrupts: Interrupts,
    /// The requests that have been absent at some time since their vectors were last taken.
    ended: Requests,
    /// No device needs to catch up before this cycle. It is set to zero to make the run loop stop.
    pub next_event: Cycle,
    /// The latest cycle at which a device was called.
    latest: Cycle,
    /// When the CPU entered STOP, while it is there.
    stopped_since: Option<Cycle>,
    /// Whether the user has changed the console since the devices last gave their statuses.
    has_console_changed: bool,
    /// Counts the CPU's accesses to devices.
    pub accesses: u64,
    /// Counts those that may have changed something or may give another result later.
    pub volatile_accesses: u64,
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
    /// The device's own count of cycles, which for one on the chip stands still in STOP.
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
        let slots = Vec::from_iter(slots);
        let mut listeners = [SlotSet::default(); Pin::COUNT];
        for (index, slot) in slots.iter().enumerate() {
            for pin in slot.listens_to.iter() {
                listeners[pin.index()].put(index, true);
            }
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
            wave_pins: PinSet::default(),
            is_attended: false,
            interrupts: Interrupts::default(),
            ended: Requests::NONE,
            next_event: 0,
            latest: 0,
            stopped_since: None,
            has_console_changed: false,
            accesses: 0,
            volatile_accesses: 0,
        };
        for index in 0..board.slots.len() {
            board.call(index, 0, |device, context| device.power_on(context));
        }
        // The levels that pins have from the start are not edges.
        let levels = board.pins.resolve();
        board.pins.commit(levels, || 0);
        board.refresh_statuses(0);
        board
    }

    /// The device in a slot, if it is a `D`.
    pub fn device<D: Device>(&self, slot: usize) -> Option<&D> {
        let device: &dyn Any = self.slots[slot].device.as_ref();
        device.downcast_ref()
    }

    /// For a system that drives one device itself. The board is not told what is done to it.
    pub fn device_and_memory<D: Device>(&mut self, slot: usize) -> Option<(&mut D, &mut Memory)> {
        let device: &mut dyn Any = self.slots[slot].device.as_mut();
        Some((device.downcast_mut()?, &mut self.memory))
    }

    pub fn console_mut(&mut self) -> &mut Console {
        self.has_console_changed = true;
        self.next_event = 0;
        &mut self.console
    }

    /// Calls one device, and does nothing about what follows from it. [`Board::update`] does.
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
            is_repeatable: false,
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
