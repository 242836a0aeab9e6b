//! What the source itself has to say, once every symbol has its value.

use super::Emitter;
use crate::asm::program::{Piece, Tone};
use crate::asm::report::{Problem, Warning};

impl Emitter<'_> {
    pub(super) fn tell_messages(&mut self) {
        for message in &self.program.messages {
            if self.report.is_stopped() || message.unless.is_some_and(|condition| self.value(condition) != Some(0)) {
                continue;
            }
            let mut text = String::new();
            for piece in &message.pieces {
                text += &match *piece {
                    Piece::Text(ref words) => words.clone(),
                    Piece::Number { value, radix, width } => match (self.value(value).unwrap_or(0), radix) {
                        (value, 2) => format!("{value:0width$b}"),
                        (value, 16) => format!("{value:0width$X}"),
                        (value, _) => format!("{value:0width$}"),
                    },
                };
            }
            self.tell(match message.tone {
                Tone::Error => Problem::error(message.span, text),
                Tone::Warning => Problem::warning(Warning::User, message.span, text),
                Tone::Print => Problem::warning(Warning::Print, message.span, text),
            });
        }
    }
}
