//! Files that exist only in memory.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};

use super::{FileKind, Files};
use crate::common::Diagnostic;

/// The current folder is the root. A folder exists as long as a file is in it, and there are no links.
#[derive(Clone, Default)]
pub(crate) struct MemoryFiles {
    /// By absolute path, with no `.` or `..`.
    contents: BTreeMap<PathBuf, Vec<u8>>,
}

impl<P: AsRef<Path>, C: Into<Vec<u8>>> FromIterator<(P, C)> for MemoryFiles {
    fn from_iter<I: IntoIterator<Item = (P, C)>>(files: I) -> MemoryFiles {
        let contents = files.into_iter().map(|(path, contents)| (absolute(path.as_ref()), contents.into()));
        MemoryFiles { contents: contents.collect() }
    }
}

fn absolute(path: &Path) -> PathBuf {
    let mut whole = PathBuf::from("/");
    for component in path.components() {
        match component {
            Component::Normal(name) => whole.push(name),
            Component::ParentDir => _ = whole.pop(),
            Component::CurDir | Component::RootDir | Component::Prefix(_) => {}
        }
    }
    whole
}

impl Files for MemoryFiles {
    fn read(&self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        let contents = self.contents.get(&absolute(path)).cloned();
        contents.ok_or_else(|| Diagnostic::error(format!("cannot read {}: there is no such file", path.display())))
    }

    fn identify(&self, path: &Path) -> Option<PathBuf> {
        Some(absolute(path)).filter(|path| self.contents.contains_key(path))
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        let path = absolute(path);
        if self.contents.contains_key(&path) {
            return Some(FileKind::File);
        }
        self.contents.keys().any(|file| file.starts_with(&path)).then_some(FileKind::Folder)
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        let folder = absolute(folder);
        let names = self.contents.keys().filter_map(|file| file.strip_prefix(&folder).ok()?.iter().next());
        BTreeSet::from_iter(names).into_iter().map(|name| name.to_string_lossy().into_owned()).collect()
    }

    fn current_folder(&self) -> PathBuf {
        "/".into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::common::Disk;

    #[test]
    fn answers_as_the_disk_does() {
        let contents = [("main.asm", " NOP\n"), ("lib/io.inc", "PORT EQU 1\r\n"), ("lib/old/io.inc", "")];
        let scratch = tempfile::tempdir().unwrap();
        std::fs::create_dir_all(scratch.path().join("lib/old")).unwrap();
        for (name, text) in contents {
            std::fs::write(scratch.path().join(name), text).unwrap();
        }
        let memory = MemoryFiles::from_iter(contents);
        let root = scratch.path().canonicalize().unwrap();
        for name in ["", "main.asm", "./lib/../main.asm", "lib", "li", "lib/io.inc", "lib/old", "lib/none.inc"] {
            let path = Path::new(name);
            let on_disk = root.join(name);
            assert_eq!(memory.kind(path), Disk.kind(&on_disk), "{name}");
            assert_eq!(memory.read(path).ok(), Disk.read(&on_disk).ok(), "{name}");
            let identity = memory.identify(path).map(|it| root.join(it.strip_prefix("/").unwrap()));
            assert_eq!(identity, Disk.identify(&on_disk), "{name}");
            let mut names = Disk.names_in(&on_disk);
            names.sort();
            assert_eq!(memory.names_in(path), names, "{name}");
        }
    }
}
