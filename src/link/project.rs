//! A CodeWarrior project's folder: which of its files are the program's sources, and in which order.

use std::path::{Path, PathBuf};

use crate::asm::core::source_file::SOURCE_EXTENSIONS;
use crate::common::{Diagnostic, Files, text};

const IMPORTS: &[&str] = &["XREF", "XREFB", "XREF.B"];

/// Whether a source has sections or imports, and so cannot be assembled apart from the others.
pub(crate) fn is_part_of_project(source: &[u8]) -> bool {
    let text = text::decode(source);
    has_operation(&text, IMPORTS) || has_operation(&text, &["SECTION"])
}

/// Whether one of `names` is the first or the second word of some line, in any letter case.
fn has_operation(text: &str, names: &[&str]) -> bool {
    text.lines().filter(|line| !line.starts_with('*')).any(|line| {
        let words = line.split(';').next().unwrap_or("").split([' ', '\t', ':']).filter(|word| !word.is_empty());
        words.take(2).any(|word| names.iter().any(|name| name.eq_ignore_ascii_case(word)))
    })
}

/// The assembly sources of a project's folder, in the order of its last link if a map tells it, or else `main` first.
pub(crate) fn sources_in(files: &dyn Files, project: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let folder = subfolder(files, project, "Sources").unwrap_or(project.to_owned());
    let mut sources = files_of_kind(files, &folder, SOURCE_EXTENSIONS);
    if folder != project {
        let mut inner_names = files.names_in(&folder);
        inner_names.sort();
        for name in inner_names {
            sources.extend(files_of_kind(files, &folder.join(name), SOURCE_EXTENSIONS));
        }
    }
    keep_members(files, project, &mut sources);
    drop_included(files, &mut sources);
    if sources.is_empty() {
        return Err(Diagnostic::error(format!("{} is a folder with no .asm file", folder.display())));
    }
    sort_as_linked(files, project, &mut sources);
    // CodeWarrior makes such a program from one source, so the others are other programs.
    let has = |source: &PathBuf, operations| has_operation(&lowercase_text(files, source), operations);
    if has(&sources[0], &["ABSENTRY"]) && !sources.iter().any(|source| has(source, IMPORTS)) {
        sources.truncate(1);
    }
    Ok(sources)
}

/// Keeps the sources that the IDE builds, if it knows any. Its `.mcp` file is binary, but holds the name of each.
fn keep_members(files: &dyn Files, project: &Path, sources: &mut Vec<PathBuf>) {
    let mut contents = Vec::new();
    for path in files_of_kind(files, project, &["mcp"]) {
        contents.extend(files.read(&path).unwrap_or_default());
    }
    let contents = String::from_utf8_lossy(&contents).to_lowercase();
    let is_member = |source: &PathBuf| contents.contains(&lowercase_name(source));
    if sources.iter().any(is_member) {
        sources.retain(is_member);
    }
}

/// Drops the sources that another includes, which would otherwise be assembled twice.
fn drop_included(files: &dyn Files, sources: &mut Vec<PathBuf>) {
    let texts: Vec<String> = sources.iter().map(|source| lowercase_text(files, source)).collect();
    let included: Vec<&str> = texts.iter().flat_map(|text| text.lines()).filter_map(included_name).collect();
    sources.retain(|source| !included.contains(&lowercase_name(source).as_str()));
}

fn sort_as_linked(files: &dyn Files, project: &Path, sources: &mut [PathBuf]) {
    let maps = subfolder(files, project, "bin").map_or(Vec::new(), |bin| files_of_kind(files, &bin, &["map"]));
    let map = maps.first().map(|path| lowercase_text(files, path)).unwrap_or_default();
    sources.sort_by_cached_key(|source| {
        let name = lowercase_name(source);
        let position_in_map = map.find(&format!("\n{name}.o ")).unwrap_or(usize::MAX);
        (position_in_map, !name.starts_with("main."))
    });
}

fn lowercase_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Empty if the file cannot be read, which assembling it will report.
fn lowercase_text(files: &dyn Files, path: &Path) -> String {
    text::decode(&files.read(path).unwrap_or_default()).to_lowercase()
}

/// The file that a line in small letters includes, without its folder.
fn included_name(line: &str) -> Option<&str> {
    let operand = line.split(';').next()?.trim().trim_start_matches('#').strip_prefix("include")?;
    operand.trim().trim_matches(['\'', '"']).rsplit(['/', '\\']).next()
}

/// In any letter case.
pub(super) fn subfolder(files: &dyn Files, folder: &Path, name: &str) -> Option<PathBuf> {
    files.names_in(folder).into_iter().filter(|it| it.eq_ignore_ascii_case(name)).min().map(|it| folder.join(it))
}

/// In the order of the alphabet.
pub(super) fn files_of_kind(files: &dyn Files, folder: &Path, extensions: &[&str]) -> Vec<PathBuf> {
    let mut names = files.names_in(folder);
    names.sort_by_cached_key(|name| (name.to_lowercase(), name.clone()));
    let is_wanted =
        |path: &PathBuf| path.extension().is_some_and(|it| extensions.iter().any(|e| it.eq_ignore_ascii_case(e)));
    names.iter().filter(|name| !name.starts_with('.')).map(|name| folder.join(name)).filter(is_wanted).collect()
}
