//! `eclock test`.

mod command;
mod find;
mod formats;
mod results;
mod subject;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::Args;
use find::Submission;
use results::Sheet;
use subject::Subject;

use super::{Failure, messages, output, parallel};
use crate::common::document::Document;
use crate::common::text;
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

/// A test file, with the submission that it is to judge.
#[derive(Clone, Copy)]
struct Job<'a> {
    file: &'a str,
    suite: &'a Suite<'a>,
    submission: Option<&'a Submission>,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let files = find::test_files(&arguments.paths)?;
    let texts = files.iter().map(|file| text::read_file(Path::new(file)).map(|bytes| text::decode(&bytes)));
    let texts = texts.collect::<Result<Vec<_>, _>>()?;
    let documents = files.iter().zip(&texts).map(|(file, text)| Document::parse(file, text));
    let documents = documents.collect::<Result<Vec<_>, _>>()?;
    let suites = files.iter().zip(&documents).map(|(file, document)| Suite::read(document, find::folder_of(file)));
    let suites = suites.collect::<Result<Vec<_>, _>>()?;

    let submissions = arguments.submissions.as_deref().map(find::submissions).transpose()?;
    let authors = submissions.as_ref().map_or(vec![None], |all| all.iter().map(Some).collect());
    let for_author = |submission| files.iter().zip(&suites).map(move |(file, suite)| Job { file, suite, submission });
    let jobs: Vec<Job> = authors.into_iter().flat_map(for_author).collect();

    let outputs = [&arguments.junit, &arguments.gradescope, &arguments.lcov, &arguments.csv];
    let outputs: Vec<_> = outputs.into_iter().filter_map(Option::as_deref).collect();
    output::check_paths(&outputs, &files)?;
    let (mut sheets, mut coverage) = (Vec::new(), Coverage::default());
    for batch in jobs.chunks(BATCH) {
        let subjects: Vec<Subject> = batch.iter().map(|&job| Subject::load(job)).collect();
        output::check_paths(&outputs, subjects.iter().flat_map(Subject::files))?;
        sheets.extend(run_batch(&subjects, arguments, &mut coverage));
    }

    let reports = [
        arguments.junit.as_deref().map(|path| (path, formats::junit(&sheets))),
        arguments.gradescope.as_deref().map(|path| (path, formats::gradescope(&sheets))),
        arguments.lcov.as_deref().map(|path| (path, coverage.lcov())),
        arguments.csv.as_deref().map(|path| (path, formats::csv(&sheets, suites.len()))),
    ];
    let stdout_is_taken = outputs.contains(&Path::new("-"));
    results::show(&sheets, suites.len(), |line| {
        if stdout_is_taken {
            messages::say(line);
            return Ok(());
        }
        match output::print(&format!("{line}\n")) {
            // The verdict must reach the exit status even if nobody reads on.
            Err(Failure::ClosedPipe) => Ok(()),
            printed => printed,
        }
    })?;
    output::write_files(&Vec::from_iter(reports.iter().flatten().map(|(path, text)| (*path, text.as_bytes()))))?;
    if sheets.iter().flat_map(|sheet| &sheet.outcomes).all(|it| it.has_passed()) {
        Ok(())
    } else {
        Err(Failure::Reported)
    }
}

fn run_batch<'a>(subjects: &[Subject<'a>], arguments: &Arguments, coverage: &mut Coverage) -> Vec<Sheet<'a>> {
    let tests = subjects.iter().flat_map(|subject| subject.job.suite.tests.iter().map(move |test| (subject, test)));
    let is_counted = arguments.lcov.is_some();
    let mut done =
        parallel::map(&Vec::from_iter(tests), arguments.jobs, |&(subject, test)| subject.run(test, is_counted))
            .into_iter();
    let sheet = |subject: &Subject<'a>| {
        let (outcomes, counts): (Vec<_>, Vec<_>) = done.by_ref().take(subject.job.suite.tests.len()).unzip();
        if is_counted {
            subject.cover(coverage, &counts);
        }
        Sheet { job: subject.job, outcomes }
    };
    subjects.iter().map(sheet).collect()
}
