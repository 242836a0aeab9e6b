//! Joins each imported name to the source that exports it, or to the linker's own symbols.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::place::Map;
use super::tokens::Token;
use crate::asm::core::expression::{Expression, SymbolId};
use crate::asm::core::parsed::Parsed;
use crate::asm::core::program::{Kind, Mode, Program};
use crate::asm::core::report::Report;
use crate::asm::core::sections::Visibility;
use crate::asm::core::symbols::{Definition, Symbols};
use crate::asm::core::{Checked, Problem, Span, limits};
use crate::common::nearest;
use crate::isa::Size;

/// What the wizard's projects and their authors call the start of the program.
const USUAL_ENTRIES: &[&str] = &["Entry", "_Startup", "main"];

/// Gives a linker symbol's value from the addresses of its section or segment.
type Measure = fn(Range<u32>) -> u32;

/// Each is followed by the name of a section or a segment.
const LINKER_PREFIXES: &[(&str, Measure)] = &[
    ("__SEG_START_", |area| area.start),
    ("__SEG_END_", |area| area.end),
    ("__SEG_SIZE_", |area| area.end - area.start),
];

/// What all the units define, and what they ask of one another.
#[derive(Default)]
pub(super) struct Exports {
    exported: FxHashMap<String, SymbolId>,
    /// The first definition of each name, exported or not.
    defined: FxHashMap<String, SymbolId>,
    /// Names that are declared and not defined, with their declarations, in the order of the text.
    imports: Vec<(SymbolId, Span)>,
}

/// A symbol such as `__SEG_END_SSTACK`.
pub(super) struct LinkerSymbol {
    /// A constant, which is set once the sections are placed.
    pub value: Expression,
    area: String,
    measure: Measure,
    imported_at: Span,
}

/// Names that no source gives to the one that uses them.
pub(super) struct Unresolved(FxHashMap<SymbolId, Reason>);

enum Reason {
    /// Another unit has this symbol of the name.
    NotImported(SymbolId),
    NotExported(SymbolId),
    /// With the nearest name that is exported.
    Undefined(Option<String>),
}

/// The area and the measure that a linker symbol's name stands for.
fn split_linker_name(name: &str) -> Option<(&str, Measure)> {
    LINKER_PREFIXES.iter().find_map(|&(prefix, measure)| Some((name.strip_prefix(prefix)?, measure)))
}

impl LinkerSymbol {
    pub fn value_in(&self, map: &Map) -> Checked<u32> {
        if let Some(area) = map.area(&self.area) {
            return Ok((self.measure)(area));
        }
        let problem = Problem::error(self.imported_at, format!("there is no section or segment `{}`", self.area));
        Err(if self.area == "SSTACK" { problem.help("the .prm file needs a `STACKSIZE`") } else { problem })
    }
}

impl Exports {
    /// Reports each name that two units export, unless it is the same constant in both.
    pub fn gather(parsed: &Parsed, report: &mut Report) -> Exports {
        let symbols = &parsed.program.symbols;
        let mut exports = Exports::default();
        for id in symbols.in_ended_units().filter(|&id| symbols[id].is_defined()) {
            exports.defined.entry(symbols[id].name.to_string()).or_insert(id);
        }
        let mut declared: Vec<_> = parsed.program.sections.declared.iter().collect();
        declared.sort_by_key(|&(_, &(_, span))| span);
        for (&id, &(visibility, span)) in declared {
            let symbol = &symbols[id];
            if !symbol.is_defined() {
                exports.imports.push((id, span));
            } else if visibility == Visibility::Exported {
                let first = *exports.exported.entry(symbol.name.to_string()).or_insert(id);
                let is_same_constant =
                    matches!(symbol.definition, Definition::Constant(_)) && symbol.value == symbols[first].value;
                if first != id
                    && !is_same_constant
                    && let Some(other) = symbols[first].defined_at
                {
                    let problem = Problem::error(span, format!("`{}` is exported by two sources", symbol.name));
                    report.add(&parsed.sources, problem.see(other, "the other is defined here"));
                }
            }
        }
        exports
    }

    /// Whether the program uses a symbol that only the linker can give it.
    pub fn lacks_linker_symbol(&self, program: &Program) -> bool {
        let imported = self.imports.iter().map(|&(id, _)| id);
        let wanted: FxHashSet<_> =
            imported.filter(|&id| split_linker_name(&program.symbols[id].name).is_some()).collect();
        !wanted.is_empty() && program.terms.used_symbols().any(|used| wanted.contains(&used))
    }

    fn named(&self, name: &str) -> Option<SymbolId> {
        self.exported.get(name).or_else(|| self.defined.get(name)).copied()
    }

    /// For a name in the `.prm` file, which need not be exported.
    pub fn find(&self, name: &Token) -> Checked<SymbolId> {
        self.named(&name.text).ok_or_else(|| {
            Problem::error(name.span, format!("no source defines `{name}`"))
                .suggest(nearest(&name.text, self.defined.keys().map(String::as_str)))
        })
    }

    pub fn usual_entry(&self, program: &Program) -> Option<(SymbolId, Span)> {
        let id = USUAL_ENTRIES.iter().find_map(|name| self.named(name))?;
        Some((id, program.symbols[id].defined_at?))
    }

