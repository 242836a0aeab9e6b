//! The end of a listing: each symbol with its value, the line that defines it, and the lines that use it.

use std::collections::BTreeSet;
use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::expression::Expression;
use super::parse::Parsed;
use super::program::{Item, Kind, Program};
use super::source::{FileId, LineId, Origin, Sources, Span};
use super::symbols::{Definition, Symbol};

const USES_IN_ROW: usize = 10;
/// A longer name pushes its own row to the right, and not all the others.
const WIDEST_NAME: usize = 24;

type Position = (FileId, u32);

pub(super) fn table(parsed: &Parsed) -> String {
    let Parsed { program, sources, .. } = parsed;
    let mut uses: FxHashMap<Identity, BTreeSet<Position>> = FxHashMap::default();
    for (id, span) in expressions(program).flat_map(|expression| program.terms.symbols(expression)) {
        uses.entry(identity(&program.symbols[id])).or_default().insert(sources.position_of_call(span.line));
    }
    let mut rows: Vec<_> = program
        .symbols
        .defined()
        .filter_map(|symbol| Some((symbol, symbol.value?, symbol.defined_at?, uses.get(&identity(symbol)))))
        // A device file has a thousand names, of which a program uses ten.
        .filter(|(_, _, at, uses)| uses.is_some() || !matches!(sources.origin(at.line), Origin::Include(_)))
        .collect();
    if rows.is_empty() {
        return String::new();
    }
    rows.sort_by_cached_key(|(symbol, ..)| symbol.name.to_ascii_uppercase());
    let width = rows.iter().map(|(symbol, ..)| symbol.name.len()).max().unwrap_or(0).clamp("Symbol".len(), WIDEST_NAME);
    let main_file = sources.lines().last().map(|line| root_of(sources, line));
    let shown = |&(file, line): &Position| {
        let name = sources.files[file as usize].path.file_name().filter(|_| Some(file) != main_file);
        name.map_or(line.to_string(), |name| format!("{}:{line}", name.display()))
    };
    let mut text = format!("\n{:width$}  {:>8}  {:>7}  Used\n", "Symbol", "Value", "Defined");
    for (symbol, value, at, uses) in rows {
        let uses: Vec<_> = uses.into_iter().flatten().map(shown).collect();
        let uses: Vec<_> = uses.chunks(USES_IN_ROW).map(|row| row.join(" ")).collect();
        let uses = uses.join(&format!("\n{:1$}", "", width + 21));
        let (value, defined) = (format!("{:04X}", value as u32), shown(&sources.position_of_call(at.line)));
        let _ = writeln!(text, "{}", format!("{:width$}  {value:>8}  {defined:>7}  {uses}", symbol.name).trim_end());
    }
    text
}

/// A variable is a new symbol each time that it is set, local labels share their names, and built-in
/// symbols their place.
#[derive(PartialEq, Eq, Hash)]
enum Identity<'a> {
    Variable(&'a str),
    Other(&'a str, Option<(u32, u32)>),
}

fn identity(symbol: &Symbol) -> Identity<'_> {
    match symbol.definition {
        Definition::Variable(_) => Identity::Variable(&symbol.name),
        _ => Identity::Other(&symbol.name, symbol.defined_at.map(|Span { line, start, .. }| (line.rank(), start))),
    }
}

/// The source that was named on the command line and led to `line`.
fn root_of(sources: &Sources, line: LineId) -> FileId {
    let outermost = std::iter::successors(Some(line), |&line| Some(sources.origin(line).span()?.line)).last();
    sources.position(outermost.unwrap_or(line)).0
}

pub(super) fn expressions(program: &Program) -> impl Iterator<Item = Expression> {
    let in_statements = program.statements.iter().flat_map(|statement| match statement.kind {
        Kind::Equate(id) => [program.symbols[id].expression(), None],
        Kind::Origin(value) | Kind::Align(value) | Kind::RunOffset(value) => [Some(value), None],
        Kind::Block(ref block) => [Some(block.count), block.fill],
        _ => [None, None],
    });
    let in_data =
        program.items.iter().filter_map(|item| if let &Item::Value(value) = item { Some(value) } else { None });
    in_statements
        .flatten()
        .chain(in_data)
        .chain(program.arguments.iter().map(|argument| argument.value))
        .chain(program.assumed_values.iter().map(|&(condition, _)| condition))
        .chain(program.entry)
}
