//! The results of the tests, and how they are shown to a person.

use super::job::Job;
use crate::cli::{Failure, messages};

use crate::common::Diagnostic;
use crate::debug::scenario::Test;
use crate::machine::Cycle;

/// One test file's results for one program.
pub(super) struct SuiteResult<'a> {
    pub job: Job<'a>,
    /// Which file was graded, where that needs saying.
    pub remark: Option<String>,
    pub tests: Vec<TestResult<'a>>,
}

pub(super) struct TestResult<'a> {
    pub test: &'a Test<'a>,
    /// Why it could not run.
    pub errors: Vec<Diagnostic>,
    /// Why it failed.
    pub failures: Vec<String>,
    pub warnings: Vec<Diagnostic>,
    /// Those of its longest case.
    pub cycles: Cycle,
}

impl TestResult<'_> {
    pub fn has_passed(&self) -> bool {
        self.errors.is_empty() && self.failures.is_empty()
    }

    pub fn score(&self) -> f64 {
        if self.has_passed() { self.test.points } else { 0.0 }
    }

    /// Empty if it passed.
    pub fn reasons(&self) -> Vec<String> {
        self.errors.iter().map(Diagnostic::to_string).chain(self.failures.iter().map(|it| visible(it))).collect()
    }

    /// The first error or failure, in one line.
    pub fn headline(&self) -> Option<String> {
        let error = self.errors.iter().find(|error| error.is_error()).map(Diagnostic::to_string);
        error.or(self.failures.first().cloned()).map(|text| text.lines().next().unwrap_or_default().to_owned())
    }
}

pub(super) fn tests<'a>(results: &'a [SuiteResult<'a>]) -> impl Iterator<Item = &'a TestResult<'a>> + Clone {
    results.iter().flat_map(|result| &result.tests)
}

/// The points that were won, and those that could be.
pub(super) fn score(results: &[SuiteResult]) -> (f64, f64) {
    let mut won = 0.0;
    let mut possible = 0.0;
    for result in tests(results) {
        won += result.score();
        possible += result.test.points;
    }
    // So that 0.1 and 0.2 make 0.3.
    let rounded = |points: f64| (points * 1e6).round() / 1e6;
    (rounded(won), rounded(possible))
}

/// With escapes for the characters that would act on a terminal, or that XML cannot hold.
pub(super) fn visible(text: &str) -> String {
    let is_unfit = |c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}');
    text.chars().map(|c| if is_unfit(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}

/// Gives each line of the results to `print`, and shows errors and warnings on stderr. There are `files` results for
/// each submission.
pub(super) fn show(
    results: &[SuiteResult],
    files: usize,
    print: impl Fn(&str) -> Result<(), Failure>,
) -> Result<(), Failure> {
    for own in results.chunks(files) {
        let submission = own[0].job.submission;
        let mut shown: Vec<&Diagnostic> = Vec::new();
        for result in own {
            let author = submission.map_or(String::new(), |it| format!("{}: ", it.name));
            print(&visible(&format!("{author}{}", result.job.file)))?;
            if let Some(remark) = &result.remark {
                print(&format!("  note   {}", visible(remark)))?;
            }
            for test_result in &result.tests {
                let name = visible(test_result.test.name);
                print(&match (test_result.has_passed(), test_result.test.cases.len()) {
                    (true, 1) => format!("  ok     {name} ({} cycles)", test_result.cycles),
                    (true, cases) => format!("  ok     {name} ({cases} cases, up to {} cycles)", test_result.cycles),
                    _ if test_result.errors.is_empty() => format!("  FAIL   {name}"),
                    _ => format!("  ERROR  {name}"),
                })?;
                for line in &test_result.failures {
                    print(&format!("         {}", visible(line)))?;
                }
                for diagnostic in test_result.errors.iter().chain(&test_result.warnings) {
                    if !shown.contains(&diagnostic) {
                        messages::say(&messages::render(diagnostic));
                        shown.push(diagnostic);
                    }
                }
            }
        }
        let passed = tests(own).filter(|it| it.has_passed()).count();
        let (won, possible) = score(own);
        let failed = tests(own).count() - passed;
        let gap = if submission.is_some() { "\n" } else { "" };
        print(&format!("{passed} passed, {failed} failed; {won} of {possible} points{gap}"))?;
    }
    Ok(())
}