    /// Points each use of an imported name at the symbol that it means, and defines the linker's own symbols.
    pub fn resolve(&self, parsed: &mut Parsed) -> (Vec<LinkerSymbol>, Unresolved) {
        let Parsed { program, layout, sources, .. } = parsed;
        let used: FxHashSet<SymbolId> = program.terms.used_symbols().collect();
        let mut targets = FxHashMap::default();
        let mut unresolved = FxHashMap::default();
        let mut linker_symbols = Vec::new();
        for &(id, imported_at) in self.imports.iter().filter(|(id, _)| used.contains(id)) {
            let name = program.symbols[id].name.to_string();
            if let Some(&target) = self.exported.get(&name) {
                targets.insert(id, target);
            } else if let Some((area, measure)) = split_linker_name(&name) {
                // Several units may import it, and the first has it defined.
                if !program.symbols.is_defined(&name) {
                    let span = sources.end_of_text();
                    let value = program.terms.constant(0, span);
                    let defined = program.symbols.define(&name, span, Definition::Constant(value));
                    layout.append(program, Kind::Equate(defined.expect("the name is free")), span);
                    linker_symbols.push(LinkerSymbol { value, area: area.to_owned(), measure, imported_at });
                }
                targets.insert(id, program.symbols.intern(&name));
            } else if let Some(&private) = self.defined.get(&name) {
                unresolved.insert(id, Reason::NotExported(private));
            } else {
                let near = self.nearest_export(&name, unresolved.len());
                unresolved.insert(id, Reason::Undefined(near));
            }
        }
        for id in used {
            if !program.symbols[id].is_defined()
                && !program.sections.is_declared(id)
                && let Some(other) = self.named(&program.symbols[id].name)
            {
                unresolved.insert(id, Reason::NotImported(other));
            }
        }
        // These get a better error than "undefined symbol".
        for &id in unresolved.keys() {
            program.symbols.mark_faulty(id);
        }
        shorten_direct_imports(program);
        program.terms.redirect(|id| targets.get(&id).copied().unwrap_or(id));
        (linker_symbols, Unresolved(unresolved))
    }

    /// It gives up once there have been too many `failures` to search for each.
    fn nearest_export(&self, name: &str, failures: usize) -> Option<String> {
        if failures >= limits::DIAGNOSTICS || failures * self.exported.len() > limits::SPELLINGS {
            return None;
        }
        nearest(name, self.exported.keys().map(String::as_str)).map(str::to_owned)
    }
}

/// An address that was unknown got the long form, but one that is imported as direct has the short one.
fn shorten_direct_imports(program: &mut Program) {
    let is_direct = |id| matches!(program.sections.declared.get(&id), Some((Visibility::ImportedDirect, _)));
    for argument in &mut program.arguments {
        if argument.mode == Mode::Address
            && argument.size == Size::Widest
            && program.terms.symbols(argument.value).any(|(id, _)| is_direct(id))
        {
            argument.size = Size::Short;
        }
    }
}

impl Unresolved {
    /// Reports each name at its first use. A section that is left out may import what does not exist.
    pub fn report(mut self, parsed: &Parsed, is_used: &[bool], report: &mut Report) {
        if self.0.is_empty() || parsed.may_lack_definitions {
            return;
        }
        let program = &parsed.program;
        for fragment in &program.sections.fragments {
            for statement in &program.statements[fragment.statements.clone()] {
                let is_kept = is_used[fragment.section] || matches!(statement.kind, Kind::Equate(_));
                program.visit_symbols(statement, |id, span| {
                    if (is_kept || !program.sections.is_declared(id))
                        && let Some(reason) = self.0.remove(&id)
                    {
                        report.add(&parsed.sources, reason.problem(&program.symbols, id, span));
                    }
                });
            }
        }
    }
}

impl Reason {
    fn problem(self, symbols: &Symbols, id: SymbolId, span: Span) -> Problem {
        let name = &symbols[id].name;
        let defined_elsewhere = |other: SymbolId, message: String, help: String| {
            let problem = Problem::error(span, message).help(help);
            match symbols[other].defined_at {
                Some(at) => problem.see(at, "it is defined here"),
                None => problem,
            }
        };
        match self {
            Reason::NotImported(other) => defined_elsewhere(
                other,
                format!("undefined symbol `{name}`: each source has its own symbols"),
                format!("write `XREF {name}` in this source, and `XDEF {name}` in the one that defines it"),
            ),
            Reason::NotExported(other) => defined_elsewhere(
                other,
                format!("`{name}` is imported, but the source that defines it does not export it"),
                format!("write `XDEF {name}` in that source"),
            ),
            Reason::Undefined(near) => Problem::error(span, format!("`{name}` is imported, but no source defines it"))
                .suggest(near.as_deref())
                .help("name all of the project's sources, or its folder; C cannot be linked"),
        }
    }
}

/// Keeps from the program's symbols those that `is_left_out`, and the repeats of a constant that sources share.
pub(super) fn hide_needless(symbols: &mut Symbols, is_left_out: impl Fn(SymbolId) -> bool) {
    let mut seen = FxHashSet::default();
    let mut needless = FxHashSet::default();
    for id in symbols.in_ended_units() {
        let symbol = &symbols[id];
        if is_left_out(id) || (symbol.is_defined() && !seen.insert((&symbol.name, symbol.value))) {
            needless.insert(id);
        }
    }
    symbols.hide(&needless);
}
