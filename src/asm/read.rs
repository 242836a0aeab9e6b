//! Stage 1: finding and reading files.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::common::{Diagnostic, text};

/// The one way in which the assembler reaches files, so that an editor can put unsaved text in their place.
pub(crate) trait Files {
    /// A name that is the same for every path to one file, or `None` if there is no such file.
    fn identify(&self, path: &Path) -> Option<PathBuf>;
    fn read(&self, path: &Path) -> Result<Vec<u8>, Diagnostic>;

    /// The names in a folder, for finding a file whose name is written in the wrong letter case.
    fn names_in(&self, folder: &Path) -> Vec<String> {
        let entries = Path::new(".").join(folder).read_dir().into_iter().flatten().flatten();
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect()
    }
}

/// Files as they are saved.
pub(crate) struct Disk;

impl Files for Disk {
    fn identify(&self, path: &Path) -> Option<PathBuf> {
        path.canonicalize().ok().filter(|path| path.is_file())
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        text::read_file(path)
    }
}

/// A file of source text.
#[derive(Clone)]
pub(super) struct SourceFile {
    /// As the user would write it.
    pub path: PathBuf,
    pub identity: Option<PathBuf>,
    pub text: Rc<str>,
}

impl SourceFile {
    pub fn new(files: &dyn Files, path: &Path, bytes: &[u8]) -> SourceFile {
        let mut text = text::decode_in_place(bytes);
        // Word processors leave no-break spaces, and printers' page breaks stand before labels.
        if memchr::memchr2(0xA0, 0x0C, text.as_bytes()).is_some() {
            text = text.replace('\u{A0}', " ").replace('\x0C', "").into();
        }
        SourceFile { path: path.to_owned(), identity: files.identify(path), text: text.into() }
    }
}

/// Where includes are looked for.
#[derive(Clone, Copy)]
pub(super) struct Finder<'a> {
    pub files: &'a dyn Files,
    pub folders: &'a [PathBuf],
}

impl Finder<'_> {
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
