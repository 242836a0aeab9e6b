//! Conditionals, macros and repetitions. Each must end in the file or the macro in which it starts.

use super::Directive::{self, Block, Else, ElseIf, EndBlock, EndIf, If, Simple, TakesLabel, While};
use super::cursor::is_blank;
use super::operation::Operation;
use super::quotes;
use super::{Cursor, Head, Parser, Word};
use crate::asm::dialect::Columns;
use crate::asm::expand::macros::{Call, Macro};
use crate::asm::expand::statements::Mark;
use crate::asm::expand::{Buffer, Line};
use crate::asm::report::{Checked, Problem};
use crate::asm::source::{Origin, Span};

/// The spellings of Motorola's macro assemblers and their successors.
pub(in crate::asm) const COMMON: &[(&str, Directive)] = &[
    ("IF", If(is_not_zero)),
    ("IFNE", If(|parser, cursor| Ok(difference(parser, cursor)? != 0))),
    ("IFEQ", If(|parser, cursor| Ok(difference(parser, cursor)? == 0))),
    ("IFLT", If(|parser, cursor| Ok(difference(parser, cursor)? < 0))),
    ("IFLE", If(|parser, cursor| Ok(difference(parser, cursor)? <= 0))),
    ("IFGT", If(|parser, cursor| Ok(difference(parser, cursor)? > 0))),
    ("IFGE", If(|parser, cursor| Ok(difference(parser, cursor)? >= 0))),
    ("IFD", If(is_defined)),
    ("IFDEF", If(is_defined)),
    ("IFND", If(is_not_defined)),
    ("IFNDEF", If(is_not_defined)),
    ("IFC", If(texts_are_equal)),
    ("IFNC", If(|parser, cursor| Ok(!texts_are_equal(parser, cursor)?))),
    ("ELSEIF", ElseIf(is_not_zero)),
    ("ELIF", ElseIf(is_not_zero)),
    ("ELSE", Else),
    ("ENDIF", EndIf),
    ("ENDC", EndIf),
    ("MACRO", Block(define_macro)),
    ("MACR", Block(define_macro)),
    ("MEXIT", Simple(exit_macro)),
    ("EXITM", Simple(exit_macro)),
    ("ENDM", EndBlock),
    ("REPT", Block(repeat)),
    ("ENDR", EndBlock),
];

/// The lines of a block, and the directive that opened it.
pub(in crate::asm) struct Body {
    pub lines: Buffer,
    pub opener: Span,
}

/// A conditional, one of whose branches is being read.
pub(super) struct OpenCondition {
    opener: Span,
    /// That of the buffer which holds it.
    pub depth: usize,
    has_else: bool,
    /// For a loop: its first statement, and the rounds that have been made.
    again: Option<(Mark, Line, u32)>,
}

