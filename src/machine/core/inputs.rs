//! What the user does to a machine from outside: levels and voltages on pins, and the controls of its parts.

use super::pins::{Pin, Port};

/// A switch, key or knob.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Control {
    pub name: String,
    pub form: ControlKind,
    pub settings: ControlValues,
    /// The setting that it has now.
    pub value: u32,
}

impl Control {
    /// Its setting, as `--drive` would take it.
    pub fn reading(&self) -> String {
        match &self.settings {
            ControlValues::Words(words) => {
                words.get(self.value as usize).and_then(|word| word.split('|').next()).unwrap_or_default().to_owned()
            }
            ControlValues::Number(_) => format!("${:02X}", self.value),
            ControlValues::Volts => format!("{}V", f64::from(self.value) / 1e6),
        }
    }
}

/// How a front end should draw and work a control.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ControlKind {
    /// It springs back.
    Button,
    /// It stays where it is put.
    Switch,
    Knob,
    /// After the setting at rest come its keys, row by row.
    Keypad {
        columns: usize,
    },
    /// A keypad that is the machine's console, so that typing presses its keys.
    Console,
    /// Several switches or lines that are set at once, as a number.
    Group,
}

/// What a control can be set to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ControlValues {
    /// The value counts into them. Each has one or more spellings, between `|`s, and the first is the state at rest.
    Words(Vec<String>),
    /// From zero to this.
    Number(u32),
    /// The value is in microvolts.
    Volts,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ControlId {
    pub(in crate::machine) device: usize,
    pub(in crate::machine) index: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Input {
    /// `None` lets go of the pin.
    Level(Pin, Option<bool>),
    Levels(Port, u8),
    Microvolts(Pin, u32),
    Wave(Wave),
    Operate(ControlId, u32),
}

/// A square wave that begins with a rising edge, and goes on until the pin is given something else.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Wave {
    pub(in crate::machine) pin: Pin,
    hertz: u64,
    /// The edges so far.
    pub(in crate::machine) edges: u64,
}

impl Wave {
    pub(in crate::machine) fn new(pin: Pin, hertz: u64) -> Wave {
        Wave { pin, hertz, edges: 0 }
    }

    /// The wave at its next edge, and the nanoseconds until then, rounded so that the errors do not add up.
    pub(in crate::machine) fn next(self) -> (Wave, u64) {
        let time_of = |edge: u64| edge * 500_000_000 / self.hertz;
        let within_second = self.edges % (2 * self.hertz);
        (Wave { edges: self.edges + 1, ..self }, time_of(within_second + 1) - time_of(within_second))
    }
}
