//! The short reports of a job that ends without a verdict on its claims.

use std::fs;

use serde_json::json;

use super::results::{CERTIFICATE, JSON, JUNIT, PAGE, Results, SUMMARY};
use crate::{
    cli::{Exit, output},
    trusted::base::{Error, Result, text::printable},
};

pub struct Failure {
    /// The cause, on any number of lines.
    pub text: String,
    pub exit: Exit,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { text: error.to_string(), exit: Exit::BadInput }
    }
}

impl Failure {
    pub fn new(cause: &str, details: &str, exit: Exit) -> Self {
        Self { text: format!("{}\n{details}", Error::new(cause)).trim_end().to_owned(), exit }
    }

    pub fn interrupted() -> Self {
        Self::new("the job was interrupted", "", Exit::Unknown)
    }

    /// Tells the cause, and saves it.
    pub fn publish(self, results: &Results) -> Result<Exit> {
        output::tell(&self.text);
        self.save(results).map(|()| self.exit)
    }

    pub fn save(&self, results: &Results) -> Result<()> {
        // It is there only if saving a report has failed.
        let _ = fs::remove_file(results.path(CERTIFICATE));
        let reason = self.text.lines().map(printable).collect::<Vec<_>>().join("\n");
        let markup = reason.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        let json = json!({"schema": 1, "verdict": "error", "reason": reason, "warnings": [], "lemmas": [], "claims": []});
        let junit = format!(
            r#"<?xml version="1.0" encoding="UTF-8"?>
<testsuites><testsuite name="boxproof" tests="1" failures="0" errors="1" skipped="0">
<testcase classname="boxproof.run" name="certify"><error type="error">{markup}</error></testcase>
</testsuite></testsuites>
"#
        );
        let summary = format!("# boxproof: error\n\nNothing is certified.\n\n<pre>\n{markup}\n</pre>\n");
        let page = format!(
            r#"<!DOCTYPE html>
<meta charset="utf-8">
<title>boxproof: error</title>
<h1 id="verdict">error</h1><p>Nothing is certified.</p><pre>{markup}</pre>
"#
        );
        let reports = [(JSON, format!("{json:#}\n")), (JUNIT, junit), (SUMMARY, summary), (PAGE, page)];
        reports.iter().try_for_each(|(name, text)| output::save(&results.path(name), text))
    }
}
