//! Diagnostics and other words to the user, on stderr.

use std::io::{self, IsTerminal, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::common::{Diagnostic, Severity};

/// Keeps the next message off a line that a program left unfinished, without adding to what the program sent.
pub(super) fn end_terminal_line() {
    if io::stdout().is_terminal() {
        say("");
    }
}

/// Writes a line to stderr. If that fails there is nowhere left to say so.
pub(super) fn say(text: &str) {
    let _ = writeln!(anstream::stderr(), "{text}");
}

pub(super) fn show(diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        say(&render(diagnostic));
    }
}

/// With colours, which `anstream` takes out again where they are not wanted.
pub(crate) fn render(diagnostic: &Diagnostic) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let mut title = level.primary_title(&diagnostic.message);
    if let Some(name) = diagnostic.name {
        title = title.id(name);
    }
    let snippets = diagnostic.places.iter().enumerate().map(|(index, place)| {
        let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        let mark = kind.span(place.span.clone()).label((!place.label.is_empty()).then_some(&place.label));
        Snippet::source(&place.text).path(&place.file).line_start(place.line as usize).annotation(mark)
    });
    let help = diagnostic.help.iter().map(|help| Level::HELP.message(help));
    let text = Renderer::styled().render(&[Group::with_title(title).elements(snippets).elements(help)]);
    if diagnostic.places.is_empty() { text } else { text + "\n" }
}
