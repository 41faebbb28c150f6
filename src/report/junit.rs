//! The report as JUnit XML, with one case for each claim.

use askama::Template;

use super::findings::{self, Finding};
use crate::{
    base::text::printable,
    run::{ClaimReport, Report, Verdict},
};

/// An unknown claim is an error and not a skipped case, which would leave a job green.
pub fn junit(report: &Report) -> String {
    let errors = report.count(Verdict::Unknown);
    let failures = report.claims().len() - report.count(Verdict::Proved) - errors;
    Suite { report, failures, errors }.to_string() + "\n"
}

#[derive(Template)]
#[template(path = "junit.xml", whitespace = "preserve")]
struct Suite<'a> {
    report: &'a Report,
    failures: usize,
    errors: usize,
}

/// The element that marks a case as not passed.
fn fault(claim: &ClaimReport) -> Option<&'static str> {
    match claim.verdict() {
        Verdict::Proved => None,
        Verdict::Unknown => Some("error"),
        _ => Some("failure"),
    }
}

fn lines(claim: &ClaimReport) -> Vec<String> {
    findings::findings(claim).into_iter().map(|Finding { label, text }| format!("{label}: {text}")).collect()
}
