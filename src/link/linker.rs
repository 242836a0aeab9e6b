//! The steps of a link, in their order.

use std::ops::Range;

use super::dead_strip::{self, Owners};
use super::names::{self, Exports, LinkerSymbol};
use super::place::Map;
use super::prm::{Prm, Target};
use super::prm_file::PrmFile;
use crate::asm::core::expression::Expression;
use crate::asm::core::parsed::Parsed;
use crate::asm::core::program::{Item, Kind, ListRange, Mode, Program, Storage};
use crate::asm::core::report::Report;
use crate::asm::core::sections::{Content, SectionId, SectionKind};
use crate::asm::core::{Checked, Problem, Span, Warning};
use crate::common::RESET_VECTOR;
use crate::isa::{Register, Size};

/// Placing changes sizes only through alignment and the like, which settles in a few passes.
const MOST_PASSES: usize = 8;

/// Reads the program's sections and shared names, and `prm_file`. Then it changes the program: sections get their
/// addresses or are left out, imports are resolved, and vectors and fills are added.
///
/// A program with no sections is left as it is.
pub(crate) fn link(parsed: &mut Parsed, prm_file: &PrmFile, report: &mut Report) {
    if parsed.program.sections.list.is_empty() || report.is_stopped() {
        return;
    }
    if let Err(problem) = try_link(parsed, prm_file, report) {
        report.add(&parsed.sources, problem);
        parsed.may_lack_definitions = true;
        // Sections that have no place would give false errors about the distances between them.
        set_storage(&mut parsed.program, |_| Storage::Nothing);
    }
}

fn try_link(parsed: &mut Parsed, prm_file: &PrmFile, report: &mut Report) -> Checked {
    let exports = Exports::gather(parsed, report);
    let needs_places = parsed.program.sections.list.iter().any(|section| section.needs_place())
        || exports.lacks_linker_symbol(&parsed.program);
    let prm = prm_file.read(parsed, needs_places, report)?;

    // What the chip and the loader start from.
    let vectors = add_vectors(parsed, &prm, &exports)?;
    let entry = match &prm.init {
        Some(name) => Some((exports.find(name)?, name.span)),
        None if prm.is_default => exports.usual_entry(&parsed.program),
        None => None,
    };
    if let Some((id, span)) = entry
        && parsed.program.entry.is_none()
    {
        parsed.program.entry = Some(parsed.program.terms.symbol_plus(id, 0, span));
    }

    // Which symbol each name means, and so which sections are used.
    let (linker_symbols, unresolved) = exports.resolve(parsed);
    let owners = dead_strip::owners(&parsed.program);
    keep_long_forms(&mut parsed.program, &owners);
    let roots: Vec<Expression> = vectors.iter().copied().chain(parsed.program.entry).collect();
    let is_used = dead_strip::used_sections(&parsed.program, &prm, &exports, &roots, &owners)?;
    unresolved.report(parsed, &is_used, report);

    // Where each section goes, and what is stored of it.
    let entry_section = entry.and_then(|(id, _)| owners.get(&id).copied());
    let map = place_sections(parsed, &prm, &is_used, entry_section, &linker_symbols)?;
    let storages = choose_storage(parsed, &prm, &map, &is_used, report);
    set_storage(&mut parsed.program, |section| storages[section]);
    names::hide_needless(&mut parsed.program.symbols, |id| owners.get(&id).is_some_and(|&section| !is_used[section]));

    // What goes into the room that is left.
    let span = parsed.sources.end_of_text();
    for (gap, pattern) in map.gaps_to_fill() {
        let bytes: Vec<u8> = pattern.iter().copied().cycle().take(gap.len()).collect();
        let fill = parsed.program.add_text(&bytes);
        add_data(parsed, gap.start, 1, fill, span);
    }
    if let Some(entry) = parsed.program.entry
        && prm.is_default
        && map.is_free(RESET_VECTOR.into())
    {
        add_data(parsed, RESET_VECTOR.into(), 2, Item::Value(entry), span);
    }
    parsed.layout.repeat(&mut parsed.program)?;
    check_vectors(&parsed.program, &vectors)
}

/// Places the sections, and again for as long as that changes their sizes.
fn place_sections<'p>(
    parsed: &mut Parsed,
    prm: &'p Prm,
    is_used: &[bool],
    entry_section: Option<SectionId>,
    linker_symbols: &[LinkerSymbol],
) -> Checked<Map<'p>> {
    let program = &mut parsed.program;
    let mut last_extents = None;
    for _ in 0..MOST_PASSES {
        parsed.layout.repeat(program)?;
        let extents = extents(program);
        let map = Map::new(prm, &program.sections.list, &extents, is_used, entry_section)?;
        let is_all_absolute = linker_symbols.is_empty() && map.places.iter().all(Option::is_none);
        if is_all_absolute || last_extents.as_ref() == Some(&extents) {
            return Ok(map);
        }
        for (section, place) in program.sections.list.iter().zip(&map.places) {
            if let (SectionKind::Relocatable { origin, .. }, Some(place)) = (&section.kind, place) {
                program.terms.set(*origin, place.address);
            }
        }
        for symbol in linker_symbols {
            program.terms.set(symbol.value, symbol.value_in(&map)?);
        }
        last_extents = Some(extents);
    }
    let message = "the sizes of the sections depend on their places, and do not settle";
    Err(Problem::error(parsed.sources.end_of_text(), message))
}

