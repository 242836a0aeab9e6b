//! Stage 1: finding and reading files.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::limits;
use crate::common::{Diagnostic, Files, Place, text};

/// In bytes. A longer name, or one of more parts, is only tried as it stands.
const LONGEST_PATH: usize = 1024;
const MOST_PARTS: usize = 32;

/// A file of source text.
#[derive(Clone)]
pub(super) struct SourceFile {
    /// As the user would write it.
    pub path: PathBuf,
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
            let (line, limit) = (place.line, limits::LINE_BYTES >> 20);
            let message = format!("line {line} of {name} is longer than the limit of {limit} MiB");
            return Err(Diagnostic::error(message).at(place));
        }
        Ok(SourceFile { identity: files.identify(path), ..SourceFile::synthetic(path, &text) })
    }

    /// Text that is in no file.
    pub fn synthetic(name: impl Into<PathBuf>, text: &str) -> SourceFile {
        let ends = memchr::memchr_iter(b'\n', text.as_bytes()).count();
        let lines = ends + usize::from(!text.is_empty() && !text.ends_with('\n'));
        SourceFile { path: name.into(), identity: None, text: text.into(), lines }
    }
}

/// The start of the first line that is too long. It looks at the text only once in each window of that length.
fn overlong_line(text: &[u8]) -> Option<usize> {
    let mut start = 0;
    loop {
        match memchr::memrchr(b'\n', text.get(start..=start + limits::LINE_BYTES)?) {
            Some(last_end) => start += last_end + 1,
            None => return Some(start),
        }
    }
}

/// What the files of one program add up to.
#[derive(Default)]
pub(super) struct InputSize {
    bytes: usize,
    lines: usize,
}

impl InputSize {
    pub fn add_source(&mut self, file: &SourceFile) -> Result<(), Diagnostic> {
        self.add(&file.path, file.text.len(), file.lines)
    }

    pub fn add(&mut self, path: &Path, bytes: usize, lines: usize) -> Result<(), Diagnostic> {
        (self.bytes, self.lines) = (self.bytes + bytes, self.lines + lines);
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

/// Where includes are looked for.
#[derive(Clone, Copy)]
pub(super) struct IncludePath<'a> {
    pub files: &'a dyn Files,
    pub folders: &'a [PathBuf],
}

impl IncludePath<'_> {
    /// Looks beside each of `includers` in turn, and then in the include folders.
    /// A path from its author's machine is tried whole, and then without more and more of its leading folders.
    /// Gives the path and the identity of the file, or else the folders that were tried.
    pub fn find<'p>(
        &self,
        name: &str,
        includers: impl Iterator<Item = &'p Path>,
    ) -> Result<(PathBuf, PathBuf), Vec<PathBuf>> {
        let is_windows_path = name.contains('\\');
        let name = name.replace('\\', "/");
        let mut folders: Vec<PathBuf> = Vec::new();
        for folder in includers.filter_map(Path::parent).map(Path::to_owned).chain(self.folders.iter().cloned()) {
            if !folders.contains(&folder) {
                folders.push(folder);
            }
        }
        let identified = |path: PathBuf| self.files.identify(&path).map(|identity| (path, identity));
        let exact = folders.iter().find_map(|folder| identified(folder.join(&name)));
        let found = exact.or_else(|| {
            let has_drive = name.as_bytes().get(1) == Some(&b':') && name.as_bytes()[0].is_ascii_alphabetic();
            let parts: Vec<_> = name[if has_drive { 2 } else { 0 }..].split('/').filter(|it| !it.is_empty()).collect();
            (name.len() <= LONGEST_PATH && parts.len() <= MOST_PARTS).then_some(())?;
            // `lib/io.inc` must not find the `io.inc` that asks for it.
            let is_foreign = has_drive || name.starts_with(['/', '.']) || is_windows_path;
            let tails = (0..parts.len()).take(if is_foreign { usize::MAX } else { 1 }).map(|first| &parts[first..]);
            let mut places = tails.flat_map(|tail| folders.iter().map(move |folder| (folder, tail)));
            places.find_map(|(folder, tail)| identified(self.in_any_case(folder, tail)?))
        });
        found.ok_or(folders)
    }

    /// Follows `parts` down from `folder`. The exact spelling wins, and then the first in the alphabet.
    fn in_any_case(&self, folder: &Path, parts: &[&str]) -> Option<PathBuf> {
        parts.iter().try_fold(folder.to_owned(), |path, &part| {
            if matches!(part, "." | "..") {
                return Some(path.join(part));
            }
            let wanted = part.to_lowercase();
            let names = self.files.names_in(&path).into_iter().filter(|name| name.to_lowercase() == wanted);
            Some(path.join(names.min_by_key(|name| (name != part, name.clone()))?))
        })
    }
}
