//! The board's parts and controls, as the page draws them.

use super::responses::{self, ControlForm, Part, PartDisplay};
use crate::common::Diagnostic;
use crate::machine::{Control, Form, Input, Look, Machine, Settings, digits_text};

const MAX_MICROVOLTS: u32 = 5_000_000;

pub(super) fn part(name: &str, look: &Look) -> Option<Part> {
    let widened = |brightness: &[f32]| brightness.iter().map(|&share| share.into()).collect();
    let display = match look {
        Look::Leds { lit, brightness } => PartDisplay::Leds { lit: *lit, brightness: widened(brightness) },
        Look::Digits { segments, brightness } => PartDisplay::Digits {
            segments: segments.clone(),
            brightness: widened(brightness),
            text: digits_text(segments),
        },
        Look::Rgb(colour) => PartDisplay::Rgb { brightness: widened(colour) },
        Look::Lcd(screen) => PartDisplay::Lcd {
            rows: screen.text(),
            codes: screen.codes.clone(),
            glyphs: screen.glyphs.map(Vec::from).into(),
            cursor: screen.cursor,
            underlines: screen.underlines_cursor,
            blinks: screen.blinks_cursor,
        },
        Look::Tone { hertz } => PartDisplay::Speaker { hertz: *hertz },
        Look::Sound { to_host, dsp, .. } => PartDisplay::Voices { ports: to_host.to_vec(), dsp: dsp.to_vec() },
        Look::Relay { .. } | Look::Outputs(_) | Look::Calendar { .. } => PartDisplay::Reading { text: look.words() },
        // Their controls show these.
        Look::Key(_) | Look::Switches { .. } | Look::Button { .. } | Look::Volts(_) | Look::Celsius(_) => return None,
    };
    Some(Part { display, name: name.to_owned() })
}

fn highest_setting(control: &Control) -> u32 {
    match &control.settings {
        Settings::Words(words) => words.len().saturating_sub(1) as u32,
        Settings::Number(most) => *most,
        Settings::Volts => MAX_MICROVOLTS,
    }
}

pub(super) fn control(control: &Control) -> responses::Control {
    let (form, columns) = match control.form {
        Form::Button => (ControlForm::Button, 0),
        Form::Switch => (ControlForm::Switch, 0),
        Form::Knob => (ControlForm::Knob, 0),
        Form::Keypad { columns } => (ControlForm::Keypad, columns),
        Form::Console => (ControlForm::Trainer, 3),
        Form::Group => (ControlForm::Number, 0),
    };
    let words = match &control.settings {
        Settings::Words(words) => words.iter().filter_map(|word| word.split('|').next()).map(String::from).collect(),
        _ => Vec::new(),
    };
    let is_volts = control.settings == Settings::Volts;
    responses::Control { name: control.name.clone(), form, columns, words, most: highest_setting(control), is_volts }
}

/// Sets the control that has this place in the machine's list.
pub(super) fn input(machine: &Machine, index: u64, value: u64) -> Result<Input, Diagnostic> {
    let found = machine
        .controls()
        .into_iter()
        .nth(index as usize)
        .filter(|(_, control)| value <= highest_setting(control).into());
    found.map(|(id, _)| Input::Operate(id, value as u32)).ok_or_else(|| Diagnostic::error("there is no such setting"))
}
