//! Where each name of a program is written.

use super::entry::{Entry, Span};
use super::project::Project;
use super::text;
use crate::assembler::NameKind;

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
                let resolved = project.analysis.resolved_lines(&source.names[0]);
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