/// The addresses of each section, as layout has them now.
fn extents(program: &Program) -> Vec<Range<u32>> {
    let mut extents = vec![0..0; program.sections.list.len()];
    for fragment in &program.sections.fragments {
        let extent = &mut extents[fragment.section];
        for statement in program.statements[fragment.statements.clone()].iter().filter(|it| it.size > 0) {
            let start = if extent.end == 0 { statement.address } else { extent.start };
            *extent = start..statement.address.saturating_add(statement.size);
        }
    }
    extents
}

/// CodeWarrior chooses a form before a label has its address, so only a `SHORT` section's get the direct one.
fn keep_long_forms(program: &mut Program, owners: &Owners) {
    let is_movable = |id| {
        let kind = owners.get(&id).map(|&section| &program.sections.list[section].kind);
        matches!(kind, Some(SectionKind::Relocatable { is_short: false, .. }))
    };
    for argument in &mut program.arguments {
        let is_address = matches!(argument.mode, Mode::Address | Mode::Indexed(Register::X | Register::Y));
        // The difference of two labels does not move with them.
        if is_address
            && argument.size == Size::Auto
            && program.terms.symbols(argument.value).filter(|&(id, _)| is_movable(id)).count() == 1
        {
            argument.size = Size::Widest;
        }
    }
}

/// What is stored of each section. It warns of bytes that are lost.
fn choose_storage(parsed: &Parsed, prm: &Prm, map: &Map, is_used: &[bool], report: &mut Report) -> Vec<Storage> {
    let mut storages = Vec::new();
    for (index, section) in parsed.program.sections.list.iter().enumerate() {
        let has_bytes = section.content == Content::Bytes;
        let mut warn = |kind, what: &str, help: &str| {
            if let Some(span) = section.span {
                report.add(&parsed.sources, Problem::warning(kind, span, format!("{section} {what}")).help(help));
            }
        };
        storages.push(match map.places[index] {
            _ if !is_used[index] => {
                if has_bytes {
                    let help = "to keep it, name one of its labels under `ENTRIES` in the .prm file";
                    warn(Warning::UnusedSection, "is left out, because nothing refers to it", help);
                }
                Storage::Nothing
            }
            // The default placement loads RAM too, since no start-up code would.
            Some(place) if has_bytes && !place.segment.is_read_only && !prm.is_default => {
                let segment = &place.segment.name;
                let what = format!("lies in `{segment}`, which is not `READ_ONLY`, so its values are not loaded");
                warn(Warning::LostData, &what, "as in CodeWarrior, the program must store them itself");
                Storage::Space
            }
            _ if has_bytes => Storage::BytesAndZeros,
            _ => Storage::Space,
        });
    }
    storages
}

fn set_storage(program: &mut Program, storage_of: impl Fn(SectionId) -> Storage) {
    for fragment in &program.sections.fragments {
        program.statements[fragment.statements.start].kind = Kind::Storage(storage_of(fragment.section));
    }
}

/// Gives what each vector holds.
fn add_vectors(parsed: &mut Parsed, prm: &Prm, exports: &Exports) -> Checked<Vec<Expression>> {
    let mut values = Vec::new();
    for vector in &prm.vectors {
        let terms = &mut parsed.program.terms;
        let value = match &vector.target {
            Target::Address(address) => terms.constant(*address, vector.span),
            Target::Symbol { name, offset } => terms.symbol_plus(exports.find(name)?, *offset, name.span),
        };
        add_data(parsed, vector.address, 2, Item::Value(value), vector.span);
        values.push(value);
    }
    Ok(values)
}

/// A vector holds a near address, and cannot select a page.
fn check_vectors(program: &Program, values: &[Expression]) -> Checked {
    for &value in values {
        if let Ok(address) = program.evaluate(value)
            && address > u16::MAX.into()
        {
            let message = format!("a vector cannot reach ${address:X}, which is in banked flash");
            let help = "put the routine in a section that is placed in unbanked flash, such as `NON_BANKED`";
            return Err(Problem::error(value.span, message).help(help));
        }
    }
    Ok(())
}

/// Adds an item of the linker's own, outside every section.
fn add_data(parsed: &mut Parsed, address: u32, width: u8, item: Item, span: Span) {
    let Parsed { program, layout, .. } = parsed;
    let origin = program.terms.constant(address, span);
    let items = ListRange::new(program.items.len()..program.items.len() + 1);
    program.items.push(item);
    for kind in [Kind::Storage(Storage::Bytes), Kind::Origin(origin), Kind::Data { width, items }] {
        layout.append(program, kind, span);
    }
}
