//! One search for a whole claim, which needs no advice on its method.
//!
//! A claim's `haves` and the members of a `family` become claims of their own. On each claim, boxes do what
//! they can, and take `turns` with the other rules once the `outlook` is that they stall. If nothing decides
//! it, `obstacle` tells why.

mod family;
mod haves;
mod obstacle;
mod turns;

use std::time::Instant;

pub use haves::FailedHave;
pub use obstacle::{Obstacle, ObstacleKind};

use super::{
    Attempt, Control, Finding, Method, Plan, Settings, Stop,
    effort::Effort,
    parts,
    tactics::{boxes::rounds, counterexample},
};
use crate::{
    certificate::{is_hole, replay},
    trusted::{
        checker::{Checker, POINT_BITS, Witness},
        enclose,
    },
};

/// `quarry` is the claim whose witnesses end the search. It is the same one, except in `bound`.
pub fn search(checker: &Checker, quarry: &Checker, settings: &Settings, control: &Control) -> Attempt {
    if let Some(left) = settings.plan.as_ref().and_then(|plan| plan.leave(checker)) {
        return left;
    }
    if settings.method == Method::Natural {
        let boxes = |settings: &Settings| rounds::search(checker, quarry, settings, control, &mut |_| false);
        return parts::search(checker, settings, control, boxes);
    }
    let plan = settings.plan.as_ref().map(|plan| plan.for_smaller_claims(family::members(checker)));
    let mut task = Task { settings, control, start: Instant::now(), boxes: 0, plan };
    let is_own = std::ptr::eq(checker, quarry);
    let composed = match checker.statement().haves.is_empty() {
        false if is_own => Some(task.with_haves(checker)),
        _ if is_own => task.by_members(checker),
        _ => None,
    };
    composed.map_or_else(
        || {
            parts::search(checker, settings, control, |settings| {
                turns::search(checker, quarry, settings, control)
            })
        },
        |part| task.conclude(checker, part),
    )
}

/// The limits that a claim shares with its smaller claims.
struct Task<'a> {
    settings: &'a Settings,
    control: &'a Control<'a>,
    start: Instant,
    boxes: u64,
    /// For the next smaller claim.
    plan: Option<Plan>,
}

impl Task<'_> {
    /// Searches a smaller claim, on a share of what the limits have left.
    ///
    /// The evidence in the result is about that claim or a still smaller one, and the steps are about that claim.
    fn solve(&mut self, claim: &Checker, share: f64) -> Attempt {
        self.by_members(claim).unwrap_or_else(|| {
            let timeout = self.settings.timeout.saturating_sub(self.start.elapsed());
            let settings = Settings {
                timeout: if share < 1.0 { timeout.mul_f64(share) } else { timeout },
                max_boxes: (self.settings.max_boxes.saturating_sub(self.boxes) as f64 * share).ceil() as u64,
                keep_proof: true,
                keep_tiles: false,
                plan: self.plan.clone(),
                ..self.settings.clone()
            };
            let control = &Control { progress: &|_| {}, ..*self.control };
            let search = |settings: &Settings| turns::search(claim, claim, settings, control);
            let mut attempt = parts::search(claim, &settings, control, search);
            let spool = attempt.spool.take().filter(|_| attempt.finding.is_done());
            attempt.steps = attempt.steps.or_else(|| spool?.text().ok());
            self.plan.iter_mut().for_each(|plan| plan.turn += 1);
            self.boxes += attempt.boxes;
            attempt
        })
    }

    /// Turns evidence about smaller claims into evidence about the claim itself.
    fn conclude(&self, checker: &Checker, part: Attempt) -> Attempt {
        let bounding_box = Attempt::new(checker).bounding_box;
        let mut attempt = Attempt { boxes: self.boxes, bounding_box, coverage: 0.0, ..part };
        let has_holes = attempt.steps.iter().flat_map(|steps| steps.split(' ')).any(is_hole);
        attempt.finding = match &attempt.finding {
            // The other parts may have kept a step that this one has dropped.
            done if done.is_done() && has_holes && !attempt.failed_haves.is_empty() => {
                Finding::Unknown(Stop::Precision)
            }
            done if done.is_done() && has_holes => Finding::Unknown(Stop::Elsewhere),
            Finding::Proved(_) | Finding::Unknown(Stop::Elsewhere) => {
                match replay(checker, attempt.steps.as_deref().unwrap_or(""), self.control.cancel) {
                    Ok(proof) => {
                        (attempt.coverage, attempt.leaves) = (1.0, proof.leaves());
                        Finding::Proved(proof)
                    }
                    Err(crate::certificate::Unproved::Interrupted) => Finding::Unknown(Stop::Interrupted),
                    Err(_) => Finding::Unknown(Stop::Memory),
                }
            }
            Finding::Fails(witness) => {
                self.lifted(checker, witness).map_or(Finding::Unknown(Stop::Precision), Finding::Fails)
            }
            &Finding::Unknown(stop) => Finding::Unknown(stop),
        };
        attempt.steps = attempt.steps.filter(|_| self.settings.keep_proof && attempt.finding.is_done());
        attempt.spool = attempt.steps.take_if(|_| self.plan.is_some()).map(|steps| steps.as_str().into());
        attempt
    }

    /// A witness for the claim, at or near one for a smaller claim with the same variables.
    fn lifted(&self, checker: &Checker, witness: &Witness) -> Option<Witness> {
        checker.confirm_witness_at(witness.location(), POINT_BITS).or_else(|| {
            let near = witness.point().iter().map(|x| enclose::rational(x).mid()).collect();
            let deadline = self.start.checked_add(self.settings.timeout);
            counterexample::attempt(
                checker,
                &[near],
                &mut Effort::new(1_000_000, deadline, self.control.cancel),
            )
        })
    }
}
