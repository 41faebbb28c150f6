//! A plan is a proof with gaps. Following it takes its steps, and makes new plans for the gaps.
//!
//! So the files that choose steps need not know of proofs, budgets or the order of work.

use rustc_hash::FxHashMap;

use super::{Goal, hint, plan_for, rewrite::Stage};
use crate::{
    certificate::Tree,
    search::{
        budget::{Budget, costs},
        symbolic::{Side, Symbolic},
        tactic::{Expect, Schedule, Task, Unproved, interval_leaf, smaller_claims},
    },
    trusted::checker::{Area, Checker, Split, reduce::Reduction},
};

/// Makes a plan for the claim at hand.
type Planner<'a> = dyn Fn(&Checker, &mut Budget) -> Option<Plan<'a>> + 'a;

/// The first four are about a whole claim, and the others fit any area.
pub enum Plan<'a> {
    /// A brief try by the schedule, and then `Moves`.
    Prove,
    /// Whatever plan fits the claim.
    Moves,
    /// The plan that an assumption hints at, and no other.
    Hinted,
    Schedule(Expect),
    /// One leaf, or else this plan for the area as a claim of its own.
    Focus(Box<Self>),
    /// The part on this side goes first, with the first plan.
    Split(Split, Side, Box<[Self; 2]>),
    /// A step, with a plan for each of the claims that it makes.
    Step(Reduction, Vec<Self>),
    /// The first of these that works. Each gets its share of the budget that is left.
    FirstOf(Vec<(f64, Self)>),
    After(History, Box<Self>),
    /// One that takes work to make, and may not be needed.
    Later(Box<Planner<'a>>),
}

/// What the plans above a claim have done, so that none undoes another.
#[derive(Clone, Copy, Default)]
pub struct History {
    pub depth: u32,
    /// The rewrites since the last derivative step.
    pub rewritten: Stage,
    /// Whether a small box has been cut out around a touching point.
    pub is_local: bool,
    /// Whether the goal has traded places with an assumption.
    pub is_contraposed: bool,
    /// Whether the assumptions have been searched for a hint.
    pub is_hinted: bool,
}

impl<'a> Plan<'a> {
    pub const EASY: Self = Self::Schedule(Expect::Easy);
    pub const ALGEBRA: Self = Self::Schedule(Expect::Algebra);
    pub const HARD: Self = Self::Schedule(Expect::Hard);

    /// A `have`, with the plans for what it shows and for the rest.
    pub fn step(have: Reduction, shown: Self, rest: Self) -> Self {
        Self::Step(have, vec![shown, rest])
    }

    pub fn focus(plan: Self) -> Self {
        Self::Focus(Box::new(plan))
    }

    /// `plan` is for the part on this side, and the other part is a claim of its own.
    pub fn split(split: Split, side: Side, plan: Self) -> Self {
        Self::Split(split, side, Box::new([plan, Self::focus(Self::Prove)]))
    }

    /// Steps from which the claim follows easily.
    pub fn steps(steps: impl IntoIterator<Item = Reduction, IntoIter: DoubleEndedIterator>) -> Self {
        steps.into_iter().rfold(Self::EASY, |rest, step| match step {
            Reduction::Derivative(_) => Self::Step(step, vec![Self::Prove, Self::Prove, rest]),
            _ => Self::step(step, Self::Prove, rest),
        })
    }

    pub fn likeliest_first(plans: impl IntoIterator<Item = Self>) -> Self {
        let mut plans: Vec<_> = plans.into_iter().map(|plan| (costs::LIKELIEST_SHARE, plan)).collect();
        if let Some((share, _)) = plans.last_mut() {
            *share = 1.0;
        }
        Self::FirstOf(plans)
    }

    pub fn later(goal: Goal<'a>, planner: impl Fn(Goal<'a>, &mut Budget) -> Option<Self> + 'a) -> Self {
        Self::Later(Box::new(move |_, budget| planner(goal, budget)))
    }

    /// A plan that is made once its claim is known, for that claim's goal.
    pub fn for_goal(history: History, planner: impl Fn(Goal, &mut Budget) -> Option<Self> + 'a) -> Self {
        Self::Later(Box::new(move |claim, budget| {
            planner(Goal::new(&Symbolic::new(claim)?, history)?, budget)
        }))
    }

    pub fn after(self, history: History) -> Self {
        Self::After(history, Box::new(self))
    }
}

