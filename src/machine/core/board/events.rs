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
        if std::mem::take(&mut self.has_console_changed) {
            self.refresh_statuses(self.latest);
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
                self.update(index, then, |_, _| ());
                // A device that names the same cycle again must not hold time still.
                let next = &mut self.slots[index].status.next_event;
                *next = (*next).max(then + 1);
            }
        }
    }

    /// Also brings up to date the devices that have no event, so that they can be looked at.
    pub fn synchronise(&mut self, now: Cycle) {
        self.update_all(now, |_, _| ());
    }

    /// Resets the devices, and the bus clock with them.
    pub fn reset(&mut self, now: Cycle) {
        self.set_stopped(false, now);
        self.chip_control.hertz = Some(self.clock.hertz_at_reset());
        self.update_all(now, |device, context| device.reset(context));
        self.chip_control.reset = None;
    }

    /// Tells the devices that are requesting an interrupt that the CPU has fetched `vector`.
    pub fn acknowledge(&mut self, vector: u16, now: Cycle) {
        self.catch_up(now);
        for index in self.active {
            if self.slots[index].status.requests != Requests::NONE {
                self.update(index, now, |device, context| device.acknowledge(vector, context));
            }
        }
    }

    pub fn report_interrupt_mask(&mut self, is_masked: bool, now: Cycle) {
        self.chip_control.asks_for_interrupt_mask = false;
        self.update_all(now, |device, context| device.interrupt_mask_is(is_masked, context));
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
            for slot in self.slots.iter_mut().filter(|slot| slot.is_on_chip) {
                slot.lag = slot.lag.wrapping_add(now - since);
            }
        } else {
            // The devices see that they are stopped, which may turn a PLL off.
            self.synchronise(now);
        }
        self.refresh_statuses(now);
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
        for slot in &mut self.slots {
            slot.lag = slot.lag.wrapping_sub(now);
        }
        self.clock = self.clock.restarted();
        self.latest = 0;
        self.refresh_statuses(0);
    }

    /// What may yet be requested, as `in_time`, and whether anything else may yet happen.
    pub fn pending_activity(&self) -> PendingActivity {
        let has_events = self.slots.iter().any(|slot| slot.status.next_event != NEVER);
        let busy = self.is_attended || !self.inputs.is_empty() || self.chip_control.reset.is_some();
        let mut all = PendingActivity { busy, ..PendingActivity::default() };
        for slot in &self.slots {
            let one = slot.device.pending_activity(self.view(slot, self.latest));
            let is_running = !slot.is_on_chip || self.stopped_since.is_none();
            // A pin can only change by itself if a wire joins it to a device that has events to come.
            let may_see_change =
                has_events && one.on_pin_change != Requests::NONE && !(slot.listens_to & self.pins.linked()).is_empty();
            all.in_time |= one.in_time.when(is_running) | one.on_pin_change.when(may_see_change);
            all.busy |= if is_running { one.busy } else { slot.status.next_event != NEVER };
        }
        all
    }

    /// Brings a device up to date, calls it, and carries out all that follows from that.
    #[inline]
    pub(super) fn update<T>(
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
        let mut has_changed = self.refresh_status(index, now) || self.chip_control != chip_control;
        if self.pins.is_dirty() {
            has_changed |= self.propagate_pins(now);
        }
        if has_changed || self.chip_control.hertz.is_some() {
            self.aggregate(now);
        }
        if self.chip_control.routing != chip_control.routing {
            self.synchronise(now);
        }
        result
    }

    fn update_all(&mut self, now: Cycle, act: impl Fn(&mut dyn Device, &mut Context)) {
        self.catch_up(now);
        for index in 0..self.slots.len() {
            self.update(index, now, &act);
        }
    }

    /// Tells the listeners of each change of level. Says whether any of them has a new status.
    pub(super) fn propagate_pins(&mut self, now: Cycle) -> bool {
        let mut has_changed = false;
        for _ in 0..MAX_ROUNDS {
            let levels = self.pins.resolve();
            let changed = levels ^ self.pins.levels();
            if changed.is_empty() {
                return has_changed;
            }
            let listeners = changed.iter().fold(SlotSet::default(), |set, pin| set | self.listeners[pin.index()]);
            for index in listeners {
                self.call(index, now, |device, context| device.catch_up(context));
            }
            self.pins.commit(levels, || self.clock.nanoseconds_at(now));
            for index in listeners {
                self.call(index, now, |device, context| device.pins_changed(context));
                has_changed |= self.refresh_status(index, now);
            }
            has_changed |= self.chip_control.reset.is_some();
        }
        self.warnings.once("oscillation", || "the wiring makes some pins change for ever within one cycle".into());
        has_changed
    }

    /// Asks a device for its status, and says whether that has changed.
    #[inline]
    fn refresh_status(&mut self, index: usize, now: Cycle) -> bool {
        let slot = &self.slots[index];
        let view = self.view(slot, now);
        let mut status = slot.device.status(view);
        // The device counts in its own cycles, and the board in the machine's.
        status.next_event = match status.next_event {
            _ if slot.is_on_chip && self.stopped_since.is_some() => {
                slot.device.next_event_in_stop().map_or(NEVER, |time| self.clock.cycle_at(time).max(now))
            }
            NEVER => NEVER,
            event if event <= view.now => now,
            event => now.saturating_add(event - view.now),
        };
        let has_changed = slot.status != status;
        if has_changed {
            self.slots[index].status = status;
            self.active.put(index, status != Status::IDLE);
        }
        has_changed
    }

    pub(super) fn refresh_statuses(&mut self, now: Cycle) {
        for index in 0..self.slots.len() {
            self.refresh_status(index, now);
        }
        self.next_input = self.inputs.front().map_or(NEVER, |&(nanoseconds, _)| self.clock.cycle_at(nanoseconds));
        self.aggregate(now);
    }

    /// What the CPU would see of `requests`.
    pub fn resolve(&self, requests: Requests) -> Interrupts {
        self.interrupt_controller.resolve(requests, self.chip_control.promoted)
    }

    fn active_statuses(&self) -> impl Iterator<Item = Status> {
        self.active.map(|index| self.slots[index].status)
    }

    /// Sums up the devices' statuses and what they ask of the chip.
    pub(super) fn aggregate(&mut self, now: Cycle) {
        let mut requests = Requests::NONE;
        let mut next_event = self.next_input;
        for status in self.active_statuses() {
            requests |= status.requests;
            next_event = next_event.min(status.next_event);
        }
        self.ended |= requests.inverse();
        self.interrupts = self.resolve(requests);
        let is_urgent =
            self.chip_control.reset.is_some() || self.chip_control.asks_for_interrupt_mask || self.has_console_changed;
        self.next_event = if is_urgent { 0 } else { next_event };
        if let Some(hertz) = self.chip_control.hertz.take().filter(|&hertz| hertz != self.clock.hertz()) {
            self.clock = self.clock.changed(now, hertz);
            self.refresh_statuses(now);
            self.next_event = 0;
        }
    }
}
