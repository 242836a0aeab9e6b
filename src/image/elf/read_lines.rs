//! Reading DWARF's table of source lines, and finding the files that it names.

use std::path::{Path, PathBuf};

use gimli::{Dwarf, EndianSlice, RunTimeEndian, Section, UnitRef};
use object::{Object, ObjectSection};
use rustc_hash::FxHashMap;

use super::File;
use crate::common::{Files, text};
use crate::image::{Image, Line, LineKind};

type Slice<'a> = EndianSlice<'a, RunTimeEndian>;

const MAX_LINES: usize = 4_000_000;
const MAX_FILES: usize = 10_000;
/// Bytes of tables that are parsed. In a damaged file, any number of units may point into the same ones.
const MAX_WORK: usize = 64 << 20;
/// What the search for one file counts as.
const WORK_OF_SEARCH: usize = MAX_WORK / (5 * MAX_FILES);
const MAX_PATH_BYTES: usize = 1024;
/// Folders of a path that are tried.
const MAX_FOLDERS: usize = 8;

pub(super) fn add(image: &mut Image, file: &File, place: impl Fn(u32) -> u32, files: &dyn Files) -> gimli::Result<()> {
    let endian = if file.is_little_endian() { RunTimeEndian::Little } else { RunTimeEndian::Big };
    let dwarf = Dwarf::load(|id| {
        let bytes = file.section_by_name(id.name()).and_then(|section| section.data().ok());
        gimli::Result::Ok(Slice::new(bytes.unwrap_or_default(), endian))
    })?;
    let mut tables = rustc_hash::FxHashSet::default();
    let mut headers = dwarf.units();
    let mut work = 0;
    while let Some(header) = headers.next()?.filter(|_| work < MAX_WORK) {
        work += dwarf.debug_abbrev.reader().len().saturating_sub(header.debug_abbrev_offset().0);
        let Ok(unit) = dwarf.unit(header) else {
            work += dwarf.debug_line.reader().len();
            continue;
        };
        let Some(table) = unit.line_program.as_ref().map(|program| program.header()) else { continue };
        work += table.header_length();
        if tables.insert(table.offset().0) {
            work += table.unit_length();
            add_unit(image, unit.unit_ref(&dwarf), &place, &mut work, files)?;
        }
    }
    Ok(())
}

fn add_unit(
    image: &mut Image,
    unit: UnitRef<Slice>,
    place: impl Fn(u32) -> u32,
    work: &mut usize,
    files: &dyn Files,
) -> gimli::Result<()> {
    let Some(mut rows) = unit.line_program.clone().map(|program| program.rows()) else { return Ok(()) };
    let mut indexes = FxHashMap::default();
    let mut previous: Option<gimli::LineRow> = None;
    while let Some((header, row)) =
        rows.next_row()?.filter(|_| image.lines.len() < MAX_LINES && image.files.len() < MAX_FILES && *work < MAX_WORK)
    {
        let started = std::mem::replace(&mut previous, Some(*row).filter(|row| !row.end_sequence()));
        let Some(start) = started.filter(|start| start.address() < row.address()) else { continue };
        let (Some(number), Some(entry)) = (start.line(), start.file(header)) else { continue };
        let file = *indexes.entry(start.file_index()).or_insert_with(|| {
            let parts = [entry.directory(header), Some(entry.path_name())].into_iter().flatten();
            let parts = unit.comp_dir.into_iter().chain(parts.filter_map(|part| unit.attr_string(part).ok()));
            let parts = parts.inspect(|part| *work += WORK_OF_SEARCH + part.len());
            let recorded = parts
                .map(|part| text::decode(&part[..part.len().min(MAX_PATH_BYTES)]).replace('\\', "/"))
                .fold(String::new(), join);
            intern(&mut image.files, &recorded, files)
        });
        image.lines.push(Line {
            address: place(start.address() as u32),
            length: (row.address() - start.address()).min(0x1_0000) as u32,
            file,
            number: number.get() as u32,
            kind: if start.is_stmt() { LineKind::Instruction } else { LineKind::Data },
        });
    }
    Ok(())
}

fn join(folder: String, path: String) -> String {
    let is_absolute = path.starts_with('/') || path.get(1..2) == Some(":");
    if is_absolute || folder.is_empty() { path } else { format!("{}/{path}", folder.trim_end_matches('/')) }
}

/// The first of `names` is the executable itself.
fn intern(names: &mut Vec<String>, recorded: &str, files: &dyn Files) -> u32 {
    let found = find(Path::new(&names[0]), recorded, files);
    let path = found.map_or(recorded.to_owned(), |path| path.display().to_string());
    let index = names.iter().position(|name| *name == path).unwrap_or(names.len());
    if index == names.len() {
        names.push(path);
    }
    index as u32
}

/// A project has usually moved since it was built, so the ends of the path are tried around the executable.
fn find(executable: &Path, recorded: &str, files: &dyn Files) -> Option<PathBuf> {
    let here = files.current_folder();
    if files.is_file(Path::new(recorded)) {
        return Some(Path::new(recorded).strip_prefix(here).unwrap_or(Path::new(recorded)).to_owned());
    }
    let folder = executable.parent()?;
    let above = if folder.file_name().is_some() { folder.parent()?.to_owned() } else { folder.join("..") };
    let outer = recorded.matches('/').count().saturating_sub(MAX_FOLDERS + 1);
    let endings = recorded.match_indices('/').skip(outer).map(|(at, _)| &recorded[at + 1..]);
    let endings = endings.filter(|ending| !ending.starts_with('/'));
    endings.flat_map(|ending| [folder.join(ending), above.join(ending)]).find(|path| files.is_file(path))
}
