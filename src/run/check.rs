//! Replaying a certificate with the checker alone.

use std::{
    collections::HashMap,
    time::{Duration, Instant},
};

use super::{Claim, ClaimReport, Kind, Options, Report, Watch, schedule::Threads, shares};
use crate::{
    certificate::{Certificate, Entry, Unproved, example, replay_spool},
    trusted::{
        base::{Result, text::quoted},
        checker::{Example, Provable},
    },
};

const UNFINISHED: &str = "there is only a checkpoint; run its `verify` again, with `--certificate`";

/// Replays the proofs of these claims, in parallel and with no search. Of the options, only `threads` counts.
///
/// A claim is proved if some proof under its id replays, and is rejected otherwise. Proofs of other claims
/// are ignored, so a certificate cannot choose what it proves. The shares from `verify --part` are joined first.
///
/// # Errors
///
/// If there is no claim, or two claims have one id.
pub fn check(claims: &[Claim], certificate: &Certificate, options: &Options) -> Result<Report> {
    check_watched(claims, certificate, options, &Watch::NONE)
}

/// Like [`check`], for a caller that follows the run and may end it.
pub fn check_watched(
    claims: &[Claim],
    certificate: &Certificate,
    options: &Options,
    watch: &Watch,
) -> Result<Report> {
    let start = Instant::now();
    let threads = Threads::ready_for(claims, options.threads)?;
    let mut by_id: HashMap<&str, Vec<&Entry>> = HashMap::new();
    for entry in &certificate.entries {
        by_id.entry(&entry.id).or_default().push(entry);
    }
    let ids_by_digest: HashMap<&str, &str> =
        certificate.entries.iter().filter_map(|entry| Some((entry.digest.as_deref()?, &*entry.id))).collect();
    let reports = threads.map(claims, |position, claim| {
        let report = match by_id.get(claim.id()) {
            Some(entries) => check_claim(claim, entries, watch),
            None => Ok(missing(claim, ids_by_digest.get(claim.digest()).copied())),
        };
        (watch.progress)(position, 1.0);
        report
    });
    Ok(Report::new(Kind::Replay, reports.into_iter().collect::<Result<_>>()?, start.elapsed()))
}

fn check_claim(claim: &Claim, entries: &[&Entry], watch: &Watch) -> Result<ClaimReport> {
    let start = Instant::now();
    claim.proposition().terms().add_up_long_sums(&|| watch.cancel.load(std::sync::atomic::Ordering::Relaxed));
    let checker = claim.proposition().checker()?;
    let is_stale = |entry: &Entry| entry.digest.as_ref().is_some_and(|digest| digest != claim.digest());
    // A checkpoint is unfinished work, so it counts only where there is nothing else.
    let has_finished = entries.iter().any(|entry| entry.stage.is_none());
    let entries =
        entries.iter().filter(|entry| entry.stage.is_none() || (!has_finished && entry.part.is_none()));
    let (shares, mut wholes): (Vec<&Entry>, Vec<&Entry>) = entries.partition(|entry| entry.part.is_some());
    // Of several faults, the one to tell is that of a proof which was made for this claim.
    wholes.sort_by_key(|entry| is_stale(entry));
    let joined = (!shares.is_empty()).then_some(&shares[..]);
    let mut first_fault = None;
    for proof in joined.into_iter().chain(wholes.chunks(1)) {
        let outcome = match proof[0].part {
            Some(_) => shares::join(claim, &*checker, proof, watch.cancel),
            None => replay_spool(&*checker, &proof[0].proof, watch.cancel),
        };
        let fault = match outcome {
            Ok(proved) => {
                let example = proof.iter().find_map(|entry| example(&*checker, entry));
                let steps = proof[0].part.is_none().then(|| proof[0].proof.clone());
                return Ok(ClaimReport::replayed(claim, proved, example, steps, start.elapsed()));
            }
            Err(Unproved::Interrupted) => return Ok(ClaimReport::interrupted(claim, start.elapsed())),
            Err(Unproved::Rejected(fault)) => fault,
        };
        first_fault.get_or_insert_with(|| match proof[0] {
            Entry { part: Some(_), .. } => fault,
            entry if is_stale(entry) => {
                format!("this claim has changed since it was certified, and the old proof fails: {fault}")
            }
            Entry { stage: Some(_), .. } => UNFINISHED.to_owned(),
            _ => format!("the proof fails: {fault}"),
        });
    }
    Ok(ClaimReport::rejected(claim, first_fault.unwrap_or_else(|| UNFINISHED.to_owned()), start.elapsed()))
}

fn missing(claim: &Claim, other_id: Option<&str>) -> ClaimReport {
    let renamed = other_id.map(|id| format!(", which has the same statement under the id {}", quoted(id)));
    let cause = format!("this claim is missing from the certificate{}", renamed.unwrap_or_default());
    ClaimReport::rejected(claim, cause, Duration::ZERO)
}

/// A proof is good without its example, so a bad example counts as none.
fn example(checker: &dyn Provable, entry: &Entry) -> Option<Example> {
    checker.example_at(&example::read(entry.example.as_ref()?)?)
}
