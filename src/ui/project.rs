//! The program's own files, which are the only ones that the page can read or write.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::time::SystemTime;

use crate::common::{Diagnostic, Disk, Files, encode_like, text};
use crate::image::Image;

/// Replaces a file whole, or not at all.
pub(crate) type WriteFile = fn(&Path, &[u8]) -> Result<(), Diagnostic>;

pub(super) struct Source {
    pub name: String,
    pub text: String,
    /// Stands for the bytes on disk that `text` came from.
    pub version: String,
}

#[derive(Default)]
pub(super) struct Project {
    pub sources: Vec<Source>,
    /// Every file that a build has read, and how it last looked.
    watched: Vec<(String, Option<(SystemTime, u64)>)>,
}

/// When a regular file was last changed, and its size.
fn stamp(name: &str) -> Option<(SystemTime, u64)> {
    let metadata = std::fs::metadata(name).ok().filter(std::fs::Metadata::is_file)?;
    Some((metadata.modified().ok()?, metadata.len()))
}

fn version_of(bytes: &[u8]) -> String {
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    format!("{:x}", hasher.finish())
}

impl Project {
    /// Whether any file has changed since the last call.
    pub fn take_change(&mut self) -> bool {
        let mut has_changed = false;
        for (name, known) in &mut self.watched {
            let now = stamp(name);
            has_changed |= now != *known;
            *known = now;
        }
        has_changed
    }

    /// Takes in these files too, and reads them all. None is dropped, since the page may hold edits to it.
    pub fn read(&mut self, names: impl Iterator<Item = String>) {
        for name in names {
            if self.watched.iter().all(|(known, _)| *known != name) && stamp(&name).is_some() {
                self.watched.push((name.clone(), stamp(&name)));
            }
        }
        let read = |(name, _): &(String, _)| {
            let bytes = stamp(name).and_then(|_| Disk.read(Path::new(name)).ok())?;
            let is_source = !text::is_binary(&bytes) && Image::recognise(name, &bytes, &Disk).is_none();
            is_source.then(|| Source {
                name: name.clone(),
                text: text::decode_for_editing(&bytes).into(),
                version: version_of(&bytes),
            })
        };
        self.sources = self.watched.iter().filter_map(read).collect();
    }

    /// The path of a source, which no other name has.
    pub fn path<'a>(&self, name: &'a str) -> Result<&'a Path, Diagnostic> {
        let path = self.sources.iter().any(|source| source.name == name).then(|| Path::new(name));
        path.ok_or_else(|| Diagnostic::error(format!("{name} is not one of the program's sources")))
    }

    /// Writes `text` if the file is still at `version`, and gives the new version.
    pub fn save(&self, write: WriteFile, name: &str, version: &str, text: &str) -> Result<String, Diagnostic> {
        let path = self.path(name)?;
        let old = Disk.read(path)?;
        if version_of(&old) != version {
            return Err(Diagnostic::error(format!("{name} has changed on disk, so it was not saved")));
        }
        let bytes = encode_like(&old, text).map_err(|encoding| {
            Diagnostic::error(format!("{name} was not saved: it is in {encoding}, which lacks a character"))
        })?;
        write(path, &bytes)?;
        Ok(version_of(&bytes))
    }
}
