//! Giving names their meanings, by the source or by a built-in include, and what follows when one is given twice.

use super::parser::Parser;
use crate::asm::core::cursor::{Cursor, Word};
use crate::asm::core::expression::{Expression, SymbolId};
use crate::asm::core::problem::{Checked, Problem};
use crate::asm::core::program::Kind;
use crate::asm::core::source::{Origin, Span};
use crate::asm::core::symbols::Definition;
use crate::chips;

impl Parser<'_> {
    /// Gives a statement's label, if it has one, the present address.
    #[inline(always)]
    pub fn place_label(&mut self, label: Option<Word>) {
        if let Some(label) = label {
            self.define(label, Definition::Label);
        }
    }

    /// Reads the value of a constant or a variable, whichever `kind` makes.
    pub fn equate(&mut self, name: Word, cursor: &mut Cursor, kind: fn(Expression) -> Definition) -> Checked {
        cursor.eat(b'#');
        let value = self.expression(cursor);
        self.define(name, value.as_ref().map_or(Definition::Faulty, |&value| kind(value)));
        value.map(drop)
    }

    /// Every definition in a source comes through here.
    pub fn define(&mut self, name: Word, definition: Definition) {
        match (self.builder.program.symbols.define(name.text, name.span, definition), definition) {
            (_, Definition::Missing | Definition::Faulty) => {}
            (Ok(id), Definition::Label) => self.builder.append(Kind::Label(id), name.span),
            (Ok(id), _) => self.builder.append(Kind::Equate(id), name.span),
            (Err(earlier), _) => self.redefine(name, earlier, definition),
        }
    }

    /// Whether the name has been defined above, or a built-in include has it.
    pub fn is_defined_or_built_in(&mut self, name: &str) -> bool {
        self.symbols().is_defined(name) || self.built_ins.find(name).is_some()
    }

    /// Whether an earlier reading has found that this name is defined somewhere below.
    pub fn is_defined_later(&self, name: &str) -> bool {
        self.assumptions.late_symbols.contains(name)
    }

    /// Has the source read again, knowing of a name that was looked for in vain above its definition.
    pub fn note_defined_later(&mut self, name: String) {
        self.revised.late_symbols.insert(name);
    }

    fn redefine(&mut self, name: Word, earlier: SymbolId, definition: Definition) {
        let program = &self.builder.program;
        // A built-in name gives way to the source's own, for which the source is read again.
        if self.built_ins.used.contains(&earlier) {
            let name = program.symbols[earlier].name.to_string();
            self.revised.overridden_built_ins.insert((program.sections.units.len(), name));
            return;
        }
        let earlier = &program.symbols[earlier];
        // Include files often repeat one another's equates.
        if let (Definition::Constant(_), Definition::Constant(again)) = (earlier.definition, definition)
            && let Some(value) = earlier.value
            && program.evaluate(again) == Ok(value)
        {
            self.builder.assume(again, value);
            return;
        }
        self.revised.has_case_twins |= &*earlier.name != name.text;
        let mut problem = Problem::error(name.span, format!("`{}` is defined twice", name.text));
        if let Some(first) = earlier.defined_at {
            problem = problem.see(first, "first defined here");
        }
        if matches!(self.sources.origin(name.span.line), Origin::Macro(_)) {
            problem = problem.help("a label that ends in `\\@` differs in each call of its macro");
        }
        self.report(problem);
    }

    /// False if no include of this name is built in, or if the file itself is at hand.
    pub fn include_built_in(&mut self, file: Word) -> bool {
        let Some(chip) = chips::for_include(file.text, self.revised.cpu, self.built_ins.derivative) else {
            return false;
        };
        if !matches!(self.locate(file), Ok(None)) {
            return false;
        }
        self.revised.cpu.get_or_insert(chip.cpu);
        if self.built_ins.include(chip, file.span) {
            for id in self.symbols().missing() {
                self.supply_built_in(id, file.span);
            }
        }
        true
    }

    /// Defines a symbol that has no definition so far, if a built-in include has its name.
    #[inline]
    pub(super) fn supply_built_in(&mut self, id: SymbolId, used_at: Span) {
        if !self.built_ins.is_empty() && !self.symbols()[id].is_defined() {
            self.define_built_in(id, used_at);
        }
    }

    fn define_built_in(&mut self, id: SymbolId, used_at: Span) {
        let program = &mut self.builder.program;
        let written = &*program.symbols[id].name;
        let Some(found) = self.built_ins.find(written) else { return };
        let unit = program.sections.units.len();
        let is_overridden = self.assumptions.overridden_built_ins.contains(&(unit, found.spelling.to_owned()));
        if is_overridden || (!program.symbols.ignores_case() && found.spelling != written) {
            return;
        }
        let value = program.terms.constant(found.value, found.included_at);
        if program.symbols.define(found.spelling, found.included_at, Definition::Constant(value)).is_ok() {
            self.built_ins.used.insert(id);
            self.builder.append(Kind::Equate(id), used_at);
        }
    }
}
