//! The board as its user meets it: inputs at their times, and what its parts show.

use super::Board;
use crate::machine::core::clock::Cycle;
use crate::machine::core::inputs::{Control, ControlId, Input};
use crate::machine::core::pins::{Drive, Pin, SUPPLY_MICROVOLTS, Strength};
use crate::machine::core::readout::Look;

/// As the owner of what it drives. No device has this number.
const USER: u8 = u8::MAX;

impl Board {
    pub fn schedule(&mut self, nanoseconds: u64, input: Input) {
        self.enqueue(nanoseconds.max(self.clock.nanoseconds_at(self.latest)), input);
        self.refresh_all(self.latest);
    }

    pub fn forget_inputs(&mut self) {
        self.inputs.clear();
        self.refresh_all(self.latest);
    }

    fn enqueue(&mut self, nanoseconds: u64, input: Input) {
        let index = self.inputs.partition_point(|&(time, _)| time <= nanoseconds);
        self.inputs.insert(index, (nanoseconds, input));
    }

    pub(super) fn apply_input(&mut self, now: Cycle) {
        // A converter must finish with the old voltage first.
        (0..self.slots.len()).for_each(|index| self.touch(index, now, |_, _| ()));
        let Some((nanoseconds, input)) = self.inputs.pop_front() else { return };
        match input {
            Input::Wave(wave) => {
                if wave.edges > 0 {
                    self.waving.put(wave.pin, false);
                }
                self.drive_pin(wave.pin, Some(wave.edges.is_multiple_of(2)), None);
                self.waving.put(wave.pin, true);
                let (wave, delay) = wave.next();
                self.enqueue(nanoseconds + delay, Input::Wave(wave));
            }
            Input::Level(pin, level) => self.drive_pin(pin, level, None),
            Input::Levels(port, levels) => {
                (0..8).for_each(|bit| self.drive_pin(port.pin(bit), Some(levels >> bit & 1 != 0), None));
            }
            Input::Microvolts(pin, microvolts) => {
                self.drive_pin(pin, Some(microvolts >= SUPPLY_MICROVOLTS / 2), Some(microvolts));
            }
            Input::Operate(ControlId { device, index }, value) => {
                self.touch(device, now, |device, context| device.operate(index, value, context));
            }
        }
        self.settle(now);
        self.refresh_all(now);
    }

    fn drive_pin(&mut self, pin: Pin, level: Option<bool>, microvolts: Option<u32>) {
        if self.waving.has(pin) {
            self.waving.put(pin, false);
            let is_edge = |input: &Input| matches!(input, Input::Wave(wave) if wave.pin == pin && wave.edges > 0);
            self.inputs.iter().position(|(_, input)| is_edge(input)).and_then(|edge| self.inputs.remove(edge));
        }
        let drive = level.map_or(Drive::default(), |level| Drive::levels(0xFF, if level { 0xFF } else { 0 }));
        self.pins.drive(USER, Strength::User, pin.port(), pin.mask(), drive);
        self.pins.set_microvolts(pin, microvolts);
    }

    pub fn controls(&self) -> Vec<(ControlId, Control)> {
        let controls = self.slots.iter().enumerate().flat_map(|(device, slot)| {
            slot.device
                .controls()
                .into_iter()
                .enumerate()
                .map(move |(index, control)| (ControlId { device, index }, control))
        });
        controls.collect()
    }

    /// Each with the name of its part.
    pub fn looks(&self) -> Vec<(&str, Look)> {
        let looks = self.slots.iter().map(|slot| Some((&*slot.name, slot.device.look(self.view(slot, self.latest))?)));
        looks.flatten().collect()
    }

    pub fn drain(&mut self) {
        self.slots.iter_mut().for_each(|slot| slot.device.drain(&mut self.console));
    }
}
