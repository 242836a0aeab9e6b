//! CodeWarrior's projects: sources with symbols of their own, in sections that a `.prm` file places.
//!
//! There are no object files. All sources go into one program, in which a section starts with an origin whose number
//! is changed once its place is known, and a use of an imported name is pointed at the symbol that exports it.

mod names;
mod place;
mod prm;
mod project;
mod reach;
mod sections;
mod tokens;

use rustc_hash::FxHashMap;

use self::names::{Exports, LinkerSymbol};
use self::place::Map;
use self::prm::{Prm, Target};
pub(super) use self::project::PrmChoice;
pub(crate) use self::project::{is_part_of_project, sources_in};
use self::sections::{Content, Fragment, Section, SectionKind};
use super::expression::{Binary, Expression, Term};
use super::parse::Parser;
use super::program::{Item, Kind, ListRange, Mode, Storage};
use super::read::SourceFile;
use super::report::{Checked, Problem};
use super::source::Span;
use super::symbols::SymbolId;
use super::warning::Warning;
use crate::common::RESET_VECTOR;
use crate::isa::{Register, Size};

/// Placing changes sizes only through alignment and the like, which settles in a few rounds.
const ROUNDS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Visibility {
    Exported,
    Imported,
    /// And known to lie in page zero.
    ImportedDirect,
}

/// What the sources have told of their sections and of the names that they share.
#[derive(Default)]
pub(super) struct Link {
    /// `ABSENTRY` marks a program that CodeWarrior assembles without its linker.
    pub has_absolute_entry: bool,
    sections: Vec<Section>,
    /// In the order of the statements.
    fragments: Vec<Fragment>,
    /// The present source's sections, by name.
    named: FxHashMap<String, usize>,
    /// The section that an `OFFSET` has interrupted.
    interrupted: Option<usize>,
    declared: FxHashMap<SymbolId, (Visibility, Span)>,
    awaits_first_line: bool,
    /// The file names of the sources, in small letters.
    units: Vec<String>,
}

impl Link {
    pub fn is_declared(&self, id: SymbolId) -> bool {
        self.declared.contains_key(&id)
    }
}

/// Reads each source after the command line's `definitions`, and links them.
pub(super) fn read_project(
    parser: &mut Parser,
    sources: &[SourceFile],
    definitions: Option<&SourceFile>,
    prm: &PrmChoice,
) {
    for source in sources {
        parser.begin_unit(source);
        definitions.into_iter().for_each(|file| parser.read_definitions(file.clone()));
        prm.implied_definitions(parser).into_iter().for_each(|file| parser.read_definitions(file));
        parser.read_source(source.clone());
        parser.end_unit();
    }
    if parser.is_worth_linking()
        && !parser.link.sections.is_empty()
        && let Err(problem) = link(parser, prm)
    {
        parser.report(problem);
        parser.excuse_undefined();
        // Sections that have no place would give false errors about the distances between them.
        for fragment in &parser.link.fragments {
            fragment.store(&mut parser.program, Storage::Nothing);
        }
    }
}

fn link(parser: &mut Parser, choice: &PrmChoice) -> Checked {
    parser.close_sections();
    let exports = Exports::gather(parser);
    let needs_places = parser.link.sections.iter().any(Section::needs_place) || exports.lacks_linker_symbol(parser);
    let (prm, is_default) = choice.read(parser, needs_places)?;
    let mut roots = add_vectors(parser, &prm, &exports)?;
    let entry = match &prm.init {
        Some(name) => Some((exports.find(name)?, name.span)),
        None if is_default => exports.usual_entry(parser),
        None => None,
    };
    if let Some((id, span)) = entry.filter(|_| parser.program.entry.is_none()) {
        parser.program.entry = Some(reference(parser, id, 0, span));
    }
    let (linker_symbols, unresolved) = exports.resolve(parser);
    let owners = reach::owners(parser);
    keep_long(parser, &owners);
    roots.extend(parser.program.entry);
    let is_used = reach::used_sections(parser, &prm, &exports, &roots, &owners)?;
    unresolved.report(parser, &is_used);

    let entry_section = entry.and_then(|(id, _)| owners.get(&id).copied());
    let map = settle(parser, &prm, &is_used, entry_section, &linker_symbols)?;
    choose_storage(parser, &map, &is_used, is_default);
    names::hide_needless(parser, |id| owners.get(&id).is_some_and(|&section| !is_used[section]));
    add_fills(parser, &map);
    if let Some(entry) = parser.program.entry.filter(|_| is_default && map.is_free(RESET_VECTOR.into())) {
        let span = parser.end_of_text();
        add_word(parser, RESET_VECTOR.into(), entry, span);
    }
    parser.lay_out_again()?;
    check_vectors(parser, &roots[..prm.vectors.len()])
}

