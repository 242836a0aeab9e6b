//! The assembler's errors and warnings, sent to the files that they are about.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use super::entry::Span;
use super::project::Project;
use super::responses::{self, PublishDiagnostics, RelatedInformation};
use super::workspace::Workspace;
use crate::common::{Diagnostic, Severity};

/// The URIs for which the editor has been sent some, and must be told when they are gone.
#[derive(Default)]
pub(super) struct Published(BTreeSet<String>);

impl Published {
    /// The parameters of a notification for each file that is open, has diagnostics, or had them.
    pub fn update(&mut self, workspace: &mut Workspace) -> Vec<PublishDiagnostics> {
        let mut by_uri: BTreeMap<String, Vec<_>> = self.0.iter().map(|uri| (uri.clone(), Vec::new())).collect();
        let open: Vec<(PathBuf, String)> =
            workspace.documents.0.iter().map(|(path, document)| (path.clone(), document.uri.clone())).collect();
        for (path, uri) in open {
            by_uri.entry(uri.clone()).or_default();
            let found: Vec<_> = match workspace.project_of(&path) {
                Ok(project) => project.analysis.diagnostics.iter().flat_map(|it| placed(&project, it, &uri)).collect(),
                Err(error) => error.diagnostics().iter().map(|it| (uri.clone(), at_start(it))).collect(),
            };
            for (uri, diagnostic) in found {
                let list = by_uri.entry(uri).or_default();
                if !list.contains(&diagnostic) {
                    list.push(diagnostic);
                }
            }
        }
        self.0 = by_uri.iter().filter(|(_, list)| !list.is_empty()).map(|(uri, _)| uri.clone()).collect();
        let notifications = by_uri.into_iter().map(|(uri, diagnostics)| {
            let version = workspace.documents.0.values().find(|it| it.uri == uri).and_then(|it| it.version);
            PublishDiagnostics { uri, diagnostics, version }
        });
        notifications.collect()
    }
}

/// A fault in a file that is not open is also shown at the include or the call that led to it.
fn placed(project: &Project, diagnostic: &Diagnostic, home: &str) -> Vec<(String, responses::Diagnostic)> {
    let places = diagnostic.places.iter();
    let spans: Vec<(Span, &str)> =
        places.filter_map(|it| Some((project.locate(it).or_else(|| project.line_of(it))?, &*it.label))).collect();
    if spans.is_empty() {
        return vec![(home.to_owned(), at_start(diagnostic))];
    }
    let first_open = spans.iter().position(|(span, _)| project.files[span.file].is_open).filter(|&index| index > 0);
    let shown = std::iter::once(0).chain(first_open).map(|shown| {
        let related = spans.iter().enumerate().filter(|&(index, _)| index != shown).map(|(_, &(span, label))| {
            let message = if label.is_empty() { "the fault is here" } else { label };
            RelatedInformation { location: project.location(span), message: message.to_owned() }
        });
        let (span, _) = spans[shown];
        let placed = responses::Diagnostic {
            range: project.range(span),
            related_information: Some(related.collect()),
            ..at_start(diagnostic)
        };
        (project.files[span.file].uri.clone(), placed)
    });
    shown.collect()
}

fn at_start(diagnostic: &Diagnostic) -> responses::Diagnostic {
    // The protocol's `DiagnosticSeverity`.
    let severity = match diagnostic.severity {
        Severity::Error => 1,
        Severity::Warning => 2,
        Severity::Note => 3,
    };
    let message = diagnostic.help.iter().fold(diagnostic.message.clone(), |text, help| text + "\n" + help);
    responses::Diagnostic {
        range: responses::Range::default(),
        severity,
        source: "eclock",
        message,
        code: diagnostic.name,
        related_information: None,
    }
}
