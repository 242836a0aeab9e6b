//! The errors and warnings of all stages, gathered and put in the order of the source.

use rustc_hash::{FxHashMap, FxHashSet};

use super::limits;
use super::source::{FileId, LineId, Sources, Span};
use super::warning::Allowed;
pub(super) use super::warning::Warning;
use crate::common::{Diagnostic, Severity};

/// A longer chain of includes and macro calls loses its middle.
const CHAIN_SHOWN: usize = 6;
/// Each diagnostic holds its line up to the mark, so from this column on a line gets only one.
const FAR_COLUMN: u32 = 10_000;

/// A diagnostic whose places are still spans. It is boxed to keep every `Result` small.
pub(super) struct Problem(Box<Details>);

struct Details {
    diagnostic: Diagnostic,
    span: Span,
    related: Option<(Span, &'static str)>,
    is_fatal: bool,
    is_limit: bool,
    kind: Option<Warning>,
}

pub(super) type Checked<T = ()> = Result<T, Problem>;

impl Problem {
    fn new(span: Span, diagnostic: Diagnostic) -> Problem {
        Problem(Box::new(Details { diagnostic, span, related: None, is_fatal: false, is_limit: false, kind: None }))
    }

    pub fn error(span: Span, message: impl Into<String>) -> Problem {
        Problem::new(span, Diagnostic::error(message))
    }

    /// An error after which it makes no sense to read on.
    pub fn fatal(span: Span, message: impl Into<String>) -> Problem {
        let mut problem = Problem::error(span, message);
        problem.0.is_fatal = true;
        problem
    }

    /// A fatal error, for a source that passes one of the [`limits`].
    pub fn limit(span: Span, message: impl Into<String>) -> Problem {
        let mut problem = Problem::fatal(span, message);
        problem.0.is_limit = true;
        problem
    }

    pub fn is_fatal(&self) -> bool {
        self.0.is_fatal
    }

    pub fn warning(kind: Warning, span: Span, message: impl Into<String>) -> Problem {
        let mut problem = Problem::new(span, Diagnostic { name: Some(kind.name()), ..Diagnostic::warning(message) });
        problem.0.kind = Some(kind);
        problem
    }

    pub fn help(mut self, help: impl Into<String>) -> Problem {
        self.0.diagnostic = self.0.diagnostic.help(help);
        self
    }

    pub fn suggest(self, near: Option<&str>) -> Problem {
        match near {
            Some(near) => self.help(format!("did you mean `{near}`?")),
            None => self,
        }
    }

    /// Adds a second place, which explains the first.
    pub fn see(mut self, span: Span, label: &'static str) -> Problem {
        self.0.related = Some((span, label));
        self
    }

    fn into_diagnostic(self, sources: &Sources) -> Diagnostic {
        let Details { mut diagnostic, span, related, kind, .. } = *self.0;
        diagnostic.places.push(sources.place(span));
        diagnostic.places.extend(related.map(|(span, label)| sources.place(span).labelled(label)));
        let mut chain: Vec<_> = sources.chain(span.line).collect();
        chain.dedup_by_key(|(span, _)| sources.position(span.line));
        if chain.len() > CHAIN_SHOWN {
            chain.drain(CHAIN_SHOWN / 2..chain.len() - CHAIN_SHOWN / 2);
        }
        diagnostic.places.extend(chain.into_iter().map(|(span, label)| sources.place(span).labelled(label)));
        let may_be_pasted = diagnostic.is_error() || matches!(kind, Some(Warning::CutOperand | Warning::Pasted));
        if may_be_pasted { diagnostic.naming_pasted() } else { diagnostic }
    }
}

#[derive(Default)]
pub(super) struct Report {
    problems: Vec<Problem>,
    /// So that a fault in a macro or a repetition is told once.
    reported: FxHashSet<((FileId, u32), String)>,
    /// These two count those that are not shown as well.
    errors: usize,
    warnings: usize,
    repeats: usize,
    has_fatal_error: bool,
    has_passed_limit: bool,
    allowed: Allowed,
    /// Filled in when a file gets its first warning.
    allowed_in_file: FxHashMap<FileId, Allowed>,
    /// The same for a line, with what its file and the lines that led to it allow.
    allowed_in_line: FxHashMap<u32, Allowed>,
}

impl Report {
    pub fn allowing(allowed: Allowed) -> Report {
        Report { allowed, ..Report::default() }
    }

