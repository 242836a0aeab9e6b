//! Joins each imported name to the source that exports it, or to the linker's own symbols.

use rustc_hash::{FxHashMap, FxHashSet};

use super::place::Map;
use super::tokens::Token;
use super::{Visibility, reach};
use crate::asm::expression::Expression;
use crate::asm::limits;
use crate::asm::parse::{Parser, Word};
use crate::asm::program::{Kind, Mode};
use crate::asm::report::{Checked, Problem};
use crate::asm::source::Span;
use crate::asm::symbols::{Definition, SymbolId};
use crate::common::nearest;
use crate::isa::Size;

/// What the wizard's projects and their authors call the start of the program.
const USUAL_ENTRIES: &[&str] = &["Entry", "_Startup", "main"];

type Measure = fn(u32, u32) -> u32;

/// Each is followed by the name of a section or a segment, and takes its start and its end.
const LINKER_PREFIXES: &[(&str, Measure)] =
    &[("__SEG_START_", |start, _| start), ("__SEG_END_", |_, end| end), ("__SEG_SIZE_", |start, end| end - start)];

pub(super) struct Exports {
    exported: FxHashMap<String, SymbolId>,
    /// The first definition of each name, exported or not.
    defined: FxHashMap<String, SymbolId>,
    /// Declared and not defined, in the order of the text.
    imports: Vec<(SymbolId, Visibility, Span)>,
}

/// A symbol such as `__SEG_END_SSTACK`.
pub(super) struct LinkerSymbol {
    pub value: Expression,
    area: String,
    measure: Measure,
    imported_at: Span,
}

/// Names that no source gives to the one that uses them, each with the way out.
pub(super) struct Unresolved(FxHashMap<SymbolId, Fault>);

enum Fault {
    NotImported(SymbolId),
    NotExported(SymbolId),
    Nowhere(Option<String>),
}

fn linker_name(name: &str) -> Option<(&str, Measure)> {
    LINKER_PREFIXES.iter().find_map(|&(prefix, measure)| Some((name.strip_prefix(prefix)?, measure)))
}

impl LinkerSymbol {
    pub fn value_in(&self, map: &Map) -> Checked<u32> {
        let Some(area) = map.area(&self.area) else {
            let problem = Problem::error(self.imported_at, format!("there is no section or segment `{}`", self.area));
            return Err(if self.area == "SSTACK" {
                problem.help("the .prm file needs a `STACKSIZE`")
            } else {
                problem
            });
        };
        Ok((self.measure)(area.start, area.end))
    }
}

impl Exports {
    pub fn gather(parser: &mut Parser) -> Exports {
        let symbols = &parser.program.symbols;
        let mut declared: Vec<_> = parser.link.declared.iter().map(|(&id, &(how, span))| (id, how, span)).collect();
        declared.sort_by_key(|&(.., span)| span);
        let (own, imports): (Vec<_>, _) = declared.into_iter().partition(|&(id, ..)| symbols[id].is_defined());
        let mut exports = Exports { exported: FxHashMap::default(), defined: FxHashMap::default(), imports };
        for id in symbols.in_ended_units().filter(|&id| symbols[id].is_defined()) {
            exports.defined.entry(symbols[id].name.to_string()).or_insert(id);
        }
        for (id, _, span) in own.into_iter().filter(|&(_, how, _)| how == Visibility::Exported) {
            let symbols = &parser.program.symbols;
            let symbol = &symbols[id];
            let first = &symbols[*exports.exported.entry(symbol.name.to_string()).or_insert(id)];
            let is_same_constant = matches!(symbol.definition, Definition::Constant(_)) && symbol.value == first.value;
            if let Some(first) = first.defined_at.filter(|_| !std::ptr::eq(first, symbol) && !is_same_constant) {
                let problem = Problem::error(span, format!("`{}` is exported by two sources", symbol.name));
                parser.report(problem.see(first, "the other is defined here"));
            }
        }
        exports
    }

