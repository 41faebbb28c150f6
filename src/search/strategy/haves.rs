//! The steps that a claim's author has written.

use super::Task;
use crate::{
    certificate::steps,
    search::{Attempt, Finding, Stop},
    trusted::{
        base::Place,
        checker::{Area, Checker, Witness},
    },
};

/// A `have` that was not proved, and so was left out.
#[derive(Debug)]
pub struct FailedHave {
    pub place: Place,
    /// A point at which the step is false or undefined, if one was found.
    pub witness: Option<Witness>,
}

impl Task<'_> {
    /// Each step gets half of what the limits have left, so one that is out of reach leaves time for the rest.
    pub(super) fn with_haves(&mut self, checker: &Checker) -> Attempt {
        let mut terms = checker.statement().terms.clone();
        let (mut rest, mut text, mut failed) = (None, String::new(), Vec::new());
        for have in &checker.statement().haves {
            let claim = rest.as_ref().unwrap_or(checker);
            let word = terms
                .truth(true)
                .map(|always| steps::reduce::write_have(&terms, always, have.condition, &[]));
            let word = word.unwrap_or_default();
            let attempt = steps::reduce::claims(claim, &Area::whole(claim), &word)
                .map(|[step, next]| (self.solve(&step, 0.5), next));
            let witness = match attempt {
                Some((Attempt { finding, steps: Some(proof), .. }, next)) if finding.is_done() => {
                    text.extend([&word, &proof, " "]);
                    rest = Some(next);
                    continue;
                }
                Some((Attempt { finding: Finding::Fails(witness), .. }, _)) => Some(witness),
                Some((Attempt { finding: Finding::Unknown(Stop::Interrupted), .. }, _)) => break,
                _ => None,
            };
            failed.push(FailedHave { place: have.place.clone(), witness });
        }
        let attempt = self.solve(rest.as_ref().unwrap_or(checker), 1.0);
        Attempt { steps: attempt.steps.map(|proof| text + &proof), failed_haves: failed, ..attempt }
    }
}
