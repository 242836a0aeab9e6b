//! The levels on a machine's pins, from what drives them and how they are wired.

mod names;

use std::sync::Arc;

use names::MAX_PORTS;
pub(crate) use names::{Pin, PinNames, PinSet, Port};

pub(crate) const SUPPLY_MICROVOLTS: u32 = 5_000_000;

/// The strongest driver of a pin decides. Between equals low wins, and a pin that nothing drives reads low.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strength {
    /// A peripheral, or a part on the board.
    Output,
    /// A port's data register, which lets go of the pins that a peripheral has taken.
    Port,
    /// `--drive`.
    User,
    /// A resistor on the board.
    Resistor,
    /// The pull-up or pull-down inside a chip.
    OnChipPull,
    /// A resistor so large that even that overcomes it.
    Leak,
}

const STRENGTHS: usize = Strength::Leak as usize + 1;

/// What one driver does to the pins of one port. An open drain never sets `high`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Drive {
    pub high: u8,
    pub low: u8,
    /// The pins that a peripheral takes from the port, whether it drives them or not.
    pub taken: u8,
    /// Those of them that it also takes from the chip's other peripherals.
    pub prioritised: u8,
}

impl Drive {
    /// Drives the pins in `mask` to `levels`.
    pub fn levels(mask: u8, levels: u8) -> Drive {
        Drive { high: mask & levels, low: mask & !levels, ..Drive::default() }
    }

    #[must_use]
    pub fn taking(self, taken: u8) -> Drive {
        Drive { taken, ..self }
    }

    /// As [`Drive::taking`], for the peripheral that comes first where several share a pin.
    #[must_use]
    pub fn taking_with_priority(self, taken: u8) -> Drive {
        Drive { taken, prioritised: taken, ..self }
    }
}

#[derive(Clone, Copy, Debug)]
struct Driver {
    owner: u8,
    strength: Strength,
    drive: Drive,
}

/// The levels of all the pins from a time on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PinChange {
    pub nanoseconds: u64,
    pub levels: PinSet,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Pins {
    pub names: Arc<PinNames>,
    drivers: [Vec<Driver>; MAX_PORTS],
    /// For each port, its drivers merged by strength.
    merged: [[Drive; STRENGTHS]; MAX_PORTS],
    /// The pins on which a peripheral that has taken them can only pull low.
    open_drains: PinSet,
    /// The analog pins whose digital input buffers are off.
    unbuffered: PinSet,
    /// Wires and closed switches.
    links: Vec<[Pin; 2]>,
    /// The pins that those links join.
    nets: Vec<Vec<Pin>>,
    voltages: Vec<(Pin, u32)>,
    levels: PinSet,
    changed: PinSet,
    /// A bit for each port whose drivers have changed since the levels were worked out.
    dirty: u32,
    /// Every change, while someone wants them.
    pub recording: Option<Vec<PinChange>>,
}

/// What devices see.
impl Pins {
    pub fn levels(&self) -> PinSet {
        self.levels
    }

    pub fn port(&self, port: Port) -> u8 {
        self.levels.port(port)
    }

    pub fn is_high(&self, pin: Pin) -> bool {
        self.levels.has(pin)
    }

    /// The pins of which [`Device::pins_changed`](super::device::Device::pins_changed) is telling.
    pub fn changed(&self) -> &PinSet {
        &self.changed
    }

    pub fn rose(&self, pin: Pin) -> bool {
        self.changed.has(pin) && self.is_high(pin)
    }

    pub fn fell(&self, pin: Pin) -> bool {
        self.changed.has(pin) && !self.is_high(pin)
    }

    /// The pins of `port` that an output drives, as against a resistor, the user or nothing.
    pub fn driven(&self, port: Port) -> u8 {
        let outputs = &self.merged[usize::from(port.0)][..=Strength::Port as usize];
        outputs.iter().fold(0, |bits, drive| bits | drive.high | drive.low)
    }

    pub fn set_open_drains(&mut self, port: Port, mask: u8) {
        let old = std::mem::replace(&mut self.open_drains.0[usize::from(port.0)], mask);
        self.dirty |= u32::from(old != mask) << port.0;
    }

    /// The pins of `port` that read as one, whatever their levels.
    pub fn unbuffered(&self, port: Port) -> u8 {
        self.unbuffered.port(port)
    }

    pub fn set_unbuffered(&mut self, port: Port, mask: u8) {
        self.unbuffered.0[usize::from(port.0)] = mask;
    }

    /// What an A/D converter measures.
    pub fn microvolts(&self, pin: Pin) -> u32 {
        let net = self.nets.iter().find(|net| net.contains(&pin)).map_or(std::slice::from_ref(&pin), Vec::as_slice);
        let set = self.voltages.iter().rfind(|(source, _)| net.contains(source));
        set.map_or(u32::from(self.is_high(pin)) * SUPPLY_MICROVOLTS, |&(_, microvolts)| microvolts)
    }

    /// Gives a pin a voltage between the rails, or takes it away. The digital level is driven apart from it.
    pub fn set_microvolts(&mut self, pin: Pin, microvolts: Option<u32>) {
        self.voltages.retain(|&(source, _)| source != pin);
        self.voltages.extend(microvolts.map(|microvolts| (pin, microvolts)));
    }

    /// Closes or opens a contact between two pins.
    pub fn link(&mut self, pins: [Pin; 2], is_closed: bool) {
        if is_closed {
            self.links.push(pins);
        } else if let Some(index) = self.links.iter().rposition(|&link| link == pins) {
            self.links.remove(index);
        }
        self.nets.clear();
        for link in &self.links {
            let touched = self.nets.extract_if(.., |net| link.iter().any(|pin| net.contains(pin)));
            let net: PinSet = touched.flatten().chain(*link).collect();
            self.nets.push(net.iter().collect());
        }
        self.dirty = u32::MAX;
    }
}

