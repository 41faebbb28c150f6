//! What all tactics have in common: they take a claim and a budget, and say what came of it.
//!
//! A tactic knows no other tactic. Where it trades its claim for smaller ones, it hands them back to the
//! [`Schedule`], and says what it [`Expect`]s of them. See "Adding a tactic" in `docs/contributing.md`.

use super::{
    attempt::{Attempt, Finding},
    budget::{Budget, Exhausted, Stop, costs},
    evaluate::functions::Range,
    symbolic::{Lemma, Symbolic},
};
use crate::{
    certificate::Tree,
    trusted::checker::{Area, Checker, Hint, Leaf, POINT_BITS, Witness, Workspace, reduce::Reduction},
};

/// One way to prove or refute a claim. It may be wrong, since the checker replays whatever it finds.
pub trait Tactic: Sync {
    /// Its name in the log of `--verbose`.
    fn name(&self) -> &'static str;

    /// False if it only ever looks for counterexamples.
    fn can_prove(&self) -> bool {
        true
    }

    /// The outcome must depend on the task and the units alone, so that it is the same on every machine.
    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome;
}

/// A claim for a tactic to decide. A region of a larger claim comes as a claim of its own.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub claim: &'a Checker,
    /// Points at which the claim seems to have the least room, the best guess first. There may be none.
    pub near: &'a [Vec<f64>],
    /// Some of the boxes that stay open for want of room, the deepest first. There are none if the claim seems
    /// to have room, or gets only a brief try.
    pub open: &'a [Vec<Range>],
    pub schedule: &'a dyn Schedule,
}

/// A proof of the whole claim, or why there is none.
pub type Outcome = Result<Tree, Unproved>;

#[derive(Debug)]
pub enum Unproved {
    /// The checker has confirmed a point at which the claim is false or undefined.
    Refuted(Box<Witness>),
    /// The tactic has nothing more to try, and a larger budget would not change that.
    NotApplicable,
    OutOfBudget,
}

impl Unproved {
    /// The reason for a search that has ended with nothing to show.
    pub fn after(budget: &Budget) -> Self {
        if budget.has_run_out() { Self::OutOfBudget } else { Self::NotApplicable }
    }
}

impl From<Witness> for Unproved {
    fn from(witness: Witness) -> Self {
        Self::Refuted(Box::new(witness))
    }
}

impl From<Exhausted> for Unproved {
    fn from(_: Exhausted) -> Self {
        Self::OutOfBudget
    }
}

impl Attempt {
    /// For a search that has kept its proof.
    pub(super) fn into_outcome(self) -> Outcome {
        match self.finding {
            Finding::Proved(_) => self.spool.map(Tree::Written).ok_or(Unproved::OutOfBudget),
            Finding::Fails(witness) => Err(witness.into()),
            Finding::Unknown(Stop::Precision) => Err(Unproved::NotApplicable),
            Finding::Unknown(_) => Err(Unproved::OutOfBudget),
        }
    }
}

/// Takes the smaller claims that tactics make.
pub trait Schedule {
    /// A witness in the outcome is one of `claim`, which is no witness of the claim that it was made from.
    fn solve(&self, claim: &Checker, expect: Expect, budget: &mut Budget) -> Outcome;
}

/// What a tactic knows of a smaller claim. The schedule has a table of tactics for each answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expect {
    /// Nothing. It gets a brief try, since the tactic can take it further itself.
    Unsure,
    /// It follows from its assumptions with little work, if it is true at all.
    Easy,
    /// Boxes cannot finish it, as when its sides are equal, but algebra may.
    Algebra,
    /// Its sides stay apart, though a brief try did not finish it.
    Room,
    /// It may need any tactic, and gets the whole budget.
    Hard,
}

