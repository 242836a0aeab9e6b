//! The real file system. Below the front ends, no other file uses `std::fs`.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::{FileKind, Files};
use crate::common::text::MAX_FILE_BYTES;
use crate::common::{Diagnostic, file_name};

pub(crate) struct Disk;

impl Disk {
    /// The path that `name` stands for: the one that [`file_name::to_text`] writes so, if there is such a file.
    pub fn path_of(name: &Path) -> Cow<'_, Path> {
        match file_name::unescape(name) {
            Some(path) if path.symlink_metadata().is_ok() => path.into(),
            _ => name.into(),
        }
    }
}

impl Files for Disk {
    fn read(&self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        let unreadable = |error| Diagnostic::error(format!("cannot read {}: {error}", path.display()));
        let limit = MAX_FILE_BYTES as u64;
        let file = File::open(Disk::path_of(path)).map_err(unreadable)?;
        let mut bytes = Vec::with_capacity(file.metadata().map_or(0, |it| it.len().min(limit) as usize + 1));
        file.take(limit + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        if bytes.len() > MAX_FILE_BYTES {
            let message = format!("{} is larger than the limit of {} MiB", path.display(), limit >> 20);
            return Err(Diagnostic::error(message));
        }
        Ok(bytes)
    }

    fn identify(&self, path: &Path) -> Option<PathBuf> {
        Disk::path_of(path).canonicalize().ok().filter(|path| path.is_file())
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        let metadata = Disk::path_of(path).metadata().ok()?;
        Some(if metadata.is_file() {
            FileKind::File
        } else if metadata.is_dir() {
            FileKind::Folder
        } else {
            FileKind::Special
        })
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        // The folder of a bare file name is the empty path, which cannot be listed.
        let Ok(entries) = Path::new(".").join(Disk::path_of(folder)).read_dir() else { return Vec::new() };
        entries.flatten().map(|entry| file_name::to_text(entry.file_name())).collect()
    }

    fn current_folder(&self) -> PathBuf {
        std::env::current_dir().unwrap_or_default()
    }
}
