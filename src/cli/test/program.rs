//! A program under test, and running one test on it.

use std::sync::Arc;

use super::command;
use super::job::Job;
use super::results::TestResult;
use super::sandbox::{Handout, Sandbox};
use super::submission::Submission;
use crate::cli::show_warnings;
use crate::common::{Diagnostic, Disk};
use crate::debug::Checking;
use crate::debug::scenario::{Counts, Coverage, Setup, Test};
use crate::image::Image;
use crate::launch::{LaunchError, Spec, TestBuild};

/// Of a table's rows that fail, so many are reported in full.
const ROWS_REPORTED: usize = 3;

pub(super) struct ProgramUnderTest<'a> {
    pub job: Job<'a>,
    /// Which file was graded, where that needs saying.
    pub remark: Option<String>,
    spec: Spec,
    /// How many of the spec's include folders come from the handout.
    far_folders: usize,
    build: Result<TestBuild, Vec<Diagnostic>>,
}

impl<'a> ProgramUnderTest<'a> {
    /// A job with a submission has a handout.
    pub fn load(job: Job<'a>, handout: Option<&Handout>) -> ProgramUnderTest<'a> {
        if let Some((submission, handout)) = job.submission.zip(handout) {
            return ProgramUnderTest::load_submission(job, submission, handout);
        }
        let spec = job.own_spec();
        let build = show_warnings(TestBuild::new(&spec, &Disk, Arc::new(Disk))).map_err(|error| explain(job, error));
        ProgramUnderTest { job, remark: None, spec, far_folders: 0, build }
    }

    fn load_submission(job: Job<'a>, submission: &Submission, handout: &Handout) -> ProgramUnderTest<'a> {
        let choice = match submission.choose(&job.suite.programs[0]) {
            Ok(choice) => choice,
            Err(error) => {
                let spec = job.submission_spec(&submission.path, &[]);
                return ProgramUnderTest { job, remark: None, spec, far_folders: 0, build: Err(vec![error]) };
            }
        };
        let spec = job.submission_spec(&choice.program, &handout.far_folders);
        let build = build_in_sandbox(job, &spec, Sandbox::new(submission, handout)).and_then(|build| {
            for image in &build.program.images {
                submission.check_overlap(&choice, image).map_err(|error| vec![error])?;
            }
            Ok(build)
        });
        let used = build.as_ref().ok().map(|build| Vec::from_iter(inputs_of(build)));
        let remark = submission.remark(&choice, used.as_deref());
        ProgramUnderTest { job, remark, spec, far_folders: handout.far_folders.len(), build }
    }

    /// Every file that it is made from, whether or not it could be built.
    pub fn files(&self) -> impl Iterator<Item = &String> {
        self.build.iter().flat_map(inputs_of).chain(&self.spec.files).chain(&self.job.suite.machine)
    }

    pub fn add_coverage(&self, coverage: &mut Coverage, counts: &[Counts]) {
        if let Ok(build) = &self.build {
            coverage.add(&build.program, &build.machine, counts.iter());
        }
    }

    pub fn run(&self, test: &'a Test<'a>, with_coverage: bool) -> (TestResult<'a>, Counts) {
        let mut result = TestResult { test, errors: vec![], failures: vec![], warnings: vec![], cycles: 0 };
        let mut counts = Counts::default();
        match &self.build {
            Err(errors) => result.errors.clone_from(errors),
            Ok(build) => {
                if let Err(error) = self.run_cases(build, &mut result, with_coverage.then_some(&mut counts)) {
                    let errors = error.into_diagnostics().into_iter();
                    result.errors = errors.map(|error| test.name_key.blame(in_terms_of_keys(error))).collect();
                }
            }
        }
        (result, counts)
    }

    /// Stops at the first case that cannot be started.
    fn run_cases(
        &self,
        build: &TestBuild,
        result: &mut TestResult,
        mut counts: Option<&mut Counts>,
    ) -> Result<(), LaunchError> {
        let checking = if self.job.suite.has_checks { Checking::All } else { Checking::Off };
        let cases = &result.test.cases;
        let mut failed_rows = 0;
        for (case, number) in cases.iter().zip(1..) {
            let run = build.run(case, checking, counts.as_deref_mut())?;
            result.cycles = result.cycles.max(run.result.cycles);
            for warning in &run.warnings {
                if !result.warnings.contains(warning) {
                    result.warnings.push(warning.clone());
                }
            }
            if run.result.failures.is_empty() {
                continue;
            }
            failed_rows += 1;
            if failed_rows <= ROWS_REPORTED {
                let row = if cases.len() > 1 { row_name(number, &run.setup) } else { String::new() };
                result.failures.extend(run.result.failures.iter().map(|failure| format!("{row}{failure}")));
                result.failures.push(format!("reproduce: {}", command::reproduce(&run, self.far_folders)));
            }
        }
        if failed_rows > ROWS_REPORTED {
            result.failures.push(format!("{failed_rows} of the {} cases fail", cases.len()));
        }
        Ok(())
    }
}

fn inputs_of(build: &TestBuild) -> impl Iterator<Item = &String> {
    build.program.images.iter().flat_map(Image::inputs)
}

fn build_in_sandbox(job: Job, spec: &Spec, sandbox: Sandbox) -> Result<TestBuild, Vec<Diagnostic>> {
    let built = show_warnings(TestBuild::new(spec, &sandbox, Arc::new(Disk)));
    if let Some(violation) = sandbox.violation() {
        return Err(vec![violation]);
    }
    built.map_err(|error| {
        let errors = explain(job, error);
        // A second try, only to learn whether a missing file is one that the sandbox hides.
        let sandbox = sandbox.listing_others();
        let _ = TestBuild::new(spec, &sandbox, Arc::new(Disk));
        sandbox.explain(&errors).into_iter().chain(errors).collect()
    })
}

/// Why the program could not be built.
fn explain(job: Job, error: LaunchError) -> Vec<Diagnostic> {
    let key = job.suite.program_key;
    match error {
        // Its advice is about options, which a test file has as keys.
        LaunchError::NoCpu(error) => vec![key.error(error.message).help("name a `cpu` or a `machine` in this file")],
        error if job.submission.is_some() => error.into_diagnostics(),
        error => error.into_diagnostics().into_iter().map(|error| key.blame(error)).collect(),
    }
}

/// Rewords an error that names an option, since a test file has keys in place of options.
fn in_terms_of_keys(error: Diagnostic) -> Diagnostic {
    match error.message.strip_prefix("--poke") {
        Some(rest) => Diagnostic::error(format!("this test's `memory`{rest}"))
            .help("only memory can be set: inputs come from `drive`, and a device is set up by the program"),
        None => error,
    }
}

/// Such as `case 2 (a=1, b=2): `.
fn row_name(number: usize, setup: &Setup) -> String {
    let registers = Vec::from_iter(setup.registers.iter().map(|(name, value)| format!("{name}={value}")));
    if registers.is_empty() {
        format!("case {number}: ")
    } else {
        format!("case {number} ({}): ", registers.join(", "))
    }
}