impl Task<'_> {
    /// Proves an area of the claim, as a claim of its own unless one leaf closes it.
    pub fn solve_area(&self, area: &Area, expect: Expect, budget: &mut Budget) -> Outcome {
        budget.spend(costs::one_box(self.claim))?;
        if let Some(leaf) = interval_leaf(self.claim, area) {
            return Ok(leaf);
        }
        let [focused] = smaller_claims(self.claim, area, &Reduction::Focus, budget)?;
        let proof = self.lift(self.schedule.solve(&focused, expect, budget))?;
        Ok(Tree::reduce(Reduction::Focus, [proof]))
    }

    /// Goes on with an area as a claim of its own, whose choices are simplified.
    pub fn focused(
        &self,
        area: &Area,
        budget: &mut Budget,
        go_on: impl FnOnce(&Task, &Symbolic, &mut Budget) -> Outcome,
    ) -> Outcome {
        let [claim] = smaller_claims(self.claim, area, &Reduction::Focus, budget)?;
        let symbolic = Symbolic::new(&claim).ok_or(Unproved::NotApplicable)?;
        let proof = self.lift(go_on(&self.about(&claim), &symbolic, budget))?;
        Ok(Tree::reduce(Reduction::Focus, [proof]))
    }

    /// The task of going on with a smaller claim.
    pub fn about<'a>(&'a self, claim: &'a Checker) -> Task<'a> {
        Task { claim, near: &[], open: &[], schedule: self.schedule }
    }

    /// Has a `have` step proved, and goes on with the claim that may assume it.
    pub fn with_step(
        &self,
        step: Reduction,
        expect: Expect,
        budget: &mut Budget,
        go_on: impl FnOnce(&Task, &mut Budget) -> Outcome,
    ) -> Outcome {
        let [own, rest] = smaller_claims(self.claim, &Area::whole(self.claim), &step, budget)?;
        let proof = match self.schedule.solve(&own, expect, budget) {
            // A false step says nothing of the claim.
            Err(Unproved::Refuted(_)) => return Err(Unproved::NotApplicable),
            outcome => outcome?,
        };
        let rest = self.lift(go_on(&self.about(&rest), budget))?;
        Ok(Tree::reduce(step, [proof, rest]))
    }

    /// Proves the claim by `have` steps that each follow from it, so that a witness of one may carry over.
    pub fn by_consequences(&self, steps: &[Reduction], budget: &mut Budget) -> Outcome {
        let Some((step, later)) = steps.split_first() else { return self.finish(budget) };
        let [own, rest] = smaller_claims(self.claim, &Area::whole(self.claim), step, budget)?;
        let proof = self.lift(self.schedule.solve(&own, Expect::Hard, budget))?;
        let rest = self.lift(self.about(&rest).by_consequences(later, budget))?;
        Ok(Tree::reduce(step.clone(), [proof, rest]))
    }

    /// Has `have` steps proved one after the other, and goes on with the claim that may assume them all.
    pub fn with_steps(
        &self,
        steps: &[Reduction],
        expect: Expect,
        budget: &mut Budget,
        go_on: &mut dyn FnMut(&Task, &mut Budget) -> Outcome,
    ) -> Outcome {
        let Some((step, later)) = steps.split_first() else { return go_on(self, budget) };
        self.with_step(step.clone(), expect, budget, |task, budget| {
            task.with_steps(later, expect, budget, go_on)
        })
    }

    /// Proves the claim by a lemma that says as much in other words, so that a witness of the lemma may carry over.
    pub fn by_lemma(&self, lemma: &Lemma, budget: &mut Budget) -> Outcome {
        let [own, rest] = smaller_claims(self.claim, &Area::whole(self.claim), &lemma.step, budget)?;
        // The end comes first, since it is quick and all is in vain without it.
        let end = self.lift(self.about(&rest).finish(budget))?;
        match self.schedule.solve(&own, Expect::Hard, budget) {
            Err(Unproved::Refuted(witness)) => {
                let point: Vec<_> = lemma.coordinates(&witness).into_iter().map(|(_, x)| x).collect();
                Err(self.claim.confirm_witness(&point).map_or(Unproved::NotApplicable, Unproved::from))
            }
            outcome => Ok(Tree::reduce(lemma.step.clone(), [outcome?, end])),
        }
    }

    /// For a claim whose steps have done the work. It may remain to show that its terms are defined.
    pub fn finish(&self, budget: &mut Budget) -> Outcome {
        match self.schedule.solve(self.claim, Expect::Easy, budget) {
            Err(Unproved::NotApplicable | Unproved::OutOfBudget) => {
                self.schedule.solve(self.claim, Expect::Room, budget)
            }
            decided => decided,
        }
    }

    /// Turns the outcome for a smaller claim with the same variables into one for this claim, but for the proof.
    pub fn lift(&self, outcome: Outcome) -> Outcome {
        match outcome {
            Err(Unproved::Refuted(witness)) => Err(self.refuted_at(&witness)),
            outcome => outcome,
        }
    }

    /// Tries the point of a smaller claim's witness on this claim.
    pub fn refuted_at(&self, witness: &Witness) -> Unproved {
        let own = self.claim.confirm_witness_at(witness.location(), POINT_BITS);
        own.map_or(Unproved::NotApplicable, Unproved::from)
    }
}

/// The claims that a reduction makes of an area, paid for.
pub fn smaller_claims<const N: usize>(
    claim: &Checker,
    area: &Area,
    reduction: &Reduction,
    budget: &mut Budget,
) -> Result<[Checker; N], Unproved> {
    let claims = claim.reduce(area, reduction).ok_or(Unproved::NotApplicable)?;
    budget.spend(claims.iter().map(costs::smaller_claim).sum())?;
    claims.try_into().or(Err(Unproved::NotApplicable))
}

/// A leaf of narrowing alone, if that closes the area.
pub fn interval_leaf(claim: &Checker, area: &Area) -> Option<Tree> {
    let leaf = Leaf::Boxes(Hint { hypothesis_rounds: 3, full_rounds: 5, ..Hint::default() });
    claim.closes(area, &leaf, &mut Workspace::default())?;
    Some(Tree::leaf(leaf))
}
