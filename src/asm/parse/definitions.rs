//! Giving names their meanings, and what follows when one is given twice.

use super::{Parser, Word};
use crate::asm::program::Kind;
use crate::asm::report::Problem;
use crate::asm::source::Origin;
use crate::asm::symbols::{Definition, SymbolId};

impl Parser<'_> {
    #[inline(always)]
    pub fn place_label(&mut self, label: Option<Word>) {
        if let Some(label) = label {
            self.define(label, Definition::Label);
        }
    }

    /// Every definition of a name comes through here.
    pub fn define(&mut self, name: Word, definition: Definition) {
        match (self.program.symbols.define(name.text, name.span, definition), definition) {
            (Ok(id), Definition::Label) => self.append(Kind::Label(id), name.span),
            (Ok(id), Definition::Constant(_) | Definition::Variable(_)) => self.append(Kind::Equate(id), name.span),
            (_, Definition::Missing | Definition::Faulty) => {}
            (Err(earlier), _) => self.redefine(name, earlier, definition),
        }
    }

    fn redefine(&mut self, name: Word, earlier: SymbolId, definition: Definition) {
        if self.override_built_in(earlier) {
            return;
        }
        let earlier = &self.program.symbols[earlier];
        // Include files often repeat one another's equates.
        if let (Definition::Constant(_), Definition::Constant(again)) = (earlier.definition, definition)
            && let Some(value) = earlier.value.filter(|&value| self.program.evaluate(again) == Ok(value))
        {
            self.program.assumed_values.push((again, value));
            return;
        }
        self.revised.case_matters |= &*earlier.name != name.text;
        let mut problem = Problem::error(name.span, format!("`{}` is defined twice", name.text));
        if let Some(first) = earlier.defined_at {
            problem = problem.see(first, "first defined here");
        }
        if matches!(self.sources.origin(name.span.line), Origin::Macro(_)) {
            problem = problem.help("a label that ends in `\\@` differs in each call of its macro");
        }
        self.report(problem);
    }
}
