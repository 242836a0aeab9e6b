//! Keeping the devices in step: their events in order of time, and what each change of a pin sets off.

use super::Board;
use super::slot_set::SlotSet;
use crate::cpu::Interrupts;
use crate::machine::core::clock::{Cycle, NEVER};
use crate::machine::core::device::{Context, Device, PendingActivity, Status};
use crate::machine::core::interrupts::Requests;

/// Pins that still change after this many rounds in one cycle are wired into an oscillator.
const MAX_ROUNDS: usize = 16;

impl Board {
    /// Carries out every event up to `now`.
    pub fn catch_up(&mut self, now: Cycle) {
        if std::mem::take(&mut self.is_stale) {
            self.refresh_all(self.latest);
        }
        loop {
            let events = self.active.map(|index| (self.slots[index].status.next_event, index));
            let (event, index) = events.min_by_key(|&(event, _)| event).unwrap_or((NEVER, 0));
            let due = event.min(self.next_input);
            if due > now {
                self.next_event = due;
                return;
            }
            let then = due.max(self.latest);
            if event > due {
                self.apply_input(then);
            } else {
                self.touch(index, then, |_, _| ());
                let next = &mut self.slots[index].status.next_event;
                *next = (*next).max(then + 1);
            }
        }
    }

    /// Also brings up to date the devices that have no event, so that they can be looked at.
    pub fn synchronise(&mut self, now: Cycle) {
        self.touch_all(now, |_, _| ());
    }

    /// Resets the devices, and the bus clock with them.
    pub fn reset(&mut self, now: Cycle) {
        self.set_stopped(false, now);
        self.chip_control.hertz = Some(self.clock.hertz_at_reset());
        self.touch_all(now, |device, context| device.reset(context));
        self.chip_control.reset = None;
    }

    pub fn acknowledge(&mut self, vector: u16, now: Cycle) {
        self.catch_up(now);
        for index in self.active {
            if self.slots[index].status.requests != Requests::NONE {
                self.touch(index, now, |device, context| device.acknowledge(vector, context));
            }
        }
    }

    pub fn tell_interrupt_mask(&mut self, is_masked: bool, now: Cycle) {
        self.chip_control.asks_for_interrupt_mask = false;
        self.touch_all(now, |device, context| device.hear_interrupt_mask(is_masked, context));
    }

    /// Whether `request` has been absent since this was last asked, and so has been answered.
    pub fn take_ended(&mut self, request: Requests) -> bool {
        let is_present = self.active_statuses().any(|status| status.requests.has(request));
        let has_ended = self.ended.has(request) || !is_present;
        self.ended = self.ended.without(request) | request.when(!is_present);
        has_ended
    }

    /// Stops or starts the clocks of the chip's own devices.
    pub fn set_stopped(&mut self, is_stopped: bool, now: Cycle) {
        if is_stopped == self.stopped_since.is_some() {
            return;
        }
        self.synchronise(now);
        if let Some(since) = std::mem::replace(&mut self.stopped_since, is_stopped.then_some(now)) {
            let on_chip = self.slots.iter_mut().filter(|slot| slot.is_on_chip);
            on_chip.for_each(|slot| slot.lag = slot.lag.wrapping_add(now - since));
        } else {
            // The devices see that they are stopped, which turns the HCS12's PLL off.
            self.synchronise(now);
        }
        self.refresh_all(now);
    }

    /// Warns of what WAI would stop on a real chip.
    pub fn note_wait(&mut self) {
        for what in self.slots.iter().filter_map(|slot| slot.device.unmodelled_in_wait()) {
            self.warnings.not_modelled(what);
        }
    }

    /// Makes `now` cycle zero and time zero. The devices' own counts of cycles go on.
    pub fn restart_time(&mut self, now: Cycle) {
        self.set_stopped(false, now);
        self.synchronise(now);
        self.slots.iter_mut().for_each(|slot| slot.lag = slot.lag.wrapping_sub(now));
        (self.clock, self.latest) = (self.clock.restarted(), 0);
        self.refresh_all(0);
    }

    /// What may yet be requested, as `in_time`, and whether anything else may yet happen.
    pub fn pending_activity(&self) -> PendingActivity {
        let is_active = self.slots.iter().any(|slot| slot.status.next_event != NEVER);
        let busy = self.is_attended || !self.inputs.is_empty() || self.chip_control.reset.is_some();
        let mut all = PendingActivity { busy, ..PendingActivity::default() };
        for slot in &self.slots {
            let one = slot.device.pending_activity(self.view(slot, self.latest));
            let is_running = !slot.is_on_chip || self.stopped_since.is_none();
            let may_hear =
                is_active && one.on_pin_change != Requests::NONE && !(slot.listens_to & self.pins.linked()).is_empty();
            all.in_time |= one.in_time.when(is_running) | one.on_pin_change.when(may_hear);
            all.busy |= if is_running { one.busy } else { slot.status.next_event != NEVER };
        }
        all
    }

