//! `org`, `base`, `skip` and `arch`, and the blocks of an upload to the SPC700.

use crate::asm::core::expression::Binary::{Add, Subtract};
use crate::asm::core::expression::SymbolId;
use crate::asm::core::program::Kind;
use crate::asm::core::{Checked, Cursor, Parser, Problem, Span};
use crate::asm::dialects::shared::asar_family::data::append_words;
use crate::asm::dialects::shared::asar_family::location::{self, run_at, run_in_place};
use crate::asm::dialects::shared::asar_family::math;
use crate::asm::dialects::shared::asar_family::value::Value;
use crate::asm::dialects::shared::text::{keyword, one_of};

/// What the code is for, and how it gets there.
#[derive(Default)]
struct Target {
    architecture: Architecture,
    block: Option<OpenBlock>,
    /// Where the upload starts to run, if `startpos` has said.
    entry: Option<Value>,
}

#[derive(Default, Clone, Copy)]
enum Architecture {
    /// asar would take the 65816, but a source that is given to this assembler is for the SPC700.
    #[default]
    Unnamed,
    Spc700,
    /// Each `org` starts a block of an upload. The span is that of the name.
    Inline(Span),
    Other,
}

/// A part of an upload, which starts with its length and its address.
struct OpenBlock {
    /// A label that is placed when it ends, from which its length follows.
    end: SymbolId,
    opener: Span,
}

/// What `pushbase` has saved.
#[derive(Default)]
struct SavedBases(Vec<Value>);

pub(super) fn is_for_spc700(parser: &mut Parser) -> bool {
    let target = parser.state::<Target>();
    target.block.is_some() || !matches!(target.architecture, Architecture::Other)
}

/// `org address`
pub(super) fn origin(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let (address, span) = math::read(parser, cursor)?;
    let target = parser.state::<Target>();
    if let Architecture::Inline(_) = target.architecture {
        close_block(parser, span)?;
        return open_block(parser, address, span);
    }
    if let Some(block) = &target.block {
        return Err(Problem::error(span, "an `spcblock` has one address").see(block.opener, "it is given here"));
    }
    location::start_at(parser, address, span)
}

/// `base address` and `base off`.
pub(super) fn base(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    if keyword(cursor, "off") {
        run_in_place(parser, cursor.here())?;
    } else {
        let (address, span) = math::read(parser, cursor)?;
        run_at(parser, address, span)?;
    }
    Ok(())
}

/// `skip count`
pub(super) fn skip(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let (distance, span) = location::distance(parser, cursor)?;
    if let Architecture::Inline(_) = parser.state::<Target>().architecture {
        let address = Value::here(parser, span).apply(Add, distance);
        close_block(parser, span)?;
        return open_block(parser, address, span);
    }
    let address = location::stored_at(parser, span)?.apply(Add, distance);
    location::set_origin(parser, address, span)
}

pub(super) fn push_base(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let here = Value::here(parser, cursor.here());
    parser.state::<SavedBases>().0.push(here);
    Ok(())
}

pub(super) fn pull_base(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let address = location::pulled(&mut parser.state::<SavedBases>().0, "pushbase", cursor)?;
    run_at(parser, address.moved_to(cursor.here()), cursor.here())?;
    Ok(())
}

/// `arch name`
pub(super) fn architecture(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let start = *cursor;
    let name = cursor.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
    let architecture = match &*name.text.to_ascii_lowercase() {
        "spc700" | "spc700-raw" => Architecture::Spc700,
        "spc700-inline" => Architecture::Inline(name.span),
        "65816" | "superfx" => Architecture::Other,
        _ => return Err(start.expected("`spc700`")),
    };
    end_inline_upload(parser)?;
    parser.state::<Target>().architecture = architecture;
    Ok(())
}

fn open_block(parser: &mut Parser, address: Value, span: Span) -> Checked {
    let end = parser.builder.temporary_label(span);
    let length = Value::symbol(end, span).apply(Subtract, address.clone());
    append_words(parser, [length, address.clone()], span)?;
    parser.state::<Target>().block = Some(OpenBlock { end, opener: span });
    run_at(parser, address, span)?;
    Ok(())
}

fn close_block(parser: &mut Parser, span: Span) -> Checked {
    if let Some(block) = parser.state::<Target>().block.take() {
        parser.builder.append(Kind::Label(block.end), span);
        run_in_place(parser, span)?;
    }
    Ok(())
}

/// A length of zero, and then the address to start at.
fn end_upload(parser: &mut Parser, entry: Value, span: Span) -> Checked {
    append_words(parser, [0.into(), entry], span)
}

fn end_inline_upload(parser: &mut Parser) -> Checked {
    let Architecture::Inline(span) = parser.state::<Target>().architecture else { return Ok(()) };
    close_block(parser, span)?;
    let entry = parser.state::<Target>().entry.take().unwrap_or(0.into());
    end_upload(parser, entry.moved_to(span), span)
}

/// `spcblock address`
pub(super) fn block(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let (address, span) = math::read(parser, cursor)?;
    if !cursor.after_blanks().at_end() {
        one_of(cursor, &["nspc"])?;
    }
    let target = parser.state::<Target>();
    if let Some(block) = &target.block {
        return Err(Problem::error(span, "blocks cannot be nested").see(block.opener, "this one has not ended"));
    }
    // A source that has blocks for the SPC700 is the 65816's outside them.
    if let Architecture::Unnamed = target.architecture {
        target.architecture = Architecture::Other;
    }
    open_block(parser, address, span)
}

/// `endspcblock`, or `endspcblock execute address`.
pub(super) fn end_block(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let span = cursor.here();
    if parser.state::<Target>().block.is_none() {
        return Err(Problem::error(span, "there is no `spcblock` to end"));
    }
    close_block(parser, span)?;
    if keyword(cursor, "execute") {
        let (entry, span) = math::read(parser, cursor)?;
        end_upload(parser, entry, span)
    } else if let Some(entry) = parser.state::<Target>().entry.take() {
        end_upload(parser, entry.moved_to(span), span)
    } else {
        Ok(())
    }
}

/// `startpos address`
pub(super) fn entry(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let (entry, _) = math::read(parser, cursor)?;
    parser.state::<Target>().entry = Some(entry);
    Ok(())
}

pub(super) fn finish(parser: &mut Parser) {
    if let Err(problem) = end_inline_upload(parser) {
        parser.report(problem);
    }
    if let Some(block) = parser.state::<Target>().block.take() {
        parser.report(Problem::error(block.opener, "this `spcblock` never ends").help("close it with `endspcblock`"));
    }
}
