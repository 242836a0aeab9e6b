//! The one door to files. Nothing below the front ends reads a file in any other way, so the same code runs on a
//! disk, on an editor's unsaved text, and in a browser.

mod disk;
mod memory;
mod quote;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use self::disk::Disk;
pub(crate) use self::memory::MemoryFiles;
use super::{Diagnostic, text};

/// What a path leads to, once links are followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileKind {
    File,
    Folder,
    /// A device or a pipe, which may block, or give its bytes only once.
    Special,
}

/// A file system that can only be read. Front ends do all the writing.
pub(crate) trait Files {
    /// Reads a whole file, refusing one so large that it cannot be meant.
    fn read(&self, path: &Path) -> Result<Vec<u8>, Diagnostic>;

    /// A name that is the same for every path to one file, or `None` if there is no regular file there.
    fn identify(&self, path: &Path) -> Option<PathBuf>;

    /// `None` if nothing is there.
    fn kind(&self, path: &Path) -> Option<FileKind>;

    /// The names in a folder, in no order. There are none if it cannot be listed.
    fn names_in(&self, folder: &Path) -> Vec<String>;

    /// The folder that relative paths start from.
    fn current_folder(&self) -> PathBuf;

    fn is_file(&self, path: &Path) -> bool {
        self.kind(path) == Some(FileKind::File)
    }

    fn is_folder(&self, path: &Path) -> bool {
        self.kind(path) == Some(FileKind::Folder)
    }

    fn read_text(&self, path: &Path) -> Result<String, Diagnostic> {
        Ok(text::decode(&self.read(path)?))
    }

    /// The text of a file that has been read before. It is empty if the file has gone, or was a pipe.
    fn reread(&self, name: &str) -> String {
        let path = Path::new(name);
        if self.is_file(path) { self.read_text(path).unwrap_or_default() } else { String::new() }
    }
}

/// For what reads files long after the build, as a debugger does to show source lines.
pub(crate) type SharedFiles = Arc<dyn Files + Send + Sync>;
