//! What may make a verdict mean less than it seems to. A warning belongs to a run's result, since it can fail it.

use super::{Claim, ClaimReport, rounding::assignment};
use crate::{
    search::FailedHave,
    trusted::{
        base::{Warning, text::quoted},
        checker::Failure,
    },
};

/// One for each `have` that is not proved, and one if the claim may be vacuous.
pub(super) fn of(report: &ClaimReport) -> impl Iterator<Item = Warning> {
    let claim = report.claim();
    let of_have = |have: &FailedHave| {
        Warning::at(&have.place, format!("this step of claim {} {}", quoted(claim.id()), fate(claim, have)))
    };
    let vacuity = report.vacuity().map(|vacuity| vacuity.warning(claim, report.kind()));
    report.failed_haves().iter().map(of_have).chain(vacuity)
}

/// "is false at x = 1", or "could not be proved".
pub fn fate(claim: &Claim, have: &FailedHave) -> String {
    let Some(witness) = &have.witness else { return "could not be proved".to_owned() };
    let word = if witness.failure() == Failure::False { "false" } else { "undefined" };
    let point = claim.located(witness.location());
    let point: Vec<String> = point.iter().map(|(name, value)| assignment(name, value)).collect();
    format!("is {word}{}{}", if point.is_empty() { "" } else { " at " }, point.join(", "))
}
