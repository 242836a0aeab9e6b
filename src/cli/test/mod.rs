//! `eclock test`.

mod command;
mod find;
mod formats;
mod job;
mod program;
mod results;
mod sandbox;
mod submission;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::Args;
use job::Job;
use program::ProgramUnderTest;
use results::SuiteResult;
use sandbox::Handout;
use submission::Submission;

use super::output::{self, Output, extension};
use super::{Failure, messages, parallel};
use crate::common::document::Document;
use crate::common::{Disk, Files};
use crate::debug::scenario::{Coverage, Suite};

/// How many programs are kept loaded at once.
const BATCH: usize = 32;

#[derive(Args)]
pub(super) struct Arguments {
    /// Test files, or folders to search for *.test.toml
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Test each file or folder in DIR, in place of the test file's program
    #[arg(long, value_name = "DIR")]
    submissions: Option<PathBuf>,
    /// How many tests run at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    /// Write the results as JUnit XML
    #[arg(long, value_name = "FILE", help_heading = "Results")]
    junit: Option<PathBuf>,
    /// Write Gradescope's results.json
    #[arg(long, value_name = "FILE", conflicts_with = "submissions", help_heading = "Results")]
    gradescope: Option<PathBuf>,
    /// Write line and branch coverage for lcov's genhtml
    #[arg(long, value_name = "FILE", help_heading = "Results")]
    lcov: Option<PathBuf>,
    /// Write a row of points for each submission
    #[arg(long, value_name = "FILE", requires = "submissions", help_heading = "Results")]
    csv: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let files = find::test_files(&arguments.paths)?;
    let texts = files.iter().map(|file| Disk.read_text(Path::new(file)));
    let texts = texts.collect::<Result<Vec<_>, _>>()?;
    let documents = files.iter().zip(&texts).map(|(file, text)| Document::parse(file, text));
    let documents = documents.collect::<Result<Vec<_>, _>>()?;
    let suites =
        files.iter().zip(&documents).map(|(file, document)| Suite::read(document, find::folder_of(file), &Disk));
    let suites = suites.collect::<Result<Vec<_>, _>>()?;

    let submissions = arguments.submissions.as_deref().map(Submission::all_in).transpose()?;
    let authors = submissions.as_ref().map_or(vec![None], |all| all.iter().map(Some).collect());
    let for_author = |submission| files.iter().zip(&suites).map(move |(file, suite)| Job { file, suite, submission });
    let jobs: Vec<Job> = authors.into_iter().flat_map(for_author).collect();

    let outputs = [&arguments.junit, &arguments.gradescope, &arguments.lcov, &arguments.csv];
    let outputs: Vec<_> = outputs.into_iter().filter_map(Option::as_deref).collect();
    // With submissions the solution is not built, and must be kept all the same.
    let solutions = Vec::from_iter(suites.iter().flat_map(|suite| &suite.programs).map(|it| it.display().to_string()));
    output::check_paths(&outputs, files.iter().chain(&solutions))?;
    // Opened first, so that a path that cannot be written is known before the grading and not after it.
    let junit = create(arguments.junit.as_deref(), "XML", "xml")?;
    let gradescope = create(arguments.gradescope.as_deref(), "JSON", "json")?;
    let lcov = create(arguments.lcov.as_deref(), "lcov's text", "info")?;
    let csv = create(arguments.csv.as_deref(), "CSV", "csv")?;

    // The jobs of one submission are one for each test file, and so are the handouts.
    let handouts = Vec::from_iter(jobs[..suites.len()].iter().map(|&job| job.submission.map(|_| Handout::of(job))));
    let jobs = Vec::from_iter(jobs.into_iter().zip(handouts.iter().cycle()));
    let mut results = Vec::new();
    let mut coverage = Coverage::default();
    for batch in jobs.chunks(BATCH) {
        let programs: Vec<ProgramUnderTest> =
            batch.iter().map(|&(job, handout)| ProgramUnderTest::load(job, handout.as_ref())).collect();
        output::check_paths(&outputs, programs.iter().flat_map(ProgramUnderTest::files))?;
        results.extend(run_batch(&programs, arguments, &mut coverage));
    }

    let reports = [
        junit.map(|file| (file, formats::junit(&results))),
        gradescope.map(|file| (file, formats::gradescope(&results))),
        lcov.map(|file| (file, coverage.lcov())),
        csv.map(|file| (file, formats::csv(&results, suites.len()))),
    ];
    let reports = reports.into_iter().flatten().collect();
    if outputs.iter().any(|path| output::is_stdout(path)) {
        results::show(&results, suites.len(), |line| {
            messages::say(line);
            Ok(())
        })?;
        output::finish_all(reports)?;
    } else {
        // The marks come first, so that they do not depend on whoever reads stdout.
        let written = output::finish_all(reports);
        // A failure must reach the exit status even if nobody reads on.
        let print = |line: &str| output::ignore_closed_pipe(output::print(&format!("{line}\n")));
        output::both(written, results::show(&results, suites.len(), print))?;
    }
    if results.iter().flat_map(|result| &result.tests).all(|it| it.has_passed()) {
        Ok(())
    } else {
        Err(Failure::Reported)
    }
}

fn create(path: Option<&Path>, format: &str, own_extension: &str) -> Result<Option<Output>, Failure> {
    extension::warn_if_foreign(path, format, own_extension);
    let Some(path) = path else { return Ok(None) };
    let mut output = Output::create(path)?;
    output.check_stream()?;
    Ok(Some(output))
}

fn run_batch<'a>(
    programs: &[ProgramUnderTest<'a>],
    arguments: &Arguments,
    coverage: &mut Coverage,
) -> Vec<SuiteResult<'a>> {
    let tests = programs.iter().flat_map(|program| program.job.suite.tests.iter().map(move |test| (program, test)));
    let with_coverage = arguments.lcov.is_some();
    let mut done =
        parallel::map(&Vec::from_iter(tests), arguments.jobs, |&(program, test)| program.run(test, with_coverage))
            .into_iter();
    let result = |program: &ProgramUnderTest<'a>| {
        let (tests, counts): (Vec<_>, Vec<_>) = done.by_ref().take(program.job.suite.tests.len()).unzip();
        if with_coverage {
            program.add_coverage(coverage, &counts);
        }
        SuiteResult { job: program.job, remark: program.remark.clone(), tests }
    };
    programs.iter().map(result).collect()
}
