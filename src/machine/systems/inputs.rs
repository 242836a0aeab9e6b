//! Giving a machine inputs, which users write as `PA0=1`, `PC=0x55`, `PA7=1kHz`, `AN3=2.5` or `SW5=down`.

use super::machine::Machine;
use crate::common::{Diagnostic, number};
use crate::machine::core::inputs::{Control, ControlId, ControlValues, Input, Wave};
use crate::machine::core::pins::{Pin, SUPPLY_MICROVOLTS};

const MAX_WAVE_HERTZ: u64 = 25_000_000;
/// Each edge is an event, so a wave that is far quicker than the bus would stall the run.
const MAX_WAVES_PER_CYCLE: u64 = 50;

impl Machine {
    pub fn controls(&self) -> Vec<(ControlId, Control)> {
        self.system.board.controls()
    }

    /// Makes `input` happen at a time, or at once if that has passed. Inputs for one time keep their order.
    pub fn schedule(&mut self, nanoseconds: u64, input: Input) {
        self.system.board.schedule(nanoseconds, input);
        self.system.board.catch_up(self.system.now);
    }

    /// Says whether someone may work the controls at any time, so that waiting for them is not the end of a run.
    pub fn set_attended(&mut self, is_attended: bool) {
        self.system.board.is_attended = is_attended;
    }

    /// `name` is a control, a pin or a port, and is looked for in that order.
    pub fn parse_input(&self, name: &str, value: &str) -> Result<Input, Diagnostic> {
        let name = name.trim();
        let value = value.trim();
        let refuse = |choices: String| Diagnostic::error(format!("{name} cannot be set to `{value}`")).help(choices);
        let controls = self.controls();
        if let Some((id, control)) = controls.iter().find(|(_, control)| control.name.eq_ignore_ascii_case(name)) {
            return control
                .setting(value)
                .map(|value| Input::Operate(*id, value))
                .ok_or_else(|| refuse(control.choices()));
        }
        if let Some(pin) = self.pin_names().find(name) {
            let is_analogue = name.get(..2).is_some_and(|start| start.eq_ignore_ascii_case("AN"));
            let most = MAX_WAVE_HERTZ.min(MAX_WAVES_PER_CYCLE * self.clock().hertz_at_reset());
            return pin_input(pin, value, is_analogue, most).ok_or_else(|| {
                let wave = format!("a square wave's frequency such as 1kHz, up to {most}Hz");
                refuse(format!("write 0, 1, z to let go, volts from 0V to 5V, or {wave}"))
            });
        }
        let upper = name.to_ascii_uppercase();
        let letter =
            ["PORT", "PT"].iter().find_map(|prefix| upper.strip_prefix(prefix)).map(|letter| format!("P{letter}"));
        if let Some(port) = [Some(upper), letter].iter().flatten().find_map(|name| self.pin_names().find_port(name)) {
            let levels = number::parse(value).and_then(|levels| u8::try_from(levels).ok());
            return levels.map(|levels| Input::Levels(port, levels)).ok_or_else(|| refuse("write a byte".into()));
        }
        let names = controls.iter().map(|(_, control)| control.name.as_str());
        let names: Vec<&str> = names.chain(self.pin_names().all().map(|(name, _)| name)).collect();
        let error = Diagnostic::error(format!("this machine has no pin or part `{name}`"));
        Err(error.suggest_or(name, names.iter().copied(), |error| match names[..] {
            [] => error.help("it has none at all: choose another with --machine"),
            _ => error.help(format!("it has {}", names.join(", "))),
        }))
    }
}

fn pin_input(pin: Pin, value: &str, is_analogue: bool, most_hertz: u64) -> Option<Input> {
    let hertz = number::quantity(value, number::HERTZ).filter(|hertz| (1..=most_hertz).contains(hertz));
    Some(match value.to_ascii_lowercase().as_str() {
        "0" | "low" => Input::Level(pin, Some(false)),
        "1" if !is_analogue => Input::Level(pin, Some(true)),
        "high" => Input::Level(pin, Some(true)),
        "z" => Input::Level(pin, None),
        _ => match hertz {
            Some(hertz) => Input::Wave(Wave::new(pin, hertz)),
            None => Input::Microvolts(pin, microvolts(value)?),
        },
    })
}

/// `2.5`, `2.5V`, `300mV`, or `50%` of the supply.
fn microvolts(text: &str) -> Option<u32> {
    let units = [("V", 1_000_000), ("mV", 1_000), ("percent", u64::from(SUPPLY_MICROVOLTS) / 100)];
    let with_unit = if text.ends_with(char::is_alphabetic) { text.to_owned() } else { format!("{text}V") };
    let microvolts = number::quantity(&with_unit.replace("%V", "percent"), &units)?;
    u32::try_from(microvolts).ok().filter(|&microvolts| microvolts <= SUPPLY_MICROVOLTS)
}

impl Control {
    fn setting(&self, text: &str) -> Option<u32> {
        match &self.settings {
            ControlValues::Words(words) => {
                let is_meant = |word: &String| word.split('|').any(|spelling| spelling.eq_ignore_ascii_case(text));
                words.iter().position(is_meant).map(|index| index as u32)
            }
            ControlValues::Number(most) => {
                number::parse(text).and_then(|value| u32::try_from(value).ok()).filter(|value| value <= most)
            }
            ControlValues::Volts => microvolts(text),
        }
    }

    fn choices(&self) -> String {
        match &self.settings {
            ControlValues::Words(words) => {
                let words: Vec<&str> = words.iter().filter_map(|word| word.split('|').next()).collect();
                format!("the choices are {}", words.join(", "))
            }
            ControlValues::Number(most) => format!("write a number from 0 to {most}"),
            ControlValues::Volts => "write volts from 0 to 5, or a share such as 50%".to_owned(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn voltages() {
        let read = ["2.5", "2.5V", "2500 mV", "50%", "5.1", "-1", "V", ""].map(microvolts);
        assert_eq!(read, [[Some(2_500_000); 4], [None; 4]].concat()[..]);
    }
}