impl Parser<'_> {
    pub(super) fn directive(
        &mut self,
        directive: Directive,
        label: Option<Word>,
        word: Word,
        cursor: &mut Cursor,
    ) -> Checked {
        let stray = |opener: &str| Problem::error(word.span, format!("`{}` has no {opener} before it", word.text));
        let depth = self.expander.depth();
        match directive {
            Simple(read) => return read(self, cursor),
            TakesLabel(read) => return read(self, label, cursor),
            Block(read) => {
                let lines = self.take_block(word)?;
                read(self, label, cursor, Body { lines, opener: word.span })?;
            }
            EndBlock => return Err(stray("macro or repetition")),
            If(test) => {
                let condition = OpenCondition { opener: word.span, depth, has_else: false, again: None };
                match self.test(test, cursor) {
                    Some(true) => self.conditions.push(condition),
                    outcome => self.skip_branches(condition, outcome.is_some())?,
                }
            }
            While(test) => {
                let round = std::mem::take(&mut self.round);
                let again = self.line.clone().map(|line| (self.expander.mark(), line, round));
                let condition = OpenCondition { opener: word.span, depth, has_else: false, again };
                match self.test(|parser, cursor| test(parser, cursor, round), cursor) {
                    Some(true) => self.conditions.push(condition),
                    _ => self.skip_branches(condition, false)?,
                }
            }
            // AS11 has no conditionals, and courses name their labels after the statements of C.
            Else | EndIf if self.conditions.is_empty() && self.is_in_label_field(word) => self.place_label(Some(word)),
            ElseIf(_) | Else | EndIf => {
                let mut condition = self.conditions.pop_if(|open| open.depth == depth).ok_or_else(|| stray("`IF`"))?;
                if !matches!(directive, EndIf) {
                    self.note_branch(&mut condition, directive, word);
                    self.skip_branches(condition, false)?;
                } else if let Some((mark, line, round)) = condition.again {
                    self.expander.rewind(mark, &line, condition.opener)?;
                    self.round = round + 1;
                }
            }
        }
        cursor.skip_line();
        Ok(())
    }

    fn is_in_label_field(&self, word: Word) -> bool {
        self.dialect.columns == Columns::Fields && word.span.start == 0 && !word.text.starts_with(['#', '.'])
    }

    /// `None` after an error, for then neither branch can be trusted.
    fn test(&mut self, test: impl Fn(&mut Parser, &mut Cursor) -> Checked<bool>, cursor: &mut Cursor) -> Option<bool> {
        let outcome = test(self, cursor).and_then(|holds| self.end_of_statement(cursor).map(|()| holds));
        self.has_unread_lines |= outcome.is_err();
        outcome.map_err(|problem| self.report(problem)).ok()
    }

    fn note_branch(&mut self, condition: &mut OpenCondition, directive: Directive, word: Word) {
        if condition.has_else {
            let problem = Problem::error(word.span, format!("`{}` comes after this conditional's `ELSE`", word.text));
            self.report(problem.see(condition.opener, "it starts here"));
        }
        condition.has_else |= matches!(directive, Else);
    }

    /// Skips to the end of the conditional, or, if `wants_one`, to the first branch that holds.
    fn skip_branches(&mut self, mut condition: OpenCondition, mut wants_one: bool) -> Checked {
        let mut nesting = 0;
        while let Some(line) = self.expander.next_line(&mut self.sources) {
            let Some((word, directive, mut cursor)) = self.skim(&line) else { continue };
            match directive {
                If(_) | While(_) => nesting += 1,
                EndIf if nesting == 0 => return Ok(()),
                EndIf => nesting -= 1,
                Else | ElseIf(_) if nesting == 0 => {
                    self.note_branch(&mut condition, directive, word);
                    let outcome = match directive {
                        ElseIf(test) if wants_one => self.test(test, &mut cursor),
                        _ => Some(wants_one),
                    };
                    if outcome == Some(true) {
                        self.conditions.push(condition);
                        return Ok(());
                    }
                    wants_one &= outcome.is_some();
                }
                _ => {}
            }
        }
        self.has_unread_lines = true;
        Err(never_ends(condition.opener))
    }

    /// At the end of a buffer, reports the conditionals that it left open.
    pub(super) fn close_conditions(&mut self, depth: usize) {
        while let Some(open) = self.conditions.pop_if(|open| open.depth >= depth) {
            self.report(never_ends(open.opener));
        }
    }

    /// The directive in a line that is not being assembled, and a cursor at its operands.
    fn skim<'t>(&mut self, line: &'t Line) -> Option<(Word<'t>, Directive, Cursor<'t>)> {
        let mut cursor = line.cursor();
        match (self.dialect.head)(self, &mut cursor) {
            Ok(Head { operation: Some((word, Operation::Directive(directive))), .. }) => {
                Some((word, directive, cursor.after_blanks()))
            }
            _ => None,
        }
    }

    /// Takes the lines up to the end of the block that `opener` starts.
    fn take_block(&mut self, opener: Word) -> Checked<Buffer> {
        let mut body = self.expander.rest_of_buffer();
        let mut nesting = 0;
        while let Some(line) = self.expander.next_line(&mut self.sources) {
            match self.skim(&line) {
                Some((_, Block(_), _)) => nesting += 1,
                Some((_, EndBlock, _)) if nesting > 0 => nesting -= 1,
                Some((_, EndBlock, _)) => {
                    body.end_before(&line);
                    return Ok(body);
                }
                _ => {}
            }
        }
        self.has_unread_lines = true;
        Err(Problem::error(opener.span, format!("this `{}` never ends", opener.text)).help("close it with `ENDM`"))
    }

    pub(super) fn call_macro(&mut self, index: usize, name: Word, cursor: &mut Cursor) -> Checked {
        let arguments = self.macro_arguments(cursor);
        self.expand_macro(index, name, &arguments)
    }

    pub fn expand_macro(&mut self, index: usize, name: Word, arguments: &[&str]) -> Checked {
        self.macro_calls += 1;
        let called = &self.operations.macros[index];
        let call = Call { called, arguments, serial: self.macro_calls, at: name.span };
        self.expander.call(&mut self.sources, &call, self.dialect.macro_parameter)
    }

    fn macro_arguments<'t>(&self, cursor: &mut Cursor<'t>) -> Vec<&'t str> {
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
        let mut brackets = 0_usize;
        while let Some(byte) = cursor.peek() {
            let ends = byte == b',' || (is_blank(byte) && self.dialect.columns == Columns::Fields);
            if byte == b';' || (ends && brackets == 0) {
                break;
            }
            let before = *cursor;
            cursor.next_char();
            match byte {
                b'\'' if quotes::is_character_argument(start, before, self.dialect.columns, *after_unclosed) => {
                    cursor.next_char();
                    *after_unclosed |= !cursor.eat(b'\'');
                }
                b'(' | b'[' => brackets += 1,
                b')' | b']' => brackets = brackets.saturating_sub(1),
                b'"' | b'\'' => cursor.advance(cursor.rest().find(char::from(byte)).map_or(0, |at| at + 1)),
                _ => {}
            }
        }
        cursor.word_since(start).text.trim_end()
    }
}