    pub fn lacks_linker_symbol(&self, parser: &Parser) -> bool {
        let program = &parser.program;
        let imported = self.imports.iter().map(|&(id, ..)| id);
        let wanted: FxHashSet<_> = imported.filter(|&id| linker_name(&program.symbols[id].name).is_some()).collect();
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

    pub fn usual_entry(&self, parser: &Parser) -> Option<(SymbolId, Span)> {
        let id = USUAL_ENTRIES.iter().find_map(|name| self.named(name))?;
        Some((id, parser.program.symbols[id].defined_at?))
    }

    /// Points each use of an imported name at the symbol that it means.
    pub fn resolve(&self, parser: &mut Parser) -> (Vec<LinkerSymbol>, Unresolved) {
        let used: FxHashSet<SymbolId> = parser.program.terms.used_symbols().collect();
        let (mut targets, mut faults) = (FxHashMap::default(), FxHashMap::default());
        let mut linker_symbols = Vec::new();
        for &(id, _, imported_at) in self.imports.iter().filter(|it| used.contains(&it.0)) {
            let name = parser.program.symbols[id].name.to_string();
            if let Some(&target) = self.exported.get(&name) {
                targets.insert(id, target);
            } else if let Some((area, measure)) = linker_name(&name) {
                if !parser.program.symbols.is_defined(&name) {
                    let span = parser.end_of_text();
                    let value = parser.program.terms.constant(0, span);
                    parser.define(Word { text: &name, span }, Definition::Constant(value));
                    linker_symbols.push(LinkerSymbol { value, area: area.to_owned(), measure, imported_at });
                }
                targets.insert(id, parser.program.symbols.intern(&name));
            } else if let Some(&private) = self.defined.get(&name) {
                faults.insert(id, Fault::NotExported(private));
            } else {
                let is_worth_a_search =
                    faults.len() < limits::DIAGNOSTICS && faults.len() * self.exported.len() <= limits::SPELLINGS;
                let near = is_worth_a_search.then(|| nearest(&name, self.exported.keys().map(String::as_str)));
                faults.insert(id, Fault::Nowhere(near.flatten().map(str::to_owned)));
            }
        }
        let symbols = &parser.program.symbols;
        for id in used.into_iter().filter(|&id| !symbols[id].is_defined() && !parser.link.is_declared(id)) {
            faults.extend(self.named(&symbols[id].name).map(|other| (id, Fault::NotImported(other))));
        }
        faults.keys().for_each(|&id| parser.program.symbols.mark_faulty(id));
        self.shorten_direct(parser);
        parser.program.terms.redirect(|id| targets.get(&id).copied().unwrap_or(id));
        (linker_symbols, Unresolved(faults))
    }

    fn shorten_direct(&self, parser: &mut Parser) {
        let is_direct = |id| matches!(parser.link.declared.get(&id), Some((Visibility::ImportedDirect, _)));
        let program = &mut parser.program;
        for argument in program.arguments.iter_mut().filter(|it| it.mode == Mode::Address && it.size == Size::Widest) {
            if program.terms.symbols(argument.value).any(|(id, _)| is_direct(id)) {
                argument.size = Size::Short;
            }
        }
    }
}

impl Unresolved {
    /// Tells of each name at its first use. A section that is left out may import what does not exist.
    pub fn report(mut self, parser: &mut Parser, is_used: &[bool]) {
        if self.0.is_empty() || parser.has_unread_lines() {
            return;
        }
        let program = &parser.program;
        let mut problems = Vec::new();
        for fragment in &parser.link.fragments {
            for statement in &program.statements[fragment.statements.clone()] {
                let is_equate = matches!(statement.kind, Kind::Equate(_));
                reach::each_use(program, statement, |id, span| {
                    if is_used[fragment.section] || is_equate || !parser.link.is_declared(id) {
                        problems.extend(self.0.remove(&id).map(|fault| fault.problem(parser, id, span)));
                    }
                });
            }
        }
        problems.into_iter().for_each(|problem| parser.report(problem));
    }
}

impl Fault {
    fn problem(self, parser: &Parser, id: SymbolId, span: Span) -> Problem {
        let symbols = &parser.program.symbols;
        let name = &symbols[id].name;
        let elsewhere = |other: SymbolId, message: String, help: String| {
            let problem = Problem::error(span, message).help(help);
            symbols[other].defined_at.into_iter().fold(problem, |problem, at| problem.see(at, "it is defined here"))
        };
        match self {
            Fault::NotImported(other) => elsewhere(
                other,
                format!("undefined symbol `{name}`: each source has its own symbols"),
                format!("write `XREF {name}` in this source, and `XDEF {name}` in the one that defines it"),
            ),
            Fault::NotExported(other) => elsewhere(
                other,
                format!("`{name}` is imported, but the source that defines it does not export it"),
                format!("write `XDEF {name}` in that source"),
            ),
            Fault::Nowhere(near) => Problem::error(span, format!("`{name}` is imported, but no source defines it"))
                .suggest(near.as_deref())
                .help("name all of the project's sources, or its folder; C cannot be linked"),
        }
    }
}

/// Keeps from the program's symbols those that `is_left_out`, and the repeats of a constant that sources share.
pub(super) fn hide_needless(parser: &mut Parser, is_left_out: impl Fn(SymbolId) -> bool) {
    let symbols = &parser.program.symbols;
    let mut seen = FxHashSet::default();
    let mut is_repeat = |id: SymbolId| symbols[id].is_defined() && !seen.insert((&symbols[id].name, symbols[id].value));
    let needless = symbols.in_ended_units().filter(|&id| is_left_out(id) || is_repeat(id)).collect();
    parser.program.symbols.hide(&needless);
}
