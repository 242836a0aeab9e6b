//! The board as its user meets it: inputs at their times, and what its parts show.

use super::Board;
use crate::machine::core::clock::Cycle;
use crate::machine::core::inputs::{Control, ControlId, Input};
use crate::machine::core::pins::{Drive, Pin, SUPPLY_MICROVOLTS, Strength};
use crate::machine::core::readout::Readout;

/// The owner of what the user drives. No device has this number.
const USER: u8 = u8::MAX;

impl Board {
    pub fn schedule(&mut self, nanoseconds: u64, input: Input) {
        self.enqueue(nanoseconds.max(self.clock.nanoseconds_at(self.latest)), input);
        self.refresh_statuses(self.latest);
    }

    pub fn forget_inputs(&mut self) {
        self.inputs.clear();
        self.refresh_statuses(self.latest);
    }

    fn enqueue(&mut self, nanoseconds: u64, input: Input) {
        let index = self.inputs.partition_point(|&(time, _)| time <= nanoseconds);
        self.inputs.insert(index, (nanoseconds, input));
    }

    pub(super) fn apply_input(&mut self, now: Cycle) {
        // A converter must finish with the old voltage first.
        for index in 0..self.slots.len() {
            self.update(index, now, |_, _| ());
        }
        let Some((nanoseconds, input)) = self.inputs.pop_front() else { return };
        match input {
            Input::Wave(wave) => {
                // Driving the pin cancels any wave on it, which must not be this one.
                if wave.edges > 0 {
                    self.wave_pins.put(wave.pin, false);
                }
                self.drive_pin(wave.pin, Some(wave.edges.is_multiple_of(2)), None);
                self.wave_pins.put(wave.pin, true);
                let (wave, delay) = wave.next();
                self.enqueue(nanoseconds + delay, Input::Wave(wave));
            }
            Input::Level(pin, level) => self.drive_pin(pin, level, None),
            Input::Levels(port, levels) => {
                for bit in 0..8 {
                    self.drive_pin(port.pin(bit), Some(levels >> bit & 1 != 0), None);
                }
            }
            Input::Microvolts(pin, microvolts) => {
                self.drive_pin(pin, Some(microvolts >= SUPPLY_MICROVOLTS / 2), Some(microvolts));
            }
            Input::Operate(ControlId { device, index }, value) => {
                self.update(device, now, |device, context| device.operate(index, value, context));
            }
        }
        self.propagate_pins(now);
        self.refresh_statuses(now);
    }

    fn drive_pin(&mut self, pin: Pin, level: Option<bool>, microvolts: Option<u32>) {
        if self.wave_pins.has(pin) {
            self.wave_pins.put(pin, false);
            let is_edge = |input: &Input| matches!(input, Input::Wave(wave) if wave.pin == pin && wave.edges > 0);
            if let Some(edge) = self.inputs.iter().position(|(_, input)| is_edge(input)) {
                self.inputs.remove(edge);
            }
        }
        let drive = level.map_or(Drive::default(), |level| Drive::levels(0xFF, if level { 0xFF } else { 0 }));
        self.pins.drive(USER, Strength::User, pin.port(), pin.mask(), drive);
        self.pins.set_microvolts(pin, microvolts);
    }

    pub fn controls(&self) -> Vec<(ControlId, Control)> {
        let mut controls = Vec::new();
        for (device, slot) in self.slots.iter().enumerate() {
            for (index, control) in slot.device.controls().into_iter().enumerate() {
                controls.push((ControlId { device, index }, control));
            }
        }
        controls
    }

    /// Each with the name of its part.
    pub fn readouts(&self) -> Vec<(&str, Readout)> {
        let readouts = self.slots.iter().filter_map(|slot| {
            let readout = slot.device.readout(self.view(slot, self.latest))?;
            Some((&*slot.name, readout))
        });
        readouts.collect()
    }

    /// Sends at once what the program has handed to its serial ports.
    pub fn drain(&mut self) {
        for slot in &mut self.slots {
            slot.device.drain(&mut self.console);
        }
    }
}
