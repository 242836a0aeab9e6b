//! Hovers, completions and the cycles of each line.

use std::collections::{BTreeMap, BTreeSet};

use super::entry::{Entry, Span};
use super::mentions::entry_at;
use super::project::View;
use super::requests::{AtPosition, InRange};
use super::responses::{CompletionItem, Hover, InlayHint, Markup, TextEdit};
use super::rpc::Answer;
use super::text;
use crate::assembler::{Analysis, NameKind};
use crate::chips::{self, Register};
use crate::isa::{Cycles, Mnemonic};

/// The protocol's kinds of completion.
const FUNCTION: u8 = 3;
const VARIABLE: u8 = 6;
const KEYWORD: u8 = 14;
const CONSTANT: u8 = 21;

pub(super) fn hover_in_plain_text(view: &View, params: &AtPosition) -> Answer<Option<Hover>> {
    hover(view, params, Markup::Plaintext)
}

/// A block of code keeps the text's columns.
pub(super) fn hover_in_markdown(view: &View, params: &AtPosition) -> Answer<Option<Hover>> {
    hover(view, params, |text| Markup::Markdown(format!("```text\n{text}\n```")))
}

fn hover(view: &View, params: &AtPosition, markup: fn(String) -> Markup) -> Answer<Option<Hover>> {
    let project = &view.project;
    let cursor = view.cursor(&params.position)?;
    let name = entry_at(project, cursor).map(|(entry, span)| (describe_name(&project.analysis, entry), span));
    let Some((lines, span)) = name.or_else(|| describe_instruction(view, cursor)) else { return Ok(None) };
    let text = lines.iter().map(|line| line.trim_end()).collect::<Vec<_>>().join("\n");
    Ok(Some(Hover { contents: markup(text), range: project.range(span) }))
}

fn describe_name(analysis: &Analysis, entry: &Entry) -> Vec<String> {
    let mut lines = vec![match (entry.kind, entry.value) {
        (NameKind::Macro, _) => format!("macro {}", entry.name),
        (_, None) => format!("{} has no value yet", entry.name),
        (NameKind::Variable, Some(value)) => format!("{} = {}, as it was last set", entry.name, number(value)),
        (_, Some(value)) => format!("{} = {}", entry.name, number(value)),
    }];
    let is_constant = matches!(entry.kind, NameKind::Constant | NameKind::BuiltIn);
    if let Some(register) = register_named(analysis, &entry.name).filter(|_| is_constant) {
        lines.push(format!("\nThe register {}, at ${:04X} after reset", register.name, register.address));
        let mask = |number: u8| format!("${:01$X}", 1u32 << number, if register.is_word { 4 } else { 2 });
        lines.extend(
            register.bits.iter().map(|bit| format!("  bit {:<2} {}  {}", bit.number, mask(bit.number), bit.name)),
        );
    }
    lines
}

fn register_named(analysis: &Analysis, name: &str) -> Option<Register> {
    let chip = analysis.chip().or_else(|| chips::named(chips::defaults(analysis.cpu).chip))?;
    chip.registers().into_iter().find(|register| register.is_named(name))
}

fn number(value: i64) -> String {
    match value {
        ..0 => value.to_string(),
        0..=0xFF => format!("${value:02X} ({value}, %{value:08b})"),
        _ => format!("${value:04X} ({value})"),
    }
}

fn describe_instruction(view: &View, cursor: Span) -> Option<(Vec<String>, Span)> {
    let project = &view.project;
    let number = u32::try_from(cursor.line).ok()?.checked_add(1)?;
    let read = project.analysis.instructions(view.name(), number).into_iter();
    let read =
        read.filter_map(|(mnemonic, place)| Some((mnemonic, project.locate(&place)?))).find(|it| it.1.holds(cursor));
    let (mnemonic, span) = read.or_else(|| {
        // The line is half typed, or in a macro.
        let word = cursor.with(text::word_at(project.line(cursor), cursor.start));
        let before = &project.line(word)[..word.start];
        let mnemonic = Mnemonic::find(project.analysis.cpu, project.text(word))?;
        (text::is_code(before) && text::is_operation(before)).then_some((mnemonic, word))
    })?;
    let mut lines = mnemonic.page();
    let outcomes = project.analysis.outcomes(view.name());
    let here: Vec<_> = outcomes.iter().filter(|it| it.line == number).filter_map(|it| Some((it, it.cycles?))).collect();
    if let [(outcome, cycles)] = here[..] {
        let bytes: String = outcome.bytes.iter().map(|byte| format!(" {byte:02X}")).collect();
        lines.insert(2, format!("  Here       ${:04X}:{bytes}, {}", outcome.address, duration(&[cycles])));
    }
    Some((lines, span))
}

