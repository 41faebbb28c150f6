//! The derivative tactic, for sides that touch and for ranges that are open or unbounded, where boxes never finish.
//!
//! A function that is 0 at one place and rises from there is positive. The checker's derivative step trades the goal
//! for those two smaller claims, of the *face* and of the *slope*. Each file below looks at samples of the goal's
//! *margin*, which is its greater side less its lesser one, and proposes a [`Plan`]. `plan` follows it.
//!
//! | File | Its plans |
//! |---|---|
//! | `shape` | cases and steps that leave one inequality between smooth, defined terms |
//! | `hint` | the step that an assumption about a derivative's sign suggests |
//! | `line` | in one variable: away from a touching point, or towards a singular or infinite end |
//! | `along` | in several: along one variable, from a place where the margin is least |
//! | `point`, `polar` | in several: along the rays from a touching point |
//! | `edge` | in several: along an edge, or into a corner, on which the margin has no value |
//! | `rewrite` | to a numerator, to a lone logarithm, or to the logarithms or exponentials of both sides |
//! | `root`, `reciprocal`, `logarithms` | to √t, 1/t or log(t) as a variable |
//! | `poles` | to one quotient in the place of poles that cancel |
//! | `exchange` | from the goal with some terms restated, back to the goal |
//! | `identities`, `arctangents`, `values` | for sides that are equal all along |

mod along;
mod arctangents;
mod edge;
mod exchange;
mod hint;
mod identities;
mod line;
mod logarithms;
mod plan;
mod point;
mod polar;
mod poles;
mod profile;
mod reciprocal;
mod rewrite;
mod root;
mod shape;
#[cfg(test)]
mod tests;
mod values;

use plan::{History, Plan};

use crate::{
    search::{
        budget::{Budget, costs},
        symbolic::Symbolic,
        tactic::{Outcome, Tactic, Task, Unproved},
    },
    trusted::{
        checker::Checker,
        graph::{Condition, Function, Number, Op, Signs},
    },
};

pub struct Derivative;

impl Tactic for Derivative {
    fn name(&self) -> &'static str {
        "derivative"
    }

    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome {
        // Each derivative makes the claim longer, so it has to start well below the limit.
        if task.claim.tape().ops.len() > costs::DERIVATIVE_NODES / 4 {
            return Err(Unproved::NotApplicable);
        }
        let plan = if is_transcendental(task.claim) {
            Plan::Moves
        } else if task.claim.statement().assumptions.is_empty() {
            return Err(Unproved::NotApplicable);
        } else {
            Plan::Hinted
        };
        plan::follow(&Plan::focus(plan), task, budget).ok_or_else(|| Unproved::after(budget))
    }
}

/// That the margin is above 0, or else at least 0.
#[derive(Clone, Copy)]
struct Goal<'a> {
    terms: &'a Symbolic<'a>,
    margin: Number,
    is_strict: bool,
    history: History,
}

impl<'a> Goal<'a> {
    /// `None` unless the claim shows one inequality.
    fn new(terms: &'a Symbolic, history: History) -> Option<Self> {
        let (number, signs) = terms.comparison(terms.claim.statement().show)?;
        let margin = match signs & Signs::NON_ZERO {
            Signs::POSITIVE => number,
            Signs::NEGATIVE => terms.neg(number),
            _ => return None,
        };
        Some(Self { terms, margin, is_strict: !signs.meets(Signs::ZERO), history })
    }

    /// Whether floats have fewer than six right digits of the margin.
    fn is_cancelling(self) -> bool {
        let mut margin = self.terms.sampler(self.margin);
        let samples = self.terms.samples(4);
        samples.iter().map(|point| margin.at(point)).all(|sample| sample.value.abs() < 1e6 * sample.error)
    }

    /// The same condition on another margin.
    fn of(self, margin: Number) -> Condition {
        self.terms.positive(margin, self.is_strict)
    }
}

/// What to do with a claim that a brief try has not finished.
fn plan_for<'a>(terms: &'a Symbolic, history: History, budget: &mut Budget) -> Option<Plan<'a>> {
    let goal = Goal::new(terms, history);
    if let Some(by_shape) = shape::plan(terms) {
        // A Taylor model takes an error bound as it stands, and the cases of its `abs` would be of no help.
        let Some(goal) = goal.filter(|goal| history.depth == 1 && goal.is_cancelling()) else {
            return Some(by_shape);
        };
        let smooth = [poles::plan, root::for_models].map(|planner| Plan::later(goal, planner));
        return Some(Plan::likeliest_first(smooth.into_iter().chain([by_shape])));
    }
    let goal = goal?;
    let mut plans = Vec::from_iter(hint::plan(goal, budget));
    plans.extend(shape::contrapositive(goal));
    match terms.variables_in(goal.margin)[..] {
        [] => {
            plans.extend([Plan::later(goal, arctangents::plan), Plan::later(goal, values::plan), Plan::EASY])
        }
        [variable] => plans.extend(line::plan(goal, variable, budget)),
        _ => plans.extend(in_several_variables(goal, budget)),
    }
    Some(Plan::likeliest_first(plans))
}

fn in_several_variables<'a>(goal: Goal<'a>, budget: &mut Budget) -> Vec<Plan<'a>> {
    let first =
        [identities::plan, rewrite::cancelled, root::squares].map(|planner| Plan::later(goal, planner));
    let last = [edge::plan, rewrite::plan, point::plan].map(|planner| Plan::later(goal, planner));
    let along = Plan::later(goal, |goal, budget| Some(Plan::likeliest_first(along::plans(goal, budget))));
    let others = Plan::likeliest_first(first.into_iter().chain([along]).chain(last));
    match point::equilibrium(goal, budget) {
        None => vec![others],
        // In the plane, the other plans often find a proof that a person can read.
        Some(by_ball) if goal.terms.variables_in(goal.margin).len() == 2 => {
            vec![Plan::FirstOf(vec![(0.5, others), (1.0, by_ball)])]
        }
        Some(by_ball) => vec![Plan::FirstOf(vec![(0.75, by_ball), (1.0, others)])],
    }
}

/// Whether the claim has a function that the exact step knows only in part.
pub fn is_transcendental(claim: &Checker) -> bool {
    !claim.tape().integrals.is_empty()
        || claim.tape().ops.iter().any(|&op| matches!(op, Op::Apply(function, _) if !is_algebraic(function)))
}

fn is_algebraic(function: Function) -> bool {
    use Function::{Abs, Cbrt, Floor, Power, Sqrt, Square};
    matches!(function, Square | Power(_) | Abs | Sqrt | Cbrt | Floor)
}
