//! A file of source text, decoded and held against the limits on input.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::limits;
use crate::common::{Diagnostic, Files, Place, text};

/// What tells a source from other text, where only its name can.
pub(crate) const SOURCE_EXTENSIONS: &[&str] = &["asm", "s"];

#[derive(Clone)]
pub(crate) struct SourceFile {
    /// As the user would write it.
    pub path: PathBuf,
    /// The same for every path to one file. `None` for text that is in no file.
    pub identity: Option<PathBuf>,
    pub text: Rc<str>,
    pub lines: usize,
}

impl SourceFile {
    pub fn new(files: &dyn Files, path: &Path, bytes: &[u8]) -> Result<SourceFile, Diagnostic> {
        let name = path.display();
        if text::is_binary(bytes) {
            return Err(Diagnostic::error(format!("{name} is not a text file")));
        }
        let text = text::decode_in_place(bytes);
        if let Some(start) = overlong_line(text.as_bytes()) {
            let place = Place::in_file(name.to_string(), &text, start..start);
            let limit = limits::LINE_BYTES >> 20;
            let message = format!("line {} of {name} is longer than the limit of {limit} MiB", place.line);
            return Err(Diagnostic::error(message).at(place));
        }
        Ok(SourceFile { identity: files.identify(path), ..SourceFile::synthetic(path, &text) })
    }

    /// Text that is in no file, such as the definitions of the command line. Messages call it `name`.
    pub fn synthetic(name: impl Into<PathBuf>, text: &str) -> SourceFile {
        let newlines = memchr::memchr_iter(b'\n', text.as_bytes()).count();
        let lacks_last_newline = !text.is_empty() && !text.ends_with('\n');
        let lines = newlines + usize::from(lacks_last_newline);
        SourceFile { path: name.into(), identity: None, text: text.into(), lines }
    }
}

/// The start of the first line that is too long.
/// It jumps ahead by the limit and looks back for a newline, so most of a file is never touched.
fn overlong_line(text: &[u8]) -> Option<usize> {
    let mut start = 0;
    loop {
        let window = text.get(start..=start + limits::LINE_BYTES)?;
        match memchr::memrchr(b'\n', window) {
            Some(last_newline) => start += last_newline + 1,
            None => return Some(start),
        }
    }
}

/// What the files of one program add up to.
#[derive(Default)]
pub(crate) struct InputSize {
    bytes: usize,
    lines: usize,
}

impl InputSize {
    pub fn add_source(&mut self, file: &SourceFile) -> Result<(), Diagnostic> {
        self.add(&file.path, file.text.len(), file.lines)
    }

    /// Fails if the total now passes a limit.
    pub fn add(&mut self, path: &Path, bytes: usize, lines: usize) -> Result<(), Diagnostic> {
        self.bytes += bytes;
        self.lines += lines;
        let limit = if self.lines > limits::LINES {
            format!("{} lines", limits::LINES)
        } else if self.bytes > limits::FILE_BYTES {
            format!("{} MiB", limits::FILE_BYTES >> 20)
        } else {
            return Ok(());
        };
        Err(Diagnostic::error(format!("with {}, the program's files pass the limit of {limit}", path.display())))
    }
}