/// What the board does with them.
impl Pins {
    /// Replaces what `owner` does at this strength to the pins in `mask`.
    pub fn drive(&mut self, owner: u8, strength: Strength, port: Port, mask: u8, drive: Drive) {
        let drivers = &mut self.drivers[usize::from(port.0)];
        let index = drivers.iter().position(|driver| driver.owner == owner && driver.strength == strength);
        let index = index.unwrap_or_else(|| {
            drivers.push(Driver { owner, strength, drive: Drive::default() });
            drivers.len() - 1
        });
        let old = drivers[index].drive;
        let mix = |old: u8, new: u8| old & !mask | new & mask;
        let new = Drive {
            high: mix(old.high, drive.high),
            low: mix(old.low, drive.low),
            taken: mix(old.taken, drive.taken),
            prioritised: mix(old.prioritised, drive.prioritised),
        };
        drivers[index].drive = new;
        self.dirty |= u32::from(new != old) << port.0;
    }

    pub fn is_dirty(&self) -> bool {
        self.dirty != 0
    }

    /// The pins that a wire or a closed switch joins to another.
    pub fn linked(&self) -> PinSet {
        self.links.iter().flatten().copied().collect()
    }

    /// The levels that the drivers call for. Devices go on seeing the old ones until [`Pins::commit`].
    pub fn resolve(&mut self) -> PinSet {
        let mut levels = self.levels;
        while self.dirty != 0 {
            let port = self.dirty.trailing_zeros() as usize;
            self.dirty &= self.dirty - 1;
            self.merged[port] = merge(&self.drivers[port], self.open_drains.0[port]);
            // From the weakest up, so that each strength overrides those before it.
            levels.0[port] = self.merged[port].iter().rfold(0, |weaker, drive| (weaker | drive.high) & !drive.low);
        }
        for net in &self.nets {
            let level = self.level_of(net);
            for &pin in net {
                levels.put(pin, level);
            }
        }
        levels
    }

    /// The level of pins that are joined, from the drivers of them all.
    fn level_of(&self, net: &[Pin]) -> bool {
        (0..STRENGTHS).rfold(false, |weaker, strength| {
            let any = |bits: fn(Drive) -> u8| {
                net.iter().any(|pin| bits(self.merged[usize::from(pin.port().0)][strength]) & pin.mask() != 0)
            };
            (weaker || any(|drive| drive.high)) && !any(|drive| drive.low)
        })
    }

    /// Makes `levels` the ones that devices see. The time is only worked out if it is recorded.
    pub fn commit(&mut self, levels: PinSet, nanoseconds: impl FnOnce() -> u64) {
        self.changed = levels ^ self.levels;
        self.levels = levels;
        if let Some(recording) = &mut self.recording {
            recording.push(PinChange { nanoseconds: nanoseconds(), levels });
        }
    }
}

/// Combines the drivers of one port into one drive for each strength.
fn merge(drivers: &[Driver], open_drains: u8) -> [Drive; STRENGTHS] {
    let taken = drivers.iter().fold(0, |taken, driver| taken | driver.drive.taken);
    let prioritised = drivers.iter().fold(0, |pins, driver| pins | driver.drive.prioritised);
    let mut merged = [Drive::default(); STRENGTHS];
    for &Driver { strength, drive, .. } in drivers {
        // A part on the board takes no pins, so it loses none and is no open drain.
        let lost = if strength == Strength::Port { taken } else { drive.taken & prioritised & !drive.prioritised };
        merged[strength as usize].high |= drive.high & !lost & !(drive.taken & open_drains);
        merged[strength as usize].low |= drive.low & !lost;
    }
    merged
}

#[cfg(test)]
mod tests {
    use super::*;

    const A: Port = Port(0);
    const B: Port = Port(1);

    fn settled(pins: &mut Pins) -> [u8; 2] {
        let levels = pins.resolve();
        pins.commit(levels, || 0);
        [pins.port(A), pins.port(B)]
    }

    #[test]
    fn the_stronger_driver_wins_and_a_peripheral_takes_pins_from_the_port() {
        let mut pins = Pins::default();
        pins.drive(0, Strength::OnChipPull, A, 0xFF, Drive::levels(0x0F, 0xFF));
        pins.drive(0, Strength::Port, A, 0xFF, Drive::levels(0x33, 0x30));
        assert_eq!(settled(&mut pins), [0x3C, 0]);
        pins.drive(1, Strength::Output, A, 0xFF, Drive::levels(0x01, 0x01).taking(0x13));
        assert_eq!(settled(&mut pins), [0x2F, 0]);
    }

    #[test]
    fn links_join_pins_through_each_other_until_one_opens() {
        let mut pins = Pins::default();
        pins.drive(0, Strength::Resistor, B, 0xFF, Drive::levels(0x07, 0xFF));
        pins.drive(0, Strength::Port, A, 0xFF, Drive::levels(0x01, 0x00));
        pins.link([B.pin(0), B.pin(1)], true);
        pins.link([A.pin(0), B.pin(0)], true);
        assert_eq!(settled(&mut pins), [0, 0x04]);
        pins.link([A.pin(0), B.pin(0)], false);
        assert_eq!(settled(&mut pins), [0, 0x07]);
        assert!(pins.rose(B.pin(1)) && !pins.rose(B.pin(2)));
    }
}