pub fn follow(plan: &Plan, task: &Task, budget: &mut Budget) -> Option<Tree> {
    let mut follower = Follower { schedule: task.schedule, proofs: FxHashMap::default() };
    follower.whole(plan, task.claim, History::default(), budget)
}

struct Follower<'a> {
    schedule: &'a dyn Schedule,
    /// By the digests of their claims. The same side condition comes up under many derivatives.
    proofs: FxHashMap<String, Tree>,
}

impl Follower<'_> {
    fn whole(&mut self, plan: &Plan, claim: &Checker, history: History, budget: &mut Budget) -> Option<Tree> {
        self.follow(plan, claim, &Area::whole(claim), history, budget)
    }

    fn follow(
        &mut self,
        plan: &Plan,
        claim: &Checker,
        area: &Area,
        history: History,
        budget: &mut Budget,
    ) -> Option<Tree> {
        match plan {
            Plan::Prove => interval_leaf(claim, area).or_else(|| self.prove(claim, history, budget)),
            Plan::Moves => self.by_moves(claim, history, budget),
            Plan::Hinted => {
                let terms = Symbolic::new(claim)?;
                self.whole(&hint::plan(Goal::new(&terms, history)?, budget)?, claim, history, budget)
            }
            Plan::Schedule(expect) => self.schedule.solve(claim, *expect, budget).ok(),
            Plan::Focus(plan) => interval_leaf(claim, area).or_else(|| {
                let [focused] = smaller_claims(claim, area, &Reduction::Focus, budget).ok()?;
                Some(Tree::reduce(Reduction::Focus, [self.whole(plan, &focused, history, budget)?]))
            }),
            Plan::Split(split, side, plans) => {
                let mut lower = area.clone();
                let upper = lower.split(claim, *split).ok()?;
                let parts = [lower, upper];
                let first = self.follow(&plans[0], claim, &parts[*side], history, budget)?;
                let second = self.follow(&plans[1], claim, &parts[side.opposite()], history, budget)?;
                Some(match side {
                    Side::Lower => Tree::split(*split, first, second),
                    Side::Upper => Tree::split(*split, second, first),
                })
            }
            Plan::Step(step @ Reduction::Derivative(_), plans) => {
                let [slope, face, rest] = smaller_claims(claim, area, step, budget).ok()?;
                let below = History { rewritten: Stage::Untouched, is_hinted: true, ..history };
                let face = self.whole(&plans[1], &face, below, budget)?;
                let slope = self.whole(&plans[0], &slope, below, budget)?;
                let rest = self.whole(&plans[2], &rest, history, budget)?;
                Some(Tree::reduce(step.clone(), [slope, face, rest]))
            }
            Plan::Step(step, plans) => {
                let [shown, rest] = smaller_claims(claim, area, step, budget).ok()?;
                // The rest comes first, since it is quick and all is in vain without it.
                let rest = self.whole(&plans[1], &rest, history, budget)?;
                let shown = self.whole(&plans[0], &shown, history, budget)?;
                Some(Tree::reduce(step.clone(), [shown, rest]))
            }
            Plan::FirstOf(plans) => plans.iter().find_map(|(share, plan)| {
                let units = (budget.left() as f64 * share) as u64;
                budget.within(units, |budget| self.follow(plan, claim, area, history, budget))
            }),
            Plan::After(history, plan) => self.follow(plan, claim, area, *history, budget),
            Plan::Later(planner) => self.follow(&planner(claim, budget)?, claim, area, history, budget),
        }
    }

    fn prove(&mut self, claim: &Checker, history: History, budget: &mut Budget) -> Option<Tree> {
        let digest = claim.statement().digest();
        if let Some(proof) = self.proofs.get(&digest) {
            return Some(proof.clone());
        }
        let proof = match self.schedule.solve(claim, Expect::Unsure, budget) {
            Ok(proof) => proof,
            Err(Unproved::Refuted(_)) => return None,
            Err(_) => self.by_moves(claim, history, budget)?,
        };
        self.proofs.insert(digest, proof.clone());
        Some(proof)
    }

    fn by_moves(&mut self, claim: &Checker, history: History, budget: &mut Budget) -> Option<Tree> {
        let history = History { depth: history.depth + 1, ..history };
        if history.depth > costs::PLAN_DEPTH || claim.tape().ops.len() > costs::DERIVATIVE_NODES {
            return None;
        }
        budget.spend(costs::one_plan(claim)).ok()?;
        let terms = Symbolic::new(claim)?;
        self.whole(&plan_for(&terms, history, budget)?, claim, history, budget)
    }
}
