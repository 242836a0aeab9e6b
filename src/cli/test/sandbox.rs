//! Which files a submission may be built from: its own, and those that the teacher gives to everybody.

use std::cell::RefCell;
use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashSet;

use super::find;
use super::job::Job;
use super::submission::Submission;
use crate::chips;
use crate::common::file_name::has_extension;
use crate::common::{Diagnostic, Disk, FileKind, Files};
use crate::launch;

/// What assemblers and editors leave beside a source, under its name.
const BY_PRODUCTS: [&str; 9] = ["s19", "hex", "bin", "elf", "abs", "spc", "lst", "bak", "orig"];

/// The teacher's side of one test file. Files are held by their identities.
pub(super) struct Handout {
    program: PathBuf,
    test_file: Option<PathBuf>,
    /// The sources that a submission replaces.
    solution: Vec<PathBuf>,
    /// All that the teacher's own programs read, wherever it is.
    used: FxHashSet<PathBuf>,
    /// Where includes are looked for.
    folders: Vec<PathBuf>,
    /// The other folders of the files in `used`. They are searched too, but only those files are found there.
    pub far_folders: Vec<PathBuf>,
}

impl Handout {
    pub fn of(job: Job) -> Handout {
        let suite = job.suite;
        let recorder = Recorder::default();
        let mut spec = job.own_spec();
        // The solution need not be there, and what is wrong with it is no submission's fault.
        spec.files.retain(|name| Disk.kind(Path::new(name)).is_some());
        let _ = launch::load(&spec, &recorder);
        let read = recorder.0.into_inner();
        let folders = job.submission_include_folders();
        let mut known = FxHashSet::from_iter(folders.iter().filter_map(|folder| real_folder(folder)));
        let is_new = |folder: &&Path| real_folder(folder).is_some_and(|real| known.insert(real));
        let far_folders = read.iter().filter_map(|path| path.parent()).filter(is_new).map(Path::to_owned).collect();
        let mut used = FxHashSet::from_iter(read.iter().filter_map(|path| Disk.identify(path)));
        used.extend(suite.programs.iter().chain(&suite.prm).filter_map(|path| Disk.identify(path)));
        let program = suite.programs[0].clone();
        let sources = launch::expand_folder(&program, &Disk).unwrap_or_default();
        Handout {
            test_file: Disk.identify(Path::new(job.file)),
            solution: sources.iter().filter_map(|source| Disk.identify(source)).collect(),
            used,
            folders,
            far_folders,
            program,
        }
    }

    /// The solution, a namesake of it, or something made from it, such as `lab.s19` or `lab.asm~`.
    fn is_like_solution(&self, identity: &Path) -> bool {
        let name = find::name_of(identity).to_lowercase();
        let is_like = |source: &PathBuf| {
            let has_same_stem = source.file_stem().zip(identity.file_stem()).is_some_and(|(a, b)| a == b);
            name.starts_with(&find::name_of(source).to_lowercase())
                || (has_same_stem && has_extension(identity, &BY_PRODUCTS))
        };
        self.solution.iter().any(|source| source == identity)
            || (!self.used.contains(identity) && self.solution.iter().any(is_like))
    }

    /// Whether `path` only lies beside one of the teacher's files, and has the name of a built-in include.
    fn hides_a_built_in(&self, path: &Path, identity: &Path) -> bool {
        let is_beside = self.far_folders.iter().any(|folder| path.parent() == Some(folder));
        is_beside && !self.used.contains(identity) && chips::for_include(&find::name_of(path), None, None).is_some()
    }

    /// Whether `path` goes straight down from one of the folders, with no `..`.
    fn is_in_folders(&self, path: &Path) -> bool {
        let without_dots =
            |path: &Path| PathBuf::from_iter(path.components().filter(|part| *part != Component::CurDir));
        let path = without_dots(path);
        let mut below = self.folders.iter().filter_map(|folder| path.strip_prefix(without_dots(folder)).ok());
        below.any(|rest| rest.components().all(|part| matches!(part, Component::Normal(_))))
    }
}

/// The disk, with a list of what was read.
#[derive(Default)]
struct Recorder(RefCell<Vec<PathBuf>>);

impl Files for Recorder {
    fn identify(&self, path: &Path) -> Option<PathBuf> {
        Disk.identify(path)
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        self.0.borrow_mut().push(path.to_owned());
        Disk.read(path)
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

/// The disk as one submission may see it.
pub(super) struct Sandbox<'a> {
    submission: &'a Submission,
    handout: &'a Handout,
    /// The first refusal that must fail the submission even if the assembler does without the file.
    violation: RefCell<Option<Diagnostic>>,
    /// The files that were looked for, and were said not to be there.
    hidden: RefCell<Vec<(PathBuf, Permission)>>,
    /// Whether the folder of submissions is listed in full.
    lists_others: bool,
}

/// Whether a submission may read a file, and if not, why.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Permission {
    Allowed,
    Solution,
    LinkOut,
    OtherSubmission,
    Outside,
}

