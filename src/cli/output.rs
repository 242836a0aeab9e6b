//! Results to files and stdout, whole or not at all, and diagnostics to stderr.

use std::cell::RefCell;
use std::fs;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use tempfile::NamedTempFile;

use super::Failure;
use crate::common::{Diagnostic, Severity};

/// A file being written. Nothing at its path changes until [`Output::finish`].
pub(super) struct Output {
    path: PathBuf,
    sink: Sink,
}

enum Sink {
    Beside(NamedTempFile),
    /// Stdout, a pipe or a device, which cannot be replaced.
    Stream(Box<dyn Write>),
}

impl Output {
    /// `-` is stdout.
    pub fn create(path: &Path) -> Result<Output, Failure> {
        let sink = Output::sink(path).map_err(|error| failure(path, &error))?;
        Ok(Output { path: path.to_owned(), sink })
    }

    fn sink(path: &Path) -> io::Result<Sink> {
        if path == Path::new("-") {
            return Ok(Sink::Stream(Box::new(io::stdout())));
        }
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return Ok(Sink::Stream(Box::new(fs::OpenOptions::new().write(true).open(path)?)));
        }
        let target = through_links(path);
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // Made as any new file is, and not with a temporary file's private permissions.
        let file = tempfile::Builder::new().prefix(".eclock").make_in(folder, |path| fs::File::create_new(path))?;
        if let Some(existing) = existing {
            file.as_file().set_permissions(existing.permissions())?;
        }
        Ok(Sink::Beside(file))
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Failure> {
        let written = match &mut self.sink {
            Sink::Beside(file) => file.as_file().write_all(bytes),
            Sink::Stream(stream) => stream.write_all(bytes).and_then(|()| stream.flush()),
        };
        written.map_err(|error| failure(&self.path, &error))
    }

    pub fn finish(self) -> Result<(), Failure> {
        if let Sink::Beside(file) = self.sink {
            file.persist(through_links(&self.path)).map_err(|error| failure(&self.path, &error.error))?;
        }
        Ok(())
    }
}

fn through_links(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

fn failure(path: &Path, error: &io::Error) -> Failure {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Diagnostic::error(format!("cannot write {}: {error}", path.display())).into(),
    }
}

/// Refuses to write over a file that was read, or to write one file twice.
pub(super) fn check_paths<'a>(outputs: &[&Path], inputs: impl IntoIterator<Item = &'a String>) -> Result<(), Failure> {
    let identity = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
    let mut taken: Vec<_> =
        inputs.into_iter().map(|input| (identity(Path::new(input)), "one of the sources")).collect();
    for &path in outputs {
        let is_stream = path == Path::new("-") || path.metadata().is_ok_and(|file| !file.is_file());
        let Some(identity) = identity(path).filter(|_| !is_stream) else { continue };
        if let Some((_, role)) = taken.iter().find(|(other, _)| other.as_ref() == Some(&identity)) {
            let message = format!("{} is {role}, and would be overwritten", path.display());
            return Err(Failure::Usage(Diagnostic::error(message).help("choose another name for the output")));
        }
        taken.push((Some(identity), "the program's own file"));
    }
    Ok(())
}

/// Writes all the files, or none of them.
pub(super) fn write_files(files: &[(&Path, &[u8])]) -> Result<(), Failure> {
    let mut outputs = files.iter().map(|(path, _)| Output::create(path)).collect::<Result<Vec<_>, _>>()?;
    for (output, (_, bytes)) in outputs.iter_mut().zip(files) {
        output.write(bytes)?;
    }
    outputs.into_iter().try_for_each(Output::finish)
}

pub(super) fn print(text: &str) -> Result<(), Failure> {
    print_bytes(text.as_bytes())
}

pub(super) fn print_bytes(bytes: &[u8]) -> Result<(), Failure> {
    write_files(&[(Path::new("-"), bytes)])
}

/// Keeps the next message off a line that a program left unfinished, without adding to what the program sent.
pub(super) fn end_terminal_line() {
    if io::stdout().is_terminal() {
        message("");
    }
}

/// Writes a line to stderr. If that fails there is nowhere left to say so.
pub(super) fn message(text: &str) {
    let _ = writeln!(anstream::stderr(), "{text}");
}

thread_local! {
    static WITHHELD: RefCell<Option<Vec<Diagnostic>>> = const { RefCell::new(None) };
}

/// Does `work`, and gives the diagnostics that it would have shown.
pub(super) fn withhold<T>(work: impl FnOnce() -> T) -> (T, Vec<Diagnostic>) {
    WITHHELD.set(Some(Vec::new()));
    (work(), WITHHELD.take().unwrap_or_default())
}

pub(super) fn show(diagnostics: &[Diagnostic]) {
    if WITHHELD.with_borrow_mut(|withheld| withheld.as_mut().map(|kept| kept.extend_from_slice(diagnostics))).is_some()
    {
        return;
    }
    for diagnostic in diagnostics {
        message(&render(diagnostic));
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