    pub fn allowed(&self) -> Allowed {
        self.allowed
    }

    /// By a comment in the line, in its file, or in those that led to it.
    fn allowed_at(&mut self, sources: &Sources, line: LineId) -> Allowed {
        if let Some(&known) = self.allowed_in_line.get(&line.rank()) {
            return known;
        }
        let (file, _) = sources.position(line);
        let text = &sources.files[file as usize].text;
        let in_file = *self.allowed_in_file.entry(file).or_insert_with(|| Allowed::in_file(text));
        let outer = sources.origin(line).span().map(|span| self.allowed_at(sources, span.line));
        let allowed = in_file.and(Allowed::in_line(sources.line(line))).and(outer.unwrap_or_default());
        self.allowed_in_line.insert(line.rank(), allowed);
        allowed
    }

    /// Whether a warning of this kind could still be shown, and so is worth wording.
    pub fn wants(&self, kind: Warning) -> bool {
        self.warnings <= limits::DIAGNOSTICS && !self.allowed.has(kind)
    }

    /// Whether there is time to compare one more misspelt name with so many others.
    pub fn may_suggest(&self, names: usize) -> bool {
        (self.errors + self.repeats + 1) * names <= limits::SPELLINGS
    }

    pub fn add(&mut self, sources: &Sources, problem: Problem) {
        let Details { diagnostic, span, is_fatal, is_limit, kind, .. } = &*problem.0;
        if self.is_stopped() || kind.is_some_and(|it| !self.wants(it) || self.allowed_at(sources, span.line).has(it)) {
            return;
        }
        self.has_fatal_error |= is_fatal;
        self.has_passed_limit |= is_limit;
        let words = match span.start < FAR_COLUMN || *is_fatal {
            true => diagnostic.message.clone(),
            false => format!("{:?}", diagnostic.severity),
        };
        if !self.reported.insert((sources.position(span.line), words)) {
            // Wording an error takes time even if it is then dropped.
            self.repeats += usize::from(diagnostic.is_error());
            return;
        }
        let count = if diagnostic.is_error() { &mut self.errors } else { &mut self.warnings };
        *count += 1;
        if *count <= limits::DIAGNOSTICS {
            self.problems.push(problem);
        }
    }

    pub fn errors(&self) -> usize {
        self.errors
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// True after a fatal error, or more errors than are shown.
    pub fn is_stopped(&self) -> bool {
        self.has_fatal_error || self.errors > limits::DIAGNOSTICS || self.repeats > 10 * limits::DIAGNOSTICS
    }

    pub fn has_fatal_error(&self) -> bool {
        self.has_fatal_error
    }

    /// Whether a limit is all that is wrong.
    pub fn has_only_passed_limit(&self) -> bool {
        self.has_passed_limit && self.errors == 1
    }

    pub fn into_diagnostics(mut self, sources: &Sources) -> Vec<Diagnostic> {
        self.problems.sort_by_key(|problem| problem.0.span);
        let mut diagnostics: Vec<_> = self.problems.into_iter().map(|it| it.into_diagnostic(sources)).collect();
        let mut explained = FxHashSet::default();
        for diagnostic in &mut diagnostics {
            if let Some(name) = diagnostic.name.filter(|&name| explained.insert(name)) {
                diagnostic.help.push(format!("`--allow {name}` or a comment `eclock: allow {name}` turns this off"));
            }
        }
        for (count, kind) in [(self.warnings, "warnings"), (self.errors, "errors")] {
            if count > limits::DIAGNOSTICS {
                let message = format!("there are more {kind} than the limit of {} that are shown", limits::DIAGNOSTICS);
                diagnostics.push(Diagnostic::new(Severity::Note, message));
            }
        }
        diagnostics
    }
}

/// A number as messages show it: in hexadecimal unless it is small or negative.
pub(super) fn number(value: i64) -> String {
    if value < 10 { value.to_string() } else { format!("${value:02X}") }
}

/// Joins words as a sentence does: `a, b and c`.
pub(super) fn sentence(words: &[String], conjunction: &str) -> String {
    match words {
        [most @ .., last] if !most.is_empty() => format!("{} {conjunction} {last}", most.join(", ")),
        _ => words.concat(),
    }
}
