//! Where bytes are stored and where they run: `org`, `base`, `skip`, `pushpc`, `arch` and the blocks of an upload.

use super::data::append_values;
use super::text::{choice, keyword};
use super::value::Value;
use crate::asm::expression::Binary::{Add, Remainder, Subtract};
use crate::asm::parse::{Cursor, Parser};
use crate::asm::program::Kind;
use crate::asm::report::{Checked, Problem};
use crate::asm::source::Span;
use crate::asm::symbols::SymbolId;

#[derive(Default)]
pub(super) struct Place {
    architecture: Architecture,
    saved: Vec<Position>,
    saved_bases: Vec<Value>,
    block: Option<OpenBlock>,
    /// Where an upload of `arch spc700-inline` starts to run.
    start: Option<Value>,
}

#[derive(Default, Clone, Copy)]
enum Architecture {
    /// asar would take the 65816, but a source that is given to this assembler is for the SPC700.
    #[default]
    Unnamed,
    Spc700,
    /// Each `org` starts a block of an upload.
    Inline(Span),
    Other,
}

pub(super) struct Position {
    stored_at: Value,
    pub runs_at: Value,
}

/// A part of an upload, which starts with its length and its address.
struct OpenBlock {
    end: SymbolId,
    opener: Span,
}

pub(super) fn is_for_spc700(parser: &Parser) -> bool {
    parser.asar.place.block.is_some() || !matches!(parser.asar.place.architecture, Architecture::Other)
}

fn append(
    parser: &mut Parser,
    kind: fn(crate::asm::expression::Expression) -> Kind,
    value: Value,
    span: Span,
) -> Checked {
    let value = parser.store(value, span)?;
    parser.append(kind(value), span);
    Ok(())
}

/// Also ends any `base`.
fn leave(parser: &mut Parser, span: Span) -> Checked<Position> {
    let runs_at = parser.here(span);
    append(parser, Kind::RunOffset, 0.into(), span)?;
    Ok(Position { stored_at: parser.here(span), runs_at })
}

pub(super) fn run_at(parser: &mut Parser, address: Value, span: Span) -> Checked<Position> {
    let before = leave(parser, span)?;
    append(parser, Kind::RunOffset, address.with(Subtract, before.stored_at.clone()), span)?;
    Ok(before)
}

pub(super) fn stored_at(parser: &mut Parser, span: Span) -> Checked<Value> {
    let here = parser.here(span);
    Ok(run_at(parser, here, span)?.stored_at)
}

pub(super) fn go_to(parser: &mut Parser, position: &Position, span: Span) -> Checked {
    let stored_at = position.stored_at.moved_to(span);
    append(parser, Kind::Origin, stored_at.clone(), span)?;
    append(parser, Kind::RunOffset, position.runs_at.moved_to(span).with(Subtract, stored_at), span)
}

pub(in crate::asm) fn origin(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let (address, span) = parser.math(cursor)?;
    if let Architecture::Inline(_) = parser.asar.place.architecture {
        close_block(parser, span)?;
        return open_block(parser, address, span);
    }
    if let Some(block) = &parser.asar.place.block {
        return Err(Problem::error(span, "an `spcblock` has one address").see(block.opener, "it is given here"));
    }
    append(parser, Kind::RunOffset, 0.into(), span)?;
    append(parser, Kind::Origin, address, span)
}

pub(in crate::asm) fn base(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    if keyword(cursor, "off") {
        return leave(parser, cursor.here()).map(drop);
    }
    let (address, span) = parser.math(cursor)?;
    run_at(parser, address, span).map(drop)
}

/// A count of bytes, or `align unit offset n` for as many as lead there.
pub(super) fn distance(parser: &mut Parser, cursor: &mut Cursor) -> Checked<(Value, Span)> {
    if !keyword(cursor, "align") {
        return parser.math(cursor);
    }
    let (unit, span) = parser.math(cursor)?;
    let offset = if keyword(cursor, "offset") { parser.math(cursor)?.0 } else { 0.into() };
    let unit = unit.clone().select(unit, 1.into());
    let is_spcasm = parser.asar.is_spcasm;
    let (inside, beyond) = if is_spcasm { (0.into(), offset) } else { (offset, 0.into()) };
    let rest = inside.with(Subtract, parser.here(span)).with(Remainder, unit.clone());
    Ok((rest.with(Add, unit.clone()).with(Remainder, unit).with(Add, beyond), span))
}

