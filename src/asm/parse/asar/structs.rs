//! asar's structs: labels that count from an address of their own, and store nothing.

use rustc_hash::FxHashMap;

use super::labels;
use super::place::{self, Position};
use super::text::{self, keyword};
use crate::asm::parse::{Cursor, Parser, Word};
use crate::asm::report::{Checked, Problem};
use crate::asm::source::Span;
use crate::asm::symbols::Definition;

#[derive(Default)]
pub(super) struct Structs {
    /// An extension is named `Parent.Extension`.
    defined: FxHashMap<String, Extent>,
    open: Option<Open>,
}

struct Extent {
    start: i64,
    size: i64,
    largest_extension: i64,
}

struct Open {
    name: String,
    span: Span,
    start: i64,
    before: Position,
}

impl Structs {
    pub fn open_name(&self) -> Option<&str> {
        self.open.as_ref().map(|open| open.name.as_str())
    }

    fn find(&self, name: Word) -> Checked<&Extent> {
        let missing = || Problem::error(name.span, format!("there is no struct `{}` above this", name.text));
        self.defined.get(name.text.trim_matches('"')).ok_or_else(missing)
    }

    pub fn size_of(&self, name: Word, with_extensions: bool) -> Checked<i64> {
        self.find(name).map(|it| it.size + if with_extensions { it.largest_extension } else { 0 })
    }
}

/// `struct name address`, or `struct name extends parent`.
pub(in crate::asm) fn open(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let Word { text, span } = text::name(cursor)?;
    if let Some(open) = &parser.asar.structs.open {
        return Err(Problem::error(span, "structs cannot be nested").see(open.span, "this one has not ended"));
    }
    let (name, start) = if keyword(cursor, "extends") {
        let parent = text::name(cursor)?;
        let extent = parser.asar.structs.find(parent)?;
        (format!("{}.{text}", parent.text), extent.start + extent.size)
    } else {
        (text.to_owned(), if cursor.after_blanks().at_end() { 0 } else { parser.math_now(cursor)? & 0xFF_FFFF })
    };
    let before = place::run_at(parser, start.into(), span)?;
    labels::define(parser, Word { text: &name, span }, false, Definition::Label)?;
    parser.asar.structs.open = Some(Open { name, span, start, before });
    Ok(())
}

/// `endstruct align unit`
pub(in crate::asm) fn close(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let span = cursor.here();
    let Open { name, start, before, .. } =
        parser.asar.structs.open.take().ok_or_else(|| Problem::error(span, "there is no `struct` to end"))?;
    let end = parser.here(span);
    place::go_to(parser, &before, span)?;
    let unit = if keyword(cursor, "align") { parser.math_now(cursor)?.clamp(1, 1 << 24) } else { 1 };
    let size = (parser.now(&end, span)? as i64 - start + unit - 1) / unit * unit;
    let defined = &mut parser.asar.structs.defined;
    if let Some(parent) = name.split_once('.').and_then(|(parent, _)| defined.get_mut(parent)) {
        parent.largest_extension = parent.largest_extension.max(size);
    }
    defined.insert(name, Extent { start, size, largest_extension: 0 });
    Ok(())
}

pub(super) fn finish(parser: &mut Parser) {
    if let Some(open) = parser.asar.structs.open.take() {
        parser.report(Problem::error(open.span, "this `struct` never ends").help("close it with `endstruct`"));
    }
}
