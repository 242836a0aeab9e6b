//! Conditionals, loops and blocks. Each must end in the file or the macro in which it starts.

use super::lexical::Columns;
use super::parser::Directive::{self, Block, Else, ElseIf, EndBlock, EndIf, If, Simple, TakesLabel, While};
use super::parser::{Body, Head, OpenCondition, OpenLoop, Operation, Parser};
use crate::asm::core::cursor::{Cursor, Word};
use crate::asm::core::expand::{Buffer, Line};
use crate::asm::core::problem::{Checked, Problem};
use crate::asm::core::source::Span;

/// What skipping is for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum SkipTo {
    /// The first later branch whose condition holds.
    TrueBranch,
    End,
}

impl Parser<'_> {
    /// Carries out a directive. The cursor is at its operands.
    pub(super) fn directive(
        &mut self,
        directive: Directive,
        label: Option<Word>,
        word: Word,
        cursor: &mut Cursor,
    ) -> Checked {
        let condition = OpenCondition { opener: word.span, depth: self.depth(), has_else: false, as_loop: None };
        match directive {
            Simple(read) => return read(self, cursor),
            TakesLabel(read) => return read(self, label, cursor),
            Block(read) => {
                let lines = self.take_block(word)?;
                read(self, label, cursor, Body { lines, opener: word.span })?;
            }
            EndBlock => return Err(unopened(word, "macro or repetition")),
            If(test) => match self.test(test, cursor) {
                Some(true) => self.conditions.push(condition),
                Some(false) => self.skip_branches(condition, SkipTo::TrueBranch)?,
                None => self.skip_branches(condition, SkipTo::End)?,
            },
            While(test) => {
                let iteration = std::mem::take(&mut self.next_iteration);
                let line = self.expander.current_line();
                let as_loop = self.statement.clone().map(|statement| OpenLoop { statement, line, iteration });
                match self.test(|parser, cursor| test(parser, cursor, iteration), cursor) {
                    Some(true) => self.conditions.push(OpenCondition { as_loop, ..condition }),
                    _ => self.skip_branches(condition, SkipTo::End)?,
                }
            }
            // The oldest assemblers have no conditionals, and courses name their labels after the statements of C.
            Else | EndIf if self.conditions.is_empty() && self.is_in_label_field(word) => self.place_label(Some(word)),
            // The branch above has been taken, so no other is.
            ElseIf(_) | Else => {
                let mut open = self.pop_condition(word)?;
                self.note_branch(&mut open, directive, word);
                self.skip_branches(open, SkipTo::End)?;
            }
            EndIf => {
                let open = self.pop_condition(word)?;
                if let Some(OpenLoop { statement, line, iteration }) = open.as_loop {
                    self.expander.rewind(line, &statement, open.opener)?;
                    self.next_iteration = iteration + 1;
                }
            }
        }
        cursor.skip_line();
        Ok(())
    }

    /// Whether a conditional is open in the file or the macro that is being read.
    pub fn is_in_conditional(&self) -> bool {
        self.conditions.last().is_some_and(|open| open.depth == self.depth())
    }

    fn pop_condition(&mut self, word: Word) -> Checked<OpenCondition> {
        let depth = self.depth();
        self.conditions.pop_if(|open| open.depth == depth).ok_or_else(|| unopened(word, "`IF`"))
    }

    fn is_in_label_field(&self, word: Word) -> bool {
        self.syntax.columns == Columns::Fields && word.span.start == 0 && !word.text.starts_with(['#', '.'])
    }

    /// `None` after an error, for then neither branch can be trusted.
    fn test(&mut self, test: impl Fn(&mut Parser, &mut Cursor) -> Checked<bool>, cursor: &mut Cursor) -> Option<bool> {
        match test(self, cursor).and_then(|holds| self.end_of_statement(cursor).map(|()| holds)) {
            Ok(holds) => Some(holds),
            Err(problem) => {
                self.has_unread_lines = true;
                self.report(problem);
                None
            }
        }
    }

    /// Checks that no branch follows the `ELSE`.
    fn note_branch(&mut self, condition: &mut OpenCondition, directive: Directive, word: Word) {
        if condition.has_else {
            let problem = Problem::error(word.span, format!("`{}` comes after this conditional's `ELSE`", word.text));
            self.report(problem.see(condition.opener, "it starts here"));
        }
        condition.has_else |= matches!(directive, Else);
    }

    fn skip_branches(&mut self, mut condition: OpenCondition, mut goal: SkipTo) -> Checked {
        let mut nesting = 0;
        while let Some(line) = self.next_line() {
            let Some((word, directive, mut cursor)) = self.skim(&line) else { continue };
            match directive {
                If(_) | While(_) => nesting += 1,
                EndIf if nesting == 0 => return Ok(()),
                EndIf => nesting -= 1,
                Else | ElseIf(_) if nesting == 0 => {
                    self.note_branch(&mut condition, directive, word);
                    if goal == SkipTo::End {
                        continue;
                    }
                    let holds = if let ElseIf(test) = directive { self.test(test, &mut cursor) } else { Some(true) };
                    match holds {
                        Some(true) => {
                            self.conditions.push(condition);
                            return Ok(());
                        }
                        Some(false) => {}
                        None => goal = SkipTo::End,
                    }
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
        match (self.syntax.head)(self, &mut cursor) {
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
        while let Some(line) = self.next_line() {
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
}

fn unopened(word: Word, opener: &str) -> Problem {
    Problem::error(word.span, format!("`{}` has no {opener} before it", word.text))
}

fn never_ends(opener: Span) -> Problem {
    Problem::error(opener, "this conditional never ends").help("close it with `ENDIF`")
}
