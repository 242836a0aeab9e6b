//! The board's parts in words, and in the report's JSON.

use serde_json::{Value, json};

use super::hex;
use crate::machine::{Look, digits_text};

pub(super) fn json(look: &Look) -> Value {
    match look {
        Look::Sound { to_host, from_host, dsp } => {
            json!({"ports": to_host, "ports_in": from_host, "dsp": hex(&dsp[..])})
        }
        Look::Leds { lit, .. } => json!(lit),
        Look::Digits { segments, .. } => json!({"segments": segments, "text": digits_text(segments)}),
        Look::Rgb(colour) => {
            let [red, green, blue] = colour.map(|brightness| rounded(brightness.into()));
            json!({"red": red, "green": green, "blue": blue})
        }
        Look::Lcd(screen) => json!(screen.text()),
        Look::Key(key) => json!(key),
        Look::Switches { levels, .. } => json!(levels),
        Look::Button { .. } | Look::Relay { .. } => json!(look.words()),
        Look::Tone { hertz: number } | Look::Volts(number) | Look::Celsius(number) => json!(rounded(*number)),
        Look::Outputs(volts) => json!(volts.map(rounded)),
        Look::Calendar { time, is_running } => json!({"time": time, "running": is_running}),
    }
}

fn rounded(number: f64) -> f64 {
    (number * 1000.0).round() / 1000.0
}

/// What is shown when a run ends: the displays, and the other outputs that the program has used.
pub(in crate::cli) fn summary(name: &str, look: &Look) -> Option<String> {
    let is_shown = match look {
        Look::Leds { .. } | Look::Digits { .. } | Look::Lcd(_) => true,
        Look::Rgb(colour) => *colour != [0.0; 3],
        Look::Tone { hertz } => *hertz > 0.0,
        Look::Outputs(volts) => *volts != [0.0; 2],
        Look::Relay { is_on: is_used } | Look::Calendar { is_running: is_used, .. } => *is_used,
        _ => false,
    };
    let indent = format!("\n{}  ", " ".repeat(name.chars().count()));
    is_shown.then(|| format!("{name}: {}", look.words().replace('\n', &indent)))
}
