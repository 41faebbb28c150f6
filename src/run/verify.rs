//! Searching for proofs and counterexamples.

use std::time::Instant;

use super::{Claim, ClaimReport, Kind, Options, Report, Watch, schedule::Threads};
use crate::{
    base::Result,
    search::{self, Control},
};

/// Proves or refutes the claims, in parallel.
///
/// # Errors
///
/// If there is no claim, or two claims have one id.
pub fn verify(claims: &[Claim], options: &Options) -> Result<Report> {
    verify_watched(claims, options, &Watch::NONE)
}

pub fn verify_watched(claims: &[Claim], options: &Options, watch: &Watch) -> Result<Report> {
    let start = Instant::now();
    let (threads, settings) = (Threads::ready_for(claims, options.threads)?, options.settings());
    let reports = threads.map(claims, |position, claim| {
        let start = Instant::now();
        let progress = |coverage| (watch.progress)(position, coverage);
        let control = Control { cancel: watch.cancel, progress: &progress };
        let attempt = search::prove(claim.statement(), &settings, &control)?;
        progress(1.0);
        Ok(ClaimReport::searched(claim, attempt, start.elapsed()))
    });
    Ok(Report::new(Kind::Search, reports.into_iter().collect::<Result<_>>()?, start.elapsed()))
}
