//! Which key works which control. A terminal does not tell when a key comes up, so a press lasts a set time.

use std::collections::VecDeque;

use crate::machine::{Control, ControlId, ControlKind, ControlValues, Input, Machine};

/// Long enough for the usual debouncing, in nanoseconds.
const PRESS: u64 = 150_000_000;
const PAUSE: u64 = 100_000_000;
/// A key that comes again this soon is being held down.
const REPEAT: u64 = 60_000_000;
const MAX_TYPED_AHEAD: usize = 32;
const MAX_MICROVOLTS: u32 = 5_000_000;
const MICROVOLTS_IN_A_STEP: u32 = 250_000;

const BUTTON_KEYS: &str = "hjklzxvnm";
const SWITCH_KEYS: &str = "qwertyuiop";
/// Down and up, for each knob.
const KNOB_KEYS: &str = "-=[],.;'";

#[derive(Clone, Copy)]
enum Action {
    Press(u32),
    Toggle,
    Turn { is_up: bool },
}

#[derive(Default)]
pub(super) struct KeyBindings {
    bindings: Vec<(char, ControlId, Action)>,
    /// The keys of each control, or run of like controls, with the first and the last name.
    groups: Vec<(ControlKind, String, [String; 2])>,
    /// Presses that have been typed ahead.
    waiting: VecDeque<(ControlId, u32)>,
    /// What is down, and until when.
    held: Option<((ControlId, u32), u64)>,
    /// When the next press may begin.
    free_at: u64,
    last_key_at: u64,
}

impl KeyBindings {
    pub fn new(controls: &[(ControlId, Control)]) -> KeyBindings {
        let mut bindings = KeyBindings::default();
        // Keypads first, since their keys have names of their own.
        let (keypads, others): (Vec<_>, Vec<_>) =
            controls.iter().partition(|(_, it)| matches!(it.form, ControlKind::Keypad { .. }));
        for (id, control) in keypads.into_iter().chain(others) {
            let keys: String = bindings.bind(*id, control).into_iter().flatten().collect();
            match bindings.groups.last_mut() {
                _ if keys.is_empty() => {}
                Some((form @ (ControlKind::Button | ControlKind::Switch), all, [_, last])) if *form == control.form => {
                    all.push_str(&keys);
                    last.clone_from(&control.name);
                }
                _ => bindings.groups.push((control.form, keys, [control.name.clone(), control.name.clone()])),
            }
        }
        bindings
    }

    fn bind(&mut self, id: ControlId, control: &Control) -> Vec<Option<char>> {
        let mut first_free = |keys: &str, action| {
            let key = keys.chars().find(|&key| self.bindings.iter().all(|binding| binding.0 != key))?;
            self.bindings.push((key, id, action));
            Some(key)
        };
        match (control.form, &control.settings) {
            (ControlKind::Button, _) => vec![first_free(BUTTON_KEYS, Action::Press(1))],
            (ControlKind::Switch, _) => vec![first_free(SWITCH_KEYS, Action::Toggle)],
            (ControlKind::Knob, _) => [false, true].map(|is_up| first_free(KNOB_KEYS, Action::Turn { is_up })).to_vec(),
            (ControlKind::Keypad { .. }, ControlValues::Words(words)) => (words.iter().zip(0..).skip(1))
                .map(|(word, value)| first_free(&word.get(..1)?.to_ascii_lowercase(), Action::Press(value)))
                .collect(),
            _ => Vec::new(),
        }
    }

    pub fn legend(&self) -> Vec<(String, String)> {
        let describe = |(form, keys, [first, last]): &(ControlKind, String, [String; 2])| {
            let names = if first == last { first.clone() } else { format!("{first}-{last}") };
            (keys.clone(), if *form == ControlKind::Button { format!("{names} (Shift holds)") } else { names })
        };
        self.groups.iter().map(describe).collect()
    }

    pub fn press(&mut self, key: char, machine: &mut Machine) {
        let unshifted = if key == '+' { '=' } else { key.to_ascii_lowercase() };
        let bound = |key| self.bindings.iter().find(|binding| binding.0 == key).copied();
        let Some((_, id, action)) = bound(key).or(bound(unshifted)) else { return };
        let Some((_, control)) = machine.controls().into_iter().find(|(other, _)| *other == id) else { return };
        let now = machine.nanoseconds();
        // Keys that arrive together were pasted or typed ahead.
        let is_repeat = (1..REPEAT).contains(&(now - self.last_key_at));
        self.last_key_at = now;
        let value = match action {
            Action::Press(value) if control.form != ControlKind::Button || !key.is_ascii_uppercase() => {
                match &mut self.held {
                    Some((held, until)) if is_repeat && *held == (id, value) => *until = now + PRESS,
                    _ if is_repeat && self.waiting.back() == Some(&(id, value)) => {}
                    _ if self.waiting.len() < MAX_TYPED_AHEAD => self.waiting.push_back((id, value)),
                    _ => {}
                }
                return;
            }
            Action::Press(_) | Action::Toggle => u32::from(control.value == 0),
            Action::Turn { is_up } => {
                let (most, step) = match control.settings {
                    ControlValues::Number(most) => (most, 1),
                    _ => (MAX_MICROVOLTS, MICROVOLTS_IN_A_STEP),
                };
                if is_up { most.min(control.value + step) } else { control.value.saturating_sub(step) }
            }
        };
        machine.schedule(now, Input::Operate(id, value));
    }

    /// Lets go of what has been down long enough, and presses what is next.
    pub fn update(&mut self, machine: &mut Machine) {
        let now = machine.nanoseconds();
        if let Some(((id, _), _)) = self.held.take_if(|(_, until)| *until <= now) {
            machine.schedule(now, Input::Operate(id, 0));
            self.free_at = now + PAUSE;
        }
        if self.held.is_none()
            && now >= self.free_at
            && let Some((id, value)) = self.waiting.pop_front()
        {
            machine.schedule(now, Input::Operate(id, value));
            self.held = Some(((id, value), now + PRESS));
        }
    }
}
