//! Calls of macros, and the splitting of their arguments.

use super::lexical::Columns;
use super::parser::Parser;
use super::quotes;
use crate::asm::core::cursor::{Cursor, Word, is_blank};
use crate::asm::core::expand::{Call, Macro};
use crate::asm::core::problem::Checked;

impl Parser<'_> {
    /// Has the body of the macro that an `Operation::Macro` names read next.
    pub fn call_macro(&mut self, index: usize, name: Word, arguments: &[&str]) -> Checked {
        self.macro_calls += 1;
        let call = Call { called: &self.macros[index], arguments, serial: self.macro_calls, at: name.span };
        self.expander.call(&mut self.sources, &call, self.syntax.macro_parameter)
    }

    /// For a dialect that keeps its own macros, and puts their arguments in place by itself.
    /// Gives the serial number of the call.
    pub fn enter_macro(&mut self, called: &Macro, name: Word) -> Checked<u32> {
        self.macro_calls += 1;
        let call = Call { called, arguments: &[], serial: self.macro_calls, at: name.span };
        self.expander.call(&mut self.sources, &call, self.syntax.macro_parameter)?;
        Ok(call.serial)
    }

    /// Texts with commas between them. There is at least one, which may be empty.
    pub fn macro_arguments<'t>(&self, cursor: &mut Cursor<'t>) -> Vec<&'t str> {
        let mut after_unclosed = false;
        let mut arguments = vec![self.macro_argument(cursor, &mut after_unclosed)];
        while self.comma(cursor) {
            arguments.push(self.macro_argument(cursor, &mut after_unclosed));
        }
        arguments
    }

    /// The text up to a comma. Commas and blanks inside brackets or quotes belong to the text.
    /// `after_unclosed` keeps whether the call has had a character with no closing quote.
    pub fn macro_argument<'t>(&self, cursor: &mut Cursor<'t>, after_unclosed: &mut bool) -> &'t str {
        let start = *cursor;
        let columns = self.syntax.columns;
        let mut open_brackets = 0_usize;
        while let Some(byte) = cursor.peek() {
            let is_separator = byte == b',' || (is_blank(byte) && columns == Columns::Fields);
            if byte == b';' || (is_separator && open_brackets == 0) {
                break;
            }
            let before = *cursor;
            cursor.next_char();
            match byte {
                b'\'' if quotes::is_character_argument(start, before, columns, *after_unclosed) => {
                    cursor.next_char();
                    *after_unclosed |= !cursor.eat(b'\'');
                }
                b'(' | b'[' => open_brackets += 1,
                b')' | b']' => open_brackets = open_brackets.saturating_sub(1),
                b'"' | b'\'' => {
                    if let Some(closing) = cursor.rest().find(char::from(byte)) {
                        cursor.advance(closing + 1);
                    }
                }
                _ => {}
            }
        }
        cursor.word_since(start).text.trim_end()
    }
}
