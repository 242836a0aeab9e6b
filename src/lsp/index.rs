//! Where each name of a program is written.

use super::project::{Project, Span};
use super::text;
use crate::asm::{Name, NameKind};
use crate::common::Place;

pub(super) struct Entry {
    pub name: String,
    /// As at its definition: `.loop` for `main_loop`.
    pub spelling: String,
    pub kind: NameKind,
    pub value: Option<i64>,
    pub definitions: Vec<Span>,
    /// Those that the assembler has resolved.
    uses: Vec<Span>,
}

pub(super) fn build(project: &Project) -> Vec<Entry> {
    let spans = |places: &[Place]| places.iter().filter_map(|place| project.locate(place)).collect::<Vec<_>>();
    let entries = project.analysis.names().into_iter().map(|Name { text, kind, value, definitions, uses }| {
        let definitions = spans(&definitions);
        let written = definitions.first().filter(|_| kind != NameKind::BuiltIn);
        let spelling = written.map_or(&*text, |&span| project.text(span)).to_owned();
        Entry { name: text, spelling, kind, value, definitions, uses: spans(&uses) }
    });
    entries.collect()
}

impl Entry {
    /// The definitions that spell the name.
    pub fn declarations(&self) -> &[Span] {
        if self.kind == NameKind::BuiltIn { &[] } else { &self.definitions }
    }

    fn resolved(&self) -> impl Iterator<Item = Span> {
        self.declarations().iter().chain(&self.uses).copied()
    }

    fn ignores_case(&self, project: &Project) -> bool {
        self.kind == NameKind::Macro || project.analysis.ignores_case()
    }

    fn is_spelled(&self, word: &str, project: &Project) -> bool {
        self.spelling == word || (self.ignores_case(project) && self.spelling.eq_ignore_ascii_case(word))
    }

    /// Every place that names it, in order. In lines that the assembler has not resolved, its spelling decides,
    /// unless another name has the same.
    pub fn mentions(&self, project: &Project) -> Vec<Span> {
        let mut spans: Vec<Span> = self.resolved().collect();
        let has_same_spelling = |other: &Entry| {
            other.definitions != self.definitions
                && other.kind != NameKind::Macro
                && other.is_spelled(&self.spelling, project)
        };
        if self.kind == NameKind::Macro || !project.index().iter().any(has_same_spelling) {
            for (file, source) in project.files.iter().enumerate() {
                let resolved = project.analysis.plain_lines(&source.names[0]);
                let others =
                    source.lines.iter().enumerate().filter(|(line, _)| !resolved.contains(&(*line as u32 + 1)));
                for (line, written) in others {
                    let found = text::find_word(written, &self.spelling, self.ignores_case(project));
                    spans.extend(found.into_iter().map(|it| Span { file, line, start: it.start, end: it.end }));
                }
            }
        }
        spans.sort_unstable();
        spans.dedup_by(|later, earlier| earlier.holds(*later));
        spans
    }
}

/// The name at the cursor, and where it is written there.
pub(super) fn entry_at(project: &Project, cursor: Span) -> Option<(&Entry, Span)> {
    let entries = project.index();
    let resolved = entries.iter().find_map(|entry| Some((entry, entry.resolved().find(|span| span.holds(cursor))?)));
    resolved.or_else(|| {
        let word = cursor.with(text::word_at(project.line(cursor), cursor.start));
        let mut namesakes = entries.iter().filter(|entry| entry.is_spelled(project.text(word), project));
        Some((namesakes.find(|entry| entry.mentions(project).contains(&word))?, word))
    })
}
