//! A claim whose functions by cases have smooth stand-ins is proved with those in their place.

use super::{Series, turns};
use crate::{
    certificate::Tree,
    search::{
        attempt::{Attempt, Finding},
        budget::{Stop, costs},
        room::LeastRoom,
        settings::{Context, Settings},
        tactics::{
            boxes::{self, Start},
            stand_in,
        },
    },
    trusted::checker::{
        Area, Checker,
        reduce::{Reduction, Replacement},
    },
};

/// A stand-in's error may cost a claim its little room. Then the claim as it is written gets the rest of the limits.
const SHARE_WITH_ERRORS: f64 = 0.75;
/// With less room than this, the stand-ins' errors would use it up.
const LEAST_ROOM: f64 = 1e-7;
/// Enough to tell the order of magnitude of a claim's room.
const STEPS_TO_LEAST_ROOM: u64 = 500;

impl Series<'_> {
    /// `None` if the claim has no stand-ins, needs none, or is not true with them.
    pub(super) fn with_stand_ins(&mut self, claim: &Checker) -> Option<Attempt> {
        let proposals = stand_in::proposals(claim);
        if proposals.is_empty() || !self.settings.curved || self.is_easy(claim) {
            return None;
        }
        let proved = proposals.into_iter().filter_map(|proposal| {
            let looser = stand_in::loosened(&proposal);
            self.with_lemma(claim, proposal).or_else(|| self.with_lemma(claim, looser?))
        });
        let (replacements, mut parts): (Vec<Replacement>, Vec<Tree>) = proved.unzip();
        let is_exact = replacements.iter().all(|replacement| replacement.tolerance.is_zero());
        let step = Reduction::Replace(replacements);
        // The checker refuses a step that replaces nothing.
        let rest = claim.reduce(&Area::whole(claim), &step)?.pop()?;
        if !is_exact && LeastRoom::new(&rest, &[], STEPS_TO_LEAST_ROOM).room.abs() < LEAST_ROOM {
            return None;
        }

        let mut attempt = self.solve(&rest, if is_exact { 1.0 } else { SHARE_WITH_ERRORS });
        match &attempt.finding {
            Finding::Fails(witness) => {
                let point = witness.point();
                attempt.finding = Finding::Fails(claim.confirm_witness(&point[..claim.tape().variables()])?);
            }
            Finding::Unknown(Stop::Precision) => return None,
            Finding::Unknown(Stop::Timeout | Stop::Boxes | Stop::Memory) if !is_exact => return None,
            _ => {}
        }
        attempt.open_hull.truncate(claim.tape().variables());
        attempt.obstacle.iter_mut().for_each(|obstacle| obstacle.point.truncate(claim.tape().variables()));
        attempt.spool = attempt.spool.and_then(|last| {
            parts.push(Tree::Written(last));
            Tree::reduce(step, parts).write().ok()
        });
        Some(attempt)
    }

    fn with_lemma(&self, claim: &Checker, replacement: Replacement) -> Option<(Replacement, Tree)> {
        let lemma = Checker::new(claim.lemma(&replacement).ok()?);
        Some((replacement, turns::prove_lemma(&lemma, self.context.deadline)?))
    }

    /// A claim that a few boxes decide keeps a proof of format 1.
    fn is_easy(&self, claim: &Checker) -> bool {
        let settings = Settings { curved: false, ..Settings::default() };
        let context = Context::aside(&settings, self.context.deadline, costs::BOXES_BEFORE_STAND_INS);
        !matches!(boxes::search(claim, claim, &Start::default(), context).finding, Finding::Unknown(_))
    }
}