pub(in crate::asm) fn skip(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let (distance, span) = distance(parser, cursor)?;
    if let Architecture::Inline(_) = parser.asar.place.architecture {
        let address = parser.here(span).with(Add, distance);
        close_block(parser, span)?;
        return open_block(parser, address, span);
    }
    let address = stored_at(parser, span)?.with(Add, distance);
    append(parser, Kind::Origin, address, span)
}

pub(super) fn pulled<T>(stack: &mut Vec<T>, pusher: &str, cursor: &Cursor) -> Checked<T> {
    stack.pop().ok_or_else(|| Problem::error(cursor.here(), format!("there is no `{pusher}` left to return to")))
}

pub(in crate::asm) fn push(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let position = leave(parser, cursor.here())?;
    parser.asar.place.saved.push(position);
    Ok(())
}

pub(in crate::asm) fn pull(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let position = pulled(&mut parser.asar.place.saved, "pushpc", cursor)?;
    go_to(parser, &position, cursor.here())
}

pub(in crate::asm) fn push_base(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let here = parser.here(cursor.here());
    parser.asar.place.saved_bases.push(here);
    Ok(())
}

pub(in crate::asm) fn pull_base(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let address = pulled(&mut parser.asar.place.saved_bases, "pushbase", cursor)?;
    run_at(parser, address.moved_to(cursor.here()), cursor.here()).map(drop)
}

pub(in crate::asm) fn architecture(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let start = *cursor;
    let name = cursor.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
    let architecture = match (&*name.text.to_ascii_lowercase(), parser.asar.is_spcasm) {
        ("spc700" | "spc700-raw", _) => Architecture::Spc700,
        ("spc700-inline", false) => Architecture::Inline(name.span),
        ("65816" | "superfx", false) => Architecture::Other,
        _ => return Err(start.expected("`spc700`")),
    };
    end_inline_upload(parser)?;
    parser.asar.place.architecture = architecture;
    Ok(())
}

fn open_block(parser: &mut Parser, address: Value, span: Span) -> Checked {
    let end = parser.program.symbols.temporary_label(span);
    append_values(parser, 2, [Value::symbol(end, span).with(Subtract, address.clone()), address.clone()], span)?;
    parser.asar.place.block = Some(OpenBlock { end, opener: span });
    run_at(parser, address, span).map(drop)
}

fn close_block(parser: &mut Parser, span: Span) -> Checked {
    let Some(block) = parser.asar.place.block.take() else { return Ok(()) };
    parser.append(Kind::Label(block.end), span);
    leave(parser, span).map(drop)
}

fn end_inline_upload(parser: &mut Parser) -> Checked {
    let Architecture::Inline(span) = parser.asar.place.architecture else { return Ok(()) };
    close_block(parser, span)?;
    let start = parser.asar.place.start.take().map_or(0.into(), |start| start.moved_to(span));
    append_values(parser, 2, [0.into(), start], span)
}

/// `spcblock address`
pub(in crate::asm) fn block(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let (address, span) = parser.math(cursor)?;
    if !cursor.after_blanks().at_end() {
        choice(cursor, &["nspc"])?;
    }
    if let Some(block) = &parser.asar.place.block {
        return Err(Problem::error(span, "blocks cannot be nested").see(block.opener, "this one has not ended"));
    }
    if let Architecture::Unnamed = parser.asar.place.architecture {
        parser.asar.place.architecture = Architecture::Other;
    }
    open_block(parser, address, span)
}

/// `endspcblock execute address`
pub(in crate::asm) fn end_block(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    if parser.asar.place.block.is_none() {
        return Err(Problem::error(cursor.here(), "there is no `spcblock` to end"));
    }
    let span = cursor.here();
    close_block(parser, span)?;
    let start = match keyword(cursor, "execute") {
        true => Some(parser.math(cursor)?),
        false => parser.asar.place.start.take().map(|start| (start.moved_to(span), span)),
    };
    start.map_or(Ok(()), |(start, span)| append_values(parser, 2, [0.into(), start], span))
}

/// asar's has an address, which ends an upload. spcasm's marks the entry point.
pub(in crate::asm) fn start_position(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    if parser.asar.is_spcasm {
        let here = parser.here(cursor.here());
        parser.program.entry = Some(parser.store(here, cursor.here())?);
    } else {
        parser.asar.place.start = Some(parser.math(cursor)?.0);
    }
    Ok(())
}

pub(super) fn finish(parser: &mut Parser) {
    if let Err(problem) = end_inline_upload(parser) {
        parser.report(problem);
    }
    if let Some(block) = parser.asar.place.block.take() {
        parser.report(Problem::error(block.opener, "this `spcblock` never ends").help("close it with `endspcblock`"));
    }
}