fn never_ends(opener: Span) -> Problem {
    Problem::error(opener, "this conditional never ends").help("close it with `ENDIF`")
}

pub(in crate::asm) fn is_not_zero(parser: &mut Parser, cursor: &mut Cursor) -> Checked<bool> {
    Ok(parser.value_now(cursor)? != 0)
}

/// `IFEQ a` compares with zero, and `IFEQ a,b` with `b`.
pub(in crate::asm) fn difference(parser: &mut Parser, cursor: &mut Cursor) -> Checked<i64> {
    let first = parser.value_now(cursor)?;
    Ok(if parser.comma(cursor) { first.saturating_sub(parser.value_now(cursor)?) } else { first })
}

pub(in crate::asm) fn is_defined(parser: &mut Parser, cursor: &mut Cursor) -> Checked<bool> {
    let name = parser.name(cursor)?;
    Ok(parser.program.symbols.is_defined(name.text) || parser.built_ins.find(name.text).is_some())
}

pub(in crate::asm) fn is_not_defined(parser: &mut Parser, cursor: &mut Cursor) -> Checked<bool> {
    Ok(!is_defined(parser, cursor)?)
}

fn texts_are_equal(parser: &mut Parser, cursor: &mut Cursor) -> Checked<bool> {
    let start = *cursor;
    match parser.macro_arguments(cursor)[..] {
        [left, right] => Ok(left.trim_matches(['"', '\'']) == right.trim_matches(['"', '\''])),
        _ => Err(Problem::error(cursor.since(start), "expected two texts with a comma between them")),
    }
}

/// `name MACRO`, or `MACRO name`.
fn define_macro(parser: &mut Parser, label: Option<Word>, cursor: &mut Cursor, body: Body) -> Checked {
    let (name, defined_at) = match label {
        Some(label) => (label.text.to_owned(), label.span),
        None => parser.name(cursor).map(|name| (name.text.to_owned(), name.span))?,
    };
    parser.operations.add_macro(Macro { name, defined_at, body: body.lines })
}

pub(in crate::asm) fn exit_macro(parser: &mut Parser, cursor: &mut Cursor) -> Checked {
    if !parser.leave(|origin| matches!(origin, Origin::Macro(_))) {
        return Err(Problem::error(cursor.here(), "there is no macro to leave"));
    }
    cursor.skip_line();
    Ok(())
}

pub(in crate::asm) fn repeat(parser: &mut Parser, label: Option<Word>, cursor: &mut Cursor, body: Body) -> Checked {
    parser.place_label(label);
    let start = *cursor;
    let count = parser.value_now(cursor)?;
    let Ok(rounds) = usize::try_from(count) else {
        return Err(Problem::error(cursor.since(start), format!("the count is {count}, and cannot be negative")));
    };
    parser.end_of_statement(cursor)?;
    parser.expander.repeat(&mut parser.sources, body.lines, rounds, body.opener)
}
