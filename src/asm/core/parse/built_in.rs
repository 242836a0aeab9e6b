//! Includes that are not on disk, but name a chip whose registers are known.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::asm::core::expression::SymbolId;
use crate::asm::core::source::Span;
use crate::chips::Chip;

/// Each name's spelling and value, by the name in capitals.
type Names = FxHashMap<String, (String, u32)>;

/// A chip has a thousand names, so each becomes a symbol only when it is used.
#[derive(Default)]
pub(super) struct BuiltIns {
    /// What `derivative.inc` stands for, if the user has said.
    pub derivative: Option<&'static Chip>,
    /// The symbols that have been defined from here.
    pub used: FxHashSet<SymbolId>,
    /// Those of the current unit.
    includes: Vec<Include>,
    /// The last of any unit, whose names the next unit can share.
    latest: Option<Include>,
    /// Kept between look-ups so that they allocate nothing.
    key: String,
}

#[derive(Clone)]
struct Include {
    chip: &'static Chip,
    names: Rc<Names>,
    span: Span,
}

pub(super) struct BuiltInName<'a> {
    /// In the letter case of the chip's manual.
    pub spelling: &'a str,
    pub value: u32,
    pub included_at: Span,
}

impl BuiltIns {
    pub fn new(derivative: Option<&'static Chip>) -> BuiltIns {
        BuiltIns { derivative, ..BuiltIns::default() }
    }

    /// The chip that the program is for, as far as anything tells.
    pub fn chip(&self) -> Option<&'static Chip> {
        self.latest.as_ref().map(|include| include.chip).or(self.derivative)
    }

    pub fn is_empty(&self) -> bool {
        self.includes.is_empty()
    }

    /// False if this unit has included the chip before.
    pub fn include(&mut self, chip: &'static Chip, span: Span) -> bool {
        if self.includes.iter().any(|include| std::ptr::eq(include.chip, chip)) {
            return false;
        }
        let names = match &self.latest {
            Some(latest) if std::ptr::eq(latest.chip, chip) => latest.names.clone(),
            _ => Rc::new(chip.symbols().into_iter().map(|symbol| (symbol.0.to_ascii_uppercase(), symbol)).collect()),
        };
        let include = Include { chip, names, span };
        self.latest = Some(include.clone());
        self.includes.push(include);
        true
    }

    pub fn end_unit(&mut self) {
        self.includes.clear();
    }

    /// In any letter case.
    pub fn find(&mut self, name: &str) -> Option<BuiltInName<'_>> {
        self.key.clear();
        self.key.push_str(name);
        self.key.make_ascii_uppercase();
        self.includes.iter().find_map(|include| {
            let (spelling, value) = include.names.get(&self.key)?;
            Some(BuiltInName { spelling, value: *value, included_at: include.span })
        })
    }
}