/// Places the sections, and again for as long as that changes their sizes.
fn settle<'p>(
    parser: &mut Parser,
    prm: &'p Prm,
    is_used: &[bool],
    entry_section: Option<usize>,
    linker_symbols: &[LinkerSymbol],
) -> Checked<Map<'p>> {
    let mut last_extents = None;
    for _ in 0..ROUNDS {
        parser.lay_out_again()?;
        let extents = parser.link.extents(&parser.program);
        let map = Map::new(prm, &parser.link.sections, &extents, is_used, entry_section)?;
        let is_all_absolute = linker_symbols.is_empty() && map.places.iter().all(Option::is_none);
        if is_all_absolute || last_extents.as_ref() == Some(&extents) {
            return Ok(map);
        }
        for (section, place) in parser.link.sections.iter().zip(&map.places) {
            if let (SectionKind::Relocatable { origin, .. }, Some((address, _))) = (&section.kind, place) {
                parser.program.terms.set(*origin, *address);
            }
        }
        for symbol in linker_symbols {
            parser.program.terms.set(symbol.value, symbol.value_in(&map)?);
        }
        last_extents = Some(extents);
    }
    Err(Problem::error(parser.end_of_text(), "the sizes of the sections depend on their places, and do not settle"))
}

/// CodeWarrior chooses a form before a label has its address, so only a `SHORT` section's get the direct one.
fn keep_long(parser: &mut Parser, owners: &FxHashMap<SymbolId, usize>) {
    let (program, sections) = (&mut parser.program, &parser.link.sections);
    let is_far = |id| {
        owners.get(&id).is_some_and(|&it| matches!(sections[it].kind, SectionKind::Relocatable { is_short: false, .. }))
    };
    for argument in &mut program.arguments {
        let is_address = matches!(argument.mode, Mode::Address | Mode::Indexed(Register::X | Register::Y));
        // The difference of two labels is a plain number.
        if is_address
            && argument.size == Size::Auto
            && program.terms.symbols(argument.value).filter(|&(id, _)| is_far(id)).count() == 1
        {
            argument.size = Size::Widest;
        }
    }
}

fn choose_storage(parser: &mut Parser, map: &Map, is_used: &[bool], loads_ram: bool) {
    let mut storages = Vec::new();
    let mut warnings = Vec::new();
    for ((section, place), is_used) in parser.link.sections.iter().zip(&map.places).zip(is_used) {
        let warning = |kind, what: &str| Some(Problem::warning(kind, section.span?, format!("{section} {what}")));
        let has_bytes = section.content == Content::Bytes;
        storages.push(match place {
            _ if !is_used => {
                let left_out = warning(Warning::UnusedSection, "is left out, because nothing refers to it");
                let help = "to keep it, name one of its labels under `ENTRIES` in the .prm file";
                warnings.extend(left_out.filter(|_| has_bytes).map(|it| it.help(help)));
                Storage::Nothing
            }
            Some((_, segment)) if has_bytes && !segment.is_read_only && !loads_ram => {
                let what =
                    format!("lies in `{}`, which is not `READ_ONLY`, so its values are not loaded", segment.name);
                let help = "as in CodeWarrior, the program must store them itself";
                warnings.extend(warning(Warning::LostData, &what).map(|it| it.help(help)));
                Storage::Space
            }
            _ if has_bytes => Storage::BytesAndZeros,
            _ => Storage::Space,
        });
    }
    for fragment in &parser.link.fragments {
        fragment.store(&mut parser.program, storages[fragment.section]);
    }
    warnings.into_iter().for_each(|warning| parser.report(warning));
}

fn reference(parser: &mut Parser, id: SymbolId, offset: u32, span: Span) -> Expression {
    let terms = &mut parser.program.terms;
    let opening = terms.open();
    terms.push(Term::Symbol { id, start: span.start, end: span.end });
    terms.push(Term::Number(offset));
    terms.push(Term::Binary(Binary::Add));
    terms.close(opening, span)
}

/// Gives what each vector holds.
fn add_vectors(parser: &mut Parser, prm: &Prm, exports: &Exports) -> Checked<Vec<Expression>> {
    let add = |vector: &prm::Vector| {
        let value = match &vector.target {
            Target::Address(address) => parser.program.terms.constant(*address, vector.span),
            Target::Symbol(name, offset) => reference(parser, exports.find(name)?, *offset, name.span),
        };
        add_word(parser, vector.address, value, vector.span);
        Ok(value)
    };
    prm.vectors.iter().map(add).collect()
}

fn check_vectors(parser: &Parser, values: &[Expression]) -> Checked {
    let banked = values.iter().find_map(|&it| Some((it, parser.program.evaluate(it).ok().filter(|&it| it > 0xFFFF)?)));
    banked.map_or(Ok(()), |(value, address)| {
        Err(Problem::error(value.span, format!("a vector cannot reach ${address:X}, which is in banked flash"))
            .help("put the routine in a section that is placed in unbanked flash, such as `NON_BANKED`"))
    })
}

fn add_word(parser: &mut Parser, address: u32, value: Expression, span: Span) {
    add_item(parser, address, 2, Item::Value(value), span);
}

fn add_item(parser: &mut Parser, address: u32, width: u8, item: Item, span: Span) {
    let (origin, first) = (parser.program.terms.constant(address, span), parser.program.items.len());
    parser.program.items.push(item);
    parser.append(Kind::Storage(Storage::Bytes), span);
    parser.append(Kind::Origin(origin), span);
    parser.append(Kind::Data { width, items: ListRange::new(first..first + 1) }, span);
}

fn add_fills(parser: &mut Parser, map: &Map) {
    let span = parser.end_of_text();
    for (gap, pattern) in map.gaps_to_fill() {
        let strings = &mut parser.program.strings;
        let first = strings.len();
        strings.extend(pattern.iter().cycle().take(gap.len()));
        let text = Item::Text(ListRange::new(first..strings.len()));
        add_item(parser, gap.start, 1, text, span);
    }
}
