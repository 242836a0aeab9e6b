//! A matrix keypad, in which a key joins its row to its column.

use crate::common::Diagnostic;
use crate::common::document::Table;
use crate::machine::core::device::{Context, Device, View};
use crate::machine::core::inputs::{Control, ControlKind, ControlValues};
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::Pin;
use crate::machine::core::readout::Readout;

#[derive(Clone)]
struct Keypad {
    name: String,
    rows: Vec<Pin>,
    columns: Vec<Pin>,
    /// Row by row.
    legends: Vec<char>,
    pressed: Option<usize>,
}

pub(in crate::machine::devices) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    let rows = builder.pins(table.need("rows")?, 1..=8)?;
    let columns = builder.pins(table.need("columns")?, 1..=8)?;
    let keys = table.need("keys")?;
    let lines = keys.items().into_iter().map(|row| row.text()).collect::<Result<Vec<_>, _>>()?;
    let legends: Vec<char> = lines.concat().chars().collect();
    if lines.len() != rows.len() || lines.iter().any(|line| line.chars().count() != columns.len()) {
        return Err(keys.expected(&format!("a list of {} rows, each of {} characters", rows.len(), columns.len())));
    }
    let is_repeated = |index: usize| legends[..index].iter().any(|other| other.eq_ignore_ascii_case(&legends[index]));
    let is_usable = |legend: char| !legend.is_control() && !legend.is_whitespace() && !"|@".contains(legend);
    if (0..legends.len()).any(|index| is_repeated(index) || !is_usable(legends[index])) {
        return Err(keys.error("each key needs a character of its own, other than a space, `|` or `@`"));
    }
    Ok(Box::new(Keypad { name: builder.name.to_owned(), rows, columns, legends, pressed: None }))
}

impl Keypad {
    fn contact(&self, key: usize) -> [Pin; 2] {
        [self.rows[key / self.columns.len()], self.columns[key % self.columns.len()]]
    }
}

impl Device for Keypad {
    fn controls(&self) -> Vec<Control> {
        let spellings = |&legend: &char| match legend {
            '*' => "*|star".to_owned(),
            '#' => "#|hash".to_owned(),
            _ => legend.to_string(),
        };
        let words = ["none|up|released".to_owned()].into_iter().chain(self.legends.iter().map(spellings));
        vec![Control {
            name: self.name.clone(),
            form: ControlKind::Keypad { columns: self.columns.len() },
            settings: ControlValues::Words(words.collect()),
            value: self.pressed.map_or(0, |key| key as u32 + 1),
        }]
    }

    fn operate(&mut self, _: usize, value: u32, context: &mut Context) {
        let pressed = (value as usize).checked_sub(1).filter(|&key| key < self.legends.len());
        if let Some(key) = self.pressed {
            context.pins.link(self.contact(key), false);
        }
        self.pressed = pressed;
        if let Some(key) = pressed {
            context.pins.link(self.contact(key), true);
        }
    }

    fn readout(&self, _: View) -> Option<Readout> {
        Some(Readout::Key(self.pressed.map(|key| self.legends[key])))
    }
}
