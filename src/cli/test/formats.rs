//! The results for other programs: JUnit's XML, Gradescope's JSON and a spreadsheet's CSV.

use std::fmt::Write;

use serde_json::json;

use super::results::{SuiteResult, TestResult, score, tests, visible};
use crate::common::Diagnostic;

pub(super) fn junit(results: &[SuiteResult]) -> String {
    let mut text = format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {}>\n", totals(results));
    for result in results {
        let author = result.job.submission.map_or(String::new(), |it| format!("{}: ", it.name));
        let suite = xml(&format!("{author}{}", result.job.file));
        let _ = writeln!(text, "  <testsuite name=\"{suite}\" {}>", totals(std::slice::from_ref(result)));
        for test_result in &result.tests {
            let _ = writeln!(text, "    <testcase name=\"{}\" classname=\"{suite}\">", xml(test_result.test.name));
            if let Some(headline) = test_result.headline() {
                let tag = if test_result.errors.is_empty() { "failure" } else { "error" };
                let _ = writeln!(
                    text,
                    "      <{tag} message=\"{}\">{}</{tag}>",
                    xml(&headline),
                    xml_lines(&test_result.reasons())
                );
            }
            if !test_result.warnings.is_empty() {
                let _ = writeln!(text, "      <system-err>{}</system-err>", xml_lines(&warnings(test_result)));
            }
            text += "    </testcase>\n";
        }
        if let Some(remark) = &result.remark {
            let _ = writeln!(text, "    <system-out>{}</system-out>", xml(remark));
        }
        text += "  </testsuite>\n";
    }
    text + "</testsuites>\n"
}

fn totals(results: &[SuiteResult]) -> String {
    let all = tests(results);
    let errors = all.clone().filter(|it| !it.errors.is_empty()).count();
    let failures = all.clone().filter(|it| !it.has_passed()).count() - errors;
    format!("tests=\"{}\" failures=\"{failures}\" errors=\"{errors}\"", all.count())
}

fn warnings(test_result: &TestResult) -> Vec<String> {
    test_result.warnings.iter().map(Diagnostic::to_string).collect()
}

fn xml(text: &str) -> String {
    visible(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn xml_lines(texts: &[String]) -> String {
    Vec::from_iter(texts.iter().flat_map(|text| text.lines()).map(xml)).join("\n")
}

pub(super) fn gradescope(results: &[SuiteResult]) -> String {
    let entry = |result: &SuiteResult, test_result: &TestResult| {
        let file = if results.len() > 1 { format!("{}: ", result.job.file) } else { String::new() };
        let mut entry = json!({
            "name": format!("{file}{}", test_result.test.name),
            "name_format": "text",
            "score": test_result.score(),
            "max_score": test_result.test.points,
            "status": if test_result.has_passed() { "passed" } else { "failed" },
            "output": ([test_result.reasons(), warnings(test_result)].concat().join("\n")),
            "output_format": "text",
        });
        if let Some(visibility) = test_result.test.visibility {
            entry["visibility"] = visibility.into();
        }
        entry
    };
    let tests = results.iter().flat_map(|result| result.tests.iter().map(|test_result| entry(result, test_result)));
    format!("{:#}\n", json!({"score": score(results).0, "tests": Vec::from_iter(tests)}))
}

/// There are `files` results for each submission.
pub(super) fn csv(results: &[SuiteResult], files: usize) -> String {
    let names = results[..files].iter().flat_map(|result| {
        let file = if files > 1 { format!("{}: ", result.job.file) } else { String::new() };
        result.tests.iter().map(move |test_result| cell(&format!("{file}{}", test_result.test.name)))
    });
    let mut text = format!("submission,score,out of,{},message\r\n", Vec::from_iter(names).join(","));
    for own in results.chunks(files) {
        let name = own[0].job.submission.map_or("", |it| &it.name);
        let (won, possible) = score(own);
        let scores = Vec::from_iter(tests(own).map(|test_result| test_result.score().to_string())).join(",");
        let mut messages = Vec::new();
        for test_result in tests(own) {
            let test =
                if test_result.errors.is_empty() { format!("{}: ", test_result.test.name) } else { String::new() };
            let message = test_result.headline().map(|headline| test + &headline);
            messages.extend(message.filter(|message| !messages.contains(message)));
        }
        for result in own {
            messages.extend(result.remark.clone().filter(|remark| !messages.contains(remark)));
        }
        let _ = write!(text, "{},{won},{possible},{scores},{}\r\n", cell(name), cell(&messages.join(" | ")));
    }
    text
}

/// A spreadsheet takes what begins with a sign for a formula, even in quotes, unless an apostrophe comes first.
fn cell(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", visible(text).replace('"', "\"\""))
}
