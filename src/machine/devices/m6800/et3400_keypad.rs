//! The ET-3400's sixteen keys and its RESET key, pressed by `--drive` or by what is typed at the console.

use crate::common::Diagnostic;
use crate::common::document::Table;
use crate::machine::core::clock::{Cycle, NEVER};
use crate::machine::core::device::{Context, Device, PendingActivity, Status, View};
use crate::machine::core::inputs::{Control, ControlKind, ControlValues};
use crate::machine::core::netlist::Builder;
use crate::machine::core::pins::{Pin, Strength};

const SETTINGS: [&str; 18] = [
    "none", "0", "1|acca", "2|accb", "3|pc", "4|index", "5|cc", "6|sp", "7|rti", "8|ss", "9|br", "A|auto", "B|back",
    "C|chan", "D|do", "E|exam", "F|fwd", "reset",
];
const NONE: u32 = 0;
const RESET: u32 = 17;
/// How long a typed key is down, and then up. The monitor takes about 12 ms to believe either.
const STROKE_MILLISECONDS: u64 = 40;

#[derive(Clone)]
struct Keypad {
    name: String,
    reset: Option<Pin>,
    /// The key that is down, as an index into `SETTINGS`.
    pressed: u32,
    /// When a typed key comes up.
    release: Option<Cycle>,
    /// When the program first found no key down. The monitor ignores a key until it has seen a pause.
    seen_free: Option<Cycle>,
}

pub(in crate::machine) fn build(table: &Table, builder: &mut Builder) -> Result<Box<dyn Device>, Diagnostic> {
    builder.registers_at(table, 0..=0xFF)?;
    let reset = table.optional("reset", |pin| builder.pin(pin))?;
    Ok(Box::new(Keypad { name: builder.name.to_owned(), reset, pressed: NONE, release: None, seen_free: None }))
}

impl Keypad {
    fn press(&mut self, key: u32, context: &mut Context) {
        self.pressed = key;
        self.seen_free = None;
        if let Some(reset) = self.reset {
            context.drive_pin(Strength::Output, reset, (key == RESET).then_some(false), false);
        }
    }

    fn type_next_key(&mut self, stroke: Cycle, context: &mut Context) {
        let key_for = |typed: u8| match typed {
            b'R' | b'r' => Some(RESET),
            _ => char::from(typed).to_digit(16).map(|digit| digit + 1),
        };
        if let Some(key) = std::iter::from_fn(|| context.console.take_key()).find_map(key_for) {
            self.release = Some(context.now + stroke);
            self.press(key, context);
        }
    }
}

impl Device for Keypad {
    fn catch_up(&mut self, context: &mut Context) {
        if self.release.take_if(|time| *time <= context.now).is_some() {
            self.press(NONE, context);
        }
    }

    fn status(&self, _: View) -> Status {
        Status { next_event: self.release.unwrap_or(NEVER), ..Status::IDLE }
    }

    fn pending_activity(&self, _: View) -> PendingActivity {
        PendingActivity { busy: self.release.is_some(), ..PendingActivity::default() }
    }

    fn read(&mut self, offset: u16, context: &mut Context) -> u8 {
        context.is_repeatable = context.console.is_exhausted();
        if self.pressed == NONE {
            let stroke = context.clock.cycles_in(STROKE_MILLISECONDS, 1000);
            let has_paused = context.now >= *self.seen_free.get_or_insert(context.now) + stroke;
            if context.console.note_poll(context.now, *context.clock) && has_paused {
                self.type_next_key(stroke, context);
            }
        }
        self.peek(offset, context.view())
    }

    /// A low address line selects a column, and a key in it pulls the data line of its row low.
    fn peek(&self, offset: u16, _: View) -> u8 {
        let (column, row) = match self.pressed {
            NONE | RESET => return 0xFF,
            1 => (0, 5),
            key => ((key - 2) % 3, 4 - (key - 2) / 3),
        };
        if offset >> column & 1 == 0 { !(1 << row) } else { 0xFF }
    }

    fn controls(&self) -> Vec<Control> {
        let settings = ControlValues::Words(SETTINGS.map(str::to_owned).to_vec());
        vec![Control { name: self.name.clone(), form: ControlKind::Console, settings, value: self.pressed }]
    }

    fn operate(&mut self, _: usize, value: u32, context: &mut Context) {
        self.release = None;
        self.press(value, context);
    }
}
