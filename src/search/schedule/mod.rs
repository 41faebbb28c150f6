//! Which tactic gets a turn at a claim, when, and for how long.
//!
//! A claim's `haves` and the members of a `family` become claims of their own. Each claim goes through `parts`, which
//! shares it among machines and takes up saved work. Then the boxes start on it, and take `turns` with the tactics
//! of the `table` once they stall. If nothing decides it, `obstacle` tells why.

mod deal;
mod family;
mod haves;
mod obstacle;
mod parts;
mod stand_ins;
mod table;
mod turns;

pub use turns::{Standalone, refute_near};
#[cfg(test)]
pub use turns::{attempt_alone, attempt_stalled};

use super::{
    attempt::{Attempt, Finding},
    budget::{Stop, costs},
    plan::Plan,
    settings::{Context, Method, Settings},
    tactics::boxes,
};
use crate::{
    certificate::is_hole,
    trusted::{
        checker::{Checker, POINT_BITS, Witness},
        enclose,
    },
};

/// Searches for a proof of `claim`, or a witness of `to_refute`.
///
/// Only `bound` gives two different claims, the second of which says more. If the first has steps, members or
/// stand-ins, the witness is one of the first.
pub fn search(claim: &Checker, to_refute: &Checker, context: Context) -> Attempt {
    let plan = context.settings.plan.as_ref();
    if plan.is_some_and(Plan::leaves_claim_to_others) {
        return parts::left_to_others(claim);
    }
    if context.settings.method == Method::Natural {
        return parts::search(claim, context, |start| boxes::search(claim, to_refute, start, context));
    }
    let plan = plan.map(|plan| plan.for_smaller_claims(family::members(claim)));
    let settings = Settings { keep_proof: true, keep_tiles: false, plan, ..context.settings.clone() };
    let mut series = Series { context, settings, boxes: 0 };
    let last = series.with_haves(claim).or_else(|| series.by_members(claim));
    if let Some(last) = last.or_else(|| series.with_stand_ins(claim)) {
        return series.conclude(claim, last);
    }
    parts::search(claim, context, |start| turns::search(claim, to_refute, start, context))
}

/// The searches for a claim's steps and members, one after the other, within the claim's limits.
struct Series<'a> {
    context: Context<'a>,
    /// For the next search.
    settings: Settings,
    boxes: u64,
}

impl Series<'_> {
    /// Searches a smaller claim. Each of its members gets this share of what the limits have left.
    ///
    /// The finding is about that claim or a still smaller one, and the proof's text is about that claim.
    fn solve(&mut self, claim: &Checker, share: f64) -> Attempt {
        if let Some(attempt) = self.by_members(claim) {
            return attempt;
        }
        let context =
            Context::aside(&self.settings, self.context.deadline, self.context.boxes_left).share(share);
        let mut attempt = parts::search(claim, context, |start| turns::search(claim, claim, start, context));
        attempt.spool = attempt.spool.filter(|_| attempt.finding.is_done());
        if let Some(plan) = &mut self.settings.plan {
            plan.turn += 1;
        }
        self.boxes += attempt.boxes;
        self.context.spend_boxes(attempt.boxes);
        attempt
    }

    /// Turns evidence about smaller claims into evidence about the claim itself.
    fn conclude(&self, claim: &Checker, last: Attempt) -> Attempt {
        let bounding_box = Attempt::stopped(claim, Stop::Elsewhere).bounding_box;
        let mut attempt = Attempt { boxes: self.boxes, bounding_box, coverage: 0.0, ..last };
        if let Finding::Fails(witness) = &attempt.finding {
            attempt.finding =
                self.lifted(claim, witness).map_or(Finding::Unknown(Stop::Precision), Finding::Fails);
        } else if attempt.finding.is_done() {
            let proof = attempt.spool.clone().unwrap_or_default();
            if proof.has_word(is_hole).unwrap_or(false) {
                // The other parts may have kept a step that this one has dropped, and then their proofs do not fit.
                let stop = if attempt.failed_haves.is_empty() { Stop::Elsewhere } else { Stop::Precision };
                attempt.finding = Finding::Unknown(stop);
            } else {
                match turns::replay(claim, &proof, self.context.deadline) {
                    Ok(proof) => attempt.set_proved(proof),
                    Err(stop) => attempt.finding = Finding::Unknown(stop),
                }
            }
        }
        attempt.spool =
            attempt.spool.filter(|_| self.context.settings.keep_proof && attempt.finding.is_done());
        attempt
    }

    /// A witness for the claim, at or near one for a smaller claim with the same variables.
    fn lifted(&self, claim: &Checker, witness: &Witness) -> Option<Witness> {
        claim.confirm_witness_at(witness.location(), POINT_BITS).or_else(|| {
            let near = witness.point().iter().map(|x| enclose::rational(x).mid()).collect();
            turns::refute_near(claim, near, costs::LIFTING_A_WITNESS, self.context.deadline)
        })
    }
}
