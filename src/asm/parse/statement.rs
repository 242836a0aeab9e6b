//! One statement, from its head to its comment.

use super::cursor::is_blank;
use super::{Cursor, Directive, Head, Operation, Parser, Word};
use crate::asm::dialect::Columns;
use crate::asm::program::ListRange;
use crate::asm::report::{Checked, Problem, Warning};
use crate::asm::source::Origin;
use crate::isa::Mnemonic;

impl Parser<'_> {
    pub(super) fn statement(&mut self, cursor: &mut Cursor) -> Checked {
        let head = (self.dialect.head)(self, cursor);
        self.perform(head, cursor)
    }

    /// Reads what follows the head of a statement.
    #[inline(always)]
    pub fn perform(&mut self, head: Checked<Head>, cursor: &mut Cursor) -> Checked {
        if self.passed_end.is_some() && self.is_text_after_end(&head) {
            self.leave(Origin::is_file);
            return Ok(());
        }
        let Head { label, operation } = head?;
        let Some((word, operation)) = operation else {
            if let Some(label) = label {
                self.lone_label(label);
            }
            return Ok(());
        };
        cursor.skip_blanks();
        if !matches!(
            operation,
            Operation::Directive(Directive::TakesLabel(_) | Directive::Block(_)) | Operation::Unknown
        ) {
            self.place_label(label);
        }
        match operation {
            Operation::Instruction(mnemonic) => return self.instruction(mnemonic, word, cursor),
            Operation::Directive(directive) => self.directive(directive, label, word, cursor)?,
            Operation::Macro(index) => self.call_macro(index, word, cursor)?,
            Operation::Unknown => self.unknown_operation(label, word, cursor)?,
        }
        self.end_of_statement(cursor)
    }

    /// After an `END` that does not stop the reading, the first line that is no statement does.
    fn is_text_after_end(&mut self, head: &Checked<Head>) -> bool {
        match (head, self.passed_end) {
            (Err(_) | Ok(Head { operation: Some((_, Operation::Unknown)), .. }), _) => true,
            (Ok(Head { operation: Some((word, Operation::Instruction(_))), .. }), Some((end, _))) => {
                let warning = Problem::warning(Warning::AfterEnd, end, "instructions after `END` are assembled too");
                self.report(warning.see(word.span, "the first of them"));
                false
            }
            _ => false,
        }
    }

    pub(super) fn lone_label(&mut self, label: Word) {
        let has_colon = || self.sources.line(label.span.line)[label.span.end as usize..].starts_with(':');
        if let Operation::Instruction(mnemonic) = self.operations.find(label.text)
            && !mnemonic.takes_operands()
            && !has_colon()
        {
            let message = format!("`{}` in the first column is a label, and not an instruction", label.text);
            self.report(Problem::warning(Warning::MnemonicLabel, label.span, message).help("indent it, or add a `:`"));
        }
        self.place_label(Some(label));
    }

    fn instruction(&mut self, mnemonic: Mnemonic, word: Word, cursor: &mut Cursor) -> Checked {
        let first = self.program.arguments.len();
        let mnemonic = (self.dialect.operands)(self, mnemonic, cursor)?;
        self.end_of_statement(cursor)?;
        let arguments = ListRange::new(first..self.program.arguments.len());
        self.layout.append_instruction(&mut self.program, mnemonic, arguments, word.span);
        Ok(())
    }

    /// Checks that only a comment is left, and steps over it.
    #[inline(always)]
    pub(super) fn end_of_statement(&mut self, cursor: &mut Cursor) -> Checked {
        let rest = cursor.after_blanks();
        let is_apart = rest.here() != cursor.here();
        match self.dialect.columns {
            _ if rest.at_end() => {}
            Columns::Fields if is_apart => {}
            // AS0 stops reading at a sign that cannot go on, and published sources have such slips for `#$`.
            Columns::Fields if rest.peek() == Some(b'$') => {
                let skipped = cursor.take_while(|byte| !is_blank(byte)).span;
                self.report(Problem::warning(Warning::CutOperand, skipped, "this is read as a comment"));
            }
            Columns::Fields => return Err(rest.expected("the end of the operand")),
            Columns::Free => return Err(rest.expected("the end of the statement").help("a comment starts with `;`")),
        }
        cursor.skip_line();
        Ok(())
    }
}
