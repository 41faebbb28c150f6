//! The report as JUnit XML, with one case for each claim.

use askama::Template;

use super::findings::{self, Finding};
use crate::{
    run::{ClaimReport, Report, Verdict},
    trusted::base::text::printable,
};

/// An unknown claim is an error and not a skipped case, which would leave a job green.
/// Warnings that are denied get a case of their own, for the same reason.
pub fn junit(report: &Report) -> String {
    let unknown = report.count(Verdict::Unknown);
    let denied = usize::from(report.fails_by_warnings());
    let failures = report.claims().len() - report.count(Verdict::Proved) - unknown;
    let warnings = report.warnings().iter().map(findings::warning).collect::<Vec<_>>().join("\n");
    let skipped = report.claims().iter().filter(|claim| claim.is_left_to_others()).count();
    let tests = report.claims().len() + denied;
    let errors = unknown - skipped + denied;
    Suite { report, tests, failures, errors, skipped, warnings }.to_string() + "\n"
}

#[derive(Template)]
#[template(path = "junit.xml", whitespace = "preserve")]
struct Suite<'a> {
    report: &'a Report,
    tests: usize,
    failures: usize,
    errors: usize,
    skipped: usize,
    warnings: String,
}

/// The element that marks a case as not passed.
fn fault(claim: &ClaimReport) -> Option<&'static str> {
    match claim.verdict() {
        Verdict::Proved => None,
        Verdict::Unknown if claim.is_left_to_others() => Some("skipped"),
        Verdict::Unknown => Some("error"),
        _ => Some("failure"),
    }
}

fn lines(claim: &ClaimReport) -> Vec<String> {
    findings::findings(claim).into_iter().map(|Finding { label, text }| format!("{label}: {text}")).collect()
}
