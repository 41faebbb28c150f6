//! Searching for proofs and counterexamples.

use std::time::Instant;

use super::{Claim, ClaimReport, Kind, Options, Report, Watch, schedule::Threads};
use crate::{
    search::{self, Control, Plan, Settings},
    trusted::base::Result,
};

/// With this many claims for each part, those in so few variables are not worth cutting.
const PLENTY_OF_CLAIMS: usize = 8;
const FEW_VARIABLES: usize = 2;

/// Proves or refutes the claims, in parallel.
///
/// # Errors
///
/// If there is no claim, or two claims have one id.
pub fn verify(claims: &[Claim], options: &Options) -> Result<Report> {
    verify_watched(claims, options, &Watch::NONE)
}

/// Like [`verify`], for a caller that follows the run and may end it.
pub fn verify_watched(claims: &[Claim], options: &Options, watch: &Watch) -> Result<Report> {
    let start = Instant::now();
    let threads = Threads::ready_for(claims, options.threads)?;
    let settings = options.settings();
    let settings = Settings { keep_proof: settings.keep_proof || options.checkpoint.is_some(), ..settings };
    // The turns do not depend on the order of the targets.
    let mut ids: Vec<&str> = claims.iter().map(Claim::id).collect();
    ids.sort_unstable();
    let has_plenty = options.part.is_some_and(|part| claims.len() >= PLENTY_OF_CLAIMS * part.count);
    let reports = threads.map(claims, |position, claim| {
        let start = Instant::now();
        let progress = |coverage| (watch.progress)(position, coverage);
        let control = Control { cancel: watch.cancel, progress: &progress };
        let plan = Some(Plan {
            part: options.part,
            turn: ids.partition_point(|&id| id < claim.id()),
            is_dealt_whole: has_plenty && claim.variables().len() <= FEW_VARIABLES,
            notebook: options.checkpoint.as_ref().and_then(|checkpoint| checkpoint.notebook(claim)),
        });
        let attempt = search::decide(claim.proposition(), &Settings { plan, ..settings.clone() }, &control)?;
        progress(1.0);
        Ok(ClaimReport::searched(claim, attempt, start.elapsed()))
    });
    let mut report = Report::new(Kind::Search, reports.into_iter().collect::<Result<_>>()?, start.elapsed());
    report.part = options.part;
    Ok(report)
}
