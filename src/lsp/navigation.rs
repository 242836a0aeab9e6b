//! Definitions, references, the outline and renaming.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::documents::Document;
use super::index::{Entry, entry_at};
use super::project::{Effort, Project, Span, View};
use super::text;
use super::wire::{Answer, Code, RequestError, string};
use crate::asm::NameKind;

/// What marks a name as local, and is no part of its full form.
const SCOPE_SIGNS: [char; 2] = ['.', '?'];

pub(super) fn definition(view: &View, params: &Value) -> Answer {
    let project = &view.project;
    let Some((entry, _)) = entry_at(project, view.cursor(params)?) else { return Ok(Value::Null) };
    let mut spans = entry.definitions.clone();
    spans.sort_unstable();
    spans.dedup();
    Ok(spans.into_iter().map(|span| project.location(span)).collect())
}

pub(super) fn references(view: &View, params: &Value) -> Answer {
    let project = &view.project;
    let Some((entry, _)) = entry_at(project, view.cursor(params)?) else { return Ok(Value::Null) };
    let wants_all = params["context"]["includeDeclaration"] == true;
    let spans = entry.mentions(project).into_iter().filter(|span| wants_all || !entry.definitions.contains(span));
    Ok(spans.map(|span| project.location(span)).collect())
}

pub(super) fn outline(view: &View, _: &Value) -> Answer {
    let project = &view.project;
    let here = project.index().iter().filter_map(|entry| {
        Some((*entry.declarations().iter().find(|span| span.file == view.file && span.start < span.end)?, entry))
    });
    let symbols = here.collect::<BTreeMap<_, _>>().into_iter().map(|(span, entry)| {
        // The protocol's method, function, variable and constant.
        let kind = match entry.kind {
            NameKind::Macro => 6,
            NameKind::Label => 12,
            NameKind::Variable => 13,
            NameKind::Constant | NameKind::BuiltIn => 14,
        };
        json!({ "name": entry.name, "kind": kind, "location": project.location(span) })
    });
    Ok(symbols.collect())
}

pub(super) fn prepare_rename(view: &View, params: &Value) -> Answer {
    let (entry, span) = rename_target(view, params)?;
    Ok(own_part(&view.project, entry, span).map_or(Value::Null, |span| view.project.range(span)))
}

pub(super) fn rename(view: &View, params: &Value) -> Answer {
    let project = &view.project;
    let (entry, _) = rename_target(view, params)?;
    let asked = string(params, "/newName")?;
    let new = if entry.spelling.starts_with(SCOPE_SIGNS) { asked.trim_start_matches(SCOPE_SIGNS) } else { asked };
    if new.is_empty() || !new.chars().all(text::is_in_word) {
        return Err(refusal(format!("`{asked}` is not a name")));
    }
    let mentions = entry.mentions(project);
    let spans: Vec<Span> = mentions.into_iter().filter_map(|span| own_part(project, entry, span)).collect();
    check_rename(view, &spans, new)
        .map_err(|why| refusal(format!("`{}` cannot become `{asked}`: {why}", entry.name)))?;
    let mut changes: BTreeMap<&str, Vec<Value>> = BTreeMap::new();
    for span in spans {
        let edit = json!({ "range": project.range(span), "newText": new });
        changes.entry(&project.files[span.file].uri).or_default().push(edit);
    }
    Ok(json!({ "changes": changes }))
}

fn refusal(message: impl Into<String>) -> RequestError {
    RequestError::new(Code::RequestFailed, message)
}

fn rename_target<'a>(view: &'a View, params: &Value) -> Result<(&'a Entry, Span), RequestError> {
    let (entry, span) =
        entry_at(&view.project, view.cursor(params)?).ok_or_else(|| refusal("there is no name here"))?;
    if entry.declarations().is_empty() {
        return Err(refusal(format!("`{}` is not spelled out by a definition in the program's files", entry.name)));
    }
    Ok((entry, span))
}

/// The part of a mention that is the name's own: `loop` in `.loop` and in `main_loop`.
fn own_part(project: &Project, entry: &Entry, span: Span) -> Option<Span> {
    let stem = entry.spelling.trim_start_matches(SCOPE_SIGNS);
    let start = span.end.checked_sub(stem.len())?;
    project.line(span).get(start..span.end)?.eq_ignore_ascii_case(stem).then_some(Span { start, ..span })
}

/// Assembles the renamed program, which must be the same one.
fn check_rename(view: &View, spans: &[Span], new: &str) -> Result<(), String> {
    let before = &view.project;
    let mut documents = view.documents.clone();
    for in_file in spans.chunk_by(|a, b| a.file == b.file) {
        let file = &before.files[in_file[0].file];
        let mut lines = file.lines.clone();
        for span in in_file.iter().rev() {
            lines[span.line].replace_range(span.start..span.end, new);
        }
        documents
            .0
            .insert(file.path.clone(), Document { uri: file.uri.clone(), version: None, text: lines.join("\n") });
    }
    let after = Project::read(view.assembler, &before.sources, &documents, Effort::Thorough)
        .map_err(|error| error.to_string())?;
    if after.survey.errors > before.survey.errors {
        let is_old = |message: &str| before.survey.diagnostics.iter().any(|old| old.message() == message);
        let error = after.survey.diagnostics.iter().find(|it| it.is_error() && !is_old(it.message()));
        return Err(error.map_or("the program would have more errors", |error| error.message()).to_owned());
    }
    let is_same = after.survey.bytes().eq(before.survey.bytes()) && after.index().len() == before.index().len();
    if is_same { Ok(()) } else { Err("the program would not be the same".to_owned()) }
}
