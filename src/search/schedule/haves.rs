//! The steps that a claim's author has written. Each is proved as a claim of its own, and then assumed.

use super::Series;
use crate::{
    certificate::{Tree, steps},
    search::{
        attempt::{Attempt, FailedHave, Finding},
        budget::Stop,
    },
    trusted::checker::{Area, Checker},
};

/// A step gets this share of what the limits have left, so one that is out of reach leaves time for the rest.
const SHARE_OF_A_STEP: f64 = 0.5;

impl Series<'_> {
    /// `None` if the claim has no steps.
    pub(super) fn with_haves(&mut self, claim: &Checker) -> Option<Attempt> {
        let statement = claim.statement();
        if statement.haves.is_empty() {
            return None;
        }
        let mut terms = statement.terms.clone();
        let always = terms.truth(true).ok()?;
        let mut rest = None;
        let mut proved = Vec::new();
        let mut failed_haves = Vec::new();
        for have in &statement.haves {
            let mut fail = |witness| failed_haves.push(FailedHave { place: have.place.clone(), witness });
            match self.context.deadline.reached() {
                Some(Stop::Interrupted) => break,
                Some(_) => {
                    fail(None);
                    continue;
                }
                None => {}
            }
            let before = rest.as_ref().unwrap_or(claim);
            let reduction = steps::reduce::have(&terms, always, have.condition, &[]);
            let claims = before.reduce(&Area::whole(before), &reduction).unwrap_or_default();
            let Ok([step, after]) = <[Checker; 2]>::try_from(claims) else {
                fail(None);
                continue;
            };
            match self.solve(&step, SHARE_OF_A_STEP) {
                Attempt { spool: Some(proof), .. } => {
                    proved.push((reduction, Tree::Written(proof)));
                    rest = Some(after);
                }
                Attempt { finding: Finding::Fails(witness), .. } => fail(Some(witness)),
                Attempt { finding: Finding::Unknown(Stop::Interrupted), .. } => break,
                _ => fail(None),
            }
        }
        let attempt = self.solve(rest.as_ref().unwrap_or(claim), 1.0);
        let spool = attempt.spool.and_then(|last| {
            let add_step = |rest, (reduction, step)| Tree::reduce(reduction, [step, rest]);
            proved.into_iter().rfold(Tree::Written(last), add_step).write().ok()
        });
        Some(Attempt { spool, failed_haves, ..attempt })
    }
}
