//! Definitions, references, the outline and renaming.

use std::collections::BTreeMap;

use super::documents::Document;
use super::entry::{Entry, Span};
use super::mentions::entry_at;
use super::project::{Effort, Project, View};
use super::requests::{AtPosition, InDocument, Position, References, Rename};
use super::responses::{Location, Range, SymbolInformation, TextEdit, WorkspaceEdit};
use super::rpc::{Answer, Code, RequestError};
use super::text;
use crate::assembler::NameKind;

/// The protocol's kinds of symbol.
const METHOD: u8 = 6;
const FUNCTION: u8 = 12;
const VARIABLE: u8 = 13;
const CONSTANT: u8 = 14;

/// What marks a name as local, and is no part of its full form.
const SCOPE_SIGNS: [char; 2] = ['.', '?'];

pub(super) fn definition(view: &View, params: &AtPosition) -> Answer<Option<Vec<Location>>> {
    let project = &view.project;
    let Some((entry, _)) = entry_at(project, view.cursor(&params.position)?) else { return Ok(None) };
    let mut spans = entry.definitions.clone();
    spans.sort_unstable();
    spans.dedup();
    Ok(Some(spans.into_iter().map(|span| project.location(span)).collect()))
}

pub(super) fn references(view: &View, params: &References) -> Answer<Option<Vec<Location>>> {
    let project = &view.project;
    let Some((entry, _)) = entry_at(project, view.cursor(&params.position)?) else { return Ok(None) };
    let wants_all = params.context.include_declaration.or(false);
    let spans = entry.mentions(project).into_iter().filter(|span| wants_all || !entry.definitions.contains(span));
    Ok(Some(spans.map(|span| project.location(span)).collect()))
}

pub(super) fn outline(view: &View, _: &InDocument) -> Answer<Vec<SymbolInformation>> {
    let project = &view.project;
    let here = project.index().iter().filter_map(|entry| {
        Some((*entry.declarations().iter().find(|span| span.file == view.file && span.start < span.end)?, entry))
    });
    let symbols = here.collect::<BTreeMap<_, _>>().into_iter().map(|(span, entry)| {
        let kind = match entry.kind {
            NameKind::Macro => METHOD,
            NameKind::Label => FUNCTION,
            NameKind::Variable => VARIABLE,
            NameKind::Constant | NameKind::BuiltIn => CONSTANT,
        };
        SymbolInformation { name: entry.name.clone(), kind, location: project.location(span) }
    });
    Ok(symbols.collect())
}

pub(super) fn prepare_rename(view: &View, params: &AtPosition) -> Answer<Option<Range>> {
    let (entry, span) = rename_target(view, &params.position)?;
    Ok(own_part(&view.project, entry, span).map(|span| view.project.range(span)))
}

pub(super) fn rename(view: &View, params: &Rename) -> Answer<WorkspaceEdit> {
    let project = &view.project;
    let (entry, _) = rename_target(view, &params.position)?;
    let asked = params.new_name.require("newName")?;
    let new = if entry.spelling.starts_with(SCOPE_SIGNS) { asked.trim_start_matches(SCOPE_SIGNS) } else { asked };
    if new.is_empty() || !new.chars().all(text::is_in_word) {
        return Err(refusal(format!("`{asked}` is not a name")));
    }
    let mentions = entry.mentions(project);
    let spans: Vec<Span> = mentions.into_iter().filter_map(|span| own_part(project, entry, span)).collect();
    check_rename(view, &spans, new)
        .map_err(|why| refusal(format!("`{}` cannot become `{asked}`: {why}", entry.name)))?;
    let mut changes: BTreeMap<String, Vec<TextEdit>> = BTreeMap::new();
    for span in spans {
        let edit = TextEdit { range: project.range(span), new_text: new.to_owned() };
        changes.entry(project.files[span.file].uri.clone()).or_default().push(edit);
    }
    Ok(WorkspaceEdit { changes })
}

fn refusal(message: impl Into<String>) -> RequestError {
    RequestError::new(Code::RequestFailed, message)
}

fn rename_target<'a>(view: &'a View, position: &Position) -> Answer<(&'a Entry, Span)> {
    let (entry, span) =
        entry_at(&view.project, view.cursor(position)?).ok_or_else(|| refusal("there is no name here"))?;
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
    if after.analysis.errors > before.analysis.errors {
        let is_old = |message: &str| before.analysis.diagnostics.iter().any(|old| old.message() == message);
        let error = after.analysis.diagnostics.iter().find(|it| it.is_error() && !is_old(it.message()));
        return Err(error.map_or("the program would have more errors", |error| error.message()).to_owned());
    }
    let is_same = after.analysis.bytes().eq(before.analysis.bytes()) && after.index().len() == before.index().len();
    if is_same { Ok(()) } else { Err("the program would not be the same".to_owned()) }
}
