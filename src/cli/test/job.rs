//! A test file with the program that it is to test, and the `Spec` that builds that program.

use std::path::{Path, PathBuf};

use super::find;
use super::submission::Submission;
use crate::common::file_name;
use crate::debug::scenario::Suite;
use crate::launch::{Spec, suite_spec};

#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub file: &'a str,
    pub suite: &'a Suite<'a>,
    /// It stands in for the test file's own program.
    pub submission: Option<&'a Submission>,
}

impl Job<'_> {
    /// What the lab's own program includes from beside itself, a submission finds too.
    pub fn submission_include_folders(self) -> Vec<PathBuf> {
        let beside = self.suite.programs[0].parent().unwrap_or(find::folder_of(self.file));
        let beside = if beside.as_os_str().is_empty() { Path::new(".") } else { beside };
        self.suite.include_folders.iter().cloned().chain([beside.to_owned()]).collect()
    }

    /// For the test file's own program.
    pub fn own_spec(self) -> Spec {
        with_safe_paths(suite_spec(self.suite))
    }

    /// For a submission's `program`, which also looks for includes in `far_folders`.
    pub fn submission_spec(self, program: &Path, far_folders: &[PathBuf]) -> Spec {
        let mut spec = suite_spec(self.suite);
        spec.files[0] = file_name::to_text(program);
        spec.sources.include_folders = [&self.submission_include_folders(), far_folders].concat();
        with_safe_paths(spec)
    }
}

/// The paths are printed in the command that reproduces a failure, where none may look like an option.
fn with_safe_paths(mut spec: Spec) -> Spec {
    for file in spec.files.iter_mut().filter(|file| file.starts_with('-')) {
        file.insert_str(0, "./");
    }
    for path in spec.sources.include_folders.iter_mut().chain(&mut spec.sources.prm) {
        if path.to_string_lossy().starts_with('-') {
            *path = Path::new(".").join(&path);
        }
    }
    spec
}
