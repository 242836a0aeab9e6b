//! Where bytes are stored, and where they run.
//!
//! Labels have the addresses at which their bytes run. So to learn where the next byte is stored, the run offset is set
//! to zero for the length of one label.

use super::math;
use super::rules::Rules;
use super::value::Value;
use crate::asm::core::expression::Binary::{Add, Remainder, Subtract};
use crate::asm::core::program::Kind;
use crate::asm::core::{Checked, Cursor, Parser, Problem, Span};
use crate::asm::dialects::shared::text::keyword;

pub(crate) struct Position {
    stored_at: Value,
    runs_at: Value,
}

/// What `pushpc` has saved.
#[derive(Default)]
struct SavedPositions(Vec<Position>);

pub(crate) fn set_origin(parser: &mut Parser, address: Value, span: Span) -> Checked {
    let address = address.store(parser, span)?;
    parser.builder.append(Kind::Origin(address), span);
    Ok(())
}

fn set_run_offset(parser: &mut Parser, offset: Value, span: Span) -> Checked {
    let offset = offset.store(parser, span)?;
    parser.builder.append(Kind::RunOffset(offset), span);
    Ok(())
}

/// Has what follows be stored at `address`, and run there.
pub(crate) fn start_at(parser: &mut Parser, address: Value, span: Span) -> Checked {
    set_run_offset(parser, 0.into(), span)?;
    set_origin(parser, address, span)
}

/// Has what follows run where it is stored. Gives the position before.
pub(crate) fn run_in_place(parser: &mut Parser, span: Span) -> Checked<Position> {
    let runs_at = Value::here(parser, span);
    set_run_offset(parser, 0.into(), span)?;
    Ok(Position { stored_at: Value::here(parser, span), runs_at })
}

/// Has what follows run at `address`, wherever it is stored. Gives the position before.
pub(crate) fn run_at(parser: &mut Parser, address: Value, span: Span) -> Checked<Position> {
    let before = run_in_place(parser, span)?;
    set_run_offset(parser, address.apply(Subtract, before.stored_at.clone()), span)?;
    Ok(before)
}

/// Where the next byte is stored.
pub(crate) fn stored_at(parser: &mut Parser, span: Span) -> Checked<Value> {
    let here = Value::here(parser, span);
    Ok(run_at(parser, here, span)?.stored_at)
}

pub(crate) fn return_to(parser: &mut Parser, position: &Position, span: Span) -> Checked {
    let stored_at = position.stored_at.moved_to(span);
    set_origin(parser, stored_at.clone(), span)?;
    set_run_offset(parser, position.runs_at.moved_to(span).apply(Subtract, stored_at), span)
}

/// A count of bytes, or `align unit offset n` for as many as lead there.
pub(crate) fn distance(parser: &mut Parser, cursor: &mut Cursor) -> Checked<(Value, Span)> {
    if !keyword(cursor, "align") {
        return math::read(parser, cursor);
    }
    let (unit, span) = math::read(parser, cursor)?;
    let offset = if keyword(cursor, "offset") { math::read(parser, cursor)?.0 } else { 0.into() };
    // A unit of zero counts as one.
    let unit = unit.clone().select(unit, 1.into());
    let (phase, extra) =
        if Rules::of(parser).adds_offset_after_aligning { (0.into(), offset) } else { (offset, 0.into()) };
    // A remainder has the sign of its dividend, so it takes a second to make it positive.
    let signed = phase.apply(Subtract, Value::here(parser, span)).apply(Remainder, unit.clone());
    let padding = signed.apply(Add, unit.clone()).apply(Remainder, unit);
    Ok((padding.apply(Add, extra), span))
}

/// What a `pull` directive takes back. `pusher` is the directive that saves it.
pub(crate) fn pulled<T>(stack: &mut Vec<T>, pusher: &str, cursor: &Cursor) -> Checked<T> {
    stack.pop().ok_or_else(|| Problem::error(cursor.here(), format!("there is no `{pusher}` left to return to")))
}

/// `pushpc`
pub(super) fn push(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let position = run_in_place(parser, cursor.here())?;
    parser.state::<SavedPositions>().0.push(position);
    Ok(())
}

/// `pullpc`
pub(super) fn pull(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let position = pulled(&mut parser.state::<SavedPositions>().0, "pushpc", cursor)?;
    return_to(parser, &position, cursor.here())
}
