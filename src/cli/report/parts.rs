//! The board's parts in words, and in the report's JSON.

use serde_json::{Value, json};

use super::hex;
use crate::machine::{Readout, digits_text};

pub(super) fn json(readout: &Readout) -> Value {
    match readout {
        Readout::Sound { to_host, from_host, dsp } => {
            json!({"ports": to_host, "ports_in": from_host, "dsp": hex(&dsp[..])})
        }
        Readout::Leds { lit, .. } => json!(lit),
        Readout::Digits { segments, .. } => json!({"segments": segments, "text": digits_text(segments)}),
        Readout::Rgb(colour) => {
            let [red, green, blue] = colour.map(|brightness| rounded(brightness.into()));
            json!({"red": red, "green": green, "blue": blue})
        }
        Readout::Lcd(screen) => json!(screen.text()),
        Readout::Key(key) => json!(key),
        Readout::Switches { levels, .. } => json!(levels),
        Readout::Button { .. } | Readout::Relay { .. } => json!(readout.words()),
        Readout::Tone { hertz: number } | Readout::Volts(number) | Readout::Celsius(number) => json!(rounded(*number)),
        Readout::Outputs(volts) => json!(volts.map(rounded)),
        Readout::Calendar { time, is_running } => json!({"time": time, "running": is_running}),
    }
}

fn rounded(number: f64) -> f64 {
    (number * 1000.0).round() / 1000.0
}

/// What is shown when a run ends: the displays, and the other outputs that the program has used.
pub(in crate::cli) fn summary(name: &str, readout: &Readout) -> Option<String> {
    let is_shown = match readout {
        Readout::Leds { .. } | Readout::Digits { .. } | Readout::Lcd(_) => true,
        Readout::Rgb(colour) => *colour != [0.0; 3],
        Readout::Tone { hertz } => *hertz > 0.0,
        Readout::Outputs(volts) => *volts != [0.0; 2],
        Readout::Relay { is_on: is_used } | Readout::Calendar { is_running: is_used, .. } => *is_used,
        _ => false,
    };
    let indent = format!("\n{}  ", " ".repeat(name.chars().count()));
    is_shown.then(|| format!("{name}: {}", readout.words().replace('\n', &indent)))
}