impl<'a> Sandbox<'a> {
    pub fn new(submission: &'a Submission, handout: &'a Handout) -> Sandbox<'a> {
        Sandbox { submission, handout, violation: RefCell::default(), hidden: RefCell::default(), lists_others: false }
    }

    /// For a second try that only serves [`Sandbox::explain`]: a name in another letter case is found by listing.
    pub fn listing_others(self) -> Sandbox<'a> {
        Sandbox { lists_others: true, ..self }
    }

    pub fn violation(&self) -> Option<Diagnostic> {
        self.violation.borrow().clone()
    }

    /// The cause of `errors`, if they come from not finding a file because it is kept from this submission.
    pub fn explain(&self, errors: &[Diagnostic]) -> Option<Diagnostic> {
        let messages = Vec::from_iter(errors.iter().map(|error| error.message.to_lowercase()));
        let is_named = |path: &Path| messages.iter().any(|it| it.contains(&find::name_of(path).to_lowercase()));
        self.hidden
            .borrow()
            .iter()
            .find(|(path, _)| is_named(path))
            .map(|(path, permission)| self.refusal(path, *permission))
    }

    fn permission_for(&self, path: &Path, identity: &Path) -> Permission {
        let root = &self.submission.root;
        let handout = self.handout;
        let all_submissions = root.parent().unwrap_or(root);
        let path_on_disk = on_disk(path);
        let below_own_name = path_on_disk.strip_prefix(&self.submission.path).ok();
        if identity.starts_with(root) {
            Permission::Allowed
        } else if below_own_name.is_some_and(|rest| rest.components().all(|part| part != Component::ParentDir)) {
            Permission::LinkOut
        } else if handout.used.contains(identity) && !handout.is_like_solution(identity) {
            Permission::Allowed
        } else if identity.starts_with(all_submissions) && !handout.solution.iter().any(|it| it == identity) {
            Permission::OtherSubmission
        } else if handout.is_like_solution(identity) {
            Permission::Solution
        } else if handout.test_file.as_deref() == Some(identity) {
            Permission::Outside
        } else if handout.is_in_folders(path) && !passes_through(&path_on_disk, all_submissions) {
            Permission::Allowed
        } else {
            Permission::Outside
        }
    }

    fn refusal(&self, path: &Path, permission: Permission) -> Diagnostic {
        let is_program = Disk.identify(path) == Disk.identify(&self.handout.program);
        let path =
            if is_program && permission == Permission::Solution { &self.handout.program } else { path }.display();
        Diagnostic::error(match permission {
            Permission::Solution => format!("this submission includes {path}, which it should replace"),
            Permission::LinkOut => format!("{path} is a link to a file outside the submission"),
            Permission::OtherSubmission => format!("{path} is outside the submission, and part of another"),
            Permission::Outside | Permission::Allowed => format!("{path} is outside the submission"),
        })
    }
}

impl Files for Sandbox<'_> {
    /// Other submissions are not there, so that none of their files can hide one of the teacher's. Nor can a
    /// file that merely lies beside one of the teacher's hide a built-in include.
    fn identify(&self, path: &Path) -> Option<PathBuf> {
        let identity = Disk.identify(path)?;
        let permission = self.permission_for(path, &identity);
        let is_far = self.handout.far_folders.iter().any(|folder| path.starts_with(folder));
        if self.handout.hides_a_built_in(path, &identity) && !identity.starts_with(&self.submission.root) {
            return None;
        }
        if permission == Permission::OtherSubmission || (is_far && permission == Permission::Outside) {
            self.hidden.borrow_mut().push((path.to_owned(), permission));
            return None;
        }
        Some(identity)
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        let Some(identity) = Disk.identify(path) else {
            // Reading a named pipe would hold up everybody's marks.
            let error =
                Diagnostic::error(format!("{} is a folder, a device or a pipe, and not a file", path.display()));
            return if on_disk(path).exists() { Err(error) } else { Disk.read(path) };
        };
        let permission = self.permission_for(path, &identity);
        if permission == Permission::Allowed {
            return Disk.read(path);
        }
        let refusal = self.refusal(path, permission);
        if matches!(permission, Permission::Solution | Permission::LinkOut) {
            self.violation.borrow_mut().get_or_insert_with(|| refusal.clone());
        }
        Err(refusal)
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        let mut names = Disk.names_in(folder);
        if !self.lists_others && real_folder(folder).as_deref() == self.submission.root.parent() {
            names.retain(|name| *name == self.submission.name);
        }
        names
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        Disk.kind(path)
    }

    fn current_folder(&self) -> PathBuf {
        Disk.current_folder()
    }
}

fn real_folder(folder: &Path) -> Option<PathBuf> {
    Path::new(".").join(on_disk(folder)).canonicalize().ok()
}

/// The path that a name with escapes stands for.
fn on_disk(path: &Path) -> PathBuf {
    Disk::path_of(path).into_owned()
}

/// A link in a submission is no file of the teacher's, though the submissions may lie in the teacher's folder.
fn passes_through(path: &Path, folder: &Path) -> bool {
    path.ancestors().any(|ancestor| ancestor.canonicalize().is_ok_and(|real| real == folder))
}
