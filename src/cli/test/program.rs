//! A program under test, and running one test on it.

use std::sync::Arc;

use super::Job;
use super::command::Words;
use super::results::TestResult;
use super::sandbox::{Handout, Sandbox};
use super::submission::Submission;
use crate::cli::setup::Loaded;
use crate::cli::{Failure, messages};
use crate::common::{Diagnostic, Disk, Files};
use crate::debug::Prepared;
use crate::debug::scenario::{Case, CaseResult, Counts, Coverage, Start, Test};
use crate::debug::{Checking, Program};
use crate::image::Image;
use crate::machine::Machine;

/// Of a table's rows that fail, so many are told in full.
const ROWS_REPORTED: usize = 3;

pub(super) struct ProgramUnderTest<'a> {
    pub job: Job<'a>,
    /// Which file was graded, where that needs saying.
    pub remark: Option<String>,
    words: Words,
    build: Result<Build, Vec<Diagnostic>>,
}

struct Build {
    loaded: Loaded,
    /// It never runs.
    machine: Machine,
    program: Arc<Program>,
}

impl Build {
    fn new(words: &Words, files: &dyn Files) -> Result<Build, Failure> {
        let setup = words.setup()?;
        let loaded = setup.load_from(files, &setup.files, None)?;
        let Prepared { machine, description, images, .. } = setup.build(loaded.clone())?;
        Ok(Build { loaded, machine, program: Arc::new(Program::new(images, description.chip, Arc::new(Disk))) })
    }

    fn files(&self) -> impl Iterator<Item = &String> {
        self.program.images.iter().flat_map(Image::inputs)
    }
}

impl<'a> ProgramUnderTest<'a> {
    /// A job with a submission has a handout.
    pub fn load(job: Job<'a>, handout: Option<&Handout>) -> ProgramUnderTest<'a> {
        if let Some((submission, handout)) = job.submission.zip(handout) {
            return ProgramUnderTest::load_submission(job, submission, handout);
        }
        let words = Words::of(job, None);
        let build = Build::new(&words, &Disk).map_err(|failure| explain(job, failure));
        ProgramUnderTest { job, remark: None, words, build }
    }

    fn load_submission(job: Job<'a>, submission: &Submission, handout: &Handout) -> ProgramUnderTest<'a> {
        let choice = match submission.choose(&job.suite.programs[0]) {
            Ok(choice) => choice,
            Err(error) => {
                let words = Words::of(job, Some(&submission.path));
                return ProgramUnderTest { job, remark: None, words, build: Err(vec![error]) };
            }
        };
        let words = Words::of(job, Some(&choice.program)).including(&handout.far_folders);
        let files = Sandbox::new(submission, handout);
        let build = match (Build::new(&words, &files), files.violation()) {
            (_, Some(violation)) => Err(vec![violation]),
            (Ok(build), None) => {
                let overlap = build.program.images.iter().try_for_each(|it| submission.check_overlap(&choice, it));
                overlap.map(|()| build).map_err(|error| vec![error])
            }
            (Err(failure), None) => {
                let errors = explain(job, failure);
                let files = files.listing_others();
                let _ = messages::withhold(|| Build::new(&words, &files));
                Err(files.explain(&errors).into_iter().chain(errors).collect())
            }
        };
        let used = build.as_ref().ok().map(|build| Vec::from_iter(build.files()));
        let remark = submission.remark(&choice, used.as_deref());
        ProgramUnderTest { job, remark, words, build }
    }

    pub fn files(&self) -> impl Iterator<Item = &String> {
        self.build.iter().flat_map(Build::files).chain(&self.words.files).chain(&self.job.suite.machine)
    }

    pub fn cover(&self, coverage: &mut Coverage, counts: &[Counts]) {
        if let Ok(build) = &self.build {
            coverage.add(&build.program, &build.machine, counts.iter());
        }
    }

    pub fn run(&self, test: &'a Test<'a>, with_coverage: bool) -> (TestResult<'a>, Counts) {
        let mut test_result = TestResult { test, errors: vec![], failures: vec![], warnings: vec![], cycles: 0 };
        let mut counts = Counts::default();
        let mut failed_rows = 0;
        for (index, case) in test.cases.iter().enumerate() {
            let (result, inputs, command) = match self.run_case(case, with_coverage.then_some(&mut counts)) {
                Ok(result) => result,
                Err(errors) if self.build.is_err() => return (TestResult { errors, ..test_result }, counts),
                Err(errors) => {
                    test_result.errors = errors.into_iter().map(|error| test.name_key.blame(in_keys(error))).collect();
                    return (test_result, counts);
                }
            };
            test_result.cycles = test_result.cycles.max(result.cycles);
            for warning in result.warnings {
                if !test_result.warnings.contains(&warning) {
                    test_result.warnings.push(warning);
                }
            }
            failed_rows += usize::from(!result.failures.is_empty());
            if !result.failures.is_empty() && failed_rows <= ROWS_REPORTED {
                let row = if test.cases.len() > 1 { format!("case {}{inputs}: ", index + 1) } else { String::new() };
                test_result.failures.extend(result.failures.iter().map(|failure| format!("{row}{failure}")));
                test_result.failures.push(format!("reproduce: {command}"));
            }
        }
        if failed_rows > ROWS_REPORTED {
            test_result.failures.push(format!("{failed_rows} of the {} cases fail", test.cases.len()));
        }
        (test_result, counts)
    }

    /// With the registers that were set, and the command that reproduces it.
    fn run_case(
        &self,
        case: &Case,
        counts: Option<&mut Counts>,
    ) -> Result<(CaseResult, String, String), Vec<Diagnostic>> {
        let build = self.build.as_ref().map_err(Vec::clone)?;
        let bound = case.bind(&build.machine, &build.program).map_err(|error| vec![error])?;
        let words = self.words.starting(&bound.start);
        let prepared = words.setup().and_then(|setup| setup.build(build.loaded.clone())).map_err(diagnostics)?;
        let (inputs, until) = (inputs(&bound.start), bound.start.until.clone());
        let checking = if self.job.suite.has_checks { Checking::All } else { Checking::Off };
        let result = bound.run(prepared.machine, prepared.call, &build.program, checking, counts);
        let command = words.debug_command(until.as_deref(), &result);
        Ok((result, inputs, command))
    }
}

/// Why the program could not be built.
fn explain(job: Job, failure: Failure) -> Vec<Diagnostic> {
    match failure {
        // Its advice is about options, which a test file has as keys.
        Failure::NoCpu(error) => {
            vec![job.suite.program_key.error(error.message).help("name a `cpu` or a `machine` in this file")]
        }
        failure if job.submission.is_some() => diagnostics(failure),
        failure => diagnostics(failure).into_iter().map(|error| job.suite.program_key.blame(error)).collect(),
    }
}

/// Tells an error about the options that set a test up in the words of its file.
fn in_keys(error: Diagnostic) -> Diagnostic {
    match error.message.strip_prefix("--poke") {
        Some(rest) => Diagnostic::error(format!("this test's `memory`{rest}"))
            .help("only memory can be set: inputs come from `drive`, and a device is set up by the program"),
        None => error,
    }
}

fn inputs(start: &Start) -> String {
    let registers = Vec::from_iter(start.registers.iter().map(|(name, value)| format!("{name}={value}")));
    if registers.is_empty() { String::new() } else { format!(" ({})", registers.join(", ")) }
}

fn diagnostics(failure: Failure) -> Vec<Diagnostic> {
    match failure {
        Failure::Reported | Failure::ClosedPipe => vec![Diagnostic::error("the program could not be loaded")],
        failure => failure.into_diagnostics(),
    }
}
