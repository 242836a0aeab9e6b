//! The board's parts and controls, as the page draws them.

use super::responses::{self, ControlForm, Part, PartDisplay};
use crate::common::Diagnostic;
use crate::machine::{Control, ControlKind, ControlValues, Input, Machine, Readout, digits_text};

const MAX_MICROVOLTS: u32 = 5_000_000;

pub(super) fn part(name: &str, readout: &Readout) -> Option<Part> {
    let widened = |brightness: &[f32]| brightness.iter().map(|&share| share.into()).collect();
    let display = match readout {
        Readout::Leds { lit, brightness } => PartDisplay::Leds { lit: *lit, brightness: widened(brightness) },
        Readout::Digits { segments, brightness } => PartDisplay::Digits {
            segments: segments.clone(),
            brightness: widened(brightness),
            text: digits_text(segments),
        },
        Readout::Rgb(colour) => PartDisplay::Rgb { brightness: widened(colour) },
        Readout::Lcd(screen) => PartDisplay::Lcd {
            rows: screen.text(),
            codes: screen.codes.clone(),
            glyphs: screen.glyphs.map(Vec::from).into(),
            cursor: screen.cursor,
            underlines: screen.underlines_cursor,
            blinks: screen.blinks_cursor,
        },
        Readout::Tone { hertz } => PartDisplay::Speaker { hertz: *hertz },
        Readout::Sound { to_host, dsp, .. } => PartDisplay::Voices { ports: to_host.to_vec(), dsp: dsp.to_vec() },
        Readout::Relay { .. } | Readout::Outputs(_) | Readout::Calendar { .. } => {
            PartDisplay::Reading { text: readout.words() }
        }
        // Their controls show these.
        Readout::Key(_)
        | Readout::Switches { .. }
        | Readout::Button { .. }
        | Readout::Volts(_)
        | Readout::Celsius(_) => return None,
    };
    Some(Part { display, name: name.to_owned() })
}

fn highest_setting(control: &Control) -> u32 {
    match &control.settings {
        ControlValues::Words(words) => words.len().saturating_sub(1) as u32,
        ControlValues::Number(most) => *most,
        ControlValues::Volts => MAX_MICROVOLTS,
    }
}

pub(super) fn control(control: &Control) -> responses::Control {
    let (form, columns) = match control.form {
        ControlKind::Button => (ControlForm::Button, 0),
        ControlKind::Switch => (ControlForm::Switch, 0),
        ControlKind::Knob => (ControlForm::Knob, 0),
        ControlKind::Keypad { columns } => (ControlForm::Keypad, columns),
        ControlKind::Console => (ControlForm::Trainer, 3),
        ControlKind::Group => (ControlForm::Number, 0),
    };
    let words = match &control.settings {
        ControlValues::Words(words) => {
            words.iter().filter_map(|word| word.split('|').next()).map(String::from).collect()
        }
        _ => Vec::new(),
    };
    let is_volts = control.settings == ControlValues::Volts;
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
