//! The texts that are open in the editor, which take the place of their files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::common::{Diagnostic, Disk, FileKind, Files};

#[derive(Clone)]
pub(super) struct Document {
    pub uri: String,
    pub version: Option<i64>,
    pub text: String,
}

/// By [`identity`].
#[derive(Clone, Default)]
pub(super) struct Documents(pub BTreeMap<PathBuf, Document>);

/// The same for every path to a file, even before it is first saved.
pub(super) fn identity(path: &Path) -> PathBuf {
    let in_real_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_real_folder).unwrap_or_else(|| path.to_owned())
}

impl Files for Documents {
    fn identify(&self, path: &Path) -> Option<PathBuf> {
        Some(identity(path)).filter(|path| self.0.contains_key(path) || path.is_file())
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        self.0.get(&identity(path)).map_or_else(|| Disk.read(path), |document| Ok(document.text.clone().into()))
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        Disk.kind(path)
    }

    fn current_folder(&self) -> PathBuf {
        Disk.current_folder()
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        Disk.names_in(folder)
    }
}
