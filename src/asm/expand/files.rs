//! The files that a source names: includes, and binary ones.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{Buffer, Expander, Frame};
use crate::asm::limits;
use crate::asm::read::SourceFile;
use crate::asm::report::{Checked, Problem, sentence};
use crate::asm::source::{FileId, Origin, Sources, Span};
use crate::common::{Diagnostic, FileKind};

/// The path and the identity of a file, or else the folders that were tried.
pub(super) type Search = Result<(PathBuf, PathBuf), Vec<PathBuf>>;

impl Expander<'_> {
    pub fn enter_root(&mut self, sources: &mut Sources, file: SourceFile) {
        // The roots have been held against the limits together. They count here for the sake of their includes.
        let _ = self.input_size.add_source(&file);
        let file = sources.add_file(file);
        self.enter_file(sources, file, Origin::Root);
    }

    fn enter_file(&mut self, sources: &mut Sources, file: FileId, origin: Origin) {
        let buffer = Buffer::whole(sources.files[file as usize].text.clone(), file, 1);
        self.enter(sources, buffer, origin, 1);
    }

    pub fn include(&mut self, sources: &mut Sources, name: &str, at: Span) -> Checked {
        self.check_nesting(at, "includes")?;
        self.includes += 1;
        if self.includes > limits::INCLUDES {
            return Err(limits::too_many(at, "includes", limits::INCLUDES));
        }
        let (path, identity) = self.find(sources, "include file", name, at)?;
        let known = sources
            .files
            .iter()
            .position(|file| file.identity.as_deref().map(Path::as_os_str) == Some(identity.as_os_str()));
        let file = match known {
            Some(index) => {
                self.check_not_circular(index as FileId, name, at)?;
                self.charge(sources.files[index].text.as_bytes(), 1, at)?;
                index as FileId
            }
            None => {
                let files = self.include_path.files;
                let file = files.read(&path).and_then(|bytes| SourceFile::new(files, &path, &bytes));
                let file = file.map_err(|error| unreadable(error, at))?;
                self.input_size.add_source(&file).map_err(|error| Problem::limit(at, error.message))?;
                sources.add_file(file)
            }
        };
        self.enter_file(sources, file, Origin::Include(at));
        Ok(())
    }

    /// A file may be entered twice, since a guard such as `IFND` can end the circle there. A third time it has not.
    fn check_not_circular(&self, file: FileId, name: &str, at: Span) -> Checked {
        let is_reading = |frame: &&Frame| frame.buffer.file == file && frame.origin.is_file();
        if self.frames.iter().filter(is_reading).count() < 2 {
            return Ok(());
        }
        Err(Problem::fatal(at, format!("`{name}` includes itself")))
    }

    /// The bytes of a file, which is looked for as an include is. It is read only once.
    pub fn binary(&mut self, sources: &mut Sources, name: &str, at: Span) -> Checked<Rc<[u8]>> {
        let (path, identity) = self.find(sources, "file", name, at)?;
        if let Some(bytes) = self.binaries.get(&identity) {
            return Ok(bytes.clone());
        }
        let bytes: Rc<[u8]> = self.include_path.files.read(&path).map_err(|error| unreadable(error, at))?.into();
        self.input_size.add(&path, bytes.len(), 0).map_err(|error| Problem::limit(at, error.message))?;
        self.binaries.insert(identity, bytes.clone());
        sources.data_files.push(path);
        Ok(bytes)
    }

    /// The identity of the file that an include of `name` would read, if there is one.
    pub fn locate(&mut self, sources: &Sources, name: &str, at: Span) -> Checked<Option<&Path>> {
        Ok(self.search(sources, name, at)?.as_ref().ok().map(|(_, identity)| &**identity))
    }

    /// The path and the identity of a file that must be there. `kind` is what messages call it.
    fn find(&mut self, sources: &Sources, kind: &str, name: &str, at: Span) -> Checked<(PathBuf, PathBuf)> {
        let files = self.include_path.files;
        self.search(sources, name, at)?.clone().map_err(|tried| {
            if tried.iter().any(|folder| files.kind(&folder.join(name)).is_some_and(|kind| kind != FileKind::File)) {
                return Problem::error(at, format!("`{name}` is a folder, a device or a pipe, and not a file"));
            }
            let folders: Vec<_> = tried.iter().map(|folder| format!("`{}`", shown(folder).display())).collect();
            Problem::error(at, format!("cannot find the {kind} `{name}`"))
                .help(format!("it is not in {}; add its folder with `-I`", sentence(&folders, "or")))
        })
    }

    /// A search lists whole folders, and a loop may ask for one file again and again.
    fn search(&mut self, sources: &Sources, name: &str, at: Span) -> Checked<&Search> {
        let mut open: Vec<FileId> = self.frames.iter().rev().map(|frame| frame.buffer.file).collect();
        open.dedup();
        if self.searches.len() > limits::INCLUDES {
            return Err(limits::too_many(at, "searches for a file", limits::INCLUDES));
        }
        Ok(self.searches.entry((name.to_owned(), open)).or_insert_with_key(|(_, open)| {
            self.include_path.find(name, open.iter().map(|&file| &*sources.files[file as usize].path))
        }))
    }
}

/// It ends the reading, since the file would only be read in vain again.
fn unreadable(error: Diagnostic, at: Span) -> Problem {
    Problem::fatal(at, error.message)
}

fn shown(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() { Path::new(".") } else { folder }
}
