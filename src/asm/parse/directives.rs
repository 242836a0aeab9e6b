//! Directives for symbols, the location, files and the CPU.

use super::Directive::{self, Simple, TakesLabel};
use super::cursor::is_blank;
use super::{Cursor, Parser, Word, data};
use crate::asm::expression::Expression;
use crate::asm::program::Kind;
use crate::asm::report::{Checked, Problem, Warning};
use crate::asm::source::Origin;
use crate::asm::symbols::Definition;
use crate::common::{Cpu, Pasted};

/// What nearly every assembler has.
pub(in crate::asm) const COMMON: &[(&str, Directive)] = &[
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

pub(in crate::asm) fn constant(parser: &mut Parser, name: Option<Word>, cursor: &mut Cursor) -> Checked {
    equate(parser, name, cursor, Definition::Constant)
}

pub(in crate::asm) fn variable(parser: &mut Parser, name: Option<Word>, cursor: &mut Cursor) -> Checked {
    equate(parser, name, cursor, Definition::Variable)
}

fn equate(parser: &mut Parser, name: Option<Word>, cursor: &mut Cursor, kind: fn(Expression) -> Definition) -> Checked {
    let Some(name) = name else {
        let problem = Problem::error(cursor.here(), "this value has no name");
        return Err(problem.help("the name comes first, as in `SIZE EQU 8`"));
    };
    cursor.eat(b'#');
    let value = parser.expression(cursor);
    parser.define(name, value.as_ref().map_or(Definition::Faulty, |&value| kind(value)));
    value.map(drop)
}

pub(in crate::asm) fn origin(parser: &mut Parser, label: Option<Word>, cursor: &mut Cursor) -> Checked {
    let address = parser.expression(cursor);
    move_location(parser, label, address, Kind::Origin)
}

pub(in crate::asm) fn align(parser: &mut Parser, label: Option<Word>, cursor: &mut Cursor) -> Checked {
    let unit = parser.expression(cursor);
    move_location(parser, label, unit, Kind::Align)
}

pub(in crate::asm) fn even(parser: &mut Parser, label: Option<Word>, cursor: &mut Cursor) -> Checked {
    let unit = parser.program.terms.constant(2, cursor.here());
    move_location(parser, label, Ok(unit), Kind::Align)
}

/// The label gets the new address.
fn move_location(
    parser: &mut Parser,
    label: Option<Word>,
    value: Checked<Expression>,
    kind: fn(Expression) -> Kind,
) -> Checked {
    let result = value.map(|value| parser.append(kind(value), value.span));
    parser.place_label(label);
    result
}

pub(in crate::asm) fn include(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let name = word_or_quoted(cursor, "a file name")?;
    if parser.include_built_in(name) {
        return Ok(());
    }
    let result = parser.expander.include(&mut parser.sources, name.text, name.span);
    parser.has_unread_lines |= result.is_err();
    let is_for_s12x = name.text.to_ascii_lowercase().contains("9s12x");
    result.map_err(
        |problem| if is_for_s12x { problem.help("it is for an S12X, which is not supported") } else { problem },
    )
}

/// `END start`, after which the rest of the file is not read.
pub(in crate::asm) fn end_of_file(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    parser.leave(Origin::is_file);
    entry(parser, cursor)
}

/// `END start` as in AS0 and AS11, which read on: some sources have their vectors after it.
pub(in crate::asm) fn end_of_program(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    if parser.conditions.last().is_some_and(|open| open.depth == parser.expander.depth()) {
        return end_of_file(parser, cursor);
    }
    parser.passed_end = Some((cursor.here(), parser.expander.depth()));
    // They never look at the operand either, so it may be a comment.
    let mut ahead = *cursor;
    let is_unknown =
        ahead.name(&parser.dialect.name_chars).is_some_and(|it| !parser.program.symbols.is_defined(it.text));
    if !is_unknown || ahead.after_blanks().at_end() {
        let _ = entry(parser, cursor);
    }
    cursor.skip_line();
    Ok(())
}

fn entry(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    if !cursor.at_end() && cursor.peek() != Some(b'*') {
        parser.program.entry = Some(parser.expression(cursor)?);
    }
    Ok(())
}

pub(in crate::asm) fn cpu(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let Word { text, span } = word_or_quoted(cursor, "the name of a CPU")?;
    let Some(named) = Cpu::from_name(text) else {
        return Err(Problem::fatal(span, format!("unknown CPU `{text}`")).help(format!("choose {}", Cpu::CHOICES)));
    };
    let (first, first_span) = *parser.cpu_directive.get_or_insert((named, span));
    if first != named {
        return Err(Problem::error(span, "a program is for one CPU").see(first_span, "another is named here"));
    }
    let chosen = *parser.revised.cpu.get_or_insert(named);
    if chosen != named {
        let message = format!("the source is for the {named}, but is assembled for the {chosen}, which was asked for");
        parser.report(Problem::warning(Warning::Cpu, span, message));
    }
    Ok(())
}

pub(in crate::asm) fn error(_: &mut Parser, cursor: &mut Cursor) -> Checked {
    let message = message(cursor);
    Err(Problem::error(message.span, message.text))
}

pub(in crate::asm) fn warning(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    let message = message(cursor);
    parser.report(Problem::warning(Warning::User, message.span, message.text));
    Ok(())
}

fn message<'a>(cursor: &mut Cursor<'a>) -> Word<'a> {
    let Word { text, span } = cursor.take_while(|_| true);
    let text = text.trim_end().trim_matches(['"', '\'']);
    Word { text: if text.is_empty() { "the source reports a fault here" } else { text }, span }
}

/// Titles, page breaks and other wishes for the printed listing.
pub(in crate::asm) fn ignored(_: &mut Parser, cursor: &mut Cursor) -> Checked {
    cursor.skip_line();
    Ok(())
}

/// `name`, `"name"`, `'name'` or `<name>`.
pub(in crate::asm) fn word_or_quoted<'a>(cursor: &mut Cursor<'a>, wanted: &str) -> Checked<Word<'a>> {
    let closing = match cursor.peek() {
        Some(quote @ (b'"' | b'\'')) => quote,
        Some(b'<') => b'>',
        _ if cursor.at_end() || { *cursor }.next_char().and_then(Pasted::of).is_some() => {
            return Err(cursor.expected(wanted));
        }
        _ => return Ok(cursor.take_while(|byte| !is_blank(byte) && byte != b';')),
    };
    cursor.advance(1);
    let word = cursor.take_while(|byte| byte != closing);
    let unclosed = || Problem::error(word.span, format!("the text has no closing `{}`", char::from(closing)));
    cursor.eat(closing).then_some(word).ok_or_else(unclosed)
}
