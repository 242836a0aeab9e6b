//! Results to files and stdout, whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::Failure;
use crate::common::Diagnostic;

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
        _ if path == Path::new("-") => Diagnostic::error(format!("cannot write to stdout: {error}")).into(),
        _ => Diagnostic::error(format!("cannot write {}: {error}", path.display())).into(),
    }
}

/// Refuses to write over a file that was read, or to write one file twice.
pub(super) fn check_paths<'a>(outputs: &[&Path], inputs: impl IntoIterator<Item = &'a String>) -> Result<(), Failure> {
    let identity = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
    let mut taken: Vec<_> = inputs.into_iter().map(|input| (identity(Path::new(input)), "one of the inputs")).collect();
    for &path in outputs {
        let is_stream = path == Path::new("-") || path.metadata().is_ok_and(|file| !file.is_file());
        let Some(identity) = identity(path).filter(|_| !is_stream) else { continue };
        if let Some((_, role)) = taken.iter().find(|(other, _)| other.as_ref() == Some(&identity)) {
            let message = format!("{} is {role}, and would be overwritten", path.display());
            return Err(Failure::Usage(Diagnostic::error(message).help("choose another name for the output")));
        }
        taken.push((Some(identity), "another of the outputs"));
    }
    Ok(())
}

/// Writes all the files, or none of them.
pub(super) fn write_files(files: &[(&Path, &[u8])]) -> Result<(), Failure> {
    let outputs = files.iter().map(|&(path, bytes)| Ok((Output::create(path)?, bytes)));
    finish_all(outputs.collect::<Result<_, Failure>>()?)
}

/// Gives each its last bytes. No file takes its place until all have been written, and a reader's leaving a pipe
/// costs none of them.
pub(super) fn finish_all(mut outputs: Vec<(Output, impl AsRef<[u8]>)>) -> Result<(), Failure> {
    outputs.sort_by_key(|(output, _)| matches!(output.sink, Sink::Stream(_)));
    let written = outputs.iter_mut().try_for_each(|(output, bytes)| output.write(bytes.as_ref()));
    if matches!(written, Ok(()) | Err(Failure::ClosedPipe)) {
        outputs.into_iter().try_for_each(|(output, _)| output.finish())?;
    }
    written
}

pub(super) fn make_folder(path: &Path) -> Result<(), Diagnostic> {
    fs::create_dir_all(path).map_err(|error| Diagnostic::error(format!("cannot make {}: {error}", path.display())))
}

pub(super) fn print(text: &str) -> Result<(), Failure> {
    print_bytes(text.as_bytes())
}

pub(super) fn print_bytes(bytes: &[u8]) -> Result<(), Failure> {
    Output::create(Path::new("-"))?.write(bytes)
}
