//! Which sections the program uses. CodeWarrior's linker leaves out the others.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::Exports;
use super::prm::Prm;
use super::sections::SectionKind;
use crate::asm::expression::Expression;
use crate::asm::parse::Parser;
use crate::asm::program::{Item, Kind, Program, Statement};
use crate::asm::report::Checked;
use crate::asm::source::Span;
use crate::asm::symbols::SymbolId;

/// The section of each label.
pub(super) fn owners(parser: &Parser) -> FxHashMap<SymbolId, usize> {
    let mut owners = FxHashMap::default();
    for fragment in &parser.link.fragments {
        for statement in &parser.program.statements[fragment.statements.clone()] {
            if let Kind::Label(id) = statement.kind {
                owners.insert(id, fragment.section);
            }
        }
    }
    owners
}

/// Visits each symbol that a statement is written with.
pub(super) fn each_use(program: &Program, statement: &Statement, mut visit: impl FnMut(SymbolId, Span)) {
    let mut read = |expression| program.terms.symbols(expression).for_each(|(id, span)| visit(id, span));
    match &statement.kind {
        Kind::Instruction(_, arguments) => program.arguments[arguments.range()].iter().for_each(|it| read(it.value)),
        Kind::Data { items, .. } => {
            for item in &program.items[items.range()] {
                if let Item::Value(value) = *item {
                    read(value);
                }
            }
        }
        Kind::Block(block) => block.fill.into_iter().chain([block.count]).for_each(read),
        Kind::Equate(id) => program.symbols[*id].expression().into_iter().for_each(read),
        Kind::Origin(value) | Kind::Align(value) => read(*value),
        _ => {}
    }
}

/// For each section, whether it is absolute, named under `ENTRIES`, or reached from those or from `roots`.
pub(super) fn used_sections(
    parser: &Parser,
    prm: &Prm,
    exports: &Exports,
    roots: &[Expression],
    owners: &FxHashMap<SymbolId, usize>,
) -> Checked<Vec<bool>> {
    let (program, link) = (&parser.program, &parser.link);
    let symbols_of = |expression| program.terms.symbols(expression).map(|(id, _)| id);
    let mut symbols = prm.kept_symbols.iter().map(|name| exports.find(name)).collect::<Checked<Vec<_>>>()?;
    symbols.extend(roots.iter().flat_map(|&root| symbols_of(root)));
    let keeps_all = prm.keeps_all || symbols.is_empty();
    let is_root = |&index: &usize| match link.sections[index].kind {
        SectionKind::Relocatable { .. } => keeps_all || prm.keeps_source(&link.units[link.sections[index].unit]),
        SectionKind::Absolute => true,
        SectionKind::Offsets => false,
    };
    let mut sections: Vec<usize> = (0..link.sections.len()).filter(is_root).collect();
    let mut fragments = vec![Vec::new(); link.sections.len()];
    link.fragments.iter().for_each(|fragment| fragments[fragment.section].push(fragment.statements.clone()));

    let mut is_used = vec![false; link.sections.len()];
    let mut followed = FxHashSet::default();
    loop {
        if let Some(id) = symbols.pop() {
            sections.extend(owners.get(&id).filter(|&&it| !matches!(link.sections[it].kind, SectionKind::Offsets)));
            symbols.extend(
                program.symbols[id].expression().filter(|_| followed.insert(id)).into_iter().flat_map(symbols_of),
            );
        } else if let Some(section) = sections.pop() {
            is_used[section] = true;
            let statements = std::mem::take(&mut fragments[section]).into_iter().flat_map(|it| &program.statements[it]);
            for statement in statements.filter(|it| !matches!(it.kind, Kind::Equate(_))) {
                each_use(program, statement, |id, _| symbols.push(id));
            }
        } else {
            return Ok(is_used);
        }
    }
}
