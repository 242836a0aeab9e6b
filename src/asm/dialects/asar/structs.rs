//! Structs: labels that count from an address of their own, and store nothing.

use rustc_hash::FxHashMap;

use crate::asm::core::symbols::Definition;
use crate::asm::core::{Checked, Cursor, Parser, Problem, Span, Word, limits};
use crate::asm::dialects::shared::asar_family::labels::{self, EnclosingStruct};
use crate::asm::dialects::shared::asar_family::location::{self, Position};
use crate::asm::dialects::shared::asar_family::math;
use crate::asm::dialects::shared::asar_family::value::Value;
use crate::asm::dialects::shared::text::{self, keyword};

const ADDRESS_SPACE: i64 = limits::ADDRESS_SPACE as i64;

#[derive(Default)]
struct Structs {
    /// An extension is named `Parent.Extension`.
    defined: FxHashMap<String, Extent>,
    open: Option<OpenStruct>,
}

#[derive(Clone, Copy)]
struct Extent {
    start: i64,
    size: i64,
    /// Its extensions all start at its end, so only the largest counts.
    largest_extension: i64,
}

struct OpenStruct {
    name: String,
    span: Span,
    start: i64,
    /// Where the code goes on after it.
    before: Position,
}

fn find(parser: &mut Parser, name: Word) -> Checked<Extent> {
    let missing = || Problem::error(name.span, format!("there is no struct `{}` above this", name.text));
    parser.state::<Structs>().defined.get(name.text.trim_matches('"')).copied().ok_or_else(missing)
}

pub(super) fn size(parser: &mut Parser, name: Word) -> Checked<i64> {
    Ok(find(parser, name)?.size)
}

pub(super) fn size_with_extensions(parser: &mut Parser, name: Word) -> Checked<i64> {
    let extent = find(parser, name)?;
    Ok(extent.size + extent.largest_extension)
}

/// `struct name address`, or `struct name extends parent`.
pub(super) fn open(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let Word { text: own_name, span } = text::name(cursor)?;
    if let Some(open) = &parser.state::<Structs>().open {
        return Err(Problem::error(span, "structs cannot be nested").see(open.span, "this one has not ended"));
    }
    let mut name = own_name.to_owned();
    let mut start = 0;
    if keyword(cursor, "extends") {
        let parent = text::name(cursor)?;
        let extent = find(parser, parent)?;
        name = format!("{}.{own_name}", parent.text);
        start = extent.start + extent.size;
    } else if !cursor.after_blanks().at_end() {
        start = math::read_now(parser, cursor)?.rem_euclid(ADDRESS_SPACE);
    }
    let before = location::run_at(parser, start.into(), span)?;
    labels::define(parser, Word { text: &name, span }, Definition::Label)?;
    *parser.state() = EnclosingStruct(Some(name.clone()));
    parser.state::<Structs>().open = Some(OpenStruct { name, span, start, before });
    Ok(())
}

/// `endstruct`, or `endstruct align unit`.
pub(super) fn close(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let span = cursor.here();
    let Some(OpenStruct { name, start, before, .. }) = parser.state::<Structs>().open.take() else {
        return Err(Problem::error(span, "there is no `struct` to end"));
    };
    *parser.state() = EnclosingStruct(None);
    let end = Value::here(parser, span);
    location::return_to(parser, &before, span)?;
    let unit = if keyword(cursor, "align") { math::read_now(parser, cursor)?.clamp(1, ADDRESS_SPACE) } else { 1 };
    let length = end.now(parser, span)? as i64 - start;
    let size = (length + unit - 1) / unit * unit;
    let defined = &mut parser.state::<Structs>().defined;
    if let Some(parent) = name.split_once('.').and_then(|(parent, _)| defined.get_mut(parent)) {
        parent.largest_extension = parent.largest_extension.max(size);
    }
    defined.insert(name, Extent { start, size, largest_extension: 0 });
    Ok(())
}

pub(super) fn finish(parser: &mut Parser) {
    if let Some(open) = parser.state::<Structs>().open.take() {
        parser.report(Problem::error(open.span, "this `struct` never ends").help("close it with `endstruct`"));
    }
}
