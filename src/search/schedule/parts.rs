//! Proofs with holes: a share of a proof for one of several machines, and a proof that a later run takes up.
//!
//! Every part makes the same top of the tree, and is dealt some of its holes. A notebook keeps the proof so far.
//! Either is a start for the boxes, which fill the holes.

use super::deal::deal;
use crate::{
    certificate::{HOLE, Spool, TO_DO, Unproved, is_hole, replay_around_holes},
    search::{
        attempt::{Attempt, Finding},
        budget::Stop,
        plan::{Plan, SavedProof},
        settings::Context,
        tactics::boxes::{self, Start},
    },
    trusted::checker::Checker,
};

/// Carries out the settings' plan. `fill` is the whole search on the claim, which goes on from a start.
pub fn search(claim: &Checker, context: Context, fill: impl Fn(&Start) -> Attempt) -> Attempt {
    let Some(plan) = &context.settings.plan else { return fill(&Start::default()) };
    let saved = plan.notebook.as_ref().map(|notebook| notebook.page(claim.statement().digest()));
    let work = Work { claim, context, plan, saved, fill: &fill };
    let attempt = if plan.leaves_claim_to_others() {
        left_to_others(claim)
    } else {
        // The checker may reject what was saved. Then the claim starts afresh.
        let earlier = work.saved.as_ref().and_then(SavedProof::read);
        earlier.and_then(|proof| work.go_on(proof, Origin::Saved)).unwrap_or_else(|| work.begin())
    };
    if let Some((saved, proof)) = work.saved.zip(attempt.spool.clone()) {
        saved.write(proof);
    }
    attempt
}

pub fn left_to_others(claim: &Checker) -> Attempt {
    Attempt { spool: Some(HOLE.into()), ..Attempt::stopped(claim, Stop::Elsewhere) }
}

struct Work<'a> {
    claim: &'a Checker,
    context: Context<'a>,
    plan: &'a Plan,
    saved: Option<SavedProof>,
    fill: &'a dyn Fn(&Start) -> Attempt,
}

#[derive(PartialEq)]
enum Origin {
    ThisRun,
    /// Its leaves have not been checked in this run.
    Saved,
}

impl Work<'_> {
    fn begin(&self) -> Attempt {
        let Some(part) = self.plan.share() else { return self.fill_own(TO_DO.into()) };
        match boxes::top(self.claim, self.context, part.count) {
            Ok((top, text)) => {
                let mut own = self.fill_own(deal(&text, part, self.plan.turn));
                own.add_cost_of(&top);
                own
            }
            Err(ended) => *ended,
        }
    }

    /// The checker rejects this run's own proof only if its temporary file is lost.
    fn fill_own(&self, proof: Spool) -> Attempt {
        self.go_on(proof, Origin::ThisRun).unwrap_or_else(|| Attempt::stopped(self.claim, Stop::Memory))
    }

    /// Fills the holes that are to do. `None` if the checker rejects the result.
    fn go_on(&self, proof: Spool, origin: Origin) -> Option<Attempt> {
        let has_work = |proof: &Spool| proof.has_word(|word| word == TO_DO).ok();
        let mut attempt = if has_work(&proof)? {
            (self.fill)(&Start { proof, saved: self.saved.clone() })
        } else {
            Attempt { spool: Some(proof), ..Attempt::stopped(self.claim, Stop::Elsewhere) }
        };
        let Finding::Unknown(Stop::Elsewhere) = attempt.finding else { return Some(attempt) };
        let proof = attempt.spool.as_ref()?;
        let is_shared = self.plan.share().is_some();
        if is_shared && origin == Origin::ThisRun && proof.has_word(is_hole).ok()? {
            return Some(attempt);
        }
        // A replay cannot be taken up again. Under the time limit, a proof made in many runs would never pass.
        let deadline = self.context.deadline.without_end();
        match replay_around_holes(self.claim, proof, &|| deadline.reached().is_some()) {
            Ok(Some(proof)) => attempt.set_proved(proof),
            Ok(None) if is_shared && !has_work(proof)? => {}
            Ok(None) | Err(Unproved::Rejected(_)) => return None,
            Err(Unproved::Interrupted) => attempt.finding = Finding::Unknown(Stop::Interrupted),
        }
        Some(attempt)
    }
}
