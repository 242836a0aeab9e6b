//! spcasm's macros, whose arguments are values, and which may be called above their definitions.

use rustc_hash::FxHashMap;

use crate::asm::core::expand::LineStart;
use crate::asm::core::parse::Body;
use crate::asm::core::source::{FileId, LineId};
use crate::asm::core::{Checked, Cursor, Parser, Word};
use crate::asm::dialects::shared::asar_family::value::{Argument, Value};
use crate::asm::dialects::shared::asar_family::{macros, math};
use crate::asm::dialects::shared::text::{self, is_in_name, keyword};

/// Where the macros of the files that have been opened are written, whether or not reading has come so far.
#[derive(Default)]
struct MacroIndex {
    files_searched: usize,
    places: FxHashMap<String, Place>,
}

#[derive(Clone, Copy)]
struct Place {
    file: FileId,
    /// The line of `macro`.
    opener: LineStart,
    /// The offset of the line of `endmacro`.
    end: usize,
}

/// It is no error to meet a definition twice: it may have been found ahead of its line, or be included again.
pub(super) fn define(parser: &mut Parser, _: Option<Word>, cursor: &mut Cursor, body: Body) -> Checked {
    macros::define(parser, cursor, body.lines, true)
}

pub(super) fn call(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let name = text::name(cursor)?;
    if !macros::is_defined(parser, name.text) {
        define_ahead(parser, name)?;
    }
    macros::call(parser, name, cursor, arguments)
}

/// The last may have a comma after it.
fn arguments(parser: &mut Parser, cursor: &mut Cursor) -> Checked<Vec<Argument>> {
    let mut arguments = Vec::new();
    loop {
        let (value, _) = math::read(parser, cursor)?;
        arguments.push(Argument::Value(value));
        if !cursor.eat_spaced(b',') || cursor.peek() == Some(b')') {
            return Ok(arguments);
        }
    }
}

/// The value of `<name>`.
pub(super) fn parameter(parser: &mut Parser, cursor: &mut Cursor) -> Checked<Value> {
    let start = *cursor;
    cursor.advance(1);
    let name = text::name(cursor)?;
    cursor.expect(b'>')?;
    match macros::current_call(parser).and_then(|call| call.argument(name.text)) {
        Some(Argument::Value(value)) => Ok(value.moved_to(cursor.since(start))),
        _ => Err(macros::no_such_parameter(name.text, name.span)),
    }
}

/// Defines the macro, if it is written in one of the files that have been opened.
fn define_ahead(parser: &mut Parser, name: Word) -> Checked {
    for file in parser.state::<MacroIndex>().files_searched..parser.sources().files.len() {
        let text = parser.sources().files[file].text.clone();
        parser.state::<MacroIndex>().add_file(file as FileId, &text, name.span.line);
    }
    let Some(&place) = parser.state::<MacroIndex>().places.get(name.text) else { return Ok(()) };
    let (line, body) = parser.block_in(place.file, place.opener, place.end);
    let text = parser.sources().line(line).trim_end().to_owned();
    let mut cursor = Cursor::new(line, &text);
    keyword(&mut cursor, "macro");
    macros::define(parser, &mut cursor, body, true)
}

impl MacroIndex {
    /// A cursor must belong to a line, and `any_line` will do, since nothing is reported from here.
    fn add_file(&mut self, file: FileId, text: &str, any_line: LineId) {
        let mut offset = 0;
        let mut open = None;
        for (number, line) in (1..).zip(text.split_inclusive('\n')) {
            let mut cursor = Cursor::new(any_line, line);
            if keyword(&mut cursor, "macro") {
                open = Some((cursor.take_while(is_in_name).text, LineStart { offset, number }));
            } else if keyword(&mut cursor, "endmacro")
                && let Some((name, opener)) = open.take()
            {
                self.places.entry(name.to_owned()).or_insert(Place { file, opener, end: offset });
            }
            offset += line.len();
        }
        self.files_searched += 1;
    }
}
