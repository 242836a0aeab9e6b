//! Results to files and stdout, whole or not at all. `docs/outputs.md` has the rules.

mod destination;
pub(super) mod extension;
mod replacement;

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use destination::Destination;
use replacement::Replacement;
pub(super) use replacement::remove_temporary_files_and;

use super::Failure;
use crate::common::{Diagnostic, Disk};

/// A file being written. Nothing at its path changes until [`Output::finish`].
pub(super) struct Output {
    path: PathBuf,
    sink: Sink,
    has_failed: bool,
}

enum Sink {
    File(Replacement),
    /// Stdout, a pipe or a device, which cannot be replaced.
    Stream(Box<dyn Write>),
    /// A pipe that its reader has left.
    Closed,
}

impl Output {
    /// Fails now if the file could not be written later. `-` is stdout.
    pub fn create(path: &Path) -> Result<Output, Failure> {
        let output = Output::open(path)?;
        if let Sink::File(file) = &output.sink {
            file.check_folder().map_err(|error| failure(path, &error))?;
        }
        Ok(output)
    }

    fn open(path: &Path) -> Result<Output, Failure> {
        let sink = Destination::of(path).and_then(|destination| match destination {
            Destination::File(target) => Replacement::new(target).map(Sink::File),
            Destination::Descriptor(number) => destination::duplicate(number).map(Sink::Stream),
            Destination::Device => Ok(Sink::Stream(Box::new(fs::OpenOptions::new().append(true).open(path)?))),
        });
        Ok(Output { path: path.to_owned(), sink: sink.map_err(|error| failure(path, &error))?, has_failed: false })
    }

    pub fn stdout() -> Output {
        Output { path: "-".into(), sink: Sink::Stream(Box::new(io::stdout())), has_failed: false }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Fails if this is a device or a descriptor that takes no bytes.
    pub fn check_stream(&mut self) -> Result<(), Failure> {
        let Sink::Stream(stream) = &mut self.sink else { return Ok(()) };
        ignore_closed_pipe(stream.write(&[]).map(drop).map_err(|error| failure(&self.path, &error)))
    }

    /// Whether what is written can still reach anybody.
    pub fn is_open(&self) -> bool {
        !matches!(self.sink, Sink::Closed)
    }

    fn is_file(&self) -> bool {
        matches!(self.sink, Sink::File(_))
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Failure> {
        let written = match &mut self.sink {
            Sink::File(file) => file.write(bytes),
            Sink::Stream(stream) => stream.write_all(bytes).and_then(|()| stream.flush()),
            Sink::Closed => return Err(Failure::ClosedPipe),
        };
        let written = written.map_err(|error| failure(&self.path, &error));
        match written {
            Ok(()) => {}
            Err(Failure::ClosedPipe) => self.sink = Sink::Closed,
            Err(_) => self.has_failed = true,
        }
        written
    }

    pub fn finish(self) -> Result<(), Failure> {
        self.check_target()?;
        self.commit()
    }

    fn check_target(&self) -> Result<(), Failure> {
        let Sink::File(file) = &self.sink else { return Ok(()) };
        file.check_target().map_err(|error| failure(&self.path, &error))
    }

    /// Renames the temporary file to its target.
    fn commit(self) -> Result<(), Failure> {
        match self.sink {
            Sink::File(file) => file.finish().map_err(|error| failure(&self.path, &error)),
            Sink::Stream(_) | Sink::Closed => Ok(()),
        }
    }
}

fn failure(path: &Path, error: &io::Error) -> Failure {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ if path == Path::new("-") => Diagnostic::error(format!("cannot write to stdout: {error}")).into(),
        _ => Diagnostic::error(format!("cannot write {}: {error}", path.display())).into(),
    }
}

/// For a command that has more to do, or a status to give, after a reader has gone.
pub(super) fn ignore_closed_pipe(result: Result<(), Failure>) -> Result<(), Failure> {
    match result {
        Err(Failure::ClosedPipe) => Ok(()),
        result => result,
    }
}

/// Whether `path` is `-`, or another name for stdout.
pub(super) fn is_stdout(path: &Path) -> bool {
    matches!(Destination::of(path), Ok(Destination::Descriptor(destination::STDOUT)))
}

/// Whether `path` is a name for stdout or stderr, from which nothing can be read back.
pub(super) fn is_stdout_or_stderr(path: &Path) -> bool {
    matches!(Destination::of(path), Ok(Destination::Descriptor(destination::STDOUT | destination::STDERR)))
}

/// Refuses to write over a file that was read, or to write one file twice.
pub(super) fn check_paths<'a>(outputs: &[&Path], inputs: impl IntoIterator<Item = &'a String>) -> Result<(), Failure> {
    let identity = |input: &String| Disk::path_of(Path::new(input)).canonicalize().ok();
    let mut taken: Vec<_> = inputs.into_iter().filter_map(identity).map(|it| (it, "one of the inputs")).collect();
    for &path in outputs {
        // No output is open yet, so none can be mistaken for a descriptor that the shell was to provide.
        let destination = Destination::by_name(path).map_err(|error| failure(path, &error))?;
        let Destination::File(identity) = destination else { continue };
        if let Some((_, role)) = taken.iter().find(|(other, _)| *other == identity) {
            let message = format!("{} is {role}, and would be overwritten", path.display());
            return Err(Failure::Usage(Diagnostic::error(message).help("choose another name for the output")));
        }
        taken.push((identity, "another of the outputs"));
    }
    Ok(())
}