    /// Calls a device that is up to date, and carries out all that follows from it.
    #[inline]
    pub(super) fn touch<T>(
        &mut self,
        index: usize,
        now: Cycle,
        act: impl FnOnce(&mut dyn Device, &mut Context) -> T,
    ) -> T {
        let chip_control = self.chip_control;
        let result = self.call(index, now, |device, context| {
            device.catch_up(context);
            act(device, context)
        });
        let mut is_news = self.refresh(index, now) || self.chip_control != chip_control;
        if self.pins.is_dirty() {
            is_news |= self.settle(now);
        }
        if is_news || self.chip_control.hertz.is_some() {
            self.review(now);
        }
        if self.chip_control.routing != chip_control.routing {
            self.synchronise(now);
        }
        result
    }

    fn touch_all(&mut self, now: Cycle, act: impl Fn(&mut dyn Device, &mut Context)) {
        self.catch_up(now);
        (0..self.slots.len()).for_each(|index| self.touch(index, now, &act));
    }

    /// Tells the listeners of each change of level. Says whether any of them has a new status.
    pub(super) fn settle(&mut self, now: Cycle) -> bool {
        let mut is_news = false;
        for _ in 0..MAX_ROUNDS {
            let levels = self.pins.resolve();
            let changed = levels ^ self.pins.levels();
            if changed.is_empty() {
                return is_news;
            }
            let listeners = changed.iter().fold(SlotSet::default(), |set, pin| set | self.listeners[pin.index()]);
            listeners.for_each(|index| self.call(index, now, |device, context| device.catch_up(context)));
            self.pins.commit(levels, || self.clock.nanoseconds_at(now));
            listeners.for_each(|index| {
                self.call(index, now, |device, context| device.pins_changed(context));
                is_news |= self.refresh(index, now);
            });
            is_news |= self.chip_control.reset.is_some();
        }
        self.warnings.once("oscillation", || "the wiring makes some pins change for ever within one cycle".into());
        is_news
    }

    /// Asks a device for its status, and says whether that has changed.
    #[inline]
    fn refresh(&mut self, index: usize, now: Cycle) -> bool {
        let slot = &self.slots[index];
        let view = self.view(slot, now);
        let mut status = slot.device.status(view);
        status.next_event = match status.next_event {
            _ if slot.is_on_chip && self.stopped_since.is_some() => {
                slot.device.next_event_in_stop().map_or(NEVER, |time| self.clock.cycle_at(time).max(now))
            }
            NEVER => NEVER,
            event if event <= view.now => now,
            event => now.saturating_add(event - view.now),
        };
        let is_news = slot.status != status;
        if is_news {
            self.slots[index].status = status;
            self.active.put(index, status != Status::IDLE);
        }
        is_news
    }

    pub(super) fn refresh_all(&mut self, now: Cycle) {
        for index in 0..self.slots.len() {
            self.refresh(index, now);
        }
        self.next_input = self.inputs.front().map_or(NEVER, |&(nanoseconds, _)| self.clock.cycle_at(nanoseconds));
        self.review(now);
    }

    /// What the CPU would see of `requests`.
    pub fn resolve(&self, requests: Requests) -> Interrupts {
        self.interrupt_controller.resolve(requests, self.chip_control.promoted)
    }

    fn active_statuses(&self) -> impl Iterator<Item = Status> {
        self.active.map(|index| self.slots[index].status)
    }

    /// Sums up the devices' statuses and what they ask of the chip.
    pub(super) fn review(&mut self, now: Cycle) {
        let (mut requests, mut next_event) = (Requests::NONE, self.next_input);
        for status in self.active_statuses() {
            requests |= status.requests;
            next_event = next_event.min(status.next_event);
        }
        self.ended |= requests.inverse();
        self.interrupts = self.resolve(requests);
        let is_urgent = self.chip_control.reset.is_some() || self.chip_control.asks_for_interrupt_mask || self.is_stale;
        self.next_event = if is_urgent { 0 } else { next_event };
        if let Some(hertz) = self.chip_control.hertz.take().filter(|&hertz| hertz != self.clock.hertz()) {
            self.clock = self.clock.changed(now, hertz);
            self.refresh_all(now);
            self.next_event = 0;
        }
    }
}
