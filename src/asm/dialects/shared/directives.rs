//! Directives for symbols, the location, files and the CPU.

use super::data;
use super::text::word_or_quoted;
use crate::asm::core::Directive::{self, Simple, TakesLabel};
use crate::asm::core::expression::Expression;
use crate::asm::core::program::Kind;
use crate::asm::core::source::Origin;
use crate::asm::core::symbols::Definition;
use crate::asm::core::{Checked, Cursor, Parser, Problem, Warning, Word};
use crate::common::Cpu;

/// What nearly every assembler has.
pub(crate) const COMMON: &[(&str, Directive)] = &[
    ("EQU", TakesLabel(constant)),
    ("=", TakesLabel(constant)),
    ("SET", TakesLabel(variable)),
    ("ORG", TakesLabel(origin)),
    ("ALIGN", TakesLabel(align)),
    ("DB", Simple(data::values::<1>)),
    ("BYTE", Simple(data::values::<1>)),
    ("DW", Simple(data::values::<2>)),
    ("WORD", Simple(data::values::<2>)),
    ("DS", Simple(data::reserve::<1>)),
    ("INCLUDE", Simple(include)),
    ("END", Simple(end_of_file)),
    ("CPU", Simple(cpu)),
    ("PROCESSOR", Simple(cpu)),
    ("ERROR", Simple(error)),
    ("WARNING", Simple(warning)),
    ("LIST", Simple(ignored)),
    ("NOLIST", Simple(ignored)),
    ("PAGE", Simple(ignored)),
    ("TITLE", Simple(ignored)),
];

fn constant(parser: &mut Parser, label: Option<Word>, cursor: &mut Cursor) -> Checked {
    parser.equate(name_of_value(label, cursor)?, cursor, Definition::Constant)
}

fn variable(parser: &mut Parser, label: Option<Word>, cursor: &mut Cursor) -> Checked {
    parser.equate(name_of_value(label, cursor)?, cursor, Definition::Variable)
}

fn name_of_value<'t>(label: Option<Word<'t>>, cursor: &Cursor) -> Checked<Word<'t>> {
    let nameless = || Problem::error(cursor.here(), "this value has no name");
    label.ok_or_else(|| nameless().help("the name comes first, as in `SIZE EQU 8`"))
}

/// The value after the name of a `#define`, which is 1 if it is left out.
pub(crate) fn define_constant(parser: &mut Parser, name: Word, cursor: &mut Cursor) -> Checked {
    if !cursor.at_end() {
        return parser.equate(name, cursor, Definition::Constant);
    }
    let one = parser.builder.constant(1, name.span);
    parser.define(name, Definition::Constant(one));
    Ok(())
}

pub(crate) fn origin(parser: &mut Parser, label: Option<Word>, cursor: &mut Cursor) -> Checked {
    let address = parser.expression(cursor);
    move_location(parser, label, address, Kind::Origin)
}

fn align(parser: &mut Parser, label: Option<Word>, cursor: &mut Cursor) -> Checked {
    let unit = parser.expression(cursor);
    move_location(parser, label, unit, Kind::Align)
}

/// `EVEN` and the like, which have no operand.
pub(crate) fn align_to<const UNIT: u32>(parser: &mut Parser, label: Option<Word>, cursor: &mut Cursor) -> Checked {
    let unit = parser.builder.constant(UNIT, cursor.here());
    move_location(parser, label, Ok(unit), Kind::Align)
}

/// The label gets the new address. It is defined even after an error, so that its uses get none of their own.
fn move_location(
    parser: &mut Parser,
    label: Option<Word>,
    value: Checked<Expression>,
    kind: fn(Expression) -> Kind,
) -> Checked {
    if let Ok(value) = value {
        parser.builder.append(kind(value), value.span);
    }
    parser.place_label(label);
    value.map(drop)
}

pub(crate) fn include(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let name = word_or_quoted(cursor, "a file name")?;
    if parser.include_built_in(name) {
        return Ok(());
    }
    match parser.include(name) {
        Err(problem) if name.text.to_ascii_lowercase().contains("9s12x") => {
            Err(problem.help("it is for an S12X, which is not supported"))
        }
        result => result,
    }
}

/// `END start`, after which the rest of the file is not read.
pub(crate) fn end_of_file(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    parser.leave(Origin::is_file);
    entry(parser, cursor)
}

/// The operand of `END`, which may be left out.
pub(crate) fn entry(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    if !cursor.at_end() && cursor.peek() != Some(b'*') {
        let entry = parser.expression(cursor)?;
        parser.builder.set_entry(entry);
    }
    Ok(())
}

fn cpu(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let Word { text, span } = word_or_quoted(cursor, "the name of a CPU")?;
    let Some(named) = Cpu::from_name(text) else {
        return Err(Problem::fatal(span, format!("unknown CPU `{text}`")).help(format!("choose {}", Cpu::CHOICES)));
    };
    parser.name_cpu(named, span)
}

pub(crate) fn error(_: &mut Parser, cursor: &mut Cursor) -> Checked {
    let message = message(cursor);
    Err(Problem::error(message.span, message.text))
}

pub(crate) fn warning(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let message = message(cursor);
    parser.report(Problem::warning(Warning::User, message.span, message.text));
    Ok(())
}

/// The rest of the line, without any quotes around it.
fn message<'a>(cursor: &mut Cursor<'a>) -> Word<'a> {
    let Word { text, span } = cursor.take_rest();
    let text = text.trim_end().trim_matches(['"', '\'']);
    Word { text: if text.is_empty() { "the source reports a fault here" } else { text }, span }
}

/// A directive that changes no byte, such as a title or a page break in the printed listing.
pub(crate) fn ignored(_: &mut Parser, cursor: &mut Cursor) -> Checked {
    cursor.skip_line();
    Ok(())
}