/// The fixed times added up, and then each of the others.
fn duration(times: &[Cycles]) -> String {
    let mut fixed = 0;
    let mut terms = Vec::new();
    for time in times {
        match *time {
            Cycles::Fixed(cycles) => fixed += u32::from(cycles),
            other => terms.push(other.to_string()),
        }
    }
    if fixed > 0 {
        terms.insert(0, fixed.to_string());
    }
    format!("{} {}", terms.join(" + "), if terms == ["1"] { "cycle" } else { "cycles" })
}

pub(super) fn inlay_hints(view: &View, params: &InRange) -> Answer<Vec<InlayHint>> {
    let first = params.range.start.line.require_count("range.start.line")?;
    let last = params.range.end.line.require_count("range.end.line")?;
    let project = &view.project;
    let mut hints = BTreeMap::new();
    for outcomes in project.analysis.outcomes(view.name()).chunk_by(|a, b| a.line == b.line) {
        let span = Span { file: view.file, line: outcomes[0].line.saturating_sub(1) as usize, start: 0, end: 0 };
        let times: Vec<_> = outcomes.iter().filter_map(|outcome| outcome.cycles).collect();
        if (first..=last).contains(&(span.line as u64)) && !times.is_empty() {
            let position = project.position(span, project.line(span).len());
            let hint = InlayHint { position, label: duration(&times), padding_left: true };
            hints.entry(span.line).or_insert(hint);
        }
    }
    Ok(hints.into_values().collect())
}

pub(super) fn completion(view: &View, params: &AtPosition) -> Answer<Vec<CompletionItem>> {
    let project = &view.project;
    let cursor = view.cursor(&params.position)?;
    let line = project.line(cursor);
    let analysis = &project.analysis;
    let typed = cursor.with(text::word_at(line, cursor.start).start..cursor.end);
    let before = &line[..typed.start];
    let mut choices: Vec<(String, u8, String)> = Vec::new();
    let (macros, symbols): (Vec<_>, Vec<_>) = project.index().iter().partition(|entry| entry.kind == NameKind::Macro);
    if text::is_code(before) && text::is_operation(before) {
        let is_lowercase = project.text(typed).contains(char::is_lowercase);
        let cased = |name: &str| if is_lowercase { name.to_lowercase() } else { name.to_uppercase() };
        choices.extend(macros.iter().map(|entry| (entry.name.clone(), FUNCTION, "macro".to_owned())));
        choices.extend(Mnemonic::all(analysis.cpu).map(|it| (cased(it.name()), KEYWORD, it.summary().to_owned())));
        choices.extend(analysis.directives().map(|name| (cased(name), KEYWORD, "directive".to_owned())));
    } else if text::is_code(before) {
        let wants_local = project.text(typed).starts_with('.');
        choices.extend(symbols.iter().map(|entry| {
            let kind = if matches!(entry.kind, NameKind::Label | NameKind::Variable) { VARIABLE } else { CONSTANT };
            let name = if wants_local { &entry.spelling } else { &entry.name };
            (name.clone(), kind, entry.value.map(number).unwrap_or_default())
        }));
        let built_in = analysis.chip().into_iter().flat_map(|chip| chip.symbols());
        choices.extend(built_in.map(|(name, value)| (name, CONSTANT, number(value.into()))));
    }
    let range = project.range(typed);
    let mut seen = BTreeSet::new();
    let items = choices.into_iter().filter(|(label, ..)| seen.insert(label.clone())).map(|(label, kind, detail)| {
        CompletionItem { text_edit: TextEdit { range, new_text: label.clone() }, label, kind, detail }
    });
    Ok(items.collect())
}
