//! The end of a listing: each symbol with its value, the line that defines it, and the lines that use it.

use std::collections::BTreeSet;
use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::expression::Expression;
use super::parsed::Parsed;
use super::program::{Item, Kind, Program};
use super::source::{FileId, LineId, Origin, Sources, Span};
use super::symbols::{Definition, Symbol};

const USES_IN_ROW: usize = 10;
/// A longer name pushes its own row to the right, and not all the others.
const WIDEST_NAME: usize = 24;

/// A file, and the number of a line in it.
type Position = (FileId, u32);

struct Entry<'a> {
    name: &'a str,
    value: i64,
    defined: Position,
    uses: Vec<Position>,
}

pub(crate) fn table(parsed: &Parsed) -> String {
    let sources = &parsed.sources;
    let entries = entries(parsed);
    let Some(longest_name) = entries.iter().map(|entry| entry.name.len()).max() else { return String::new() };
    let width = longest_name.clamp("Symbol".len(), WIDEST_NAME);
    let main_file = sources.lines().last().map(|line| root_of(sources, line));
    let shown = |&(file, line): &Position| match sources.files[file as usize].path.file_name() {
        Some(name) if Some(file) != main_file => format!("{}:{line}", name.display()),
        _ => line.to_string(),
    };
    // Further rows of uses start under the first.
    let next_row = format!("\n{:1$}", "", width + 21);
    let mut text = format!("\n{:width$}  {:>8}  {:>7}  Used\n", "Symbol", "Value", "Defined");
    for entry in entries {
        let value = format!("{:04X}", entry.value as u32);
        let defined = shown(&entry.defined);
        let uses: Vec<_> = entry.uses.iter().map(shown).collect();
        let rows: Vec<_> = uses.chunks(USES_IN_ROW).map(|row| row.join(" ")).collect();
        let line = format!("{:width$}  {value:>8}  {defined:>7}  {}", entry.name, rows.join(&next_row));
        let _ = writeln!(text, "{}", line.trim_end());
    }
    text
}

/// In the order of the alphabet.
fn entries(parsed: &Parsed) -> Vec<Entry<'_>> {
    let Parsed { program, sources, .. } = parsed;
    let mut all_uses: FxHashMap<Identity, BTreeSet<Position>> = FxHashMap::default();
    for (id, span) in expressions(program).flat_map(|expression| program.terms.symbols(expression)) {
        all_uses.entry(identity(&program.symbols[id])).or_default().insert(sources.position_of_call(span.line));
    }
    let mut entries = Vec::new();
    for symbol in program.symbols.defined() {
        let (Some(value), Some(at)) = (symbol.value, symbol.defined_at) else { continue };
        let uses: Vec<Position> = all_uses.get(&identity(symbol)).into_iter().flatten().copied().collect();
        // A device file has a thousand names, of which a program uses ten.
        if uses.is_empty() && matches!(sources.origin(at.line), Origin::Include(_)) {
            continue;
        }
        entries.push(Entry { name: &symbol.name, value, defined: sources.position_of_call(at.line), uses });
    }
    entries.sort_by_cached_key(|entry| entry.name.to_ascii_uppercase());
    entries
}

/// What makes symbols one entry of the table. Neither the name nor the place will do alone: a variable is a new symbol
/// each time that it is set, local labels share their names, and built-in symbols share their place.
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

/// Every expression that the source has written.
pub(crate) fn expressions(program: &Program) -> impl Iterator<Item = Expression> {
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
