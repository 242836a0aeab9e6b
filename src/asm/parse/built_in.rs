//! Includes that are not on disk, but name a chip whose registers are known.
//!
//! Such a name becomes a symbol only when it is used, and gives way to the source's own definition.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Parser, Word};
use crate::asm::program::Kind;
use crate::asm::source::Span;
use crate::asm::symbols::{Definition, SymbolId};
use crate::chips::{self, Chip};

/// Each name's spelling and value, by the name in capitals.
type Names = FxHashMap<String, (String, u32)>;

#[derive(Default)]
pub(in crate::asm) struct BuiltIns {
    /// What `derivative.inc` stands for, if the user has said.
    pub derivative: Option<&'static Chip>,
    /// The chip that was included last, with its names.
    latest: Option<(&'static Chip, Rc<Names>)>,
    /// With the place of the include.
    included: Vec<(&'static Chip, Rc<Names>, Span)>,
    used: FxHashSet<SymbolId>,
    key: String,
    /// Counts the sources that have had symbols of their own.
    unit: usize,
}

impl BuiltIns {
    /// The chip that the program is for, as far as anything tells.
    pub fn chip(&self) -> Option<&'static Chip> {
        self.latest.as_ref().map(|&(chip, _)| chip).or(self.derivative)
    }

    pub(super) fn begin_unit(&mut self) {
        self.included.clear();
        self.unit += 1;
    }

    /// In any letter case.
    pub(super) fn find(&mut self, name: &str) -> Option<(&str, u32, Span)> {
        self.key.clear();
        self.key.push_str(name);
        self.key.make_ascii_uppercase();
        self.included.iter().find_map(|(_, names, at)| names.get(&self.key).map(|(name, value)| (&**name, *value, *at)))
    }
}

impl Parser<'_> {
    /// False if no include of this name is built in, or if the file itself is at hand.
    pub(super) fn include_built_in(&mut self, file: Word) -> bool {
        let Some(chip) = chips::for_include(file.text, self.revised.cpu, self.built_ins.derivative) else {
            return false;
        };
        if !matches!(self.expander.locate(&self.sources, file.text, file.span), Ok(None)) {
            return false;
        }
        self.revised.cpu.get_or_insert(chip.cpu);
        if self.built_ins.included.iter().any(|&(known, ..)| std::ptr::eq(known, chip)) {
            return true;
        }
        let names = match self.built_ins.latest.take() {
            Some((latest, names)) if std::ptr::eq(latest, chip) => names,
            _ => Rc::new(chip.symbols().into_iter().map(|it| (it.0.to_ascii_uppercase(), it)).collect()),
        };
        self.built_ins.latest = Some((chip, names.clone()));
        self.built_ins.included.push((chip, names, file.span));
        for id in self.program.symbols.missing() {
            self.supply_built_in(id, file.span);
        }
        true
    }

    /// Defines a symbol that has no definition so far, if a built-in include has its name.
    #[inline]
    pub(super) fn supply_built_in(&mut self, id: SymbolId, used_at: Span) {
        if !self.built_ins.included.is_empty() && !self.program.symbols[id].is_defined() {
            self.define_built_in(id, used_at);
        }
    }

    fn define_built_in(&mut self, id: SymbolId, used_at: Span) {
        let symbols = &mut self.program.symbols;
        let unit = self.built_ins.unit;
        let Some((name, value, included_at)) = self.built_ins.find(&symbols[id].name) else { return };
        let is_overridden = self.assumptions.overridden_built_ins.contains(&(unit, name.to_owned()));
        if is_overridden || (!symbols.ignores_case() && name != &*symbols[id].name) {
            return;
        }
        let value = self.program.terms.constant(value, included_at);
        if symbols.define(name, included_at, Definition::Constant(value)).is_ok() {
            self.built_ins.used.insert(id);
            self.append(Kind::Equate(id), used_at);
        }
    }

    /// If `earlier` was built in, has the source read again without it.
    pub(super) fn override_built_in(&mut self, earlier: SymbolId) -> bool {
        let is_built_in = self.built_ins.used.contains(&earlier);
        if is_built_in {
            let name = self.program.symbols[earlier].name.to_string();
            self.revised.overridden_built_ins.insert((self.built_ins.unit, name));
        }
        is_built_in
    }
}
