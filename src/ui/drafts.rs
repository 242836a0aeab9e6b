//! The disk, with the page's unsaved texts in place of their files.

use std::path::{Path, PathBuf};

use crate::common::{Diagnostic, Disk, FileKind, Files};

pub(super) struct Drafts<'a>(pub Vec<(&'a Path, &'a str)>);

impl Files for Drafts<'_> {
    fn read(&self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        let identity = Disk.identify(path);
        match self.0.iter().find(|(own, _)| identity.is_some() && Disk.identify(own) == identity) {
            Some((_, text)) => Ok(text.as_bytes().to_vec()),
            None => Disk.read(path),
        }
    }

    fn identify(&self, path: &Path) -> Option<PathBuf> {
        Disk.identify(path)
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        Disk.kind(path)
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        Disk.names_in(folder)
    }

    fn current_folder(&self) -> PathBuf {
        Disk.current_folder()
    }
}
