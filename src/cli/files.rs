//! The reports that a run writes to files, whatever its verdict.

use std::path::{Path, PathBuf};

use super::output;
use crate::{
    report,
    run::{Report, targets::is_named_for_claims},
    trusted::base::Result,
};

#[derive(clap::Args)]
#[command(next_help_heading = "Files")]
pub struct Files {
    /// Also write the result as JSON
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// Also write a page with pictures, in HTML
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Also write JUnit XML, with one case for each claim
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Also write a summary in Markdown
    #[arg(long, value_name = "FILE")]
    summary: Option<PathBuf>,
    /// The revision of your files, for the reports to name
    #[arg(long, value_name = "TEXT")]
    pub commit: Option<String>,
}

type Render = fn(&Report) -> String;

impl Files {
    fn requested(&self) -> impl Iterator<Item = (&Path, Render)> {
        let all: [(&Option<PathBuf>, Render); _] = [
            (&self.json, Report::to_json),
            (&self.report, report::html),
            (&self.junit, report::junit),
            (&self.summary, report::markdown),
        ];
        all.into_iter().filter_map(|(path, render)| Some((path.as_deref()?, render)))
    }

    /// The page draws the boxes and explains the proofs, so the search has to keep both.
    pub fn has_page(&self) -> bool {
        self.report.is_some()
    }

    /// Refuses a destination that cannot be written or would destroy something, before the work starts.
    pub fn check(&self, others: &[&Path], inputs: &[PathBuf]) -> Result<()> {
        let paths: Vec<&Path> =
            self.requested().map(|(path, _)| path).chain(others.iter().copied()).collect();
        for (position, path) in paths.iter().enumerate() {
            output::check_destination(path, inputs.iter().map(PathBuf::as_path))?;
            if is_named_for_claims(path) {
                let advice = "the flag takes the name of the file to write, and targets come after that";
                return Err(output::cannot_write(path, "it is named like a file of claims").help(advice));
            }
            if path.as_os_str() == "-" {
                return Err(output::cannot_write(path, "the flag takes a file's name, such as /dev/stdout"));
            }
            if paths[..position].iter().any(|earlier| output::is_same_file(earlier, path)) {
                return Err(output::cannot_write(path, "two flags name it"));
            }
        }
        Ok(())
    }

    /// Writes all that it can, and returns the first failure.
    pub fn save(&self, report: &Report) -> Result<()> {
        let outcomes: Vec<_> =
            self.requested().map(|(path, render)| output::save(path, &render(report))).collect();
        outcomes.into_iter().collect()
    }
}
