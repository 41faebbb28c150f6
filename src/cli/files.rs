//! The reports that a run writes to files, whatever its verdict.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
    time::{Duration, Instant},
};

use super::{output, signals};
use crate::{report, run::Report, trusted::base::Result};

/// The pictures may take this long after a signal.
const GRACE: Duration = Duration::from_millis(500);
/// And this long, however short the time limit is.
const LEAST_TIME: Duration = Duration::from_secs(1);

#[derive(Default, clap::Args)]
#[command(next_help_heading = "Files")]
pub struct Files {
    /// Also write the result as JSON
    #[arg(long, value_name = "FILE")]
    pub json: Option<PathBuf>,
    /// Also write a page with pictures, in HTML
    #[arg(long, value_name = "FILE")]
    pub report: Option<PathBuf>,
    /// Also write JUnit XML, with one case for each claim
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    /// Also write a summary in Markdown
    #[arg(long, value_name = "FILE")]
    pub summary: Option<PathBuf>,
    /// The revision of your files, for the reports to name
    #[arg(long, value_name = "TEXT")]
    pub commit: Option<String>,
}

type Render = fn(&Report) -> String;

impl Files {
    /// Each file's flag and path, in the order JSON, JUnit, summary, page.
    pub fn by_flag(&self) -> [(&'static str, Option<&Path>); 4] {
        [
            ("--json", self.json.as_deref()),
            ("--junit", self.junit.as_deref()),
            ("--summary", self.summary.as_deref()),
            ("--report", self.report.as_deref()),
        ]
    }

    pub fn paths(&self) -> Vec<&Path> {
        self.by_flag().into_iter().filter_map(|(_, path)| path).collect()
    }

    /// The page draws the boxes and explains the proofs, so the search has to keep both.
    pub fn has_page(&self) -> bool {
        self.report.is_some()
    }

    /// All but the page, which can take long. It writes all that it can, and returns the first failure.
    pub fn save_texts(&self, report: &Report) -> Result<()> {
        let texts: [(&Option<PathBuf>, Render); _] =
            [(&self.json, Report::to_json), (&self.junit, report::junit), (&self.summary, report::markdown)];
        let mut outcome = Ok(());
        for (path, render) in texts {
            if let Some(path) = path {
                outcome = outcome.and(output::save(path, &render(report)));
            }
        }
        outcome
    }

    /// `timeout` is the time for each claim's picture. The page is written without pictures if they take longer in
    /// all, or if a signal comes.
    pub fn save_page(&self, report: &Arc<Report>, timeout: Duration) -> Result<()> {
        let Some(path) = &self.report else { return Ok(()) };
        let start = Instant::now();
        let limit =
            timeout.saturating_mul(report.claims().len().try_into().unwrap_or(u32::MAX)).max(LEAST_TIME);
        let mut interrupted_at = None;
        let gives_up = || {
            if signals::was_interrupted() {
                return interrupted_at.get_or_insert_with(Instant::now).elapsed() > GRACE;
            }
            start.elapsed() > limit
        };
        let shared = Arc::clone(report);
        let page = signals::abandonable(move || report::html(&shared), gives_up).unwrap_or_else(|| {
            let cause =
                if signals::was_interrupted() { "the run was interrupted" } else { "the time ran out" };
            output::tell(format_args!("note: the page has no pictures, because {cause}"));
            report::html_without_pictures(report)
        });
        output::save(path, &page)
    }
}