/// Writes all the files, or none of them. A reader's leaving a pipe costs none.
pub(super) fn write_files(files: &[(&Path, &[u8])]) -> Result<(), Failure> {
    let outputs = files.iter().map(|&(path, bytes)| Ok((Output::open(path)?, bytes)));
    let outputs = outputs.collect::<Result<Vec<_>, Failure>>()?;
    // A slow reader may hold a stream up for long, and no temporary file should lie about in that time.
    let (files, streams): (Vec<_>, Vec<_>) = outputs.into_iter().partition(|(output, _)| output.is_file());
    for (mut stream, bytes) in streams {
        ignore_closed_pipe(stream.write(bytes))?;
    }
    finish_files(files)
}

/// Gives the results of long work their last bytes. The files are written all or none, and before the streams, so
/// that a stream which fails or stalls costs no other output. One that has failed before is not reported again.
pub(super) fn finish_all(outputs: Vec<(Output, impl AsRef<[u8]>)>) -> Result<(), Failure> {
    let (files, streams): (Vec<_>, Vec<_>) = outputs.into_iter().partition(|(output, _)| output.is_file());
    let mut result = finish_files(files);
    for (mut stream, bytes) in streams.into_iter().filter(|(stream, _)| !stream.has_failed) {
        result = both(result, stream.write(bytes.as_ref()));
    }
    result
}

/// No file takes its place until all have been written, and every place is known to be free.
fn finish_files(mut files: Vec<(Output, impl AsRef<[u8]>)>) -> Result<(), Failure> {
    if files.iter().any(|(file, _)| file.has_failed) {
        return Ok(());
    }
    for (file, bytes) in &mut files {
        file.write(bytes.as_ref())?;
    }
    for (file, _) in &files {
        file.check_target()?;
    }
    for (file, _) in files {
        file.commit()?;
    }
    Ok(())
}

/// The outcome of two steps that were both carried out, with the errors of each. A closed pipe is no error.
pub(super) fn both(first: Result<(), Failure>, second: Result<(), Failure>) -> Result<(), Failure> {
    match (ignore_closed_pipe(first), ignore_closed_pipe(second)) {
        (Err(first), Err(second)) => {
            let mut errors = first.into_diagnostics();
            errors.extend(second.into_diagnostics());
            errors.dedup();
            Err(Failure::Input(crate::common::Error(errors)))
        }
        (first, second) => first.and(second),
    }
}

pub(super) fn make_folder(path: &Path) -> Result<(), Diagnostic> {
    let made = destination::resolve_dangling_links(path).and_then(fs::create_dir_all);
    made.map_err(|error| Diagnostic::error(format!("cannot make {}: {error}", path.display())))
}

pub(super) fn print(text: &str) -> Result<(), Failure> {
    print_bytes(text.as_bytes())
}

pub(super) fn print_bytes(bytes: &[u8]) -> Result<(), Failure> {
    Output::stdout().write(bytes)
}
