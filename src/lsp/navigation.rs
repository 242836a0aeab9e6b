//! Definitions, references, the outline and renaming.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::documents::Document;
use super::index::{Entry, entry_at};
use super::project::{Pace, Project, Spot, View};
use super::text;
use super::wire::{Answer, Code, Fault, string};
use crate::asm::NameKind;

/// What marks a name as local, and is no part of its full form.
const SCOPE_SIGNS: [char; 2] = ['.', '?'];

pub(super) fn definition(view: &View, params: &Value) -> Answer {
    let project = &view.project;
    let Some((entry, _)) = entry_at(project, view.cursor(params)?) else { return Ok(Value::Null) };
    let mut spots = entry.definitions.clone();
    spots.sort_unstable();
    spots.dedup();
    Ok(spots.into_iter().map(|spot| project.location(spot)).collect())
}

pub(super) fn references(view: &View, params: &Value) -> Answer {
    let project = &view.project;
    let Some((entry, _)) = entry_at(project, view.cursor(params)?) else { return Ok(Value::Null) };
    let wants_all = params["context"]["includeDeclaration"] == true;
    let spots = entry.mentions(project).into_iter().filter(|spot| wants_all || !entry.definitions.contains(spot));
    Ok(spots.map(|spot| project.location(spot)).collect())
}

pub(super) fn outline(view: &View, _: &Value) -> Answer {
    let project = &view.project;
    let here = project.index().iter().filter_map(|entry| {
        Some((*entry.declarations().iter().find(|spot| spot.file == view.file && spot.start < spot.end)?, entry))
    });
    let symbols = here.collect::<BTreeMap<_, _>>().into_iter().map(|(spot, entry)| {
        // The protocol's method, function, variable and constant.
        let kind = match entry.kind {
            NameKind::Macro => 6,
            NameKind::Label => 12,
            NameKind::Variable => 13,
            NameKind::Constant | NameKind::BuiltIn => 14,
        };
        json!({ "name": entry.name, "kind": kind, "location": project.location(spot) })
    });
    Ok(symbols.collect())
}

pub(super) fn prepare_rename(view: &View, params: &Value) -> Answer {
    let (entry, spot) = renamable(view, params)?;
    Ok(own_part(&view.project, entry, spot).map_or(Value::Null, |spot| view.project.range(spot)))
}

pub(super) fn rename(view: &View, params: &Value) -> Answer {
    let project = &view.project;
    let (entry, _) = renamable(view, params)?;
    let asked = string(params, "/newName")?;
    let new = if entry.spelling.starts_with(SCOPE_SIGNS) { asked.trim_start_matches(SCOPE_SIGNS) } else { asked };
    if new.is_empty() || !new.chars().all(text::is_in_word) {
        return Err(refusal(format!("`{asked}` is not a name")));
    }
    let mentions = entry.mentions(project);
    let spots: Vec<Spot> = mentions.into_iter().filter_map(|spot| own_part(project, entry, spot)).collect();
    check_rename(view, &spots, new)
        .map_err(|why| refusal(format!("`{}` cannot become `{asked}`: {why}", entry.name)))?;
    let mut changes: BTreeMap<&str, Vec<Value>> = BTreeMap::new();
    for spot in spots {
        let edit = json!({ "range": project.range(spot), "newText": new });
        changes.entry(&project.files[spot.file].uri).or_default().push(edit);
    }
    Ok(json!({ "changes": changes }))
}

fn refusal(message: impl Into<String>) -> Fault {
    Fault::new(Code::RequestFailed, message)
}

fn renamable<'a>(view: &'a View, params: &Value) -> Result<(&'a Entry, Spot), Fault> {
    let (entry, spot) =
        entry_at(&view.project, view.cursor(params)?).ok_or_else(|| refusal("there is no name here"))?;
    if entry.declarations().is_empty() {
        return Err(refusal(format!("`{}` is not spelled out by a definition in the program's files", entry.name)));
    }
    Ok((entry, spot))
}

/// The part of a mention that is the name's own: `loop` in `.loop` and in `main_loop`.
fn own_part(project: &Project, entry: &Entry, spot: Spot) -> Option<Spot> {
    let stem = entry.spelling.trim_start_matches(SCOPE_SIGNS);
    let start = spot.end.checked_sub(stem.len())?;
    project.line(spot).get(start..spot.end)?.eq_ignore_ascii_case(stem).then_some(Spot { start, ..spot })
}

/// Assembles the renamed program, which must be the same one.
fn check_rename(view: &View, spots: &[Spot], new: &str) -> Result<(), String> {
    let before = &view.project;
    let mut documents = view.documents.clone();
    for in_file in spots.chunk_by(|a, b| a.file == b.file) {
        let file = &before.files[in_file[0].file];
        let mut lines = file.lines.clone();
        for spot in in_file.iter().rev() {
            lines[spot.line].replace_range(spot.start..spot.end, new);
        }
        documents
            .0
            .insert(file.path.clone(), Document { uri: file.uri.clone(), version: None, text: lines.join("\n") });
    }
    let after = Project::read(view.assembler, &before.sources, &documents, Pace::Thorough)
        .map_err(|error| error.to_string())?;
    if after.survey.errors > before.survey.errors {
        let is_old = |message: &str| before.survey.diagnostics.iter().any(|old| old.message() == message);
        let error = after.survey.diagnostics.iter().find(|it| it.is_error() && !is_old(it.message()));
        return Err(error.map_or("the program would have more errors", |error| error.message()).to_owned());
    }
    let is_same = after.survey.bytes().eq(before.survey.bytes()) && after.index().len() == before.index().len();
    if is_same { Ok(()) } else { Err("the program would not be the same".to_owned()) }
}
