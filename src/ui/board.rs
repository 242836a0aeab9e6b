//! The board's parts and controls, as the page draws them.

use serde_json::{Value, json};

use crate::common::Diagnostic;
use crate::machine::{Control, Form, Input, Look, Machine, Settings, digits_text};

const MAX_MICROVOLTS: u32 = 5_000_000;

pub(super) fn part(name: &str, look: &Look) -> Option<Value> {
    let mut part = match look {
        Look::Leds { lit, brightness } => json!({"kind": "leds", "lit": lit, "brightness": brightness}),
        Look::Digits { segments, brightness } => {
            json!({"kind": "digits", "segments": segments, "brightness": brightness, "text": digits_text(segments)})
        }
        Look::Rgb(colour) => json!({"kind": "rgb", "brightness": colour}),
        Look::Lcd(screen) => json!({
            "kind": "lcd", "rows": screen.text(), "codes": screen.codes, "glyphs": screen.glyphs,
            "cursor": screen.cursor, "underlines": screen.underlines_cursor, "blinks": screen.blinks_cursor,
        }),
        Look::Tone { hertz } => json!({"kind": "speaker", "hertz": hertz}),
        Look::Sound { to_host, dsp, .. } => json!({"kind": "voices", "ports": to_host, "dsp": &dsp[..]}),
        Look::Relay { .. } | Look::Outputs(_) | Look::Calendar { .. } => {
            json!({"kind": "reading", "text": look.words()})
        }
        // Their controls show these.
        Look::Key(_) | Look::Switches { .. } | Look::Button { .. } | Look::Volts(_) | Look::Celsius(_) => return None,
    };
    part["name"] = name.into();
    Some(part)
}

fn most(control: &Control) -> u32 {
    match &control.settings {
        Settings::Words(words) => words.len().saturating_sub(1) as u32,
        Settings::Number(most) => *most,
        Settings::Volts => MAX_MICROVOLTS,
    }
}

pub(super) fn control(control: &Control) -> Value {
    let (form, columns) = match control.form {
        Form::Button => ("button", 0),
        Form::Switch => ("switch", 0),
        Form::Knob => ("knob", 0),
        Form::Keypad { columns } => ("keypad", columns),
        Form::Console => ("trainer", 3),
        Form::Group => ("number", 0),
    };
    let words: Vec<&str> = match &control.settings {
        Settings::Words(words) => words.iter().filter_map(|word| word.split('|').next()).collect(),
        _ => Vec::new(),
    };
    let is_volts = control.settings == Settings::Volts;
    json!({"name": control.name, "form": form, "columns": columns, "words": words, "most": most(control), "isVolts": is_volts})
}

/// Sets the control that has this place in the machine's list.
pub(super) fn input(machine: &Machine, index: u64, value: u64) -> Result<Input, Diagnostic> {
    let found = machine.controls().into_iter().nth(index as usize).filter(|(_, control)| value <= most(control).into());
    found.map(|(id, _)| Input::Operate(id, value as u32)).ok_or_else(|| Diagnostic::error("there is no such setting"))
}
