//! Sources that each have their own symbols and macros, and what `link` needs of the parser to join them.

use rustc_hash::FxHashSet;

use super::operation::Operations;
use super::{Cursor, Parser};
use crate::asm::read::SourceFile;
use crate::asm::report::Checked;

impl Parser<'_> {
    /// Forgets all that one source has told.
    pub fn end_unit(&mut self) {
        self.note_wrong_case();
        self.program.symbols.end_unit();
        self.built_ins.begin_unit();
        self.keep_macro_names();
        self.operations = Operations::new(self.dialect, self.assumptions.cpu);
        self.radix = 10;
    }

    pub(super) fn keep_macro_names(&mut self) {
        self.program.macro_names.extend(self.operations.macros.iter().map(|it| it.defined_at));
    }

    /// CodeWarrior has an option to ignore letter case. Only a name that is otherwise undefined shows its use.
    fn note_wrong_case(&mut self) {
        let symbols = &self.program.symbols;
        let mut missing = symbols.missing();
        missing.retain(|&id| !self.link.is_declared(id));
        if missing.is_empty() {
            return;
        }
        let defined = symbols.in_unit().map(|id| &symbols[id]).filter(|symbol| symbol.is_defined());
        let defined: FxHashSet<String> = defined.map(|symbol| symbol.name.to_ascii_uppercase()).collect();
        self.revised.has_wrong_case |= missing
            .iter()
            .map(|&id| &symbols[id].name)
            .any(|name| defined.contains(&name.to_ascii_uppercase()) || self.built_ins.find(name).is_some());
    }

    /// False if the sources will be read again, or have too many errors to go on.
    pub fn is_worth_linking(&self) -> bool {
        self.revised == *self.assumptions && self.assumptions.cpu.is_some() && !self.report.is_stopped()
    }

    /// True if an error may be the reason that a name is undefined.
    pub fn has_unread_lines(&self) -> bool {
        self.has_unread_lines
    }

    /// Gives up on the names that are still undefined, after an error that has kept them so.
    pub fn excuse_undefined(&mut self) {
        self.has_unread_lines = true;
    }

    /// Hands over each line of a file that is not assembly language.
    pub fn read_other(&mut self, file: SourceFile, mut read: impl FnMut(&mut Cursor)) {
        self.read_lines(file, None, |_, cursor| {
            read(cursor);
            Ok(())
        });
    }

    /// Lays the program out afresh, after a change to its statements or its terms.
    pub fn lay_out_again(&mut self) -> Checked {
        self.layout.repeat(&mut self.program)
    }
}
